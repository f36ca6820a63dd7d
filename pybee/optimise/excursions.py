"""Neighbourhoods of the best solution that are compiled as problems of their own.

Under assumptions a large CNF stays large, and a wide integer stays binary. Simplified within a
neighbourhood it is a fraction of the size, and the integers are narrow enough to be unary.
"""

from __future__ import annotations

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pybee.language.program import Variable, domain_size
from pybee.optimise.neighbourhoods import LEAST_WIDE_VALUES
from pybee.optimise.pacing import LEAST_SHARE, Pacing, Progress

#: The least and the greatest value that each of some variables may take.
Box = dict[Variable, tuple[int, int]]

_FIRST_SIZES = {"scattered": 0.3, "run": 0.3, "windows": 0.1}
_FIRST_REWARDS = {"scattered": 0.5, "run": 0.5, "windows": 1.0}
_GROWTH, _MOST_SIZE, _LEAST_REWARD = 1.4, 0.9, 0.1
_LEAST_EFFORT, _MOST_READING = 0.05, 0.3
# The search of a CNF that took this much effort to compile is slow, and seldom ends in a proof.
_DEAR, _LEAST_SHARE_OF_DEAR = 1.6, 0.25
# A wide integer that is not set free may still slide by this share of the whole width.
_SLIDE = 0.01


class Visit(NamedTuple):
    """How the search of a box went."""

    effort: float
    gain: int
    exhausted: bool


@dataclass
class Excursions:
    """Chooses them, each just hard enough. They get more effort while they beat the main search."""

    pacing: Pacing = field(default_factory=lambda: Pacing(share=0.25, decline=0.25))
    _kind: str = ""
    _sizes: dict[str, float] = field(default_factory=_FIRST_SIZES.copy)
    _rewards: dict[str, float] = field(default_factory=_FIRST_REWARDS.copy)
    _chance: random.Random = field(default_factory=lambda: random.Random(0))

    def around(self, decisions: Sequence[Variable], best: Mapping[int, int]) -> Box:
        """The next neighbourhood of a solution, whose values go by the variable's index."""
        wide = {v for v in decisions if domain_size(v.domain or ()) >= LEAST_WIDE_VALUES}
        values = [best[variable.index] for variable in wide]
        width = max(values, default=0) - min(values, default=0)
        kinds = [kind for kind in self._sizes if wide or kind != "windows"]
        (self._kind,) = self._chance.choices(kinds, [self._rewards[kind] for kind in kinds])
        size = self._sizes[self._kind]
        count, slide = round(size * len(decisions)), int(width * _SLIDE)
        if self._kind == "windows":
            free, slide = set(decisions) - wide, max(1, int(width * size / 2))
        elif self._kind == "run":
            start = self._chance.randrange(len(decisions))
            free = set([*decisions, *decisions][start : start + count])
        else:
            free = set(self._chance.sample(decisions, count))
        reaches = {v: slide * (v in wide) for v in decisions if v not in free}
        return {v: (best[v.index] - reach, best[v.index] + reach) for v, reach in reaches.items()}

    def record(self, visit: Visit, main: Progress, compiling: float) -> None:
        """Account for the last one. ``main`` is all that the search of the main CNF has done."""
        # However little is left of a box, the rules have had to read the whole program.
        kind, effort = self._kind, visit.effort + min(compiling / 2, _MOST_READING) + _LEAST_EFFORT
        size = self._sizes[kind] * (_GROWTH if visit.exhausted else 1 / _GROWTH)
        self._sizes[kind] = min(size, _MOST_SIZE)
        self._rewards[kind] = max(_LEAST_REWARD, (self._rewards[kind] + (visit.gain > 0)) / 2)
        least = _LEAST_SHARE_OF_DEAR if compiling > _DEAR else LEAST_SHARE
        self.pacing.record(Progress(effort, visit.gain), main, least)
