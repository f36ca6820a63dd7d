"""Every way from Prolog to a solution gives exactly what trying all assignments gives."""

import itertools
import json
import os
from pathlib import Path
from random import Random

import pytest
from random_models import random_options, random_program
from support import brute_force

from pybee.crosscheck.judge import domain_of, violation_of_all
from pybee.crosscheck.source import read_source
from pybee.formats.bee_reader import parse_program
from pybee.formats.bee_writer import program_text
from pybee.language.constraints import CONSTRAINTS
from pybee.language.declarations import DECLARATIONS

ROUNDS = max(1, int(os.environ.get("PYBEE_EXAMPLES", "20")) // 20)
SOLVERS = ["cryptominisat", "minisat", "glucose", "glucose4"]
GLOBALS = {
    "bee_unaryAdderType": ["uadder", "merger", "hybrid"],
    "bee_allDiffDecompose": ["dual", "pairwise"],
    "bee_useXorClauses": ["true", "false"],
    "bee_atMostOneEncoding": ["pairwise", "commander(3)", "product(2)", "sumbits"],
    "satSolver_module": ["minisat", "glucose", "glucose4"],
}


def as_list(items):
    return f"[{','.join(map(str, items))}]"


def sources(seed, dialect="pybee"):
    """A model for each constraint, with a random source to go on with."""
    for number, name in itertools.product(range(ROUNDS), CONSTRAINTS):
        rng = Random(f"{seed} {number} {name}")
        for _ in range(3):
            program = random_program(rng, [name, *rng.sample(list(CONSTRAINTS), rng.randint(0, 1))])
            if brute_force(program):
                break
        yield rng, read_source(program_text(program), dialect=dialect)


def written(source):
    """The program without the variables that translating a dialect adds."""
    return parse_program(source.bee_text())


def case(way, source, options, terms=None):
    variables = as_list(f"V{variable.index}" for variable in written(source).variables)
    terms = source.prolog_terms() if terms is None else terms
    return f"case({way},{as_list(terms)},{variables},{as_list(options)})."


def options_of(rng, **fixed):
    return [f"{k}({str(v).lower()})" for k, v in {**random_options(rng), **fixed}.items()]


def globals_of(rng):
    return [f"{name}-{rng.choice(values)}" for name, values in GLOBALS.items()]


@pytest.fixture
def answers(prolog):
    def run(cases):
        script = Path(__file__).with_name("solve_cases.pl")
        output = prolog("-g", "solve_cases", "-t", "halt", script, stdin="\n".join(cases))
        found = list(map(json.loads, output.splitlines()))
        assert len(found) == len(cases)
        return found

    return run


def printed(source, rows):
    """The printed values of solutions, each of which must pass the evaluator."""
    program, solutions = source.program, []
    own = written(source).variables
    added = list(map(domain_of, program.variables[len(own) :]))
    for row in rows:
        pairs = zip(own, row, strict=True)
        values = [{1: True, -1: False}[x] if v.domain is None else x for v, x in pairs]
        choices = [((value, value),) for value in values] + added
        assert violation_of_all(program, choices) is None, source.bee_text()
        solutions.append(tuple(values[variable.index] for variable in program.printed))
    return sorted(solutions)


def assert_whole_sets(models, found):
    for source, rows in zip(models, found, strict=True):
        assert printed(source, rows) == sorted(brute_force(source.program)), source.bee_text()


@pytest.mark.parametrize(
    ("way", "choose"),
    [
        ("solve", lambda rng: [*options_of(rng), f"seed({rng.randrange(9)})"]),
        ("simplify", lambda rng: options_of(rng, simplify=True)),
        ("sat_multi", globals_of),
        ("through_python", globals_of),
    ],
)
def test_every_constraint(answers, way, choose):
    drawn = list(sources(way, "2017" if choose is globals_of else "pybee"))
    found = answers([case(way, source, choose(rng)) for rng, source in drawn])
    assert_whole_sets([source for _, source in drawn], found)


def test_every_declaration(answers):
    arguments = {"": "", "cc": ",-2,1", "D": ",[(-3)-(-2),0,2-3]", "ic": ",-i,-2", "in": ",i,-2"}
    models = [
        read_source(f"new_int(i,-3,2)\n{name}(v{arguments[signature]})")
        for name, form in DECLARATIONS.items()
        for signature in form.signatures
        if signature != "L"
    ]
    ways = ["solve", "simplify", "sat_multi", "through_python"]
    assert_whole_sets(models * 4, answers([case(way, s, []) for way in ways for s in models]))


def test_groups_solvers_and_jobs(answers):
    drawn = list(sources("groups"))[::10]
    cases = []
    for (rng, source), solver in zip(drawn, itertools.cycle([*SOLVERS, "cadical", "kissat"])):
        terms, start = source.prolog_terms(), rng.randint(0, len(source.program.variables))
        terms = [*terms[:start], f"cep([cep({as_list(terms[start:-1])}),{terms[-1]}])"]
        options = [f"solver({solver})", f"jobs({rng.randint(1, 2)})", "time_limit(1000)"]
        cases.append(case("solve", source, options, terms))
    assert_whole_sets([source for _, source in drawn], answers(cases))


def test_distinct(answers):
    drawn = [source for _, source in sources("distinct")][::4]
    cases = [case("solve", source, ["distinct([V0])"]) for source in drawn]
    for source, rows in zip(drawn, answers(cases), strict=True):
        source.program.printed = source.program.variables[:1]
        assert printed(source, rows) == sorted(brute_force(source.program))


def test_optimising(answers):
    drawn, cases = [], []
    for rng, source in list(sources("optimise"))[::2]:
        if integers := [v for v in source.program.variables if v.domain]:
            variable, negated = rng.choice(integers), rng.random() < 0.3
            sense = rng.choice(["minimize", "maximize"])
            source.program.printed = [variable]
            drawn.append((source, min if (sense == "minimize") != negated else max))
            way = f"{sense}({'-' * negated}V{variable.index})"
            cases.append(case(way, source, options_of(rng)))
    for (source, best), rows in zip(drawn, answers(cases), strict=True):
        solutions = brute_force(source.program)
        assert printed(source, rows) == ([best(solutions)] if solutions else [])


def test_compiling_in_two_parts(answers):
    drawn, cases = list(sources("parts", "2017"))[::2], []
    for rng, source in drawn:
        *first, last = source.prolog_terms()
        cases.append(case(f"two_parts([{last}])", source, globals_of(rng), first))
    for (_, source), rows in zip(drawn, answers(cases), strict=True):
        assert set(printed(source, rows)) == brute_force(source.program), source.bee_text()


def random_clauses(rng):
    """Clauses over V0..V3 with constants, repeats and xors, and their solutions."""
    words = ["1", "-1", "-(1)", *[f"{s}V{k}" for k in range(4) for s in ("", "-", "- -")] * 2]
    clauses = [
        ["x"] * (rng.random() < 0.3) + rng.choices(words, k=rng.choice([0, *[1, 2, 3, 3, 6] * 9]))
        for _ in range(rng.randint(0, 4))
    ]
    clauses.append(["1", "V0", "V1", "V2", "V3"])

    def holds(clause, row):
        true = sum(literal_value(word, row) > 0 for word in clause if word != "x")
        return true % 2 if "x" in clause else true

    rows = itertools.product([-1, 1], repeat=4)
    return clauses, [list(row) for row in rows if all(holds(clause, row) for clause in clauses)]


def literal_value(word, row):
    return (-1) ** word.count("-") * (row[int(word[-1])] if "V" in word else 1)


def test_the_sat_solver_interface(answers):
    cases, expected = [], []
    for number in range(120 * ROUNDS):
        rng = Random(number)
        clauses, rows = random_clauses(rng)
        bits = [rng.choice(["", "-"]) + f"V{k}" for k in rng.sample(range(4), 3)]
        name = ["sat", "satMinBinary", "satMinUnary", "satMaxUnary", "all", "two"][number % 6]
        if "Unary" in name:
            clauses += [[high, f"- {low}"] for high, low in itertools.pairwise(bits)]
            signs = {str(row): [literal_value(bit, row) for bit in bits] for row in rows}
            rows = [row for row in rows if signs[str(row)] == sorted(signs[str(row)])[::-1]]
        ways = {"sat": "clauses(sat)", "all": "all_clauses(0)", "two": "all_clauses(2)"}
        way = ways.get(name, f"clauses({name}({as_list(bits)}))")
        choice = f"[satSolver_module-{rng.choice(SOLVERS)}]"
        cases.append(f"case({way},{as_list(map(as_list, clauses))},[V0,V1,V2,V3],{choice}).")
        expected.append((name, bits, rows))
    for (name, bits, rows), found in zip(expected, answers(cases), strict=True):
        assert all(row in rows for row in found)
        wanted = min(len(rows), {"all": 16, "two": 2}.get(name, 1))
        assert len(set(map(tuple, found))) == len(found) == wanted
        if rows and ("Min" in name or "Max" in name):
            numbers = [[literal_value(bit, row) for bit in bits] for row in [*found, *rows]]
            assert numbers[0] == (min if "Min" in name else max)(numbers)
