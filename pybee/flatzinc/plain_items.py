"""The items that MiniZinc writes by the thousand, read by one pattern each.

Anything else, and anything at fault, is left to the full reader, which can say where and why.
"""

from __future__ import annotations

import re

from pybee.errors import InputError
from pybee.flatzinc.bounds import UNBOUNDED
from pybee.flatzinc.expressions import FITTING, Scope, Value, array_of
from pybee.flatzinc.predicates import Translation, forms_of
from pybee.formats.bee_names import Memo
from pybee.language.builder import Builder
from pybee.language.program import Domain, make_domain

_NAME, _END = r"[A-Za-z_]\w*", r"-?\d{1,18}"
_ARGUMENT = r"(?:[-\w]+|\[[-\w,]*\])"
_HARMLESS = r"(?: *:: *(?:var_is_introduced|is_defined_var)\b)*"
_PATTERN = re.compile(
    rf"(?:constraint ({_NAME})\(({_ARGUMENT}(?:,{_ARGUMENT})*)\)(?: *:: *{_NAME}(?:\(\w*\))?)*"
    rf"|var (bool|int|{_END}\.\.{_END}): ({_NAME}){_HARMLESS}"
    rf"|array \[1\.\.(\d{{1,18}})\] of (int|var int|var bool): ({_NAME}){_HARMLESS} *="
    r" \[([-\w,]*)\]) *;\s*",
    re.ASCII,
)
_ARGUMENTS = re.compile(r"\[[^]]*\]|[^,]+")
_MOST_REMEMBERED = 1000
_ARRAYS = {"int": "C", "var int": "I", "var bool": "X"}


class PlainItems:
    """Adds to the same program and scope as the full reader."""

    def __init__(self, builder: Builder, scope: Scope) -> None:
        self._builder, self._scope = builder, scope
        self._domains: dict[str, Domain | None] = {"bool": None, "int": UNBOUNDED}
        # The same coefficients come again and again.
        self._arrays = Memo(lambda text: self._members(text[1:-1]))
        self._translations: dict[tuple[str, ...], Translation | None] = {}

    def read(self, text: str, start: int, line: int) -> tuple[int, int]:
        """Read items for as long as they are plain. Gives the offset and line after them."""
        builder = self._builder
        while match := _PATTERN.match(text, start):
            builder.line = line
            predicate, arguments, kind, name, *array = match.groups()
            try:
                if predicate:
                    done = self._constraint(predicate, arguments)
                else:
                    done = self._variable(kind, name) if kind else self._array(*array)
            except (KeyError, InputError):
                break
            if not done:
                break
            end = match.end()
            start, line = end, line + text.count("\n", start, end)
        return start, line

    def _constraint(self, name: str, arguments: str) -> bool:
        scope = self._scope
        if len(self._arrays) > _MOST_REMEMBERED:
            self._arrays.clear()
        if "[" in arguments:
            values = [
                self._arrays[part] if part[0] == "[" else scope[part]
                for part in _ARGUMENTS.findall(arguments)
            ]
        else:
            values = list(map(scope.__getitem__, arguments.split(",")))
        kinds, contents = zip(*values, strict=True)
        if (key := (name, *kinds)) not in self._translations:
            self._translations[key] = _translation(name, kinds)
        if translate := self._translations[key]:
            translate(self._builder, *contents)
        return translate is not None

    def _variable(self, kind: str, name: str) -> bool:
        if name in self._scope:
            return False
        if kind not in self._domains:
            low, high = kind.split("..")
            self._domains[kind] = make_domain([(int(low), int(high))])
        variable = self._builder.program.declare(
            name, self._domains[kind], False, self._builder.line
        )
        self._scope[name] = Value("x" if kind == "bool" else "i", variable)
        return True

    def _array(self, length: str, kind: str, name: str, members: str) -> bool:
        value = self._members(members)
        fits = value.kind in FITTING[_ARRAYS[kind]] and len(value.content) == int(length)
        if fits and name not in self._scope:
            self._scope[name] = value
            return True
        return False

    def _members(self, members: str) -> Value:
        return array_of(list(map(self._scope.__getitem__, members.split(","))) if members else [])


def _translation(name: str, kinds: tuple[str, ...]) -> Translation | None:
    predicate = (forms_of(name) or {}).get(len(kinds))
    if predicate is None:
        return None
    pairs = zip(kinds, predicate.signature, strict=True)
    return predicate.translate if all(kind in FITTING[wanted] for kind, wanted in pairs) else None
