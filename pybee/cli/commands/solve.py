"""Solve a model."""

from __future__ import annotations

import argparse
import json
from typing import Any

from pybee.cli.arguments import add_model_file, natural_number, read_program
from pybee.cli.solving import add_search_arguments, settings_of, watch_of, watched
from pybee.formats.solutions import COMPLETE, WITHOUT_SOLUTION, printed_values, solution_text
from pybee.solve.driver import Run, Settings
from pybee.solve.watch import Stopped, Watch


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_model_file(parser)
    parser.add_argument("-a", dest="count", action="store_const", const=0, help="all solutions")
    parser.add_argument(
        "-n", dest="count", type=natural_number, metavar="N", help="at most N solutions; 0 for all"
    )
    parser.add_argument("--stats", action="store_true", help="print sizes and times")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add_search_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    watch, settings = watch_of(arguments), settings_of(arguments)
    return _solve_bee(arguments, settings, watch)


def _solve_bee(arguments: argparse.Namespace, settings: Settings, watch: Watch) -> int:
    solutions: list[dict[str, Any]] = []
    answer: dict[str, Any] = {"status": "unknown", "solutions": solutions, "complete": False}
    try:
        with watched(watch, "reading"):
            program = read_program(arguments.file)
    except (Stopped, KeyboardInterrupt):
        return _conclude(arguments, {**answer, "stats": {"seconds": {"read": watch.elapsed}}})
    read_seconds = watch.elapsed
    with Run(program, settings, watch, count=arguments.count) as search:
        for values in search:
            if arguments.json:
                solutions.append(printed_values(program, values))
            else:
                print(f"{solution_text(printed_values(program, values))}\n", end="", flush=True)
    answer.update(status=search.status, complete=search.complete, stats=search.stats)
    answer["stats"]["seconds"] = {"read": read_seconds, **answer["stats"]["seconds"]}
    if program.goal.objective is not None:
        answer.update(objective=search.objective, bound=search.bound, complete=search.exhausted)
    return _conclude(arguments, answer)


def _conclude(arguments: argparse.Namespace, answer: dict[str, Any]) -> int:
    if arguments.json:
        print(json.dumps(answer))
        return 0
    if answer["status"] in WITHOUT_SOLUTION:
        print(WITHOUT_SOLUTION[answer["status"]])
    elif answer["complete"]:
        print(COMPLETE)
    elif answer.get("bound") is not None:
        print(f"% best {answer['objective']}, bound {answer['bound']}")
    if arguments.stats:
        seconds = answer["stats"].pop("seconds")
        for name, value in answer["stats"].items():
            print(f"% {name}: {value}")
        for name, value in seconds.items():
            print(f"% {name}: {value:.3f} s")
    return 0
