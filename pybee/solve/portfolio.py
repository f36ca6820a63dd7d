"""Which solvers and encodings to race."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import cycle, islice
from typing import Any

from pybee.language.program import Program
from pybee.options import Options
from pybee.solve.backends import DEFAULT_SOLVER, solver_name
from pybee.solve.task import Strategy

#: The solver and the options of each job, in order. Further jobs start over with other seeds.
PORTFOLIO: tuple[tuple[str, dict[str, Any]], ...] = (
    ("cadical", {}),
    ("glucose", {"adder": "binary"}),
    ("cryptominisat", {}),
    ("kissat", {}),
    ("glucose", {}),
    ("cadical", {"adder": "binary"}),
)


def has_parity(program: Program) -> bool:
    """Whether a program has xor constraints that are more than gates."""
    return any(
        name.startswith(("bool_array_xor", "bool_array_iff")) and len(arguments[0]) > 2
        for name, arguments, _ in program.statements
    )


def strategies(
    jobs: int,
    solver: str | None,
    seed: int | None,
    options: Mapping[str, Any],
    parity: bool = False,
) -> list[Strategy]:
    """A different strategy for each job. The user's solver and options overrule the table."""
    chosen: list[Strategy] = []
    rows = PORTFOLIO if jobs > 1 else ((DEFAULT_SOLVER, {}),)
    if parity:
        # Its Gaussian elimination solves at once what the others may never finish.
        rows = tuple(sorted(rows, key=lambda row: row[0] != "cryptominisat"))
    for job, (name, overrides) in enumerate(islice(cycle(rows), jobs)):
        strategy = Strategy(
            solver_name(name if solver is None else solver),
            Options.from_keywords({**overrides, **options}),
            seed,
        )
        chosen.append(strategy._replace(seed=(seed or 0) + job) if strategy in chosen else strategy)
    return chosen
