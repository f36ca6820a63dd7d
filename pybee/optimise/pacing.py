"""When a search beside the main one has its next turn. It gets more while it gains faster."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

_MEMORY, _MARGIN, _GROWTH, _MOST_SHARE = 0.7, 1.5, 2, 2.0
LEAST_SHARE = 0.02


class Progress(NamedTuple):
    """By how much some effort has lowered the best cost."""

    effort: float = 0.0
    gain: float = 0


@dataclass
class Pacing:
    """A share is effort for each unit of the main search's."""

    share: float
    #: What is left of the share after a turn that did not pay.
    decline: float
    #: The effort of the main search at which the next turn is due.
    due: float = 0.0
    _main: Progress = field(default_factory=Progress)
    _recent: Progress = field(default_factory=Progress)

    def begin(self, due: float) -> None:
        """The main search starts on another CNF."""
        self.due, self._main = due, Progress()

    def record(self, turn: Progress, main: Progress, least: float = LEAST_SHARE) -> None:
        """Account for a turn. ``main`` is all that the search of the main CNF has done."""
        # Its gains come in bursts, so the last few spells count.
        self._recent = Progress(
            self._recent.effort * _MEMORY + main.effort - self._main.effort,
            self._recent.gain * _MEMORY + main.gain - self._main.gain,
        )
        better = turn.gain * self._recent.effort > _MARGIN * self._recent.gain * turn.effort
        share = self.share * (_GROWTH if better else self.decline)
        self.share = min(_MOST_SHARE, max(share, least))
        self._main, self.due = main, self.due + turn.effort / self.share
