"""A program in the making, whose integers may still lack bounds."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from pybee.language.constraints import CONSTRAINTS
from pybee.language.program import (
    Domain,
    Negation,
    Operand,
    Program,
    Statement,
    Variable,
    operand_bounds,
    variable_of,
)

#: A bound beyond this counts as none.
LARGEST = 1 << 4096
#: Stands for a missing bound. No sum or quotient with finite numbers brings it within LARGEST.
INFINITE = LARGEST**4
UNBOUNDED: Domain = ((-INFINITE, INFINITE),)


class Draft(Program):
    """A program with the means to add helper variables, for the FlatZinc line being read."""

    def __init__(self, file: str | None = None) -> None:
        super().__init__(file)
        self.line: int | None = None
        self._shifted: dict[tuple[int, int], Variable] = {}
        self._order_bits: dict[int, dict[int, Variable]] = {}
        self._conjunctions: dict[tuple[int, int], Variable] = {}
        self._padded: dict[int, tuple[Sequence[Operand], Sequence[Operand]]] = {}

    def add(self, name: str, *arguments: Any) -> None:
        """Post a constraint for the current line."""
        self.post(name, *arguments, line=self.line)

    def helper(self, domain: Domain | None = None) -> Variable:
        """A new variable, whose name no FlatZinc variable can have."""
        return self.declare(f"#{len(self.variables)}", domain, False, self.line)

    def shifted(self, integer: Operand, offset: int) -> Operand:
        """The integer plus a constant, which the simplifier makes a view."""
        if isinstance(integer, int):
            return integer + offset
        if not offset:
            return integer
        if (key := (integer.code, offset)) not in self._shifted:
            low, high = operand_bounds(integer)
            self._shifted[key] = self.helper(interval(low + offset, high + offset))
            self.add("int_plus", integer, offset, self._shifted[key])
        return self._shifted[key]

    def at_least(self, integer: Operand, value: int) -> Operand:
        """A literal that says so. The integer must be narrow, for it gets one for every value."""
        low, high = operand_bounds(integer)
        if isinstance(integer, int) or not low < value <= high:
            return value <= low
        if integer.code not in self._order_bits:
            bits = {step: self.helper() for step in range(low + 1, high + 1)}
            self._order_bits[integer.code] = bits
            self.add("int_order2bool_array", integer, list(bits.values()), low + 1)
        return self._order_bits[integer.code][value]

    def both(self, first: Operand, second: Operand) -> Operand:
        """A literal that says that two others hold."""
        if isinstance(first, int):
            return first and second
        if isinstance(second, int):
            return second and first
        if (key := (first.code, second.code)) not in self._conjunctions:
            self._conjunctions[key] = self.helper()
            self.add("bool_and_reif", first, second, self._conjunctions[key])
        return self._conjunctions[key]

    def padded(self, cells: Sequence[Operand]) -> Sequence[Operand]:
        """An array with its first cell repeated, so that it counts from 1. It is made once."""
        if id(cells) not in self._padded:
            # Holding on to the array keeps its id from being used again.
            self._padded[id(cells)] = cells, (*cells[:1], *cells)
        return self._padded[id(cells)][1]

    def uses(self) -> Counter[Variable]:
        """How often each variable is mentioned, printed or optimised."""
        uses = Counter(self.printed)
        if isinstance(self.goal.objective, Variable):
            uses[self.goal.objective] += 1
        for statement in self.statements:
            uses.update(variables_in(statement))
        return uses


def interval(low: int, high: int) -> Domain:
    """The domain between two bounds, either of which may be missing."""
    low, high = -INFINITE if low < -LARGEST else low, INFINITE if high > LARGEST else high
    return ((low, high),) if low <= high else ()


def intersection(first: Domain, second: Domain) -> Domain:
    """The values that two domains share."""
    common, j = [], 0
    for low, high in first:
        while j < len(second) and second[j][0] <= high:
            if second[j][1] >= low:
                common.append((max(low, second[j][0]), min(high, second[j][1])))
            if second[j][1] > high:
                break
            j += 1
    return tuple(common)


def negated(literal: Operand) -> Operand:
    """The complement of a literal."""
    return (not literal) if isinstance(literal, int) else -literal


def variables_in(statement: Statement) -> Iterator[Variable]:
    """The variables of a statement, with repeats."""
    for letter, argument in zip(
        CONSTRAINTS[statement.name].signature, statement.arguments, strict=True
    ):
        for operand in argument if letter in "XI" else (argument,):
            if isinstance(operand, (Variable, Negation)):
                yield variable_of(operand)


def retire(variable: Variable) -> None:
    """Make an integer that is no longer mentioned a constant, which costs nothing."""
    variable.domain = ((0, 0),)
