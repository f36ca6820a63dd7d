"""What the words of a ``.bee`` file stand for."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from pybee.errors import InputError
from pybee.formats.bee_syntax import RELEASE_HINT, quote, unquote
from pybee.language.dialects import unused_name
from pybee.language.program import Operand, Program, Variable

MAX_DIGITS = 1000

_NUMBER = re.compile(r"-?[0-9]+")


class Memo(dict[str, Any]):
    """A dictionary that computes what it lacks, so that a known word costs one look-up."""

    def __init__(self, compute: Callable[[str], Any]) -> None:
        super().__init__()
        self._compute = compute

    def __missing__(self, word: str) -> Any:
        value = self[word] = self._compute(word)
        return value


class Names:
    """Resolves words by the type letter of the place where they stand."""

    def __init__(self, program: Program, release: bool) -> None:
        self._program = program
        #: The line being read, which an undeclared Boolean counts as its own.
        self.line = 0
        #: Booleans that have been used but not declared.
        self.undeclared: dict[str, Variable] = {}
        self.by_letter = {
            "x": Memo(self._literal),
            "i": Memo(self._integer),
            "c": Memo(_constant),
            "n": Memo(_divisor),
            "l": Memo(_label),
        }
        self.by_letter["x"].update(true=True, false=False)
        if release:
            self.by_letter["x"]["1"] = True

    def shadow(self, name: str) -> None:
        """Free a name for another declaration. Its variable lives on, unprinted."""
        variable = self._program.by_name.pop(name)
        variable.name, variable.printed = unused_name(self._program, name), False
        self._program.by_name[variable.name] = variable
        self.undeclared.pop(name, None)
        for word in (quote(name), f"'{name}'"):
            for memo in (self.by_letter["x"], self.by_letter["i"]):
                memo.pop(word, None)
                memo.pop(f"-{word}", None)

    def _literal(self, word: str) -> Operand:
        if word[:1] == "-" and word[1:2] != "-":
            positive: Operand = self.by_letter["x"][word[1:]]
            return not positive if isinstance(positive, bool) else -positive
        name = unquote(word)
        if name is None:
            hint = RELEASE_HINT if word == "1" else ""
            raise InputError(f"expected a literal, not a number: write true or false{hint}")
        variable = self._program.by_name.get(name)
        if variable is None:
            variable = self.undeclared[name] = self._program.declare(name, None, False, self.line)
        elif variable.domain is not None:
            raise InputError(f"expected a literal, but '{name}' is an integer")
        return variable

    def _integer(self, word: str) -> Operand:
        if _NUMBER.fullmatch(word):
            return _constant(word)
        name = unquote(word.removeprefix("-"))
        if name is None:
            raise InputError(f"expected an integer, not {word}")
        variable = self._program.by_name.get(name)
        if variable is None:
            raise InputError(f"undeclared integer '{name}': declare it with new_int before this")
        if variable.domain is None:
            raise InputError(f"expected an integer, but '{name}' is a Boolean: use bool2int")
        return -variable if word.startswith("-") else variable


def _constant(word: str) -> int:
    if not _NUMBER.fullmatch(word):
        raise InputError(f"expected a constant, not {word[:40]}")
    if len(word) > MAX_DIGITS:
        raise InputError(f"a constant may have at most {MAX_DIGITS} digits")
    return int(word)


def _label(word: str) -> str:
    if (name := unquote(word)) is None:
        raise InputError(f"expected the name of a value, not {word[:40]}: put it in single quotes")
    return name


def _divisor(word: str) -> int:
    if constant := _constant(word):
        return constant
    raise InputError("the divisor must not be 0")
