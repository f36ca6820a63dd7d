"""A compilation of a program for the solutions below some cost."""

from __future__ import annotations

from dataclasses import dataclass, replace

from pybee.compile.compiler import Compilation
from pybee.compile.residual import IntegerBits
from pybee.language.evaluate import value_of
from pybee.language.program import Goal, Program
from pybee.optimise.cost import Cost
from pybee.optimise.exclusive import laddered_cost, with_exclusive_ladders
from pybee.optimise.relaxation import Relaxation
from pybee.optimise.terms import whole_cost
from pybee.solve.search import Values

# In the backend's measure of effort. An item is a variable or a statement.
_PER_ITEM_COMPILED, _PER_CLAUSE_COMPILED = 5e-5, 1.5e-6
# A new compilation is taken up when at most this share of the clauses is left.
_WORTH_CHANGING = 0.75


def cost_of(goal: Goal, values: Values) -> int:
    """The cost of a solution, for a goal that has an objective."""
    assert goal.objective is not None
    return value_of(goal.objective, values) * (-1 if goal.maximize else 1)


@dataclass
class Stage:
    """One compilation, for the solutions that cost ``most`` or less."""

    compilation: Compilation
    cost: Cost
    #: No solution of the CNF costs less.
    floor: int
    most: int
    #: ``None`` if the compilation is of the program as it is.
    relaxation: Relaxation | None = None

    @property
    def effort(self) -> float:
        """About what it took to compile, in the measure of ``Backend.effort``."""
        program, clauses = self.compilation.program, self.compilation.cnf.clauses
        items = len(program.statements) + len(program.variables)
        return items * _PER_ITEM_COMPILED + clauses * _PER_CLAUSE_COMPILED

    def shrinkage(self, most: int) -> float:
        """The share of the values of the cost's terms that a lower bound rules out."""
        program, slack = self.compilation.program, most - self.floor
        terms = self.relaxation.cost if self.relaxation else whole_cost(program)
        kept = total = 0.0
        for variable, weight in terms.weights.items():
            if isinstance(own := self.compilation.bits[variable.index], IntegerBits):
                (low, high), size = own.number.bounds(), min(own.number.size, 4096)
                share = min(1.0, (slack // abs(weight) + 1) / (high - low + 1))
                total, kept = total + size, kept + share * size
            else:
                total, kept = total + 2, kept + 1 + (abs(weight) <= slack)
        return 1 - kept / total if total else 0.0


def stage_of(
    compilation: Compilation,
    program: Program,
    relaxation: Relaxation | None = None,
    most: int | None = None,
) -> Stage:
    """A stage from the compilation of a program, or of its relaxation."""
    whole = whole_cost(program)
    weights, floor = terms = relaxation.cost if relaxation else whole
    most = whole.bounds()[1] if most is None else min(most, whole.bounds()[1])
    if compilation.refuted:
        return Stage(compilation, Cost([]), most + 1, most, relaxation)
    own = [(weight, compilation.bits[v.index], v.index) for v, weight in weights.items()]
    for weight, each, _ in own:
        ends = each.number.bounds() if isinstance(each, IntegerBits) else (0, 1)
        floor += min(weight * end for end in ends)
    cnf, cost = laddered_cost(compilation.cnf, own, terms.constant)
    if relaxation:
        cnf, cost = with_exclusive_ladders(cnf, cost)
    if cnf is not compilation.cnf:
        compilation = replace(compilation, cnf=cnf)
    return Stage(compilation, cost, max(floor, cost.constant), most, relaxation)


def is_better(later: Stage, stage: Stage) -> bool:
    """Whether a new compilation is worth what the solver has learnt on the old."""
    smaller = later.compilation.cnf.clauses < _WORTH_CHANGING * stage.compilation.cnf.clauses
    fewer_terms = 2 * len(later.cost.ladders) <= len(stage.cost.ladders)
    unary = fewer_terms and _binary(later) < _binary(stage)
    return smaller or unary or stage.relaxation is None or 2 * _binary(later) < _binary(stage)


def _binary(stage: Stage) -> int:
    own = stage.compilation.bits
    return sum(isinstance(b, IntegerBits) and b.number.encoding == "binary" for b in own)
