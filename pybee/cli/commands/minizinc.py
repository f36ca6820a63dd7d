"""Make pybee known to MiniZinc, for `minizinc --solver pybee`."""

from __future__ import annotations

import argparse

from pybee.flatzinc.configuration import install, solver_path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    choice = parser.add_mutually_exclusive_group(required=True)
    choice.add_argument(
        "--path", action="store_true", help="print the directory to put on MZN_SOLVER_PATH"
    )
    choice.add_argument("--install", action="store_true", help="register pybee for this user")


def run(arguments: argparse.Namespace) -> int:
    print(solver_path() if arguments.path else f"wrote {install()}")
    return 0
