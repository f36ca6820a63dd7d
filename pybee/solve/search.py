"""Enumerating and optimising with one incremental solver."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from pybee import bits
from pybee.compiler import Compilation
from pybee.language.evaluate import check_solution
from pybee.language.program import Goal, Negation, Variable, variable_of
from pybee.residual import IntegerBits
from pybee.solve.backends import Backend

#: The value of each variable of a program, by its index.
Values = list[int]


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


def distinct_solutions(
    compilation: Compilation, backend: Backend, variables: Sequence[Variable]
) -> Iterator[Values]:
    """One solution for each combination of values that the variables can take."""
    while (values := next_solution(compilation, backend)) is not None:
        yield values
        same = [bits.equal_to(compilation.bits[v.index], values[v.index]) for v in variables]
        backend.add_clause(list({-literal: None for part in same for literal in part or ()}))


def improving_solutions(compilation: Compilation, backend: Backend, goal: Goal) -> Iterator[Values]:
    """Better and better solutions. If the iterator ends, the last one is optimal."""
    values = next_solution(compilation, backend)
    if values is None:
        return
    yield values
    if goal.objective is None or isinstance(goal.objective, int):
        return
    index = variable_of(goal.objective).index
    # The search lowers a cost, which is the variable or its negation.
    sign = -1 if goal.maximize != isinstance(goal.objective, Negation) else 1
    own = compilation.bits[index]
    assert isinstance(own, IntegerBits)
    number = own.number._replace(scale=sign * own.number.scale, offset=sign * own.number.offset)
    cost = IntegerBits(number, own.literals)
    floor, best, step = number.bounds()[0], sign * values[index], 1
    while floor < best:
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
            floor, step = target + 1, max(1, step // 4)
        else:
            best, step = sign * values[index], 2 * step
            yield values
