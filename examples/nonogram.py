"""A nonogram, with the `block` constraint of the 2011 paper.

python examples/nonogram.py [SIZE]
"""

import sys
from itertools import groupby, pairwise

import numpy as np

import pybee

Clues = list[list[int]]


def picture(size: int) -> np.ndarray:
    """A smiling face."""
    y, x = np.mgrid[-1 : 1 : size * 1j, -1 : 1 : size * 1j]
    eyes = np.hypot(abs(x) - 0.38, y + 0.3) < 0.19
    mouth = (abs(np.hypot(x, y) - 0.55) < 0.1) & (y > 0.2)
    return (np.hypot(x, y) < 1.02) & ~eyes & ~mouth


def clues(lines: np.ndarray) -> Clues:
    return [[len(list(run)) for black, run in groupby(line) if black] for line in lines]


def build(rows: Clues, columns: Clues) -> pybee.Model:
    model = pybee.Model()
    cells = model.bool_var(shape=(len(rows), len(columns)), name="cell")
    for line, lengths in zip((*cells, *cells.T), rows + columns, strict=True):
        starts = [model.int_var(0, len(line) - length) for length in lengths]
        ends = [start + length for start, length in zip(starts, lengths, strict=True)]
        model.add(end < start for (_, end), (start, _) in pairwise(zip(starts, ends, strict=True)))
        for start, end in zip(starts, ends, strict=True):
            model.post("block", start, end, line)
        for end, start in zip([0, *ends], [*starts, len(line)], strict=True):
            model.post("block", end, start, ~line)
    return model


def main(size: int = 21) -> None:
    rows, columns = clues(picture(size)), clues(picture(size).T)
    model = build(rows, columns)
    cells = model.solve()[model["cell"]]
    assert (clues(cells), clues(cells.T)) == (rows, columns)
    for line, lengths in zip(cells, rows, strict=True):
        print("".join("##" if black else " ." for black in line), *lengths)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
