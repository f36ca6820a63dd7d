"""From FlatZinc text to a program."""

from __future__ import annotations

import gc
from typing import NamedTuple

from pybee.errors import InputError
from pybee.flatzinc.boolean_sums import use_boolean_sums
from pybee.flatzinc.bounds import infer_bounds
from pybee.flatzinc.indices import simplify_look_ups
from pybee.flatzinc.output import Output
from pybee.flatzinc.polarity import half_reify
from pybee.flatzinc.reader import Reader
from pybee.formats.files import FilePath, display_name, normalise_text, read_text
from pybee.language.program import Program


class FlatModel(NamedTuple):
    """A program whose printed variables are those of the outputs."""

    program: Program
    outputs: list[Output]


def parse_flatzinc(text: str, file: str | None = None) -> FlatModel:
    """The model in a text. Raises ``InputError`` at the first fault.

    >>> parse_flatzinc("var 1..9: x :: output_var; solve satisfy;").program.printed
    [Variable('x')]
    """
    reader, collecting = Reader(file), gc.isenabled()
    # Nearly all that is made here stays, and searching it for garbage is a quarter of the time.
    gc.disable()
    try:
        reader.read(normalise_text(text))
        for rewrite in (infer_bounds, simplify_look_ups, use_boolean_sums, half_reify):
            rewrite(reader.draft)
    except InputError as error:
        raise InputError(error.cause, file or "<text>", error.line, error.column) from None
    finally:
        if collecting:
            gc.enable()
    return FlatModel(reader.draft, reader.outputs)


def read_flatzinc(path: FilePath) -> FlatModel:
    """The model in a file, which may be compressed; ``-`` is standard input."""
    return parse_flatzinc(read_text(path), display_name(path))
