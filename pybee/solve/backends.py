"""One interface over CryptoMiniSat and PySAT's solvers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np

from pybee.bits import Assignment
from pybee.encode.cnf import Cnf
from pybee.errors import InputError
from pybee.residual import Literals

DEFAULT_SOLVER = "cryptominisat"

_PYSAT_NAMES = {
    "cadical": "cadical195",
    "kissat": "kissat404",
    "glucose": "glucose4",
    "minisat": "minisat22",
}


class Backend(Protocol):
    """An incremental SAT solver, loaded with a CNF."""

    def new_variable(self) -> int: ...

    def add_clause(self, clause: Sequence[int]) -> None: ...

    def solve(self, assumptions: Sequence[int] = ()) -> Assignment | None:
        """A value for every variable, or ``None`` if there is no solution."""

    def close(self) -> None: ...


def solver_name(name: str) -> str:
    """``cryptominisat`` or an exact PySAT name, for any name that users may give."""
    wanted = str(name).lower()
    if wanted == DEFAULT_SOLVER:
        return DEFAULT_SOLVER
    from pysat.solvers import SolverNames

    known = {key: names for key, names in vars(SolverNames).items() if not key.startswith("_")}
    wanted = _PYSAT_NAMES.get(wanted, wanted)
    for exact, aliases in known.items():
        if wanted == exact or wanted in aliases:
            return DEFAULT_SOLVER if exact == "cryptosat" else exact
    raise InputError(
        f"unknown solver {name!r}; choose {', '.join([DEFAULT_SOLVER, *_PYSAT_NAMES])},"
        f" or one of PySAT's: {', '.join(known)}"
    )


def open_backend(name: str, cnf: Cnf, seed: int | None = None) -> Backend:
    """A solver by name. A seed shuffles the clauses, which sends any solver down another path."""
    exact = solver_name(name)
    if exact != DEFAULT_SOLVER:
        cnf = cnf.without_xors()
    if seed is not None:
        cnf = Cnf(cnf.variables, cnf.clauses, _shuffled(cnf.flat, seed), cnf.xors)
    if exact == DEFAULT_SOLVER:
        return _CryptoMiniSat(cnf)
    return _Restarting(exact, cnf) if exact.startswith("kissat") else _PySat(exact, cnf)


def _shuffled(flat: Literals, seed: int) -> Literals:
    ends = np.flatnonzero(flat == 0) + 1
    lengths = np.diff(ends, prepend=0)
    order = np.random.default_rng(seed % 2**64).permutation(len(ends))
    shifts = ends[order] - lengths[order].cumsum()
    shuffled: Literals = flat[np.arange(len(flat)) + shifts.repeat(lengths[order])]
    return shuffled


class _Adapter:
    """What all solvers share. They differ on the empty clause, so it never reaches them."""

    def __init__(self, cnf: Cnf) -> None:
        self._variables = cnf.variables
        ends = cnf.flat == 0
        self._refuted = bool(ends[:1].any() or (ends[1:] & ends[:-1]).any())

    def new_variable(self) -> int:
        self._variables += 1
        return self._variables

    def add_clause(self, clause: Sequence[int]) -> None:
        self._refuted |= not clause
        if not self._refuted:
            self._add(list(clause))

    def solve(self, assumptions: Sequence[int] = ()) -> Assignment | None:
        return None if self._refuted else self._solve(list(assumptions))

    def _add(self, clause: list[int]) -> None:
        raise NotImplementedError

    def _solve(self, assumptions: list[int]) -> Assignment | None:
        raise NotImplementedError


class _CryptoMiniSat(_Adapter):
    def __init__(self, cnf: Cnf) -> None:
        import pycryptosat

        super().__init__(cnf)
        self._solver: Any = pycryptosat.Solver()
        if self._refuted:
            return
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

    def _add(self, clause: list[int]) -> None:
        self._solver.add_clause(clause)

    def _solve(self, assumptions: list[int]) -> Assignment | None:
        satisfiable, assignment = self._solver.solve(assumptions)
        if satisfiable is None:
            # Without limits it gives up only when it is interrupted.
            raise KeyboardInterrupt
        return [value is True for value in assignment] if satisfiable else None

    def close(self) -> None:
        self._solver = None


class _PySat(_Adapter):
    def __init__(self, name: str, cnf: Cnf) -> None:
        super().__init__(cnf)
        self._solver = _load_pysat(name, None if self._refuted else cnf)

    def _add(self, clause: list[int]) -> None:
        self._solver.add_clause(clause)

    def _solve(self, assumptions: list[int]) -> Assignment | None:
        if not self._solver.solve(assumptions=assumptions):
            return None
        return _assignment(self._solver.get_model(), self._variables)

    def close(self) -> None:
        self._solver.delete()


class _Restarting(_Adapter):
    """For Kissat, which solves once and ignores assumptions: a new solver for every call."""

    def __init__(self, name: str, cnf: Cnf) -> None:
        super().__init__(cnf)
        self._name, self._cnf = name, cnf
        self._added: list[list[int]] = []

    def _add(self, clause: list[int]) -> None:
        self._added.append(clause)

    def _solve(self, assumptions: list[int]) -> Assignment | None:
        with _load_pysat(self._name, self._cnf) as solver:
            for clause in (*self._added, *([literal] for literal in assumptions)):
                solver.add_clause(clause)
            return _assignment(solver.get_model(), self._variables) if solver.solve() else None

    def close(self) -> None:
        self._added.clear()


def _load_pysat(name: str, cnf: Cnf | None) -> Any:
    from pysat.solvers import Solver

    solver = Solver(name=name)
    add_clause = solver.solver.add_clause
    for clause in cnf.clause_lists() if cnf else ():
        add_clause(clause)
    return solver


def _assignment(model: list[int] | None, variables: int) -> Assignment:
    literals = np.array(model or [], np.int64)
    values = np.zeros(variables + 1, bool)
    values[literals[(literals > 0) & (literals <= variables)]] = True
    assignment: list[bool] = values.tolist()
    return assignment
