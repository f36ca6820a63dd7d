"""A circuit is searched as the order in which it visits its nodes, so every move keeps it whole."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pybee.language.program import Negation, Operand, Variable
from pybee.solve.local.meanings import Meanings
from pybee.solve.local.network import Form

#: Whether each may leave nodes out.
CIRCUITS = {"int_array_circuit": False, "int_array_subcircuit": True}


class Tour(NamedTuple):
    """Its decisions are the nodes in order. A partial tour ends at one more, its stop."""

    successors: Sequence[Operand]
    partial: bool

    def decisions(self) -> list[Variable]:
        """Variables that no program has."""
        count = len(self.successors) + self.partial
        return [Variable("tour", -1, ((0, count - 1),), False, None) for _ in range(count)]

    def forms(self, meanings: Meanings, order: Sequence[Form]) -> list[Form]:
        """The successor of each node."""
        count, network = len(order), meanings.network
        places, following = meanings.loads(order, range(count), count), [*order[1:], order[0]]
        if self.partial:
            stop = places.pop()
            for place in range(count):
                # The node before the stop leads to the first, and those after it to themselves.
                ends = (meanings.bit(meanings.at_most(stop, Form(place + k))) for k in (0, 1))
                cases = following[place], order[0], order[place]
                following[place] = meanings.element(network.sum((1, end) for end in ends), cases)
        return [network.element(place, following) for place in places]

    def values(self, hint: Mapping[int, int]) -> list[int | None]:
        """The decisions for some variables' values, if those form a cycle."""
        after = {node: _hinted(x, hint) for node, x in enumerate(self.successors)}
        node = next((node for node, other in after.items() if other != node), None)
        path: list[int] = []
        while node in after:
            path.append(node)
            node = after.pop(node)
        if node != next(iter(path), None):
            return [None] * (len(self.successors) + self.partial)
        return [*path, *[len(self.successors)] * self.partial, *after]


def _hinted(operand: Operand, hint: Mapping[int, int]) -> int | None:
    if isinstance(operand, Negation):
        value = hint.get(operand.variable.index)
        return value and -value
    return operand if isinstance(operand, int) else hint.get(operand.index)
