"""SAFARI (Feldman, Provan and van Gemund, JAIR 2010): greedy stochastic diagnosis.

A try starts from a random solution and repairs its faulty components in random order, keeping
each repair that stays consistent. Two things differ from the paper. Repairs are tried in runs
that are halved on failure, which gives the same diagnosis in fewer calls. And components still to
be tried are left free, not held faulty, so the result is subset-minimal for strong faults too.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from dataclasses import dataclass

from pybee.diagnosis.oracle import Oracle, open_oracle
from pybee.diagnosis.problem import Assignment, Problem
from pybee.diagnosis.search_thread import Brake

DEFAULT_TRIES = 8


@dataclass(frozen=True)
class Step:
    """A solution on the way up. The last of each try is subset-minimal."""

    solution: Assignment
    is_last: bool


def climbs(problem: Problem, tries: int, seed: int, brake: Brake) -> Iterator[Step]:
    rng = random.Random(seed)
    for _ in range(tries):
        with open_oracle(problem, brake) as oracle:
            variables = range(1, problem.variables + 1)
            oracle.solver.set_phases([var if rng.getrandbits(1) else -var for var in variables])
            # Leaning to health gives a far better start when time is short.
            oracle.solver.set_phases(list(problem.health.values()))
            if not oracle.solve():
                return
            yield from _climb(oracle, _repair_order(problem, oracle.assignment(), rng))


def _repair_order(problem: Problem, start: Assignment, rng: random.Random) -> list[int]:
    """Costly faults tend to come first. Among equals, the start's healthy components lead."""

    def priority(component: int) -> float:
        lead = 2 if start[problem.health[component] - 1] > 0 else 1
        # A weight may be too large for a float.
        return -min(problem.weight(component), 1 << 1000) * (lead + rng.random())

    return [problem.health[component] for component in sorted(problem.health, key=priority)]


def _climb(oracle: Oracle, order: list[int]) -> Iterator[Step]:
    best = oracle.assignment()
    yield Step(best, is_last=False)
    runs = [order]
    while runs:
        run = runs.pop()
        if any(best[var - 1] < 0 for var in run):
            if not oracle.solve(run):
                half = len(run) // 2
                runs += [run[half:], run[:half]] if half else []
                continue
            best = oracle.assignment()
            yield Step(best, is_last=False)
        oracle.add([[var] for var in run])
    yield Step(best, is_last=True)
