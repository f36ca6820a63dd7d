"""One interface over CryptoMiniSat and PySAT's solvers."""

from __future__ import annotations

from typing import Any

import numpy as np

from pybee.compile.bits import Assignment
from pybee.compile.encode.cnf import Cnf
from pybee.compile.residual import Literals
from pybee.errors import InputError
from pybee.solve.adapter import Adapter, Backend, GaveUp, OutOfConflicts
from pybee.solve.pysat_adapters import PySat, Restarting

__all__ = [
    "CRYPTOMINISAT",
    "OPTIMISING_SOLVERS",
    "Backend",
    "GaveUp",
    "OutOfConflicts",
    "open_backend",
    "solver_name",
]

CRYPTOMINISAT = "cryptominisat"
#: The solver that measures best for each tactic of the optimiser.
OPTIMISING_SOLVERS = {"cores": "minisat22", "nearby": "minisat22", "descent": "cadical195"}

_PYSAT_NAMES = {
    "cadical": "cadical195",
    "kissat": "kissat404",
    "glucose": "glucose4",
    "minisat": "minisat22",
}


def solver_name(name: str) -> str:
    """``cryptominisat`` or a name that PySAT takes, for any name that users may give."""
    wanted = str(name).lower()
    if wanted == CRYPTOMINISAT:
        return CRYPTOMINISAT
    from pysat.solvers import SolverNames

    known = {key: names for key, names in vars(SolverNames).items() if not key.startswith("_")}
    wanted = _PYSAT_NAMES.get(wanted, wanted)
    for exact, aliases in known.items():
        if wanted == exact or wanted in aliases:
            if exact == "cryptosat":
                return CRYPTOMINISAT
            # PySAT knows a few solvers only by their aliases.
            return exact if exact in aliases else str(aliases[-1])
    raise InputError(
        f"unknown solver {name!r}; choose {', '.join([CRYPTOMINISAT, *_PYSAT_NAMES])},"
        f" or one of PySAT's: {', '.join(known)}"
    )


def open_backend(
    name: str, cnf: Cnf, seed: int | None = None, conflicts: int | None = None
) -> Backend:
    """A solver by name. A seed shuffles the clauses, which sends any solver down another path.

    With ``conflicts``, a call that needs more of them raises ``OutOfConflicts``.
    """
    exact = solver_name(name)
    if exact != CRYPTOMINISAT:
        cnf = cnf.without_xors()
    if seed is not None:
        cnf = Cnf(cnf.variables, cnf.clauses, _shuffled(cnf.flat, seed), cnf.xors)
    if exact == CRYPTOMINISAT:
        return _CryptoMiniSat(cnf, conflicts)
    return (Restarting if exact.startswith("kissat") else PySat)(exact, cnf, conflicts)


def _shuffled(flat: Literals, seed: int) -> Literals:
    ends = np.flatnonzero(flat == 0) + 1
    lengths = np.diff(ends, prepend=0)
    order = np.random.default_rng(int(seed) % 2**64).permutation(len(ends))
    shifts = ends[order] - lengths[order].cumsum()
    shuffled: Literals = flat[np.arange(len(flat)) + shifts.repeat(lengths[order])]
    return shuffled


class _CryptoMiniSat(Adapter):
    def __init__(self, cnf: Cnf, conflicts: int | None) -> None:
        import pycryptosat

        super().__init__(cnf, conflicts)
        self._solver: Any = pycryptosat.Solver()
        self._add = lambda clause: self._solver.add_clause(list(clause))
        if not self._refuted:
            self._load(cnf)

    def _core(self) -> list[int]:
        return [-literal for literal in self._solver.get_conflict()]

    def _load(self, cnf: Cnf) -> None:
        self._declare(cnf.variables)
        if cnf.clauses:
            self._solver.add_clauses(cnf.flat)
        for rows in cnf.xors:
            odd = (rows < 0).sum(axis=1) % 2 == 0
            for variables, value in zip(np.abs(rows).tolist(), odd.tolist(), strict=True):
                self._solver.add_xor_clause(variables, value)

    def _declare(self, variable: int) -> None:
        # It knows only the variables that it has met, and refuses to assume others.
        if variable:
            self._solver.add_clause([variable, -variable])

    def new_variable(self) -> int:
        variable = super().new_variable()
        self._declare(variable)
        return variable

    def _solve(self, assumptions: list[int]) -> Assignment | None:
        limit = {} if self._conflicts is None else {"confl_limit": self._conflicts}
        satisfiable, assignment = self._solver.solve(assumptions, **limit)
        conflicts = (self._conflicts or 0) // (1 if satisfiable is None else 8)
        self._effort += conflicts * self.effort_per_conflict
        if satisfiable is None:
            # Without limits it gives up only when it is interrupted.
            raise OutOfConflicts if limit else KeyboardInterrupt
        return [value is True for value in assignment] if satisfiable else None

    def close(self) -> None:
        self._solver = None
