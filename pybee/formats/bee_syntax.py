"""Splitting one line of a ``.bee`` file into a name and arguments, with their columns."""

from __future__ import annotations

import re
from typing import NamedTuple

from pybee.errors import InputError

MAX_NESTING = 32
#: Ends the message about a form that only the 2017 release reads.
RELEASE_HINT = "; --dialect 2017 reads this as the 2017 release of BEE does"

NAME = re.compile(r"[^\W\d]\w*")
_QUOTED = r"'(?:[^'\\\x00-\x1f]|\\[\\'])+'"
_INDEXED = re.compile(rf"(?:nth\(-?\w+,)+{NAME.pattern}\)+")
_TOKEN = re.compile(rf"\s*(?:(%.*|$)|({NAME.pattern}|{_QUOTED})|([0-9]+(?![\w']|\.[0-9]))|(\S))")


class Term(NamedTuple):
    """An argument: a word such as ``x``, ``-x`` or ``-3``, an interval, or a list."""

    column: int
    word: str | None = None
    interval: tuple[Term, Term] | None = None
    items: list[Term] | None = None


class Line(NamedTuple):
    """``head(arguments)``, or after ``solve`` and the like, ``head`` and bare words."""

    column: int
    head: str
    arguments: list[Term]
    #: The text that follows, which only the 2017 release allows.
    trailing: str = ""


def is_plain_name(word: str) -> bool:
    """Whether a word is a name without quotes."""
    spelt = word.isidentifier() if word.isascii() else NAME.fullmatch(word) is not None
    return spelt and word not in ("true", "false")


def quote(name: str) -> str:
    """A name as it is written in a file."""
    if is_plain_name(name):
        return name
    return "'" + name.replace("\\", "\\\\").replace("'", "\\'") + "'"


def shown(name: str) -> str:
    """A name as it is printed. The 2017 release prints ``cell[1]`` as ``nth(1,cell)``."""
    return name if name.startswith("nth(") and _INDEXED.fullmatch(name) else quote(name)


def unquote(word: str) -> str | None:
    """The name that a word stands for, if it is one."""
    if is_plain_name(word):
        return word
    return re.sub(r"\\(.)", r"\1", word[1:-1]) if word.startswith("'") else None


def fault(cause: str, column: int) -> InputError:
    """An error whose file and line are filled in later."""
    return InputError(cause, column=column)


class LineParser:
    """A recursive-descent parser for one line, which for the 2017 ``release`` is more lenient."""

    def __init__(self, text: str, release: bool = False) -> None:
        self._text = text
        self._release = release
        self._end = 0
        self._advance()

    def _advance(self) -> None:
        match = _TOKEN.match(self._text, self._end)
        assert match and match.lastindex
        self._end = match.end()
        self._column = match.start(match.lastindex) + 1
        self._token = "" if match.lastindex == 1 else match[match.lastindex]
        self._is_word = match.lastindex in (2, 3)

    def _accept(self, token: str) -> bool:
        found = self._token == token
        if found:
            self._advance()
        return found

    def _unexpected(self, wanted: str, hint: str = "") -> InputError:
        if not self._token:
            found = "the end of the line"
        elif self._is_word:
            found = repr(self._token[:40])
        else:
            rest = re.match(r"[\w.]+|.", self._text[self._column - 1 :])
            found = repr(rest[0][:40] if rest else self._token)
        return fault(f"expected {wanted}, found {found}{hint}", self._column)

    def line(self, keywords: tuple[str, ...]) -> Line | None:
        """The line's content, if any. A head among ``keywords`` takes bare words."""
        if not self._token:
            return None
        column, head = self._column, self._token
        if not NAME.fullmatch(head):
            raise self._unexpected("a constraint")
        self._advance()
        if head in keywords:
            arguments = []
            while self._is_word or self._token in ("-", "(", "["):
                arguments.append(self._signed(0))
        elif self._accept("("):
            arguments = self._sequence(")", 1)
        else:
            raise self._unexpected(f"'(' after {head[:40]}")
        self._accept(".")
        if not self._token:
            return Line(column, head, arguments)
        if not self._release:
            raise self._unexpected("the end of the line (one constraint per line)", RELEASE_HINT)
        return Line(column, head, arguments, self._text[self._column - 1 :])

    def _sequence(self, closer: str, depth: int) -> list[Term]:
        terms: list[Term] = []
        while not self._accept(closer):
            if terms and not self._accept(","):
                raise self._unexpected(f"',' or '{closer}'")
            terms.append(self._term(depth))
        return terms

    def _term(self, depth: int) -> Term:
        first = self._signed(depth)
        if self._accept("-"):
            return Term(first.column, interval=(first, self._signed(depth)))
        return first

    def _signed(self, depth: int) -> Term:
        column = self._column
        if depth > MAX_NESTING:
            raise fault(f"nested more than {MAX_NESTING} deep", column)
        if self._accept("-"):
            word = self._signed(depth + 1).word
            if word is None:
                raise fault("only a name or a number can be negated", column)
            return Term(column, word[1:] if word.startswith("-") else f"-{word}")
        if self._accept("["):
            return Term(column, items=self._sequence("]", depth + 1))
        if self._accept("("):
            inner = self._term(depth + 1)
            if not self._accept(")"):
                raise self._unexpected("')'")
            return inner
        if not self._is_word:
            raise self._unexpected("a name, a number or a list")
        word = self._token
        self._advance()
        if self._token == "[" and NAME.fullmatch(word):
            word = quote(self._indexed(word, depth))
        return Term(column, word)

    def _indexed(self, name: str, depth: int) -> str:
        if not self._release:
            raise fault(f"a name with brackets needs single quotes{RELEASE_HINT}", self._column)
        while self._accept("["):
            index = self._signed(depth := depth + 1)
            if not re.fullmatch(r"-?\w+", index.word or ""):
                raise fault("expected a number or a name as the index", index.column)
            if not self._accept("]"):
                raise self._unexpected("']'")
            name = f"nth({index.word},{name})"
        return name
