"""Number partitioning (CSPLib 49) with binary squares (2013 paper, section 5).

    python examples/number_partitioning.py [N]

Split 1 to N into two halves with equal sums and equal sums of squares. N is a multiple of 4 from 8.
"""

import sys

import pybee


def build(n: int) -> pybee.Model:
    """One half is enough: it has half of each total, and by symmetry it holds 1."""
    model = pybee.Model()
    half = model.int_var(1, n, shape=n // 2, name="half")
    squares = model.int_var(1, n * n, shape=n // 2)
    model.add(half[0] == 1, half[:-1] < half[1:], 2 * half.sum() == sum(range(1, n + 1)))
    for number, square in zip(half, squares, strict=True):
        model.post("binary_times", number, number, square)
    model.post("binary_array_sum_eq", squares, sum(k * k for k in range(1, n + 1)) // 2)
    return model


def main(n: int = 24) -> None:
    model = build(n)
    result = model.solve()
    if not result or n % 4:
        sys.exit("there is no such partition")
    first = result[model["half"]].tolist()
    second = [k for k in range(1, n + 1) if k not in first]
    for power in range(3):
        assert sum(k**power for k in first) == sum(k**power for k in second)
    print(*first)
    print(*second)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
