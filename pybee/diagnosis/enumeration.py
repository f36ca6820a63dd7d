"""The cheapest diagnoses, from any exact optimiser."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, Protocol

from pybee.diagnosis.oracle import Oracle
from pybee.diagnosis.problem import Assignment, Clause, Problem

Find = Literal["one", "all", "subset-minimal", "ordered"]


class Optimiser(Protocol):
    def optimise(self) -> list[int] | None:
        """Assumptions that leave exactly the cheapest solutions, or None if there is none."""


def cheapest_solutions(
    problem: Problem, oracle: Oracle, optimiser: Optimiser, find: Find
) -> Iterator[Assignment]:
    """One solution for each of the cheapest diagnoses, which the oracle then excludes."""
    assumptions = optimiser.optimise()
    while assumptions is not None and oracle.solve(assumptions):
        solution = oracle.assignment()
        yield solution
        if find == "one":
            return
        oracle.add([exclusion(problem, solution, find)])


def exclusion(problem: Problem, solution: Assignment, find: Find) -> Clause:
    """A clause against a diagnosis, and against its supersets unless those are wanted."""
    # A superset of a cheapest diagnosis can tie with it only if some fault is not a cost.
    may_tie = min((problem.weights or {}).values(), default=1) <= 0
    supersets_wanted = find == "ordered" or (find == "all" and may_tie)
    state = (solution[var - 1] for var in problem.health.values())
    return [-literal for literal in state if supersets_wanted or literal < 0]
