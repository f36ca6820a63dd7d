"""General systems against brute force."""

import itertools
import pickle
import random

import pytest
from diagnosis.brute_force import listed, smallest, subset_minimal

import pybee
from pybee.diagnosis import Diagnoser, System
from pybee.errors import InputError

HEALTH = ["h0", "h1", "h2", "h3"]
NUMBERS = ["x", "y", "z"]
RELATIONS = {"eq": int.__eq__, "lt": int.__lt__, "neq": int.__ne__, "geq": int.__ge__}


def random_system(rng):
    """A model's text, and its solutions. Faulty components may have a behaviour too."""
    lines = [f"new_bool({name})" for name in HEALTH] + [f"new_int({n},-1,1)" for n in NUMBERS]
    names = HEALTH + NUMBERS
    states = itertools.product(*[[0, 1]] * len(HEALTH), *[[-1, 0, 1]] * len(NUMBERS))
    solutions = [dict(zip(names, state, strict=True)) for state in states]
    for index in range(rng.randint(3, 7)):
        guard, when = rng.choice(HEALTH), rng.random() < 0.8
        relation, a, b = rng.choice(list(RELATIONS)), rng.choice(NUMBERS), rng.choice(NUMBERS)
        lines.append(f"int_{relation}_reif({a},{b},r{index})")
        lines.append(f"bool_array_or([{'-' * when}{guard},r{index}])")
        solutions = [s for s in solutions if s[guard] != when or RELATIONS[relation](s[a], s[b])]
    if rng.random() < 0.3:
        same = rng.random() < 0.5
        lines.append(f"bool_eq(h0,{'' if same else '-'}h1)")
        solutions = [s for s in solutions if (s["h0"] == s["h1"]) == same]
    return "\n".join(lines), solutions


def test_random_systems():
    rng = random.Random(1)
    statuses = set()
    for _ in range(50):
        text, solutions = random_system(rng)
        system = System(pybee.parse(text), HEALTH, NUMBERS)
        observations = [
            {name: rng.choice([-1, 0, 1] * 9 + [5]) for name in NUMBERS if rng.random() < 0.7}
            for _ in range(rng.randint(1, 2))
        ]
        truth = set.intersection(
            *(
                {
                    frozenset(name for name in HEALTH if not solution[name])
                    for solution in solutions
                    if observed.items() <= solution.items()
                }
                for observed in observations
            )
        )
        wanted = {"all": smallest(truth), "subset-minimal": subset_minimal(truth), "ordered": truth}
        for method, find in itertools.product(["cores", "meridian"], wanted):
            result = Diagnoser(system, method=method, find=find).diagnose(*observations)
            assert set(listed(result)) == wanted[find]
            statuses.add(result.status)
        climbed = listed(Diagnoser(system, method="safari", tries=2).diagnose(*observations))
        assert set(climbed) <= subset_minimal(truth) and bool(climbed) == bool(truth)
    assert statuses == {"optimal", "inconsistent"}


@pytest.fixture(scope="module")
def lamp():
    return pybee.parse(
        """new_bool(bulb)
        new_bool(fuse)
        new_bool(lit)
        new_int(volts,0,3)
        new_enum(switch,[off,on])
        int_eq_reif(switch,1,closed)
        bool_array_or([-bulb,-fuse,-closed,lit])"""
    )


def test_named_values_priors_and_pickling(lamp):
    diagnoser = Diagnoser(System(lamp, ["bulb", "fuse"]), priors={"fuse": 0.1})
    diagnoser = pickle.loads(pickle.dumps(diagnoser))
    assert list(diagnoser.diagnose({"switch": "on", "lit": False}).diagnoses) == [("fuse",)]
    assert diagnoser.diagnose({"switch": "off", "lit": False, "volts": None}).cardinality == 0


def test_arrays_and_later_changes_to_the_model():
    model = pybee.Model()
    healthy, level = model.bool_var(shape=2, name="ok"), model.int_var(0, 9, shape=3, name="level")
    model.add(healthy[stage].implies(level[stage + 1] == 2 * level[stage]) for stage in range(2))
    diagnoser = Diagnoser(System(model, healthy, level), find="all")
    model.add(level[0] == model.int_var(7, 8))
    assert list(diagnoser.diagnose({"level": [1, 2, 5]}).diagnoses) == [(healthy[1].name,)]
    assert diagnoser.diagnose({"level": [1, None, 6]}).diagnoses.count == 2
    assert diagnoser.diagnose({level[0]: 1, level[2]: 4}).cardinality == 0
    with pytest.raises(InputError, match="needs 3 values"):
        diagnoser.diagnose({"level": [1, 2]})


def test_bad_systems_and_observations_are_refused(lamp):
    system = System(lamp, ["bulb"], ["switch", "volts"])
    for action, message in [
        (lambda: System(lamp, ["bulbs"]), "no variable 'bulbs'"),
        (lambda: System(lamp, ["volts"]), "must be a Boolean"),
        (lambda: Diagnoser(lamp), "a Circuit or a System"),
        (lambda: Diagnoser(system, faults="stuck-at-0"), "need a circuit"),
        (lambda: Diagnoser(system, priors={"fuse": 0.1}), "unknown component"),
        (lambda: Diagnoser(system).diagnose({"lit": 1}), "unknown observable"),
        (lambda: Diagnoser(system).diagnose({"switch": "dim"}), "one of off, on"),
        (lambda: Diagnoser(system).diagnose({"volts": 1.5}), "must be an integer"),
    ]:
        with pytest.raises(InputError, match=message):
            action()
