"""Models, as Python programs use them."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pybee.compiler import Compilation, compile_program
from pybee.formats.bee_reader import parse_program
from pybee.formats.compiled import write_compiled
from pybee.formats.files import FilePath, display_name, read_text
from pybee.formats.solutions import printed_values
from pybee.language.evaluate import value_of
from pybee.language.program import Program
from pybee.options import Options
from pybee.solve.backends import DEFAULT_SOLVER, open_backend, solver_name
from pybee.solve.search import distinct_solutions, improving_solutions


@dataclass(frozen=True)
class Result:
    """The outcome of ``Model.solve``.

    >>> result = parse("new_int(x,1,9)\\nsolve maximize x").solve()
    >>> result.status, result["x"]
    ('optimal', 9)
    """

    #: ``sat``, ``optimal`` or ``unsat``.
    status: str
    solution: dict[str, int] | None
    objective: int | None
    stats: dict[str, Any]

    def __getitem__(self, name: str) -> int:
        return (self.solution or {})[name]


class Compiled:
    """A model as clauses.

    >>> parse("new_int(x,1,4)").compile().clauses
    2
    """

    def __init__(self, compilation: Compilation) -> None:
        self._compilation = compilation
        cnf = compilation.cnf.without_xors()
        self.clauses = cnf.clauses
        self.variables = cnf.variables

    def write(self, path: FilePath, *, map: FilePath | None = None, xor: bool = False) -> None:
        """Write DIMACS, and perhaps the map for ``pybee decode``."""
        write_compiled(self._compilation, path, map, xor)


class Model:
    """Variables, constraints over them, and a goal.

    >>> model = parse("new_int(x,1,3)\\nint_neq(x,2)")
    >>> sorted(solution["x"] for solution in model.solutions())
    [1, 3]
    """

    def __init__(self) -> None:
        self._program = Program()

    def compile(self, **options: Any) -> Compiled:
        """Simplify and encode."""
        return Compiled(compile_program(self._program, Options.from_keywords(options)))

    def solve(
        self, *, solver: str = DEFAULT_SOLVER, seed: int | None = None, **options: Any
    ) -> Result:
        """Find a solution, or the best one if there is an objective."""
        solver, goal = solver_name(solver), self._program.goal
        compilation = compile_program(self._program, Options.from_keywords(options))
        started = time.perf_counter()
        with contextlib.closing(open_backend(solver, compilation.cnf, seed)) as backend:
            found = list(improving_solutions(compilation, backend, goal))
        stats = compilation.stats(solve=time.perf_counter() - started)
        if not found:
            return Result("unsat", None, None, stats)
        solution = printed_values(self._program, found[-1])
        if goal.objective is None:
            return Result("sat", solution, None, stats)
        return Result("optimal", solution, value_of(goal.objective, found[-1]), stats)

    def solutions(
        self, *, solver: str = DEFAULT_SOLVER, seed: int | None = None, **options: Any
    ) -> Iterator[dict[str, int]]:
        """Every solution, lazily. They differ on the printed variables."""
        solver, program = solver_name(solver), self._program
        compilation = compile_program(program, Options.from_keywords(options))
        with contextlib.closing(open_backend(solver, compilation.cnf, seed)) as backend:
            for values in distinct_solutions(compilation, backend, program.printed):
                yield printed_values(program, values)


def parse(text: str) -> Model:
    """The model in a ``.bee`` text."""
    return _model_of(parse_program(text))


def read(path: FilePath) -> Model:
    """The model in a ``.bee`` file, which may be compressed."""
    return _model_of(parse_program(read_text(path), display_name(path)))


def _model_of(program: Program) -> Model:
    model = Model()
    model._program = program
    return model
