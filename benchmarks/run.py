"""pybee and its peers, side by side. Prints Markdown tables, and can put them into the manual.

    .venv/bin/python benchmarks/run.py [DIRECTORY] [--only PART] [--docs]

Without a directory of .bee models it generates its own. If the directory has original_bee.csv,
those recorded figures stand in for the original BEE, unless --original points at a copy of it.
"""

from __future__ import annotations

import argparse
import importlib.util
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import instances
from answering import answering
from compiling import compiling, drop_in
from encodings_compared import defaults, papers
from measure import PYBEE, run
from tables import put_in_manual, table

import pybee

SMALL_MODEL = """new_int(x,1,9)
new_int(y,1,9)
new_int(z,1,20)
new_bool(b)
new_bool(c)
int_plus(x,y,z)
int_array_allDiff([x,y,z])
int_lt_reif(x,y,b)
bool_array_or([b,c])
solve satisfy
"""


def starting(models: list[Path], scratch: Path, settings: argparse.Namespace) -> Iterator[str]:
    (scratch / "small.bee").write_text(SMALL_MODEL)
    floor = [sys.executable, "-c", "import numpy, janus_swi, pycryptosat"]
    pairs = [
        (run(floor).seconds, run([*PYBEE, "solve", scratch / "small.bee"]).seconds)
        for _ in range(21)
    ]
    imports, solve = map(statistics.median, zip(*pairs, strict=True))
    times = []
    for _ in range(501):
        started = time.perf_counter()
        pybee.parse(SMALL_MODEL).solve()
        times.append(time.perf_counter() - started)
    rows = [
        ["importing numpy, janus_swi and pycryptosat", f"{1000 * imports:.0f}"],
        [f"`pybee solve` on ten lines ({solve / imports:.2f} times that)", f"{1000 * solve:.0f}"],
        ["parsing and solving them in a running process", f"{1000 * statistics.median(times):.1f}"],
    ]
    yield from table(["what", "median ms"], rows)


def scaling(models: list[Path], scratch: Path, settings: argparse.Namespace) -> Iterator[str]:
    rows = []
    for name, make in instances.SCALING.items():
        model = instances.write(make, scratch / "large.bee")
        command = [*PYBEE, "compile", model, "-o", scratch / "out.cnf", "--json"]
        process = min((run(command) for _ in range(2)), key=lambda process: process.seconds)
        clauses, peak = process.json()["clauses"], process.peak_bytes
        each = f"{peak / clauses:.0f}" if clauses else ""
        rows.append([name, f"{clauses:,}", f"{process.seconds:.1f}", f"{peak / 1e6:,.0f}", each])
    yield from table(["model", "clauses", "seconds", "peak MB", "bytes per clause"], rows)


PARTS: dict[str, Callable[[list[Path], Path, argparse.Namespace], Iterator[str]]] = {
    "compiling": compiling,
    "drop-in": drop_in,
    "answering": answering,
    "starting": starting,
    "scaling": scaling,
    "papers": papers,
    "defaults": defaults,
}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument(
        "directory", nargs="?", type=Path, help="of .bee models, perhaps compressed"
    )
    parser.add_argument("--only", choices=PARTS, action="append", help="run just this part")
    parser.add_argument(
        "--original", metavar="PATH", help="a BEE directory or BumbleBEE executable"
    )
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--limit", type=float, default=60, help="seconds for --jobs 2 and CP-SAT")
    parser.add_argument("--short-limit", type=float, default=10, help="seconds for the others")
    parser.add_argument("--docs", action="store_true", help="also rewrite docs/benchmarks.md")
    settings = parser.parse_args()
    if "answering" in (settings.only or PARTS) and not importlib.util.find_spec("ortools"):
        parser.error("the peers are not installed: run scripts/setup")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        if settings.directory:
            models = sorted(settings.directory.glob("*.bee*"))
        else:
            models = [
                instances.write(make, scratch / f"{key}.bee")
                for key, make in instances.SUITE.items()
            ]
        if not models:
            parser.error(f"no .bee files in {settings.directory}")
        for part in settings.only or PARTS:
            text = "\n".join(PARTS[part](models, scratch, settings))
            print(f"## {part}\n\n{text}\n", flush=True)
            if settings.docs:
                put_in_manual(part, text)


if __name__ == "__main__":
    main()
