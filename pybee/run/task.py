"""One solver's attempt at a program, which can start from what others have found."""

from __future__ import annotations

import contextlib
from collections.abc import Generator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any, NamedTuple

from pybee.compile import bits
from pybee.compile.bridge.session import Checkpoint
from pybee.compile.compiler import Compilation, compile_program
from pybee.compile.encode.cnf import Cnf
from pybee.compile.options import Options
from pybee.errors import InternalError
from pybee.language.program import Domain, Program, Variable
from pybee.optimise.climbs import Climbs
from pybee.optimise.cost import Bounds
from pybee.optimise.labelling import is_crowded, labelled, looks_like_a_schedule
from pybee.optimise.optimiser import Optimiser
from pybee.optimise.stages import Stage, cost_of, stage_of
from pybee.run import first_solution
from pybee.solve import brief
from pybee.solve.backends import OPTIMISING_SOLVERS, Backend, OutOfConflicts, open_backend
from pybee.solve.local.spells import Spells
from pybee.solve.phases import value_literals
from pybee.solve.search import Values, distinct_solutions, exclude

# An optimiser hears of the others' bounds only when it reports.
_QUIET_STEPS = 8
#: The sizes to show with a solution that came before any compilation.
UNCOMPILED = {"clauses": 0, "variables": 0, "xor_clauses": 0}


class Assumption(NamedTuple):
    """A variable stays within a domain. A Boolean's values are 0 and 1."""

    variable: Variable
    domain: Domain


class Strategy(NamedTuple):
    """How to go about a task."""

    solver: str
    options: Options
    seed: int | None
    #: Where an optimiser puts its effort: on the ``floor``, on ``solutions``, or on ``both``.
    focus: str = "both"
    #: Whether other solvers may take an optimiser's short calls, and local search its turns.
    mixed: bool = False


@dataclass
class Task:
    """What is asked, and what is known so far."""

    program: Program
    #: The variables on which solutions must differ, when there is no objective.
    projection: Sequence[Variable]
    #: How many solutions are wanted; 0 for all.
    count: int
    assumptions: Sequence[Assumption] = ()
    #: The projections of the solutions found.
    seen: set[tuple[int, ...]] = field(default_factory=set)
    bounds: Bounds = field(default_factory=Bounds)
    #: Values to try first, by the variable's index.
    hint: dict[int, int] = field(default_factory=dict)
    #: Whether labelling has had its try.
    labelled: bool = False

    @property
    def kept(self) -> list[Variable]:
        """The variables whose bits must say just what their values are."""
        told_apart = self.projection if self.program.goal.objective is None else ()
        return [*(assumption.variable for assumption in self.assumptions), *told_apart]

    def projected(self, values: Values) -> tuple[int, ...]:
        """What tells a solution from the others."""
        return tuple([values[variable.index] for variable in self.projection])


class Report(NamedTuple):
    """News from an attempt."""

    values: Values | None = None
    floor: int | None = None
    #: Whether there is no other solution, or no better one.
    exhausted: bool = False
    stats: dict[str, Any] | None = None


#: What an attempt starts from. An optimiser compiles a program in a way of its own.
Prepared = Compilation | Stage


def first_schedule(task: Task, options: Options, checkpoint: Checkpoint) -> Values | None:
    """A solution to start optimising from, if there is none yet and one comes cheaply."""
    if task.program.goal.objective is None or task.bounds.best is not None or task.labelled:
        return None
    task.labelled = True
    crowded = is_crowded(task.program)
    if not crowded and not looks_like_a_schedule(task.program):
        return None
    return labelled(_assuming(task), options, checkpoint, patient=crowded)


def prepare(task: Task, options: Options, checkpoint: Checkpoint) -> Prepared:
    """Compile for ``attempt``."""
    if task.program.goal.objective is None:
        return compile_program(task.program, options, checkpoint, task.kept)
    return Optimiser(
        _assuming(task), options, replace(task.bounds), checkpoint=checkpoint
    ).prepare()


def compilation_of(prepared: Prepared) -> Compilation:
    """Its clauses and bits."""
    return prepared.compilation if isinstance(prepared, Stage) else prepared


def attempt(
    task: Task, strategy: Strategy, prepared: Prepared | None = None, conflicts: int | None = None
) -> Generator[Report, Bounds | None, None]:
    """Search, taking in any bounds that are sent. ``conflicts`` limits each solver call."""
    if task.program.goal.objective is None:
        assert not isinstance(prepared, Stage)
        return _enumerate(task, strategy, prepared, conflicts)
    return _optimise(task, strategy, prepared, conflicts)


def _enumerate(
    task: Task, strategy: Strategy, compilation: Compilation | None, conflicts: int | None
) -> Generator[Report, Bounds | None, None]:
    compilation = compilation or compile_program(task.program, strategy.options, keep=task.kept)
    stats = {**compilation.stats(), "solver": strategy.solver}
    yield Report(stats=stats)
    local = {**stats, "solver": "local search"}
    any_one = strategy.mixed and task.count == 1 and not (task.hint or task.assumptions)
    spells = Spells(task.program, strategy.seed) if any_one else None
    if spells and (values := first_solution.before_loading(compilation, spells)):
        yield Report(values, stats=local)
    if not compilation.refuted:
        backend = open_backend(strategy.solver, compilation.cnf, strategy.seed, conflicts)
        with contextlib.closing(backend):
            for assumption in task.assumptions:
                _assume(compilation, backend, assumption)
            for seen in task.seen:
                exclude(compilation, backend, task.projection, seen)
            if task.hint:
                backend.prefer(value_literals(compilation.bits, task.hint))
            if spells and (found := first_solution.in_turns(compilation, backend, spells)):
                yield Report(found[0], stats=local if found[1] else stats)
            for values in distinct_solutions(compilation, backend, task.projection):
                _check_assumptions(task, values)
                yield Report(values, stats=stats)
    yield Report(exhausted=True, stats=stats)


def _optimise(
    task: Task, strategy: Strategy, prepared: Prepared | None, conflicts: int | None
) -> Generator[Report, Bounds | None, None]:
    given = prepared if isinstance(prepared, Compilation) else None
    stage = stage_of(prepared, task.program) if isinstance(prepared, Compilation) else prepared
    bounds, hint = replace(task.bounds), task.hint
    program = _assuming(task)
    climbs = (
        Climbs(program, strategy.seed) if strategy.mixed and strategy.focus != "floor" else None
    )
    early = not stage and bounds.best is None
    first = climbs.first() if early and climbs and is_crowded(program) else None
    if early and (first := first or first_schedule(task, strategy.options, lambda: None)):
        bounds.best, hint = cost_of(task.program.goal, first), hint or dict(enumerate(first))
        yield Report(first, stats=UNCOMPILED)
    optimiser = Optimiser(
        program, strategy.options, bounds, hint, stage, focus=strategy.focus, climbs=climbs
    )

    def load(cnf: Cnf, tactic: str) -> Backend:
        mixed = strategy.mixed and tactic != "descent"
        solver = OPTIMISING_SOLVERS[tactic] if mixed else strategy.solver
        backend = open_backend(solver, cnf, strategy.seed, conflicts)
        if given and stage and cnf is stage.compilation.cnf:
            for assumption in task.assumptions:
                _assume(given, backend, assumption)
        return backend

    def report(values: Values | None = None, exhausted: bool = False) -> Report:
        stats = {**optimiser.stats(), "solver": strategy.solver}
        return Report(values, bounds.floor, exhausted, stats)

    yield report()
    told, quiet_steps = bounds.floor, 0
    for values in optimiser.steps(load):
        quiet_steps += 1
        if values is not None or bounds.floor != told or quiet_steps >= _QUIET_STEPS:
            told, quiet_steps = bounds.floor, 0
            if news := (yield report(values)):
                bounds.tighten(news)
        if conflicts is not None and optimiser.effort > brief.EFFORT and not bounds.met:
            raise OutOfConflicts
    yield report(exhausted=True)


def _assuming(task: Task) -> Program:
    """The program with the assumptions as constraints."""
    program = task.program.copy()
    for variable, domain in task.assumptions:
        program.confine(variable, domain)
    return program


def _assume(compilation: Compilation, backend: Backend, assumption: Assumption) -> None:
    variable, domain = assumption
    own = compilation.bits[variable.index]
    if isinstance(own, int):
        for value in (0, 1):
            if not _allows(domain, value):
                exclude(compilation, backend, [variable], [value])
        return
    for clause in bits.within(own, domain[0][0], domain[-1][1]) if domain else [[]]:
        backend.add_clause(clause)
    for (_, below), (above, _) in pairwise(domain):
        # Below the gap or above it.
        side = backend.new_variable()
        for clause in bits.within(own, domain[0][0], below):
            backend.add_clause([side, *clause])
        for clause in bits.within(own, above, domain[-1][1]):
            backend.add_clause([-side, *clause])


def _allows(domain: Domain, value: int) -> bool:
    return any(low <= value <= high for low, high in domain)


def _check_assumptions(task: Task, values: Values) -> None:
    for variable, domain in task.assumptions:
        if not _allows(domain, values[variable.index]):
            raise InternalError(
                f"internal error: the solver's answer breaks the assumption on {variable.name}."
                " Please report this model."
            )
