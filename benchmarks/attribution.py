"""Where the clauses of a model come from: by kind of primitive, and by source constraint.

python benchmarks/attribution.py MODEL... [--statements N] [--option NAME=VALUE]
"""

from __future__ import annotations

import argparse
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from pybee.compile.bridge import session
from pybee.compile.bridge.transport import transport
from pybee.compile.encode.cnf import encode, templates_for
from pybee.compile.options import Options
from pybee.compile.rewrites import rewrite
from pybee.flatzinc.model import read_flatzinc
from pybee.formats.bee_reader import parse_program
from pybee.formats.files import read_text
from pybee.language.program import Program


def load(path: Path) -> Program:
    return read_flatzinc(str(path))[0] if path.suffix == ".fzn" else parse_program(read_text(path))


def largest(clauses: Counter[str], most: int = 5) -> str:
    return ", ".join(f"{name} {count:,}" for name, count in clauses.most_common(most) if count)


def report(path: Path, options: Options, statements: int) -> Iterator[str]:
    marks = [time.process_time()]
    source = load(path)
    program = rewrite(source, keep_printed=source.goal.objective is None)
    marks.append(time.process_time())
    residual = session.simplify(program, options, lambda: None)
    marks.append(time.process_time())
    cnf = encode(residual, options, lambda: None)
    read, simplified, encoded = (
        after - before
        for before, after in zip(marks, [*marks[1:], time.process_time()], strict=True)
    )
    templates = templates_for(residual.groups, options, lambda: None)
    sizes = {g.shape: t.clauses for g, t in zip(residual.groups, templates, strict=True)}
    by_kind: Counter[str] = Counter()
    for shape, rows in residual.groups:
        by_kind[shape.kind] += len(rows) * sizes[shape]
    yield (
        f"{path.name.split('.')[0]}: {cnf.clauses:,} clauses; CPU {read:.2f} read, "
        f"{simplified:.2f} simplify, {encoded:.2f} encode; {largest(by_kind)}"
    )
    if not statements:
        return
    by_name: dict[str, Counter[str]] = defaultdict(Counter)
    by_statement: dict[int, Counter[str]] = defaultdict(Counter)
    for origin, primitives, shape in session.census(program, options, lambda: None):
        by_name[program.as_written(origin).name][shape.kind] += primitives * sizes.get(shape, 0)
        by_statement[origin][shape.kind] += primitives * sizes.get(shape, 0)
    counts = Counter(statement.name for statement in program.statements)
    for name in sorted(by_name, key=lambda name: -by_name[name].total())[:statements]:
        yield f"  {counts[name]:,} x {name}: {largest(by_name[name])}"
    for origin in sorted(by_statement, key=lambda k: -by_statement[k].total())[:statements]:
        statement = program.as_written(origin)
        yield f"  {statement.name} at line {statement.line}: {largest(by_statement[origin])}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", type=Path, help=".bee or .fzn files")
    parser.add_argument("--statements", type=int, default=3, help="how many sources to list")
    parser.add_argument("--option", action="append", default=[], metavar="NAME=VALUE")
    arguments = parser.parse_args()
    pairs = (option.split("=") for option in arguments.option)
    options = Options.from_keywords({name: int(v) if v.isdecimal() else v for name, v in pairs})
    transport()
    for path in arguments.models:
        print(*report(path, options, arguments.statements), sep="\n", flush=True)


if __name__ == "__main__":
    main()
