"""Arithmetic on the decisions, which is worked out for many candidates at once.

Each node is a row of a matrix that has a column for each candidate. The nodes of one kind and
depth are computed together, so an evaluation takes few NumPy calls however many nodes there are.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial, reduce
from operator import or_
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[Any]

_LARGEST, _MOST_INPUTS = 1 << 52, 400_000
#: A sum with more terms gets a node, so that those who use it need not add it up again.
_MOST_INLINED = 4


class Unsuitable(Exception):
    """Local search cannot take this program."""


class Form(NamedTuple):
    """A constant, and pairs of a node and its weight."""

    constant: int
    terms: tuple[tuple[int, int], ...] = ()


class _View(NamedTuple):
    node: int
    scale: int
    offset: int


class _Node(NamedTuple):
    low: int
    high: int
    depth: int
    #: A bit for each decision that it depends on.
    support: int


class _Array(NamedTuple):
    #: Holding on to them keeps their id from being used again.
    cells: Sequence[Form]
    start: int
    kind: str
    #: What a node that depends on them all would be.
    node: _Node


class _Call(NamedTuple):
    inputs: tuple[_View, ...]
    outputs: range


_OPERATIONS: dict[str, Callable[[Matrix], Matrix]] = {
    "sum": lambda x: np.add.reduce(x, dtype=x.dtype),
    "max": np.maximum.reduce,
    "min": np.minimum.reduce,
    "abs": lambda x: np.abs(x[0]),
    "bit": lambda x: x[0] > 0,
    "times": lambda x: x[0] * x[1],
    "div": lambda x: (x[0] - np.fmod(x[0], x[1])) // x[1],
    "mod": lambda x: np.fmod(x[0], x[1]),
}


class Network:
    """Collects nodes. Node 0 is always zero."""

    def __init__(self) -> None:
        self.nodes = [_Node(0, 0, 0, 0)]
        self.decisions: list[int] = []
        #: By depth, kind and number of inputs.
        self.calls: defaultdict[tuple[int, str, int], list[_Call]] = defaultdict(list)
        #: The cells of all arrays, one after another.
        self.cells: list[_View] = []
        self._known: dict[tuple[str, tuple[_View, ...]], Form] = {}
        self._arrays: dict[int, _Array] = {}
        self._inputs = 0

    def decision(self, low: int, high: int) -> Form:
        """A node whose value the search chooses."""
        self.decisions.append(len(self.nodes))
        return self._new(_Node(low, high, 0, 1 << len(self.decisions) - 1))

    def bounds(self, form: Form) -> tuple[int, int]:
        """Its least and greatest value, whether or not the constraints hold."""
        low = high = form.constant
        for node, weight in form.terms:
            ends = self.nodes[node]
            low, high = low + weight * ends[weight < 0], high + weight * ends[weight > 0]
        return low, high

    def support(self, form: Form) -> int:
        """A bit for each decision that it depends on."""
        return reduce(or_, (self.nodes[node].support for node, _ in form.terms), 0)

    def sum(self, parts: Iterable[tuple[int, Form]], constant: int = 0) -> Form:
        """Weights times forms."""
        weights: dict[int, int] = {}
        for factor, form in parts:
            own, terms = form if len(form.terms) <= _MOST_INLINED else self._short(form)
            constant += factor * own
            for node, weight in terms:
                weights[node] = weights.get(node, 0) + factor * weight
        return Form(constant, tuple(sorted(term for term in weights.items() if term[1])))

    def apply(self, kind: str, forms: Iterable[Form], ends: Iterable[int]) -> Form:
        """One of ``_OPERATIONS``, whose result lies between the least and greatest of ``ends``."""
        return self._call(kind, tuple(map(self.view, forms)), ends)

    def element(self, index: Form, cells: Sequence[Form]) -> Form:
        """The cell at an index, which must stay within the array."""
        if id(cells) not in self._arrays:
            views = list(map(self.view, cells))
            lows, highs = zip(*map(self.bounds, cells), strict=True)
            kind = "element" if any(view.node for view in views) else "constant"
            whole = self._above(views, min(lows), max(highs))
            self._arrays[id(cells)] = _Array(cells, len(self.cells), kind, whole)
            self.cells += views
            self._count(views)
        (_, start, kind, array), (node, scale, offset) = self._arrays[id(cells)], self.view(index)
        return self._call(kind, (_View(node, scale, offset + start),), array[:2], array)

    def tally(self, places: Sequence[Form], weights: Sequence[int], count: int) -> list[Form]:
        """For each place below ``count``, the total weight there. No other place may occur."""
        inputs = (*map(self.view, places), *(_View(0, 0, weight) for weight in weights))
        node = self._above(inputs, sum(min(w, 0) for w in weights), sum(max(w, 0) for w in weights))
        outputs = range(len(self.nodes), len(self.nodes) + count)
        self.calls[node.depth, "tally", 0].append(_Call(inputs, outputs))
        self._count([*inputs, *[_View(0, 0, 0)] * count])
        return [self._new(node) for _ in outputs]

    def view(self, form: Form) -> _View:
        """The form in terms of one node."""
        constant, terms = form if len(form.terms) < 2 else self._short(form)
        return _View(*(terms[0] if terms else (0, 0)), constant)

    def magnitude(self, views: Iterable[_View]) -> int:
        """No step towards the value of one of these gives a greater number."""
        sizes = (
            abs(scale) * max(-self.nodes[node].low, self.nodes[node].high, 1) + abs(offset)
            for node, scale, offset in views
        )
        return max(sizes, default=0)

    def _short(self, form: Form) -> Form:
        # A sum and its opposite share a node.
        sign = 1 if form.terms[0][1] > 0 else -1
        terms = tuple((node, sign * weight) for node, weight in form.terms)
        total = self._call(
            "sum", tuple(_View(*term, 0) for term in terms), self.bounds(Form(0, terms))
        )
        return self.sum([(sign, total)], form.constant)

    def _call(
        self, kind: str, inputs: tuple[_View, ...], ends: Iterable[int], after: _Node | None = None
    ) -> Form:
        if (kind, inputs) not in self._known:
            low, *_, high = sorted([*ends] * 2)
            if low == high:
                return Form(low)
            node = self._above(inputs, low, high)
            if after:
                node = _Node(low, high, max(node.depth, after.depth), node.support | after.support)
            # Long lists are padded by up to a half, so that there are few lengths.
            step = 1 << max(len(inputs).bit_length() - 2, 0)
            call = _Call(inputs, range(len(self.nodes), len(self.nodes) + 1))
            self.calls[node.depth, kind, -(-len(inputs) // step) * step].append(call)
            self._count(inputs)
            self._known[kind, inputs] = self._new(node)
        return self._known[kind, inputs]

    def _above(self, inputs: Sequence[_View], low: int, high: int) -> _Node:
        nodes = [self.nodes[view.node] for view in inputs]
        support = reduce(or_, (node.support for node in nodes))
        return _Node(low, high, 1 + max(node.depth for node in nodes), support)

    def _count(self, inputs: Sequence[_View]) -> None:
        self._inputs += len(inputs)
        if self._inputs > _MOST_INPUTS:
            raise Unsuitable

    def _new(self, node: _Node) -> Form:
        if max(-node.low, node.high) > _LARGEST:
            raise Unsuitable
        self.nodes.append(node)
        return Form(0, ((len(self.nodes) - 1, 1),))


class _Reader:
    """Reads an array of views out of the matrix."""

    def __init__(self, views: Any, rows: NDArray[np.intp], dtype: type) -> None:
        nodes, scales, offsets = np.moveaxis(np.array(views, np.int64), -1, 0)
        self.rows: NDArray[np.intp] = rows[nodes]
        self.scales: Matrix = np.where(nodes, scales, 1).astype(dtype)[..., None]
        self.offsets: Matrix = offsets.astype(dtype)[..., None]
        self._scaled, self._shifted = (self.scales != 1).any(), offsets.any()

    def __call__(self, matrix: Matrix) -> Matrix:
        values = matrix.take(self.rows, axis=0)
        if self._scaled:
            values *= self.scales
        if self._shifted:
            values += self.offsets
        return values


class Evaluator:
    """The finished network, with its nodes in the order in which they are computed."""

    def __init__(self, network: Network, results: Sequence[Sequence[Form]]) -> None:
        views = [list(map(network.view, forms)) for forms in results]
        groups = sorted(network.calls.items())
        order = [0, *network.decisions]
        order += [node for _, calls in groups for call in calls for node in call.outputs]
        self._rows = np.argsort(order)
        inputs = [view for _, calls in groups for call in calls for view in call.inputs]
        used = [*inputs, *network.cells, *(view for each in views for view in each)]
        largest = max(network.magnitude(used), len(order))
        if largest > _LARGEST:
            raise Unsuitable
        self._dtype = next(
            t for t in (np.int16, np.int32, np.int64) if 2 * largest < np.iinfo(t).max
        )
        self._cells = self._reader(network.cells or [(0, 0, 0)])
        self._steps = [self._step(kind, width, calls) for (_, kind, width), calls in groups]
        #: For each list of results, what reads it from an evaluation.
        self.readers = [self._reader(np.reshape(each, (-1, 3))) for each in views]
        #: How many NumPy calls an evaluation takes, and how many numbers for each candidate.
        self.calls, self.size = len(groups), len(inputs) + len(order)

    def __call__(self, decisions: Matrix) -> Matrix:
        """All nodes, from a row for each decision."""
        matrix = np.empty((len(self._rows), decisions.shape[1]), self._dtype)
        start = len(decisions) + 1
        matrix[0], matrix[1:start] = 0, decisions
        for step in self._steps:
            values = step(matrix)
            matrix[start : (start := start + len(values))] = values
        return matrix

    def _reader(self, views: Any) -> _Reader:
        return _Reader(views, self._rows, self._dtype)

    def _step(self, kind: str, width: int, calls: list[_Call]) -> Callable[[Matrix], Matrix]:
        if kind == "tally":
            return self._tallying(calls)
        padded = [
            inputs + (_View(0, 0, 0) if kind == "sum" else inputs[0],) * (width - len(inputs))
            for inputs, _ in calls
        ]
        read = self._reader(np.array(padded, np.int64).swapaxes(0, 1))
        if kind in _OPERATIONS:
            return lambda matrix: _OPERATIONS[kind](read(matrix))
        return partial(self._look_up, read, kind == "constant")

    def _look_up(self, read: _Reader, constant: bool, matrix: Matrix) -> Matrix:
        cells, places = self._cells, read(matrix)[0]
        values: Matrix = cells.offsets.take(places)
        if not constant:
            width = matrix.shape[1]
            own = matrix.take(cells.rows.take(places) * width + np.arange(width))
            values += own * cells.scales.take(places)
        return values

    def _tallying(self, calls: list[_Call]) -> Callable[[Matrix], Matrix]:
        places, weights, count = [], [], 0
        for inputs, outputs in calls:
            half = len(inputs) // 2
            places += [view._replace(offset=view.offset + count) for view in inputs[:half]]
            weights += [view.offset for view in inputs[half:]]
            count += len(outputs)
        read, plain = self._reader(places), set(weights) == {1}

        def tally(matrix: Matrix) -> Matrix:
            width = matrix.shape[1]
            keys = read(matrix).astype(np.intp) * width + np.arange(width)
            each = None if plain else np.repeat(weights, width)
            return np.bincount(keys.ravel(), each, count * width).reshape(count, width)

        return tally
