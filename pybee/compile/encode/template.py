"""Clauses over numbered places, and building them out of smaller templates."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextvars import ContextVar
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pybee.compile.residual import TRUE, Literals


class TooLarge(Exception):
    """The clauses would pass the limit."""


#: How many clauses the template under construction may have.
room: ContextVar[int] = ContextVar("room", default=TRUE)


def reserve(clauses: int) -> None:
    """Raise ``TooLarge`` before making more clauses than there is room for."""
    if clauses > room.get():
        raise TooLarge


class Template(NamedTuple):
    """Zero-terminated clauses over places: first the inputs, from 1, then auxiliary ones."""

    flat: Literals
    inputs: int
    auxiliaries: int
    clauses: int

    def fill(self, rows: Literals, first_auxiliary: int) -> Literals:
        """The clauses for each row of inputs, with new variables for the auxiliary places."""
        count, places = len(rows), self.inputs + self.auxiliaries
        # Negative places index from the end, where the negations are.
        table = np.empty((count, 2 * places + 1), np.int32)
        table[:, 0] = 0
        table[:, 1 : self.inputs + 1] = rows
        if self.auxiliaries:
            fresh = np.arange(first_auxiliary, first_auxiliary + count * self.auxiliaries)
            table[:, self.inputs + 1 : places + 1] = fresh.reshape(count, -1)
        table[:, places + 1 :] = -table[:, places:0:-1]
        return table.take(self.flat, axis=1).ravel()


def without_constants(flat: Literals) -> Literals:
    """Zero-terminated clauses without those that are true, and without false literals."""
    trues = (flat == TRUE).nonzero()[0]
    keep = flat != -TRUE
    if len(trues):
        ends = (flat == 0).nonzero()[0]
        wanted = np.ones(len(ends), bool)
        wanted[ends.searchsorted(trues)] = False
        lengths = ends.copy()
        lengths[1:] -= ends[:-1]
        lengths[0] += 1
        keep &= wanted.repeat(lengths)
    kept: Literals = flat[keep]
    return kept


def count_clauses(flat: Literals) -> int:
    """How many zero-terminated clauses there are."""
    return len(flat) - int(np.count_nonzero(flat))


def joined(*parts: Any) -> Literals:
    """Literals and sequences of literals as one array."""
    return np.concatenate(parts, axis=None, dtype=np.int32, casting="unsafe")


class Builder:
    """Collects the clauses of a template. Literals may be ``TRUE`` or ``-TRUE``."""

    def __init__(self, inputs: int) -> None:
        self.inputs = np.arange(1, inputs + 1, dtype=np.int32)
        self._places = inputs
        self._parts: list[Literals] = []
        self._clauses = 0

    def fresh(self, count: int) -> Literals:
        """New auxiliary places."""
        first = self.skip(count)
        return np.arange(first, first + count, dtype=np.int32)

    def skip(self, count: int) -> int:
        """The first of so many new auxiliary places."""
        self._places += count
        return self._places - count + 1

    def add(self, *columns: Any) -> None:
        """Clauses of equal length, column by column. Columns are broadcast against each other."""
        shape = np.broadcast(*columns, 0).shape
        block = np.zeros((*shape, len(columns) + 1), np.int32)
        for position, column in enumerate(columns):
            block[..., position] = column
        self._append(block.ravel(), block.size // (len(columns) + 1))

    def add_rows(self, rows: Literals) -> None:
        """A clause for each row of a matrix."""
        block = np.zeros((len(rows), rows.shape[1] + 1), np.int32)
        block[:, :-1] = rows
        self._append(block.ravel(), len(rows))

    def add_each(self, clauses: Iterable[Sequence[int]]) -> None:
        """Clauses of any lengths, one by one."""
        flat = np.array([literal for clause in clauses for literal in (*clause, 0)], np.int32)
        self._append(flat, count_clauses(flat))

    def add_clause(self, *parts: Any) -> None:
        """One clause, from literals and sequences of literals."""
        self._append(joined(*parts, 0), 1)

    def add_lists(
        self, heads: Sequence[Literals], owners: NDArray[np.intp], members: Literals
    ) -> None:
        """A clause for each row of heads, with the members that it owns."""
        width, sizes = len(heads), np.bincount(owners, minlength=len(heads[0]))
        starts = (sizes + width + 1).cumsum() - sizes - width - 1
        flat = np.zeros(len(members) + len(sizes) * (width + 1), np.int32)
        for position, head in enumerate(heads):
            flat[starts + position] = head
        order = owners.argsort(kind="stable")
        flat[np.arange(len(order)) + owners[order] * (width + 1) + width] = members[order]
        self._append(flat, len(sizes))

    def include(self, template: Template, rows: Literals) -> None:
        """Another template, for one row of inputs or a matrix of them."""
        rows = rows.reshape(1, -1) if rows.ndim == 1 else rows
        reserve(self._clauses + len(rows) * template.clauses)
        self._append(template.fill(rows, self._places + 1), len(rows) * template.clauses)
        self._places += len(rows) * template.auxiliaries

    def _append(self, flat: Literals, clauses: int) -> None:
        self._parts.append(flat)
        self._clauses += clauses

    def finish(self) -> Template:
        """The template."""
        flat = without_constants(np.concatenate(self._parts or [np.zeros(0, np.int32)]))
        inputs = len(self.inputs)
        return Template(flat, inputs, self._places - inputs, count_clauses(flat))
