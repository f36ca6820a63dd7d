"""The Python interface, and the examples of the manual."""

import doctest
import itertools
import random
import re
import runpy
import shlex
import textwrap

import pytest
from support import ROOT

import pybee
from pybee import InputError, SizeLimitError, primes
from pybee.cli import main
from pybee.primes import api
from pybee.primes.question import METHODS

MANUAL = ROOT / "docs" / "primes.md"
COLOURS = ["red", "green", "blue"]
#: Each works on expressions and on plain values alike.
FORMULAS = [
    lambda x, y, c, b: x + y <= 3,
    lambda x, y, c, b: (c == "red") | (x != y),
    lambda x, y, c, b: b == (x * y > 1),
    lambda x, y, c, b: (c != "blue") ^ b,
    lambda x, y, c, b: (abs(x - y) == 1) | ((c == "green") & b),
    lambda x, y, c, b: (y - x) % 3 != 1,
]


def small_model():
    model = pybee.Model()
    x, y = model.int_var(0, 2, name="x"), model.int_var([0, 1, 3], name="y")
    return model, (x, y, model.enum_var(COLOURS, name="c"), model.bool_var(name="b"))


@pytest.mark.parametrize("seed", range(20))
def test_expressions_as_goals_and_the_way_back_to_a_model(seed):
    rng = random.Random(seed)
    model, variables = small_model()
    *rules, goal = rng.sample(FORMULAS, 3)
    model.add(rule(*variables) for rule in rules)
    places, before = sorted(rng.sample(range(4), 2)), model.to_bee()
    outcomes = {}
    for values in itertools.product(range(3), [0, 1, 3], COLOURS, [False, True]):
        if all(rule(*values) for rule in rules):
            outcomes.setdefault(tuple(values[k] for k in places), []).append(goal(*values))

    def points(found):
        return {tuple(solution.values()) for solution in found.to_model().solutions()}

    project, method = [variables[k] for k in places], METHODS[seed % len(METHODS)]
    wanted = goal(*variables)
    assert points(primes.conflicts(model, project, method=method)) == set(outcomes)
    safe = points(primes.implicants(model, project, goal=wanted, method=method))
    assert safe == {point for point, met in outcomes.items() if all(met)}
    # The goal has left no trace, and can still be added.
    assert model.to_bee() == before
    model.add(wanted)
    assert points(primes.implicants(model, project)) == {p for p in outcomes if any(outcomes[p])}


def test_forms_of_goal_and_projection():
    model = pybee.Model()
    x = model.int_var(0, 2, shape=2, name="x")
    y = model.int_var(0, 4, name="y")
    model.add(x.sum() == y)
    for goal in (y == 4, {y: 4}, {"y": 4}, [y > 1, y > 3], {"x": [2, 2]}):
        for project in (x, "x", ["x[0]", [x[1], x[0]]]):
            assert primes.implicants(model, project, goal=goal).rules() == ["x[0] = 2 & x[1] = 2"]
    assert [list(primes.implicants(model, x, goal=g)) for g in (True, [], False)] == [
        [{}],
        [{}],
        [],
    ]
    # A division by zero does not meet a goal.
    assert primes.implicants(model, x[0], goal=y // x[0] >= 0).rules() == ["x[0] = 1", "x[0] = 2"]


def test_results_are_lazy_repeatable_and_of_the_model_as_it_was():
    model, (x, y, _, _) = small_model()
    model.add(x < y)
    found = primes.conflicts(model, [x, y])
    model.add(x == 0)
    assert next(iter(found)) == {"y": 0}
    assert repr(found) == "<Primes: 1 conflicts, there may be more>"
    assert list(found) == list(found) == [{"y": 0}, {"x": 1, "y": 1}, {"x": 2, "y": 1}]
    assert (len(found), found.complete) == (3, True)


def test_limits_and_known_primes():
    model, (x, y, _, _) = small_model()
    model.add(x < y)
    for limits in ({"limit": 1}, {"max_length": 1}):
        found = primes.conflicts(model, **limits)
        assert (list(found), found.complete) == ([{"y": 0}], False)
    assert not primes.conflicts(model, time_limit=0).complete
    known = {"known_conflicts": [{y: 0, "x": 1}], "known_implicants": primes.implicants(model)}
    assert list(primes.conflicts(model, **known)) == list(primes.conflicts(model))


def test_files(tmp_path):
    (tmp_path / "f.cnf").write_text("p cnf 3 2\n-1 2 0\n-2 3 0\n")
    assert list(primes.implicants(tmp_path / "f.cnf", "1", goal={"3": True})) == [{"1": True}]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"project": "z"}, "no variable 'z'"),
        ({"project": pybee.Model().bool_var()}, "another model"),
        ({"goal": pybee.Model().bool_var()}, "another model"),
        ({"goal": {"c": "pink"}}, "pink"),
        ({"method": "fast"}, "unknown method 'fast'"),
        ({"limit": 0}, "limit must be an integer from 1"),
        ({"max_length": 1.5}, "max_length must be an integer from 0"),
        ({"maxlength": 1}, "unknown keyword 'maxlength'; there are limit, max_length"),
        ({"known_conflicts": {"x": 1}}, "a list of mappings"),
        ({"known_conflicts": [{"x": 7}]}, "7 is not in the domain of x"),
    ],
)
def test_bad_arguments_are_refused_at_once(keywords, message):
    with pytest.raises(InputError, match=message):
        primes.implicants(small_model()[0], **keywords)


def test_a_failed_search_keeps_failing():
    model, (x, y, _, _) = small_model()
    model.add(x != y)
    found = primes.conflicts(model, max_clauses=1)
    for _ in range(2):
        with pytest.raises(SizeLimitError):
            list(found)


def test_the_python_example_agrees_with_the_bee_file(capsys):
    example = runpy.run_path(str(ROOT / "examples" / "propulsion.py"))
    assert "  V1 = Closed -> P3 = Low\n" in capsys.readouterr().out
    project = ["F1", "V1", "V2", "V3", "R1", "P1", "P3", "T1"]
    from_file = primes.conflicts(ROOT / "examples" / "propulsion.bee", project)
    assert list(primes.conflicts(example["model"], project)) == list(from_file)


def test_the_examples_in_docstrings_and_the_manual(capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    results = [doctest.testmod(primes), doctest.testmod(api), doctest.testfile(str(MANUAL), False)]
    assert all(result.attempted and not result.failed for result in results), capsys.readouterr()
    sessions = re.findall(r"^    \$ pybee (.*)\n((?:    [^$].*\n)+)", MANUAL.read_text(), re.M)
    assert sessions
    for command, shown in sessions:
        assert main(shlex.split(command)) == 0
        assert capsys.readouterr().out == textwrap.dedent(shown)
