"""Short rules over only some of a model's variables: projected prime implicates and implicants.

>>> import pybee, pybee.primes
>>> model = pybee.Model()
>>> a, b, c = model.bool_var(shape=3, name="x")
>>> model.add(a.implies(b), b.implies(c))
>>> list(pybee.primes.conflicts(model, [a, c]))
[{'x[0]': True, 'x[2]': False}]
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pybee.primes.api import Primes, conflicts, implicants

__all__ = ["Primes", "conflicts", "implicants"]


def __getattr__(name: str) -> Any:
    # Imported on first use, because the command needs none of the modelling layer.
    if name in __all__:
        return getattr(importlib.import_module("pybee.primes.api"), name)
    raise AttributeError(f"module 'pybee.primes' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
