"""Solutions as FlatZinc solvers print them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from pybee.language.evaluate import value_of
from pybee.language.program import Operand


class Output(NamedTuple):
    """A variable or an array that solutions show."""

    name: str
    operands: Sequence[Operand]
    #: The index sets of an array, such as ``1..3``; none for a single variable.
    index_sets: tuple[str, ...] = ()


def output_values(outputs: Sequence[Output], values: Sequence[int]) -> dict[str, Any]:
    """Each output by name, given the value of each variable by index. An array is a flat list."""
    solution: dict[str, Any] = {}
    for name, operands, index_sets in outputs:
        own = [value_of(operand, values) for operand in operands]
        solution[name] = own if index_sets else own[0]
    return solution


def output_text(outputs: Sequence[Output], values: Sequence[int]) -> str:
    """The assignments of a solution, and the line that ends it."""
    lines = []
    for output, value in zip(outputs, output_values(outputs, values).values(), strict=True):
        text = str(value).lower()
        if output.index_sets:
            text = f"array{len(output.index_sets)}d({', '.join(output.index_sets)}, {text})"
        lines.append(f"{output.name} = {text};\n")
    return "".join(lines) + "----------"


def statistics_text(statistics: Mapping[str, float | None]) -> str:
    """A block of statistics, without those that are not known."""
    known = {name: value for name, value in statistics.items() if value is not None}
    lines = [f"%%%mzn-stat: {name}={value}\n" for name, value in known.items()]
    return "".join(lines) + "%%%mzn-stat-end"
