"""The rewrites of structure against brute force, and what they promise their callers."""

import contextlib
import itertools
import os
import random

import pytest
from random_models import random_options, random_program

import pybee
from pybee.compile.bits import decode
from pybee.compile.compiler import compile_program
from pybee.compile.options import Options
from pybee.compile.output.map_file import decode_files, write_map
from pybee.compile.rewrites import ALWAYS_READ, polarity, rewrite
from pybee.errors import SizeLimitError
from pybee.formats.bee_reader import parse_program
from pybee.formats.bee_writer import program_text, statement_text
from pybee.language.constraints import CONSTRAINTS
from pybee.language.evaluate import satisfied, value_of
from pybee.language.program import Goal, Program, make_domain, variables_of
from pybee.solve.backends import open_backend
from pybee.solve.search import checked, distinct_solutions, exclude, next_solution

EXAMPLES = int(os.environ.get("PYBEE_EXAMPLES", "20"))
RELATIONS = ["leq", "lt", "geq", "gt", "leq", "geq", "eq", "neq"]


class Network:
    """A few decisions, layers of hidden definitions, and constraints on top of them."""

    def __init__(self, rng, empty=False):
        self.rng, self.program = rng, Program()
        self.rows, self.integers, self.booleans = [[]], [], []
        if empty:
            return
        for _ in range(3):
            low = rng.choice([-2, 0, 0, 0, 1])
            self.new(range(low, low + rng.randint(2, 4)), printed=rng.random() < 0.9)
        self.new(None, printed=True)
        for _ in range(rng.randint(1, 7)):
            rng.choice([self.define_boolean, self.define_integer, self.look_up])()
        for _ in range(rng.randint(0, 2)):
            self.constrain()
        if rng.random() < 0.5:
            self.program.goal = Goal(self.integer(constant=0), rng.random() < 0.5)

    def new(self, values, printed):
        domain = values and make_domain((value, value) for value in values)
        variable = self.program.declare(f"v{len(self.program.variables)}", domain, printed)
        (self.integers if domain else self.booleans).append(variable)
        self.rows = [[*row, value] for row in self.rows for value in values or (False, True)]
        return variable

    def post(self, name, *arguments):
        self.program.post(name, *arguments, line=len(self.program.statements) + 1)
        self.rows = [row for row in self.rows if satisfied(self.program.statements[-1], row)]

    def pick(self, pool):
        variable = self.rng.choice([*pool, *pool[-2:], *pool[-1:] * 3])
        return -variable if self.rng.random() < 0.2 else variable

    def integer(self, constant=0.1):
        chance = self.rng.random()
        return self.rng.randint(-1, 3) if chance < constant else self.pick(self.integers)

    def literal(self):
        chance = self.rng.random()
        return chance < 0.02 if chance < 0.04 else self.pick(self.booleans)

    def some(self, make, least=2):
        return [make() for _ in range(self.rng.randint(least, 3))]

    def weighted(self, make):
        items = self.some(make)
        return self.rng.choices([1, 1, 1, -1, -1, 2], k=len(items)), items

    def define_boolean(self):
        rng, relation = self.rng, self.rng.choice(RELATIONS)
        name, *inputs = rng.choice(
            [
                (f"int_{relation}_reif", self.integer(), self.integer(0.3)),
                (f"int_array_lin_{relation}_reif", *self.weighted(self.integer), self.integer(0.8)),
                (f"bool_array_{rng.choice(['and', 'or'])}_reif", self.some(self.literal, 0)),
                (f"bool_{rng.choice(['and', 'or', 'xor'])}_reif", self.literal(), self.literal()),
                ("int_in_reif", self.integer(), ((0, 1),)),
            ]
        )
        result = self.new(None, printed=rng.random() < 0.05)
        self.post(name, *inputs, -result if rng.random() < 0.2 else result)

    def define_integer(self):
        rng = self.rng
        self.define(
            *rng.choice(
                [
                    ("bool2int", self.literal()),
                    ("bool2int", self.literal()),
                    ("int_array_lin_eq", *self.weighted(self.integer)),
                    ("int_array_sum_eq", self.some(self.integer)),
                    ("int_plus", self.integer(), self.integer(0.5)),
                    ("bool_array_sum_eq", self.some(self.literal)),
                    ("bool_array_pb_eq", *self.weighted(self.literal)),
                    (f"int_array_{rng.choice(['max', 'min'])}", self.some(self.integer, 1)),
                    (f"int_{rng.choice(['max', 'min', 'times'])}", self.integer(), self.integer()),
                    (f"int_{rng.choice(['div', 'mod'])}", self.integer(), self.integer(0.7)),
                    ("int_abs", self.integer()),
                ]
            )
        )

    def look_up(self):
        rng = self.rng
        index = self.integer()
        if rng.random() < 0.7:
            coordinates = rng.sample(self.integers, 2)
            index = self.define("int_array_lin_eq", [rng.choice([1, 3]), 1, 1], [*coordinates, 3])
        for _ in range(rng.choice([0, 0, 1, 1, 2])):
            weights = [rng.choice([1, 1, 1, 2, -1, -2]), 1]
            index = self.define("int_array_lin_eq", weights, [index, rng.randint(-1, 4)])
        for _ in range(rng.randint(1, 2)):
            constant, length = rng.choice([0.3, 1, 1]), rng.choice([3, 12, 25])
            if rng.random() < 0.8:
                cells = [self.integer(constant) for _ in range(length)]
                self.define("int_array_element", index, cells)
            else:
                cells = [
                    rng.random() < 0.5 if constant == 1 else self.literal() for _ in range(length)
                ]
                self.post("bool_array_element", index, cells, self.new(None, printed=False))

    def define(self, name, *inputs):
        """A result whose domain is loose, or exact, or lacks values."""
        rng, rows, sign = self.rng, self.rows, self.rng.choice([1] * 5 + [-1])
        probe = Program()
        probe.variables = list(self.program.variables)
        result = probe.declare("probe", ((-30, 30),))
        probe.post(name, *inputs, result if sign > 0 else -result)
        results = [
            next((v for v in sorted(range(-30, 31), key=abs) if self.gives(probe, row, v)), None)
            for row in rows
        ]
        values = sorted(set(results) - {None}) or [0]
        low, high = values[0] - rng.choice([0, 0, 9, 9, 9, -1]), values[-1]
        high = max(low, high + rng.choice([0, 0, 9, 9, 9, -1]))
        allowed = range(max(low, -30), min(high, 30) + 1) or [0]
        if name == "bool2int" and rng.random() < 0.8:
            allowed, sign = (0, 1) if sign > 0 else (-1, 0), sign
        elif rng.random() < 0.1:
            allowed = rng.sample(allowed, max(1, len(allowed) - 1))
        self.rows = []
        result = self.new(allowed, printed=rng.random() < 0.05)
        self.rows = [[*row, v] for row, v in zip(rows, results, strict=True) if v in allowed]
        self.post(name, *inputs, result if sign > 0 else -result)
        return result

    def gives(self, probe, row, value):
        return satisfied(probe.statements[0], [*row, value])

    def constrain(self):
        rng, relation = self.rng, self.rng.choice(RELATIONS)
        self.post(
            *rng.choice(
                [
                    ("bool_array_or", self.some(self.literal)),
                    ("bool_array_or", [self.literal(), self.literal()]),
                    ("bool_array_and_reif", self.some(self.literal), rng.random() < 0.3),
                    ("bool_array_sum_leq", self.some(self.literal), self.integer(0.7)),
                    (f"int_{relation}", self.integer(), self.integer(0.5)),
                    (f"int_array_lin_{relation}", *self.weighted(self.integer), self.integer(0.7)),
                    ("int_array_lin_leq_implied", *self.weighted(self.integer), 1, self.literal()),
                ]
            )
        )


def best_by_projection(program, rows, shown):
    """For each combination of the shown values, the best objective that goes with it."""
    goal, best = program.goal, {}
    for row in rows:
        key = tuple(row[variable.index] for variable in shown)
        value = 0 if goal.objective is None else value_of(goal.objective, row)
        best[key] = (max if goal.maximize else min)(value, best.get(key, value))
    return best


def solutions(compilation, shown):
    """Checked solutions: one for each combination of shown values and the objective's bits."""
    objective = compilation.program.goal.objective
    with contextlib.closing(open_backend("minisat", compilation.cnf)) as backend:
        if objective is None:
            return list(distinct_solutions(compilation, backend, shown))
        found, apart = [], [*shown, getattr(objective, "variable", objective)]
        while (assignment := backend.solve(())) is not None:
            found.append(checked(compilation, assignment))
            raw = [decode(own, assignment) for own in compilation.bits]
            gain = value_of(objective, found[-1]) - value_of(objective, raw)
            assert gain >= 0 if compilation.program.goal.maximize else gain <= 0
            exclude(compilation, backend, apart, [raw[variable.index] for variable in apart])
        return found


def assert_same_best(network, rng):
    """Gives whether there are solutions, and some variable is weakened."""
    program, before = network.program, program_text(network.program)
    keep = [variable for variable in program.variables if rng.random() < 0.05]
    objective = getattr(program.goal.objective, "variable", program.goal.objective)
    shown = [*keep, *(variable for variable in program.printed if variable is not objective)]
    options = Options(**random_options(rng)) if rng.random() < 0.3 else Options()
    keep_printed = objective is None or rng.random() < 0.6
    shown = shown if keep_printed else keep
    compilation = compile_program(program, options, keep=keep, keep_printed=keep_printed)
    assert compilation.program is program
    assert program_text(program) == before
    assert compilation.keeps(shown)
    found = best_by_projection(program, solutions(compilation, shown), shown)
    assert found == best_by_projection(program, network.rows, shown), (before, keep, options)
    return bool(compilation.steps and found)


@pytest.mark.parametrize("batch", range(8))
def test_random_networks(batch):
    weakened = 0
    for seed in range(2 * EXAMPLES):
        rng = random.Random(f"network {batch} {seed}")
        network = Network(rng)
        while not network.rows and seed % 10:
            network = Network(rng)
        weakened += assert_same_best(network, rng)
    assert weakened > EXAMPLES // 2


@pytest.mark.parametrize("batch", range(3))
def test_extremes_of_sums(batch, monkeypatch):
    monkeypatch.setattr(polarity, "_WIDE", 0)
    merged = 0
    for seed in range(5 * EXAMPLES):
        rng = random.Random(f"sums {batch} {seed}")
        network = Network(rng, empty=True)
        for _ in range(3):
            network.new(range(rng.randint(-2, 1), rng.randint(2, 4)), printed=True)
        network.new(None, printed=True)
        pick = rng.choice(["min", "max"])
        for _ in range(rng.randint(1, 2)):
            pairs = [rng.sample(network.integers[:3] + network.integers[3:][-1:], 2) for _ in "abc"]
            items = [
                network.define("int_array_lin_eq", rng.choices([1, 1, -1, 3], k=3), [*pair, 1])
                for pair in pairs
            ]
            best = network.define(f"int_array_{pick}", [*items, network.integer(0.5)])
        network.program.goal = Goal(best, (pick == "max") == (rng.random() < 0.9))
        assert_same_best(network, rng)
        merged += any(s.name == "_least_sum" for s in rewrite(network.program).statements)
    assert merged > EXAMPLES // 4


EITHER_ORDER = """
new_int(x,0,9)
new_int(y,0,9)
new_temp_bool(a)
new_temp_bool(b)
int_lt_reif(x,y,a)
int_lt_reif(y,x,b)
bool_array_or([a,b])
"""


def test_a_kept_variable_keeps_its_definition():
    program = parse_program(EITHER_ORDER)
    a, b = program.by_name["a"], program.by_name["b"]
    assert {s.name for s in rewrite(program).statements} == {"int_array_lin_leq_implied"}
    assert rewrite(program, [a, b]).statements == program.statements
    compilation = compile_program(program, Options(), keep=[a])
    assert compilation.keeps([a])
    assert not compilation.keeps([b])


def test_a_rewritten_program_compiles_again_under_more_constraints():
    program = parse_program(EITHER_ORDER)
    rewritten = rewrite(program)
    tighter = rewritten.copy()
    tighter.post("int_geq", program.by_name["x"], 9)
    compilation = compile_program(tighter, Options())
    assert compilation.program is program
    assert len(rewritten.statements) + 1 == len(tighter.statements)
    with contextlib.closing(open_backend("minisat", compilation.cnf)) as backend:
        x, _, a, b = next_solution(compilation, backend)
    assert (x, a, b) == (9, False, True)


def test_groups_keep_their_statements():
    group = ["int_leq_reif(x,y,c)", "bool_array_or([c,d])"]
    text = "\n".join([EITHER_ORDER, "new_temp_bool(c)\nnew_bool(d)\nbegin cep", *group, "end cep"])
    rewritten = rewrite(parse_program(f"{text}\nint_neq(x,3)"))
    (positions,) = rewritten.cep_groups
    assert positions.start == 2
    assert [statement_text(rewritten.statements[k]) for k in positions] == group
    assert all(
        variable is rewritten.variables[variable.index]
        for statement in rewritten.statements
        for variable in variables_of(statement)
    )


def test_the_statement_as_written_is_blamed():
    text = EITHER_ORDER.replace(
        "int_lt_reif(y,x,b)", "int_array_lin_lt_reif([1,1,1],[u,v,w],150,b)"
    )
    program = parse_program("new_int(u,0,99)\nnew_int(v,0,99)\nnew_int(w,0,99)" + text)
    with pytest.raises(SizeLimitError, match="int_array_lin_lt_reif would") as caught:
        compile_program(program, Options(max_clauses=1000, adder="unary"))
    assert caught.value.line == 9


def test_a_program_that_is_all_kept_changes_only_where_prolog_expects():
    for name, number in itertools.product(CONSTRAINTS.keys() - ALWAYS_READ, range(3)):
        rng = random.Random(f"{name} {number}")
        program = random_program(rng, [name, rng.choice(sorted(CONSTRAINTS.keys() - ALWAYS_READ))])
        assert rewrite(program, program.variables).statements == program.statements
    changed = 0
    for seed in range(5 * EXAMPLES):
        program = Network(random.Random(seed)).program
        if rewrite(program, program.variables).statements != program.statements:
            assert not ALWAYS_READ.isdisjoint(statement.name for statement in program.statements)
            changed += 1
    assert changed


def through_a_map(compilation, assignment, directory):
    """The values by name, as ``pybee decode`` finds them."""
    count = compilation.cnf.variables
    with open(directory / "map", "wb") as stream:
        write_map(compilation, count, stream)
    literals = [k if assignment[k] else -k for k in range(1, count + 1)]
    (directory / "answer").write_text(f"SAT\n{' '.join(map(str, literals))} 0\n")
    program, _, values = decode_files(directory / "map", directory / "answer")
    return dict(zip(program.by_name, values, strict=True))


def test_a_map_gives_the_values_of_weakened_variables(tmp_path):
    restored = 0
    for seed in range(3 * EXAMPLES):
        compilation = compile_program(Network(random.Random(seed)).program, Options())
        if compilation.refuted or not compilation.steps:
            continue
        with contextlib.closing(open_backend("minisat", compilation.cnf)) as backend:
            assignment = backend.solve(())
        if assignment is None:
            continue
        expected = zip(compilation.program.by_name, compilation.decode(assignment), strict=True)
        assert through_a_map(compilation, assignment, tmp_path) == dict(expected)
        restored += 1
    assert restored > EXAMPLES // 2


@pytest.mark.parametrize("compiled", [False, True])
def test_hidden_variables_that_are_asked_about_are_exact(compiled):
    model = pybee.parse(EITHER_ORDER.replace("bool_array_or([a,b])", "int_lt(x,y)"))
    model = model.compile() if compiled else model
    assert len(list(model.solutions(project=["a"]))) == 1
    assert model.solve(assume={"a": False}).status == "unsat"
