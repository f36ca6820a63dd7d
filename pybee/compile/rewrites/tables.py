"""Tables as matrices, and the statement that each becomes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pybee.compile.rewrites.rewriter import Rewriter
from pybee.language.constraints.packed import write_row_set
from pybee.language.program import Domain, Operand, Variable, intersection

Numbers = NDArray[np.int64]
Rows = tuple[tuple[int, ...], ...]
Contents = tuple[bytes, ...]

#: Tables with a larger number are left to the rules for small ones, which take any.
LARGEST = 1 << 59
#: A table with fewer cells is decomposed in Prolog, where its clauses are simplified further.
PACKED_CELLS = 200


class Table(NamedTuple):
    """Integers, and a column of values for each."""

    integers: list[Operand]
    columns: list[Numbers]

    def at(self, rows: NDArray[Any]) -> Table:
        """Some of the rows."""
        return Table(self.integers, [column[rows] for column in self.columns])

    def without_repeats(self) -> Table:
        """Each row once."""
        table = self.at(np.lexsort(self.columns))
        new = np.logical_or.reduce([np.diff(column) != 0 for column in table.columns])
        return table.at(np.append(True, new)[: len(table.columns[0])])

    def rows(self) -> Rows:
        """As ``int_table`` takes them."""
        return tuple(zip(*(column.tolist() for column in self.columns), strict=True))

    def contents(self) -> Contents:
        """Equal for tables that have the same rows in the same order."""
        return tuple(column.tobytes() for column in self.columns)

    def joined(self, other: Table) -> Table:
        """The rows of two tables that agree on their first integer, whose values are distinct."""
        if np.array_equal(self.columns[0], other.columns[0]):
            return Table([*self.integers, *other.integers[1:]], [*self.columns, *other.columns[1:]])
        _, mine, theirs = np.intersect1d(self.columns[0], other.columns[0], True, True)
        columns = [*self.at(mine).columns, *other.at(theirs).columns[1:]]
        return Table([*self.integers, *other.integers[1:]], columns)


def as_numbers(constants: Sequence[Any]) -> Numbers | None:
    """An array of constants, or a matrix, unless one is too large."""
    try:
        numbers = np.array(constants, np.int64)
    except OverflowError:
        return None
    return (
        numbers if -LARGEST < numbers.min(initial=0) <= numbers.max(initial=0) < LARGEST else None
    )


def values_in(domain: Domain) -> Numbers:
    """The values of a domain, ascending."""
    return np.concatenate([np.arange(low, high + 1) for low, high in (*domain, (0, -1))])


def allowed(variable: Variable, values: Numbers) -> NDArray[np.bool_]:
    """Which values are in a variable's domain."""
    domain = intersection(variable.domain or (), ((-2 * LARGEST, 2 * LARGEST),))
    edges = np.array([edge for low, high in domain for edge in (low, high + 1)], np.int64)
    inside: NDArray[np.bool_] = edges.searchsorted(values, "right") % 2 == 1
    return inside


class TableWriter:
    """Posts tables. Equal ones are packed once."""

    def __init__(self, rewriter: Rewriter) -> None:
        self._rewriter = rewriter
        self._packed: dict[Contents, list[int]] = {}

    def post(self, table: Table, pack: bool = False) -> None:
        """Add the table in place of the statement that was taken. Its rows must be distinct."""
        integers, columns = table
        count = len(columns[0])
        if not count or (count * len(columns) < PACKED_CELLS and not pack):
            self._rewriter.add("int_table", integers, table.rows())
            return
        key = table.contents()
        if key not in self._packed:
            self._packed[key] = [count, *(code for column in columns for code in _packed(column))]
        self._rewriter.add("_packed_table", integers, self._packed[key])


def _packed(column: Numbers) -> list[int]:
    values, ranks = np.unique(column, return_inverse=True)
    gaps = np.flatnonzero(np.diff(values) > 1)
    lows, highs = values[np.append(0, gaps + 1)], values[np.append(gaps, -1)]
    codes: list[int] = [len(lows), *np.stack([lows, highs], 1).ravel().tolist()]
    if np.array_equal(values, column):
        return [*codes, 0]
    depth = max(1, (len(values) - 1).bit_length())
    codes.append(depth)
    for position in reversed(range(depth)):
        codes += write_row_set(np.packbits(ranks >> position & 1, bitorder="little").tobytes())
    return codes
