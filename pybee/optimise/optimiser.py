"""The best solution of a program, which is compiled again whenever a better bound should pay."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from pybee.compile import bits
from pybee.compile.bits import Assignment
from pybee.compile.bridge.session import Checkpoint
from pybee.compile.compiler import compile_program
from pybee.compile.options import Options
from pybee.errors import SizeLimitError
from pybee.language.evaluate import check_solution
from pybee.language.program import Arrays, Program, variables_of
from pybee.optimise.climbs import Climbs
from pybee.optimise.cost import Bounds
from pybee.optimise.excursions import Box, Excursions, Visit
from pybee.optimise.labelling import labelled
from pybee.optimise.neighbourhoods import Space
from pybee.optimise.pacing import Progress
from pybee.optimise.prices import Prices, priced
from pybee.optimise.relaxation import Relaxation, constraints_on
from pybee.optimise.search import Loader, Search
from pybee.optimise.stages import Stage, cost_of, is_better, stage_of
from pybee.optimise.standing import Standing
from pybee.optimise.terms import Terms, unfold, whole_cost
from pybee.solve.phases import branching_literals, value_literals
from pybee.solve.search import Values

# In the backend's measure of effort. An item is a variable or a statement.
_PER_ITEM_BETWEEN_SOLUTIONS, _LEAST_EFFORT_BEFORE_COMPILING = 3e-5, 0.1
_EFFORT_BEFORE_EXCURSIONS, _EFFORT_IN_A_BOX, _EFFORT_BEFORE_LABELLING = 0.8, 0.3, 1.2
# Compiling again is tried when at most this share of the terms' values is left.
_WORTH_COMPILING = 0.7
# Prices are used if their bound closes this share of the gap that compiling left.
_WORTH_PRICING = 0.25
_LEAST_CLAUSES_FOR_EXCURSIONS = 100_000
# The first core of the linear relaxation has this many moves. They double while it is solved.
_FIRST_CORE = 8


@dataclass
class _Plans:
    """What is to be done beside the search of one stage, and when."""

    #: In the effort of that search.
    compiling_due: float
    labelling_due: float
    #: The share of the terms' values that was left when compiling was last tried.
    kept: float = 1.0
    #: By how much that search has lowered the best cost.
    gain: int = 0


@dataclass
class Optimiser:
    """Closes ``bounds``, which the caller may tighten between steps."""

    program: Program
    options: Options
    bounds: Bounds
    #: The best solution known, or else any values to try first, by the variable's index.
    hint: Mapping[int, int] = field(default_factory=dict)
    stage: Stage | None = None
    checkpoint: Checkpoint = lambda: None
    focus: str = "both"
    #: The work of the solvers on this stage.
    effort: float = 0.0
    #: Whether it searches a box for another optimiser, and so opens none itself.
    nested: bool = False
    climbs: Climbs | None = None
    _terms: Terms | None = None
    _excursions: Excursions = field(default_factory=Excursions)
    _prices: Prices | None = None
    _tried_prices: bool = False
    #: The share of the values that the prices left open in the last compilation.
    _priced: float = 1.0
    _restored: set[int] = field(default_factory=set)
    _seconds: dict[str, float] = field(default_factory=dict)

    def prepare(self) -> Stage:
        """Compile, unless that is done."""
        self.stage = self.stage or self._compile()
        return self.stage

    def stats(self) -> dict[str, Any]:
        """The sizes of the last compilation, and the seconds of all."""
        return self.prepare().compilation.stats(**self._seconds)

    def steps(self, load: Loader) -> Iterator[Values | None]:
        """Better and better solutions, or ``None`` as a sign of life. The last is optimal."""
        self.bounds.tighten(Bounds(floor=whole_cost(self.program).bounds()[0]))
        while not self.bounds.met and not (stage := self.prepare()).compilation.refuted:
            standing, space = self._standing(stage), self._space(stage)
            search = Search(stage.compilation.cnf, standing, space, load, self.focus)
            with contextlib.closing(search):
                self._begin(stage, search, space.decisions)
                yield from self._follow(stage, search, standing, load)
            if self.stage is stage:
                break

    def _compile(self) -> Stage:
        self._terms = self._terms or unfold(self.program)
        relaxed = Relaxation(
            self.program, self._terms, self.bounds.best, self._restored, not self.nested
        )
        if self._prices and (share := self._prices.kept(self._most())) < _WORTH_COMPILING:
            relaxed.imply(self._prices.within(self._most()))
            self._priced = share
        compilation = compile_program(
            relaxed.program, self.options, self.checkpoint, relaxed.kept, keep_printed=False
        )
        for phase, seconds in compilation.seconds.items():
            self._seconds[phase] = self._seconds.get(phase, 0.0) + seconds
        return stage_of(compilation, self.program, relaxed, self.bounds.best)

    def _most(self) -> int:
        best = self.bounds.best
        return whole_cost(self.program).bounds()[1] if best is None else best

    def _standing(self, stage: Stage) -> Standing:
        own, relaxed, cost = stage.compilation.bits, stage.relaxation, stage.cost
        standing = Standing(
            cost, partial(relaxed.subtours, own) if relaxed and relaxed.circuits else None
        )
        standing.bounds.tighten(Bounds(floor=stage.floor))
        if relaxed and relaxed.least > cost.constant:
            # The objective's domain rules out that nothing is paid.
            standing.add_clause([ladder.rungs[0].literal for ladder in cost.ladders])
        return standing

    def _space(self, stage: Stage) -> Space:
        constraints = partial(_constraints, stage.compilation.program)
        return Space(
            stage.compilation.bits,
            self._decisions(stage),
            constraints,
            branching_literals(self.program.goal, stage.compilation.bits),
        )

    def _follow(
        self, stage: Stage, search: Search, standing: Standing, load: Loader
    ) -> Iterator[Values | None]:
        """Pass on what a search finds, until it is finished or ``self.stage`` is another."""
        size = len(self.program.statements) + len(self.program.variables)
        plans = _Plans(
            max(stage.effort, _LEAST_EFFORT_BEFORE_COMPILING),
            max(stage.effort / 4, _EFFORT_BEFORE_LABELLING),
        )
        self._excursions.pacing.begin(max(stage.effort / 2, _EFFORT_BEFORE_EXCURSIONS))
        if self.climbs:
            self.climbs.begin()
        shown, shown_at, steps, pause = None, 0.0, search.steps(), True
        while True:
            self.effort, values = search.effort, None
            over = standing.finished or standing.floor > stage.most
            # Checking each of a quick run of solutions would take longer than finding them.
            rested = self.effort - shown_at > size * _PER_ITEM_BETWEEN_SOLUTIONS
            if standing.best is not shown and standing.best and (over or pause or rested):
                shown, shown_at, before = standing.best, self.effort, self.bounds.best
                values = self._accept(stage, shown)
                plans.gain += 0 if before is None else before - self._most()
                if self.stage is not stage:
                    return
            if standing.best is shown:
                best, floor = self.bounds.best, standing.floor
                self.bounds.tighten(Bounds(floor=floor if best is None else min(floor, best)))
            yield values
            if over or self.bounds.met:
                return
            if pause:
                hint = self.hint
                yield from () if self.nested else self._look_aside(stage, plans, load)
                if self.bounds.met or self._moves_on(stage, plans):
                    return
                if self.hint is not hint:
                    self._begin(stage, search, self._decisions(stage))
            standing.bounds.tighten(self.bounds)
            pause = next(steps, True)

    def _moves_on(self, stage: Stage, plans: _Plans) -> bool:
        """Compile again if that is due and should pay, and say whether the stage has changed."""
        if self.effort <= plans.compiling_due:
            return False
        bite = self._prices and self._prices.kept(self._most()) < self._priced * _WORTH_COMPILING
        kept = 1.0 if self.bounds.best is None else 1 - stage.shrinkage(self.bounds.best)
        given = stage.relaxation is None and self.bounds.best is not None
        if bite or given or kept < plans.kept * _WORTH_COMPILING:
            plans.kept, plans.compiling_due = kept, self.effort + 4 * stage.effort
            # Narrower integers may be unary, and so take more clauses than the limit allows.
            with contextlib.suppress(SizeLimitError):
                later = self._compile()
                self.stage = later if bite or is_better(later, stage) else stage
        return self.stage is not stage

    def _look_aside(self, stage: Stage, plans: _Plans, load: Loader) -> Iterator[Values | None]:
        """Do what is due: the linear relaxation, labelling, local search and excursions."""
        if self.effort > plans.compiling_due and not self._tried_prices:
            yield from self._price(stage, load)
        if self.bounds.best is None and self.effort > plans.labelling_due:
            plans.labelling_due = math.inf
            if values := labelled(self.program, self.options, self.checkpoint, patient=True):
                self._keep(values)
            yield values
        while self.climbs and self.climbs.is_due(self.effort) and not self.bounds.met:
            main = Progress(self.effort, plans.gain)
            if values := self.climbs.turn(self.bounds, self.hint, main):
                self._keep(values)
            yield values
        large = stage.compilation.cnf.clauses >= _LEAST_CLAUSES_FOR_EXCURSIONS
        wanted = self.focus != "floor" and self.bounds.best is not None and not self.bounds.met
        while (
            large and wanted and self.effort > self._excursions.pacing.due and not self.bounds.met
        ):
            decisions = [self.program.variables[index] for index in self._decisions(stage)]
            if not decisions or any(variable.index not in self.hint for variable in decisions):
                break
            box = self._excursions.around(decisions, self.hint)
            visit = yield from self._visit(box, load, "solutions")
            self._excursions.record(visit, Progress(self.effort, plans.gain), stage.effort)

    def _price(self, stage: Stage, load: Loader) -> Iterator[Values | None]:
        """Take up the linear relaxation, if it bounds the cost as well as the search has so far."""
        self._tried_prices, terms = True, self._terms or unfold(self.program)
        prices, floor = priced(constraints_on(self.program, terms), terms.cost), self.bounds.floor
        if prices is None or floor is None or prices.floor < floor:
            return
        self.bounds.tighten(Bounds(floor=prices.floor))
        gap = min(self._most(), prices.most) - stage.floor
        if prices.floor - stage.floor <= _WORTH_PRICING * gap:
            return
        self._prices, size = prices, _FIRST_CORE
        while size < 2 * len(prices.point) and not self.bounds.met:
            if not (yield from self._visit(prices.core(size), load, "both")).exhausted:
                break
            size *= 2

    def _visit(self, box: Box, load: Loader, focus: str) -> Generator[Values | None, None, Visit]:
        """Look for better solutions in a box, for a little while."""
        program, before, bounds = self.program.copy(), self.bounds.best, replace(self.bounds)
        for variable, ends in box.items():
            program.confine(variable, (ends,))
        inner = Optimiser(
            program, self.options, bounds, self.hint, None, self.checkpoint, focus, nested=True
        )
        try:
            for values in inner.steps(load):
                if values is not None and self.bounds.tighten(Bounds(best=bounds.best)):
                    self.hint = inner.hint
                    yield values
                else:
                    yield None
                if inner.effort > _EFFORT_IN_A_BOX:
                    break
        except SizeLimitError:
            return Visit(_EFFORT_IN_A_BOX, 0, exhausted=False)
        effort = inner.effort + (inner.stage.effort if inner.stage else 0)
        gain = 0 if before is None or bounds.best is None else before - bounds.best
        return Visit(effort, gain, inner.effort <= _EFFORT_IN_A_BOX)

    def _begin(self, stage: Stage, search: Search, decisions: Sequence[int]) -> None:
        """Point the solver at the hint, or else where the cost and the model's author do."""
        compilation, own = stage.compilation, stage.compilation.bits
        phases = (-stage.cost.literals).tolist()
        if self.hint:
            live, source = compilation.program.variables, self.program.variables
            hint = {k: x for k, x in self.hint.items() if live[k] is source[k]}
            phases += value_literals(own, hint)
            for chosen in (hint, [k for k in decisions if k in hint]):
                pins = [x for k in chosen for x in bits.equal_to(own[k], hint[k]) or ()]
                if search.attempt(phases, pins):
                    return
        search.attempt(phases)

    def _decisions(self, stage: Stage) -> list[int]:
        program = stage.compilation.program
        terms = stage.relaxation.cost.weights if stage.relaxation else whole_cost(program).weights
        branched = [v for branching in self.program.goal.branching for v in branching.variables]
        for candidates in (branched, program.printed):
            live = [
                v
                for v in dict.fromkeys(candidates)
                if program.variables[v.index] is v and stage.compilation.keeps([v])
            ]
            others = [v for v in live if v not in terms]
            if len(chosen := others if 2 * len(others) >= len(live) else live) > 2:
                return [variable.index for variable in chosen]
        return [variable.index for variable in terms]

    def _accept(self, stage: Stage, assignment: Assignment) -> Values | None:
        """The values of a solution of the CNF, if they are a better solution of the program."""
        best = self.bounds.best
        if stage.cost.of(assignment) > (stage.most if best is None else best - 1):
            return None
        values = stage.compilation.decode(assignment)
        if stage.relaxation and (broken := stage.relaxation.complete(values)):
            self._restored.update(broken)
            self.stage = None
            return None
        check_solution(self.program, values)
        if best is not None and cost_of(self.program.goal, values) >= best:
            return None
        self._keep(values)
        return values

    def _keep(self, values: Values) -> None:
        self.bounds.best, self.hint = cost_of(self.program.goal, values), dict(enumerate(values))


def _constraints(program: Program) -> list[list[int]]:
    statements = (s for s in program.statements if not s.name.startswith("_"))
    seen: Arrays = {}
    return [[variable.index for variable in variables_of(s, seen)] for s in statements]
