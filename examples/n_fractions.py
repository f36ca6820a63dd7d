"""The n-fractions puzzle (CSPLib 41) in binary arithmetic (2013 paper, section 5).

    python examples/n_fractions.py [N ...]

N fractions, each a digit over two digits, add up to 1. Each digit from 1 to 9 is used between 1
and N/3 times, rounded up.
"""

import sys
from fractions import Fraction
from itertools import pairwise

import pybee


def build(n: int, largest_multiple: int) -> pybee.Model:
    """Over a common multiple of the denominators, the numerators must add up to it."""
    model = pybee.Model()
    digits = model.int_var(1, 9, shape=(n, 3), name="digit")
    for digit in range(1, 10):
        model.add(pybee.count(digits, digit) == model.int_var(1, -(-n // 3)))
    model.add(pybee.lex(a[::-1], b[::-1]) for a, b in pairwise(digits))
    multiple = model.int_var(11, largest_multiple)
    shares = model.int_var(1, largest_multiple, shape=n)
    for (top, tens, units), share in zip(digits, shares, strict=True):
        factor = model.int_var(1, largest_multiple // 11)
        model.post("binary_times", 10 * tens + units, factor, multiple)
        model.post("binary_times", top, factor, share)
    model.post("binary_array_sum_eq", shares, multiple)
    return model


def solve(n: int) -> list[tuple[int, int]]:
    """Small common multiples are far easier, so the bound grows until there is a solution."""
    largest_multiple = 255
    while not (result := (model := build(n, largest_multiple)).solve()):
        if largest_multiple > 99**n:
            sys.exit(f"there is no solution for {n} fractions")
        largest_multiple = 2 * largest_multiple + 1
    digits = result[model["digit"]].tolist()
    assert all(1 <= sum(row.count(d) for row in digits) <= -(-n // 3) for d in range(1, 10))
    return [(top, 10 * tens + units) for top, tens, units in digits]


def main(*sizes: int) -> None:
    for n in sizes or range(3, 7):
        fractions = solve(n)
        assert sum(Fraction(*fraction) for fraction in fractions) == 1
        print(" + ".join(f"{top}/{bottom}" for top, bottom in fractions), "= 1", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
