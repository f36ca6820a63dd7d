"""Writing a program as ``.bee`` text."""

from __future__ import annotations

from typing import Any

from pybee.formats.bee_syntax import quote
from pybee.language.constraints import CONSTRAINTS
from pybee.language.program import Domain, Goal, Operand, Program, Statement, Variable


def program_text(program: Program) -> str:
    """Text that reads back as the same program."""
    hidden = [variable for variable in program.variables if not variable.printed]
    lines = [_declaration_text(variable) for variable in (*program.printed, *hidden)]
    statements = list(map(statement_text, program.statements))
    for group in filter(None, program.cep_groups):
        statements[group[0]] = f"begin cep\n{statements[group[0]]}"
        statements[group[-1]] += "\nend cep"
    lines += statements
    lines.append(_goal_text(program.goal))
    return "\n".join(lines) + "\n"


def statement_text(statement: Statement) -> str:
    """One constraint as a line of a file."""
    signature = CONSTRAINTS[statement.name].signature
    return f"{statement.name}({','.join(map(_argument_text, signature, statement.arguments))})"


def _declaration_text(variable: Variable) -> str:
    prefix, name = "new_" if variable.printed else "new_temp_", quote(variable.name)
    if variable.domain is None:
        return f"{prefix}bool({name})"
    if variable.labels is not None and variable.printed:
        return f"new_enum({name},[{','.join(map(quote, variable.labels))}])"
    if len(variable.domain) == 1:
        return "{}int({},{},{})".format(prefix, name, *variable.domain[0])
    return f"{prefix}int({name},{_domain_text(variable.domain)})"


def _goal_text(goal: Goal) -> str:
    if goal.objective is not None:
        return (
            f"solve {'maximize' if goal.maximize else 'minimize'} {_operand_text(goal.objective)}"
        )
    return "solve satisfy" if goal.solutions == 1 else f"solve satisfy({goal.solutions})"


def _argument_text(letter: str, argument: Any) -> str:
    if letter == "D":
        return _domain_text(argument)
    if letter.islower():
        return _operand_text(argument)
    inner = "C" if letter == "R" else letter.lower()
    return f"[{','.join(_argument_text(inner, item) for item in argument)}]"


def _domain_text(domain: Domain) -> str:
    def bound(value: int) -> str:
        return f"({value})" if value < 0 else str(value)

    parts = (str(low) if low == high else f"{bound(low)}-{bound(high)}" for low, high in domain)
    return f"[{','.join(parts)}]"


def _operand_text(operand: Operand) -> str:
    if isinstance(operand, int):
        return str(operand).lower()
    if isinstance(operand, Variable):
        return quote(operand.name)
    return f"-{quote(operand.variable.name)}"
