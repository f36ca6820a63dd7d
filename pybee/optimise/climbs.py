"""Turns of local search beside the solvers."""

from __future__ import annotations

from collections.abc import Mapping

from pybee.language.program import Program
from pybee.optimise.cost import Bounds
from pybee.optimise.pacing import LEAST_SHARE, Pacing, Progress
from pybee.optimise.stages import cost_of
from pybee.solve.local.spells import Spells
from pybee.solve.search import Values

# In the backend's measure of effort.
_EFFORT_BEFORE, _SPELL = 0.8, 0.12
_FAIR_SHARE, _WIDE_GAP, _CLOSE_BEHIND, _PATIENCE = 0.25, 0.7, 0.03, 4


class Climbs:
    """After a fruitless turn it goes to the solvers' best solution, or else in time anywhere."""

    def __init__(self, program: Program, seed: int | None) -> None:
        self._goal, self._spells = program.goal, Spells(program, seed)
        self._pacing = Pacing(share=0.4, decline=0.3)
        #: The least cost that local search has started from or found, and the least it has found.
        self._seen: int | None = None
        self._found: int | None = None
        self._fruitless, self._surveyed = 1, False

    def begin(self) -> None:
        """The main search starts on another CNF."""
        wait = _SPELL / self._pacing.share
        self._pacing.begin(wait if self._surveyed else _EFFORT_BEFORE + 2 * self._spells.outlay)

    def is_due(self, effort: float) -> bool:
        """At this effort of the main search."""
        return self._spells.possible and effort > self._pacing.due

    def first(self) -> Values | None:
        """A solution before any compilation, if one comes quickly."""
        return self._search(None, {}, max(_SPELL, self._spells.outlay / 2))

    def turn(self, bounds: Bounds, hint: Mapping[int, int], main: Progress) -> Values | None:
        """A better solution than the best, which ``hint`` is if there is one."""
        best, floor, effort = bounds.best, bounds.floor or 0, max(_SPELL, self._spells.outlay / 4)
        values = self._search(best, hint, effort)
        gain = 0 if values is None or best is None else best - cost_of(self._goal, values)
        deserving = self._spells.promising if best is None else self._leads(best - gain, floor)
        least = _FAIR_SHARE if deserving else LEAST_SHARE
        self._pacing.record(Progress(effort, gain), main, least)
        return values

    def _leads(self, best: int, floor: int) -> bool:
        """Whether it has found about the best solution, and a proof of that is far off."""
        size = max(abs(best), abs(floor))
        close = self._found is not None and self._found - best <= _CLOSE_BEHIND * size
        return close and best - floor > _WIDE_GAP * size

    def _search(self, best: int | None, hint: Mapping[int, int], effort: float) -> Values | None:
        follow = self._fruitless > 0 and best != self._seen
        anywhere = best is not None and self._fruitless % _PATIENCE == _PATIENCE - 1
        values = self._spells.search(effort, best, hint if follow else {} if anywhere else None)
        self._seen = best if follow else self._seen
        if values:
            self._seen = self._found = cost_of(self._goal, values)
        self._fruitless, self._surveyed = 0 if values else self._fruitless + 1, True
        return values
