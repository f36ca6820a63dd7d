"""Every method and option against brute force."""

import collections
import itertools
import math
import random
from fractions import Fraction

import pytest
from diagnosis.brute_force import (
    EXAMPLES,
    FAULTY_VALUES,
    every_diagnosis,
    listed,
    random_netlist,
    random_observation,
    smallest,
    smallest_weak,
    subset_minimal,
)
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from pybee.diagnosis import Diagnoser, parse_circuit, read_circuit
from pybee.diagnosis.simulation import contradicted_gates
from pybee.diagnosis.structure import Structure
from pybee.errors import InputError

each_fault_model = pytest.mark.parametrize("faults", list(FAULTY_VALUES))
each_exact_method = pytest.mark.parametrize("method", ["cores", "meridian"])


def cases(seed, count, faults, most_gates=7, joint=False):
    rng = random.Random(f"{seed} {faults}")
    for _ in range(count):
        netlist = random_netlist(rng, most_gates)
        observed = [
            random_observation(rng, netlist) for _ in range(rng.randint(2, 3) if joint else 1)
        ]
        truth = set.intersection(*(every_diagnosis(netlist, each, faults) for each in observed))
        yield parse_circuit(netlist.bench(rng)), observed, truth


@each_fault_model
@each_exact_method
@pytest.mark.parametrize("joint", [False, True])
def test_smallest_diagnoses(method, faults, joint):
    for circuit, observed, truth in cases(1, 50, faults, joint=joint):
        every = Diagnoser(circuit, method=method, faults=faults, find="all").diagnose(*observed)
        one = Diagnoser(circuit, method=method, faults=faults).diagnose(*observed)
        assert set(listed(every)) == smallest(truth)
        assert set(listed(one)) <= smallest(truth)
        assert one.diagnoses.count == bool(truth)
        assert one.status == every.status == ("optimal" if truth else "inconsistent")
        assert one.cardinality == every.cardinality == min(map(len, truth), default=None)


@pytest.mark.parametrize(("method", "count"), [("cores", 300), ("satbd", 80)])
def test_expansion_of_larger_cones(method, count):
    rng = random.Random(2)
    overlapping = 0
    for _ in range(count):
        netlist = random_netlist(rng, 13)
        circuit, observed = parse_circuit(netlist.bench(rng)), random_observation(rng, netlist)
        truth = smallest_weak(netlist, observed)
        result = Diagnoser(circuit, method=method, find="all").diagnose(observed)
        assert set(listed(result)) == truth
        assert result.diagnoses.ranking() == collections.Counter(itertools.chain(*truth))
        assert all(each in result.diagnoses for each in truth)
        [one] = listed(Diagnoser(circuit, method=method).diagnose(observed))
        assert one in truth
        limit = rng.randint(1, len(truth) + 1)
        some = Diagnoser(circuit, method=method, find="all", limit=limit).diagnose(observed)
        assert listed(some) == listed(result)[:limit]
        overlapping += len(truth) > len(result.diagnoses.products) > 1
    assert overlapping > count // 20


@each_fault_model
@each_exact_method
@pytest.mark.parametrize("find", ["subset-minimal", "ordered"])
def test_diagnoses_come_in_order_of_cardinality(method, faults, find):
    for joint in (False, True):
        for circuit, observed, truth in cases(3, 15, faults, 6, joint):
            diagnoser = Diagnoser(circuit, method=method, faults=faults, find=find)
            found = listed(diagnoser.diagnose(*observed))
            assert set(found) == (truth if find == "ordered" else subset_minimal(truth))
            assert found == sorted(found, key=len)


@each_fault_model
@pytest.mark.parametrize("find", ["one", "all", "subset-minimal", "ordered"])
def test_diagnoses_come_in_order_of_probability(faults, find):
    rng = random.Random(4)
    # No two different multisets of these odds have the same product, except through 1/2.
    choices = [Fraction(1, n) for n in (3, 4, 6, 6, 12, 98)] + [Fraction(0), Fraction(1)]
    choices += [Fraction(1, 2), Fraction(7, 8)] * (find != "subset-minimal")
    for circuit, observed, truth in cases(4, 30, faults, 6):
        priors = {name: rng.choice(choices) for name in circuit.components if rng.random() < 0.8}
        odds = {name: priors.get(name, Fraction(1, 14)) for name in circuit.components}
        chance = {
            each: math.prod(p if name in each else 1 - p for name, p in odds.items())
            for each in truth
        }
        possible = {each for each in truth if chance[each]}
        best = {each for each in possible if chance[each] == max(chance.values())}
        diagnoser = Diagnoser(
            circuit, faults=faults, find=find, priors=priors, default_prior=1 / 14
        )
        result = diagnoser.diagnose(*observed)
        found = listed(result)
        if find == "one":
            assert set(found) <= best and len(found) == bool(best)
        else:
            wanted = {"all": best, "ordered": possible, "subset-minimal": subset_minimal(possible)}
            assert set(found) == wanted[find]
        assert found == sorted(found, key=chance.get, reverse=True)
        relative = [float(chance[each] / chance[found[0]]) for each in found]
        assert result.relative_probabilities == pytest.approx(relative)


def test_unrelated_priors_do_not_stall_the_enumeration():
    rng = random.Random(8)
    for circuit, observed, truth in cases(8, 8, "weak"):
        priors = {name: rng.random() for name in circuit.components}
        diagnoser = Diagnoser(circuit, find="ordered", priors=priors, time_limit=60)
        result = diagnoser.diagnose(*observed)
        assert set(listed(result)) == truth
        odds = [math.prod(priors[g] / (1 - priors[g]) for g in each) for each in listed(result)]
        assert odds == sorted(odds, reverse=True)


@each_fault_model
def test_safari_is_subset_minimal_seeded_and_never_called_optimal(faults):
    variety = 0
    for seed, (circuit, observed, truth) in enumerate(cases(5, 60, faults, joint=faults == "weak")):
        settings = {"method": "safari", "faults": faults, "seed": seed, "tries": 4}
        diagnoser = Diagnoser(circuit, find="subset-minimal", **settings)
        result = diagnoser.diagnose(*observed)
        found = listed(result)
        assert set(found) <= subset_minimal(truth)
        assert result.status == ("unproven" if truth else "inconsistent")
        assert found == listed(diagnoser.diagnose(*observed)) == sorted(found, key=len)
        assert listed(Diagnoser(circuit, **settings).diagnose(*observed)) == found[:1]
        best = Diagnoser(circuit, find="all", **settings).diagnose(*observed)
        assert set(listed(best)) == smallest(set(found))
        weighted = Diagnoser(circuit, priors={"g0": 0.3}, **settings).diagnose(*observed)
        assert set(listed(weighted)) <= subset_minimal(truth)
        variety += len(found) > 1
    assert variety


@each_fault_model
def test_exported_wcnf_has_the_same_optimum(faults, tmp_path):
    path = tmp_path / "problem.wcnf"
    for circuit, observed, truth in cases(6, 15, faults, joint=faults == "weak"):
        Diagnoser(circuit, faults=faults).write_wcnf(path, *observed)
        comments = [line.split() for line in path.read_text().splitlines() if "healthy" in line]
        with RC2(WCNF(from_file=str(path))) as rc2:
            model = rc2.compute()
        assert (model is None) == (not truth)
        if truth:
            broken = {words[3].strip('"') for words in comments if -int(words[2]) in model}
            assert broken in smallest(truth)


def test_section_bounds_and_the_upper_bound_hold():
    rng = random.Random(7)
    informative = 0
    for _ in range(150):
        netlist = random_netlist(rng, 11)
        circuit, observed = parse_circuit(netlist.bench(rng)), random_observation(rng, netlist)
        known = {circuit.wires[name]: value for name, value in observed.items()}
        structure = Structure(circuit, frozenset(known))
        for diagnosis in smallest_weak(netlist, observed):
            heads = {structure.head_of[circuit.wires[name]] for name in diagnosis}
            assert len(heads) == len(diagnosis) <= len(contradicted_gates(circuit, known))
            for section in structure.sections:
                faults = len(heads.intersection(section.heads))
                assert faults <= section.bound
                informative += 0 < faults <= section.bound < len(section.heads)
    assert informative


@pytest.mark.parametrize("method", ["cores", "meridian", "satbd"])
def test_a_diagnosis_that_fills_its_section(method):
    circuit = parse_circuit(
        """INPUT(zero)
        l = BUF(zero)
        m = BUF(zero)
        r = BUF(zero)
        pp = AND(m, r, zero)
        qq = AND(m, l, zero)
        p = OR(l, pp)
        q = OR(r, qq)"""
    )
    sections = Structure(circuit, frozenset(map(circuit.wire, "pq"))).sections
    bounds = {"".join(circuit.names[head] for head in s.heads): s.bound for s in sections}
    assert bounds == {"lmr": 2, "p": 1, "q": 1}
    found = Diagnoser(circuit, method=method, find="all").diagnose({"zero": 0, "p": 1, "q": 1})
    pairs = itertools.product(["l", "p", "pp"], ["r", "q", "qq"])
    assert set(listed(found)) == set(map(frozenset, pairs))


@pytest.mark.parametrize("method", ["cores", "meridian", "satbd"])
def test_examples_of_the_thesis(method):
    adder = Diagnoser(read_circuit(EXAMPLES / "adder.bench"), method=method, find="all")
    figure_1 = adder.diagnose({"a": 1, "b": 0, "cin": 1, "sum": 0, "cout": 0})
    assert sorted(figure_1.diagnoses) == [("cout",), ("ripple",)]
    # Figure 5: one output contradicts the simulation, yet two gates are broken.
    chain = parse_circuit("INPUT(a,b,c)\nOUTPUT(p,q)\np = AND(a,b)\nq = AND(p,c)")
    figure_5 = Diagnoser(chain, method=method).diagnose({"a": 0, "b": 0, "c": 1, "p": 1, "q": 0})
    assert list(figure_5.diagnoses) == [("p", "q")]


def test_an_astronomical_count_is_exact_and_lazy():
    lines = ["INPUT(w)"]
    for chain in range(40):
        names = ["w", *(f"w{chain}_{step}" for step in range(10))]
        lines += [f"{output} = BUFF({source})" for source, output in itertools.pairwise(names)]
    observed = {"w": 0} | {f"w{chain}_9": 1 for chain in range(40)}
    found = Diagnoser(parse_circuit("\n".join(lines)), find="all").diagnose(observed).diagnoses
    assert (found.count, len(found.products)) == (10**40, 1)
    assert set(found.ranking().values()) == {10**39}
    assert len(next(iter(found))) == 40
    assert [f"w{chain}_3" for chain in range(40)] in found
    assert [f"w{chain // 2}_{chain % 2}" for chain in range(40)] not in found


def test_a_deep_circuit_needs_no_recursion():
    lines = ["INPUT(w0)"] + [f"w{step + 1} = NOT(w{step})" for step in reversed(range(4000))]
    diagnoser = Diagnoser(parse_circuit("\n".join(lines)), find="all")
    assert diagnoser.diagnose({"w0": 0, "w4000": 1}).diagnoses.count == 4000


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"method": "magic"}, "method must be one of"),
        ({"faults": "stuck"}, "faults must be one of"),
        ({"limit": 0}, "at least 1"),
        ({"tries": 1.5}, "whole number"),
        ({"time_limit": float("nan")}, "time limit must be"),
        ({"method": "satbd", "faults": "stuck-at-0"}, "use meridian"),
        ({"method": "safari", "find": "ordered"}, "use meridian"),
        ({"method": "cores", "priors": {}}, "cannot use priors"),
        ({"priors": {"sum": 2}}, "from 0 to 1"),
        ({"priors": {"a": 0.1}}, "not the output of a gate"),
        ({"priors": {"sum": 0.5}, "find": "subset-minimal"}, "below 0.5"),
    ],
)
def test_bad_options_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        Diagnoser(read_circuit(EXAMPLES / "adder.bench"), **settings)
