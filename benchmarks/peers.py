"""Solve a .bee file with another system, and print the answer as `pybee solve --json` does.

    python benchmarks/peers.py cpsat|cpmpy FILE SEED

Each peer gets its own global constraints and native sums. Exit status 3 says that the model has a
constraint with no translation here.
"""

from __future__ import annotations

import json
import operator
import sys
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

from pybee.formats.bee_reader import parse_program
from pybee.formats.files import read_text
from pybee.language.constraints import CONSTRAINTS
from pybee.language.program import Domain, Program, Statement, Variable

UNTRANSLATED = 3
RELATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "leq": operator.le,
    "geq": operator.ge,
    "eq": operator.eq,
    "lt": operator.lt,
    "gt": operator.gt,
    "neq": operator.ne,
}


class CpSat:
    """OR-Tools CP-SAT with two workers."""

    def __init__(self) -> None:
        from ortools.sat.python import cp_model

        self.library, self.model = cp_model, cp_model.CpModel()
        self.true = self.model.new_constant(1)
        self.total, self.require = cp_model.LinearExpr.sum, self.model.add
        self.clause, self.xor = self.model.add_bool_or, self.model.add_bool_xor
        self.all_different = self.model.add_all_different

    def variable(self, domain: Domain | None) -> Any:
        if domain is None:
            return self.model.new_bool_var("")
        return self.model.new_int_var_from_domain(self.library.Domain.from_intervals(domain), "")

    def product(self, x: Any, y: Any, z: Any) -> None:
        self.model.add_multiplication_equality(z, [x, y])

    def extreme(self, kind: str, integers: Sequence[Any], result: Any) -> None:
        getattr(self.model, f"add_{kind}_equality")(result, integers)

    def solve(self, cost: Any, seed: int) -> Callable[[Any], int] | None:
        if cost is not None:
            self.model.minimize(cost)
        solver = self.library.CpSolver()
        solver.parameters.num_workers, solver.parameters.random_seed = 2, seed
        return None if solver.solve(self.model) == self.library.INFEASIBLE else solver.value


class Cpmpy:
    """CPMpy on Pindakaas, which encodes for CaDiCaL. It has no seed."""

    def __init__(self) -> None:
        import cpmpy

        self.library, self.model = cpmpy, cpmpy.Model()
        self.true = cpmpy.boolvar()
        self.total, self.require = cpmpy.sum, self.model.add
        self.require(self.true)
        self.variables: list[Any] = []

    def variable(self, domain: Domain | None) -> Any:
        library = self.library
        variable = library.intvar(domain[0][0], domain[-1][1]) if domain else library.boolvar()
        self.variables.append(variable)
        for (_, before), (after, _) in pairwise(domain or ()):
            self.require((variable <= before) | (variable >= after))
        return variable

    def clause(self, literals: Sequence[Any]) -> None:
        self.require(self.library.any(literals))

    def xor(self, literals: Sequence[Any]) -> None:
        self.require(self.library.Xor(literals))

    def all_different(self, integers: Sequence[Any]) -> None:
        self.require(self.library.AllDifferent(integers))

    def product(self, x: Any, y: Any, z: Any) -> None:
        self.require(x * y == z)

    def extreme(self, kind: str, integers: Sequence[Any], result: Any) -> None:
        self.require(getattr(self.library, kind)(integers) == result)

    def solve(self, cost: Any, seed: int) -> Callable[[Any], int] | None:
        solver, best = self.library.SolverLookup.get("pindakaas", self.model), None
        # This interface has no objective, so each solution is followed by a tighter bound.
        while solver.solve():
            best = {variable.name: variable.value() for variable in self.variables}
            if cost is None:
                break
            solver.add(cost < cost.value())
        if best is None:
            return None
        # A variable that is in no constraint has no value.
        return lambda v: int(v.lb if best[v.name] is None else best[v.name])


Peer = CpSat | Cpmpy


def post(peer: Peer, statement: Statement, arguments: list[Any]) -> None:
    """Translate one constraint whose arguments are already the peer's."""
    match CONSTRAINTS[statement.name].family, arguments:
        case ("bool_eq",), [a, b]:
            peer.clause([~a, b])
            peer.clause([a, ~b])
        case ("gate", kind), [a, b, output]:
            post_gate(peer, kind, [a, b], output)
        case ("array_gate", "or"), [literals]:
            peer.clause(literals)
        case ("array_gate", "xor"), [literals]:
            peer.xor(literals)
        case ("array_gate", kind), [literals, *output]:
            post_gate(peer, kind, literals, output[0] if output else peer.true)
        case ("all_different",), [integers]:
            peer.all_different(integers)
        case ("compare", _, relation), [x, y]:
            peer.require(RELATIONS[relation](x, y))
        case ("operation", _, "plus"), [x, y, z]:
            peer.require(x + y == z)
        case ("operation", _, "times"), [x, y, z]:
            peer.product(x, y, z)
        case ("fold", _, "plus"), [terms, total]:
            peer.require(peer.total(terms) == total)
        case ("fold", _, "min" | "max" as kind), [integers, result]:
            peer.extreme(kind, integers, result)
        case ("bool2int",), [literal, integer]:
            peer.require(integer == literal)
        case ("bool_sum" | "sum", relation), [terms, total]:
            peer.require(RELATIONS[relation](peer.total(terms), total))
        case ("bool_weighted_sum" | "weighted_sum", relation), [weights, terms, total]:
            weighted = [weight * term for weight, term in zip(weights, terms, strict=True)]
            peer.require(RELATIONS[relation](peer.total(weighted), total))
        case ("arrays", "bool", "lex" | "lexLt" as order), [left, right] if len(left) == len(right):
            post_lex(peer, left, right, strict=order == "lexLt")
        case ("representation", _), _:
            pass
        case _:
            print(f"no translation for {statement.name}", file=sys.stderr)
            sys.exit(UNTRANSLATED)


def post_gate(peer: Peer, kind: str, literals: list[Any], output: Any) -> None:
    if kind in ("or", "iff"):
        post_gate(peer, "and" if kind == "or" else "xor", [~x for x in literals], ~output)
    elif kind == "xor":
        peer.xor([*literals, ~output])
    else:
        peer.clause([output, *(~literal for literal in literals)])
        for literal in literals:
            peer.clause([~output, literal])


def post_lex(peer: Peer, left: list[Any], right: list[Any], strict: bool) -> None:
    tied = peer.true
    for a, b in zip(left, right, strict=True):
        still_tied = peer.variable(None)
        for clause in ([~tied, ~a, b], [~tied, ~a, still_tied], [~tied, b, still_tied]):
            peer.clause(clause)
        tied = still_tied
    if strict:
        peer.clause([~tied])


def solve(peer: Peer, program: Program, seed: int) -> dict[str, Any]:
    """Translate a program, and solve it."""
    variables = [peer.variable(variable.domain) for variable in program.variables]

    def translated(letter: str, argument: Any) -> Any:
        if letter in "XI":
            return [translated(letter.lower(), item) for item in argument]
        if letter not in "xi" or type(argument) is int:
            return argument
        if isinstance(argument, bool):
            return peer.true if argument else ~peer.true
        if isinstance(argument, Variable):
            return variables[argument.index]
        own = variables[argument.variable.index]
        return ~own if letter == "x" else -own

    for statement in program.statements:
        signature = CONSTRAINTS[statement.name].signature
        post(peer, statement, list(map(translated, signature, statement.arguments)))
    objective, cost = program.goal.objective, None
    if objective is not None:
        cost = translated("i", -objective if program.goal.maximize else objective)
    value = peer.solve(cost, seed)
    if value is None:
        return {"status": "unsat", "solutions": []}
    solution = {variable.name: value(variables[variable.index]) for variable in program.variables}
    return {"status": "sat" if objective is None else "optimal", "solutions": [solution]}


if __name__ == "__main__":
    name, file, seed = sys.argv[1:]
    chosen = CpSat() if name == "cpsat" else Cpmpy()
    print(json.dumps(solve(chosen, parse_program(read_text(file)), int(seed))))
