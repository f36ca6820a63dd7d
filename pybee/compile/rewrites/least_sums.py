"""A minimum of wide sums that is only wanted low, or such a maximum, needs one sum and not all."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from pybee.compile.rewrites.definitions import DOWN, UP
from pybee.compile.rewrites.halves import EXTREMES
from pybee.compile.rewrites.rewriter import Rewriter
from pybee.language.linear import Linear, Sum, collect
from pybee.language.program import Operand, Statement, Variable, intersection

_FEWEST_SUMS = 2


class Whole(NamedTuple):
    """The definition of a free variable that is wanted in one direction, and was not halved."""

    position: int
    statement: Statement
    linear: Linear | None
    direction: int


def merge_least_sums(
    rewriter: Rewriter, wholes: Mapping[Variable, Whole], uses: Mapping[Variable, int]
) -> set[Variable]:
    """Replace each such extreme and its sums by ``_least_sum``. Gives the variables to restore."""
    merged = set()
    for result, (position, (name, (*inputs, _), _), _, direction) in wholes.items():
        if (EXTREMES.get(name), direction) not in (("min", DOWN), ("max", UP)):
            continue
        items = inputs[0] if len(inputs) == 1 else inputs
        sums = {x: own for x in items if uses.get(x) == 2 and (own := _pair(x, wholes.get(x)))}
        if len(sums) < _FEWEST_SUMS:
            continue
        for variable in sums:
            rewriter.take(wholes[variable].position)
            rewriter.retire(variable)
        rewriter.take(position)
        sign = 1 if direction == DOWN else -1
        rows = [_row(sums.get(item) or collect([(1, item)]), sign) for item in items]
        rewriter.add("_least_sum", *zip(*rows, strict=True), result if sign > 0 else -result)
        merged.update([result, *sums])
    return merged


def _pair(variable: Variable, whole: Whole | None) -> Sum | None:
    """The sum of at most two integers that a variable is, if its domain adds nothing to that."""
    if whole is None or whole.linear is None or len(whole.linear.weights) > 3:
        return None
    total = whole.linear.solved_for(variable)
    span = (total.bounds(),)
    integers = all(part.domain for part in total.weights)
    return total if integers and intersection(variable.domain or (), span) == span else None


def _row(total: Sum, sign: int) -> tuple[Operand, ...]:
    (x, a), (y, b), *_ = *total.weights.items(), (0, 0), (0, 0)
    return sign * a, x, sign * b, y, sign * total.constant
