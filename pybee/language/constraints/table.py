"""What an entry of the table holds, and how one is added."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from pybee.errors import InputError

Meaning = Callable[..., Any]

#: The letters of a signature. Capitals are lists.
TYPES = {
    "x": "literal",
    "i": "integer",
    "c": "constant",
    "n": "constant",  # not zero
    "X": "literals",
    "I": "integers",
    "C": "constants",
    "D": "domain",
    "R": "rows",
    "M": "literal_rows",  # only in shorthands
    "l": "name",
    "L": "names",
}


class Constraint(NamedTuple):
    """An entry of the table."""

    name: str
    signature: str
    #: The first argument of post_constraint/2 in language.pl: its name, then its arguments.
    family: tuple[str, ...]
    meaning: Meaning
    #: The positions of the lists that must be equally long. Of rows, each row must be.
    same_length: tuple[int, ...] = ()

    def check_lengths(self, arguments: Sequence[Any]) -> None:
        """Raise ``InputError`` unless the lists that run side by side are equally long."""
        for position in self.same_length[1:]:
            wanted, given = len(arguments[self.same_length[0]]), arguments[position]
            if self.signature[position] == "R":
                if set(map(len, given)) - {wanted}:
                    raise InputError(f"each row of {self.name} needs {wanted} values")
            elif len(given) != wanted:
                raise InputError(
                    f"{self.name} needs lists of equal length, not {wanted} and {len(given)}"
                )


class Table(dict[str, Constraint]):
    """The public entries by name.

    An entry whose name starts with an underscore is private to the compiler. Only indexing finds
    it: ``in``, ``get`` and iteration, by which front ends look up users' names, do not.
    """

    def __init__(self) -> None:
        super().__init__()
        self.private: dict[str, Constraint] = {}

    def __missing__(self, name: str) -> Constraint:
        return self.private[name]


CONSTRAINTS = Table()
#: The tables of docs/language.md by their headings: forms, between spaces, and what they mean.
MANUAL: dict[str, dict[str, str]] = {}


def define(
    name: str, signature: str, family: str, meaning: Meaning, same_length: tuple[int, ...] = ()
) -> None:
    """Add an entry. The words of ``family`` are a Prolog term's name and arguments."""
    entries = CONSTRAINTS.private if name.startswith("_") else CONSTRAINTS
    entries[name] = Constraint(name, signature, tuple(family.split()), meaning, same_length)


def define_with_reified(
    name: str, signature: str, family: str, meaning: Meaning, same_length: tuple[int, ...] = ()
) -> None:
    """Add an entry, and ``name_reif`` whose last argument says whether it holds."""
    define(name, signature, family, meaning, same_length)
    define(f"{name}_reif", f"{signature}x", family, partial(gives, meaning), same_length)


def gives(meaning: Meaning, *arguments: Any) -> bool:
    """Whether the last argument is what the others give."""
    return bool(meaning(*arguments[:-1]) == arguments[-1])


def implied(meaning: Meaning, *arguments: Any) -> Any:
    """Whether the last argument implies what the others say."""
    return not arguments[-1] or meaning(*arguments[:-1])


def of_pair(fold: Meaning, a: Any, b: Any, result: Any) -> bool:
    """Whether folding two values gives the result."""
    return bool(fold([a, b]) == result)
