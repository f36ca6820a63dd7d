"""One question to a session: a solution, all of them, or the best."""

from __future__ import annotations

import contextlib
import copy
from collections.abc import Generator, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from pybee.compile import bits
from pybee.compile.bits import Assignment
from pybee.compile.encode.cnf import Cnf
from pybee.errors import InternalError
from pybee.language.evaluate import value_of
from pybee.language.program import Goal, Operand, Program, Variable, variable_of, variables_of
from pybee.optimise.above import true_literals
from pybee.optimise.cost import Bounds
from pybee.optimise.exclusive import laddered_cost
from pybee.optimise.neighbourhoods import Space
from pybee.optimise.search import Search
from pybee.optimise.stages import cost_of
from pybee.optimise.standing import Standing
from pybee.optimise.terms import unfold, whole_cost
from pybee.run.driver import Run, Settings
from pybee.run.live.session import Session
from pybee.run.live.shrinking import shrink
from pybee.run.task import Report
from pybee.solve.backends import Backend
from pybee.solve.phases import value_literals
from pybee.solve.search import Values
from pybee.solve.watch import Watch

_NO_SETTINGS = Settings()


class Aim:
    """An objective, and what earlier questions have shown about it."""

    def __init__(self, goal: Goal, program: Program) -> None:
        self.goal = goal
        terms = unfold(aiming := _with_goal(program, goal))
        #: Terms whose sum is just the cost.
        self.cost = (
            whole_cost(aiming) if any(d.one_sided for d in terms.definitions) else terms.cost
        )
        #: Literals, and a floor for the solutions that have them. More constraints keep it true.
        self.proven: tuple[frozenset[int], int | None] = frozenset(), None


class LiveRun(Run):
    """A run on a session's solvers. The ``assumed`` literals hold only for this run.

    So do the ``needed`` ones, which are never blamed.
    """

    def __init__(
        self,
        session: Session,
        watch: Watch,
        assumed: Sequence[Operand] = (),
        *,
        aim: Aim | None = None,
        count: int = 1,
        projection: Sequence[Variable] = (),
        hint: Mapping[Variable, int] | None = None,
        minimal_core: bool = False,
        needed: Sequence[Operand] = (),
    ) -> None:
        program = _with_goal(session.program, aim.goal if aim else Goal())
        count = 0 if aim else count
        super().__init__(
            program, _NO_SETTINGS, watch, count=count, projection=projection, hint=hint
        )
        self._session, self._assumed, self._aim = session, [*assumed, *needed], aim
        self._minimal_core, self._blamable = minimal_core, len(assumed)
        #: If there is no solution, the positions of assumed literals that cannot all hold.
        self.core: list[int] = []
        self._kept = [variable_of(x) for x in self._assumed if not isinstance(x, int)]
        self._kept += projection

    def _reports(self) -> Generator[Report, None, None]:
        session, aim = self._session, self._aim
        session.seconds.clear()
        if aim:
            self._kept += aim.cost.weights
        if (literals := self._literals()) is None:
            yield self._report(exhausted=True)
            return
        yield self._report()
        steps = session.reader.steps
        hint = {index: value for index, value in self.task.hint.items() if index not in steps}
        assignment = session.solvers.solve(literals, value_literals(session.reader.bits, hint))
        if assignment is None:
            self._find_core(literals)
        elif aim:
            yield from self._optimise(aim, literals, assignment)
        else:
            yield from self._enumerate(literals, assignment)
        yield self._report(exhausted=True)

    def _literals(self) -> list[int] | None:
        """Catch up with the program, which may grow between two solutions."""
        session = self._session
        session.checkpoint = self.watch.check
        session.update(self._kept)
        return None if session.refuted else list(map(session.literal, self._assumed))

    def _report(self, values: Values | None = None, **news: Any) -> Report:
        solvers = self._session.solvers
        stats = {
            "clauses": solvers.clauses,
            "variables": solvers.variables,
            "xor_clauses": 0,
            "seconds": {"simplify": 0.0, "encode": 0.0, **self._session.seconds},
            "solver": solvers.asked,
        }
        return Report(values, stats=stats, **news)

    def _read(self, assignment: Assignment) -> Values:
        values = self._session.reader.read(assignment)
        if not all(value_of(literal, values) for literal in self._assumed):
            raise InternalError(
                "internal error: the solver's answer breaks an assumption."
                " Please report this model."
            )
        return values

    def _find_core(self, literals: list[int]) -> None:
        solvers, needed = self._session.solvers, literals[self._blamable :]
        positions = {x: at for at, x in reversed([*enumerate(literals)]) if x not in needed}
        core = [literal for literal in solvers.core if literal in positions]
        self.core, self.exhausted = sorted(map(positions.__getitem__, core)), True

        def conflict_among(some: list[int]) -> list[int] | None:
            return solvers.core if solvers.solve([*needed, *some]) is None else None

        for smaller in shrink(core, conflict_among) if self._minimal_core else ():
            self.core = sorted(map(positions.__getitem__, smaller))

    def _enumerate(self, literals: list[int], first: Assignment) -> Iterator[Report]:
        session, solvers = self._session, self._session.solvers
        yield self._report(values := self._read(first))
        # The clauses that exclude solutions hold only under this literal.
        listing = solvers.new_variable()
        try:
            while True:
                same = (
                    bits.equal_to(session.reader.bits[variable.index], values[variable.index])
                    for variable in self.task.projection
                )
                solvers.add_clause([-listing, *{-x: None for each in same for x in each or ()}])
                if self._literals() is None or not (found := solvers.solve([listing, *literals])):
                    return
                yield self._report(values := self._read(found))
        finally:
            solvers.add_clause([-listing])

    def _optimise(self, aim: Aim, literals: list[int], first: Assignment) -> Iterator[Report]:
        """The optimiser adds clauses that hold only below its bound, so it has its own solvers."""
        session, solvers, own = self._session, self._session.solvers, self._session.reader.bits
        terms = [(weight, own[v.index], v.index) for v, weight in aim.cost.weights.items()]
        cnf, values = solvers.whole(literals), self._read(first)
        laddered, cost = laddered_cost(cnf, terms, aim.cost.constant)
        standing = Standing(cost)
        if aim.proven[0] <= (assumed := frozenset(literals)):
            standing.bounds.tighten(Bounds(floor=aim.proven[1]))
        decisions = [variable.index for variable in session.program.printed]
        space = Space(own.copy(), decisions, partial(_constraints, session.program.copy()))
        search, shown = Search(laddered, standing, space, self._load), first
        best = cost_of(aim.goal, values)
        with contextlib.closing(search):
            yield self._report(values, floor=standing.floor)
            start = true_literals(first, cnf.variables)
            search.attempt(start, start)
            for _ in search.steps():
                found = None
                if standing.best is not None and standing.cost.of(standing.best) < best:
                    shown = standing.best[: cnf.variables + 1]
                    best = cost_of(aim.goal, found := self._read(shown))
                    solvers.follow(shown)
                floor = best if standing.finished else min(standing.floor, best)
                aim.proven = assumed, floor
                yield self._report(found, floor=floor)

    def _load(self, cnf: Cnf, tactic: str) -> Backend:
        solvers = self._session.solvers
        solvers.asked = solvers.patient()
        backend = solvers.open(solvers.asked if tactic == "descent" else solvers.quick)
        backend.add_cnf(cnf)
        return backend


def _with_goal(program: Program, goal: Goal) -> Program:
    view = copy.copy(program)
    view.goal = goal
    return view


def _constraints(program: Program) -> list[list[int]]:
    return [[variable.index for variable in variables_of(s)] for s in program.statements]
