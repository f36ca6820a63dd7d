"""Indices that only number the rows of a long table.

Such an index would take more clauses than all its columns. It leaves the table, and is found again
from the other values. Indices into one list of distinct rows differ just if their rows do.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np

from pybee.compile.rewrites.definitions import Step
from pybee.compile.rewrites.rewriter import Rewriter
from pybee.compile.rewrites.tables import Contents, Rows, Table, allowed
from pybee.language.program import Operand, Statement, Variable

_ALL_DIFFERENT = ("int_array_allDiff", "allDiff", "direct_array_allDiff")
#: A shorter table is better off with its index's bits as the selectors of its rows.
LONG_TABLE = 1000


def drop_row_numbers(rewriter: Rewriter, tables: Mapping[Variable, Table]) -> dict[Variable, Table]:
    """What is left of the tables that can do without their index, which is their first integer.

    The tables are not among the program's statements yet.
    """
    long = {
        index: table.at(allowed(index, table.columns[0]))
        for index, table in tables.items()
        if len(table.columns[0]) >= LONG_TABLE and len(table.columns) > 2
        if table.integers[0] is index and rewriter.is_free(index)
    }
    if not long:
        return {}
    uses = rewriter.uses(x for table in tables.values() for x in table.integers)
    dropped = [index for index in long if uses[index] == 1]
    for position, (_, (indices,), _) in rewriter.named(_ALL_DIFFERENT):
        if indices and all(index in long and uses[index] == 2 for index in indices):
            chosen = [long[index] for index in indices]
            if _cheaper_by_rows(chosen) and _numbered_alike(chosen):
                rewriter.take(position)
                for one, other in combinations(chosen, 2):
                    _differ(rewriter, one.integers[1:], other.integers[1:])
                dropped += indices
    known: dict[Contents, tuple[Rows, Table]] = {}
    left = {}
    for index in dropped:
        table = long[index]
        if (key := table.contents()) not in known:
            known[key] = table.rows(), Table([], table.columns[1:]).without_repeats()
        rows, others = known[key]
        left[index] = Table(table.integers[1:], others.columns)
        rewriter.retire(index)
        rewriter.recompute([Step(index, Statement("int_table", (table.integers, rows)))])
    return left


def _cheaper_by_rows(tables: Sequence[Table]) -> bool:
    """Two rows differ at a clause for each value, and an index takes two clauses for each row."""
    values = sum(len(np.unique(column)) for column in tables[0].columns[1:])
    return (len(tables) - 1) * values < 4 * len(tables[0].columns[0])


def _numbered_alike(tables: Sequence[Table]) -> bool:
    """Whether, across the tables, numbers and rows are one to one."""
    if len({len(table.columns) for table in tables}) > 1:
        return False
    different = {table.contents(): table.columns for table in tables}.values()
    columns = Table([], [*map(np.concatenate, zip(*different, strict=True))]).without_repeats()[1]
    parts = (Table([], part).without_repeats() for part in (columns[:1], columns[1:]))
    return all(len(part.columns[0]) == len(columns[0]) for part in parts)


def _differ(rewriter: Rewriter, one: Sequence[Operand], other: Sequence[Operand]) -> None:
    places = [rewriter.hidden() for _ in one]
    rewriter.add("bool_array_or", places)
    for x, y, place in zip(one, other, places, strict=True):
        rewriter.add("int_array_lin_neq_implied", [1, -1], [x, y], 0, place)
