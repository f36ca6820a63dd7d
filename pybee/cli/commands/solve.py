"""Solve a model."""

from __future__ import annotations

import argparse
import contextlib
import json
import time
from itertools import islice

from pybee.cli.arguments import (
    add_model_file,
    add_options,
    natural_number,
    options_of,
    read_program,
)
from pybee.compiler import compile_program
from pybee.formats.solutions import COMPLETE, WITHOUT_SOLUTION, printed_values, solution_text
from pybee.solve.backends import DEFAULT_SOLVER, open_backend, solver_name
from pybee.solve.search import distinct_solutions, improving_solutions


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_model_file(parser)
    parser.add_argument("-a", dest="count", action="store_const", const=0, help="all solutions")
    parser.add_argument(
        "-n", dest="count", type=natural_number, metavar="N", help="at most N solutions; 0 for all"
    )
    parser.add_argument(
        "--solver",
        default=DEFAULT_SOLVER,
        metavar="S",
        help="cryptominisat (default), cadical, kissat, glucose, minisat, or a PySAT name",
    )
    parser.add_argument("--seed", type=int, metavar="N", help="vary the solver's search")
    parser.add_argument("--stats", action="store_true", help="print sizes and times")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add_options(parser)


def run(arguments: argparse.Namespace) -> int:
    solver, options = solver_name(arguments.solver), options_of(arguments)
    started = time.perf_counter()
    program = read_program(arguments.file)
    read_seconds = time.perf_counter() - started
    compilation = compile_program(program, options)
    started, goal, solutions = time.perf_counter(), program.goal, []
    with contextlib.closing(open_backend(solver, compilation.cnf, arguments.seed)) as backend:
        if goal.objective is None:
            count = goal.solutions if arguments.count is None else arguments.count
            found = distinct_solutions(compilation, backend, program.printed)
        else:
            count = arguments.count or 0
            found = improving_solutions(compilation, backend, goal)
        shown = 0
        for values in islice(found, count or None):
            shown += 1
            if arguments.json:
                solutions.append(printed_values(program, values))
            else:
                print(solution_text(printed_values(program, values)), flush=True)
    status = "sat" if shown else "unsat"
    if shown and goal.objective is not None and shown != count:
        status = "optimal"
    stats = compilation.stats(read=read_seconds, solve=time.perf_counter() - started)
    if arguments.json:
        print(json.dumps({"status": status, "solutions": solutions, "stats": stats}))
        return 0
    if not shown:
        print(WITHOUT_SOLUTION[status])
    elif goal.objective is None or status == "optimal":
        print(COMPLETE)
    if arguments.stats:
        seconds = stats.pop("seconds")
        for name, value in stats.items():
            print(f"% {name}: {value}")
        for name, value in seconds.items():
            print(f"% {name}: {value:.3f} s")
    return 0
