"""Enumerating and optimising with one incremental solver."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pybee import bits
from pybee.compiler import Compilation
from pybee.language.evaluate import check_solution, value_of
from pybee.language.program import Goal, Negation, Variable, variable_of
from pybee.residual import IntegerBits
from pybee.solve.backends import Backend

#: The value of each variable of a program, by its index.
Values = list[int]


@dataclass
class Bounds:
    """What is known of the least cost: the objective, or its negation when that is maximised."""

    #: No solution costs less.
    floor: int | None = None
    #: The cost of the best solution found.
    best: int | None = None

    @property
    def met(self) -> bool:
        """Whether the best solution is known to be optimal."""
        return self.floor is not None and self.best is not None and self.floor >= self.best

    def tighten(self, other: Bounds) -> bool:
        """Take in what another search knows, and say whether any of it is new."""
        before = (self.floor, self.best)
        self.floor = max((b for b in (self.floor, other.floor) if b is not None), default=None)
        self.best = min((b for b in (self.best, other.best) if b is not None), default=None)
        return (self.floor, self.best) != before


def cost_of(goal: Goal, values: Values) -> int:
    """The cost of a solution, for a goal that has an objective."""
    assert goal.objective is not None
    return value_of(goal.objective, values) * (-1 if goal.maximize else 1)


def next_solution(
    compilation: Compilation, backend: Backend, assumptions: Sequence[int] = ()
) -> Values | None:
    """Solve once, and check the answer against the source constraints."""
    assignment = backend.solve(assumptions)
    if assignment is None:
        return None
    values = compilation.decode(assignment)
    check_solution(compilation.program, values)
    return values


def exclude(
    compilation: Compilation, backend: Backend, variables: Sequence[Variable], values: Sequence[int]
) -> None:
    """Forbid the variables to have these values, one each, all at once."""
    clause: dict[int, None] = {}
    for variable, value in zip(variables, values, strict=True):
        same = bits.equal_to(compilation.bits[variable.index], value)
        if same is None:
            return
        clause.update({-literal: None for literal in same})
    backend.add_clause(list(clause))


def distinct_solutions(
    compilation: Compilation, backend: Backend, variables: Sequence[Variable]
) -> Iterator[Values]:
    """One solution for each combination of values that the variables can take."""
    while (values := next_solution(compilation, backend)) is not None:
        yield values
        exclude(compilation, backend, variables, [values[v.index] for v in variables])


def improving_solutions(compilation: Compilation, backend: Backend, goal: Goal) -> Iterator[Values]:
    """Better and better solutions. If the iterator ends, the last one is optimal."""
    steps = descend(compilation, backend, goal, Bounds())
    return (values for values in steps if values is not None)


def descend(
    compilation: Compilation, backend: Backend, goal: Goal, bounds: Bounds
) -> Iterator[Values | None]:
    """Close the bounds, giving a better solution or ``None`` for a higher floor at each step.

    The caller may tighten the bounds between steps.
    """
    if compilation.refuted:
        return
    cost = cost_bits(compilation, goal)
    if cost is not None:
        bounds.tighten(Bounds(floor=cost.number.bounds()[0]))
        yield None
    if bounds.best is None:
        if (values := next_solution(compilation, backend)) is None:
            return
        if goal.objective is not None:
            bounds.best = cost_of(goal, values)
        yield values
    step = 1
    while cost is not None and not bounds.met:
        floor, best = bounds.floor, bounds.best
        assert floor is not None and best is not None
        for clause in bits.within(cost, floor, best - 1):
            backend.add_clause(clause)
        # Steps double while they succeed, so a long way down takes few calls.
        target = max(best - step, (floor + best - 1) // 2)
        assumptions = []
        if target < best - 1:
            assumptions = [backend.new_variable()]
            for clause in bits.within(cost, floor, target):
                backend.add_clause([-assumptions[0], *clause])
        values = next_solution(compilation, backend, assumptions)
        if values is None:
            bounds.floor, step = target + 1, max(1, step // 4)
        else:
            bounds.best, step = cost_of(goal, values), 2 * step
        yield values


def cost_bits(compilation: Compilation, goal: Goal) -> IntegerBits | None:
    """The bits of the cost, unless it is constant."""
    if goal.objective is None or isinstance(goal.objective, int):
        return None
    own = compilation.bits[variable_of(goal.objective).index]
    assert isinstance(own, IntegerBits)
    sign = -1 if goal.maximize != isinstance(goal.objective, Negation) else 1
    number = own.number._replace(scale=sign * own.number.scale, offset=sign * own.number.offset)
    return IntegerBits(number, own.literals)
