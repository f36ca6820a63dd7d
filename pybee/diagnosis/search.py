"""Runs a method on a problem, and keeps what it finds where a time limit cannot lose it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from pybee.diagnosis.cores import CoreSearch
from pybee.diagnosis.enumeration import Optimiser, cheapest_solutions, exclusion
from pybee.diagnosis.options import Options
from pybee.diagnosis.oracle import Oracle, open_oracle
from pybee.diagnosis.problem import Assignment, Clause, Problem
from pybee.diagnosis.products import Product, first, single, size
from pybee.diagnosis.safari import climbs
from pybee.diagnosis.search_thread import Brake


@dataclass(frozen=True)
class Case:
    """A problem, and the way to read a diagnosis from a solution and check it at the source."""

    problem: Problem
    decode: Callable[[Assignment], list[int]]


class Findings:
    """The diagnoses so far, and a way to get an unproven one if time runs out before the first."""

    def __init__(self, limit: int | None) -> None:
        self.products: list[Product[int]] = []
        self.fallback: Callable[[], list[int]] | None = None
        self.limit = limit

    def collect(self, products: Iterable[Product[int]]) -> None:
        room = self.limit
        for product in products:
            self.products += [product] if room is None else first(product, room)
            if room is not None and (room := room - size(product)) <= 0:
                return


def search(case: Case, options: Options, findings: Findings, brake: Brake) -> None:
    if options.method == "safari":
        _search_stochastically(case, options, findings, brake)
    else:
        solutions = _exact_solutions(case.problem, options, brake)
        findings.collect(single(case.decode(solution)) for solution in solutions)


def _exact_solutions(problem: Problem, options: Options, brake: Brake) -> Iterator[Assignment]:
    """Cost by cost, from the cheapest up: the loop of MERIDIAN's Algorithm 1."""
    excluded: list[Clause] = []
    while True:
        with open_oracle(problem, brake) as oracle:
            oracle.add(excluded)
            optimiser = _optimiser(problem, oracle, options)
            while True:
                before = len(excluded)
                for solution in cheapest_solutions(problem, oracle, optimiser, options.find):
                    yield solution
                    excluded.append(exclusion(problem, solution, options.find))
                if len(excluded) == before or options.find in ("one", "all"):
                    return
                # With weights, each cost needs a new search: RC2 hardens clauses on its way, and
                # without that it splits the weights ever finer and all but stops.
                if problem.weights is not None:
                    break


def _optimiser(problem: Problem, oracle: Oracle, options: Options) -> Optimiser:
    if options.method == "cores":
        return CoreSearch(problem, oracle)
    # Importing RC2 takes longer than most diagnoses do.
    from pybee.diagnosis.meridian import MaxSatSearch

    return MaxSatSearch(problem, oracle, minimise_cores=False)


def _search_stochastically(case: Case, options: Options, findings: Findings, brake: Brake) -> None:
    has_fallback = findings.fallback is not None
    costs: dict[Product[int], int] = {}
    for step in climbs(case.problem, options.tries, options.seed, brake):
        if not step.is_last:
            if not has_fallback:
                findings.fallback = partial(case.decode, step.solution)
            continue
        diagnosis = case.decode(step.solution)
        costs[single(diagnosis)] = case.problem.cost(diagnosis)
        ranked = sorted(costs, key=costs.__getitem__)
        if options.find != "subset-minimal":
            ranked = [product for product in ranked if costs[product] == costs[ranked[0]]]
        findings.products = ranked[: 1 if options.find == "one" else findings.limit]
