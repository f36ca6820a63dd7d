"""An automaton that is unrolled into layers of edges, all on a path that it accepts.

There is a literal for each edge and for each state of a layer. A state holds if an edge enters it,
and if one leaves it. An edge needs one of its symbols, and a symbol needs one of its edges. So unit
propagation removes every value that has no support.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pybee.compile.encode.template import Builder, Template, reserve
from pybee.compile.encode.unary import Operands, Values, as_values
from pybee.compile.options import Options
from pybee.compile.residual import TRUE, Literals, Shape
from pybee.language.constraints.packed import chunk_count, read_row_set

Places = NDArray[np.intp]


class _Edges(NamedTuple):
    layers: Places
    #: States are numbered through all layers, from 0 for the start.
    sources: Places
    targets: Places
    #: Whether each edge reads each symbol.
    reads: NDArray[np.bool_]


def template(shape: Shape, _: Options) -> Template:
    """Parameters: the symbols, and each layer's edges as two states and a set of symbols."""
    operands = Operands(shape)
    builder, (symbols, edges) = operands.builder, _read(shape)
    letters = np.array([operands.direct(k).equal_to(symbols) for k in range(len(shape.numbers))])
    taken = _paths(builder, edges)
    edge, symbol = edges.reads.nonzero()
    place = edges.layers[edge] * len(symbols) + symbol
    builder.add_lists([-letters.ravel()], place, taken[edge])
    # An edge that reads all that its layer can needs nothing.
    readable = (np.bincount(place, minlength=letters.size) > 0).reshape(letters.shape).sum(axis=1)
    choosy = edges.reads.sum(axis=1) < readable[edges.layers]
    own = choosy[edge]
    builder.add_lists([-taken[choosy]], (choosy.cumsum() - 1)[edge[own]], letters.take(place[own]))
    return builder.finish()


def _read(shape: Shape) -> tuple[Values, _Edges]:
    codes, counts, flat = shape.parameters, [], list[int]()
    width, stride, start = codes[0], 2 + chunk_count(codes[0]), codes[0] + 1
    for _ in shape.numbers:
        counts.append(codes[start])
        flat += codes[start + 1 : (start := start + 1 + stride * codes[start])]
    reserve(sum(counts))
    known: dict[tuple[int, ...], int] = {}
    chunks = zip(*(flat[k::stride] for k in range(2, stride)), strict=True)
    sets = [known.setdefault(each, len(known)) for each in chunks]
    packed = np.frombuffer(b"".join(read_row_set(width, iter(each)) for each in known), np.uint8)
    reads = np.unpackbits(packed.reshape(len(known), -1), axis=1, count=width, bitorder="little")
    layers, ends = (
        np.arange(len(counts)).repeat(counts),
        np.array([flat[::stride], flat[1::stride]]),
    )
    keys = (layers + np.arange(2)[:, None]) * (ends.max() + 1) + ends
    sources, targets = np.unique(keys.ravel(), return_inverse=True)[1].reshape(2, -1)
    return as_values(codes[1 : width + 1]), _Edges(layers, sources, targets, reads.view(bool)[sets])


def _paths(builder: Builder, edges: _Edges) -> Literals:
    """The literals of the edges. The only edge out of a state, or into it, shares the state's."""
    sources, targets, count = edges.sources, edges.targets, int(edges.targets.max()) + 1
    exits, entries = (np.bincount(ends, minlength=count) for ends in (sources, targets))
    # The states come first and then the edges. Each points to an earlier one that is the same.
    same = np.arange(count + len(sources))
    same[count:] = np.where(exits[sources] == 1, sources, same[count:])
    same[targets[entries[targets] == 1]] = count + (entries[targets] == 1).nonzero()[0]
    while ((further := same[same]) != same).any():
        same = further
    roots, numbers = np.unique(same, return_inverse=True)
    literals: Literals = np.append(np.int32(TRUE), builder.fresh(len(roots) - 1))[numbers]
    states, taken = literals[:count], literals[count:]
    for ends, degrees in ((sources, exits), (targets, entries)):
        several, own = degrees > 1, degrees[ends] > 1
        builder.add(-taken[own], states[ends[own]])
        builder.add_lists([-states[several]], (several.cumsum() - 1)[ends[own]], taken[own])
    return taken
