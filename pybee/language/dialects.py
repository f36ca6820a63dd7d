"""The constraints that mean something else in the 2017 release of BEE, rewritten to mean that."""

from __future__ import annotations

from collections.abc import Collection

from pybee.language.program import Domain, Program, Statement, Variable, operand_bounds

OWN, RELEASE = DIALECTS = ("pybee", "2017")

#: How the release differs, by the name of the constraint.
DIFFERENCES = {
    "bool_array_iff": "bool_array_iff counts true literals there, and false ones here",
    "int_mod": "int_mod has the opposite sign there when the divisor is negative",
    "int_order2bool_array": "bit k of int_order2bool_array means more than c+k there, and at"
    " least c+k here; bits past the end of the list are false there",
    "int_direct2bool_array": "int_direct2bool_array allows no value past the end of its list there",
}


def differences_in(program: Program) -> list[str]:
    """The differences that could matter to a program."""
    found = set(map(_difference, program.statements))
    return [name for name in DIFFERENCES if name in found]


def translate(program: Program, names: Collection[str] = DIFFERENCES) -> None:
    """Make a program mean what it does in the release, as far as these differences go."""
    statements, program.statements = program.statements, []
    starts = []
    for statement in statements:
        starts.append(len(program.statements))
        if statement.name in _POSTERS and _difference(statement) in names:
            _POSTERS[statement.name](program, statement)
        else:
            program.statements.append(statement)
    starts.append(len(program.statements))
    program.cep_groups = [range(starts[g.start], starts[g.stop]) for g in program.cep_groups]


def unused_name(program: Program, stem: str) -> str:
    """A name for a variable that the user has not named."""
    name = f"{stem} {len(program.variables)}"
    while name in program.by_name:
        name += "_"
    return name


def _difference(statement: Statement) -> str | None:
    name, arguments = statement.name.removesuffix("_reif"), statement.arguments
    match name:
        case "bool_array_iff":
            differs = len(arguments[0]) % 2 == 1
        case "int_mod":
            differs = operand_bounds(arguments[1])[0] < 0
        case "int_direct2bool_array":
            differs = operand_bounds(arguments[0])[1] >= arguments[2] + len(arguments[1])
        case _:
            differs = name == "int_order2bool_array"
    return name if differs else None


def _post_even_parity(program: Program, statement: Statement) -> None:
    # One more false literal turns a count of false ones into a count of true ones.
    literals, *rest = statement.arguments
    program.post(statement.name, [*literals, False], *rest, line=statement.line)


def _post_bits(program: Program, statement: Statement) -> None:
    integer, literals, first = statement.arguments
    first += statement.name == "int_order2bool_array"
    program.post(statement.name, integer, literals, first, line=statement.line)
    if operand_bounds(integer)[1] >= first + len(literals):
        program.post("int_lt", integer, first + len(literals), line=statement.line)


def _post_signed_remainder(program: Program, statement: Statement) -> None:
    def hidden(stem: str, domain: Domain | None = None) -> Variable:
        return program.declare(unused_name(program, stem), domain, False, statement.line)

    dividend, divisor, result = statement.arguments
    low, high = operand_bounds(divisor)
    if high <= 0:
        program.post("int_mod", dividend, divisor, -result, line=statement.line)
        return
    size = max(-low, high) - 1
    remainder = hidden("remainder", ((-size, size),))
    negative, same, opposite = hidden("negative"), hidden("same"), hidden("opposite")
    program.post("int_mod", dividend, divisor, remainder, line=statement.line)
    program.post("int_lt_reif", divisor, 0, negative, line=statement.line)
    program.post("int_eq_reif", result, remainder, same, line=statement.line)
    program.post("int_eq_reif", result, -remainder, opposite, line=statement.line)
    program.post("bool_ite", negative, opposite, same, line=statement.line)


_POSTERS = {
    "bool_array_iff": _post_even_parity,
    "bool_array_iff_reif": _post_even_parity,
    "int_mod": _post_signed_remainder,
    "int_order2bool_array": _post_bits,
    "int_direct2bool_array": _post_bits,
}
#: The constraints that ``translate`` may change.
TRANSLATED = frozenset(_POSTERS)
