"""What to look for and how, checked once."""

from __future__ import annotations

import numbers
from dataclasses import dataclass
from typing import Literal, get_args

from pybee.diagnosis.encoding import FaultModel
from pybee.diagnosis.enumeration import Find
from pybee.errors import InputError
from pybee.solve.watch import Watch

Method = Literal["auto", "cores", "satbd", "meridian", "safari"]


@dataclass(frozen=True)
class Options:
    method: Method
    faults: FaultModel
    find: Find
    limit: int | None
    seed: int
    tries: int
    time_limit: float | None

    def __post_init__(self) -> None:
        for name, kind in (("method", Method), ("faults", FaultModel), ("find", Find)):
            if getattr(self, name) not in get_args(kind):
                choices = ", ".join(get_args(kind))
                raise InputError(f"{name} must be one of {choices}, not {getattr(self, name)!r}")
        check_count("the number of tries", self.tries)
        if self.limit is not None:
            check_count("the number of diagnoses", self.limit)
        Watch(self.time_limit)  # refuses a bad limit
        if self.method == "safari" and self.find == "ordered":
            raise InputError("safari cannot list every diagnosis in order; use meridian")
        if self.method == "satbd" and not self.only_smallest_weak:
            raise InputError("satbd finds only the smallest diagnoses of weak faults; use meridian")

    @property
    def only_smallest_weak(self) -> bool:
        """Whether a cone's head can speak for its cone."""
        return self.faults == "weak" and self.find in ("one", "all")


def check_count(what: str, value: object) -> None:
    if not isinstance(value, numbers.Integral) or int(value) < 1:
        raise InputError(f"{what} must be a whole number of at least 1, not {value!r}")
