"""Local search judges every assignment as the evaluator does, and runs only where it is wanted."""

import itertools
import random

import numpy as np
import pytest
from random_models import random_program
from support import brute_force

import pybee
from pybee.compile.compiler import compile_program
from pybee.compile.options import Options
from pybee.language.constraints import CONSTRAINTS
from pybee.language.evaluate import first_violation
from pybee.language.linear import FORMS
from pybee.language.program import Branching, Goal, Program, operand_bounds
from pybee.optimise.stages import cost_of
from pybee.run import first_solution
from pybee.solve.backends import open_backend
from pybee.solve.local.landscape import landscape_of
from pybee.solve.local.meanings import FUNCTIONS, TESTS
from pybee.solve.local.moves import Moves
from pybee.solve.local.spells import Spells
from pybee.solve.local.tours import CIRCUITS

NAMES = [name for name in (*FORMS, *FUNCTIONS, *TESTS, *CIRCUITS) if name in CONSTRAINTS]


def drawn(rng, name):
    program = random_program(rng, [name, *rng.choices(NAMES, k=rng.randint(0, 2))])
    program.printed = list(program.variables)
    if rng.random() < 0.3:
        some = rng.sample(program.variables, rng.randint(1, 2))
        program.goal = Goal(branching=(Branching(tuple(some)),))
    return program


def accepted(landscape):
    """The values of all variables, for each choice of the decisions that misses nothing."""
    choices = [range(low, high + 1) for low, high in map(operand_bounds, landscape.decisions)]
    rows = [
        row
        for row in itertools.product(*choices)
        if all(
            len({row[k] for k in members} & set(values)) == len(members)
            for members, values in landscape.permutations
        )
    ]
    matrix = landscape.evaluate(np.array(rows).reshape(-1, len(choices)).T)
    misses, values = (read(matrix) for read in landscape.evaluate.readers)
    return set(map(tuple, values[:, (misses[:-1] <= 0).all(axis=0)].T.tolist()))


@pytest.mark.parametrize("name", NAMES)
def test_a_landscape_has_exactly_the_solutions(name):
    judged = 0
    for seed in range(40):
        program = drawn(random.Random(f"{name} {seed}"), name)
        if landscape := landscape_of(program):
            assert accepted(landscape) == brute_force(program), program.statements
            judged += 1
    assert judged


def test_a_look_up_among_the_counts_of_constants():
    program = Program()
    a, b, index, result = (program.declare(name, ((0, 2),)) for name in "abir")
    program.post("int_array_cardinality", [1, 1, 2], [1, 2], [a, b])
    program.post("int_array_element", index, [a, b], result)
    assert accepted(landscape_of(program)) == {(2, 1, 0, 2), (2, 1, 1, 1)}


@pytest.mark.parametrize("name", CIRCUITS)
def test_a_tour_has_every_circuit_and_can_start_at_any(name):
    program = Program()
    successors = [program.declare(f"x{k}", ((0, 4),)) for k in range(4)]
    program.post(name, [*successors, -program.declare("minus", ((-4, 0),))])
    landscape, solutions = landscape_of(program), brute_force(program)
    assert accepted(landscape) == solutions
    for solution in solutions:
        decisions = np.array(landscape.decided_by(dict(enumerate(solution))))
        values = landscape.evaluate.readers[1](landscape.evaluate(decisions[:, None]))
        assert tuple(values[:, 0]) == solution
    assert set(landscape.decided_by({0: 1, 1: 1})) == {None}


def test_moves_keep_to_bounds_and_permutations():
    for seed in range(40):
        rng, program = random.Random(seed), Program()
        ends = [
            (rng.randint(0, 1), rng.choice([6, 7, 8, 8, 100])) for _ in range(rng.randint(2, 9))
        ]
        xs = [program.declare(f"x{k}", (each,)) for k, each in enumerate(ends)]
        program.post("int_array_allDiff", [*xs[:3], 4])
        program.post("int_array_allDiff", xs[3:7])
        landscape = landscape_of(program)
        moves = Moves(landscape, np.random.default_rng(seed))
        state, seen = moves.state([rng.choice([None, -1, 4, 5]) for _ in xs]), set()
        for _ in range(10):
            batch = moves.around(state, np.arange(len(xs)), 30)
            values = landscape.evaluate.readers[1](landscape.evaluate(batch[: len(xs)]))
            assert not any(first_violation(program, column) for column in values.T.tolist())
            seen.update(map(tuple, values.T.tolist()))
            state = batch[:, rng.randrange(30)]
        assert len(seen) > 10


def test_spells_find_solutions_and_better_ones():
    solvable = solved = 0
    for seed in range(200):
        rng = random.Random(seed)
        program = drawn(rng, rng.choice(NAMES))
        integers = [variable for variable in program.variables if variable.domain]
        if not integers or not landscape_of(program):
            continue
        program.goal = Goal(rng.choice([integers[0], -integers[-1]]), rng.random() < 0.5)
        solutions, spells, best = brute_force(program), Spells(program, seed), None
        for start in (None, {0: rng.randint(-9, 9)}, None):
            if values := spells.search(0.002, best, start):
                assert tuple(values) in solutions
                assert best is None or cost_of(program.goal, values) < best
                best = cost_of(program.goal, values)
        solvable += bool(solutions)
        solved += best is not None and best == min(cost_of(program.goal, x) for x in solutions)
    assert solved > 0.9 * solvable > 20


@pytest.mark.parametrize("scale", [10**3, 10**7, 10**12])
def test_large_numbers_are_exact_or_refused(scale):
    program = Program()
    x, y = (program.declare(name, ((scale, scale + 9),)) for name in "xy")
    program.post("int_times", x, y, (scale + 3) * (scale + 8))
    values = Spells(program, 0).search(0.1)
    assert values is None if scale > 10**7 else sorted(values) == [scale + 3, scale + 8]


def test_it_leaves_other_constraints_alone():
    program = Program()
    starts = [program.declare(name, ((0, 2),)) for name in "xyz"]
    program.post("int_array_no_overlap", starts, [1] * 3, [True] * 3)
    spells = Spells(program, None)
    assert spells.search(1) is None
    assert not spells.possible


@pytest.mark.parametrize(("solver", "finder"), [(None, "local search"), ("minisat", "minisat22")])
def test_a_named_solver_does_the_work_itself(solver, finder):
    model = pybee.Model()
    cell = model.int_var(1, 36, shape=(6, 6))
    model.add(pybee.all_different(cell), cell.sum(axis=0) == 111)
    result = model.solve(solver=solver)
    assert result.stats["solver"] == finder
    assert sorted(result[cell].flat) == list(range(1, 37))
    assert set(result[cell].sum(axis=0)) == {111}


def test_turns_with_a_solver_end_either_way(monkeypatch):
    monkeypatch.setattr(first_solution, "_EFFORT_BEFORE", 0)
    monkeypatch.setattr(first_solution, "_LEAST_CONFLICTS", 1)
    monkeypatch.setattr(first_solution, "_SPELL", 0.002)
    monkeypatch.setattr(Spells, "promising", True)
    finders = set()
    for total in range(28, 40):
        program = Program()
        cells = [program.declare(f"x{k}", ((1, 16),)) for k in range(16)]
        program.post("int_array_allDiff", cells)
        for row in range(4):
            program.post("int_array_sum_geq", cells[4 * row : 4 * row + 4], min(total, 34))
        program.post("int_array_sum_leq", cells[:3], 37 - total + 18 * (total < 36))
        compilation = compile_program(program, Options())
        spells = Spells(program, total)
        spells.outlay = 0
        found = first_solution.in_turns(
            compilation, open_backend("minisat", compilation.cnf), spells
        )
        assert (found is None) == (total >= 36)
        assert found is None or first_violation(program, found[0]) is None
        finders.add(found and found[1])
    assert {True, None} <= finders
