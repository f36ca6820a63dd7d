"""MERIDIAN (Feldman, Provan, de Kleer, Robert and van Gemund, 2010): diagnosis as MaxSAT."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF

from pybee.diagnosis.oracle import Oracle
from pybee.diagnosis.problem import Problem


class MaxSatSearch:
    """An optimiser on PySAT's RC2.

    ``minimise_cores`` pays on hard MaxSAT problems; on circuits, trimming is several times faster.
    """

    def __init__(self, problem: Problem, oracle: Oracle, minimise_cores: bool) -> None:
        preferences = problem.preferences()
        formula = WCNF()
        formula.nv = oracle.variables
        for literal, weight in preferences.items():
            formula.append([literal], weight=weight)
        settings = {"adapt": True, "minz": True} if minimise_cores else {"trim": 3}
        if len(set(preferences.values())) > 1:
            self._rc2 = RC2Stratified(formula, blo="full", exhaust=True, **settings)
        else:
            self._rc2 = RC2(formula, exhaust=True, **settings)
        # RC2's own interrupt() reaches neither core minimisation nor exhaustion.
        self._rc2.oracle.delete()
        self._rc2.oracle = _BrakedSolver(oracle)

    def optimise(self) -> list[int] | None:
        if self._rc2.compute() is None:
            return None
        return [*self._rc2.sels, *self._rc2.sums]


class _BrakedSolver:
    """An oracle behind the interface of PySAT's ``Solver``."""

    def __init__(self, oracle: Oracle) -> None:
        self._oracle = oracle

    def __getattr__(self, name: str) -> Any:
        return getattr(self._oracle.solver, name)

    def solve(self, assumptions: Sequence[int] = ()) -> bool:
        return self._oracle.solve(assumptions)

    def solve_limited(self, assumptions: Sequence[int] = (), **_: bool) -> bool | None:
        return self._oracle.solve_within_budget(assumptions)

    def propagate(self, **arguments: Any) -> Any:
        self._oracle.brake.check()
        return self._oracle.solver.propagate(**arguments)

    def supports_atmost(self) -> bool:
        return False

    def delete(self) -> None:
        """The oracle's owner frees it."""
