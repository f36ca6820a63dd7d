"""PySAT's solvers."""

from __future__ import annotations

import contextlib
import signal
import struct
import threading
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from pybee.compile.bits import Assignment
from pybee.compile.encode.cnf import Cnf
from pybee.compile.residual import Literals
from pybee.solve.adapter import PER_CONFLICT, PER_PROPAGATION, Adapter, OutOfConflicts

_NATIVE_NAMES = {
    "Cadical195": ("cadical195", "cadical"),
    "Glucose4": ("glucose41", "glucose"),
    "Minisat22": ("minisat22", "minisat"),
    "Kissat404": ("kissat404", "kissat"),
}
_CLAUSES_AT_ONCE = 1 << 14
# Bumps grow by a twentieth with each conflict, so they take about 2,000 to outweigh this.
_HEAD_START = 1e40
_PER_PHASE = 1e-7
# CaDiCaL does not count its simplifying, which on this many clauses is as much as its search.
_CLAUSES_TO_DOUBLE_WORK = 700_000
# The guessed effort of a conflict weighs as much as this many conflicts that were counted.
_TRUSTED_CONFLICTS = 100


class PySat(Adapter):
    def __init__(self, name: str, cnf: Cnf, conflicts: int | None) -> None:
        super().__init__(cnf, conflicts)
        self.incremental = name != "lingeling"
        self._solver = _load_pysat(name, None if self._refuted else cnf)
        self._add = _native_add(self._solver.solver)
        doublings = min(cnf.clauses / _CLAUSES_TO_DOUBLE_WORK, 2)
        self._upkeep = 1 + doublings * name.startswith("cadical")

    @property
    def effort(self) -> float:
        counts = self._solver.accum_stats() if self.incremental else {}
        propagating: float = counts.get("propagations", 0) * PER_PROPAGATION
        analysing: float = counts.get("conflicts", 0) * PER_CONFLICT
        return self._effort + (propagating + analysing) * self._upkeep

    @property
    def effort_per_conflict(self) -> float:
        conflicts: int = self._solver.accum_stats()["conflicts"] if self.incremental else 0
        guessed = _TRUSTED_CONFLICTS * super().effort_per_conflict
        return (guessed + self.effort - self._effort) / (_TRUSTED_CONFLICTS + conflicts)

    def _load(self, cnf: Cnf) -> None:
        plain = replace(cnf, variables=self.variables).without_xors()
        self.variables = plain.variables
        _feed(self._solver, plain.flat)

    def prefer(self, literals: Sequence[int]) -> None:
        with contextlib.suppress(NotImplementedError):
            if literals:
                self._solver.set_phases(list(literals))
        self._effort += len(literals) * _PER_PHASE

    def decide_first(self, literals: Sequence[int]) -> None:
        super().decide_first(literals)
        if literals and hasattr(self._solver.solver, "set_activities"):
            ranks = enumerate(reversed(literals), len(literals))
            self._solver.set_activities({abs(x): rank * _HEAD_START for rank, x in ranks})

    def propagate(self, assumptions: Sequence[int]) -> list[int] | None:
        import pysolvers

        try:
            consistent, implied = self._solver.propagate(assumptions)
        except NotImplementedError:
            consistent, implied = True, []
        except pysolvers.error:
            # PySAT caught Ctrl-C, and has left its own handler in place.
            signal.signal(signal.SIGINT, signal.getsignal(signal.SIGINT))
            raise KeyboardInterrupt from None
        return implied if consistent and not self._refuted else None

    def _core(self) -> list[int]:
        return list(self._solver.get_core() or ())

    def _solve(self, assumptions: list[int]) -> Assignment | None:
        if not _call_pysat(self._solver, assumptions, self._conflicts):
            return None
        return _assignment(self._solver.get_model(), self.variables) if self._fetching else ()

    def close(self) -> None:
        self._add = self._solver.add_clause  # the native one would outlive its solver
        self._solver.delete()


class Restarting(Adapter):
    """For Kissat, which solves once and ignores assumptions: a new solver for every call."""

    incremental = False

    def __init__(self, name: str, cnf: Cnf, conflicts: int | None) -> None:
        super().__init__(cnf, conflicts)
        self._name, self._cnf = name, cnf
        self._added: list[list[int]] = []
        self._add = lambda clause: self._added.append(list(clause))

    def _solve(self, assumptions: list[int]) -> Assignment | None:
        with _load_pysat(self._name, self._cnf) as solver:
            for clause in (*self._added, *([literal] for literal in assumptions)):
                solver.add_clause(clause)
            if not _call_pysat(solver, [], self._conflicts):
                return None
            return _assignment(solver.get_model(), self.variables)

    def close(self) -> None:
        self._added.clear()


def _load_pysat(name: str, cnf: Cnf | None) -> Any:
    from pysat.solvers import Solver

    solver = Solver(name=name)
    # MapleSAT crashes when it has no variable at all.
    solver.add_clause([1, -1])
    if cnf and cnf.clauses:
        _feed(solver, cnf.flat)
    return solver


def _feed(solver: Any, flat: Literals) -> None:
    """Load clauses of one length at a time, so that no Python code runs for each."""
    add = _native_add(solver.solver)
    ends = np.flatnonzero(flat == 0)
    for start in range(0, len(ends), _CLAUSES_AT_ONCE):
        own = ends[start : start + _CLAUSES_AT_ONCE]
        lengths = np.diff(own, prepend=ends[start - 1] if start else -1) - 1
        for length in np.flatnonzero(np.bincount(lengths)).tolist():
            columns = flat[own[lengths == length] - np.arange(length, 0, -1)[:, None]]
            deque(map(add, zip(*columns.tolist(), strict=True)), maxlen=0)


def _native_add(solver: Any) -> Callable[[Sequence[int]], object]:
    """The C function behind ``add_clause``, which is a third faster without its wrapper."""
    import pysolvers

    prefix, handle = _NATIVE_NAMES.get(type(solver).__name__, ("", ""))
    if hasattr(pysolvers, f"{prefix}_add_cl") and hasattr(solver, handle):
        return partial(getattr(pysolvers, f"{prefix}_add_cl"), getattr(solver, handle))
    add: Callable[[Sequence[int]], object] = solver.add_clause
    return add


def _call_pysat(solver: Any, assumptions: list[int], conflicts: int | None) -> bool:
    if conflicts is None:
        return bool(solver.solve(assumptions=assumptions))
    # In the main thread PySAT answers Ctrl-C by jumping out of the solver, which can corrupt the
    # heap and leaves its own signal handler in place. MiniSat's family can be told not to.
    kind = type(solver.solver).__name__
    if kind.startswith(("Glucose", "Minisat22")):
        solver.conf_budget(conflicts)
        answer = solver.solve_limited(assumptions=assumptions, expect_interrupt=True)
    elif kind.startswith("Cadical") and signal.SIGINT in signal.pthread_sigmask(
        signal.SIG_BLOCK, []
    ):
        solver.conf_budget(conflicts)
        answer = solver.solve_limited(assumptions=assumptions)
    else:
        answer = _call_in_thread(solver, assumptions, conflicts)
    if answer is None:
        raise OutOfConflicts
    return bool(answer)


def _call_in_thread(solver: Any, assumptions: list[int], conflicts: int) -> bool | None:
    answer, wanted, busy = None, True, threading.Lock()

    def solve() -> None:
        nonlocal answer
        with busy, contextlib.suppress(NotImplementedError):  # Lingeling has no budgets
            if wanted:
                solver.conf_budget(conflicts)
                answer = solver.solve_limited(assumptions=assumptions)

    thread = threading.Thread(target=solve)
    try:
        thread.start()
        thread.join()
    finally:
        # After Ctrl-C the caller deletes the solver, whether or not the thread has got to it.
        with busy:
            wanted = False
    return answer


def _assignment(model: list[int] | None, variables: int) -> Assignment:
    # PySAT lists the variables that the solver has met, in order.
    known = np.frombuffer(struct.pack(f"{len(model or ())}i", *model or ()), np.intc)[:variables]
    return [False, *(known > 0).tolist(), *[False] * (variables - len(known))]
