"""A balanced incomplete block design, with the symmetry breaking of the thesis (8.4).

    python examples/bibd.py [V B R K LAMBDA]

Each of V objects is in R of B blocks, each block has K objects, and each pair shares LAMBDA blocks.
"""

import sys
from itertools import combinations

import numpy as np

import pybee


def build(v: int, b: int, r: int, k: int, shared: int) -> pybee.Model:
    model = pybee.Model()
    member = model.bool_var(shape=(v, b), name="member")
    # The first two rows are fixed. That cuts every other row into four parts with related sums.
    cuts = [shared, r, 2 * r - shared]
    part = np.searchsorted(cuts, range(b), side="right")
    model.add(member[0] == (part < 2), member[1] == (part % 2 == 0))
    for row in member[2:]:
        both = model.int_var(0, shared)
        sums = both, shared - both, shared - both, r - 2 * shared + both
        model.add(pybee.sum(row[part == p]) == total for p, total in enumerate(sums))
    model.add(member.sum(axis=0) == k)
    model.add(pybee.sum(one & other) == shared for one, other in combinations(member[2:], 2))
    return model


def main(v: int = 15, b: int = 35, r: int = 7, k: int = 3, shared: int = 1) -> None:
    model = build(v, b, r, k, shared)
    result = model.solve()
    if not result:
        sys.exit("there is no such design")
    member = result[model["member"]].astype(int)
    assert (member.sum(axis=0) == k).all()
    assert (member @ member.T == np.where(np.eye(v), r, shared)).all()
    for row in member:
        print("".join("#" if x else "." for x in row))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
