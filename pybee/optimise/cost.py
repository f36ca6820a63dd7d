"""A cost as weighted literals, and what is known of its least value."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pybee.compile.bits import Assignment, Bits
from pybee.compile.residual import TRUE
from pybee.optimise.counting import Tally


@dataclass
class Bounds:
    """What is known of the least cost: the objective, or its negation when that is maximised."""

    #: No solution costs less.
    floor: int | None = None
    #: The cost of the best solution found.
    best: int | None = None

    @property
    def met(self) -> bool:
        """Whether the best solution is known to be optimal."""
        return self.floor is not None and self.best is not None and self.floor >= self.best

    def tighten(self, other: Bounds) -> bool:
        """Take in what another search knows, and say whether any of it is new."""
        before = (self.floor, self.best)
        self.floor = max((b for b in (self.floor, other.floor) if b is not None), default=None)
        self.best = min((b for b in (self.best, other.best) if b is not None), default=None)
        return (self.floor, self.best) != before


class Rung(NamedTuple):
    """The weight is paid if the literal holds."""

    literal: int
    weight: int


class Ladder(NamedTuple):
    """Rungs whose literals each imply the one before, as an integer's order bits do."""

    rungs: list[Rung]
    #: The index of the variable that it stands for.
    owner: int = -1


class Cost:
    """A constant plus ladders. Weights are positive, and no variable stands in two rungs.

    >>> cost = Cost([Ladder([Rung(1, 5)]), Ladder([Rung(-1, 2)]), Ladder([Rung(2, 1)])])
    >>> cost.constant, cost.most, cost.of([False, True, False])
    (2, 6, 5)
    """

    def __init__(self, ladders: Iterable[Ladder], constant: int = 0) -> None:
        given = list(ladders)
        weights: dict[int, int] = {}
        for literal, weight in (rung for ladder in given for rung in ladder.rungs):
            weights[literal] = weights.get(literal, 0) + weight
        constant += weights.pop(TRUE, 0)
        weights.pop(-TRUE, None)
        for literal in [literal for literal in weights if literal > 0 and -literal in weights]:
            either_way = min(weights[literal], weights[-literal])
            constant += either_way
            weights[literal] -= either_way
            weights[-literal] -= either_way
        self.constant = constant
        self.ladders = [
            Ladder(kept, owner)
            for rungs, owner in given
            if (kept := [Rung(x, weight) for x, _ in rungs if (weight := weights.pop(x, 0))])
        ]
        rungs = [rung for ladder in self.ladders for rung in ladder.rungs]
        self.most = constant + sum(rung.weight for rung in rungs)
        self.literals = np.array([rung.literal for rung in rungs], np.int64)
        kind = np.int64 if self.most - constant < 1 << 62 else object
        self.weights = np.array([rung.weight for rung in rungs], kind)
        self.owners = np.array([owner for own, owner in self.ladders for _ in own], np.int64)

    @cached_property
    def runs(self) -> list[tuple[Tally, int, int, int, int, int]]:
        """Runs of rungs of one weight, as the fields of the terms that ``Cores`` starts from."""
        return [
            (tally, weight, tally.size, 0, position, ladder.owner)
            for position, ladder in enumerate(self.ladders)
            for weight, run in groupby(ladder.rungs, lambda rung: rung.weight)
            for tally in [Tally([rung.literal for rung in run])]
        ]

    def paid(self, assignment: Assignment) -> NDArray[np.bool_]:
        """For each of ``literals``, whether it holds."""
        values = np.frombuffer(bytes(assignment), np.bool_)
        holding: NDArray[np.bool_] = values[np.abs(self.literals)] == (self.literals > 0)
        return holding

    def of(self, assignment: Assignment) -> int:
        """Its value."""
        return self.constant + int(self.weights[self.paid(assignment)].sum())


#: A variable's weight, its bits and its index.
Term = tuple[int, Bits, int]


def weighted_cost(terms: Iterable[Term], constant: int = 0) -> Cost:
    """The cost that sums variables. An integer has order bits or binary ones."""
    ladders = []
    for weight, bits, owner in terms:
        offset, chains = _chains(weight, bits)
        constant += offset
        for chain in chains:
            # A rung that gains when it holds is one that costs when it does not.
            constant += sum(min(rung.weight, 0) for rung in chain)
            falling = chain[0].weight < 0
            rungs = [Rung(-x, -w) for x, w in reversed(chain)] if falling else chain
            ladders.append(Ladder(rungs, owner))
    return Cost(ladders, constant)


def _chains(weight: int, bits: Bits) -> tuple[int, Iterator[list[Rung]]]:
    if isinstance(bits, int):
        return 0, iter([[Rung(bits, weight)]])
    number, literals = bits
    scale, offset = weight * number.scale, weight * number.offset
    if number.encoding == "binary":
        return offset, ([Rung(x, scale << place)] for place, x in enumerate(literals))
    values = number.base_values()
    offset += scale * values[0]
    assert number.encoding == "order"
    steps = zip(literals[1:], pairwise(values), strict=True)
    chain = [Rung(x, scale * (value - below)) for x, (below, value) in steps]
    return offset, iter([chain] if chain else [])
