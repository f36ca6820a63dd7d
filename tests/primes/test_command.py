"""The command, on the examples and on bad input."""

import itertools
import json
import signal
import subprocess
import sys

import pytest
from support import ROOT

import pybee
from pybee.cli import main
from pybee.primes.question import METHODS

PROPULSION = ROOT / "examples" / "propulsion.bee"
LIGHT = ROOT / "examples" / "light_switch.bee"
OBSERVED = "F1,V1,V2,V3,R1,P1,P3,T1"


@pytest.fixture
def primes(capsys, tmp_path, monkeypatch):
    """Run the command in this process, and give its output, or its message if it fails."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        assert main(["primes", *map(str, arguments)]) == status
        out, err = capsys.readouterr()
        assert not (out if status else err)
        return err if status else json.loads(out) if "--json" in arguments else out.splitlines()

    return run


def propulsion_states():
    """Worked out from the plumbing, without the model."""
    for filled, v1, v2, v3, on in itertools.product([True, False], repeat=5):
        pressure = filled and v1 and (v2 or v3)
        yield {
            "F1": "Filled" if filled else "Empty",
            **{f"V{k}": "Open" if v else "Closed" for k, v in enumerate([v1, v2, v3], 1)},
            "R1": "On" if on else "Off",
            "P1": "High" if filled else "Low",
            "P3": "High" if pressure else "Low",
            "T1": "Thrust" if pressure and on else "NoThrust",
        }


@pytest.mark.parametrize("method", METHODS)
def test_the_propulsion_system_has_21_minimal_conflicts(primes, method):
    answer = primes(PROPULSION, "--project", OBSERVED, "--implicates", "--json", "--method", method)
    states = [state.items() for state in propulsion_states()]
    assert answer["complete"]
    assert len({frozenset(conflict.items()) for conflict in answer["conflicts"]}) == 21
    for conflict in answer["conflicts"]:
        assert not any(conflict.items() <= state for state in states)
        for item in conflict.items():
            assert any(conflict.items() - {item} <= state for state in states)


def test_irredundant_rules_read_back_as_the_same_system(primes, tmp_path):
    lines = primes(
        PROPULSION, "--project", OBSERVED, "--implicates", "--irredundant", "-o", "r.bee"
    )
    assert "V1 = Closed -> P3 = Low" in lines
    assert lines[-1] == "% 10 prime implicates, complete"
    solutions = list(pybee.read(tmp_path / "r.bee").solutions())
    assert len(solutions) == 32
    assert all(state in solutions for state in propulsion_states())


def test_the_light_switch(primes):
    # The thesis lists Heater = On beside Temp = Warm, where it is not needed.
    assert primes(LIGHT, "--implicants")[:2] == [
        "Switch = On & Power = High & Light = Lit & Heater = Off",
        "Switch = On & Power = High & Light = Lit & Temp = Warm",
    ]
    goal = ["--implicants", "--goal", "Light=Lit", "--json"]
    assert primes(LIGHT, "--project", "Switch,Light", *goal)["implicants"] == [
        {"Switch": "On", "Light": "Lit"}
    ]
    assert primes(LIGHT, "--project", "Switch,Heater", *goal)["implicants"] == [{"Switch": "On"}]
    assert primes(LIGHT, "--project", "Heater", *goal) == {"implicants": [], "complete": True}


@pytest.mark.parametrize(
    ("goal", "values"),
    [
        ("x=2", [2]),
        ("x == -1", [-1]),
        ("x != 0 & x < 2", [-1, 1]),
        ("x>0,x<=1", [1]),
        ("x >= 9", []),
        ("'is big'", [2]),
        ("-'is big' & 'is big' != true", [-1, 0, 1]),
    ],
)
def test_goals(primes, tmp_path, goal, values):
    (tmp_path / "m.bee").write_text("new_int(x,-1,2)\nint_gt_reif(x,1,'is big')")
    answer = primes("m.bee", "--implicants", f"--goal={goal}", "--json")
    assert answer["implicants"] == [{"x": value} for value in values]


def test_rules_for_every_type(primes, tmp_path):
    (tmp_path / "m.bee").write_text(
        "new_enum('mode, next',[a,'b c',d])\nnew_bool(b)\nnew_int(x,1,3)\n"
        "int_neq(x,3)\nint_eq_reif('mode, next',1,b)"
    )
    assert primes("m.bee", "--implicates", "--project", "b, 'mode, next'", "--project", "x,b") == [
        "x != 3",
        "b = false -> 'mode, next' != 'b c'",
        "b = true -> 'mode, next' != a",
        "b = true -> 'mode, next' != d",
        "% 4 prime implicates, complete",
    ]
    (tmp_path / "m.bee").write_text("new_bool(b)\nbool_eq(b,-b)")
    assert primes("m.bee", "--implicates") == ["false", "% 1 prime implicate, complete"]
    (tmp_path / "m.bee").write_text("new_bool(b)")
    assert primes("m.bee", "--implicants") == ["true", "% 1 prime implicant, complete"]


def test_dimacs(primes, tmp_path):
    (tmp_path / "chain.txt").write_text("c a chain\np cnf 3 2\n-1 2 0\n-2 3 0\n")
    arguments = ["chain.txt", "--project", "1,3", "--implicates"]
    assert primes(*arguments)[0] == "1 = true -> 3 = true"
    assert primes(*arguments, "--json")["conflicts"] == [{"1": True, "3": False}]


def test_limits_say_that_the_result_is_incomplete(primes, tmp_path):
    arguments = [PROPULSION, "--project", OBSERVED, "--implicates"]
    everything = primes(*arguments, "--json")["conflicts"]
    for limit, expected in [
        (["-n", 3], everything[:3]),
        (["--max-length", 2], [conflict for conflict in everything if len(conflict) <= 2]),
        (["--time-limit", 0], []),
    ]:
        assert primes(*arguments, "--json", *limit) == {"conflicts": expected, "complete": False}
    assert primes(*arguments, "-n", 2, "-o", "r.bee")[-1].endswith("incomplete: there may be more")
    assert (tmp_path / "r.bee").read_text().startswith("% incomplete")


def test_earlier_output_is_a_start(primes, tmp_path):
    arguments = [PROPULSION, "--project", OBSERVED, "--json"]
    answers = {kind: primes(*arguments, kind) for kind in ("--implicates", "--implicants")}
    for name, answer in zip("ab", answers.values(), strict=True):
        (tmp_path / name).write_text(json.dumps(answer), encoding="utf-16")
    for kind, answer in answers.items():
        assert primes(*arguments, kind, "--known", "a", "--known", "b", "--method", "sat") == answer


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"conflicts": [{"Switch": "On"}]}', "not a conflict: Switch = On"),
        ('{"implicants": [{"Switch": "On"}]}', "not an implicant: Switch = On"),
        ('{"conflicts": [{}, {"Switch": 1}]}', 'item 2 of "conflicts": Switch is one of On, Off'),
        ('{"conflicts": [{"Door": 1}]}', "'Door' is not a projected variable"),
        ('{"conflicts": [3]}', "must be a list of objects"),
        ("[]", "k.json: expected an object"),
        ('{"conflicts":\n [,', "k.json:2:3: not JSON"),
    ],
)
def test_bad_known_files(primes, tmp_path, content, message):
    (tmp_path / "k.json").write_text(content)
    assert message in primes(LIGHT, "--implicates", "--known", "k.json", status=2)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--project", "swich"], "no variable 'swich'; did you mean Switch?"),
        (["--project", ","], "names no variable"),
        (["--goal", "Light=Bright"], "Light is one of Lit, Dark, not 'Bright'"),
        (["--goal", "Light<Lit"], "only by = and !="),
        (["--goal", "Light"], "expected a Boolean or a comparison"),
        (["--goal", ""], "expected a Boolean or a comparison"),
        (["--goal", "Light=Lit | Temp=Warm"], "expected a Boolean or a comparison"),
        (["--time-limit", "-1"], "time limit"),
        (["-o", LIGHT], "would be overwritten"),
        (["-o", "missing/r.bee"], "cannot write"),
    ],
)
def test_bad_arguments(primes, arguments, message):
    assert message in primes(LIGHT, "--implicants", *arguments, status=2)


def test_refusals(primes, tmp_path):
    assert "goes with --implicants" in primes(LIGHT, "--implicates", "--goal", "a", status=2)
    (tmp_path / "m.bee").write_text("new_int(x,1,1000000000000)")
    assert "at most 4,096 values" in primes("m.bee", "--implicates", status=2)
    (tmp_path / "m.cnf").write_text("p cnf 2001 0")
    assert "at most 2,000 variables" in primes("m.cnf", "--implicates", status=2)


def pigeonholes(holes):
    pigeons = [[p * holes + h + 1 for h in range(holes)] for p in range(holes + 1)]
    pairs = [
        [-a, -b] for hole in zip(*pigeons, strict=True) for a, b in itertools.combinations(hole, 2)
    ]
    lines = [" ".join(map(str, [*clause, 0])) for clause in pigeons + pairs]
    return "\n".join([f"p cnf {holes * (holes + 1)} {len(lines)}", *lines])


@pytest.mark.parametrize("method", ["auto", "clauses"])
def test_the_time_limit_stops_one_hard_test(primes, tmp_path, method):
    (tmp_path / "m.cnf").write_text(pigeonholes(14))
    arguments = ["--implicates", "--json", "--method", method, "--time-limit", 0.5]
    assert primes("m.cnf", "--project", 1, *arguments) == {"conflicts": [], "complete": False}


def test_short_rules_stream_and_ctrl_c_keeps_them(tmp_path):
    names = [f"b{k}" for k in range(60)]
    model = [f"new_bool({name})" for name in names]
    model += ["bool_array_or([b0,b1])", f"bool_array_xor([{','.join(names)}])"]
    (tmp_path / "m.bee").write_text("\n".join(model))
    command = [sys.executable, "-m", "pybee", "primes", tmp_path / "m.bee", "--implicates"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        first = process.stdout.readline()
        process.send_signal(signal.SIGINT)
        rest = process.stdout.read()
    assert first == "b0 = false -> b1 = true\n"
    assert rest.endswith("incomplete: there may be more\n")
    assert process.returncode == 0
