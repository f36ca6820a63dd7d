"""Quasigroup completion: fill the holes so that no row or column repeats a number.

python examples/quasigroup.py [ORDER [HOLES [SEED]]]
"""

import random
import sys

import numpy as np

import pybee


def generate(order: int, holes: int, seed: int) -> np.ndarray:
    """A random Latin square with evenly spread holes, which are 0."""
    rng = random.Random(seed)
    square = np.zeros((order, order), int)

    def place(c: int, column_of: dict[int, int], seen: set[int]) -> bool:
        unused = sorted(set(range(1, order + 1)) - set(square[:, c]))
        for number in rng.sample(unused, len(unused)):
            if number not in seen:
                seen.add(number)
                if number not in column_of or place(column_of[number], column_of, seen):
                    column_of[number] = c
                    return True
        return False

    # A Latin rectangle can always take one more row: match columns with unused numbers.
    for row in square:
        column_of: dict[int, int] = {}
        for c in range(order):
            place(c, column_of, set())
        row[list(column_of.values())] = list(column_of)
    rows, columns = rng.sample(range(order), order), rng.sample(range(order), order)
    for k in range(holes):
        square[rows[k % order], columns[(k + k // order) % order]] = 0
    return square


def build(puzzle: np.ndarray) -> pybee.Model:
    model = pybee.Model()
    cells = model.int_var(1, len(puzzle), shape=puzzle.shape, name="cell")
    model.add(cells[puzzle > 0] == puzzle[puzzle > 0])
    model.add(pybee.all_different(line) for line in (*cells, *cells.T))
    return model


def main(order: int = 15, holes: int = 100, seed: int = 1) -> None:
    puzzle = generate(order, holes, seed)
    model = build(puzzle)
    square = model.solve()[model["cell"]]
    assert ((puzzle == 0) | (puzzle == square)).all()
    assert all(sorted(line) == list(range(1, order + 1)) for line in (*square, *square.T))
    for given, row in zip(puzzle, square, strict=True):
        print("".join(f" {x:2} " if old else f"[{x:2}]" for old, x in zip(given, row, strict=True)))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
