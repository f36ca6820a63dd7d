"""Compile finite-domain constraints to small CNF, and solve them.

>>> import pybee
>>> pybee.parse("new_int(x,1,9)\\nint_times(x,x,49)").solve()["x"]
7

The names in ``__all__`` are the public interface. The modules are private, unless the manual
describes them.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from pybee.errors import InputError, InternalError, PrologError, PybeeError, SizeLimitError

if TYPE_CHECKING:
    from pybee.model import Compiled, Model, Result, parse, read

__version__ = "0.1.0"
__all__ = [
    "Compiled",
    "InputError",
    "InternalError",
    "Model",
    "PrologError",
    "PybeeError",
    "Result",
    "SizeLimitError",
    "parse",
    "read",
]


def __getattr__(name: str) -> Any:
    # Imported on first use, so that each command loads only what it needs.
    if name in __all__:
        return getattr(importlib.import_module("pybee.model"), name)
    raise AttributeError(f"module 'pybee' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
