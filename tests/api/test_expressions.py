"""Random nested expressions against plain Python, on whole solution sets."""

import itertools
import operator
import os
import pickle
import random

import pytest

import pybee
from api.random_expressions import RandomModel, rows_of

ROUNDS = 3 * int(os.environ.get("PYBEE_EXAMPLES", "20")) // 2


def randoms(name):
    return (random.Random(f"{name} {k}") for k in range(ROUNDS))


@pytest.mark.parametrize("depth", range(1, 5))
@pytest.mark.parametrize("count", [1, 2])
def test_solution_sets_match_python(depth, count):
    for rng in randoms((depth, count)):
        case = RandomModel(rng)
        expected = case.constrain(count, depth)
        options = rng.choice([{}, {}, {"unary_limit": 3}, {"simplify": False}])
        assert rows_of(case.model.solutions(**options)) == rows_of(expected), case.model.to_bee()


@pytest.mark.parametrize("depth", range(1, 4))
def test_nested_constraints_and_their_values(depth):
    for rng in randoms(depth):
        case = RandomModel(rng)
        inner, number = case.boolean(depth), case.integer(depth)
        flag = case.model.bool_var(name="flag")
        case.model.add(flag == inner.expression)
        solutions = list(case.model.solutions())
        expected = [{**values, "flag": inner.plain(values)} for values in case.assignments()]
        assert rows_of(solutions) == rows_of(expected), inner.expression
        for solution in rng.sample(solutions, 4):
            assert solution[inner.expression] is inner.plain(solution)
            try:
                value = number.plain(solution)
            except ArithmeticError:
                with pytest.raises(pybee.InputError, match="has no value"):
                    solution[number.expression]
            else:
                assert solution[number.expression] == value


def test_objectives():
    for rng in randoms("objective"):
        case = RandomModel(rng)
        solutions, objective, values = case.constrain(1), case.integer(2), []
        for solution in solutions:
            try:
                values.append(objective.plain(solution))
            except ArithmeticError:
                continue
        case.model.minimize(1 // case.integer(1).expression)  # replaced, with its condition
        maximize, seen = rng.random() < 0.5, []
        (case.model.maximize if maximize else case.model.minimize)(objective.expression)
        result = case.model.solve(on_solution=seen.append)
        best = (max if maximize else min)(values, default=None)
        assert (result.objective, result.bound) == (best, best), objective.expression
        assert result.status == ("optimal" if values else "unsat")
        steps = [step[objective.expression] for step in seen]
        assert steps == sorted(set(steps), reverse=not maximize)
        assert steps[-1:] == ([best] if values else [])
        assert all(step.bound >= best if maximize else step.bound <= best for step in seen)


@pytest.mark.parametrize("divide", [operator.floordiv, operator.mod])
def test_division_with_every_mix_of_signs(divide):
    ranges = [range(-7, 8), range(0, 6), range(-6, 1), range(-5, -1), range(2, 5)]
    for xs, ys in itertools.product(ranges, [*ranges, [-3, 2], [0], -3, 0, 3]):
        model = pybee.Model()
        x, z = model.int_var(xs), model.int_var(-9, 9)
        y = ys if isinstance(ys, int) else model.int_var(ys)
        model.add(divide(x, y) == z)
        pairs = itertools.product(xs, [ys] if isinstance(ys, int) else ys)
        expected = [[a, b, divide(a, b)] for a, b in pairs if b]
        assert sorted(solution[x, y, z] for solution in model.solutions()) == expected


def test_models_survive_text_and_pickle():
    for rng in randoms("copies"):
        case = RandomModel(rng)
        with case.model.cep():
            expected = case.constrain(1)
        text, later = case.model.to_bee(), case.boolean(2)
        assert pybee.parse(text).to_bee() == text
        assert rows_of(pybee.parse(text).solutions()) == rows_of(expected)
        copy, constraint = pickle.loads(pickle.dumps((case.model, later.expression)))
        copy.add(constraint)
        assert rows_of(copy.solutions()) == rows_of(filter(later.plain, expected))
        assert case.model.to_bee() == text


def test_repr_is_python_for_the_same_constraint():
    for rng in randoms("repr"):
        case = RandomModel(rng)
        constraint = case.boolean(3)
        text = repr(constraint.expression)
        if "..." in text or "True" in text or "False" in text or case.enums:
            continue
        names = {name: getattr(pybee, name) for name in pybee.__all__}
        again = eval(text, {**names, **{name: case.model[name] for name in case.domains}})
        case.model.add(again)
        expected = filter(constraint.plain, case.assignments())
        assert rows_of(case.model.solutions()) == rows_of(expected), text
