"""The rows that are left of a large table, compressed.

Two columns, perhaps with a third of few values, need no new variables: each value wants a partner.
More columns become two, the rows' beginnings and their endings, where those repeat. Otherwise each
row has a selector, which implies its values, and each value wants a selector. Rows that differ in
one column are first merged, and what many rows have in common is implied once.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pybee.compile.encode.template import Builder, Template, joined, reserve
from pybee.compile.encode.unary import Operands, as_values
from pybee.compile.options import Options
from pybee.compile.residual import TRUE, Literals, Shape
from pybee.language.constraints.packed import read_column, read_row_set

Codes = NDArray[np.intp]

#: Columns get literals for their combinations while those are this much fewer than the rows.
_SHARING = 5
#: Keys that span at most this many times their number are ticked off, which beats sorting them.
_COUNTABLE = 32


class _Column(NamedTuple):
    #: For each row, the position of its literal.
    codes: Codes
    literals: Literals

    def at(self, rows: NDArray[np.intp] | NDArray[np.bool_]) -> _Column:
        return _Column(self.codes[rows], self.literals)


class _Spelt(NamedTuple):
    """A column over binary bits."""

    codes: Codes
    #: A column for each bit, with a row for each value.
    digits: list[_Column]

    def at(self, rows: NDArray[np.intp] | NDArray[np.bool_]) -> _Spelt:
        return _Spelt(self.codes[rows], self.digits)


def template(shape: Shape, options: Options) -> Template:
    """See ``emit//1`` in rules/packed_tables.pl for the parameters."""
    operands = Operands(shape)
    builder, given = operands.builder, list(_read(shape, operands))
    possible = np.logical_and.reduce([column.codes >= 0 for column in given])
    count = int(possible.sum())
    columns: list[_Column] = []
    digits: list[_Column] = []
    for column in (column.at(possible) for column in given):
        used, codes = np.unique(column.codes, return_inverse=True)
        if isinstance(column, _Column):
            builder.add(-np.delete(column.literals, used))
            columns.append(_Column(codes, column.literals[used]))
        elif len(used) == count and not digits:
            # A value for each row: the rows' selectors will do for the values' literals.
            digits = [digit.at(column.codes) for digit in column.digits]
        else:
            columns.append(_Column(codes, builder.fresh(len(used))))
            _select(builder, columns[-1].literals, [digit.at(used) for digit in column.digits])
    columns = [column for column in columns if len(column.literals) > 1]
    if not count:
        builder.add_clause()
    elif digits or not _by_partners(builder, columns):
        _by_new_literals(builder, digits, columns)
    return builder.finish()


def _read(shape: Shape, operands: Operands) -> Iterator[_Column | _Spelt]:
    """The rows that are left, with -1 for a value that its integer cannot have."""
    codes = iter(shape.parameters)
    count = next(codes)
    forms = [(n, *islice(codes, 2 * bool(n))) for n in islice(codes, next(codes))]
    rows = np.flatnonzero(_unpacked(read_row_set(count, codes), count))
    next(codes)
    bits, numbers = iter(operands.literals), iter(range(len(shape.numbers)))
    for width, *spelling in forms:
        intervals, planes = read_column(count, codes)
        values = np.concatenate([np.arange(low, high + 1) for low, high in intervals])
        ranks = np.zeros_like(rows) if planes else rows
        for plane in planes:
            ranks = 2 * ranks + _unpacked(plane, count)[rows]
        if width:
            constant, weight = spelling
            spelt = as_values([(value - constant) // weight for value in values.tolist()])
            fits = [(value - constant) % weight == 0 for value in values.tolist()]
            fits &= (spelt >= 0) & (spelt < 1 << width)
            digits = []
            for bit in islice(bits, width):
                digits.append(_Column((spelt & 1).astype(np.intp), joined(-bit, bit)))
                spelt = spelt >> 1
            yield _Spelt(np.where(fits[ranks], ranks, -1), digits)
        else:
            direct = operands.direct(next(numbers))
            places = np.minimum(direct.values.searchsorted(values), len(direct.values) - 1)
            yield _Column(
                np.where(direct.values[places] == values, places, -1)[ranks], direct.literals
            )


def _unpacked(bits: bytes, count: int) -> NDArray[np.uint8]:
    return np.unpackbits(np.frombuffer(bits, np.uint8), count=count, bitorder="little")


def _by_partners(builder: Builder, columns: Sequence[_Column]) -> bool:
    """Encode the table without selectors, if it is one for which that is smaller."""
    if len(columns) not in (2, 3):
        return len(columns) < 2
    count = len(columns[0].codes)
    x, y, *third = sorted(columns, key=lambda column: -len(column.literals))
    case = third[0] if third else _Column(np.zeros(count, np.intp), joined(TRUE))
    sizes = len(case.literals), len(x.literals), len(y.literals)
    clauses = sizes[0] * (sizes[1] + sizes[2])
    if sizes[0] * sizes[1] * sizes[2] - count <= clauses:
        forbidden = np.ones(sizes, bool)
        forbidden[case.codes, x.codes, y.codes] = False
        places = zip((case, x, y), forbidden.nonzero(), strict=True)
        builder.add(*(-column.literals[codes] for column, codes in places))
        return True
    if clauses > 2 * count if third else count > 8 * clauses and _few_sets(x, y):
        return False
    reserve(clauses)
    for one, other in ((x, y), (y, x)):
        size = len(one.literals)
        wanting = case.codes * size + one.codes
        # A value that goes with every partner wants nothing.
        content = np.bincount(wanting, minlength=sizes[0] * size) == len(other.literals)
        heads = (
            np.where(content, TRUE, -case.literals.repeat(size)),
            np.tile(-one.literals, sizes[0]),
        )
        builder.add_lists(heads, wanting, other.literals[other.codes])
    return True


def _few_sets(x: _Column, y: _Column) -> bool:
    """Whether many values have the same partners."""
    return 4 * len(_sets(x.codes, y.codes)[1]) <= len(x.literals)


def _by_new_literals(builder: Builder, digits: list[_Column], columns: list[_Column]) -> None:
    if not digits and not any(map(_is_key, columns)):
        for position in sorted(range(len(columns)), key=lambda k: len(columns[k].literals)):
            columns = _merged(builder, columns, position)
    count = len((digits or columns)[0].codes)
    key = next((position for position, column in enumerate(columns) if _is_key(column)), None)
    if key is not None:
        reserve(count)
        codes, literals = columns[key]
        _select(builder, literals[codes], [*digits, *columns[:key], *columns[key + 1 :]])
    elif digits or len(columns) < 3 or not _by_halves(builder, columns):
        reserve(count)
        _select(builder, builder.fresh(count), [*digits, *columns])


def _by_halves(builder: Builder, columns: Sequence[_Column]) -> bool:
    """Encode the table as two columns, of its rows' beginnings and endings, if those are few."""
    beginnings, endings = _runs(columns[:-1]), _runs(columns[:0:-1])[::-1]
    costs = [
        _clauses_for(width) * len(first[1]) + _clauses_for(len(columns) - width) * len(last[1])
        for width, (first, last) in enumerate(zip(beginnings, endings, strict=True), 1)
    ]
    cut = costs.index(min(costs))
    if min(costs) > len(columns[0].codes) * _clauses_for(len(columns)):
        return False
    reserve(min(costs))
    x = _joint(builder, columns[: cut + 1], *beginnings[cut])
    y = _joint(builder, columns[cut + 1 :], *endings[cut])
    for one, other in ((x, y), (y, x)):
        builder.add_lists([-one.literals], one.codes, other.literals[other.codes])
    return True


def _runs(columns: Sequence[_Column]) -> list[tuple[Codes, Codes]]:
    """The classes of rows by the first column, by the first two, and so on."""
    runs = [_combined(np.zeros_like(columns[0].codes), columns[0])]
    for column in columns[1:]:
        runs.append(_combined(runs[-1][0], column))
    return runs


def _clauses_for(width: int) -> int:
    """About how many a literal takes that stands for values of so many columns."""
    return 1 if width == 1 else 1 + max(2, (width + 1) // 2)


def _joint(builder: Builder, columns: Sequence[_Column], codes: Codes, firsts: Codes) -> _Column:
    """Several columns as one, given their classes of rows and a row of each."""
    if len(columns) == 1:
        return columns[0]
    literals = builder.fresh(len(firsts))
    _select(builder, literals, [column.at(firsts) for column in columns])
    return _Column(codes, literals)


def _is_key(column: _Column) -> bool:
    return len(column.literals) == len(column.codes)


def _merged(builder: Builder, columns: list[_Column], position: int) -> list[_Column]:
    """Rows that agree on the other columns become one, with a literal for its set of values."""
    codes, literals = columns[position]
    classes, firsts = np.zeros_like(codes), np.zeros(1, np.intp)
    for other in (*columns[:position], *columns[position + 1 :]):
        classes, firsts = _combined(classes, other)
        if 2 * len(firsts) > len(codes):
            return columns
    set_codes, sets = _sets(classes, codes)
    chosen, members = builder.fresh(len(sets)), np.concatenate(sets)
    owners = np.arange(len(sets)).repeat([len(each) for each in sets])
    builder.add_lists([-chosen], owners, literals[members])
    builder.add_lists([-literals], members, chosen[owners])
    merged = [column.at(firsts) for column in columns]
    merged[position] = _Column(set_codes, chosen)
    return merged


def _sets(classes: Codes, codes: Codes) -> tuple[Codes, list[Codes]]:
    """For each class of rows the position of its set of codes, and those sets."""
    ordered = codes[np.lexsort((codes, classes))].tobytes()
    ends = (np.bincount(classes).cumsum() * codes.itemsize).tolist()
    known: dict[bytes, int] = {}
    positions = [
        known.setdefault(ordered[start:end], len(known))
        for start, end in zip([0, *ends], ends, strict=False)
    ]
    return np.array(positions), [np.frombuffer(each, codes.dtype) for each in known]


def _combined(classes: Codes, column: _Column) -> tuple[Codes, Codes]:
    """Classes of rows split by one more column, and a row of each."""
    keys = classes * len(column.literals) + column.codes
    span = int(keys.max()) + 1
    if span > _COUNTABLE * len(keys):
        _, examples, finer = np.unique(keys, return_index=True, return_inverse=True)
        return finer, examples
    used, ranks = np.zeros(span, bool), np.empty(span, np.intp)
    used[keys] = True
    distinct = used.nonzero()[0]
    ranks[distinct] = np.arange(len(distinct))
    finer, examples = ranks[keys], np.empty_like(distinct)
    examples[finer] = np.arange(len(keys))
    return finer, examples


def _select(builder: Builder, selectors: Literals, columns: Sequence[_Column]) -> None:
    """Each selector implies the literals of its row, and each of those wants a selector."""
    start = 0
    while start < len(columns):
        (codes, literals), end = columns[start], start + 1
        firsts = None
        while end < len(columns):
            finer, examples = _combined(codes, columns[end])
            if _SHARING * len(examples) > len(selectors):
                break
            codes, firsts, end = finer, examples, end + 1
        if firsts is not None:
            literals = builder.fresh(len(firsts))
            _select(builder, literals, [column.at(firsts) for column in columns[start:end]])
        builder.add(-selectors, literals[codes])
        builder.add_lists([-literals], codes, selectors)
        start = end
