"""The objective as a weighted sum of terms, by unfolding the equations that define it."""

from __future__ import annotations

from collections import defaultdict, deque
from typing import NamedTuple

from pybee.language.linear import Linear, Sum, collect, linear_row
from pybee.language.program import Arrays, Program, Variable, operand_bounds, variables_of


class Definition(NamedTuple):
    """The statement at a position says that a variable is a sum."""

    variable: Variable
    position: int
    sum: Sum
    #: Which way the variable raises the cost: 1 or -1.
    sense: int
    #: Whether the statement only keeps the variable from being cheaper than the sum.
    one_sided: bool = False


class Terms(NamedTuple):
    """A cost, and the definitions that were unfolded, each before those of its parts."""

    cost: Sum
    definitions: list[Definition]
    #: For each variable, the positions of the statements that mention it.
    uses: dict[Variable, list[int]]


def whole_cost(program: Program) -> Sum:
    """The objective, or its negation when it is maximised."""
    assert program.goal.objective is not None
    return collect([(-1 if program.goal.maximize else 1, program.goal.objective)])


def unfold(program: Program) -> Terms:
    """The cost in terms that are not sums themselves."""
    weights, constant = whole_cost(program)
    uses: defaultdict[Variable, list[int]] = defaultdict(list)
    seen: Arrays = {}
    for position, statement in enumerate(program.statements):
        for variable in dict.fromkeys(variables_of(statement, seen)):
            uses[variable].append(position)
    definitions: dict[Variable, Definition] = {}
    equations: dict[int, Linear | None] = {}
    waiting = deque(weights)
    while waiting:
        variable = waiting.popleft()
        if not weights.get(variable) or variable.domain is None:
            continue
        sense, found = 1 if weights[variable] > 0 else -1, []
        for position in uses[variable]:
            if position not in equations:
                equations[position] = linear_row(program.statements[position])
            if relation := equations[position]:
                alone = not definitions and len(uses[variable]) == len(variable.domain) == 1
                definition = _solved_for(variable, position, relation, sense, alone)
                if definition and definitions.keys().isdisjoint(definition.sum.weights):
                    found.append(definition)
        if found:
            definition = definitions[variable] = max(found, key=lambda d: len(d.sum.weights))
            equations[definition.position], weight = None, weights.pop(variable)
            constant += weight * definition.sum.constant
            for part, factor in definition.sum.weights.items():
                weights[part] = weights.get(part, 0) + weight * factor
            waiting += definition.sum.weights
    cost = Sum({variable: weight for variable, weight in weights.items() if weight}, constant)
    return Terms(cost, list(definitions.values()), uses)


def _solved_for(
    variable: Variable, position: int, relation: Linear, sense: int, alone: bool
) -> Definition | None:
    weights, exact = relation.weights, relation.relation == "eq"
    own = weights.get(variable, 0)
    if abs(own) != 1 or not (exact or (alone and own == -sense)):
        return None
    low, high = operand_bounds(variable)
    if high - low <= 1 and len(weights) > 2:
        return None
    parts = relation.solved_for(variable)
    least, most = parts.bounds()
    # A difference that is known not to be negative says more than its two sides would.
    lost = low - least if sense > 0 else most - high
    tight = 4 * lost <= high - low and (len(weights) > 5 or most - least <= 3 * (high - low))
    if len(weights) > 2 and not tight and not (alone and 4 * lost <= 3 * (most - least)):
        return None
    return Definition(variable, position, parts, sense, not exact)
