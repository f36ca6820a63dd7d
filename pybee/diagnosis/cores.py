"""Core-guided search for the fewest faults: OLL, tuned for many easy problems.

Unlike RC2 it trims cores and does not minimise them, collects disjoint cores before it relaxes
any, and stops when its lower bound meets a known diagnosis.
"""

from __future__ import annotations

from dataclasses import dataclass

from pybee.diagnosis.oracle import Counter, Oracle
from pybee.diagnosis.problem import Problem

_TRIMS = 3


@dataclass(frozen=True)
class _Bound:
    counter: Counter
    most: int


class CoreSearch:
    """An optimiser for problems without weights."""

    def __init__(self, problem: Problem, oracle: Oracle) -> None:
        self._oracle = oracle
        self._lower_bound = 0
        # Gates near the outputs come first, which measures slightly faster.
        self._assumed: dict[int, _Bound | None] = dict.fromkeys(
            sorted(problem.health.values(), reverse=True)
        )
        self._unrelaxed: list[dict[int, _Bound | None]] = []

    def optimise(self) -> list[int] | None:
        return list(self._assumed) if self.has_fewer_than(float("inf")) else None

    def has_fewer_than(self, faults: float) -> bool:
        """Whether a solution has so few faults. If so, the oracle holds one of the cheapest."""
        while self._lower_bound < faults:
            if self._oracle.solve(list(self._assumed)):
                if not self._unrelaxed:
                    return True
                self._relax()
                continue
            self._lower_bound += 1
            if self._lower_bound < faults:
                if not (core := self._trimmed_core()):
                    return False
                self._unrelaxed.append({literal: self._assumed.pop(literal) for literal in core})
        return False

    def _trimmed_core(self) -> list[int]:
        core = self._oracle.core()
        for _ in range(_TRIMS):
            if len(core) <= 1:
                break
            self._oracle.solve(core)
            size, core = len(core), self._oracle.core()
            if len(core) == size:
                break
        return core

    def _relax(self) -> None:
        """One member of each core is paid for. Assume that no second one fails."""
        for core in self._unrelaxed:
            for bound in core.values():
                if bound is not None:
                    self._assume(bound.counter, bound.most + 1)
            failures = [-literal for literal in core]
            self._oracle.add([failures])
            if len(failures) > 1:
                self._assume(Counter(self._oracle, failures), 1)
        self._unrelaxed.clear()

    def _assume(self, counter: Counter, most: int) -> None:
        if most < counter.size:
            self._assumed[counter.at_most(most)] = _Bound(counter, most)
