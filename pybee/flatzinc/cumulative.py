"""The cumulative constraint as one sum of Booleans for each moment.

MiniZinc could write this out itself, but takes megabytes and seconds to do so.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from pybee.errors import InputError
from pybee.flatzinc.draft import Draft, negated
from pybee.language.program import Operand, Variable, operand_bounds

#: The most that the tasks' time windows times their possible demands may add up to.
MAX_TERMS = 5_000_000


def cumulative(
    draft: Draft,
    starts: Sequence[Operand],
    ends: Sequence[Operand],
    demands: Sequence[Operand],
    capacity: Operand,
) -> None:
    """At no moment do the tasks that have started, and not ended, demand more than the capacity."""
    if not len(starts) == len(ends) == len(demands):
        raise InputError("there must be as many starts as ends and demands")
    if any(operand_bounds(demand)[0] < 0 for demand in demands):
        raise InputError("no demand may be negative")
    if sum(map(_size, starts, ends, demands)) > MAX_TERMS:
        raise InputError(f"the ranges are so wide that it needs more than {MAX_TERMS} terms")
    draft.add("int_leq", 0, capacity)
    weights: defaultdict[int, list[int]] = defaultdict(list)
    literals: defaultdict[int, list[Operand]] = defaultdict(list)
    for start, end, demand in zip(starts, ends, demands, strict=True):
        steps = list(_steps(demand))
        for moment in range(operand_bounds(start)[0], operand_bounds(end)[1]) if steps else ():
            started = negated(draft.at_least(start, moment + 1))
            running = draft.both(started, draft.at_least(end, moment + 1))
            for value, rise in steps:
                weights[moment].append(rise)
                literals[moment].append(draft.both(running, draft.at_least(demand, value)))
    for moment in sorted(weights):
        if sum(weights[moment]) > operand_bounds(capacity)[0]:
            draft.add("bool_array_pb_leq", weights[moment], literals[moment], capacity)


def _size(start: Operand, end: Operand, demand: Operand) -> int:
    times = [*operand_bounds(start), *operand_bounds(end)]
    least, most = operand_bounds(demand)
    return (max(times) - min(times) + 1) * (most - least + 1)


def _steps(demand: Operand) -> Iterator[tuple[int, int]]:
    """Each positive value of a demand, and how far it is above the one before."""
    before = 0
    domain = demand.domain if isinstance(demand, Variable) else (operand_bounds(demand),)
    for low, high in domain or ():
        for value in range(max(low, 1), high + 1):
            yield value, value - before
            before = value
