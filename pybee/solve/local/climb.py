"""Takes the best of a batch of moves, again and again.

Where none helps, the constraints that are broken grow heavier, as in Feasibility Jump (Luteberget
and Sartor, 2023). Once there is a solution the cost counts too, and grows heavier while nothing is
broken. The choice is then blurred by a heat that falls and rises again, as in annealing.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

import numpy as np

from pybee.language.evaluate import check_solution
from pybee.language.program import Program
from pybee.solve.local.landscape import Landscape
from pybee.solve.local.moves import Moves, Places
from pybee.solve.local.network import Matrix
from pybee.solve.search import Values

# In the backend's measure of effort.
_PER_BATCH, _PER_CALL, _PER_NUMBER = 8e-5, 4e-6, 6e-10
_FEWEST_MOVES, _MOST_MOVES, _LARGE_BLOCK = 24, 512, 24 << 20
#: How often the moves of a batch are those that touch one broken constraint.
_FOCUS = 0.7
_FIRST_CYCLE, _CYCLE_GROWTH, _TABU_STATES = 200, 1.3, 8


class _Manner(NamedTuple):
    #: The work on a batch's numbers, for each unit of work that any batch takes.
    width: float
    #: What a broken constraint gains at a dead end, and the share of all gains that then remains.
    bump: float
    memory: float
    #: A state is left for a worse one after so many tries for each move that it has.
    patience: float
    heat: float
    #: The share of the heat that is left at the end of a cycle.
    cooling: float


_SEEKING = _Manner(width=3, bump=0.2, memory=0.97, patience=1, heat=0.05, cooling=1)
_IMPROVING = _Manner(width=1, bump=1, memory=0.999, patience=10, heat=0.1, cooling=0.01)


class Climb:
    """Keeps its place and its weights from one spell to the next."""

    def __init__(self, program: Program, landscape: Landscape, seed: int | None) -> None:
        self._program, self._landscape = program, landscape
        self._chance = np.random.default_rng(int(seed or 0) % 2**64)
        self._moves = Moves(landscape, self._chance)
        self._salt = self._chance.integers(1 << 62, size=len(self._moves.options))
        self._everyone = np.arange(len(landscape.decisions))
        self._support = cache(self._decisions_in)
        evaluate, passes = landscape.evaluate, 12 if landscape.permutations else 3
        numbers = evaluate.size + 3 * len(landscape.supports) + passes * len(landscape.decisions)
        self._per_batch = _PER_BATCH + evaluate.calls * _PER_CALL
        self._per_move = numbers * _PER_NUMBER
        # Once glibc has freed a block this large it keeps memory, rather than fetch it anew for
        # each batch.
        np.empty(_LARGE_BLOCK, np.uint8)
        self.effort = 0.0
        #: For each number of broken constraints, how many batches have ended with so many.
        self.visits: Counter[int] = Counter()
        self.start({})

    def start(self, hint: Mapping[int, int]) -> None:
        """Begin again at the values of some variables, by index, or else anywhere."""
        values = self._landscape.decided_by(hint)
        self._state, self._movers = self._moves.state(values), self._everyone
        #: For each constraint and then the cost, the weight of one unit of it, at first and now.
        self._units = self._weights = np.zeros(0, np.float32)
        self._recent = np.full((_TABU_STATES, 1), -1)
        self._tried, self._age, self._cycle = 0, 0, float(_FIRST_CYCLE)

    def improve(self, effort: float, below: int | None = None) -> Values | None:
        """The best solution that turns up in a spell, if it costs less than ``below``."""
        evaluate, found, end = self._landscape.evaluate, None, self.effort + effort
        misses_of, values_of = evaluate.readers
        while self._state is not None and self.effort < end:
            manner = _SEEKING if below is None else _IMPROVING
            wanted = int(manner.width * self._per_batch / self._per_move)
            width = max(_FEWEST_MOVES, min(wanted, _MOST_MOVES))
            self.effort += self._per_batch + width * self._per_move
            batch = self._moves.around(self._state, self._movers, width)
            batch[:, 0] = self._state
            matrix = evaluate(batch[: len(self._everyone)])
            misses = misses_of(matrix)
            costs = misses[-1].astype(np.int64)
            # NumPy compares two arrays much faster than an array and a number.
            faults = np.maximum(misses, np.zeros_like(misses)).astype(np.float32)
            faults[-1] = costs - costs[0]
            if not len(self._units):
                self._units = _units(faults)
                self._weights = self._units.copy()
            scores = self._weights[:-1] @ faults[:-1]
            if len(solutions := (scores == 0).nonzero()[0]):
                best = solutions[costs[solutions].argmin()]
                if below is None or costs[best] < below:
                    found, below = values_of(matrix[:, [best]])[:, 0], int(costs[best])
                    if self._program.goal.objective is None:
                        break
            if below is not None:
                scores += self._weights[-1] * faults[-1]
            self._step(batch, faults[:-1], scores - scores[0], manner)
        self.effort = max(self.effort, end) if self._state is None else self.effort
        return None if found is None else self._checked(found.tolist())

    def _step(self, batch: Matrix, faults: Matrix, scores: Matrix, manner: _Manner) -> None:
        """Go to one of the columns. The first is the present state."""
        chance, marks = self._chance, self._salt @ batch
        scores[(marks == self._recent).any(axis=0) | (marks == marks[0])] = np.inf
        if scores.min() >= 0:
            failing = faults[:, 0] > 0
            self._weights += (self._units - self._weights) * (1 - manner.memory)
            self._weights += np.append(failing, not failing.any()) * self._units * manner.bump
        self._tried, self._age = self._tried + len(scores), self._age + 1
        if self._tried <= manner.patience * self._moves.options[self._movers].sum():
            scores[0] = 0
        if self._age > self._cycle:
            self._age, self._cycle = 0, self._cycle * _CYCLE_GROWTH
        heat = manner.heat * manner.cooling ** (self._age / self._cycle)
        heat *= self._weights[-1] / self._units[-1]
        if chosen := int((scores - heat * chance.gumbel(size=len(scores))).argmin()):
            self._state, self._tried = batch[:, chosen], 0
            self._recent[1:], self._recent[0] = self._recent[:-1], marks[0]
            if scores[chosen] < 0:
                self._moves.praise(chosen / len(scores))
        broken = faults[:, chosen].nonzero()[0]
        self.visits[len(broken)] += 1
        draw = chance.random() / _FOCUS
        focused = len(broken) and draw < 1
        self._movers = self._support(broken[int(draw * len(broken))]) if focused else self._everyone

    def _decisions_in(self, constraint: int) -> Places:
        support = self._landscape.supports[constraint]
        places = np.array([k for k in range(len(self._everyone)) if support >> k & 1], np.intp)
        return places if len(places) else self._everyone

    def _checked(self, numbers: list[int]) -> Values:
        pairs = zip(self._program.variables, numbers, strict=True)
        values: Values = [bool(x) if variable.domain is None else x for variable, x in pairs]
        check_solution(self._program, values)
        return values


def _units(faults: Matrix) -> Matrix:
    """Weights with which a move that changes a row changes it by about 1."""
    changes = np.abs(faults - faults[:, :1])
    units: Matrix = np.maximum((changes > 0).sum(axis=1), 1) / np.maximum(changes.sum(axis=1), 1)
    if changes[-1].any():
        units[-1] = 1 / np.median(changes[-1][changes[-1] > 0])
    return units.astype(np.float32)
