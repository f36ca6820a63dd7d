"""The faultless lines without decoration that generators write, read ten times faster.

Anything else is left to the full parser, which can say where a fault is.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from pybee.errors import InputError
from pybee.formats.bee_names import Memo, Names
from pybee.formats.bee_syntax import is_plain_name
from pybee.language.constraints import CONSTRAINTS
from pybee.language.program import Program, make_domain, statement_of

_ARGUMENT = re.compile(r"\[[^\[\]]*\]|[^,\[\]]+")

#: Takes the text between the brackets and the line's number. Raises ``ValueError`` to decline.
_Reader = Callable[[str, int], None]


class PlainLines:
    """Adds to the same program and names as the full reader."""

    def __init__(self, program: Program, names: Names) -> None:
        self._program, self._known = program, names.by_letter
        self._readers = Memo(self._reader)
        self._readers.update(new_bool=self._new_bool, new_int=self._new_int)

    def read(self, content: str, number: int) -> bool:
        """Say whether the line was read."""
        head, _, body = content.partition("(")
        if body[-1:] != ")" or "'" in body:
            return False
        try:
            self._readers[head](body[:-1].replace(", ", ","), number)
        except ValueError:
            return False
        return True

    def _new_bool(self, name: str, number: int) -> None:
        if not is_plain_name(name):
            raise ValueError
        self._known["x"][name] = self._program.declare(name, None, True, number)

    def _new_int(self, body: str, number: int) -> None:
        (name, low, high), constants = body.split(","), self._known["c"]
        if not is_plain_name(name):
            raise ValueError
        domain = make_domain([(constants[low], constants[high])])
        self._known["i"][name] = self._program.declare(name, domain, True, number)

    def _reader(self, head: str) -> _Reader:
        constraint = CONSTRAINTS.get(head)
        if constraint is None or not set(constraint.signature).isdisjoint("DR"):
            raise ValueError
        name, letters = constraint.name, constraint.signature
        if letters.islower():
            return partial(self._of_words, name, [self._known[letter] for letter in letters])
        return partial(self._with_lists, name, list(map(self._argument_reader, letters)))

    def _of_words(self, name: str, known: list[Memo], body: str, number: int) -> None:
        words = body.split(",")
        if len(words) != len(known) or "[" in body:
            raise ValueError
        arguments = tuple(map(Memo.__getitem__, known, words))
        self._program.statements.append(statement_of((name, arguments, number)))

    def _with_lists(
        self, name: str, readers: list[Callable[[str], Any]], body: str, number: int
    ) -> None:
        words = _ARGUMENT.findall(body)
        if ",".join(words) != body:
            raise ValueError
        arguments = [read(word) for read, word in zip(readers, words, strict=True)]
        self._program.post(name, *arguments, line=number)

    def _argument_reader(self, letter: str) -> Callable[[str], Any]:
        look_up = self._known[letter.lower()].__getitem__

        def read_list(word: str) -> list[Any]:
            if word[:1] != "[":
                raise InputError("expected a list")
            return list(map(look_up, word[1:-1].split(","))) if word != "[]" else []

        return look_up if letter.islower() else read_list
