"""The tables of the language and the options, as Prolog facts.

Prolog checks and simplifies models without Python, so it needs its own copy. In a checkout,
``signatures.pl`` runs this module as it loads whenever a table is newer than the copy.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from dataclasses import fields

from pybee.compile.bridge.sources import prolog_directory
from pybee.compile.options import Options
from pybee.compile.rewrites import ALWAYS_READ
from pybee.formats.files import write_whole
from pybee.language.constraints import CONSTRAINTS, TYPES
from pybee.language.declarations import DECLARATIONS
from pybee.language.dialects import TRANSLATED

FILE = os.path.join(prolog_directory(), "pybee", "library", "tables.pl")

_TYPES = {**TYPES, "n": "divisor"}
#: The families whose repeats cost nothing, since equal gates and equal tests are merged.
_MERGED = ("gate", "array_gate", "bool_eq", "bool_ite", "comparator", "compare", "representation")
_HEADER = "% Written by pybee/hosted/signatures.py, and described in signatures.pl. Do not edit."


def prolog_text() -> str:
    """What the file must hold."""
    parts = (_constraints(), _lengths(), _declarations(), _plain(), _options())
    return "\n\n".join([_HEADER, *map("\n".join, parts)]) + "\n"


def _constraints() -> Iterator[str]:
    for name, constraint in sorted(CONSTRAINTS.items()):
        functor, *parameters = constraint.family
        family = f"{functor}({', '.join(parameters)})" if parameters else functor
        yield f"constraint({name}, {_types(constraint.signature)}, {family})."


def _lengths() -> Iterator[str]:
    for name, constraint in sorted(CONSTRAINTS.items()):
        if constraint.same_length:
            yield f"same_length_at({name}, {list(constraint.same_length)})."


def _declarations() -> Iterator[str]:
    for name, form in DECLARATIONS.items():
        rest = f"{str(form.printed).lower()}, {_list(form.channels)}, {form.view or 'none'}"
        for signature in form.signatures:
            yield f"declaration({name}, {_types(signature)}, {rest})."


def _plain() -> Iterator[str]:
    for name in DECLARATIONS:
        yield f"plain({name}, small)."
    for name in sorted(CONSTRAINTS.keys() - ALWAYS_READ - TRANSLATED):
        yield f"plain({name}, {'small' if CONSTRAINTS[name].family[0] in _MERGED else 'large'})."


def _options() -> Iterator[str]:
    for option in fields(Options):
        if choices := option.metadata["choices"]:
            kind = f"oneof({_list(choices)})"
        elif isinstance(option.default, bool):
            kind = "boolean"
        else:
            kind = f"between({option.metadata['least']}, inf)"
        yield f"compile_option({option.name}, {kind}, {str(option.default).lower()})."


def _types(signature: str) -> str:
    return _list(_TYPES[letter] for letter in signature)


def _list(atoms: Iterable[str]) -> str:
    return f"[{', '.join(atoms)}]"


if __name__ == "__main__":
    with write_whole(FILE) as stream:
        stream.write(prolog_text().encode())
