"""Sums over bool2int as sums of the Booleans themselves, which are far cheaper."""

from __future__ import annotations

from pybee.flatzinc.draft import Draft, negated, retire
from pybee.flatzinc.linear import Linear, linear_form
from pybee.language.program import Operand, Statement, Variable

_SUMS = ("int_array_lin_leq", "int_array_lin_eq")


def use_boolean_sums(draft: Draft) -> None:
    """Rewrite the sums, and drop the integers that served only them."""
    literals: dict[Variable, Operand] = {
        statement.arguments[1]: statement.arguments[0]
        for statement in draft.statements
        if _is_conversion(statement)
    }
    if not literals:
        return
    statements, draft.statements = draft.statements, []
    for statement in statements:
        draft.line = statement.line
        linear = linear_form(statement) if statement.name in _SUMS else None
        if not (linear and _post_boolean_sum(draft, linear, literals)):
            draft.statements.append(statement)
    uses, kept = draft.uses(), []
    for statement in draft.statements:
        if _is_conversion(statement) and uses[statement.arguments[1]] == 1:
            retire(statement.arguments[1])
        else:
            kept.append(statement)
    draft.statements = kept


def _is_conversion(statement: Statement) -> bool:
    """Whether it is a bool2int that says nothing about its Boolean."""
    integer = statement.arguments[-1]
    return (
        statement.name == "bool2int"
        and isinstance(integer, Variable)
        and integer.domain == ((0, 1),)
    )


def _post_boolean_sum(draft: Draft, linear: Linear, literals: dict[Variable, Operand]) -> bool:
    """Post it if it is Booleans and at most one integer, without a factor."""
    others = [variable for variable in linear.weights if variable not in literals]
    if len(others) > 1 or len(others) == len(linear.weights):
        return False
    if others and abs(linear.weights[others[0]]) != 1:
        return False
    weights, terms, limit = [], [], linear.constant
    for variable, weight in linear.weights.items():
        if variable in literals:
            weights.append(abs(weight))
            terms.append(literals[variable] if weight > 0 else negated(literals[variable]))
            limit -= min(weight, 0)
    total: Operand = limit
    if others:
        total = draft.shifted(-others[0] if linear.weights[others[0]] > 0 else others[0], limit)
    if max(weights) == 1:
        draft.add(f"bool_array_sum_{linear.relation}", terms, total)
    else:
        draft.add(f"bool_array_pb_{linear.relation}", weights, terms, total)
    return True
