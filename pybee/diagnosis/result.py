"""What a diagnosis returns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from pybee.diagnosis.products import Diagnoses

Status = Literal["optimal", "unproven", "inconsistent", "unknown"]


@dataclass(frozen=True)
class Result:
    """The diagnoses of an observation, best first.

    >>> from pybee.diagnosis import Diagnoser, parse_circuit
    >>> circuit = parse_circuit("INPUT(a)\\nOUTPUT(y)\\ny = NOT(a)")
    >>> result = Diagnoser(circuit).diagnose({"a": 1, "y": 1})
    >>> result.status, result.cardinality, list(result.diagnoses)
    ('optimal', 1, [('y',)])

    ``status`` is ``optimal`` when the first diagnosis is proven smallest (with priors, most
    probable), ``unproven`` when it is not, ``inconsistent`` when no faults could explain the
    observation, and ``unknown`` when time ran out first. ``timed_out`` says that diagnoses may be
    missing. With priors, ``relative_probabilities`` compares each diagnosis to the first.
    """

    observation: str
    status: Status
    diagnoses: Diagnoses
    timed_out: bool
    seconds: float
    relative_probabilities: tuple[float, ...] | None = None

    @property
    def cardinality(self) -> int | None:
        """The number of faults in the first diagnosis."""
        return len(self.diagnoses.products[0]) if self.diagnoses else None
