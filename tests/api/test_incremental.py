"""The solver that stays alive agrees with brute force, whatever it is asked in whatever order."""

import copy
import itertools
import os
import random
import signal
import threading

import numpy as np
import pytest
from random_models import random_options, random_program
from support import brute_force

import pybee
from api.hard_models import pigeons, workers
from api.random_expressions import RandomModel, rows_of
from pybee.compile.bridge import session as bridge
from pybee.compile.options import Options
from pybee.language.constraints import CONSTRAINTS
from pybee.run.live import solvers
from pybee.run.live.asking import LiveRun
from pybee.run.live.session import Session
from pybee.solve.watch import Watch

EXAMPLES = int(os.environ.get("PYBEE_EXAMPLES", 60))


class Dialogue:
    """Random calls to a solver, beside the list of the solutions that are left."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.case = RandomModel(rng)
        self.left, self.objective = self.case.assignments(), None
        for _ in range(rng.randint(0, 2)):
            self.add(self.case.model)
        if rng.random() < 0.2:
            self.aim(self.case.model)
        options = random_options(rng) if seed % 2 else {}
        self.solver = self.case.model.solver(solver=rng.choice([None, None, "cadical"]), **options)

    def constraint(self):
        if self.rng.random() < 0.6:
            return self.case.boolean(self.rng.randint(0, 2))
        x, bound = self.rng.choice(self.case.integers), self.rng.randint(-4, 5)
        test = self.rng.choice([lambda v: v != bound, lambda v: v >= bound, lambda v: v == bound])
        return x._replace(expression=test(x.expression), plain=lambda v: test(x.plain(v)))

    def add(self, to=None):
        for _ in range(5):  # most constraints should leave something to ask about
            twin = self.constraint()
            if left := list(filter(twin.plain, self.left)):
                break
        (to or self.rng.choice([self.solver] * 3 + [self.case.model])).add(twin.expression)
        self.left = left

    def declare(self):
        if len(self.left) < 300:
            twin = self.case._integer_variable(name := f"y{len(self.case.integers)}")
            self.case.integers.append(twin)
            self.left = [{**old, name: v} for old in self.left for v in self.case.domains[name]]

    def aim(self, of=None):
        if of is None and self.rng.random() < 0.3:
            self.solver.satisfy()
            self.objective = None
            return
        twin, sign = self.case.integer(2), self.rng.choice([1, -1])
        of = of or self.rng.choice([self.solver] * 3 + [self.case.model])
        (of.minimize if sign > 0 else of.maximize)(twin.expression)
        self.objective = twin, sign

    def allowed(self, twins):
        return [s for s in self.left if all(t.plain(s) for t in twins) and self.cost(s) is not None]

    def cost(self, solution):
        try:
            return self.objective[0].plain(solution) * self.objective[1] if self.objective else 0
        except ArithmeticError:
            return None

    def solve(self):
        twins = [self.constraint() for _ in range(self.rng.randint(0, 4))]
        hint = self.rng.choice([None, self.rng.choice(self.left or [None])])
        minimal, allowed = self.rng.random() < 0.5, self.allowed(twins)
        assumed = [twin.expression for twin in twins]
        result = self.solver.solve(assume=assumed, hint=hint, minimal_core=minimal)
        if allowed:
            assert result.solution in allowed and result.core is None
            assert result.status == ("optimal" if self.objective else "sat")
            assert self.cost(result.solution) == min(map(self.cost, allowed))
            assert self.objective or hint not in allowed or result.solution == hint
            assert all(result[x.expression] == x.plain(result.solution) for x in self.case.integers)
            return
        by_id = {id(twin.expression): twin for twin in twins}
        core = [by_id[id(constraint)] for constraint in result.core]
        assert result.status == "unsat" and not self.allowed(core)
        if minimal and not self.objective:
            assert all(self.allowed(core[:k] + core[k + 1 :]) for k in range(len(core)))

    def enumerate(self):
        twins = [self.constraint() for _ in range(self.rng.randint(0, 1))]
        names = self.rng.sample(sorted(self.case.domains), 2)
        found = self.solver.solutions(assume=[t.expression for t in twins], project=names)
        expected = {tuple(s[name] for name in names) for s in self.allowed(twins)}
        assert sorted(tuple(s[name] for name in names) for s in found) == sorted(expected)
        assert found.exhausted


@pytest.mark.parametrize("seed", range(EXAMPLES))
def test_random_dialogues(seed):
    talk = Dialogue(seed)
    steps = [talk.add] * 3 + [talk.solve] * 4 + [talk.declare, talk.aim, talk.enumerate]
    with talk.solver:
        for _ in range(14):
            talk.rng.choice(steps)()
        talk.solver.satisfy()
        assert rows_of(talk.solver.solutions()) == rows_of(talk.left)


@pytest.mark.parametrize("seed", range(2 * EXAMPLES))
def test_every_constraint_against_any_bits(seed):
    rng = random.Random(seed)
    names = ["int_plus", "int_times", "channel_int2binary", "channel_int2direct", "int_leq_reif"]
    whole = random_program(rng, [*rng.choices(names, k=2), *rng.choices(list(CONSTRAINTS), k=3)])
    for variable in rng.sample(whole.variables, 2):
        variable.printed = False
    whole.printed = [variable for variable in whole.variables if variable.printed]
    program, expected = whole.copy(), whole.copy()
    program.statements, expected.statements = [], []
    session = Session(program, Options(**random_options(rng)))
    for statement in whole.statements:
        expected.statements.append(statement)
        if not (solutions := brute_force(expected)) and rng.random() < 0.8:
            expected.statements.pop()
            continue
        program.statements.append(statement)
        run = LiveRun(session, Watch(), count=0, projection=program.printed)
        found = [tuple(values[v.index] for v in program.printed) for values in run]
        assert sorted(found) == sorted(solutions)
        session.options = Options(**random_options(rng))


def test_wide_integers_and_their_views():
    model = pybee.Model()
    x, y, z = model.int_var(-(10**12), 10**12, shape=3)
    model.add(y == 7 - 3 * x, z == x + 10**9)
    with model.solver() as solver:
        assert solver.solve(assume={y: 10})[x, z] == [-1, 10**9 - 1]
        assert solver.solve(assume=[y == 9]).status == "unsat"
        solver.add(y + z == 10**9 - 123_456_789)
        assert solver.solve()[x] == 61_728_398


def test_plain_steps_need_no_compilation(monkeypatch):
    model = pybee.Model()
    x, b = model.int_var(0, 9, shape=5), model.bool_var()
    model.add(pybee.all_different(x))
    solver, compiled = model.solver(), model.compile()
    first = solver.solve()[x].tolist()
    monkeypatch.setattr(bridge, "simplify", None)
    solver.add(pybee.any(x != first), x[0] > 6, b.implies(x[1].is_in([2, 5])), ~b | (x[1] != 2))
    assert solver.solve(assume=[b])[x[1]] == 5
    opened = compiled.solve(assume={x[0]: 3}) and compiled._kept
    first, second = x[0] < 1, x[1] == 0
    core = compiled.solve(assume=[first, x[2] > 4, second]).core
    assert list(map(id, core)) == [id(first), id(second)] and compiled._kept is opened


def test_any_constraint_can_be_assumed_anywhere():
    model = pybee.Model()
    x, y = model.int_var(0, 9, shape=2)
    model.add(x < y)
    before = model.to_bee()
    for asked in model, model.compile(), model.solver():
        assert asked.solve(assume=[x * y == 14])[x, y] == [2, 7]
        assert len(list(asked.solutions(assume=[x + y == 5, x > 0]))) == 2
        assert [str(c) for c in asked.solve(assume=[x - y == 1]).core] == ["v0[0] - v0[1] == 1"]
    assert model.to_bee() == before
    model.maximize(x)
    assert model.compile().solve(assume=[x + y == 9]).objective == 4


def test_a_model_that_was_read():
    model = pybee.parse("new_int(x,0,9)\nnew_temp_int(t,0,99)\nint_times(x,x,t)\nsolve maximize t")
    with model.solver() as solver:
        assert solver.solve().objective == 81
        model.post("int_neq", model["x"], 9)
        assert solver.solve(assume=[model["t"] % 2 == 1])["x"] == 7


def test_solutions_and_additions_take_turns():
    model = pybee.Model()
    x, found = model.int_var(0, 9), []
    with model.solver() as solver:
        for solution in solver.solutions():
            found.append(solution[x])
            solver.add(x // 2 != solution[x] // 2)
    assert sorted(value // 2 for value in found) == list(range(5))


def test_hard_questions_go_to_the_patient_solver(monkeypatch):
    monkeypatch.setattr(solvers, "_MOST_PATIENCE", 5)
    monkeypatch.setattr(solvers, "_LEAST_PATIENCE", 5)
    model = pigeons(5, optimise=True)
    housed = model["sits"].any(axis=1).tolist()
    with model.solver() as solver:
        result = solver.solve(assume=housed)
        assert (len(result.core), result.stats["solver"]) == (6, "cadical195")
        assert solver.solve(assume=housed[1:]).objective == 5


@pytest.mark.parametrize("name", [None, "cadical", "cryptominisat", "kissat"])
def test_a_limit_or_ctrl_c_leaves_it_usable(name, monkeypatch):
    model = pigeons(optimise=True)
    housed = model["sits"].any(axis=1).tolist()
    with model.solver(solver=name, seed=3) as solver:
        solver.satisfy()
        assert solver.solve(time_limit=0).status == "unknown"
        assert solver.solve(assume=housed[1:])
        assert solver.solve(assume=housed, time_limit=0.2).status == "unknown"
        with monkeypatch.context() as patch:
            # Once the run is under way, the signal comes wherever the solver happens to be.
            timers = [threading.Timer(0.1, os.kill, [os.getpid(), signal.SIGINT])]
            patch.setattr(Watch, "check", lambda _: timers and timers.pop().start())
            result = solver.solve(assume=housed)
        assert (result.status, result.interrupted, workers()) == ("unknown", True, [])
        solver.add(~housed[0])
        assert solver.solve(assume=housed[:1]).core[0] is housed[0]
        solver.minimize(model["sits"][:3].sum())
        assert solver.solve(assume=housed[1:]).objective == 2


@pytest.mark.parametrize("seed", range(12))
def test_objectives_that_only_have_direct_bits(seed):
    rng = random.Random(seed)
    domains = [sorted(rng.sample(range(-9, 9), rng.randint(2, 7))) for _ in "xyz"]
    lines = [f"new_direct({name},{values})" for name, values in zip("xyz", domains, strict=True)]
    model = pybee.parse("\n".join([*lines, "int_array_allDiff([x,y,z])"]))
    weights = rng.choices([-3, -1, 0, 1, 2], k=3)
    costs = [np.dot(weights, row) for row in itertools.product(*domains) if len(set(row)) == 3]
    total = sum(weight * model[name] for weight, name in zip(weights, "xyz", strict=True))
    with model.solver() as solver:
        for aim, best in ((solver.minimize, min), (solver.maximize, max)):
            aim(total)
            result = solver.solve()
            assert (result.status, result.objective) == ("optimal", best(costs))


def test_a_large_direct_objective_takes_few_solutions():
    model, found = pybee.parse("new_direct(i,0,1399)\nnew_direct(j,0,1399)\nint_neq(i,j)"), []
    with model.solver() as solver:
        solver.maximize(model["i"])
        result = solver.solve(on_solution=lambda each: found.append(each) or len(found) > 40)
    assert (result.status, result.objective) == ("optimal", 1399)


def test_assumptions_hold_for_a_compiled_objective_with_direct_bits():
    text = "new_int(i,0,9)\nint_array_element(i,[0,1,0,1,0,1,0,1,0,1],v)\nsolve maximize i"
    compiled = pybee.parse("new_int(v,0,1)\n" + text).compile(unary_limit=4)
    assert compiled.solve(assume={"v": 0}).objective == 8


def test_a_stopped_optimisation_gives_its_best():
    with pigeons(optimise=True).solver() as solver:
        result = solver.solve(on_solution=lambda found: found.objective == 14)
        assert (result.status, result.objective, result.bound) == ("sat", 14, 15)


def test_an_assumption_that_is_too_large_is_forgotten():
    model = pybee.Model()
    x, y = model.int_var(0, 40, shape=2)
    with model.solver(max_clauses=200) as solver:
        with pytest.raises(pybee.SizeLimitError):
            solver.solve(assume=[x * y > x + y])
        assert solver.solve(assume=[x > 39])[x] == 40


def test_mistakes():
    model, other = pybee.Model(), pybee.Model().bool_var()
    x, compiled, solver = model.int_var(0, 9), model.compile(), model.solver()
    for call, message in [
        (lambda: solver.add(x > 20, other), "another model"),
        (lambda: solver.solve(assume=[other]), "another model"),
        (lambda: solver.minimize(other), "another model"),
        (lambda: solver.solve(on_solution=lambda _: solver.add(x > 20)), "busy"),
        (lambda: compiled.solve(assume=[model.bool_var()]), "after the model was compiled"),
        (lambda: model.solver(solver="none"), "unknown solver"),
        (lambda: model.solver(jobs=2), "unknown option 'jobs'"),
    ]:
        with pytest.raises(pybee.InputError, match=message):
            call()
    with pytest.raises(TypeError, match="cannot be copied"):
        copy.copy(solver)
    result = solver.solve()
    solver.close()
    with pytest.raises(pybee.InputError, match="closed"):
        solver.solve()
    assert 0 <= result[x] <= 9


def test_a_wrong_answer_is_caught_between_two_right_ones(monkeypatch):
    model = pybee.Model()
    x, y = model.int_var(0, 9, shape=2)
    with model.solver() as solver:
        assert solver.solve(assume={x: 1, y: 1}) and solver.solve(assume={x: 2, y: 2})
        monkeypatch.setattr(solvers.Solvers, "add_cnf", lambda *_: None)
        solver.add(x != y)
        with pytest.raises(pybee.InternalError, match="int_neq"):
            solver.solve(assume={x: 2, y: 2})


def test_an_objective_without_a_value_is_not_blamed_on_an_assumption():
    model = pybee.Model()
    x, y = model.int_var(0, 9, shape=2)
    with model.solver() as solver:
        solver.maximize(pybee.element([1, 2, 3], x))
        assert len(solver.solve(assume=[y > 3, x > 5], minimal_core=True).core) == 1
        solver.add(x > 5)
        assert solver.solve(assume=[y > 20], minimal_core=True).core == ()
