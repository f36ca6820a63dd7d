"""Large tables, look-ups and small functions, against their rows."""

import contextlib
import itertools
import os
import random

import pytest
from pysat.solvers import Solver
from random_models import random_options
from support import brute_force, solved
from test_rewrites import Network, assert_same_best, through_a_map

from pybee.compile.bits import equal_to
from pybee.compile.compiler import compile_program
from pybee.compile.options import Options
from pybee.compile.rewrites import look_ups, rewrite, row_numbers, small_functions, tables
from pybee.formats.bee_reader import parse_program
from pybee.language.evaluate import satisfied
from pybee.language.program import Goal, Program, make_domain
from pybee.solve.backends import open_backend
from pybee.solve.search import checked

EXAMPLES = int(os.environ.get("PYBEE_EXAMPLES", "20"))


def names_in(program):
    return [statement.name for statement in rewrite(program).statements]


def random_rows(rng, values):
    """Rows of one of the kinds that are encoded differently."""
    every = list(itertools.product(*values))
    kind = rng.choice(["sparse", "dense", "function", "key", "blocks"])
    if kind == "function":
        return [(*row, rng.choice(values[-1])) for row in itertools.product(*values[:-1])]
    if kind == "key":
        return [(key, *map(rng.choice, values[1:])) for key in values[0]]
    if kind == "blocks":
        return [row for row in every if (row[0] % 2 + sum(x % 3 for x in row[1:])) % 3]
    share = 0.3 if kind == "sparse" else 0.97
    return [row for row in every if rng.random() < share] + rng.choices(every, k=2)


@pytest.mark.parametrize("width", range(1, 6))
def test_packed_tables(width, monkeypatch):
    packed = 0
    for module in (look_ups, tables):
        monkeypatch.setattr(module, "PACKED_CELLS", 1)
    for seed in range(2 * EXAMPLES):
        rng, program = random.Random(f"table {width} {seed}"), Program()
        sizes = [rng.randint(2, [0, 60, 12, 6, 4, 3][width]) for _ in range(width)]
        sizes[0] *= rng.choice([1, 1, 8])
        values = [rng.sample(range(-5, size + rng.choice([-5, 5])), size) for size in sizes]
        rows, integers = random_rows(rng, values), []
        for column in values:
            low, high = min(column) + rng.randint(-1, 1), max(column) + rng.randint(-1, 1)
            domain = make_domain((v, v) for v in range(low, high + 1) if rng.random() < 0.9)
            integers.append(program.declare(f"x{len(integers)}", domain))
        # Columns may be constants, opposites, repeats and scaled views.
        operands = [
            rng.choice([x] * 12 + [-x, integers[0], column[0]])
            for x, column in zip(integers, values, strict=True)
        ]
        if rng.random() < 0.3:
            base = program.declare("base", ((-40, 40),), printed=False)
            program.post("int_array_lin_eq", [rng.choice([-2, -1, 2]), 1], [base, 1], integers[-1])
        else:
            base = None
        program.post("int_table", operands, tuple(rows))
        program.post("int_leq", rng.choice(integers), rng.choice([*integers, 3, 99, 99, 99]))
        domains = [[v for a, b in x.domain for v in range(a, b + 1)] for x in integers]
        members = set(rows)
        table = program.statements[-2]._replace(arguments=(operands, members))
        expected = {
            point
            for point in itertools.product(*domains)
            if satisfied(table, point) and satisfied(program.statements[-1], point)
            if not base or (point[-1] - 1) % program.statements[0].arguments[0][0] == 0
            if not base or abs((point[-1] - 1) // program.statements[0].arguments[0][0]) <= 40
        }
        for options in ({}, {"unary_limit": rng.choice([2, 5])}, random_options(rng)):
            assert solved(program, **options) == expected, (seed, options)
        for statement in rewrite(program).statements:
            if statement.name == "_packed_table":
                packed += bool(expected)
                for point in itertools.islice(itertools.product(*domains), 50):
                    assert satisfied(statement, point) == satisfied(table, point)
    assert packed > EXAMPLES // 2


@pytest.mark.parametrize("batch", range(4))
def test_networks_with_every_table_packed(batch, monkeypatch):
    for module in (look_ups, tables):
        monkeypatch.setattr(module, "PACKED_CELLS", 1)
    monkeypatch.setattr(look_ups, "_LONG", 1)
    monkeypatch.setattr(row_numbers, "LONG_TABLE", 1)
    monkeypatch.setattr(small_functions, "_MIN_PAIRS", 1)
    packed = 0
    for seed in range(2 * EXAMPLES):
        rng = random.Random(f"packed {batch} {seed}")
        network = Network(rng)
        packed += "_packed_table" in names_in(network.program)
        assert_same_best(network, rng)
    assert packed > EXAMPLES // 2


def words(rng, letters, width, count):
    """Different rows, in order, whose beginnings and endings repeat."""
    parts = [
        [tuple(rng.choices(range(letters), k=size)) for _ in range(count // 3)]
        for size in (width // 2, width - width // 2)
    ]
    return sorted({rng.choice(parts[0]) + rng.choice(parts[1]) for _ in range(count)})


@pytest.mark.parametrize("width", range(4, 9))
def test_tables_in_two_halves_propagate_fully(width):
    for seed in range(EXAMPLES // 2):
        rng, program = random.Random(f"halves {width} {seed}"), Program()
        rows = words(rng, 12 - width, width, 150)
        integers = [program.declare(f"x{k}", ((0, 11 - width),)) for k in range(width)]
        program.post("int_table", integers, tuple(rows))
        assert solved(program) == set(rows)
        compilation = compile_program(program, Options())
        removed = {(rng.randrange(width), rng.randrange(12 - width)) for _ in range(6)}
        left = [row for row in rows if removed.isdisjoint(enumerate(row))]
        literals = {
            place: equal_to(compilation.bits[place[0]], place[1])
            for row in rows
            for place in enumerate(row)
        }
        assumed = [-literals[place][0] for place in removed & literals.keys()]
        with Solver("minisat22", compilation.cnf.clause_lists()) as solver:
            consistent, implied = solver.propagate(assumed)
        assert consistent == bool(left)
        supported = {place for row in left for place in enumerate(row)}
        for place, (literal,) in literals.items() if left else ():
            assert (-literal in implied) == (place not in supported)


def test_indices_that_only_number_rows(monkeypatch):
    monkeypatch.setattr(look_ups, "_LONG", 1)
    monkeypatch.setattr(look_ups, "PACKED_CELLS", 1)
    monkeypatch.setattr(row_numbers, "LONG_TABLE", 1)
    dropped = 0
    for seed in range(6 * EXAMPLES):
        rng = random.Random(f"numbers {seed}")
        network, rows = Network(rng, empty=True), words(rng, 3, 3, 14)
        rows += rng.choice([[], [], [], rows[:1]])
        cells = [network.new(range(3), printed=True) for _ in range(4)]
        indices = []
        for _ in range(rng.randint(1, 3)):
            own = rows if rng.random() < 0.85 else rng.sample(rows, len(rows))
            values = range(rng.choice([-1, 0, 0, 1]), len(own) + rng.choice([-1, 0, 0, 1]))
            indices.append(network.new(values, printed=rng.random() < 0.05))
            letters = [rng.choice([x] * 20 + [1, indices[0]]) for x in rng.sample(cells, 3)]
            if rng.random() < 0.3:
                numbered = tuple((k, *row) for k, row in enumerate(own))
                network.post("int_table", [indices[-1], *letters], numbered)
            else:
                for letter, column in zip(letters, zip(*own, strict=True), strict=True):
                    network.post("int_array_element", indices[-1], list(column), letter)
        for _ in range(rng.choice([0, 1, 1, 1, 1, 1, 2])):
            network.post("int_array_allDiff", indices + rng.choice([[]] * 9 + [[2], indices[:1]]))
        if rng.random() < 0.4:
            network.program.goal = Goal(rng.choice([*cells, indices[0]]), rng.random() < 0.5)
        rewritten = rewrite(network.program)
        dropped += len(rewritten.steps) > 1 and bool(network.rows)
        assert_same_best(network, rng)
    assert dropped > EXAMPLES // 4


def test_different_words_of_a_long_list_need_no_numbers(tmp_path):
    rows = words(random.Random(0), 20, 6, 3000)
    lines = [f"new_int(x{k},0,19)" for k in range(11)]
    for name, start in (("across", 0), ("down", 5)):
        lines.append(f"new_temp_int({name},0,9999)")
        for k, column in enumerate(zip(*rows, strict=True), start):
            lines.append(f"int_array_element({name},{list(column)},x{k})")
    text = "\n".join([*lines, "int_array_allDiff([across,down])"])
    program = parse_program(text)
    assert [step.variable.name for step in rewrite(program).steps] == ["down", "across"]
    compilation = compile_program(program, Options())
    numbered = compile_program(program, Options(), keep=program.variables)
    assert compilation.cnf.clauses < 0.6 * numbered.cnf.clauses
    with contextlib.closing(open_backend("minisat", compilation.cnf)) as backend:
        assignment = backend.solve(())
    *letters, across, down = values = checked(compilation, assignment)
    assert through_a_map(compilation, assignment, tmp_path) == dict(
        zip(program.by_name, values, strict=True)
    )
    assert (rows[across], rows[down]) == (tuple(letters[:6]), tuple(letters[5:]))


def test_chains_of_small_functions():
    tabulated = 0
    for seed in range(5 * EXAMPLES):
        rng = random.Random(f"chain {seed}")
        network = Network(rng, empty=True)
        x, y = (network.new(rng.sample(range(-5, 6), 7), printed=True) for _ in range(2))
        y = rng.choice([y, y, -y])
        first = rng.choice(["int_plus", "int_times", "int_div", "int_mod", "int_min"])
        result = network.define(first, x, y)
        for _ in range(rng.randint(0, 2)):
            other = rng.choice([x, y, -2, 3])
            name = rng.choice(["int_abs", "int_abs", "int_mod", "int_div", "int_max", "int_plus"])
            result = network.define(name, result, *[other] * (name != "int_abs"))
        relation, bound = rng.choice(["leq", "gt", "eq", "neq"]), rng.choice([0, 1, 2, 3, x])
        if rng.random() < 0.5:
            truth = network.new(None, printed=rng.random() < 0.5)
            network.post(f"int_{relation}_reif", result, bound, rng.choice([truth, truth, -truth]))
        else:
            network.post(f"int_{relation}", result, bound)
        tabulated += "_packed_table" in names_in(network.program)
        assert_same_best(network, rng)
    assert tabulated > EXAMPLES


def test_a_distance_needs_a_few_clauses_for_each_value():
    text = """new_int(x,0,99)\nnew_int(y,0,99)\nnew_temp_int(d,-99,99)\nnew_temp_int(a,0,99)
        int_plus(d,y,x)\nint_abs(d,a)\nint_gt(a,30)"""
    assert compile_program(parse_program(text), Options()).cnf.clauses < 1000


def test_look_ups_on_one_index_are_one_table():
    rng, program = random.Random(0), Program()
    index = program.declare("index", ((1, 10_000),))
    shifted = program.declare("shifted", ((0, 9_999),), printed=False)
    program.post("int_plus", index, -1, shifted)
    arrays = [rng.choices(range(9), k=10_000) for _ in range(4)]
    for k, cells in enumerate(arrays):
        program.post("int_array_element", shifted, cells, program.declare(f"v{k}", ((0, k + 1),)))
    assert names_in(program) == ["_packed_table"]
    rows = zip(itertools.count(1), *arrays, strict=False)
    assert solved(program) == {r for r in rows if all(v <= k for k, v in enumerate(r[1:], 1))}


def test_a_look_up_costs_the_cells_in_reach():
    program = Program()
    cells = [program.declare(f"c{k}", ((0, 5),)) for k in range(400)]
    row, index = program.declare("row", ((0, 19),)), program.declare("k", ((0, 399),), False)
    program.post("int_array_lin_eq", [20, 1], [row, 3], index)
    program.post("int_array_element", index, cells, 4)
    (look_up,) = rewrite(program).statements
    assert look_up.arguments == (row, cells[3::20], 4)


@pytest.mark.parametrize("bridge", ["default", "pipe"])
def test_rows_that_differ_in_one_column_are_merged(bridge, cli, tmp_path):
    rows = [[a, b] for a in range(1000) for b in range(30) if (7 * a + 3 * b) % 5]
    (tmp_path / "m.bee").write_text(f"new_int(a,5,990)\nnew_int(b,0,29)\nint_table([a,b],{rows})")
    environment = {"PYBEE_BRIDGE": bridge} if bridge == "pipe" else {}
    assert cli("compile", "m.bee", "-o", "m.cnf", **environment).returncode == 0
    assert len((tmp_path / "m.cnf").read_text().split()) < len(rows) * 0.6


def test_huge_values_stay_exact():
    program, far = Program(), 10**30
    x, y = program.declare("x", ((-far, far),)), program.declare("y", ((0, 200),))
    program.post("int_table", [x, y], tuple((far - k, k) for k in range(150)))
    z = program.declare("z", ((-far, far),))
    program.post("channel_int2binary", z)
    program.post("int_table", [z, y], tuple((k * 10**15, k) for k in range(140, 300)))
    for limit in (2, 2048):
        assert solved(program, unary_limit=limit) == {
            (far - k, k, k * 10**15) for k in range(140, 150)
        }


@pytest.mark.parametrize("symbols", [2, 3, 70, 9000])
def test_automata(symbols):
    """Past 64 symbols a set of them is a long integer, and past 8,192 it comes in chunks."""
    accepted = 0
    for seed in range(60 if symbols < 99 else 4):
        rng, program = random.Random(f"{symbols} {seed}"), Program()
        letters = [symbols - 2, symbols - 1, 0]
        domains = [make_domain((v, v) for v in rng.sample(letters, 2)) for _ in range(5)]
        word = [program.declare(f"x{k}", domain) for k, domain in enumerate(domains)]
        word.insert(rng.randrange(5), rng.choice([word[0], rng.choice(letters)]))
        moves = [(rng.randrange(4), rng.choice(letters), rng.randrange(4)) for _ in range(16)]
        moves += [(9, symbol, 9) for symbol in range(symbols)]
        program.post("int_array_regular", word, tuple(moves), 0, rng.sample(range(4), 2))
        program.post("int_neq", word[0], word[-1])
        solutions = brute_force(program)
        assert solved(program) == solutions
        accepted += bool(solutions)
    assert accepted
