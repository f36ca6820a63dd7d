"""A program as a function of its decisions: how far each constraint is from holding, and the cost.

Variables become decisions in the order of the model's search, and else of their declarations,
unless what is known by then defines them.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from pybee.language.collector import collector_paused
from pybee.language.constraints import CONSTRAINTS
from pybee.language.linear import FORMS, Linear, linear_form
from pybee.language.program import (
    Arrays,
    Negation,
    Operand,
    Program,
    Statement,
    Variable,
    domain_size,
    operand_bounds,
    variable_of,
    variables_of,
)
from pybee.solve.local.meanings import ALL_DIFFERENT, FUNCTIONS, TESTS, Meanings
from pybee.solve.local.network import Evaluator, Form, Network, Unsuitable
from pybee.solve.local.tours import CIRCUITS, Tour

_MOST_DECISIONS, _MOST_MENTIONS, _MOST_SPARE_VALUES = 1000, 400_000, 256


class Permutation(NamedTuple):
    """Decisions that take different values, since no move would make two the same."""

    members: list[int]
    values: list[int]


class Landscape(NamedTuple):
    """Decisions are numbered by their position in ``decisions``."""

    decisions: list[Variable]
    permutations: list[Permutation]
    #: One reader gives by how much each margin misses, and last the cost. One gives all values.
    evaluate: Evaluator
    #: For each margin, a bit for each decision that it depends on.
    supports: list[int]
    #: Its decisions come first.
    tour: Tour | None

    def decided_by(self, hint: Mapping[int, int]) -> list[int | None]:
        """Each decision, if the values of some variables, by index, settle it."""
        first = self.tour.values(hint) if self.tour else []
        return [*first, *(hint.get(variable.index) for variable in self.decisions[len(first) :])]


def has_meanings(program: Program) -> bool:
    """Whether a network can express each kind of constraint that a program has."""
    names = {statement.name for statement in program.statements}
    return all(map(_says_nothing, names.difference(FORMS, FUNCTIONS, TESTS, CIRCUITS)))


def _says_nothing(name: str) -> bool:
    return CONSTRAINTS[name].family[0] == "representation"


def landscape_of(program: Program) -> Landscape | None:
    """``None`` if the program is too large, or has a constraint that a network cannot express."""
    if not has_meanings(program) or any(variable.domain == () for variable in program.variables):
        return None
    try:
        with collector_paused():
            landscape = _Survey(program).landscape()
    except Unsuitable:
        return None
    return landscape if landscape.decisions else None


class _Survey:
    def __init__(self, program: Program) -> None:
        self._program, self._network = program, Network()
        self._meanings = Meanings(self._network)
        self._forms: dict[Variable, Form] = {}
        self._decisions: list[Variable] = []
        self._arrays: dict[int, tuple[Form, ...]] = {}
        self._statements = [
            s for s in program.statements if not _says_nothing(s.name) and s.name not in CIRCUITS
        ]
        self._linears = list(map(linear_form, self._statements))
        #: For each statement, the variables that are not known yet; ``None`` once it is used.
        self._unknown: list[set[Variable] | None] = []
        self._uses: defaultdict[Variable, list[int]] = defaultdict(list)
        self._results: list[set[Variable]] = []
        seen: Arrays = {}
        mentions = 0
        for position, statement in enumerate(self._statements):
            self._unknown.append(own := set(variables_of(statement, seen)))
            self._results.append(_results(statement, self._linears[position], seen))
            if (mentions := mentions + len(own)) > _MOST_MENTIONS:
                raise Unsuitable
            for variable in own:
                self._uses[variable].append(position)
        self._waiting = list(range(len(self._statements)))
        self._distinct: list[Sequence[Form]] = []

    def landscape(self) -> Landscape:
        program, network, goal = self._program, self._network, self._program.goal
        for variable in program.variables:
            if variable.domain is not None and domain_size(variable.domain) < 2:
                self._define(variable, Form(operand_bounds(variable)[0]))
        tour = self._tour()
        for group in self._candidates():
            for variable in group:
                if variable not in self._forms:
                    self._decide(variable)
            self._follow()
        self._follow()
        permutations = list(self._permutations())
        cost = self._form(0 if goal.objective is None else goal.objective)
        values = [
            self._meanings.bit(self._forms[v]) if v.domain is None else self._forms[v]
            for v in program.variables
        ]
        margins = list(self._meanings.required)
        misses = list(map(self._meanings.negation, margins))
        results = [*misses, network.sum([(-1 if goal.maximize else 1, cost)])], values
        supports = list(map(network.support, margins))
        return Landscape(self._decisions, permutations, Evaluator(network, results), supports, tour)

    def _tour(self) -> Tour | None:
        """Two circuits would mostly be one and its inverse, and no move keeps those in step."""
        circuits = [s for s in self._program.statements if s.name in CIRCUITS]
        if not circuits:
            return None
        (name, (successors,), _), *others = circuits
        if others or len(successors) < 2:
            raise Unsuitable
        tour = Tour(successors, CIRCUITS[name])
        forms = list(map(self._decide, tour.decisions()))
        self._distinct.append(forms)
        for successor, form in zip(successors, tour.forms(self._meanings, forms), strict=True):
            self._equate(successor, form, False)
        self._follow()
        return tour

    def _candidates(self) -> Iterator[Sequence[Variable]]:
        """Those of one group become decisions together, so that none defines another."""
        program, objective = self._program, self._program.goal.objective
        last = set[Variable]().union(*self._results)
        last.update([] if isinstance(objective, int | None) else [variable_of(objective)])
        for branching in program.goal.branching:
            yield [variable for variable in branching.variables if variable not in last]
        for variable in (*program.printed, *program.variables):
            if variable not in last and variable not in self._forms:
                uses = (self._statements[position] for position in self._uses[variable])
                peers = next((variables_of(s) for s in uses if s.name in ALL_DIFFERENT), [variable])
                yield [peer for peer in peers if peer not in last]
        yield from ([variable] for variable in program.variables)

    def _decide(self, variable: Variable) -> Form:
        self._decisions.append(variable)
        if len(self._decisions) > _MOST_DECISIONS:
            raise Unsuitable
        self._define(variable, self._network.decision(*operand_bounds(variable)))
        return self._forms[variable]

    def _know(self, variable: Variable, form: Form) -> None:
        self._forms[variable] = form
        for position in self._uses[variable]:
            if (unknown := self._unknown[position]) is not None:
                unknown.remove(variable)
                if len(unknown) <= max(1, len(self._results[position])):
                    self._waiting.append(position)

    def _follow(self) -> None:
        """Use every statement whose inputs are known."""
        while self._waiting:
            position = self._waiting.pop()
            unknown, linear = self._unknown[position], self._linears[position]
            if unknown is None:
                continue
            if unknown <= self._results[position]:
                self._unknown[position] = None
                self._use(self._statements[position], linear)
            elif len(unknown) == 1 and linear and _solves(linear, *unknown):
                self._unknown[position], (variable,) = None, unknown
                form = self._sum(*linear.solved_for(variable))
                if variable.domain is None:
                    self._meanings.require_within(form, ((0, 1),))
                self._define(variable, form)

    def _use(self, statement: Statement, linear: Linear | None) -> None:
        meanings, (name, arguments, _) = self._meanings, statement
        if linear:
            self._compare(linear)
            return
        signature = CONSTRAINTS[name].signature
        given = arguments[:-1] if name in FUNCTIONS else arguments
        inputs = list(map(self._argument, signature, given))
        if name in (*ALL_DIFFERENT, "int_arrays_inverse"):
            self._distinct.append(inputs[0])
        if name in FUNCTIONS:
            inputs += [len(arguments[-1])] if name == "int_array_bin_loads" else []
            results, forms = arguments[-1], FUNCTIONS[name](meanings, *inputs)
            pairs = zip(results, forms, strict=True) if type(forms) is list else [(results, forms)]
            for result, form in pairs:
                self._equate(result, form, signature[-1] == "x")
        elif name not in ALL_DIFFERENT:
            TESTS[name](meanings, *inputs)

    def _compare(self, linear: Linear) -> None:
        meanings, truth = self._meanings, linear.truth
        total, limit = self._sum(linear.weights, 0), Form(linear.constant)
        if truth is True and linear.relation == "eq":
            meanings.require_equal(total, limit)
            return
        margin = (meanings.at_most if linear.relation == "leq" else meanings.equal)(total, limit)
        margin = meanings.negation(margin) if linear.relation == "neq" else margin
        if linear.implied and (isinstance(truth, int) or variable_of(truth) in self._forms):
            meanings.require(meanings.any([meanings.negation(self._form(truth)), margin]))
        else:
            self._equate(truth, margin, True)

    def _equate(self, result: Operand, form: Form, boolean: bool) -> None:
        meanings = self._meanings
        if isinstance(result, Negation):
            self._equate(result.variable, self._network.sum([(-1, form)], boolean), boolean)
        elif isinstance(result, Variable) and result not in self._forms:
            self._define(result, form)
        elif not boolean:
            meanings.require_equal(self._form(result), form)
        elif isinstance(result, int):
            meanings.require(form if result else meanings.negation(form))
        else:
            meanings.require_equal(meanings.bit(self._form(result)), meanings.bit(form))

    def _define(self, variable: Variable, form: Form) -> None:
        if variable.domain is not None:
            self._meanings.require_within(form, variable.domain)
        self._know(variable, form)

    def _sum(self, weights: dict[Variable, int], constant: int) -> Form:
        forms, bit = self._forms, self._meanings.bit
        parts = ((w, bit(forms[v]) if v.domain is None else forms[v]) for v, w in weights.items())
        return self._network.sum(parts, constant)

    def _argument(self, letter: str, argument: Any) -> Any:
        if letter not in "XI":
            return self._form(argument) if letter in "xi" else argument
        if id(argument) not in self._arrays:
            self._arrays[id(argument)] = tuple(map(self._form, argument))
        return self._arrays[id(argument)]

    def _form(self, operand: Operand) -> Form:
        if isinstance(operand, Negation):
            variable = operand.variable
            return self._network.sum([(-1, self._forms[variable])], variable.domain is None)
        return Form(int(operand)) if isinstance(operand, int) else self._forms[operand]

    def _permutations(self) -> Iterator[Permutation]:
        """Disjoint all-differents on decisions are kept by the moves. The others are tested."""
        free = {node: position for position, node in enumerate(self._network.decisions)}
        for forms in sorted(self._distinct, key=len, reverse=True):
            permutation = self._permutation(forms, free)
            if permutation is None:
                TESTS[ALL_DIFFERENT[0]](self._meanings, forms)
                continue
            for position in permutation.members:
                del free[self._network.decisions[position]]
            yield permutation

    def _permutation(self, forms: Sequence[Form], free: dict[int, int]) -> Permutation | None:
        moving = [form for form in forms if form.terms]
        nodes = [node for _, ((node, weight), *more) in moving if weight == 1 and not more]
        shifts = {form.constant for form in moving}
        if len(shifts) != 1 or len(free.keys() & set(nodes)) < max(len(moving), 2):
            return None
        members, shift = [free[node] for node in nodes], shifts.pop()
        domains = [self._decisions[position].domain or ((0, 1),) for position in members]
        if max(map(domain_size, domains)) > len(members) + _MOST_SPARE_VALUES:
            return None
        taken = Counter(form.constant - shift for form in forms if not form.terms)
        values = {v for domain in domains for low, high in domain for v in range(low, high + 1)}
        values -= taken.keys()
        distinct = max(taken.values(), default=1) == 1 and len(values) >= len(members)
        return Permutation(members, sorted(values)) if distinct else None


def _results(statement: Statement, linear: Linear | None, seen: Arrays) -> set[Variable]:
    """The variables that a statement gives as a function of its others."""
    if linear is None and statement.name not in FUNCTIONS:
        return set()
    if linear and (isinstance(linear.truth, int) or linear.implied):
        return set()
    name, (*inputs, last), _ = statement
    items = last if isinstance(last, Sequence) else [last]
    others = Statement(name, (*inputs, () if items is last else 0))
    return {variable_of(x) for x in items if not isinstance(x, int)} - set(
        variables_of(others, seen)
    )


def _solves(linear: Linear, variable: Variable) -> bool:
    """Whether an equation should define a variable: not if it is one of many alike."""
    if linear.relation != "eq" or linear.truth is not True:
        return False
    sizes = {v: domain_size(v.domain or ((0, 1),)) for v in linear.weights}
    alike = sum(size == sizes.get(variable) for size in sizes.values())
    return abs(linear.weights.get(variable, 0)) == 1 and alike <= 3
