"""Terms of which at most one is paid, or at most one is spared, as one ladder.

A model of Booleans gives each choice of a row its own cost. As a ladder, the cheapest choice is a
floor at once, cores are about the row and not its cells, and a ceiling adds the row only once.
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, groupby

import numpy as np

from pybee.compile.encode.cnf import Cnf
from pybee.compile.encode.template import count_clauses, without_constants
from pybee.compile.residual import TRUE, IntegerBits
from pybee.optimise.cost import Cost, Ladder, Rung, Term, weighted_cost
from pybee.solve.backends import OPTIMISING_SOLVERS, Backend, open_backend

_LEAST_TERMS, _MOST_CLAUSES = 8, 300_000
# How many implied literals may be read, for either sign.
_WORK = 500_000


def with_exclusive_ladders(cnf: Cnf, cost: Cost) -> tuple[Cnf, Cost]:
    """The same cost in fewer ladders, and the CNF with the definitions of their rungs."""
    singles = {ladder.rungs[0].literal: ladder for ladder in cost.ladders if len(ladder.rungs) == 1}
    if len(singles) < _LEAST_TERMS or cnf.clauses > _MOST_CLAUSES:
        return cnf, cost
    ladders = [ladder for ladder in cost.ladders if len(ladder.rungs) > 1]
    constant, variables, clauses = cost.constant, cnf.variables, list[list[int]]()
    # A solver takes native xor clauses only with new variables, whose numbers are needed here.
    plain = replace(cnf, xors=[])
    with contextlib.closing(open_backend(OPTIMISING_SOLVERS["cores"], plain)) as backend:
        for sign in (1, -1):
            for members in _cliques(backend, [sign * literal for literal in singles]):
                group = [singles.pop(sign * member) for member in members]
                weights = [ladder.rungs[0].weight for ladder in group]
                rungs = _greatest(members, weights, variables, clauses)
                variables += len(rungs)
                if sign < 0:
                    # All are paid, less the weight of the one that is spared.
                    constant += sum(weights) - max(weights)
                    rungs = [Rung(-literal, weight) for literal, weight in reversed(rungs)]
                ladders.append(Ladder(rungs, group[0].owner))
    if not clauses:
        return cnf, cost
    return _extended(cnf, variables, clauses), Cost([*ladders, *singles.values()], constant)


def laddered_cost(cnf: Cnf, terms: Iterable[Term], constant: int) -> tuple[Cnf, Cost]:
    """As ``weighted_cost``, with a CNF that defines order bits for terms that have direct ones."""
    variables, clauses, ordered = cnf.variables, list[list[int]](), []
    for weight, bits, owner in terms:
        if isinstance(bits, IntegerBits) and bits.number.encoding == "direct":
            above = bits.literals[1:]
            rungs = _greatest(above, range(1, len(above) + 1), variables, clauses)
            variables += len(rungs)
            literals = TRUE, *(rung.literal for rung in rungs)
            bits = IntegerBits(bits.number._replace(encoding="order"), literals)
        ordered.append((weight, bits, owner))
    larger = _extended(cnf, variables, clauses) if clauses else cnf
    return larger, weighted_cost(ordered, constant)


def _extended(cnf: Cnf, variables: int, clauses: list[list[int]]) -> Cnf:
    added = np.fromiter(chain.from_iterable((*clause, 0) for clause in clauses), np.int32)
    flat = np.concatenate([cnf.flat, without_constants(added)])
    return Cnf(variables, count_clauses(flat), flat, cnf.xors)


def _cliques(backend: Backend, literals: list[int]) -> Iterator[list[int]]:
    """Disjoint sets in which unit propagation shows that no two literals hold together."""
    rivals: dict[int, set[int]] = {literal: set() for literal in literals}
    opposites, work = {-literal for literal in literals}, _WORK
    for literal in literals:
        implied = backend.propagate([literal]) or ()
        for opposite in opposites.intersection(implied):
            rivals[literal].add(-opposite)
            rivals[-opposite].add(literal)
        if (work := work - len(implied)) < 0:
            break
    free = set(literals)
    places = {literal: place for place, literal in enumerate(literals)}
    for first in literals:
        if first not in free:
            continue
        clique, candidates = [first], rivals[first] & free
        while candidates:
            # Rows are written one after another, so the nearest rival keeps to the row.
            clique.append(min(candidates, key=places.__getitem__))
            candidates &= rivals[clique[-1]]
        if len(clique) > 1:
            free.difference_update(clique)
            yield clique


def _greatest(
    literals: Sequence[int], weights: Sequence[int], last_variable: int, clauses: list[list[int]]
) -> list[Rung]:
    """New rungs that add up to the greatest weight whose literal holds."""
    pairs = sorted(zip(weights, literals, strict=True))
    levels = [(weight, [x for _, x in own]) for weight, own in groupby(pairs, lambda p: p[0])]
    rungs, below = [], 0
    for bit, (weight, members) in enumerate(levels, last_variable + 1):
        causes = [*members, bit + 1] if weight < levels[-1][0] else members
        clauses += [[-bit, *causes], *([-cause, bit] for cause in causes)]
        rungs.append(Rung(bit, weight - below))
        below = weight
    return rungs
