"""One form for all the statements that compare a weighted sum with a constant."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import repeat
from typing import NamedTuple

from pybee.language.program import Negation, Operand, Statement, Variable, operand_bounds

Terms = Iterable[tuple[int, Operand]]
#: The statements that equate a sum of integers with an operand.
INTEGER_EQUATIONS = ("int_array_lin_eq", "int_array_sum_eq", "int_array_plus", "int_plus")


class Sum(NamedTuple):
    """Weights times variables, and a constant. A Boolean counts as 0 or 1."""

    weights: dict[Variable, int]
    constant: int

    def bounds(self) -> tuple[int, int]:
        """The least and the greatest value that the declared domains allow."""
        low = high = self.constant
        for variable, weight in self.weights.items():
            least, most = operand_bounds(variable)
            low += weight * (least if weight > 0 else most)
            high += weight * (most if weight > 0 else least)
        return low, high


def collect(terms: Terms) -> Sum:
    """The sum of weights times operands, with each variable once."""
    weights: dict[Variable, int] = {}
    constant = 0
    for weight, operand in terms:
        if isinstance(operand, Variable):
            weights[operand] = weights.get(operand, 0) + weight
        elif isinstance(operand, Negation):
            constant += weight if operand.variable.domain is None else 0
            weights[operand.variable] = weights.get(operand.variable, 0) - weight
        else:
            constant += weight * operand
    if 0 in weights.values():
        weights = {variable: weight for variable, weight in weights.items() if weight}
    return Sum(weights, constant)


class Linear(NamedTuple):
    """The sum of weights times variables is ``eq``, ``neq`` or ``leq`` to the constant."""

    weights: dict[Variable, int]
    relation: str
    constant: int
    #: The literal that says whether it holds.
    truth: Operand = True
    #: Whether the literal only implies it.
    implied: bool = False

    def opposite(self) -> Linear:
        """The comparison that holds when this one does not."""
        if self.relation != "leq":
            return self._replace(relation="neq" if self.relation == "eq" else "eq")
        weights = {variable: -weight for variable, weight in self.weights.items()}
        return self._replace(weights=weights, constant=-self.constant - 1)

    def solved_for(self, variable: Variable) -> Sum:
        """What an equation makes a variable whose weight is 1 or -1."""
        sign = self.weights[variable]
        others = {v: -sign * weight for v, weight in self.weights.items() if v is not variable}
        return Sum(others, sign * self.constant)


# The terms of the left side minus the right.
_SIDES: dict[str, Callable[..., Terms]] = {
    "pair": lambda x, y: ((1, x), (-1, y)),
    "plus": lambda x, y, z: ((1, x), (1, y), (-1, z)),
    "plain": lambda items, total: (*zip(repeat(1), items), (-1, total)),
    "weighted": lambda weights, items, total: (*zip(weights, items, strict=True), (-1, total)),
}
_FAMILIES = {
    "int": "pair",
    "int_array_lin": "weighted",
    "int_array_sum": "plain",
    "bool_array_pb": "weighted",
    "bool_array_sum": "plain",
}
#: The sides, the relation and the suffix of each constraint that has a linear form.
FORMS = {
    f"{family}_{relation}{suffix}": (sides, relation, suffix)
    for family, sides in _FAMILIES.items()
    for relation in ("eq", "neq", "leq", "lt", "geq", "gt")
    for suffix in ("", "_reif", "_implied")
} | {
    "int_plus": ("plus", "eq", ""),
    "int_array_plus": ("plain", "eq", ""),
    "bool2int": ("pair", "eq", ""),
    "bool_eq": ("pair", "eq", ""),
}


def linear_form(statement: Statement) -> Linear | None:
    """The form of a statement, if it has one."""
    name, arguments, _ = statement
    if name not in FORMS:
        return None
    (sides, relation, suffix), truth = FORMS[name], True
    if suffix:
        *arguments, truth = arguments
    weights, constant = collect(_SIDES[sides](*arguments))
    if relation[0] == "g":
        weights, constant = {variable: -weight for variable, weight in weights.items()}, -constant
    if relation[0] in "lg":
        relation, constant = "leq", constant + (relation[1] == "t")
    return Linear(weights, relation, -constant, truth, suffix == "_implied")


def linear_row(statement: Statement) -> Linear | None:
    """The equation or inequality that a statement requires, if it is one or is a clause."""
    if statement.name == "bool_array_or":
        statement = Statement("bool_array_sum_geq", (statement.arguments[0], 1))
    elif statement.name == "int_times":
        x, y, z = statement.arguments
        factor, other = (x, y) if isinstance(x, int) else (y, x)
        if isinstance(factor, int):
            statement = Statement("int_array_lin_eq", ([factor], [other], z))
    linear = linear_form(statement)
    return linear if linear and linear.truth is True and linear.relation != "neq" else None
