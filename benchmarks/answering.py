"""Whole-process time to a checked answer, beside CP-SAT and CPMpy."""

from __future__ import annotations

import argparse
import math
import statistics
import sys
from collections.abc import Iterator
from pathlib import Path

from measure import Referee
from tables import DOCS, by_family, mean, name_of, table

SYSTEMS = ["pybee --jobs 2", "CP-SAT", "pybee", "pybee --no-simplify", "CPMpy"]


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
    yield f"Medians of {settings.seeds} seeds. Only CP-SAT solved: {', '.join(missed) or 'none'}."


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
