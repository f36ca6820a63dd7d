"""Kakuro, and how much complete equi-propagation solves under three groupings (thesis, 3.2).

python examples/kakuro.py [SIZE [SEED]]
"""

import random
import sys
from contextlib import nullcontext
from itertools import combinations, groupby, product

import pybee

Cell = tuple[int, int]
#: The cells of each block, and their sum.
Puzzle = dict[tuple[Cell, ...], int]

SCHEMES = ("rules alone", "pairs and sums", "all-different and sums", "blocks")


def generate(size: int, seed: int) -> Puzzle:
    """Blacken some cells, fill the rest at random, and read off the hints."""
    rng = random.Random(seed)
    cells = list(product(range(1, size), repeat=2))
    white = {(r, c) for r, c in cells if (r + 2 * c + seed) % 5 and rng.random() > 0.05}
    rows = [[(r, c) for c in range(size)] for r in range(size)]
    lines = [*rows, *zip(*rows, strict=True)]
    blocks = [
        tuple(run)
        for line in lines
        for is_white, run in groupby(line, white.__contains__)
        if is_white
    ]
    digits: dict[Cell, int] = {}
    for cell in sorted(white):
        taken = {digits.get(other) for block in blocks if cell in block for other in block}
        free = [digit for digit in range(1, 10) if digit not in taken]
        # Extreme digits make hints that say a lot, as a setter's do.
        digits[cell] = rng.choice([free[0], free[0], free[0], free[-1]])
    return {block: sum(digits[cell] for cell in block) for block in blocks}


def build(puzzle: Puzzle, scheme: str) -> pybee.Model:
    model = pybee.Model()
    white = sorted({cell for block in puzzle for cell in block})
    digit = {cell: model.int_var(1, 9, name=str(cell)) for cell in white}
    for block, hint in puzzle.items():
        digits = [digit[cell] for cell in block]
        total, different = pybee.sum(digits) == hint, pybee.all_different(digits)
        if scheme == "pairs and sums":
            groups = [[total], *([a != b] for a, b in combinations(digits, 2))]
        elif scheme == "blocks":
            groups = [[total, different]]
        else:
            groups = [[total], [different]]
        for group in groups:
            with nullcontext() if scheme == "rules alone" else model.cep():
                model.add(group)
    return model


def draw(puzzle: Puzzle, digits: dict[Cell, int], size: int) -> None:
    hints = {cell: ["", ""] for cell in product(range(size), repeat=2) if cell not in digits}
    for block, hint in puzzle.items():
        (r, c), last = block[0], block[-1]
        if len(block) > 1:
            across = last[0] == r
            hints[(r, c - 1) if across else (r - 1, c)][across] = str(hint)
    for r in range(size):
        row = [(r, c) for c in range(size)]
        print(
            "|".join(
                f"{digits[x]:^5}" if x in digits else "{:#>2}\\{:#<2}".format(*hints[x])
                for x in row
            )
        )


def main(size: int = 9, seed: int = 1) -> None:
    puzzle = generate(size, seed)
    for scheme in SCHEMES:
        compiled = build(puzzle, scheme).compile()
        result = compiled.solve()
        digits = {cell: result[str(cell)] for block in puzzle for cell in block}
        for block, hint in puzzle.items():
            assert (
                sum({digits[cell] for cell in block}) == sum(digits[cell] for cell in block) == hint
            )
        print(f"{scheme:24} {compiled.variables:5} variables {compiled.clauses:6} clauses")
    draw(puzzle, digits, size)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
