"""What it takes to compile a folder of MiniZinc problems, beside what MiniZinc takes to flatten it.

python benchmarks/flatzinc_sizes.py FOLDER [--docs]

The folder is as for league.py.
"""

from __future__ import annotations

import argparse
import os
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from league import minizinc
from measure import PYBEE, run
from tables import printed_into_manual, table

from pybee.flatzinc.configuration import solver_path

_LISTED = 3


class Size(NamedTuple):
    seconds: float
    megabytes: float
    clauses: int
    flattening: float

    def cells(self) -> list[str]:
        return list(map(format, self, (".1f", ",.0f", ",", ".1f")))


def size_of(problem: Path, scratch: Path) -> Size:
    flat, files = scratch / "flat.fzn", [problem / "model.mzn", *problem.glob("data.*")]
    outputs = "--output-mode", "dzn", "--output-objective", "--fzn", flat, "--ozn", scratch / "ozn"
    started = time.perf_counter()
    minizinc("-c", "--solver", "pybee", *outputs, *files)
    flattening = time.perf_counter() - started
    process = run([*PYBEE, "compile", flat, "-o", scratch / "out.cnf", "--json"])
    report = process.json()
    seconds = sum(report["seconds"][phase] for phase in ("read", "simplify", "encode"))
    return Size(seconds, process.peak_bytes / 1e6, report["clauses"], flattening)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--docs", action="store_true", help="put the table into the manual")
    settings = parser.parse_args()
    os.environ["MZN_SOLVER_PATH"] = str(solver_path())
    problems = sorted(model.parent for model in settings.folder.glob("*/model.mzn"))
    with tempfile.TemporaryDirectory() as scratch:
        sizes = {problem.name: size_of(problem, Path(scratch)) for problem in problems}
    largest = {
        name
        for measure in range(3)
        for name in sorted(sizes, key=lambda name: -sizes[name][measure])[:_LISTED]
    }
    seconds, megabytes, clauses, flattening = zip(*sizes.values(), strict=True)
    rows = [[name, *sizes[name].cells()] for name in sorted(largest)]
    whole = Size(sum(seconds), max(megabytes), sum(clauses), sum(flattening))
    rows.append([f"**all {len(sizes)}**", *whole.cells()])
    titles = ["problem", "seconds", "peak MB", "clauses", "MiniZinc flattens (s)"]
    with printed_into_manual("flatzinc-sizes", settings.docs):
        print(*table(titles, rows), sep="\n")


if __name__ == "__main__":
    main()
