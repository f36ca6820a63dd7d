"""Clause counts and compile times beside the original BEE's."""

from __future__ import annotations

import argparse
import csv
import statistics
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from measure import PYBEE, run
from tables import by_family, mean, name_of, table

from pybee.compile.bridge.pipe import find_swipl
from pybee.compile.bridge.sources import prolog_directory

# The recorded figures come from a machine on which this goal took this long.
CALIBRATION = "numlist(1,1000,L), forall(between(1,3000,_), (reverse(L,R), sum_list(R,_)))"
CALIBRATION_SECONDS = 0.34
#: What the original's bCompile/2 took there on the model of drop_in.pl.
DROP_IN_SECONDS = 0.08
_ROUNDS = 10


@dataclass
class Original:
    clauses: int
    seconds: float


def machine_factor(tries: int) -> float:
    goal = f"statistics(cputime,A), {CALIBRATION}, statistics(cputime,B), T is B-A, print(T)"
    command = [find_swipl(), "-f", "none", "-g", goal, "-t", "halt"]
    return min(float(run(command).output) for _ in range(tries)) / CALIBRATION_SECONDS


def originals(
    models: list[Path], live: str | None, factor: float
) -> tuple[dict[str, Original], str]:
    found = {}
    if live:
        for model in models:
            command = [*PYBEE, "crosscheck", model, "--against", live, "--compile-only", "--json"]
            other = run(command).json()["other"]
            if other["clauses"] is not None and other["compile_seconds"]:
                found[name_of(model)] = Original(other["clauses"], other["compile_seconds"])
        return found, "The original's seconds are measured live, as `pybee crosscheck` gives them."
    recorded = models[0].with_name("original_bee.csv")
    if not recorded.exists():
        return found, "There are no figures for the original BEE."
    with recorded.open() as stream:
        for row in csv.DictReader(stream):
            seconds = sum(float(row[f"{phase}_seconds"]) for phase in ("read", "compile", "write"))
            found[row["model"]] = Original(int(row["clauses"]), seconds * factor)
    return (
        found,
        f"The original's seconds are recorded ones, scaled by {factor:.2f} to this machine.",
    )


def compiling(models: list[Path], scratch: Path, settings: argparse.Namespace) -> Iterator[str]:
    def command(model: Path) -> list[object]:
        return [*PYBEE, "compile", model, "-o", scratch / "out.cnf", "--json"]

    # A machine has quick spells and slow ones, so the tries of both sides are spread over time.
    factors, reports = [], {model: [] for model in models}
    for _ in range(_ROUNDS):
        factors.append(machine_factor(2))
        for model in models:
            reports[model].append(run(command(model)).json())
    original, note = originals(models, settings.original, min(factors))
    columns: dict[str, dict[Path, float]] = {
        key: {} for key in ("own", "plain", "size", "time", "speed")
    }
    for model in models:
        seconds = columns["time"][model] = min(sum(r["seconds"].values()) for r in reports[model])
        other, clauses = original.get(name_of(model)), reports[model][0]["clauses"]
        if other:
            columns["speed"][model] = other.seconds / seconds
        if clauses > 1:
            columns["own"][model] = clauses
            columns["plain"][model] = run([*command(model), "--no-simplify"]).json()["clauses"]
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


def drop_in(models: list[Path], scratch: Path, settings: argparse.Namespace) -> Iterator[str]:
    def row(title: str, tree: Path, extra: str) -> list[str]:
        files = tree / "beeCompiler" / "bCompiler.pl", Path(__file__).with_name("drop_in.pl")
        goal = f"measure(bCompile, [{extra}])"
        command = [find_swipl(), "-f", "none", "-g", goal, "-t", "halt", *files]
        runs = [list(map(float, run(command).output.split())) for _ in range(5)]
        first, later = [times[0] for times in runs], [x for times in runs for x in times[1:]]
        return [title, *(f"{statistics.median(times):.3f}" for times in (first, later))]

    compat = Path(prolog_directory()) / "compat"
    rows = [row("pybee", compat, ""), row("pybee, with a `bool2int`", compat, "bool2int(_, _)")]
    if settings.original and Path(settings.original).is_dir():
        rows.append(row("the original", Path(settings.original), ""))
    else:
        recorded = DROP_IN_SECONDS * machine_factor(2 * _ROUNDS)
        rows.append(["the original, recorded and scaled", "", f"{recorded:.3f}"])
    yield from table(["median CPU seconds", "first call", "later calls"], rows)
