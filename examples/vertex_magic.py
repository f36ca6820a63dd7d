"""A vertex-magic total labelling of a complete graph (thesis, 8.3).

    python examples/vertex_magic.py [VERTICES MAGIC]

Vertices and edges get the labels 1, 2, ..., and each vertex with its edges sums to MAGIC.
"""

import sys
from itertools import combinations, pairwise

import pybee


def parts(vertices: int) -> list[tuple[int, ...]]:
    return [*combinations(range(vertices), 1), *combinations(range(vertices), 2)]


def build(vertices: int, magic: int) -> pybee.Model:
    model, everything = pybee.Model(), parts(vertices)
    label = {part: model.int_var(1, len(everything), name=str(part)) for part in everything}
    model.add(pybee.all_different(label.values()))
    for vertex in range(vertices):
        model.add(pybee.sum(label[part] for part in everything if vertex in part) == magic)
    # Renumbering the vertices loses nothing, so some edges may be put in order.
    model.add(label[0, 1] < label[edge] for edge in everything[vertices + 1 :])
    model.add(label[0, a] < label[0, b] for a, b in pairwise(range(2, vertices)))
    model.add(label[0, 2] < label[1, other] for other in range(2, vertices))
    return model


def main(vertices: int = 6, magic: int = 65) -> None:
    result = build(vertices, magic).solve()
    if not result:
        sys.exit("there is no such labelling")
    label = {part: result[str(part)] for part in parts(vertices)}
    assert sorted(label.values()) == list(range(1, len(label) + 1))
    for a in range(vertices):
        row = [label[tuple(sorted({a, b}))] for b in range(vertices)]
        assert sum(row) == magic
        print(*(f"{x:3}" for x in row), "=", magic)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
