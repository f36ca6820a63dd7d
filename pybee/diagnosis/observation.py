"""Observed values."""

from __future__ import annotations

import contextlib
from collections.abc import Mapping
from dataclasses import dataclass

from pybee.errors import InputError

# Spreadsheets write truth values in their user's language.
_TRUE = ("1", "true", "t", "yes", "y", "high", "h", "wahr", "vrai", "verdadero", "vero", "waar")
_FALSE = ("0", "false", "f", "no", "n", "low", "l", "falsch", "faux", "falso", "onwaar")
_UNOBSERVED = ("", "x", "?", "-", "na", "n/a", "#n/a", "nan", "null", "none")
_SPELLINGS = {
    **dict.fromkeys(_TRUE, True),
    **dict.fromkeys(_FALSE, False),
    **dict.fromkeys(_UNOBSERVED),
}


@dataclass(frozen=True)
class Observation:
    """Values seen on a device at one time, and a name for them. ``None`` means not observed.

    >>> Observation("power-on", {"a": 1, "b": False, "y": None}).name
    'power-on'
    """

    name: str
    values: Mapping[str, object]


def truth_value(name: str, written: object) -> bool | None:
    if written is True or written is False:
        return written
    text = str(written).strip().lower()
    if text in _SPELLINGS:
        return _SPELLINGS[text]
    # A column with gaps is often saved as floating-point numbers.
    with contextlib.suppress(ValueError):
        if not text.isdecimal() and (number := float(text.replace(",", "."))) in (0, 1):
            return number == 1
    raise InputError(f"{name!r} must be 0, 1, true, false or empty, not {written!r:.60}")
