"""The plain evaluator that every solution must pass."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from pybee.errors import InternalError
from pybee.language.constraints import CONSTRAINTS
from pybee.language.program import (
    LONG_ARRAY,
    Arrays,
    Negation,
    Operand,
    Program,
    Statement,
    Variable,
)


def value_of(operand: Operand, values: Sequence[int]) -> int:
    """The value of an operand, given the values of all variables by index."""
    if isinstance(operand, Variable):
        return values[operand.code - 2]
    if isinstance(operand, Negation):
        value = values[operand.variable.code - 2]
        return (not value) if operand.variable.domain is None else -value
    return operand


def satisfied(statement: Statement, values: Sequence[int], seen: Arrays | None = None) -> bool:
    """Whether the values satisfy one constraint. ``seen`` keeps the values of long arrays."""
    constraint = CONSTRAINTS[statement.name]
    arguments: list[Any] = []
    for letter, argument in zip(constraint.signature, statement.arguments, strict=True):
        if letter in "xi":
            arguments.append(value_of(argument, values))
        elif letter not in "XI":
            arguments.append(argument)
        elif seen is None or len(argument) < LONG_ARRAY:
            arguments.append([value_of(item, values) for item in argument])
        else:
            if id(argument) not in seen:
                seen[id(argument)] = argument, [value_of(item, values) for item in argument]
            arguments.append(seen[id(argument)][1])
    return bool(constraint.meaning(*arguments))


def first_violation(program: Program, values: Sequence[int], with_line: bool = True) -> str | None:
    """Say which domain or constraint the values break, if any."""
    for variable, value in zip(program.variables, values, strict=True):
        domain = variable.domain
        if domain is not None and not any(low <= value <= high for low, high in domain):
            return f"the domain of {variable.name}"
    seen: Arrays = {}
    for statement in program.statements:
        if not satisfied(statement, values, seen):
            line = statement.line if with_line else None
            return statement.name + (f" on line {line}" if line else "")
    return None


def check_solution(program: Program, values: Sequence[int]) -> None:
    """Raise ``InternalError`` unless the values are a solution."""
    if violation := first_violation(program, values):
        raise InternalError(
            f"internal error: the solver's answer breaks {violation}. Please report this model."
        )
