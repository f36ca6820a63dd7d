"""Templates for unary sums: adders, odd-even mergers, and trees of them that count."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pybee.compile.encode.template import Builder, Template, joined, reserve
from pybee.compile.encode.unary import Operands, Order, from_zero
from pybee.compile.residual import TRUE, Literals, Shape

# Solvers do better with a direct adder than with a merger's layers, unless it is this much larger.
_MERGER_HANDICAP = 8


class Window(NamedTuple):
    """The part of a sum that has output bits: one for each threshold above low, up to high.

    An exact sum is within the window. Otherwise the outputs are only implied by the inputs,
    and a sum above the window is forbidden if it is capped, and else counts as ``high``.
    """

    low: int
    high: int
    exact: bool
    capped: bool

    @property
    def size(self) -> int:
        """How many output bits there are."""
        return self.high - self.low

    def part(self, low: int, high: int, most: int) -> Window:
        """The window of a part of the sum, which is at most ``most``."""
        low = min(max(low, 0), most)
        return Window(low, max(low, min(high, most)), self.exact, self.capped)

    def thresholds(self, outputs: Literals, most: int, beyond: int = -TRUE) -> Literals:
        """The literals for the sum being at least 0, 1, ... most + 1."""
        padded = np.full(max(most, self.high) + 2, beyond, np.int32)
        padded[: self.low + 1] = TRUE
        padded[self.low + 1 : self.high + 1] = outputs
        return padded


def count(shape: Shape, style: str) -> Template:
    """The number of true literals is the number, or at most the number."""
    operands = Operands(shape)
    total, width, exact = operands.order(0), shape.width, bool(shape.parameters[0])
    low, high = int(total.values[0]), min(int(total.values[-1]), width)
    capped = exact or high < width
    if not capped:
        # Above the total's last value below the width, all counts have the same consequence.
        high = int(total.values[total.values < width].max(initial=low - 1)) + 1
    window = Window(low, high, exact, capped)
    inputs = joined(operands.literals, total.steps(window.size))
    operands.builder.include(counter(width, window, style), inputs)
    return operands.builder.finish()


@lru_cache(maxsize=256)
def counter(width: int, window: Window, style: str) -> Template:
    """Inputs: the literals, then the window's outputs."""
    if width == 1:
        return dense_adder(1, 0, window, style)
    builder = Builder(width + window.size)
    literals, outputs = builder.inputs[:width], builder.inputs[width:]
    halves = literals[: width // 2], literals[width // 2 :]
    parts = [window.part(window.low - width + len(h), window.high, len(h)) for h in halves]
    if window.size == 0 and window.capped and width > 2:
        # With a constant total, one half's count is the other's backwards.
        first = builder.fresh(parts[0].size)
        for half, part, bits in zip(halves, parts, (first, -first[::-1]), strict=True):
            builder.include(counter(len(half), part, style), joined(half, bits))
        return builder.finish()
    sums = []
    for half, part in zip(halves, parts, strict=True):
        if len(half) == 1 and part.size == 1:
            sums.append(half)
        else:
            sums.append(builder.fresh(part.size))
            builder.include(counter(len(half), part, style), joined(half, sums[-1]))
    base = parts[0].low + parts[1].low
    top = window._replace(low=window.low - base, high=window.high - base)
    builder.include(dense_adder(len(sums[0]), len(sums[1]), top, style), joined(*sums, outputs))
    return builder.finish()


def adder(shape: Shape, style: str) -> Template:
    """The sum of the first two numbers is the third, or at most the third."""
    operands = Operands(shape)
    x, y, z = (operands.order(position) for position in range(3))
    add(operands.builder, x, y, z, bool(shape.parameters[0]), style)
    return operands.builder.finish()


def add(builder: Builder, x: Order, y: Order, z: Order, exact: bool, style: str) -> None:
    """The clauses of ``adder``."""
    base = int(x.values[0]) + int(y.values[0])
    left, right = int(x.values[-1] - x.values[0]), int(y.values[-1] - y.values[0])
    low, high = int(z.values[0]) - base, int(z.values[-1]) - base
    window = Window(low, high if exact else min(high, left + right), exact, True)
    pairs = len(x.values) * len(y.values) * (1 + exact)
    # A merger works on every value of the ranges, holes too.
    if 0 <= window.low <= window.high <= left + right < pairs and merger_pays(
        left, right, window, style, pairs
    ):
        inputs = joined(x.steps(left), y.steps(right), z.steps(window.size))
        builder.include(dense_adder(left, right, window, style), inputs)
    else:
        _add_directly(builder, x, y, z, window)


def _add_directly(builder: Builder, x: Order, y: Order, z: Order, window: Window) -> None:
    _add_upwards(builder, x, y, z, -TRUE if window.capped else TRUE)
    if window.exact:
        _add_upwards(builder, x.negated(), y.negated(), z.negated(), -TRUE)


def _add_upwards(builder: Builder, x: Order, y: Order, z: Order, beyond: int) -> None:
    """x >= a and y >= b imply z >= a + b, but for what smaller a or b already imply."""
    reserve(len(x.values) * len(y.values) // 4)
    targets = z.values.searchsorted(x.values[:, None] + y.values)
    needed = targets > 0
    needed[1:] &= targets[1:] > targets[:-1]
    needed[:, 1:] &= targets[:, 1:] > targets[:, :-1]
    i, j = needed.nonzero()
    builder.add(-x.literals[i], -y.literals[j], joined(z.literals, beyond)[targets[i, j]])


@lru_cache(maxsize=1024)
def dense_adder(left: int, right: int, window: Window, style: str) -> Template:
    """Inputs: the order bits of two numbers from zero, then the window's outputs."""
    builder = Builder(left + right + window.size)
    a, b = builder.inputs[:left], builder.inputs[left : left + right]
    outputs = builder.inputs[left + right :]
    if _merges(left, right, window, style):
        total = window.thresholds(outputs, left + right, -TRUE if window.capped else TRUE)
        _merge(builder, a, b, total, window, "hybrid" if style == "auto" else style)
    else:
        x, y = from_zero(a), from_zero(b)
        z = Order(np.arange(window.low, window.high + 1), joined(TRUE, outputs))
        _add_directly(builder, x, y, z, window)
    return builder.finish()


def _parts(left: int, right: int, window: Window) -> list[tuple[int, int, Window]]:
    """The sums of the odd and of the even bits. The first exceeds the second by 0, 1 or 2."""
    odd, even = ((left + 1) // 2, (right + 1) // 2), (left // 2, right // 2)
    half = (window.low + 1) // 2
    return [
        (*odd, window.part(half, window.high // 2 + 1, sum(odd))),
        (*even, window.part(half - 1, window.high // 2, sum(even))),
    ]


def _merge(
    builder: Builder, a: Literals, b: Literals, total: Literals, window: Window, style: str
) -> None:
    """Batcher's odd-even merger."""
    merged = []
    for start, (left, right, part) in enumerate(_parts(len(a), len(b), window)):
        inputs = joined(a[start::2], b[start::2])
        if not (left and right) and part.size == len(inputs):
            bits = inputs
        else:
            bits = builder.fresh(part.size)
            builder.include(dense_adder(left, right, part, style), joined(inputs, bits))
        merged.append(part.thresholds(bits, len(a) + len(b)))
    # Comparator k orders odd[k + 1] and even[k] into the total's 2k and 2k + 1.
    k = np.arange(max(window.low - 1, 0) // 2, min(window.high + 2, len(a) + len(b)) // 2 + 1)
    odd, even, high, low = merged[0][k + 1], merged[1][k], total[2 * k], total[2 * k + 1]
    builder.add(-odd, high)
    builder.add(-even, high)
    builder.add(-odd, -even, low)
    if window.exact:
        builder.add(odd, -low)
        builder.add(even, -low)
        builder.add(odd, even, -high)


def merger_pays(left: int, right: int, window: Window, style: str, pairs: int) -> bool:
    """Whether to merge two numbers that have these spans, rather than add so many pairs."""
    return _merges(left, right, window, style) and (
        style == "merger" or _merger_cost(left, right, window) < pairs
    )


def _merges(left: int, right: int, window: Window, style: str) -> bool:
    if style == "unary" or min(left, right) == 0 or left + right <= 2:
        return False
    if style == "merger":
        return True
    handicap = _MERGER_HANDICAP if style == "auto" else 1
    return handicap * _merger_cost(left, right, window) < _adder_cost(left, right, window)


@lru_cache(maxsize=4096)
def _merger_cost(left: int, right: int, window: Window) -> int:
    """The clauses of a merger whose parts are mergers or adders, whichever are smaller."""
    comparators = (window.size // 2 + 1) * (6 if window.exact else 3)
    return comparators + sum(
        _merger_cost(*part) if _merges(*part, "hybrid") else _adder_cost(*part)
        for part in _parts(left, right, window)
    )


def _adder_cost(left: int, right: int, window: Window) -> int:
    def pairs_up_to(limit: int) -> int:
        within_left = _triangle(limit) - _triangle(limit - left - 1)
        return within_left - _triangle(limit - right - 1) + _triangle(limit - left - right - 2)

    upwards = pairs_up_to(window.high + window.capped) - pairs_up_to(window.low)
    downwards = pairs_up_to(window.high - 1) - pairs_up_to(window.low - 2)
    return upwards + downwards * window.exact


def _triangle(most: int) -> int:
    """How many pairs of natural numbers add up to at most this."""
    return (most + 1) * (most + 2) // 2 if most >= 0 else 0
