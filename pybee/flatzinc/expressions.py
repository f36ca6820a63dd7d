"""The values that FlatZinc expressions denote."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from pybee.flatzinc.syntax import Item, shown
from pybee.formats.bee_names import MAX_DIGITS
from pybee.language.program import Domain, make_domain

NO_FLOATS = "floats are not supported: pybee solves models of integers and Booleans"

_INTEGER = re.compile(r"-?(?:(?P<decimal>[0-9]+)|0x[0-9A-Fa-f]+|0o[0-7]+)")
_FLOAT = re.compile(r"-?\d+(?:\.\d+|(?:\.\d+)?[eE][-+]?\d+)")


class Value(NamedTuple):
    """What an expression denotes.

    The kinds are letters as in ``constraints.TYPES``: ``x`` for a Boolean, ``i`` for an integer
    variable, ``c`` for an integer constant and ``d`` for a set. A capital is an array, whose
    content is a tuple, and ``E`` is the empty array.
    """

    kind: str
    content: Any


#: For each kind, the kinds that may stand in its place.
FITTING = {"x": "x", "i": "ic", "c": "c", "d": "d", "X": "XE", "I": "ICE", "C": "CE", "D": "DE"}
KIND_NAMES = {
    "x": "a Boolean",
    "i": "an integer",
    "c": "an integer constant",
    "d": "a set",
    "X": "an array of Booleans",
    "I": "an array of integers",
    "C": "an array of integer constants",
    "D": "an array of sets",
    "E": "an empty array",
}
_ARRAY_KINDS = {
    frozenset(members): kind
    for members, kind in {"x": "X", "i": "I", "ci": "I", "c": "C", "d": "D"}.items()
}


def array_of(members: list[Value]) -> Value:
    """Raises ``KeyError`` unless they can be in one array."""
    if not members:
        return Value("E", ())
    kinds, contents = zip(*members, strict=True)
    return Value(_ARRAY_KINDS[frozenset(kinds)], contents)


class Scope(dict[str, Value]):
    """The value of each name declared so far, and of each integer met so far."""

    def __init__(self) -> None:
        super().__init__(true=Value("x", True), false=Value("x", False))

    def __missing__(self, token: str) -> Value:
        match = _INTEGER.fullmatch(token)
        if not match or len(token) > MAX_DIGITS:
            raise KeyError(token)
        value = self[token] = Value("c", int(token, 10 if match["decimal"] else 0))
        return value

    def expression(self, item: Item) -> Value:
        """Read any expression."""
        if item.tokens[item.position] != "[":
            return self._basic(item)
        start = item.position
        try:
            return array_of(self.sequence(item, "]"))
        except KeyError:
            raise item.fault("an array holds either Booleans, integers or sets", start) from None

    def of_kind(self, item: Item, kind: str) -> Any:
        """Read an expression that must be of a kind, and give its content."""
        start = item.position
        value = self.expression(item)
        if value.kind not in FITTING[kind]:
            raise item.fault(f"expected {KIND_NAMES[kind]}, not {KIND_NAMES[value.kind]}", start)
        return value.content

    def sequence(self, item: Item, closer: str) -> list[Value]:
        """Read an opening bracket, expressions between commas, and the closing bracket."""
        tokens, start = item.tokens, item.position + 1
        # Nearly always the members are single tokens, which can be looked up all at once.
        try:
            end = tokens.index(closer, start)
            separators = tokens[start + 1 : end : 2]
            if separators.count(",") == len(separators):
                members = list(map(self.__getitem__, tokens[start:end:2]))
                item.position = end + 1
                return members
        except (ValueError, KeyError):
            pass
        item.position, members = start, []
        read = {")": self.expression, "]": self._basic, "}": self._single}[closer]
        while not item.accept(closer):
            members.append(read(item))
            if not item.accept(",") and item.peek() != closer:
                raise item.unexpected(f"',' or '{closer}'")
        return members

    def _basic(self, item: Item) -> Value:
        start = item.position
        if item.tokens[start] == "{":
            members = self.sequence(item, "}")
            return Value("d", _set_of(item, start, [(member, member) for member in members]))
        value = self._single(item)
        follower = item.tokens[item.position]
        if follower == "..":
            item.position += 1
            return Value("d", _set_of(item, start, [(value, self._single(item))]))
        if follower == "[" and value.kind.isupper():
            return self._member(item, value)
        return value

    def _single(self, item: Item) -> Value:
        token = item.tokens[item.position]
        try:
            value = self[token]
        except KeyError:
            if _FLOAT.fullmatch(token):
                raise item.fault(NO_FLOATS) from None
            if _INTEGER.fullmatch(token):
                raise item.fault(f"a constant may have at most {MAX_DIGITS} digits") from None
            if token.isidentifier():
                raise item.fault(f"unknown name {shown(token)}") from None
            raise item.unexpected("a value") from None
        item.position += 1
        return value

    def _member(self, item: Item, array: Value) -> Value:
        item.expect("[")
        start = item.position
        index = self._single(item)
        if index.kind != "c" or not 1 <= index.content <= len(array.content):
            raise item.fault(f"the index must be a constant in 1..{len(array.content)}", start)
        item.expect("]")
        member = array.content[index.content - 1]
        return Value("c" if type(member) is int else array.kind.lower(), member)


def _set_of(item: Item, start: int, intervals: list[tuple[Value, Value]]) -> Domain:
    if any(low.kind != "c" or high.kind != "c" for low, high in intervals):
        raise item.fault("a set holds integer constants", start)
    return make_domain((low.content, high.content) for low, high in intervals)
