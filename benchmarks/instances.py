"""Generated benchmark models, as .bee text. Most families are those of the examples."""

from __future__ import annotations

import multiprocessing
import random
import sys
from collections.abc import Callable
from itertools import combinations
from pathlib import Path

import numpy as np

import pybee

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "examples"))
import bibd
import dna_words
import girth_five
import n_fractions as n_fractions
import quasigroup
import vertex_magic


def queens(n: int) -> pybee.Model:
    model = pybee.Model()
    columns, rows = model.int_var(1, n, shape=n, name="queen"), np.arange(n)
    model.add(pybee.all_different(columns + slope * rows) for slope in (-1, 0, 1))
    return model


def magic_squares(n: int, count: int = 1) -> pybee.Model:
    model, total = pybee.Model(), n * (n * n + 1) // 2
    for cells in model.int_var(1, n * n, shape=(count, n, n), name="cell"):
        lines = [*cells, *cells.T, cells.diagonal(), cells[::-1].diagonal()]
        model.add(pybee.all_different(cells), (line.sum() == total for line in lines))
    return model


def golomb(marks: int, longest: int) -> pybee.Model:
    model = pybee.Model()
    places = [0, *model.int_var(1, longest, shape=marks - 1, name="mark")]
    gaps = model.int_var(1, longest, shape=marks * (marks - 1) // 2, name="gap")
    for (a, b), gap in zip(combinations(places, 2), gaps, strict=True):
        model.post("int_plus", a, gap, b)
    model.add(pybee.all_different(gaps), gaps[0] < gaps[-1])
    model.minimize(places[-1])
    return model


def parity(n: int, seed: int) -> str:
    """Random xors that a planted assignment satisfies, and a bound on the number of true bits."""
    rng = random.Random(seed)
    planted = [rng.random() < 0.5 for _ in range(n)]
    lines = [f"new_bool(x{k})" for k in range(n)]
    for _ in range(n - n // 25):
        chosen = rng.sample(range(n), rng.randint(3, 6))
        sign = "" if sum(planted[k] for k in chosen) % 2 else "-"
        lines.append(f"bool_array_xor([{sign}{','.join(f'x{k}' for k in chosen)}])")
    lines.append(f"bool_array_sum_leq([{','.join(f'x{k}' for k in range(n))}],{sum(planted)})")
    return "\n".join(lines)


def chain(length: int) -> str:
    """Shuffled implications, whose first premise comes last: the worst case for sweeping."""
    links = [f"bool_array_or([-b{k},b{k + 1}])" for k in range(length)]
    random.Random(1).shuffle(links)
    return "\n".join([*(f"new_bool(b{k})" for k in range(length + 1)), *links, "bool_eq(b0,true)"])


def plain_design(v: int, b: int, r: int, k: int, shared: int) -> str:
    """A block design with a gate for every pair in every block: many constraints, all small."""

    def sum_of(names: list[str], total: int) -> str:
        return f"bool_array_sum_eq([{','.join(names)}],{total})"

    rows = [[f"x{i}_{j}" for j in range(b)] for i in range(v)]
    lines = [f"new_bool({name})" for row in rows for name in row]
    lines += [sum_of(row, r) for row in rows]
    lines += [sum_of(list(column), k) for column in zip(*rows, strict=True)]
    for p, q in combinations(range(v), 2):
        both = [f"z{p}_{q}_{j}" for j in range(b)]
        lines += map("bool_and_reif({},{},{})".format, rows[p], rows[q], both)
        lines.append(sum_of(both, shared))
    return "\n".join(lines)


SUITE: dict[str, Callable[[], pybee.Model | str]] = {
    "bibd_13_52_12_3_2": lambda: bibd.build(13, 52, 12, 3, 2),
    "bibd_16_20_5_4_1": lambda: bibd.build(16, 20, 5, 4, 1),
    "chain_5000": lambda: chain(5000),
    "dna_14x8": lambda: dna_words.build(14, 8),
    "dna_0x9": lambda: dna_words.build(0, 9),
    "girth_17_31": lambda: girth_five.build(17, cep=False),
    "golomb_8": lambda: golomb(8, 50),
    "magic_6": lambda: magic_squares(6),
    "parity_150": lambda: parity(150, 1),
    "qcp_27_1": lambda: quasigroup.build(quasigroup.generate(27, 320, 1)),
    "qcp_27_2": lambda: quasigroup.build(quasigroup.generate(27, 320, 2)),
    "queens_80": lambda: queens(80),
    "vmtl_k7_100": lambda: vertex_magic.build(7, 100),
    "vmtl_k9_200": lambda: vertex_magic.build(9, 200),
}

#: Each family at a size, and at about ten times that.
SCALING: dict[str, Callable[[], pybee.Model | str]] = {
    "chain, 100,000 links": lambda: chain(100_000),
    "chain, 1,000,000 links": lambda: chain(1_000_000),
    "design, 100,000 gates": lambda: plain_design(31, 217, 21, 3, 2),
    "design, 1,000,000 gates": lambda: plain_design(61, 549, 27, 3, 2),
    "magic squares of 7, two": lambda: magic_squares(7, 2),
    "magic squares of 7, twenty": lambda: magic_squares(7, 20),
}


def write(make: Callable[[], pybee.Model | str], path: Path) -> Path:
    """Generate one model into a file."""

    def generate() -> None:
        model = make()
        path.write_text(model if isinstance(model, str) else model.to_bee())

    # In a process of its own: a child's peak memory starts at its parent's, which must stay small.
    child = multiprocessing.get_context("fork").Process(target=generate)
    child.start()
    child.join()
    if child.exitcode:
        raise RuntimeError(f"could not generate {path.name}")
    return path
