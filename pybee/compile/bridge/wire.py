"""Programs and residuals as flat lists of integers. prolog/pybee/engine/wire.pl is the other side.

To Prolog: the numbers of variables and statements, and the objective's position or 0; the number of
integers, and each one's position and domain; the number of long lists, and each one's type and
items; then each statement's family and arguments, or 0 for one that repeats an earlier one. A
literal is its code, or 1 or -1. An integer is its code, or 0 and a constant. A list has its length
first, and a long one is given by minus its position. Positions count from 1.

From Prolog: the number of bits, and five lists. See ``write_residual/3``.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np

from pybee.compile.options import Options
from pybee.compile.residual import TRUE, Group, IntegerBits, Literals, Number, Residual, Shape
from pybee.language.collector import collector_paused
from pybee.language.constraints import CONSTRAINTS, TYPES
from pybee.language.program import LONG_ARRAY, Negation, Program, Variable, variable_of

_ENCODINGS = ("order", "direct", "binary")
_LISTS = "XICR"


class _Kind(NamedTuple):
    """A constraint of the table, as a request has it."""

    position: int
    signature: str
    #: Whether its repeats are dropped here.
    unique: bool


@collector_paused()
def write_request(
    task: list[Any], program: Program, options: Options, groups: list[list[int]]
) -> list[Any]:
    """The request for ``open_session/3``. Its atoms all come from our own tables."""
    settings = [
        [name, ("no", "yes")[value] if isinstance(value, bool) else value]
        for name, value in vars(options).items()
    ]
    kinds: dict[str, _Kind] = {}
    codes: list[int] = []
    long_lists = _LongLists()
    append = codes.append
    seen: set[tuple[int, ...]] = set()
    drop_repeats = options.simplify and not groups
    for name, arguments, _ in program.statements:
        if name not in kinds:
            signature = CONSTRAINTS[name].signature
            # Prolog merges repeated gates and clauses, but not what brings its own auxiliary bits.
            unique = drop_repeats and signature.strip("x") != "" and signature != "X"
            kinds[name] = _Kind(len(kinds) + 1, signature, unique)
        start, (position, signature, unique) = len(codes), kinds[name]
        append(position)
        for letter, argument in zip(signature, arguments, strict=True):
            if type(argument) is Variable or type(argument) is Negation:
                append(argument.code)
            elif letter in _LISTS and len(argument) >= LONG_ARRAY:
                append(-long_lists.position(letter, argument))
            else:
                _write_argument(letter, argument, codes)
        if unique:
            key = tuple(codes[start:])
            if key in seen:
                codes[start:] = (0,)
            seen.add(key)
    families = [
        [list(CONSTRAINTS[name].family), [TYPES[letter] for letter in CONSTRAINTS[name].signature]]
        for name in kinds
    ]
    codes[:0] = _write_variables(program) + long_lists.codes()
    return [task, settings, families, groups, codes]


class _LongLists:
    """Lists that many statements may share, each of which crosses once."""

    def __init__(self) -> None:
        self._by_id: dict[tuple[str, int], int] = {}
        self._by_codes: dict[tuple[int, ...], int] = {}

    def position(self, letter: str, items: Sequence[Any]) -> int:
        """The program holds on to the items, so their id stays their own."""
        if (key := (letter, id(items))) not in self._by_id:
            codes = [_LISTS.index(letter)]
            _write_argument(letter, items, codes)
            self._by_id[key] = self._by_codes.setdefault(tuple(codes), len(self._by_codes) + 1)
        return self._by_id[key]

    def codes(self) -> list[int]:
        """How many there are, and all of them."""
        return [len(self._by_codes), *chain.from_iterable(self._by_codes)]


def _write_variables(program: Program) -> list[int]:
    objective, position = program.goal.objective, 0
    if objective is not None and not isinstance(objective, int):
        position = variable_of(objective).index + 1
    integers = [variable for variable in program.variables if variable.domain is not None]
    codes = [len(program.variables), len(program.statements), position, len(integers)]
    for variable in integers:
        codes.append(variable.index + 1)
        _write_argument("D", variable.domain, codes)
    return codes


def _write_argument(letter: str, argument: Any, codes: list[int]) -> None:
    if letter == "i":
        codes += (0, argument)
    elif letter == "x":
        codes.append(2 * argument - 1)
    elif letter in "cn":
        codes.append(argument)
    else:
        codes.append(len(argument))
        if letter == "X":
            codes += [2 * x - 1 if type(x) is bool else x.code for x in argument]
        elif letter == "I":
            for item in argument:
                codes += (0, item) if type(item) is int else (item.code,)
        elif letter == "C":
            codes += argument
        else:
            for item in argument:
                codes += item if letter == "D" else (len(item), *item)


class Tally(NamedTuple):
    """How many primitives of a shape come from the statement at a position."""

    origin: int
    primitives: int
    shape: Shape


def read_census(census: list[int]) -> list[Tally]:
    """The reply of ``write_census/2``."""
    codes = iter(census)
    return [Tally(origin, next(codes), _read_shape(codes)) for origin in codes]


@collector_paused()
def read_residual(booleans: Iterable[bool], parts: Sequence[Any]) -> Residual:
    """The reply of ``write_residual/3``, given which of its variables are Booleans."""
    bit_count, layouts, own, pool_codes, shapes, rows = parts
    pool = _literals(np.array(pool_codes, np.int32))
    pool_list = pool.tolist()
    own_literals = iter(_literals(np.array(own, np.int32)).tolist())
    layout_codes = iter(layouts)
    bits = [
        next(own_literals) if boolean else _read_integer(layout_codes, own_literals, pool_list)
        for boolean in booleans
    ]
    return Residual(bit_count, _read_groups(shapes, rows, pool), bits)


class Question(NamedTuple):
    """The reply of ``write_group/4``: what is left of a group of constraints."""

    bit_count: int
    #: The bits that Prolog can unify come first.
    own_bits: int
    pool: list[int]
    shapes: list[int]
    rows: list[int]

    def residual(self) -> Residual:
        """Its primitives."""
        pool = _literals(np.array(self.pool, np.int32))
        return Residual(self.bit_count, _read_groups(self.shapes, self.rows, pool), [])


def write_equalities(answers: list[list[list[int]]] | None) -> list[int]:
    """The answer that ``complete_groups/3`` expects, from each group's classes of literals."""
    if answers is None:
        return [0]
    codes = [1]
    for position, classes in enumerate(answers):
        for members in classes:
            first, *others = (1 if x == TRUE else x + (1 if x > 0 else -1) for x in members)
            for other in others:
                codes += (position, first, other)
    return codes


def _read_groups(shapes: list[int], row_codes: list[int], pool: Literals) -> list[Group]:
    """The groups of primitives, with the bits of their numbers fetched from the pool."""
    groups, codes, rows, start = [], iter(shapes), np.array(row_codes, np.int32), 0
    for count in codes:
        kind, width, _, numbers = shape = _read_shape(codes)
        end = start + count * (width + len(numbers))
        block = rows[start:end].reshape(count, -1) if end > start else np.zeros((1, 0), np.int32)
        block = _distinct(np.sort(block) if kind == "clause" else block)
        columns = [
            pool[block[:, position, None] + np.arange(number.size)]
            for position, number in enumerate(numbers, width)
        ]
        groups.append(Group(shape, np.concatenate([_literals(block[:, :width]), *columns], axis=1)))
        start = end
    return groups


def _distinct(rows: Literals) -> Literals:
    """The first of each set of equal rows, in their order."""
    if len(rows) == 1:
        return rows
    _, firsts = np.unique(rows.view(f"V{rows[0].nbytes}").ravel(), return_index=True)
    return rows[np.sort(firsts)]


def _read_shape(codes: Iterator[int]) -> Shape:
    kind, width = bytes(islice(codes, next(codes))).decode(), next(codes)
    parameters = tuple(islice(codes, next(codes)))
    return Shape(kind, width, parameters, tuple([_read_number(codes) for _ in range(next(codes))]))


def _literals(codes: Literals) -> Literals:
    signs = np.sign(codes)
    shifted = codes - signs
    return np.where(shifted, shifted, signs * np.int32(TRUE))


def _read_number(codes: Iterator[int]) -> Number:
    encoding, scale, offset, length = islice(codes, 4)
    domain = tuple(islice(zip(codes, codes, strict=False), length))
    return Number(_ENCODINGS[encoding], scale, offset, domain)


def _read_integer(codes: Iterator[int], own: Iterator[int], pool: list[int]) -> IntegerBits:
    number = _read_number(codes)
    if number.encoding == "binary":
        return IntegerBits(number, tuple(islice(own, next(codes))))
    start = next(codes)
    return IntegerBits(number, tuple(pool[start : start + number.size]))
