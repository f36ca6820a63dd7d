"""Statements as functions: which variable each can define, and how that follows its inputs."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from pybee.language.constraints.integers import quotient, remainder
from pybee.language.evaluate import satisfied, value_of
from pybee.language.linear import linear_form
from pybee.language.program import Negation, Operand, Statement, Variable, operand_bounds

#: Directions, as a bit each: in which a result moves as an input rises, or in which it helps a
#: constraint if a variable moves. For a Boolean, true is up.
UP, DOWN, EITHER = 1, 2, 3
OPPOSITE = (0, DOWN, UP, EITHER)

Operands = Sequence[Operand]
Directed = Iterable[tuple[Operand, int]]


class Step(NamedTuple):
    """A variable gets a value that satisfies a statement."""

    variable: Variable
    statement: Statement


class Dependence(NamedTuple):
    """How a total function's result follows its inputs."""

    inputs: Directed
    low: int
    high: int


def _extreme(pick: Callable[..., int], items: Operands) -> Dependence | None:
    if not items:
        return None
    lows, highs = zip(*map(operand_bounds, items), strict=True)
    return Dependence([(item, UP) for item in items], pick(lows), pick(highs))


def _sign(integer: Operand) -> int:
    low, high = operand_bounds(integer)
    return UP if low >= 0 else DOWN if high <= 0 else EITHER


def _times(x: Operand, y: Operand) -> Dependence:
    corners = [a * b for a in operand_bounds(x) for b in operand_bounds(y)]
    return Dependence(((x, _sign(y)), (y, _sign(x))), min(corners), max(corners))


def _div(x: Operand, y: Operand) -> Dependence | None:
    if operand_bounds(y)[0] < 1:
        return None
    corners = [quotient(a, b) for a in operand_bounds(x) for b in operand_bounds(y)]
    return Dependence(((x, UP), (y, OPPOSITE[_sign(x)])), min(corners), max(corners))


def _mod(x: Operand, y: Operand) -> Dependence | None:
    (low, high), (least, most) = operand_bounds(x), operand_bounds(y)
    ends = max(min(low, 0), 1 - most), min(max(high, 0), most - 1)
    return Dependence(((x, EITHER), (y, EITHER)), *ends) if least > 0 else None


def _abs(x: Operand) -> Dependence:
    low, high = operand_bounds(x)
    return Dependence(((x, _sign(x)),), max(low, -high, 0), max(-low, high))


def _element(index: Operand, cells: Operands) -> Dependence | None:
    first, last = operand_bounds(index)
    if first < 0 or last >= len(cells):
        return None
    distinct = dict.fromkeys(cells[first : last + 1])
    lows, highs = zip(*map(operand_bounds, distinct), strict=True)
    inputs = [(cell, UP) for cell in distinct if not isinstance(cell, int)]
    return Dependence([(index, EITHER), *inputs], min(lows), max(highs))


class Function(NamedTuple):
    """A constraint whose last argument is a function of the others."""

    compute: Callable[..., int]
    #: Takes the operands, and gives ``None`` unless it has a value for all of theirs.
    dependence: Callable[..., Dependence | None]


def _with_pair(array: str, pair: str, pick: Callable[..., int]) -> dict[str, Function]:
    return {
        array: Function(pick, partial(_extreme, max if pick in (max, any) else min)),
        pair: Function(lambda *two: pick(two), lambda *two: FUNCTIONS[array].dependence(two)),
    }


FUNCTIONS: dict[str, Function] = {
    **_with_pair("int_array_max", "int_max", max),
    **_with_pair("int_array_min", "int_min", min),
    **_with_pair("bool_array_or_reif", "bool_or_reif", any),
    **_with_pair("bool_array_and_reif", "bool_and_reif", all),
    "int_times": Function(operator.mul, _times),
    "int_div": Function(quotient, _div),
    "int_mod": Function(remainder, _mod),
    "int_abs": Function(abs, _abs),
    "int_array_element": Function(lambda index, cells: cells[index], _element),
    "bool_array_element": Function(lambda index, cells: cells[index], _element),
}


def restore(steps: Sequence[Step], values: list[int]) -> list[int]:
    """Carry out the steps on the values of all variables, in place."""
    for variable, statement in steps:
        values[variable.index] = _defined_value(variable, statement, values)
    return values


def _defined_value(variable: Variable, statement: Statement, values: list[int]) -> int:
    if variable.domain is None:
        values[variable.index] = True
        return satisfied(statement, values)
    if linear := linear_form(statement):
        weights, constant = linear.solved_for(variable)
        return constant + sum(weight * values[other.index] for other, weight in weights.items())
    if statement.name == "int_table":
        (_, *others), rows = statement.arguments
        wanted = tuple(value_of(integer, values) for integer in others)
        # Values that are no row fail the check against the model, whatever their index.
        return next((row[0] for row in rows if row[1] == wanted[0] and row[1:] == wanted), 0)
    *inputs, result = statement.arguments
    if statement.name == "int_array_element":
        value = value_of(inputs[1][value_of(inputs[0], values)], values)
    else:
        value = FUNCTIONS[statement.name].compute(
            *(
                [value_of(item, values) for item in x]
                if isinstance(x, Sequence)
                else value_of(x, values)
                for x in inputs
            )
        )
    return -value if isinstance(result, Negation) else value
