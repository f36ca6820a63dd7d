"""Write a model as DIMACS CNF."""

from __future__ import annotations

import argparse
import json
import sys
import time

from pybee.cli.arguments import (
    add_dialect,
    add_model_file,
    add_options,
    options_of,
    print_warning,
    read_program,
)
from pybee.compile.compiler import compile_program
from pybee.compile.output.cnf_file import write_compiled
from pybee.formats.files import refuse_overwriting
from pybee.formats.solutions import WITHOUT_SOLUTION
from pybee.language.collector import collector_paused
from pybee.language.dialects import DIALECTS, OWN, RELEASE
from pybee.language.program import Program


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_model_file(parser)
    add_dialect(parser)
    parser.add_argument(
        "-o", "--output", required=True, metavar="OUT.cnf", help="- for standard output"
    )
    parser.add_argument("--map", metavar="OUT.map", help="also write the map for `pybee decode`")
    parser.add_argument(
        "--map-format",
        choices=DIALECTS,
        default=OWN,
        help="2017 writes the files as BumbleBEE -dimacs does: none for a model that is refuted",
    )
    parser.add_argument("--xor", action="store_true", help="write xor clauses as 'x' lines")
    parser.add_argument("--json", action="store_true", help="print sizes and times as JSON")
    add_options(parser)


@collector_paused()
def run(arguments: argparse.Namespace) -> int:
    options = options_of(arguments)
    refuse_overwriting(arguments.file, arguments.output, arguments.map)
    started = time.perf_counter()
    program = read_program(arguments.file, arguments.dialect)
    read_seconds = time.perf_counter() - started
    map_2017 = arguments.map_format == RELEASE and _suits_2017_map(program)
    # A client of the 2017 map reads the values straight from the bits.
    keep = program.printed if map_2017 else ()
    only_best = program.goal.objective is not None and arguments.map is None
    compilation = compile_program(program, options, keep=keep, keep_printed=not only_best)
    started = time.perf_counter()
    cnf, unwritten = compilation.cnf, arguments.map_format == RELEASE and compilation.refuted
    if not unwritten:
        cnf = write_compiled(compilation, arguments.output, arguments.map, arguments.xor, map_2017)
    seconds = {"read": read_seconds, **compilation.seconds, "write": time.perf_counter() - started}
    sizes = {"clauses": cnf.clauses, "variables": cnf.variables, "xor_clauses": cnf.xor_clauses}
    report = sys.stderr if "-" in (arguments.output, arguments.map) else sys.stdout
    if arguments.json:
        print(
            json.dumps({**sizes, "refuted": compilation.refuted, "seconds": seconds}), file=report
        )
    elif unwritten:
        print(WITHOUT_SOLUTION["unsat"], file=report)
    else:
        xors = f" and {cnf.xor_clauses} xor clauses" if cnf.xor_clauses else ""
        print(f"% {cnf.clauses} clauses{xors} over {cnf.variables} variables", file=report)
    return 0


def _suits_2017_map(program: Program) -> bool:
    from pybee.compile.output.map_2017 import obstacle

    if cause := obstacle(program):
        print_warning(f"{program.file}: warning: {cause}, so the map is in pybee's own format")
    return not cause
