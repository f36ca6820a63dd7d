"""Graphs with as many edges as can be had without a cycle of 3 or 4 (2013 paper, section 4).

    python examples/girth_five.py [NODES]

Prints the size of the encoding with and without complete equi-propagation on the symmetry
breaking and the degree bounds, for up to 20 nodes, and solves for NODES.
"""

import sys
from contextlib import nullcontext
from itertools import combinations

import numpy as np

import pybee

#: The most edges for each number of nodes (Garnick, Kwong and Lazebnik, 1993).
MOST_EDGES = [0, 0, 1, 2, 3, 5, 6, 8, 10, 12, 15, 16, 18, 21, 23, 26, 28, 31, 34, 38, 41]


def build(nodes: int, cep: bool) -> pybee.Model:
    model, edges, pairs = pybee.Model(), MOST_EDGES[nodes], list(combinations(range(nodes), 2))
    chosen = model.bool_var(shape=len(pairs), name="edge")
    adjacent = [[False] * nodes for _ in range(nodes)]
    for (a, b), edge in zip(pairs, chosen, strict=True):
        adjacent[a][b] = adjacent[b][a] = edge
    for a, b in pairs:
        paths = [adjacent[a][c] & adjacent[c][b] for c in range(nodes) if c not in (a, b)]
        model.add(pybee.sum(adjacent[a][b], paths) <= 1)
    # Removing a node cannot beat the best smaller graph, and the neighbours' neighbours all differ.
    least = edges - MOST_EDGES[nodes - 1]
    most = (nodes - 1) // least
    with model.cep() if cep else nullcontext():
        degrees = model.int_var(least, most, shape=nodes)
        model.add(pybee.sum(row) == degree for row, degree in zip(adjacent, degrees, strict=True))
        model.add(degrees.sum() == 2 * edges, degrees.min() * degrees.max() < nodes)
        # Swapping two nodes must not make the matrix greater.
        for a, b in pairs:
            others = [c for c in range(nodes) if c not in (a, b)]
            model.add(pybee.lex(*([adjacent[x][c] for c in others] for x in (b, a))))
    return model


def main(nodes: int = 15) -> None:
    for count in range(15, 21):
        plain, complete = (build(count, cep).compile().clauses for cep in (False, True))
        saved = 1 - complete / plain
        print(f"{count} nodes: {plain} clauses, {complete} with CEP ({saved:.0%} fewer)")
    model = build(nodes, cep=True)
    adjacent = np.zeros((nodes, nodes), int)
    adjacent[np.triu_indices(nodes, 1)] = model.solve()[model["edge"]]
    adjacent += adjacent.T
    short_walks = adjacent @ adjacent + adjacent
    assert adjacent.sum() == 2 * MOST_EDGES[nodes]
    assert (short_walks[np.triu_indices(nodes, 1)] <= 1).all()
    for row in adjacent:
        print(*(".#"[x] for x in row))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
