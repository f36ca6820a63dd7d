"""Our sizes beside the papers' tables, and the solving times behind the default encodings."""

from __future__ import annotations

import argparse
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean, mean
from typing import Any

from instances import bibd, girth_five, n_fractions, vertex_magic
from measure import PYBEE, run
from tables import family_of, name_of, table

import pybee

# Clauses as published. Thesis: Metodi (2012). 2013: Codish, Fekete and Metodi.
THESIS_TABLE_4 = {(8, range(134, 144)): 248_000, (10, range(258, 278)): 1_229_000}
THESIS_TABLE_5 = {
    (7, 420, 180, 3, 60): 698_579,
    (12, 132, 33, 3, 6): 180_238,
    (15, 45, 24, 8, 12): 116_016,
    (15, 70, 14, 3, 2): 81_563,
    (19, 19, 9, 9, 4): 39_931,
    (21, 21, 5, 5, 1): 0,
    (25, 25, 9, 9, 3): 92_059,
    (25, 30, 6, 5, 1): 24_594,
}
# Without and with complete equi-propagation.
TABLE_2_OF_2013 = {
    15: (23_424, 13_421),
    16: (30_136, 18_339),
    17: (37_074, 21_495),
    18: (45_498, 26_765),
    19: (54_918, 30_626),
    20: (68_225, 43_336),
}
# With full adders, and with unary columns.
TABLE_3_OF_2013 = {
    3: (25_492, 23_793),
    4: (56_125, 47_743),
    5: (98_712, 78_607),
    6: (164_908, 118_850),
}

VARIANTS = {
    "defaults": [],
    "`adder=hybrid`": ["--adder", "hybrid"],
    "`adder=binary`": ["--adder", "binary"],
    "`adder=binary`, full adders": ["--adder", "binary", "--columns", "full_adders"],
    "`at_most_one=pairwise`": ["--at-most-one", "pairwise"],
    "`all_different=dual`": ["--all-different", "dual"],
}
SOLVERS = ("cryptominisat", "glucose")


def papers(models: list[Path], scratch: Path, settings: argparse.Namespace) -> Iterator[str]:
    def clauses(model: pybee.Model, **options: Any) -> int:
        return model.compile(**options).clauses

    def row(source: str, model: str, theirs: int, ours: float) -> list[str]:
        return [f"{source}: {model}", f"{theirs:,}", f"{ours:,.0f}"]

    rows = []
    for (n, magics), theirs in THESIS_TABLE_4.items():
        ours = mean(clauses(vertex_magic.build(n, magic)) for magic in magics)
        rows.append(row("thesis, table 4", f"vertex-magic K{n}, mean", theirs, ours))
    for design, theirs in THESIS_TABLE_5.items():
        rows.append(
            row("thesis, table 5", f"design {design}", theirs, clauses(bibd.build(*design)))
        )
    for n, published in TABLE_3_OF_2013.items():
        for columns, theirs in zip(("full_adders", "unary"), published, strict=True):
            ours = clauses(n_fractions.build(n, 99**n), columns=columns)
            rows.append(row("2013, table 3", f"{n} fractions, `columns={columns}`", theirs, ours))
    yield from table(["model", "published clauses", "pybee"], rows)
    yield ""
    rows = []
    for n, published in TABLE_2_OF_2013.items():
        own = [clauses(girth_five.build(n, cep)) for cep in (False, True)]
        fixed = edges_fixed_by_cep(n, scratch)
        cells = [f"{a:,} → {b:,} ({1 - b / a:.0%})" for a, b in (published, own)]
        rows.append([str(n), *cells, f"{fixed} of {n * (n - 1) // 2}"])
    yield from table(["girth 5, nodes", "2013, table 2: CEP saves", "pybee", "edges fixed"], rows)


def edges_fixed_by_cep(nodes: int, scratch: Path) -> int:
    girth_five.build(nodes, cep=True).write(scratch / "girth.bee")
    simplified = run([*PYBEE, "simplify", scratch / "girth.bee"]).output
    return len(re.findall(r"^'edge\[\d+\]' = (?:true|false)$", simplified, re.MULTILINE))


def defaults(models: list[Path], scratch: Path, settings: argparse.Namespace) -> Iterator[str]:
    """Each variant against the defaults, on the models whose clauses it changes."""

    def clauses(model: Path, variant: str) -> int:
        command = [*PYBEE, "compile", model, "-o", scratch / "out.cnf", "--json"]
        return int(run([*command, *VARIANTS[variant]]).json()["clauses"])

    def seconds(model: Path, variant: str, solver: str) -> float:
        command = [*PYBEE, "solve", model, "--solver", solver, *VARIANTS[variant], "--seed"]
        seeds = range(1, settings.seeds + 1)
        return geometric_mean(run([*command, seed], settings.short_limit).seconds for seed in seeds)

    ratios: dict[str, list[list[float]]] = {}
    for model in {family_of(model): model for model in models}.values():
        sizes = {variant: clauses(model, variant) for variant in VARIANTS}
        changed = [variant for variant in VARIANTS if sizes[variant] != sizes["defaults"]]
        usual = {solver: seconds(model, "defaults", solver) for solver in SOLVERS if changed}
        for variant in changed:
            row = [seconds(model, variant, solver) / usual[solver] for solver in SOLVERS]
            print(name_of(model), variant, *(f"{ratio:.2f}" for ratio in row), file=sys.stderr)
            ratios.setdefault(variant, []).append(row)
    rows = [
        [variant, len(found), *(f"{geometric_mean(r):.2f}" for r in zip(*found, strict=True))]
        for variant in VARIANTS
        if (found := ratios.get(variant))
    ]
    yield from table(["time ÷ the defaults'", "models", *SOLVERS], rows)
