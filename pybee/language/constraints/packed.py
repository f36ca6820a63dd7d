"""Large tables in the form that the compiler filters them in: as sets of rows, a bit for each.

The constants are the number of rows, and then for each column:

- the number of intervals that its values form, and their ends;
- the number of planes, and the planes. A value's rank is its position among the column's values.
  A plane is the set of rows whose rank has a certain bit, the highest first. A column in which each
  row's rank is its own number has no planes.

A set of rows is cut into chunks, the lowest first, since Python does not print long integers.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from pybee.language.constraints.table import define

CHUNK_BYTES = 1024


class PackedColumn(NamedTuple):
    """Sets of rows are bytes here, the lowest first."""

    intervals: list[tuple[int, int]]
    planes: list[bytes]


def write_row_set(bits: bytes) -> list[int]:
    """The chunks of a set of rows."""
    starts = range(0, len(bits), CHUNK_BYTES)
    return [int.from_bytes(bits[start : start + CHUNK_BYTES], "little") for start in starts]


def chunk_count(count: int) -> int:
    """How many chunks a set among so many rows has."""
    return -(-count // (8 * CHUNK_BYTES))


def read_row_set(count: int, codes: Iterator[int]) -> bytes:
    """The next set among so many rows."""
    chunks = islice(codes, chunk_count(count))
    return b"".join(chunk.to_bytes(CHUNK_BYTES, "little") for chunk in chunks)[: -(-count // 8)]


def read_column(count: int, codes: Iterator[int]) -> PackedColumn:
    """The next column of so many rows."""
    intervals = [(next(codes), next(codes)) for _ in range(next(codes))]
    return PackedColumn(intervals, [read_row_set(count, codes) for _ in range(next(codes))])


def _has_row(values: Sequence[int], packed: Sequence[int]) -> bool:
    codes = iter(packed)
    count = next(codes)
    rows = (1 << count) - 1
    for value in values:
        intervals, planes = read_column(count, codes)
        if not any(low <= value <= high for low, high in intervals):
            return False
        rank = sum(min(high + 1, value) - low for low, high in intervals if low < value)
        rows &= -1 if planes else 1 << rank
        for position, plane in enumerate(reversed(planes)):
            having = int.from_bytes(plane, "little")
            rows &= having if rank >> position & 1 else ~having
    return bool(rows)


define("_packed_table", "IC", "packed_table", _has_row)
