"""The declaration forms. Each makes a variable, and perhaps constraints that define it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from pybee.errors import InputError
from pybee.language.constraints import quotient
from pybee.language.program import Program, Variable, make_domain, operand_bounds


class Declaration(NamedTuple):
    """An entry of the table. The new variable's name comes before the arguments."""

    #: The alternative signatures, in the letters of ``constraints.TYPES``.
    signatures: tuple[str, ...]
    printed: bool = True
    #: The constraints that ask for the variable's representations.
    channels: tuple[str, ...] = ()
    #: For a view, how it follows from another integer and a constant.
    view: str | None = None


_CHANNELS = {
    "": (),
    "_direct": ("channel_int2direct",),
    "_dual": ("channel_direct2int", "channel_int2direct"),
}
_RANGE_OR_DOMAIN = ("cc", "D")

DECLARATIONS: dict[str, Declaration] = {
    "new_bool": Declaration(("",)),
    "new_temp_bool": Declaration(("",), printed=False),
    "new_enum": Declaration(("L",)),
    "new_direct": Declaration(_RANGE_OR_DOMAIN, channels=_CHANNELS["_direct"]),
    "new_binary": Declaration(_RANGE_OR_DOMAIN, channels=("channel_int2binary",)),
    "new_temp_binary": Declaration(_RANGE_OR_DOMAIN, False, ("channel_int2binary",)),
    "new_int_mulK": Declaration(("ic",), view="times"),
    "new_int_divK": Declaration(("in",), view="div"),
}
for _suffix, _channels in _CHANNELS.items():
    DECLARATIONS[f"new_int{_suffix}"] = Declaration(_RANGE_OR_DOMAIN, True, _channels)
    DECLARATIONS[f"new_temp_int{_suffix}"] = Declaration(_RANGE_OR_DOMAIN, False, _channels)
    DECLARATIONS[f"new_int{_suffix}_plusK"] = Declaration(("ic",), True, _channels, "plus")


def declare(
    program: Program, form: str, name: str, arguments: Sequence[Any], line: int | None = None
) -> Variable:
    """Carry out ``form(name, *arguments)``."""
    _, printed, channels, view = DECLARATIONS[form]
    if not arguments:
        return program.declare(name, None, printed, line)
    if form == "new_enum":
        return _declare_enum(program, name, tuple(arguments[0]), line)
    if view:
        source, constant = arguments
        ends = [_view_value(view, end, constant) for end in operand_bounds(source)]
        intervals = [(min(ends), max(ends))]
    else:
        intervals = arguments[0] if len(arguments) == 1 else [(arguments[0], arguments[1])]
    variable = program.declare(name, make_domain(intervals), printed, line)
    if view:
        program.post(f"int_{view}", source, constant, variable, line=line)
    for channel in channels:
        program.post(channel, variable, line=line)
    return variable


def _declare_enum(
    program: Program, name: str, labels: tuple[str, ...], line: int | None
) -> Variable:
    if len(set(labels)) < len(labels):
        raise InputError(f"the values of '{name}' must all have different names")
    variable = program.declare(name, make_domain([(0, len(labels) - 1)]), line=line)
    variable.labels = labels
    return variable


def _view_value(view: str, value: int, constant: int) -> int:
    if view == "plus":
        return value + constant
    return value * constant if view == "times" else quotient(value, constant)
