"""The one direction of a definition that its polarity asks for.

A half gives the rules less to reason with. So products, the long side of a gate, and sums of
integers whose totals are needed stay whole: their halves made real models larger.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property

from pybee.compile.rewrites.definitions import UP
from pybee.compile.rewrites.rewriter import GONE, Rewriter
from pybee.language.linear import INTEGER_EQUATIONS, Linear
from pybee.language.program import (
    Operand,
    Statement,
    Variable,
    domain_size,
    intersection,
    negated,
    operand_bounds,
    variable_of,
)

_GATES = {f"bool{form}_{gate}_reif": gate for form in ("", "_array") for gate in ("and", "or")}
EXTREMES = {f"int{form}_{end}": end for form in ("", "_array") for end in ("max", "min")}


class Halves:
    """Replaces definitions by their halves."""

    def __init__(self, rewriter: Rewriter) -> None:
        self._rewriter = rewriter
        self.uses: defaultdict[Variable, int] = defaultdict(int)
        #: The position of a clause of two literals that each variable is in.
        self._pairs: dict[Variable, int] = {}

    def note(self, position: int, statement: Statement, variables: list[Variable]) -> None:
        """Every statement that mentions a free variable must be noted first."""
        for variable in variables:
            self.uses[variable] += 1
        if statement.name == "bool_array_or" and len(statement.arguments[0]) == 2:
            self._pairs.update(dict.fromkeys(variables, position))

    @cached_property
    def _equations(self) -> Counter[Variable]:
        """In how many sums each variable is that are equations of integers."""
        lists = (self._rewriter.variables(s) for _, s in self._rewriter.named(INTEGER_EQUATIONS))
        return Counter(variable for own in lists if len(own) > 2 for variable in own)

    def halve(self, position: int, linear: Linear | None, result: Operand, direction: int) -> bool:
        """Let a result that is wanted up be too low, or the reverse. Say whether that was done."""
        name, (*inputs, _), _ = self._rewriter.program.statements[position]
        up = direction == UP
        if linear and linear.truth is True:
            return len(linear.weights) > 2 and self._boolean_sum(position, result, up)
        if linear:
            return self._comparison(position, linear, result, up)
        if name in _GATES or name in EXTREMES:
            items = inputs[0] if len(inputs) == 1 else inputs
            if name in _GATES:
                return self._gate(position, _GATES[name] == "and", items, result, up)
            return self._extreme(position, EXTREMES[name] == "max", items, result, up)
        if name == "int_array_element":
            return self._look_up(position, inputs[0], inputs[1], result, up)
        return False

    def bound_sum(self, position: int, linear: Linear, total: Variable, direction: int) -> bool:
        """A total that only its own domain wants need not exist: its limit bounds the sum."""
        weights, constant = parts = linear.solved_for(total)
        booleans = {part.domain is None for part in weights}
        if len(weights) < 2 or total.domain is None or len(booleans) > 1:
            return False
        # Integers that other equations need in binary would get order bits as well.
        shared = [v for v in weights if domain_size(v.domain or ()) > 2 and self._equations[v] > 1]
        if 2 * len(shared) > len(weights):
            return False
        ((low, high),) = intersection(total.domain, (parts.bounds(),))
        sign, limit = (-1, constant - low) if direction == UP else (1, high - constant)
        kind = "bool_array_pb" if True in booleans else "int_array_lin"
        self._rewriter.take(position)
        self._rewriter.retire(total)
        self._rewriter.add(f"{kind}_leq", [sign * w for w in weights.values()], [*weights], limit)
        return True

    def _comparison(self, position: int, linear: Linear, result: Operand, up: bool) -> bool:
        # Against a constant, the truth is simply one of the integer's own bits.
        if len(linear.weights) < 2:
            return False
        if not up:
            linear, result = linear.opposite(), negated(result)
        guard = self._guard(result)
        self._rewriter.take(position)
        arguments = list(linear.weights.values()), list(linear.weights), linear.constant, guard
        self._rewriter.add(f"int_array_lin_{linear.relation}_implied", *arguments)
        return True

    def _guard(self, literal: Operand) -> Operand:
        """Make ``a or b`` and ``b -> c`` into ``not a -> c``, where nothing else uses ``b``."""
        assert not isinstance(literal, int)
        variable = variable_of(literal)
        if self.uses[variable] != 2 or variable not in self._pairs:
            return literal
        clause = self._rewriter.program.statements[self._pairs[variable]]
        if clause is GONE:
            return literal
        self._rewriter.take(self._pairs[variable])
        first, second = clause.arguments[0]
        return negated(second if getattr(first, "code", None) == literal.code else first)

    def _gate(
        self, position: int, both: bool, inputs: Sequence[Operand], result: Operand, up: bool
    ) -> bool:
        """Only a half that is one clause."""
        if both == up or len(inputs) < 2:
            return False
        if both:
            inputs, result = list(map(negated, inputs)), negated(result)
        guard = self._guard(result)
        self._rewriter.take(position)
        self._rewriter.add("bool_array_or", [negated(guard), *inputs])
        return True

    def _boolean_sum(self, position: int, result: Operand, up: bool) -> bool:
        name, (*inputs, total), _ = self._rewriter.program.statements[position]
        if not name.startswith("bool_array") or isinstance(total, int):
            return False
        if variable_of(total) is not result:
            return False
        self._rewriter.take(position)
        relation = "geq" if up == (total is result) else "leq"
        self._rewriter.add(name.removesuffix("eq") + relation, *inputs, total)
        return True

    def _extreme(
        self, position: int, greatest: bool, inputs: Sequence[Operand], result: Operand, up: bool
    ) -> bool:
        # Beside constants, one integer shares its bits with the result.
        if greatest == up or sum(not isinstance(x, int) for x in inputs) < 2:
            return False
        self._rewriter.take(position)
        for integer in inputs:
            self._rewriter.add("int_leq" if greatest else "int_geq", integer, result)
        return True

    def _look_up(
        self, position: int, index: Operand, cells: Sequence[Operand], result: Operand, up: bool
    ) -> bool:
        if isinstance(index, int) or all(isinstance(cell, int) for cell in cells):
            return False
        self._rewriter.take(position)
        low, high = operand_bounds(index)
        for place in range(low, high + 1):
            chosen = self._rewriter.define("int_eq_reif", index, place)
            name = f"int_array_lin_{'geq' if up else 'leq'}_implied"
            self._rewriter.add(name, [1, -1], [cells[place], result], 0, chosen)
        return True
