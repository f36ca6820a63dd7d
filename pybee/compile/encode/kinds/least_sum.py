"""One of several sums of two binary numbers is at most a limit.

A register has at least the digits of the number that is chosen for it, at one clause a digit. So
only the registers are added up.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from pybee.compile.encode.columns import digit_columns
from pybee.compile.encode.kinds import inequality
from pybee.compile.encode.template import Builder, Template, joined
from pybee.compile.options import Options
from pybee.compile.residual import TRUE, Shape


class _Number(NamedTuple):
    least: int
    #: Literals by their positive weights.
    digits: dict[int, int]


def template(shape: Shape, options: Options) -> Template:
    """Parameters: a constant, a weight and a width for the limit, and then for each addend."""
    builder = Builder(shape.width)
    limit, *addends = _numbers(shape)
    starts = [x.least + y.least for x, y in zip(addends[::2], addends[1::2], strict=True)]
    rises = [_Number(0, _spelt(start - min(starts), TRUE)) for start in starts]
    choices = builder.fresh(len(starts)).tolist()
    builder.add_clause(choices)
    terms = [(weight, -literal) for weight, literal in limit.digits.items()]
    for numbers in (addends[::2], addends[1::2], rises):
        register: dict[int, int] = defaultdict(lambda: builder.skip(1))
        builder.add_each(
            (-choice, -literal, register[weight])
            for choice, number in zip(choices, numbers, strict=True)
            for weight, literal in number.digits.items()
        )
        terms += register.items()
    room = limit.least + sum(limit.digits) - min(starts)
    total = Shape("inequality", len(terms) + 1, (1, room, *(weight for weight, _ in terms)))
    builder.include(inequality.template(total, options), joined(TRUE, [x for _, x in terms]))
    return builder.finish()


def _numbers(shape: Shape) -> Iterator[_Number]:
    codes, places = iter(shape.parameters), iter(range(1, shape.width + 1))
    for constant, weight, width in zip(codes, codes, codes, strict=True):
        bits = [bit if weight > 0 else -bit for bit in islice(places, width)]
        digits = {abs(weight) << position: bit for position, bit in enumerate(bits)}
        least = constant - sum(digits) * (weight < 0)
        yield _Number(least, _spelt(abs(weight), bits[0]) if width == 1 else digits)


def _spelt(weight: int, literal: int) -> dict[int, int]:
    columns = digit_columns([(weight, literal)], weight.bit_length())
    return {1 << position: literal for position, column in enumerate(columns) if column}
