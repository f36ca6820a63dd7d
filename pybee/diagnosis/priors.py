"""Fault probabilities, and the weights that make the most probable diagnosis the cheapest."""

from __future__ import annotations

import dataclasses
import math
import numbers
from collections.abc import Iterable, Mapping

from pybee.diagnosis.problem import Problem
from pybee.errors import InputError

DEFAULT_PRIOR = 0.01

_WEIGHT_PER_NAT = 10**9


def check_probability(name: str, value: object) -> float:
    if isinstance(value, bool) or not (isinstance(value, numbers.Real) and 0 <= float(value) <= 1):
        raise InputError(f"the prior of {name} must be a number from 0 to 1, not {value!r}")
    return float(value)


class Priors:
    """Components fail independently, so a fault costs the logarithm of the odds against it."""

    def __init__(self, probabilities: Mapping[int, float]) -> None:
        self.certain = {key: p == 1 for key, p in probabilities.items() if p in (0, 1)}
        self.weights = {
            key: 0 if p in (0, 1) else round((math.log1p(-p) - math.log(p)) * _WEIGHT_PER_NAT)
            for key, p in probabilities.items()
        }

    @property
    def favour_health(self) -> bool:
        """Whether repairing a component that can be repaired always makes a diagnosis likelier."""
        return all(weight > 0 or key in self.certain for key, weight in self.weights.items())

    def weigh(self, problem: Problem) -> Problem:
        units = [
            [-problem.health[key] if faulty else problem.health[key]]
            for key, faulty in self.certain.items()
        ]
        return dataclasses.replace(
            problem, clauses=[*units, *problem.clauses], weights=self.weights
        )

    def relative_probabilities(self, diagnoses: Iterable[Iterable[int]]) -> tuple[float, ...]:
        costs = [sum(self.weights[key] for key in diagnosis) for diagnosis in diagnoses]
        return tuple(math.exp((costs[0] - cost) / _WEIGHT_PER_NAT) for cost in costs)
