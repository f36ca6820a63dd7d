"""A model from Prolog, and what Prolog may ask of it."""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping, Sequence
from typing import Any

from pybee.compile import bits
from pybee.compile.compiler import Compilation, compile_program
from pybee.compile.encode.cnf import Cnf
from pybee.compile.options import Options
from pybee.compile.output.cnf_file import write_compiled
from pybee.errors import PybeeError
from pybee.formats.files import refuse_overwriting
from pybee.hosted.clauses import write_clauses
from pybee.hosted.host import take_signals
from pybee.hosted.terms import DomainError, ModelReader, read_solver
from pybee.language.collector import collector_paused
from pybee.language.program import Variable
from pybee.run.driver import MAX_JOBS, Run, Settings
from pybee.solve.search import Values
from pybee.solve.watch import Stopped, Watch


class Problem:
    """Compiles when first asked, because Prolog holds signals back while it is constructed."""

    def __init__(self, request: Mapping[str, Any]) -> None:
        self._watch = Watch(request["time_limit"], cancelled=take_signals)
        reader = ModelReader(request)
        self._program = reader.program
        self._distinct = self._program.printed
        if request["distinct"] is not None:
            self._distinct = [reader.variables[name] for name in request["distinct"]]
        if (jobs := request["jobs"]) > MAX_JOBS:
            raise DomainError("bee_jobs", jobs, f"there can be at most {MAX_JOBS}")
        solver = read_solver(request["solver"])
        self._settings = Settings(solver, request["seed"], jobs, dict(request["settings"]))
        # A dialect's translation may add variables, which come after these.
        self._variables = list(reader.variables.values())
        self._compilation: Compilation | None = None
        self._run: Run | None = None

    def _compiled(self, keep: Sequence[Variable]) -> Compilation:
        """The compilation, with exact bits for these variables."""
        if self._compilation is None or not self._compilation.keeps(keep):
            options = Options(**self._settings.options)
            self._compilation = compile_program(self._program, options, self._watch.check, keep)
        return self._compilation

    def _search(self, count: int) -> Run:
        self._run = self._run or Run(
            self._program,
            self._settings,
            self._watch,
            count=count,
            projection=self._distinct,
            compilation=self._compiled(self._distinct),
        )
        return self._run

    def next_solution(self) -> tuple[list[int], bool] | None:
        """The pair of another solution and whether it is certain to be the last."""
        run = self._search(0)
        if (values := next(iter(run), None)) is None:
            self._require(run.complete)
            return None
        assert self._compilation
        own = self._compilation.bits
        last = not any(bits.equal_to(own[v.index], values[v.index]) for v in self._distinct)
        return self._prolog_values(values), last

    def best_solution(self, or_good: bool) -> tuple[list[int], bool] | None:
        """The pair of a solution and whether it is optimal, as it must be unless ``or_good``."""
        run = self._search(1 if self._program.goal.objective is None else 0)
        best = deque(run, maxlen=1)
        self._require(run.complete or (or_good and bool(best)))
        return (self._prolog_values(best[0]), run.complete) if best else None

    def _prolog_values(self, values: Values) -> list[int]:
        own = values[: len(self._variables)]
        return [2 * value - 1 if isinstance(value, bool) else value for value in own]

    def _require(self, answered: bool) -> None:
        if not answered:
            raise PybeeError("the solver died") if self._watch.remaining else Stopped()

    def write(self, path: str, map_path: str | None, xor: bool) -> None:
        """Write DIMACS, and perhaps its map."""
        refuse_overwriting(path, map_path)
        write_compiled(self._compiled(()), path, map_path, xor)

    def sizes(self, xor: bool) -> dict[str, Any]:
        """The size of the CNF that is solved, and whether simplification refuted the model."""
        compilation = self._compiled(self._distinct)
        cnf = _cnf(compilation, xor)
        clauses = cnf.clauses + cnf.xor_clauses
        return {"clauses": clauses, "variables": cnf.variables, "refuted": compilation.refuted}

    @collector_paused()
    def clauses(self, xor: bool) -> dict[str, Any] | None:
        """The CNF and each variable's bits, or ``None`` if simplification refuted the model."""
        compilation = self._compiled(self._variables)
        if compilation.refuted:
            return None
        return write_clauses(_cnf(compilation, xor), compilation.bits[: len(self._variables)])

    def close(self) -> None:
        """Free the solver, and end its processes."""
        if self._run is not None:
            self._run.close()


def _cnf(compilation: Compilation, xor: bool) -> Cnf:
    return compilation.cnf if xor else compilation.cnf.without_xors()
