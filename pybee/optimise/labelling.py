"""A first solution from the rules alone: to bound a schedule early, or where solvers find none."""

from __future__ import annotations

import contextlib
from dataclasses import replace
from typing import Any

from pybee.compile.bridge import session
from pybee.compile.bridge.session import Checkpoint
from pybee.compile.options import Options
from pybee.compile.rewrites import rewrite
from pybee.errors import SizeLimitError
from pybee.language.evaluate import first_violation
from pybee.language.program import Goal, Program, Variable, domain_size
from pybee.solve.search import Values

# A bound is worth that much only where several integers have many values.
_MANY_VALUES, _SEVERAL = 64, 5
_MOST_STATEMENTS, _MOST_STATEMENTS_OF_A_SCHEDULE = 20_000, 100_000
_MACHINES = ("int_array_cumulative", "int_array_no_overlap")
_VERY_MANY = 2000
_MORE_INFERENCES, _INFERENCES_PER_STATEMENT = 10_000_000, 2000
# Placing a task may move every other.
_INFERENCES, _INFERENCES_PER_PAIR = 2_500_000, 150
# The rules of these have a guess/1.
_GUESSED = ("int_array_bin_packing", "int_array_bin_loads")


def looks_like_a_schedule(program: Program) -> bool:
    """Whether labelling is likely to give a solution soon, whose bound helps the compiler."""
    suits = len(_wide_decisions(program)) >= _SEVERAL or any(
        s.name in _GUESSED for s in program.statements
    )
    scheduling = any(s.name.startswith(_MACHINES) for s in program.statements)
    most = _MOST_STATEMENTS_OF_A_SCHEDULE if scheduling else _MOST_STATEMENTS
    return suits and len(program.statements) <= most


def labelled(
    program: Program, options: Options, checkpoint: Checkpoint, patient: bool = False
) -> Values | None:
    """A solution, if the rules lead straight to one. Be ``patient`` where a solver has failed."""
    if not options.simplify:
        return None
    branched = [v for branching in program.goal.branching for v in branching.variables]
    wide = _wide_decisions(program)
    groups: list[list[Any]] = [
        [order, first or "least", *(variable.index + 1 for variable in variables)]
        for variables, first, order in program.goal.branching
    ]
    # Modes and presences come before times.
    groups += [
        ["listed", "greatest" if v.domain is None and wide else "least", v.index + 1]
        for v in program.printed
        if not branched and not _is_wide(v)
    ]
    groups.append(["least", "least", *(variable.index + 1 for variable in wide)])
    inferences = _INFERENCES + _INFERENCES_PER_PAIR * min(len(wide), 1000) ** 2
    inferences += patient * (_MORE_INFERENCES + _INFERENCES_PER_STATEMENT * len(program.statements))
    plain = program.copy()
    plain.goal, plain.cep_groups = Goal(), []
    plain = rewrite(plain, branched)
    # No integer should get bits, which would only have to be kept in step.
    bitless, found = replace(options, unary_limit=2, cep=False), None
    with contextlib.suppress(SizeLimitError):
        found = session.label(plain, bitless, checkpoint, groups, inferences)
    if found is None:
        return None
    values: Values = [
        bool(value) if variable.domain is None else value
        for variable, value in zip(plain.variables, found, strict=True)
    ]
    values = plain.restore(values)
    return None if first_violation(program, values) else values


def is_crowded(program: Program) -> bool:
    """Whether it has so many wide integers that a solver is slow to find anything."""
    return sum(map(_is_wide, program.variables)) >= _VERY_MANY


def _wide_decisions(program: Program) -> list[Variable]:
    branched = [v for branching in program.goal.branching for v in branching.variables]
    return [v for v in branched or program.printed if _is_wide(v)]


def _is_wide(variable: Variable) -> bool:
    return domain_size(variable.domain or ()) >= _MANY_VALUES
