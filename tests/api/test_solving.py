"""Solvers, jobs, projection, assumptions and export, against brute force."""

import gc
import itertools
import json
import pickle
import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from pysat.solvers import Solver, SolverNames

import pybee
from api.hard_models import pigeons, workers
from api.random_expressions import ORDERS, RandomModel, rows_of
from pybee.compile.options import Options
from pybee.run import driver, portfolio, race
from pybee.run.task import Strategy
from pybee.solve import backends, pysat_adapters

SOLVERS = [None, "cryptominisat", "cadical", "kissat", "glucose", "minisat"]


def cases(name, count):
    for k in range(count):
        case = RandomModel(random.Random(f"{name} {k}"))
        yield case, case.constrain(1)


def check_search(case, expected, **keywords):
    """Enumerate a projection, and then optimise."""
    model, names = case.model, case.rng.sample(sorted(case.domains), 2)
    solutions = model.solutions(project=names, **keywords)
    projections = {tuple((name, solution[name]) for name in names) for solution in expected}
    assert rows_of(solutions) == sorted(projections)
    assert solutions.exhausted
    sign = case.rng.choice([-1, 1])
    (model.maximize if sign < 0 else model.minimize)(model["x0"] * model["x1"] - 3 * model["a"])
    best = min((sign * (s["x0"] * s["x1"] - 3 * s["a"]) for s in expected), default=None)
    result = model.solve(**keywords)
    assert result.status == ("optimal" if expected else "unsat")
    assert not expected or (result.objective == sign * best and result.solution in expected)


@pytest.mark.parametrize("solver", SOLVERS)
def test_each_solver(solver):
    for seed, (case, expected) in zip([None, 0, 1, -5, 10**30], cases(solver, 5), strict=True):
        check_search(case, expected, solver=solver, seed=seed)


def test_every_pysat_name_works():
    for name in filter(lambda name: name[0] != "_", vars(SolverNames)):
        assert pigeons(3, optimise=True).solve(solver=name).objective == 3, name


@pytest.mark.parametrize("jobs", [2, 3, len(portfolio.PORTFOLIO) + 1])
def test_jobs(jobs, always_in_workers):
    before = workers()
    for case, expected in cases(jobs, 6 if jobs < 4 else 1):
        check_search(case, expected, jobs=jobs)
    assert set(workers()) <= set(before)


def test_workers_that_fall_behind_are_started_again(always_in_workers, monkeypatch):
    monkeypatch.setattr(race, "_is_stale", lambda lane, _: lane.behind_since is not None)
    for case, expected in cases("stale", 4):
        check_search(case, expected, jobs=2)


def test_a_search_moves_to_a_worker_midway(monkeypatch):
    calls, call = itertools.count(1), pysat_adapters._call_pysat

    def tiring(solver, assumptions, conflicts):
        if conflicts and next(calls) % 3 == 0:
            raise backends.OutOfConflicts
        return call(solver, assumptions, conflicts)

    monkeypatch.setattr(pysat_adapters, "_call_pysat", tiring)
    for case, expected in cases("midway", 10):
        check_search(case, expected)


def test_large_programs_are_compiled_in_the_worker(monkeypatch):
    monkeypatch.setattr(driver, "_BRIEF_SIZE", -1)
    assert pigeons(3, optimise=True).solve().objective == 3
    with pytest.raises(pybee.SizeLimitError, match=r"hard_models\.py:\d+"):
        pigeons(3).solve(max_clauses=2)


def test_the_users_choices_overrule_the_portfolio():
    chosen = portfolio.strategies(20, "kissat", 7, {"adder": "hybrid"})
    assert {(s.solver, s.options.adder) for s in chosen} == {("kissat404", "hybrid")}
    assert len(set(chosen)) == 20
    assert portfolio.strategies(1, None, None, {}) == [
        Strategy("cadical195", Options(), None, mixed=True)
    ]
    parity = pybee.parse("bool_array_xor([a,b,c])")._program
    assert portfolio.strategies(2, None, None, {}, parity)[0].solver == "cryptominisat"
    sums = pybee.parse("new_int(x,1,9)\nint_array_sum_eq([x,x,x,x],8)")._program
    assert [s.options.adder for s in portfolio.strategies(2, None, None, {}, sums)] == [
        "auto",
        "binary",
    ]


def test_a_seed_repeats_its_search_and_another_varies_it():
    model = pigeons(6, optimise=True)
    answers = [rows_of([model.solve(seed=seed).solution]) for seed in (1, 1, 2, 3)]
    assert answers[0] == answers[1]
    assert answers[1] != answers[2] or answers[1] != answers[3]


def random_assumption(case):
    rng, twin = case.rng, case.rng.choice(case.integers + case.booleans)
    variable, bound, order = twin.expression, rng.randint(-3, 4), rng.choice(ORDERS)
    values, flag = rng.sample(range(-5, 7), 6), rng.choice("ab")
    constraint, test = rng.choice(
        [
            (order(variable, bound), lambda s: order(twin.plain(s), bound)),
            (variable.is_in(values), lambda s: twin.plain(s) in values),
            (case.model[flag], lambda s: s[flag]),
        ]
    )
    return (constraint, test) if rng.random() < 0.6 else (~constraint, lambda s: not test(s))


def test_assumptions_on_one_compilation():
    for case, expected in cases("assume", 25):
        compiled = case.model.compile(unary_limit=case.rng.choice([2, 2048]))
        case.model.add(False)
        for solver in (None, None, None, "kissat"):
            constraints, tests = zip(*(random_assumption(case) for _ in range(2)), strict=True)
            allowed = [s for s in expected if all(test(s) for test in tests)]
            if solver is None:
                assert rows_of(compiled.solutions(assume=constraints)) == rows_of(allowed)
            result = compiled.solve(assume=constraints, solver=solver)
            assert result.solution in (allowed or [None]), constraints
        values = case.rng.choice(case.assignments())
        assert bool(compiled.solve(assume=values)) == (values in expected)


def test_pysat_export_and_decoding():
    for case, expected in cases("pysat", 25):
        compiled, found = case.model.compile(), []
        formula = compiled.to_pysat()
        with Solver(name="cadical195", bootstrap_with=formula) as solver:
            for values in case.rng.choices([False, True], k=5):
                solver.set_phases([v if values else -v for v in range(1, formula.nv + 1)])
                if solver.solve():
                    found.append(compiled.decode(solver.get_model()))
        assert bool(found) == bool(expected)
        assert all(solution in expected for solution in found)
    with pytest.raises(pybee.InputError, match="not a solution"):
        pybee.parse("bool_array_or([a,b])").compile().decode([-1, -2])


def test_enumeration_is_lazy_and_keeps_its_own_model():
    model = pybee.Model()
    x = model.bool_var(shape=200)
    solutions = model.solutions()
    first = next(solutions)
    model.add(model.int_var(0, 1) == 2)
    assert next(solutions)[x].tolist() != first[x].tolist()
    assert not solutions.exhausted
    assert len(list(pybee.parse("new_int(x,1,9)").solutions(limit=4))) == 4


def test_a_dropped_enumeration_ends_its_worker(always_in_workers):
    model, before = pybee.Model(), set(workers())
    model.bool_var(shape=200)
    solutions = model.solutions()
    next(solutions)
    assert set(workers()) - before
    del solutions
    assert set(workers()) <= before


def test_results():
    model = pybee.Model()
    x, c = model.int_var(3, 3, shape=(1, 2), name="x"), model.enum_var(["on"], name="c")
    result = model.solve()
    assert json.loads(json.dumps(result.solution)) == {"x[0,0]": 3, "x[0,1]": 3, "c": "on"}
    assert result[{"c": c, "sum": [x.sum(), 7]}] == {"c": "on", "sum": [6, 7]}
    assert pickle.loads(pickle.dumps(result))["x"].tolist() == [[3, 3]]
    assert list(result.stats["seconds"]) == ["simplify", "encode", "solve"]


def test_there_is_a_bound_from_the_start():
    model, seen = pybee.parse("new_int(x,2,9)\nsolve maximize -x"), []
    assert model.solve(time_limit=0).bound == -2
    model.minimize(7)
    assert model.solve(on_solution=seen.append).status == "optimal"
    assert [(step.objective, step.bound) for step in seen] == [(7, 7)]


def test_the_callback_can_stop_the_search():
    result = pigeons(optimise=True).solve(on_solution=lambda step: step.objective >= 10)
    assert (result.status, result.bound) == ("sat", 15)
    assert result.objective >= 10


def test_threads():
    def check(pair):
        check_search(*pair)

    with ThreadPoolExecutor(4) as threads:
        hard = threads.submit(pigeons(7).solve)
        list(threads.map(check, cases("threads", 16)))
    assert hard.result().status == "unsat"


def test_solving_keeps_nothing():
    model = pigeons(3, optimise=True)

    def objects_after(solves):
        for _ in range(solves):
            model.solve()
        gc.collect()
        return len(gc.get_objects())

    before = objects_after(3)
    assert objects_after(100) - before < 50
