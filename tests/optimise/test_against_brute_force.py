"""Every bound is true and the last solution optimal, whichever tactics run."""

import contextlib
import itertools
import random
import sys

import numpy as np
import pytest
from support import brute_force

from pybee.compile.compiler import compile_program
from pybee.compile.encode.cnf import Cnf
from pybee.compile.options import Options
from pybee.errors import SizeLimitError
from pybee.formats.wcnf import Formula
from pybee.language.builder import Builder, Weighted
from pybee.language.evaluate import first_violation
from pybee.language.linear import Sum
from pybee.language.program import Branching, Goal, Program, make_domain
from pybee.optimise import (
    above,
    climbs,
    exclusive,
    excursions,
    labelling,
    relaxation,
    search,
    stages,
)
from pybee.optimise import optimiser as optimising
from pybee.optimise.ceiling import Ceiling
from pybee.optimise.cost import Bounds, Ladder, Rung
from pybee.optimise.optimiser import Optimiser
from pybee.optimise.prices import priced
from pybee.optimise.stages import cost_of, stage_of
from pybee.optimise.walking import Walk
from pybee.solve.backends import GaveUp, open_backend

SHARE = search.SHARES["both"]["descent"]
FOCUSES = {
    **search.SHARES,
    "cores": {"cores": SHARE, "descent": SHARE._replace(first=1e-6, least=1e-6, most=1e-6)},
    "descent": {"descent": SHARE},
    "nearby": {"nearby": SHARE._replace(first=9, least=9, most=9), "descent": SHARE},
}


def random_program(rng):
    """A few free variables, a tree of definitions over them, and every solution's cost."""
    program = Program()
    free = [program.declare("b", None), program.declare("c", None)]
    for k in range(3):
        values = rng.sample(range(-3, 9), rng.randint(2, 4))
        free.append(program.declare(f"x{k}", make_domain((v, v) for v in values)))
    integers = free[2:]
    for _ in range(rng.randint(0, 2)):
        weights = [rng.randint(-3, 3) for _ in integers]
        program.post("int_array_lin_leq", weights, list(integers), rng.randint(-2, 9))
    if rng.random() < 0.5:
        program.post("int_neq_reif", *rng.sample(integers, 2), free[0])
    program.post("bool_array_or", [rng.choice([x, -x]) for x in free[:2]])
    rows = [list(row) for row in brute_force(program)]

    def define(name, arguments, value):
        results = [value(row) for row in rows]
        low, high = min(results, default=0), max(results, default=0)
        low, high = rng.choice(
            [(low, high), (low - 99, high + 99), (low + 1, high), (low, high - 1)]
        )
        gap = rng.choice(results) if results and rng.random() < 0.1 else high + 1
        domain = make_domain([(low, min(high, gap - 1)), (max(low, gap + 1), high)])
        variable = program.declare(f"t{len(program.variables)}", domain, rng.random() < 0.3)
        program.post(name, *arguments, variable)
        rows[:] = [[*r, x] for r, x in zip(rows, results) if low <= x <= high and x != gap]  # noqa: B905
        integers.append(variable)

    def weighted(name, items):
        ws = [rng.choice([-7, -2, -1, 1, 1, 2, 3, 50]) for _ in items]
        define(name, (ws, items), lambda r: sum(w * r[x.index] for w, x in zip(ws, items)))  # noqa: B905

    for _ in range(rng.randint(0, 3)):
        x, y = rng.sample(integers, 2)
        match rng.randrange(6):
            case 0:
                define("int_max", (x, y), lambda r, x=x, y=y: max(r[x.index], r[y.index]))
            case 1:
                define("int_times", (-3, x), lambda r, x=x: -3 * r[x.index])
            case 2:
                define("int_plus", (x, -y), lambda r, x=x, y=y: r[x.index] - r[y.index])
            case 3:
                define("bool2int", (-free[0],), lambda r: 1 - r[0])
            case 4:
                weighted("bool_array_pb_eq", free[:2])
            case _:
                weighted("int_array_lin_eq", [x, y])
    if rng.random() < 0.8:
        weighted("int_array_lin_eq", rng.sample(integers, rng.randint(2, len(integers))))
    objective, sign = integers[-1], rng.choice([1, -1])
    costs = [sign * row[objective.index] for row in rows]
    if rng.random() < 0.2:
        low = rng.randint(-30, 5)
        above_it = program.declare("above", ((low, 40),))
        program.post("int_leq", objective if sign > 0 else -objective, above_it)
        objective, sign, costs = above_it, 1, [max(cost, low) for cost in costs if cost <= 40]
    negate = rng.random() < 0.3
    branching = (Branching(tuple(free), rng.choice(["least", "greatest", None])),)
    program.goal = Goal(-objective if negate else objective, (sign < 0) != negate)
    program.goal = program.goal._replace(branching=branching * rng.randint(0, 1))
    return program, costs


def fickle_loader(rng, solver):
    def load(cnf, _):
        backend = open_backend(solver, cnf)
        glance = backend.glance

        def fickle(assumptions, conflicts):
            if backend.incremental and rng.random() < 0.3:
                backend._effort += 1e-3
                raise GaveUp
            return glance(assumptions, conflicts)

        backend.glance = fickle
        return backend

    return load


def check_every_step(optimiser, load, costs):
    program, bounds, found = optimiser.program, optimiser.bounds, []
    for values in optimiser.steps(load):
        if values is not None:
            assert first_violation(program, values) is None
            found.append(cost_of(program.goal, values))
        assert bounds.best == (found[-1] if found else None)
        assert bounds.floor <= min(costs, default=bounds.floor)
    assert found == sorted(set(found), reverse=True)
    assert found[-1:] == sorted(costs)[:1]


@pytest.fixture
def restless(monkeypatch):
    """Short turns, and a new compilation at every chance."""
    monkeypatch.setattr(search, "SHARES", FOCUSES)
    monkeypatch.setattr(search, "_FIRST_TURN", 3e-4)
    for name in ("_PER_ITEM_COMPILED", "_PER_CLAUSE_COMPILED"):
        monkeypatch.setattr(stages, name, 0)
    for name in (
        "_LEAST_EFFORT_BEFORE_COMPILING",
        "_EFFORT_BEFORE_EXCURSIONS",
        "_LEAST_CLAUSES_FOR_EXCURSIONS",
        "_WORTH_PRICING",
        "_EFFORT_BEFORE_LABELLING",
    ):
        monkeypatch.setattr(optimising, name, 0)
    monkeypatch.setattr(optimising, "_FIRST_CORE", 1)
    monkeypatch.setattr(excursions, "LEAST_WIDE_VALUES", 4)
    monkeypatch.setattr(climbs, "_EFFORT_BEFORE", -1)
    monkeypatch.setattr(climbs, "_SPELL", 3e-4)
    monkeypatch.setattr(exclusive, "_LEAST_TERMS", 2)
    monkeypatch.setattr(optimising, "_WORTH_COMPILING", 1)
    monkeypatch.setattr(stages, "_WORTH_CHANGING", 1)


@pytest.mark.parametrize("focus", FOCUSES)
@pytest.mark.parametrize("solver", ["minisat", "cadical", "cryptominisat", "kissat"])
def test_random_programs(solver, focus, restless, monkeypatch, examples):
    for seed in range(examples if solver == "minisat" else examples // 8):
        rng = random.Random(f"{solver}{focus}{seed}")
        program, costs = random_program(rng)
        monkeypatch.setattr(above, "_CEILING_CLAUSES", rng.choice([0, 30, 60_000]))
        options = Options(unary_limit=rng.choice([2, 8, 2048, 2048]))
        given = stage_of(compile_program(program, options), program) if seed % 5 == 0 else None
        hint = {v.index: rng.randint(-1, 3) for v in program.variables if rng.random() < 0.15}
        optimiser = Optimiser(program, options, Bounds(), hint, given, focus=focus)
        optimiser.climbs = climbs.Climbs(program, seed) if seed % 3 == 0 else None
        check_every_step(optimiser, fickle_loader(rng, solver), costs)


def integer_program(rng):
    """Linear rows over Booleans and small integers, its cost as a sum, and its solutions."""
    program, scale = Program(), rng.choice([1, 1, 1000, 10**11])
    for k in range(3):
        low = rng.randint(-2, 2)
        program.declare(f"x{k}", ((low, low + rng.randint(1, 3)),))
    integers = list(program.variables)
    booleans = [program.declare(f"b{k}", None) for k in range(4)]
    cost = Sum({v: scale * rng.choice([-9, -5, -2, 3, 4, 8]) + 1 for v in integers}, 0)
    point = [rng.randint(*x.domain[0]) for x in integers]
    for relation in rng.choices(["leq", "geq", "eq"], [3, 3, 1], k=rng.randint(1, 3)):
        weights = [rng.randint(-4, 6) for _ in integers]
        if rng.random() < 0.15:
            weights = [sign * w for sign in [rng.choice([1, -1])] for w in cost.weights.values()]
        program.post(f"int_array_lin_{relation}", weights, integers, int(np.dot(weights, point)))
    program.post("bool_array_or", [rng.choice([x, -x]) for x in rng.sample(booleans, 2)])
    program.post("bool_array_pb_geq", [rng.randint(1, 3) for _ in booleans], booleans, integers[0])
    if rng.random() < 0.5:
        cost.weights.update({x: scale * rng.randint(1, 5) for x in booleans})
    return program, cost, brute_force(program)


def value(terms, solution):
    return terms.constant + sum(w * int(solution[v.index]) for v, w in terms.weights.items())


def test_prices_exclude_no_solution_below_their_cost(examples):
    pytest.importorskip("highspy")
    raised = 0
    for seed in range(examples):
        program, cost, solutions = integer_program(random.Random(seed))
        if prices := priced(program.statements, cost):
            raised += prices.floor > cost.bounds()[0]
            for solution in solutions:
                assert prices.floor <= value(cost, solution) <= prices.most
                row = prices.within(value(cost, solution))
                assert value(Sum(row.weights, 0), solution) <= row.constant
    assert raised > examples // 2


@pytest.mark.parametrize("installed", [True, False])
def test_integer_programs(installed, restless, monkeypatch, examples):
    pytest.importorskip("highspy")
    if not installed:
        monkeypatch.setitem(sys.modules, "highspy", None)
    priced_runs = 0
    for seed in range(examples if installed else 10):
        program, cost, solutions = integer_program(rng := random.Random(seed))
        terms = [Weighted(weight, variable) for variable, weight in cost.weights.items()]
        program.goal = Goal(Builder(program).sum(terms))
        monkeypatch.setattr(optimising, "_EFFORT_IN_A_BOX", rng.choice([0, 1e-3, 1]))
        optimiser = Optimiser(program, Options(), Bounds())
        costs = [value(cost, solution) for solution in solutions]
        check_every_step(optimiser, fickle_loader(rng, "minisat"), costs)
        priced_runs += optimiser._prices is not None
    assert priced_runs > examples // 20 if installed else not priced_runs


def test_a_later_compilation_that_is_too_large_is_passed_over(restless, monkeypatch):
    refused = []

    def too_large(*_, **__):
        refused.append(True)
        raise SizeLimitError("too large")

    for seed in range(40):
        program, cost, solutions = integer_program(rng := random.Random(seed))
        terms = [Weighted(weight, variable) for variable, weight in cost.weights.items()]
        program.goal = Goal(Builder(program).sum(terms))
        optimiser = Optimiser(program, Options(), Bounds())
        optimiser.prepare()
        with monkeypatch.context() as patch:
            patch.setattr(optimising, "compile_program", too_large)
            costs = [value(cost, solution) for solution in solutions]
            check_every_step(optimiser, fickle_loader(rng, "minisat"), costs)
    assert refused


@pytest.mark.parametrize("seed", range(30))
def test_rows_of_choices_become_ladders(seed, restless):
    rng, program = random.Random(seed), Program()
    cells = [program.declare(f"b{k}", None) for k in range(9)]
    for row in (cells[:3], cells[3:7]):
        program.post(rng.choice(["bool_array_sum_eq", "bool_array_sum_leq"]), row, 1)
    for _ in range(4):
        program.post("bool_array_or", [rng.choice([x, -x]) for x in rng.sample(cells, 3)])
    sign = rng.choice([1, -1])
    weights = [sign * rng.choice([1, 2, 2, 7]) for _ in cells]
    costs = [int(np.dot(weights, row)) for row in brute_force(program)]
    total = program.declare("total", ((-99, 99),))
    program.post("bool_array_pb_eq", weights, cells, total)
    program.goal = Goal(total)
    optimiser = Optimiser(program, Options(), Bounds())
    assert any(len(ladder.rungs) > 1 for ladder in optimiser.prepare().cost.ladders)
    check_every_step(optimiser, fickle_loader(rng, "minisat"), costs)


@pytest.mark.parametrize("seed", range(12))
def test_subtours_are_cut(seed, restless, monkeypatch):
    monkeypatch.setattr(relaxation, "_LAZY_CIRCUIT_NODES", range(2, 9))
    rng, program, size = random.Random(seed), Program(), 3 + seed % 4
    lengths = [
        [rng.randint(0, 9) + 20 * ((i < 3) != (j < 3)) for j in range(size)] for i in range(size)
    ]
    after = [program.declare(f"x{k}", ((-1, size),)) for k in range(size)]
    legs = [program.declare(f"d{k}", ((0, 30),), printed=False) for k in range(size)]
    total = program.declare("total", ((0, 200),))
    program.post("int_array_circuit", after)
    for successor, row, leg in zip(after, lengths, legs, strict=True):
        program.post("int_array_element", successor, row, leg)
    program.post("int_array_sum_eq", legs, total)
    program.goal = Goal(total)
    tours = ((0, *rest, 0) for rest in itertools.permutations(range(1, size)))
    costs = [sum(lengths[i][j] for i, j in itertools.pairwise(tour)) for tour in tours]
    optimiser = Optimiser(program, Options(), Bounds())
    assert optimiser.prepare().relaxation.circuits
    check_every_step(optimiser, fickle_loader(rng, "minisat"), costs)


@pytest.mark.parametrize("seed", range(40))
def test_a_ceiling_admits_just_the_sums_below_it(seed):
    rng, names = random.Random(seed), itertools.count(1)
    weights = rng.choice([[1], [1, 2, 3], [5, 17, 40, 300], [2**70, 2**69 + 1, 3]])
    ladders = [
        Ladder([Rung(next(names), rng.choice(weights)) for _ in range(rng.randint(1, 3))])
        for _ in range(rng.randint(1, 4))
    ]
    heights = list(itertools.product(*(range(len(ladder.rungs) + 1) for ladder in ladders)))
    sums = [sum(w for (rungs, _), h in zip(ladders, hs) for _, w in rungs[:h]) for hs in heights]  # noqa: B905
    cnf = Cnf(next(names) - 1, 0, np.zeros(0, np.int32))
    with contextlib.closing(open_backend("minisat", cnf)) as backend:
        most = rng.choice(sums)
        ceiling = Ceiling(backend, ladders, 4, most + 4, rng.choice([0, 12, 9999]))
        for _ in range(3):
            ceiling.lower(most + 4)
            for hs, total in zip(heights, sums, strict=True):
                fixed = [
                    x if k < h else -x
                    for (rungs, _), h in zip(ladders, hs, strict=True)
                    for k, (x, _) in enumerate(rungs)
                ]
                allowed = backend.solve([*ceiling.assumptions(most + 4), *fixed]) is not None
                assert allowed == (total <= most)
            most = max(
                0, rng.choice([total for total in sums if total <= most]) - rng.randint(0, 1)
            )


def test_labelling_gives_only_solutions(monkeypatch, examples):
    monkeypatch.setattr(labelling, "_MANY_VALUES", 3)
    monkeypatch.setattr(labelling, "_SEVERAL", 0)
    found = 0
    for seed in range(examples):
        program, costs = random_program(random.Random(seed))
        if values := labelling.labelled(program, Options(), lambda: None):
            assert first_violation(program, values) is None
            assert cost_of(program.goal, values) >= min(costs)
            found += 1
    assert found > examples // 2


@pytest.fixture
def examples():
    from hypothesis import settings

    return 2 * settings().max_examples


@pytest.mark.parametrize("seed", range(20))
def test_a_walk_gives_only_better_solutions(seed):
    rng = random.Random(seed)

    def clauses(count, lengths):
        literals = [*range(-6, 0), *range(1, 7)]
        return [rng.choices(literals, k=rng.choice(lengths)) for _ in range(count)]

    soft = clauses(20, [0, 1, 2, 2, 3])
    formula = Formula(6, clauses(4, [2, 3]), soft, [rng.randint(0, 9) for _ in soft])
    costs = {}
    for values in itertools.product([False, True], repeat=6):
        false = {k if value else -k for k, value in enumerate(values, 1)}.isdisjoint
        if not any(map(false, formula.hard)):
            costs[(False, *values)] = sum(w for c, w in zip(soft, formula.weights) if false(c))  # noqa: B905
    worst = max(costs, key=costs.get)
    assert costs[tuple(Walk(formula, worst).improve(costs[worst], 5000))] < costs[worst]
    assert Walk(formula, worst).improve(min(costs.values()), 5000) is None
