"""pybee and its peers, side by side. Prints Markdown tables, and can put them into the manual.

    .venv/bin/python benchmarks/run.py [DIRECTORY] [--only PART] [--docs]

Without a directory of .bee models it generates its own. If the directory has original_bee.csv,
those recorded figures stand in for the original BEE, unless --original points at a copy of it.
"""

from __future__ import annotations

import argparse
import csv
import math
import re
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import instances
from measure import PYBEE, Referee, run

import pybee
from pybee.bridge.pipe import find_swipl

DOCS = Path(__file__).resolve().parent.parent / "docs"
SYSTEMS = ["pybee --jobs 2", "CP-SAT", "pybee", "pybee --no-simplify", "CPMpy"]
# The recorded figures come from a machine on which this goal took this long.
CALIBRATION = "numlist(1,1000,L), forall(between(1,3000,_), (reverse(L,R), sum_list(R,_)))"
CALIBRATION_SECONDS = 0.34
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


@dataclass
class Original:
    clauses: int
    seconds: float


def name_of(model: Path) -> str:
    return model.name.partition(".bee")[0]


def family_of(model: Path) -> str:
    """The quasigroups count as one model."""
    return "qcp" if name_of(model).startswith("qcp") else name_of(model)


def by_family(values: dict[Path, float]) -> dict[str, float]:
    groups: dict[str, list[float]] = {}
    for model, value in values.items():
        groups.setdefault(family_of(model), []).append(value)
    return {family: statistics.geometric_mean(group) for family, group in groups.items()}


def mean(values: dict[Path, float]) -> float:
    return statistics.geometric_mean(by_family(values).values()) if values else math.nan


def table(titles: Iterable[str], rows: Iterable[Iterable[object]]) -> Iterator[str]:
    titles = list(titles)
    for cells in (titles, ["---", *["--:"] * (len(titles) - 1)], *rows):
        yield f"| {' | '.join(map(str, cells))} |"


def machine_factor() -> float:
    goal = f"statistics(cputime,A), {CALIBRATION}, statistics(cputime,B), T is B-A, print(T)"
    times = [run([find_swipl(), "-f", "none", "-g", goal, "-t", "halt"]).output for _ in range(5)]
    return min(map(float, times)) / CALIBRATION_SECONDS


def originals(models: list[Path], live: str | None) -> tuple[dict[str, Original], str]:
    found = {}
    if live:
        for model in models:
            other = run([*PYBEE, "crosscheck", model, "--against", live, "--json"]).json()["other"]
            if other["clauses"] is not None and other["compile_seconds"]:
                found[name_of(model)] = Original(other["clauses"], other["compile_seconds"])
        return found, "The original's seconds are measured live, as `pybee crosscheck` gives them."
    recorded = models[0].with_name("original_bee.csv")
    if not recorded.exists():
        return found, "There are no figures for the original BEE."
    factor = machine_factor()
    with recorded.open() as stream:
        for row in csv.DictReader(stream):
            seconds = sum(float(row[f"{phase}_seconds"]) for phase in ("read", "compile", "write"))
            found[row["model"]] = Original(int(row["clauses"]), seconds * factor)
    return (
        found,
        f"The original's seconds are recorded ones, scaled by {factor:.2f} to this machine.",
    )


def compiling(models: list[Path], scratch: Path, settings: argparse.Namespace) -> Iterator[str]:
    original, note = originals(models, settings.original)
    columns: dict[str, dict[Path, float]] = {
        key: {} for key in ("own", "plain", "size", "time", "speed")
    }
    for model in models:
        command = [*PYBEE, "compile", model, "-o", scratch / "out.cnf", "--json"]
        reports = [run(command).json() for _ in range(3)]
        seconds = columns["time"][model] = min(sum(r["seconds"].values()) for r in reports)
        other, clauses = original.get(name_of(model)), reports[0]["clauses"]
        if other:
            columns["speed"][model] = other.seconds / seconds
        if clauses > 1:
            columns["own"][model] = clauses
            columns["plain"][model] = run([*command, "--no-simplify"]).json()["clauses"]
            if other:
                columns["size"][model] = clauses / other.clauses
    formats = {"own": ",.0f", "plain": ",.0f", "size": ".2f", "time": ".3f", "speed": ".1f"}
    folded = {key: by_family(values) for key, values in columns.items()}
    rows = [
        [
            family,
            *(
                format(folded[k][family], f) if family in folded[k] else ""
                for k, f in formats.items()
            ),
        ]
        for family in folded["time"]
    ]
    rows.append(
        [
            "**geometric mean**",
            "",
            "",
            f"**{mean(columns['size']):.2f}**",
            "",
            f"**{mean(columns['speed']):.1f}**",
        ]
    )
    titles = [
        "model",
        "clauses",
        "with `--no-simplify`",
        "÷ original's",
        "seconds",
        "times as fast",
    ]
    yield from table(titles, rows)
    if original:
        note += (
            f" The worst single model has {max(columns['size'].values()):.2f} times its clauses,"
            f" and the slowest is {min(columns['speed'].values()):.1f} times as fast."
        )
    yield from ("", note)


def answering(models: list[Path], scratch: Path, settings: argparse.Namespace) -> Iterator[str]:
    medians: dict[str, dict[Path, float]] = {system: {} for system in SYSTEMS}
    for model in models:
        referee = Referee(model)
        for system in SYSTEMS:
            limit = settings.limit if system in SYSTEMS[:2] else settings.short_limit
            times = []
            for seed in range(1, 2 if system == "CPMpy" else settings.seeds + 1):
                if (seconds := referee.seconds(system, seed, limit)) is not None:
                    times.append(seconds)
                if times.count(math.inf) > settings.seeds // 2:
                    break
            print(name_of(model), system, *(f"{t:.2f}" for t in times), file=sys.stderr)
            if times:
                medians[system][model] = statistics.median_high(times)
    yield from answer_table(medians, settings)
    draw_cactus(medians, (DOCS if settings.docs else Path()) / "cactus.svg")


def answer_table(
    medians: dict[str, dict[Path, float]], settings: argparse.Namespace
) -> Iterator[str]:
    folded = {system: by_family(times) for system, times in medians.items()}

    def cell(system: str, family: str) -> str:
        seconds = folded[system].get(family)
        limit = settings.limit if system in SYSTEMS[:2] else settings.short_limit
        return (
            "n/a" if seconds is None else f">{limit:g}" if seconds == math.inf else f"{seconds:.2f}"
        )

    own, peer = medians["pybee --jobs 2"], medians["CP-SAT"]
    ratios = {
        model: min(peer[model], settings.limit) / min(own[model], settings.limit) for model in peer
    }
    speed = by_family(ratios)
    rows = [
        [
            family,
            *(cell(system, family) for system in SYSTEMS),
            f"{speed.get(family, math.nan):.1f}",
        ]
        for family in folded["pybee"]
    ]
    solved = [
        f"{sum(map(math.isfinite, times.values()))} of {len(times)}" for times in medians.values()
    ]
    rows += [
        ["solved", *solved, ""],
        ["**geometric mean**", *[""] * len(SYSTEMS), f"**{mean(ratios):.1f}**"],
    ]
    yield from table(["model", *SYSTEMS, "CP-SAT ÷ `--jobs 2`"], rows)
    missed = [name_of(model) for model in peer if peer[model] < own[model] == math.inf]
    yield ""
    yield f"Medians of {settings.seeds} seeds. Solved by CP-SAT alone: {', '.join(missed) or 'none'}."


def draw_cactus(medians: dict[str, dict[Path, float]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4), layout="tight")
    axes = figure.subplots()
    for (system, times), marker in zip(medians.items(), "os^vD", strict=True):
        solved = sorted(filter(math.isfinite, times.values()))
        axes.plot(range(1, len(solved) + 1), solved, marker=marker, markersize=4, label=system)
    axes.set(xlabel="models solved", ylabel="seconds to answer, whole process", yscale="log")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path, metadata={"Date": None})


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
        process = run([*PYBEE, "compile", model, "-o", scratch / "out.cnf", "--json"])
        clauses, peak = process.json()["clauses"], process.peak_bytes
        each = f"{peak / clauses:.0f}" if clauses else ""
        rows.append([name, f"{clauses:,}", f"{process.seconds:.1f}", f"{peak / 1e6:,.0f}", each])
    yield from table(["model", "clauses", "seconds", "peak MB", "bytes per clause"], rows)


PARTS: dict[str, Callable[[list[Path], Path, argparse.Namespace], Iterator[str]]] = {
    "compiling": compiling,
    "answering": answering,
    "starting": starting,
    "scaling": scaling,
}


def put_in_manual(part: str, text: str) -> None:
    page = DOCS / "benchmarks.md"
    between_marks = rf"(?<=<!-- {part} -->\n).*?(?=<!-- end -->)"
    page.write_text(
        re.sub(between_marks, lambda _: f"{text}\n", page.read_text(), count=1, flags=re.S)
    )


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
