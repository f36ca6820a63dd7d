"""Clauses between Python and prolog/pybee/library/clauses.pl, and solving them.

A literal is a code: 1 is true, variable ``k`` is ``k + 1``, and a minus negates. Clauses are one
flat list with a 0 after each, and so are xor clauses. On the way to Prolog they hold places instead
of codes: the position, from 1, among the codes 1, -1, 2, -2 and so on.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from pybee.compile.bits import Assignment, Bits
from pybee.compile.bridge.transport import transport
from pybee.compile.bridge.wire import read_residual
from pybee.compile.encode.cnf import Cnf, ShapeTooLarge, encode
from pybee.compile.options import Options
from pybee.compile.residual import TRUE, Literals
from pybee.hosted.cnf_search import distinct_assignments, preferred_assignment
from pybee.hosted.host import take_signals
from pybee.hosted.terms import read_solver


def has_rules() -> bool:
    """Load the rules, and say whether they are in the Prolog that asks."""
    return transport().name == "janus"


def encoded(
    parts: list[Any], integers: int, settings: list[tuple[str, Any]], xor: bool
) -> dict[str, Any] | None:
    """The clauses of a residual that Prolog made itself, unless they are too many.

    Its variables are so many integers: Prolog knows the codes of its Booleans.
    """
    residual = read_residual([False] * integers, parts)
    try:
        cnf = encode(residual, Options(**dict(settings)), take_signals)
    except ShapeTooLarge:
        return None
    return write_clauses(cnf if xor else cnf.without_xors(), residual.bits)


def write_clauses(cnf: Cnf, variables: Iterable[Bits]) -> dict[str, Any]:
    """A CNF for Prolog, with the bits of some variables.

    Its codes go up to ``count``, and those in no clause are ``idle``. Clauses of two or three
    literals go apart, without ends.
    """
    places, ends = _places(cnf.flat), np.flatnonzero(cnf.flat == 0)
    lengths = np.diff(ends, prepend=-1)
    widths = np.minimum(lengths - 1, 4).astype(np.int8).repeat(lengths)
    xors = [np.pad(rows, ((0, 0), (0, 1))).ravel() for rows in cnf.xors]
    used = np.zeros(cnf.variables + 1, bool)
    for literals in (cnf.flat, *xors):
        used[np.abs(literals)] = True
    return {
        "count": cnf.variables + 1,
        "pairs": places[widths == 2].reshape(-1, 3)[:, :2].ravel().tolist(),
        "triples": places[widths == 3].reshape(-1, 4)[:, :3].ravel().tolist(),
        "others": places[(widths < 2) | (widths > 3)].tolist(),
        "xors": [place for literals in xors for place in _places(literals).tolist()],
        "idle": (np.flatnonzero(~used[1:]) + 2).tolist(),
        "bits": list(map(_write_bits, variables)),
    }


def _places(literals: Literals) -> Literals:
    return np.where(literals, 2 * np.abs(literals) + 1 + (literals < 0), 0)


def _write_bits(bits: Bits) -> Any:
    """A Boolean's code, or the layout and codes of an integer."""
    if isinstance(bits, int):
        return _code(bits)
    return [*bits.number[:3], list(bits.number.domain), list(map(_code, bits.literals))]


def _code(literal: int) -> int:
    sign = 1 if literal > 0 else -1
    return sign if abs(literal) == TRUE else literal + sign


def read_clauses(formula: Mapping[str, Any]) -> Cnf:
    """The CNF whose literals are the codes themselves, with a clause that makes 1 true."""
    flat = [1, 0, *formula["clauses"]]
    by_length: dict[int, list[list[int]]] = {}
    # Solvers differ on empty xor clauses and on repeated variables, so neither reaches them.
    odd, variables = True, set[int]()
    for code in formula["xors"]:
        if code:
            odd ^= code < 0
            variables ^= {abs(code)}
            continue
        if variables:
            first, *rest = sorted(variables)
            by_length.setdefault(len(variables), []).append([first if odd else -first, *rest])
        elif odd:
            flat += (-1, 0)
        odd, variables = True, set()
    xors = [np.array(rows, np.int32) for rows in by_length.values()]
    return Cnf(formula["count"], flat.count(0), np.array(flat, np.int32), xors)


def solutions(
    formula: Mapping[str, Any], solver: str | None, limit: int, distinct: list[int]
) -> list[list[int]]:
    """The values of at most ``limit`` solutions (0 for all) that differ on some variables."""
    cnf = read_clauses(formula)
    found = distinct_assignments(cnf, read_solver(solver), distinct, limit, take_signals)
    return [_signs(assignment, cnf) for assignment in found]


def preferred_solution(
    formula: Mapping[str, Any], solver: str | None, wishes: list[int]
) -> list[int] | None:
    """The values of the solution that best suits a list of literals."""
    cnf = read_clauses(formula)
    best = preferred_assignment(cnf, read_solver(solver), wishes, take_signals)
    return None if best is None else _signs(best, cnf)


def _signs(assignment: Assignment, cnf: Cnf) -> list[int]:
    return [1 if value else -1 for value in assignment[2 : cnf.variables + 1]]
