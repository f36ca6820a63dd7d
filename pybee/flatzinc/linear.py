"""One form for all the statements that compare a weighted sum with a constant."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from pybee.language.program import Operand, Statement, Variable

_RELATIONS = {"eq": "eq", "neq": "neq", "leq": "leq", "lt": "leq"}


class Linear(NamedTuple):
    """The sum of weights times variables is ``eq``, ``neq`` or ``leq`` to the constant."""

    weights: dict[Variable, int]
    relation: str
    constant: int
    #: The literal that says whether it holds.
    truth: Operand = True

    def opposite(self) -> Linear:
        """The comparison that holds when this one does not."""
        if self.relation != "leq":
            return self._replace(relation="neq" if self.relation == "eq" else "eq")
        weights = {variable: -weight for variable, weight in self.weights.items()}
        return self._replace(weights=weights, constant=-self.constant - 1)


def linear_form(statement: Statement) -> Linear | None:
    """The form of a statement that a FlatZinc predicate gave, if it has one."""
    name, arguments, truth = statement.name, statement.arguments, True
    if name.endswith("_reif"):
        name, arguments, truth = name[:-5], arguments[:-1], arguments[-1]
    family, _, relation = name.rpartition("_")
    weights: Sequence[int]
    if family == "int" and relation in _RELATIONS:
        weights, operands, constant = (1, -1), arguments, -(relation == "lt")
    elif family == "int_array_lin" and relation in _RELATIONS:
        weights, operands, constant = arguments
    elif name == "int_plus":
        weights, operands, constant, relation = (1, 1, -1), arguments, 0, "eq"
    else:
        return None
    net: dict[Variable, int] = {}
    for weight, operand in zip(weights, operands, strict=True):
        if isinstance(operand, int):
            constant -= weight * operand
        else:
            net[operand] = net.get(operand, 0) + weight
    if 0 in net.values():
        net = {variable: weight for variable, weight in net.items() if weight}
    return Linear(net, _RELATIONS[relation], constant, truth)
