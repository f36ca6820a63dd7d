"""A hidden variable that is only ever wanted high, or only low, needs half of its definition.

If ``b`` stands for ``x < y`` and occurs only where being true can do no harm, then ``b -> x < y``
is enough. Giving ``b`` its true value afterwards moves it the harmless way, and so it does all
that is defined from ``b``. A variable that nothing wants needs no definition at all.

Definitions are peeled from the top. A statement defines a variable once every other statement
that mentions the variable has said which way it wants it. So no definition depends on itself.
"""

from __future__ import annotations

from collections import defaultdict
from itertools import chain
from operator import attrgetter
from typing import NamedTuple

from pybee.compile.options import Options
from pybee.compile.rewrites.definitions import (
    DOWN,
    EITHER,
    FUNCTIONS,
    OPPOSITE,
    UP,
    Dependence,
    Directed,
    Step,
)
from pybee.compile.rewrites.halves import Halves
from pybee.compile.rewrites.least_sums import Whole, merge_least_sums
from pybee.compile.rewrites.rewriter import Rewriter
from pybee.language.linear import FORMS, Linear, linear_form
from pybee.language.program import Negation, Operand, Statement, Variable, intersection, variable_of

_DIRECTED = {*FUNCTIONS, *(name for name in FORMS if name.endswith("_reif"))}
# Over fewer values, unary sums and extremes propagate better than a shared adder.
_WIDE = Options().unary_limit
_JUNCTIONS = ("bool_array_or", "bool_array_and")


class _Candidate(NamedTuple):
    """A statement that may turn out to be a definition."""

    statement: Statement
    variables: list[Variable]
    linear: Linear | None


def weaken_definitions(rewriter: Rewriter) -> None:
    """Halve or drop the definitions of free variables."""
    if not (free := rewriter.free_variables()):
        return
    # Hidden parities and the like have no halves, and are not worth the walk.
    results = (statement.arguments[-1] for _, statement in rewriter.named(_DIRECTED))
    if any(variable.domain for variable in free) or any(
        not isinstance(result, int) and variable_of(result) in free for result in results
    ):
        _Peeling(rewriter, free).run()


class _Peeling:
    def __init__(self, rewriter: Rewriter, free: set[Variable]) -> None:
        self._rewriter, self._free, self._halves = rewriter, free, Halves(rewriter)
        #: The directions in which the statements seen so far want each variable.
        self._wanted: defaultdict[Variable, int] = defaultdict(int)
        self._candidates: dict[int, _Candidate] = {}
        #: For each variable, how often candidates mention it, and the sum of their positions.
        self._mentions: defaultdict[Variable, int] = defaultdict(int)
        self._positions: defaultdict[Variable, int] = defaultdict(int)
        #: Their equations stay whole, for the optimiser to unfold.
        self._objective_terms = {rewriter.objective}
        self._wholes: dict[Variable, Whole] = {}

    def run(self) -> None:
        rewriter, goal = self._rewriter, self._rewriter.program.goal
        for position, statement in enumerate(rewriter.program.statements):
            self._sort(position, statement)
        if goal.objective is not None:
            self._want([(goal.objective, UP)], UP if goal.maximize else DOWN)
        # An equation could define any of its variables. Best is the objective, or else the newest.
        ready = sorted(self._mentions, key=attrgetter("code"))
        ready += [rewriter.objective] if rewriter.objective else []
        peeled = []
        while ready:
            variable = ready.pop()
            if self._mentions[variable] != 1 or variable not in self._free:
                continue
            position = self._positions[variable]
            candidate = self._candidates[position]
            if (weakened := self._peel(variable, position, candidate)) is not None:
                peeled.append((variable, candidate, weakened))
                for other in candidate.variables:
                    self._mentions[other] -= 1
                    self._positions[other] -= position
                    if self._mentions[other] == 1:
                        ready.append(other)
        merged = merge_least_sums(rewriter, self._wholes, self._halves.uses)
        steps: dict[Variable, Step] = {}
        for variable, candidate, weakened in reversed(peeled):
            if weakened or variable in merged or not steps.keys().isdisjoint(candidate.variables):
                steps[variable] = Step(variable, candidate.statement)
        rewriter.recompute(list(steps.values()))

    def _sort(self, position: int, statement: Statement) -> None:
        """Note a statement as a candidate, or else what it wants."""
        variables = self._rewriter.variables(statement)
        if self._free.isdisjoint(variables):
            return
        self._halves.note(position, statement, variables)
        linear = linear_form(statement)
        if _is_equation(linear) or (
            (statement.name in FUNCTIONS or statement.name.endswith("_reif"))
            and not isinstance(result := statement.arguments[-1], int)
            and variable_of(result) in self._free
        ):
            self._candidates[position] = _Candidate(statement, variables, linear)
            for variable in variables:
                self._mentions[variable] += 1
                self._positions[variable] += position
        else:
            self._want(_needs(statement, linear) or ((v, EITHER) for v in variables), UP)

    def _want(self, operands: Directed, direction: int) -> None:
        """Pass on to its inputs that a result is wanted in a direction."""
        wanted, down = self._wanted, direction == DOWN
        for operand, effect in operands:
            if type(operand) is Variable:
                wanted[operand] |= OPPOSITE[effect] if down else effect
            elif type(operand) is Negation:
                wanted[operand.variable] |= effect if down else OPPOSITE[effect]

    def _peel(self, variable: Variable, position: int, candidate: _Candidate) -> bool | None:
        """Take a statement as a definition, if it is one that helps. Say whether it changed."""
        (statement, _, linear), direction = candidate, self._wanted[variable]
        if direction == EITHER:
            return None
        result: Operand = variable if _is_equation(linear) else statement.arguments[-1]
        if isinstance(result, int) or variable_of(result) is not variable:
            return None
        if not (dependence := _dependence(candidate, variable)):
            return None
        low, high = dependence.low, dependence.high
        if result is not variable:
            low, high = (0, 1) if variable.domain is None else (-high, -low)
        direction |= _wanted_by_domain(variable, low, high)
        if direction == EITHER:
            return None
        if not direction:
            self._rewriter.take(position)
            self._rewriter.retire(variable)
            return True
        direction = direction if result is variable else OPPOSITE[direction]
        self._want(dependence.inputs, direction)
        if linear and _is_equation(linear) and not self._wanted[variable]:
            return self._halves.bound_sum(position, linear, variable, direction)
        if _is_equation(linear) and variable in self._objective_terms:
            self._objective_terms.update(candidate.variables)
            return False
        if self._halves.halve(position, linear, result, direction):
            return True
        if result is variable and high - low >= _WIDE:
            self._wholes[variable] = Whole(position, statement, linear, direction)
        return False


def _is_equation(linear: Linear | None) -> bool:
    return linear is not None and linear.relation == "eq" and linear.truth is True


def _dependence(candidate: _Candidate, variable: Variable) -> Dependence | None:
    statement, variables, linear = candidate
    if linear and _is_equation(linear):
        if abs(linear.weights.get(variable, 0)) != 1:
            return None
        total = linear.solved_for(variable)
        inputs = [(v, UP if weight > 0 else DOWN) for v, weight in total.weights.items()]
        return Dependence(inputs, *total.bounds())
    if statement.name in FUNCTIONS:
        return FUNCTIONS[statement.name].dependence(*statement.arguments[:-1])
    if linear:
        return Dependence(_satisfying(linear), 0, 1)
    return Dependence([(other, EITHER) for other in variables if other is not variable], 0, 1)


def _wanted_by_domain(variable: Variable, low: int, high: int) -> int:
    """A domain that lacks some of a function's values is a constraint on it."""
    if variable.domain is None and (low, high) == (0, 1):
        return 0
    allowed = intersection(variable.domain or ((0, 1),), ((low, high),))
    if len(allowed) != 1:
        return EITHER
    return UP * (allowed[0][0] > low) | DOWN * (allowed[0][1] < high)


def _satisfying(linear: Linear) -> list[tuple[Operand, int]]:
    if linear.relation != "leq":
        return [(variable, EITHER) for variable in linear.weights]
    return [(variable, DOWN if weight > 0 else UP) for variable, weight in linear.weights.items()]


def _needs(statement: Statement, linear: Linear | None) -> Directed | None:
    """The directions that help a statement to hold, if it has any."""
    name, arguments, _ = statement
    if linear and (linear.implied or linear.truth is True):
        return [*_satisfying(linear), (linear.truth, DOWN)]
    if linear and linear.truth is False:
        return _satisfying(linear.opposite())
    if name in ("_cost_bound", "_cost_probes"):
        terms = chain(zip(*arguments[:2], strict=True), zip(*arguments[2:4], strict=True))
        return [(operand, DOWN if weight > 0 else UP) for weight, operand in terms]
    if name in _JUNCTIONS:
        return [(literal, UP) for literal in arguments[0]]
    if name.removesuffix("_reif") in _JUNCTIONS and isinstance(arguments[1], bool):
        return [(literal, UP if arguments[1] else DOWN) for literal in arguments[0]]
    return None
