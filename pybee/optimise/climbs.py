"""Turns of local search beside the solvers."""

from __future__ import annotations

from collections.abc import Mapping

from pybee.language.program import Program
from pybee.optimise.pacing import LEAST_SHARE, Pacing, Progress
from pybee.optimise.stages import cost_of
from pybee.solve.local.spells import Spells
from pybee.solve.search import Values

# In the backend's measure of effort.
_EFFORT_BEFORE, _SPELL = 0.8, 0.15
_SHARE_NEAR_A_FIRST_SOLUTION = 0.3


class Climbs:
    """A fruitless turn is followed by one from the solvers' best solution, if that is new."""

    def __init__(self, program: Program, seed: int | None) -> None:
        self._goal, self._spells = program.goal, Spells(program, seed)
        self._pacing = Pacing(share=0.4, decline=0.5)
        #: The least cost that local search has started from or found.
        self._seen: int | None = None
        self._stuck, self._surveyed = True, False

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

    def turn(self, best: int | None, hint: Mapping[int, int], main: Progress) -> Values | None:
        """A solution that costs less than ``best``, which is the cost of ``hint`` if it has one."""
        effort = max(_SPELL, self._spells.outlay / 4)
        values = self._search(best, hint, effort)
        gain = 0 if values is None or best is None else best - cost_of(self._goal, values)
        near = best is None and self._spells.promising
        least = _SHARE_NEAR_A_FIRST_SOLUTION if near else LEAST_SHARE
        self._pacing.record(Progress(effort, gain), main, least)
        return values

    def _search(self, best: int | None, hint: Mapping[int, int], effort: float) -> Values | None:
        restart = self._stuck and best != self._seen
        values = self._spells.search(effort, best, hint if restart else None)
        self._seen = cost_of(self._goal, values) if values else best if restart else self._seen
        self._stuck, self._surveyed = values is None, True
        return values
