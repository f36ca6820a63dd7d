"""Any one solution of a program without an objective: local search takes turns with a solver."""

from __future__ import annotations

import contextlib

from pybee.compile.compiler import Compilation
from pybee.solve import brief
from pybee.solve.backends import Backend, GaveUp
from pybee.solve.local.spells import Spells
from pybee.solve.search import Values, checked

# In the backend's measure of effort.
_PER_CLAUSE, _EFFORT_BEFORE, _SPELL = 1e-6, 1.2, 0.1
#: Its effort for each unit of the solver's, at first and later on.
_FIRST_SHARE, _LATE_SHARE = 1.5, 0.1
_EFFORT_UNTIL_LATE = 10.0
_LEAST_CONFLICTS = 2000


def before_loading(compilation: Compilation, spells: Spells) -> Values | None:
    """For a small model with a large CNF, search about twice as long as loading a solver takes."""
    effort = compilation.cnf.clauses * _PER_CLAUSE
    worthwhile = compilation.cnf.clauses > brief.CLAUSES and 20 * spells.outlay < effort
    return spells.search(effort) if worthwhile else None


def in_turns(
    compilation: Compilation, backend: Backend, spells: Spells
) -> tuple[Values, bool] | None:
    """A solution, and whether local search found it. ``None`` leaves the rest to the solver."""
    if not backend.incremental or not spells.may_suit():
        return None
    due, spent = backend.effort + _EFFORT_BEFORE + 2 * spells.outlay, 0.0
    # What a conflict costs is only a guess until there have been some.
    conflicts = _LEAST_CONFLICTS
    while True:
        with contextlib.suppress(GaveUp):
            values = checked(compilation, backend.glance((), conflicts))
            return None if values is None else (values, False)
        while backend.effort > due:
            effort = max(_SPELL, spent / 4)
            if values := spells.search(effort):
                return values, True
            if not spells.promising:
                return None
            spent += effort
            due += effort / (_FIRST_SHARE if spent < _EFFORT_UNTIL_LATE else _LATE_SHARE)
        affordable = int((due - backend.effort) / backend.effort_per_conflict)
        conflicts = max(affordable, _LEAST_CONFLICTS)
