"""The two constraints that mean something else in the 2017 release, rewritten to mean that."""

from __future__ import annotations

from collections.abc import Collection

from pybee.language.program import Program, Statement, Variable, make_domain, operand_bounds

#: How the release differs, by the name of the constraint.
DIFFERENCES = {
    "bool_array_iff": "bool_array_iff counts true literals there, and false ones here",
    "int_mod": "int_mod has the opposite sign there when the divisor is negative",
}


def dialects_in(program: Program) -> list[str]:
    """The differences that could matter to a program."""
    found = set(map(_difference, program.statements))
    return [name for name in DIFFERENCES if name in found]


def translate(program: Program, names: Collection[str]) -> None:
    """Make a program mean what it does in the release, as far as these differences go."""
    statements, program.statements = program.statements, []
    for statement in statements:
        difference = _difference(statement)
        if difference not in names:
            program.statements.append(statement)
        elif difference == "int_mod":
            _post_signed_remainder(program, statement)
        else:
            # One more false literal turns a count of false ones into a count of true ones.
            literals, *rest = statement.arguments
            program.post(statement.name, [*literals, False], *rest, line=statement.line)


def _difference(statement: Statement) -> str | None:
    name, arguments = statement.name.removesuffix("_reif"), statement.arguments
    if name == "bool_array_iff" and len(arguments[0]) % 2:
        return name
    return name if name == "int_mod" and operand_bounds(arguments[1])[0] < 0 else None


def _post_signed_remainder(program: Program, statement: Statement) -> None:
    def hidden(size: int | None = None) -> Variable:
        domain = None if size is None else make_domain([(-size, size)])
        # No name in a file can hold a line end.
        return program.declare(f"\n{len(program.variables)}", domain, printed=False)

    dividend, divisor, result = statement.arguments
    remainder = hidden(max(map(abs, operand_bounds(divisor))))
    negative, same, opposite = hidden(), hidden(), hidden()
    program.post("int_mod", dividend, divisor, remainder, line=statement.line)
    program.post("int_lt_reif", divisor, 0, negative, line=statement.line)
    program.post("int_eq_reif", result, remainder, same, line=statement.line)
    program.post("int_eq_reif", result, -remainder, opposite, line=statement.line)
    program.post("bool_ite", negative, opposite, same, line=statement.line)
