"""Batches of small changes to the decisions.

A state has a value for each decision, and then the values that each permutation has to spare.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pybee.language.program import operand_bounds
from pybee.solve.local.landscape import Landscape
from pybee.solve.local.network import Matrix

State = NDArray[np.int64]
Places = NDArray[np.intp]

#: Up to this many values, a new one is drawn evenly. Beyond, short steps are as likely as long.
_FEW_VALUES = 32
_LEAST_SHARE, _MOST_SHIFTING, _MOST_COMPOUND, _LEARNING = 0.08, 0.9, 0.5, 0.02
#: Of the moves of a decision that is in no permutation, these shares swap and change two.
_SWAPPING, _PAIRED = 0.3, 0.3


class _Shifts(NamedTuple):
    """How often a shifted part is of each kind."""

    by_value: float
    to_an_end: float
    far: float
    reversed: float


_OF_ANY_ORDER = _Shifts(by_value=0.5, to_an_end=0.3, far=0.3, reversed=0.15)
_OF_A_TOUR = _Shifts(by_value=0, to_an_end=0.02, far=0.25, reversed=0.45)


class Moves:
    """Changes a few values, swaps two, and reverses or rotates a part of a permutation."""

    def __init__(self, landscape: Landscape, chance: np.random.Generator) -> None:
        self._chance, self._permutations = chance, landscape.permutations
        self._shifts = _OF_A_TOUR if landscape.tour else _OF_ANY_ORDER
        ends = list(map(operand_bounds, landscape.decisions))
        bound = {member for members, _ in self._permutations for member in members}
        self._groups = [[k for k in range(len(ends)) if k not in bound]]
        for members, values in self._permutations:
            spare = len(values) - len(members)
            self._groups.append([*members, *range(len(ends), len(ends) + spare)])
            ends += [(values[0], values[-1])] * spare
        self._low, self._high = np.array(ends, np.int64).reshape(-1, 2).T
        #: All places, group by group, and for each place its own position and its group's there.
        self._line = np.concatenate(self._groups).astype(np.intp)
        self._position = self._line.argsort()
        sizes = np.array(list(map(len, self._groups)))
        self._size = sizes.repeat(sizes)[self._position]
        self._start = (sizes.cumsum() - sizes).repeat(sizes)[self._position]
        self._loose = len(self._groups[0])
        values = np.minimum(self._high - self._low, _FEW_VALUES)
        #: About how many moves each place has.
        self.options = np.where(self._position < self._loose, values, self._size)
        self._uneven = any(len({ends[k] for k in group}) > 1 for group in self._groups)
        #: The share of a batch that has several changes, at its start, and that shifts, at its end.
        self._compound = 0.2 if self._loose > 2 else 0.0
        self._shifting = 0.25 if self._permutations else 0.0

    def state(self, values: Sequence[int | None]) -> State | None:
        """One with these decisions as far as they fit. ``None`` if a permutation is not filled."""
        state = self._chance.integers(self._low, self._high, endpoint=True)
        for k, value in enumerate(values):
            if value is not None and self._low[k] <= value <= self._high[k]:
                state[k] = value
        for group, (members, pool) in zip(self._groups[1:], self._permutations, strict=True):
            left = self._chance.permutation(pool).tolist()
            for k in sorted(members, key=lambda k: self._high[k] - self._low[k]):
                low, high = int(self._low[k]), int(self._high[k])
                if not (fitting := [x for x in left if low <= x <= high]):
                    return None
                state[k] = state[k] if int(state[k]) in fitting else fitting[0]
                left.remove(int(state[k]))
            state[group[len(members) :]] = left
        return state

    def praise(self, place: float) -> None:
        """The move at this share of the way through a batch has helped, so make more like it."""
        if self._shifting:
            aim = _MOST_SHIFTING if place >= 1 - self._shifting else _LEAST_SHARE
            self._shifting += _LEARNING * (aim - self._shifting)
        if self._compound:
            aim = _MOST_COMPOUND if place < self._compound else _LEAST_SHARE
            self._compound += _LEARNING * (aim - self._compound)

    def around(self, state: State, movers: Places, count: int) -> Matrix:
        """States as columns, each of which differs in one of the movers, or else not at all."""
        draws, columns = self._chance.random((4, count)), np.arange(count)
        first = movers[(draws[0] * len(movers)).astype(np.intp)]
        second = self._line[self._start[first] + (draws[1] * self._size[first]).astype(np.intp)]
        one, other = state[second], state[first]
        if self._loose:
            changed = self._changed(state, first, draws[2])
            step = (changed - other) * np.where(columns % 2, 1, -1)
            partner = np.clip(one + step, self._low[second], self._high[second])
            partner = np.where(draws[3] < 1 - _PAIRED, one, partner)
            changing = (self._position[first] < self._loose) & (
                (draws[3] > _SWAPPING) | (one == other)
            )
            one, other = np.where(changing, changed, one), np.where(changing, partner, other)
        batch = state[:, None].repeat(count, axis=1)
        batch[second, columns], batch[first, columns] = other, one
        if many := int(count * self._compound) // 2:
            self._combine(batch, state, many)
        if some := int(self._shifting * count):
            batch[:, -some:] = self._shifted(state, first[-some:], second[-some:], batch[:, -some:])
        if self._uneven:
            beyond = (batch < self._low[:, None]) | (batch > self._high[:, None])
            batch[:, beyond.any(axis=0)] = state[:, None]
        return batch

    def _combine(self, batch: Matrix, state: State, many: int) -> None:
        """Some of the moves take on the changes of others too, up to four in all."""
        loose = self._line[: self._loose]
        part, old = batch[loose], state[loose, None]
        for count in (2 * many, many):
            others = part[:, count : 2 * count]
            np.copyto(part[:, :count], others, where=others != old)
        batch[loose] = part

    def _changed(self, state: State, places: Places, draws: Matrix) -> State:
        low, old = self._low[places], state[places]
        others = self._high[places] - low
        even = 1 + draws * others
        uneven = np.copysign((others + 1.0) ** np.abs(2 * draws - 1), draws - 0.5)
        steps = np.where(others < _FEW_VALUES, even, uneven).astype(np.int64)
        changed: State = low + (old - low + steps) % (others + 1)
        return changed

    def _shifted(self, state: State, first: Places, second: Places, others: Matrix) -> Matrix:
        """The part between two places, or from one to an end, in the order of places or values."""
        draws, line, position = self._chance.random((4, len(first))), self._line, self._position
        shifts = self._shifts
        if draws[0, 0] < shifts.by_value:
            line = np.lexsort((state, self._start))
            position = line.argsort()
        start, ends = self._start[first], (position[first], position[second])
        low = np.where(draws[1] < shifts.to_an_end, start, np.minimum(*ends))
        high = np.where(
            draws[2] < shifts.to_an_end, start + self._size[first] - 1, np.maximum(*ends)
        )
        length = high - low + 1
        far = (draws[0] * length).astype(np.intp)
        turn = np.where(draws[3] < shifts.far, far, np.where(first < second, 1, -1))
        reverse = draws[3] > 1 - shifts.reversed
        within = position[:, None] - low
        source = low + np.where(reverse, -1 - within, within + turn) % length
        inside = (within >= 0) & (within < length)
        shifted = state[line[np.where(inside, source, position[:, None])]]
        return np.where(low < self._loose, others, shifted) if self._loose else shifted
