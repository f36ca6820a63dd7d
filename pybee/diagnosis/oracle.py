"""An incremental SAT solver that holds a problem and obeys a brake."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from pysat.card import ITotalizer
from pysat.solvers import Solver

from pybee.diagnosis.problem import Assignment, Clause, Problem
from pybee.diagnosis.search_thread import Brake

# The quickest of PySAT's solvers on thousands of easy calls, and prompt when interrupted.
_DEFAULT_SOLVER = "minisat22"
_CLAUSES_BETWEEN_CHECKS = 50_000


class Oracle:
    """Made by :func:`open_oracle`."""

    def __init__(self, solver: Any, variables: int, brake: Brake) -> None:
        self.solver = solver
        self.variables = variables
        self.brake = brake

    def new_variable(self) -> int:
        self.variables += 1
        return self.variables

    def add(self, clauses: Sequence[Clause]) -> None:
        for start in range(0, len(clauses), _CLAUSES_BETWEEN_CHECKS):
            self.brake.check()
            self.solver.append_formula(clauses[start : start + _CLAUSES_BETWEEN_CHECKS])

    def solve_within_budget(self, assumptions: Sequence[int]) -> bool | None:
        self.brake.check()
        answer: bool | None = self.solver.solve_limited(assumptions, expect_interrupt=True)
        self.brake.check()
        return answer

    def solve(self, assumptions: Sequence[int] = ()) -> bool:
        self.solver.conf_budget(-1)
        answer = self.solve_within_budget(assumptions)
        assert answer is not None, "only the brake interrupts the solver"
        return answer

    def assignment(self) -> Assignment:
        model: list[int] = self.solver.get_model()
        return model

    def core(self) -> list[int]:
        """The assumptions that made the last call fail."""
        return self.solver.get_core() or []


class Counter:
    """Counts the true ones among some literals, with clauses added as larger bounds are needed."""

    def __init__(self, oracle: Oracle, literals: list[int]) -> None:
        self.size = len(literals)
        self._oracle = oracle
        self._tree = ITotalizer(literals, ubound=1, top_id=oracle.variables)
        self._pass_on(len(self._tree.cnf.clauses))

    def at_most(self, bound: int) -> int:
        """A literal that enforces a bound below ``size``."""
        if bound > self._tree.ubound:
            self._tree.increase(bound, top_id=self._oracle.variables)
            self._pass_on(self._tree.nof_new)
        return -int(self._tree.rhs[bound])

    def _pass_on(self, new_clauses: int) -> None:
        self._oracle.variables = max(self._oracle.variables, self._tree.top_id)
        if new_clauses:
            self._oracle.add(self._tree.cnf.clauses[-new_clauses:])


@contextmanager
def open_oracle(problem: Problem, brake: Brake, name: str = _DEFAULT_SOLVER) -> Iterator[Oracle]:
    with Solver(name) as solver, brake.interrupting(solver.interrupt):
        oracle = Oracle(solver, problem.variables, brake)
        # A tautology declares every variable, so that assignments are never short.
        last = problem.variables or oracle.new_variable()
        oracle.add([[last, -last]])
        oracle.add(problem.clauses)
        yield oracle
