"""Choosing what to keep of the best solution, while a better one is sought close to it."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from pybee.compile import bits
from pybee.compile.bits import Assignment, Bits
from pybee.compile.residual import TRUE
from pybee.optimise.cost import Cost

# How many of a constraint's variables, and of a variable's constraints, one step may reach.
_FAN_OUT = 12
_LEAST_WINDOWED_VALUES, LEAST_WIDE_VALUES, _SEVERAL_CHOICES = 16, 100, 5

_Item = TypeVar("_Item")


class Space(NamedTuple):
    """The variables of a problem, by index, and how they hang together."""

    bits: Sequence[Bits]
    #: Those whose values settle the others.
    decisions: Sequence[int]
    #: Gives the variables of each constraint. It is not called for a problem that is easy.
    constraints: Callable[[], Sequence[Sequence[int]]]
    #: The literals that the model's author would decide first, in order.
    branching: Sequence[int] = ()


@dataclass
class Kind:
    """One way to choose, with a size that is tuned to be just hard enough."""

    name: str
    #: From the share to set free, the literals to assume.
    choose: Callable[[float], list[int]]
    share: float = 0.2
    tries: int = 0
    effort: float = 0.0
    #: Recent improvements.
    reward: float = 1.0

    def record(self, effort: float, improved: bool, exhausted: bool) -> None:
        """A neighbourhood that was searched to the end in vain grows; one too hard shrinks."""
        self.tries += 1
        self.effort = 0.97 * self.effort + effort
        self.reward = 0.97 * self.reward + improved
        factor = 1 + max(0.08, 0.6 / self.tries**0.5)
        if exhausted:
            self.share = min(self.share * factor, 1 - (1 - self.share) / factor)
        elif not improved:
            self.share = max(self.share / factor, 1 - (1 - self.share) * factor, 0.002)


class Neighbourhoods:
    """Large neighbourhood search (Shaw, 1998) as assumptions, of the kinds that have paid."""

    def __init__(self, space: Space, cost: Cost, blamed: Callable[[], Sequence[int]]) -> None:
        self._space, self._cost, self._blamed = space, cost, blamed
        self._random = random.Random(0)
        self._decisions = [k for k in space.decisions if _varies(space.bits[k])]
        self._values: dict[int, int] = {}
        self._pins: dict[int, list[int]] = {}
        self._paid = np.zeros(len(cost.literals), bool)
        #: From the least value of the wide integers to the greatest.
        self._width = 0
        self._windowed = {
            k: own
            for k in self._decisions
            if not isinstance(own := space.bits[k], int)
            and own.number.encoding == "order"
            and own.number.size >= _LEAST_WINDOWED_VALUES
        }
        self._all = self._decisions
        # Once the choices are made, times and amounts follow. Held, they would leave no choice.
        narrow = [k for k in self._all if not _is_wide(space.bits[k])]
        if len(narrow) >= _SEVERAL_CHOICES and 4 * len(narrow) >= len(self._all):
            self._decisions = narrow
        self._chosen = set(self._decisions)
        kinds = {"scattered": self._scattered, "run": self._run, "linked": self._linked}
        if any(not isinstance(space.bits[k], int) for k in self._decisions):
            kinds["alike"] = self._alike
        if len(self._windowed) > 1:
            kinds.update(windows=self._windows, period=self._period)
        if len(cost.ladders) > 2:
            kinds.update(core=self._core, terms=self._terms)
        self.kinds = [Kind(name, choose) for name, choose in kinds.items() if self._decisions]

    def centre_on(self, assignment: Assignment) -> None:
        """Look around this solution from now on."""
        own = self._space.bits
        values = {k: bits.decode(own[k], assignment) for k in self._all}
        for k, value in values.items():
            if self._values.get(k) != value:
                self._pins[k] = bits.equal_to(own[k], value) or []
        self._values, self._paid = values, self._cost.paid(assignment)
        wide = [values[k] for k in self._windowed]
        self._width = max(wide, default=0) - min(wide, default=0)

    def next_kind(self) -> Kind:
        """One at random, so that effort goes where the improvements came from."""
        odds = [(kind.reward + 0.3) / (kind.effort + 1e-3) for kind in self.kinds]
        return self._random.choices(self.kinds, odds)[0]

    def _count(self, share: float) -> int:
        return min(len(self._decisions), max(2, round(share * len(self._decisions))))

    def _all_but(self, free: Sequence[int]) -> list[int]:
        freed = set(free)
        return [x for k in self._decisions if k not in freed for x in self._pins[k]]

    def _scattered(self, share: float) -> list[int]:
        return self._all_but(self._random.sample(self._decisions, self._count(share)))

    def _run(self, share: float) -> list[int]:
        """Variables that are declared together tend to belong together."""
        return self._all_but(self._stretch(self._decisions, share))

    def _stretch(self, ordered: list[int], share: float) -> list[int]:
        """One or two runs of a list."""
        pieces, chosen = self._random.choice((1, 1, 2)), []
        length = -(-self._count(share) // pieces)
        for _ in range(pieces):
            start = self._random.randrange(len(ordered))
            chosen += (ordered[start:] + ordered[:start])[:length]
        return chosen

    def _alike(self, share: float) -> list[int]:
        """Those with a few of the values: the items of some bins, or the nodes of some colours."""
        ranks = {value: self._random.random() for value in sorted(set(self._values.values()))}
        shuffled = self._random.sample(self._decisions, len(self._decisions))
        shuffled.sort(key=lambda k: ranks[self._values[k]])
        return self._all_but(shuffled[: self._count(share)])

    def _linked(self, share: float) -> list[int]:
        """Those that constraints join to a term that costs something now."""
        paying = self._cost.owners[self._paid]
        seeds = [int(self._random.choice(paying))] if len(paying) else []
        return self._all_but(self._spread(seeds, self._count(share)))

    def _core(self, share: float) -> list[int]:
        """Those around terms that cannot all be at their least, and so must trade."""
        blamed = list(self._blamed())
        seeds = self._random.sample(blamed, min(len(blamed), 3))
        return self._all_but(self._spread(seeds, self._count(share)))

    def _terms(self, share: float) -> list[int]:
        """All variables are free, but most terms may not get worse."""
        cost, owners = self._cost, self._cost.owners
        distinct = sorted(set(owners.tolist()))
        free = self._random.sample(distinct, max(1, round(share * len(distinct))))
        lowest = ~self._paid
        lowest[1:] &= self._paid[:-1] | (owners[1:] != owners[:-1])
        kept: list[int] = (-cost.literals[lowest & ~np.isin(owners, free)]).tolist()
        return kept

    def _windows(self, share: float) -> list[int]:
        """Every wide integer may move a little, which lets a whole schedule close up."""
        return [x for k in self._windowed for x in self._near(k, share / 2)]

    def _period(self, share: float) -> list[int]:
        """Those with values in one range are free, and the other wide ones may slide."""
        ordered = sorted(self._windowed, key=self._values.__getitem__)
        start = self._random.uniform(-share / 2, 1 - share / 2) * len(ordered)
        first, last = max(0, round(start)), round(start + share * len(ordered)) + 1
        earlier = [x for k in ordered[:first] for x in self._pins[k]]
        return earlier + [x for k in ordered[last:] for x in self._near(k, 0.03)]

    def _near(self, index: int, share: float) -> list[int]:
        own, value = self._windowed[index], self._values[index]
        reach = max(1, round(share * self._width))
        return [clause[0] for clause in bits.within(own, value - reach, value + reach)]

    @cached_property
    def _graph(self) -> list[list[Sequence[int]]]:
        """For each variable, its constraints."""
        graph: list[list[Sequence[int]]] = [[] for _ in self._space.bits]
        for constraint in self._space.constraints():
            for index in constraint:
                graph[index].append(constraint)
        return graph

    def _spread(self, seeds: list[int], count: int) -> list[int]:
        """Decisions that a random walk outwards from the seeds meets first."""
        graph, chance = self._graph, self._random
        waiting = [k for k in seeds if k >= 0] or [chance.choice(self._decisions)]
        seen = set(waiting)
        found: list[int] = []
        for position in range(50 * count + 200):
            if len(found) >= count:
                break
            if position == len(waiting):
                waiting.append(chance.choice(self._decisions))
            if (index := waiting[position]) in self._chosen:
                found.append(index)
            for constraint in _some(graph[index], chance):
                reached = [k for k in _some(constraint, chance) if k not in seen]
                seen.update(reached)
                waiting += reached
        return found + chance.sample(self._decisions, count - len(found))


def _some(items: Sequence[_Item], chance: random.Random) -> Sequence[_Item]:
    return chance.sample(items, min(len(items), _FAN_OUT)) if len(items) > 1 else items


def _varies(own: Bits) -> bool:
    return abs(own) != TRUE if isinstance(own, int) else own.number.size > 1


def _is_wide(own: Bits) -> bool:
    return not isinstance(own, int) and own.number.size >= LEAST_WIDE_VALUES
