"""What a SAT solver can be asked, and the part of the answer that all solvers share."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Protocol

from pybee.compile.bits import Assignment
from pybee.compile.encode.cnf import Cnf

# Seconds for each unit of work, fitted roughly to CaDiCaL.
_PER_CLAUSE, PER_PROPAGATION, PER_CONFLICT = 5e-7, 2e-7, 2e-5
_PER_SINGLE_CLAUSE = 2e-6
_PER_CALL, _PER_VARIABLE_IN_CALL, _PER_VARIABLE_IN_ANSWER = 1e-4, 1e-8, 2e-7
# For a solver that does not count its work, as if each conflict set this share of the variables.
_SHARE_PER_CONFLICT = 0.02


class OutOfConflicts(Exception):
    """The solver used up the conflicts that one call may take."""


class GaveUp(Exception):
    """A glance did not settle the question. The solver keeps what it has learnt."""


class Backend(Protocol):
    """An incremental SAT solver, loaded with a CNF."""

    #: The highest variable so far.
    variables: int
    #: Whether a call can be cut short without losing its work.
    incremental: bool

    @property
    def effort(self) -> float:
        """The work done so far, in rough seconds. Unlike a clock, it is the same in every run."""

    @property
    def effort_per_conflict(self) -> float:
        """What a conflict has cost on average, or is likely to."""

    def new_variable(self) -> int: ...

    def add_clause(self, clause: Sequence[int]) -> None: ...

    def add_clauses(self, clauses: Sequence[Sequence[int]]) -> None:
        """In this order, which lets a solver simplify later ones by earlier ones."""

    def add_cnf(self, cnf: Cnf) -> None:
        """Many clauses at once. Variables up to ``cnf.variables`` then exist."""

    def prefer(self, literals: Sequence[int]) -> None:
        """Try these values first, if the solver can be told to."""

    def decide_first(self, literals: Sequence[int]) -> None:
        """Branch on these in order for the next few thousand conflicts, if the solver can."""

    def solve(self, assumptions: Sequence[int] = ()) -> Assignment | None:
        """A value for every variable, or ``None`` if there is no solution."""

    def glance(self, assumptions: Sequence[int], conflicts: int) -> Assignment | None:
        """As ``solve``, but raises ``GaveUp`` after that many conflicts if it can carry on."""

    def refutes(self, assumptions: Sequence[int], conflicts: int) -> bool | None:
        """Whether a glance finds no solution; ``None`` if it gives up. This spares fetching one."""

    def propagate(self, assumptions: Sequence[int]) -> list[int] | None:
        """Literals that follow by unit propagation, if it can tell; ``None`` for a conflict."""

    def core(self) -> list[int]:
        """After a call without a solution, assumptions that cannot all hold."""

    def close(self) -> None: ...


def _has_empty_clause(cnf: Cnf) -> bool:
    if not len(cnf.flat):
        return False
    ends = cnf.flat == 0
    return bool(ends[:1].any() or (ends[1:] & ends[:-1]).any())


class Adapter:
    """What all solvers share. They differ on the empty clause, so it never reaches them."""

    incremental = True
    #: Whether the values of a solution are wanted.
    _fetching = True
    _add: Callable[[Sequence[int]], object]

    def __init__(self, cnf: Cnf, conflicts: int | None) -> None:
        self.variables, self._conflicts = cnf.variables, conflicts
        self._refuted = _has_empty_clause(cnf)
        self._assumed: list[int] = []
        self._effort = cnf.clauses * _PER_CLAUSE

    @property
    def effort(self) -> float:
        return self._effort

    @property
    def effort_per_conflict(self) -> float:
        return PER_CONFLICT + self.variables * _SHARE_PER_CONFLICT * PER_PROPAGATION

    def new_variable(self) -> int:
        self.variables += 1
        return self.variables

    def add_clause(self, clause: Sequence[int]) -> None:
        self._refuted |= not clause
        self._effort += _PER_SINGLE_CLAUSE
        if not self._refuted:
            self._add(clause)

    def add_clauses(self, clauses: Sequence[Sequence[int]]) -> None:
        self._refuted |= not all(clauses)
        if not self._refuted:
            deque(map(self._add, clauses), maxlen=0)

    def add_cnf(self, cnf: Cnf) -> None:
        self.variables = max(self.variables, cnf.variables)
        self._refuted |= _has_empty_clause(cnf)
        self._effort += cnf.clauses * _PER_CLAUSE
        if not self._refuted:
            self._load(cnf)

    def prefer(self, literals: Sequence[int]) -> None:
        pass

    def decide_first(self, literals: Sequence[int]) -> None:
        self.prefer(literals[::-1])

    def solve(self, assumptions: Sequence[int] = ()) -> Assignment | None:
        self._assumed = list(assumptions)
        self._effort += _PER_CALL + self.variables * _PER_VARIABLE_IN_CALL
        assignment = None if self._refuted else self._solve(self._assumed)
        if assignment:
            self._effort += self.variables * _PER_VARIABLE_IN_ANSWER
        return assignment

    def core(self) -> list[int]:
        return [] if self._refuted or not self._assumed else self._core()

    def glance(self, assumptions: Sequence[int], conflicts: int) -> Assignment | None:
        limit = self._conflicts
        if not self.incremental or (limit is not None and conflicts >= limit):
            return self.solve(assumptions)
        self._conflicts = conflicts
        try:
            return self.solve(assumptions)
        except OutOfConflicts:
            raise GaveUp from None
        finally:
            self._conflicts = limit

    def refutes(self, assumptions: Sequence[int], conflicts: int) -> bool | None:
        self._fetching = False
        try:
            return self.glance(assumptions, conflicts) is None
        except GaveUp:
            return None
        finally:
            self._fetching = True

    def propagate(self, assumptions: Sequence[int]) -> list[int] | None:
        return None if self._refuted else []

    def _load(self, cnf: Cnf) -> None:
        plain = replace(cnf, variables=self.variables).without_xors()
        self.variables = plain.variables
        for clause in plain.clause_lists():
            self._add(clause)

    def _core(self) -> list[int]:
        return list(self._assumed)

    def _solve(self, assumptions: list[int]) -> Assignment | None:
        raise NotImplementedError
