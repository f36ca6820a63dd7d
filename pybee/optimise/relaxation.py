"""A program without the constraints that the optimiser sees to itself.

Those are the sums that only define the objective, and the ranks that keep a circuit in one piece.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from pybee.compile import bits
from pybee.compile.bits import Assignment, Bits
from pybee.compile.residual import TRUE
from pybee.language.builder import Builder
from pybee.language.constraints.objective import COST_BOUND, COST_PROBES
from pybee.language.linear import Linear, Sum
from pybee.language.program import Goal, Operand, Program, Statement, Variable, operand_bounds
from pybee.optimise.terms import Definition, Terms, whole_cost
from pybee.solve.search import Values

_NOTHING = Statement("bool_eq", (True, True))
_RESOURCES = ("int_array_cumulative", "int_array_no_overlap", "int_array_bin_")
# Between these numbers of nodes, cutting subtours as they appear beats ranks.
_LAZY_CIRCUIT_NODES = range(12, 300)


class Relaxation:
    """``program`` has every solution of the source that costs ``most`` or less, and perhaps more.

    The statements at the positions ``restored`` are left in. With ``probe``, the rules look for
    the least values of the terms that the resources allow.
    """

    def __init__(
        self,
        source: Program,
        terms: Terms,
        most: int | None,
        restored: Collection[int],
        probe: bool,
    ) -> None:
        self.cost = terms.cost
        self.program = program = source.copy()
        program.goal = Goal()
        self._dropped = _needless(terms, restored)
        for definition in self._dropped:
            name, index = definition.variable.name, definition.variable.index
            program.statements[definition.position] = _NOTHING
            program.variables[index] = Variable(name, index, ((0, 0),), False, None)
        program.printed = [v for v in source.printed if program.variables[v.index] is v]
        self._count = len(source.variables)
        branched = (v for branching in source.goal.branching for v in branching.variables)
        whole = whole_cost(source)
        self._branched = [v for v in branched if v not in whole.weights]
        #: For each circuit, the Booleans of its arcs by their two ends.
        self.circuits: dict[int, list[list[Variable]]] = {
            position: self._loosen_circuit(position)
            for position, (name, arguments, _) in enumerate(source.statements)
            if name == "int_array_circuit"
            and len(arguments[0]) in _LAZY_CIRCUIT_NODES
            and position not in restored
        }
        #: The least cost that the objective's domain allows, if only ``complete`` checks that.
        self.least = (
            whole.bounds()[0]
            if self._dropped and not self._dropped[0].one_sided
            else terms.cost.bounds()[0]
        )
        most = whole.bounds()[1] if most is None else min(most, whole.bounds()[1])
        self._bound(terms.cost, most, probe)
        if terms.definitions and not self._dropped:
            self._bound(whole, most)

    @property
    def kept(self) -> list[Variable]:
        """The variables whose bits must be exact. Those of the terms may overstate them."""
        arcs = (arc for rows in self.circuits.values() for row in rows for arc in row)
        return [*self._branched, *arcs]

    def imply(self, inequality: Linear) -> None:
        """Add an inequality that the solutions which are wanted satisfy anyway."""
        builder = Builder(self.program)
        integers = list(map(builder.integer, inequality.weights))
        builder.add(
            "int_array_lin_leq", [*inequality.weights.values()], integers, inequality.constant
        )

    def complete(self, values: Values) -> list[int]:
        """Make a solution one of the source. Gives the statements to restore if it cannot be."""
        del values[self._count :]
        broken = []
        for variable, position, (weights, constant), sense, one_sided in reversed(self._dropped):
            value = constant + sum(weight * values[v.index] for v, weight in weights.items())
            low, high = operand_bounds(variable)
            if one_sided:
                value = max(value, low) if sense > 0 else min(value, high)
            values[variable.index] = value
            if not any(low <= value <= high for low, high in variable.domain or ()):
                broken.append(position)
        return broken

    def subtours(self, own: Sequence[Bits], assignment: Assignment) -> list[list[int]]:
        """For each cycle that misses some node, the clause that an arc leaves it."""
        clauses = []
        for rows in self.circuits.values():
            arcs: list[list[int]] = [[own[arc.index] for arc in row] for row in rows]  # type: ignore[misc]
            after = [
                next(k for k, x in enumerate(row) if bits.holds(x, assignment)) for row in arcs
            ]
            unseen = dict.fromkeys(range(len(after)))
            while unseen:
                cycle, node = set(), next(iter(unseen))
                while node in unseen:
                    del unseen[node]
                    cycle.add(node)
                    node = after[node]
                if len(cycle) < len(after):
                    leaving = (x for i in cycle for j, x in enumerate(arcs[i]) if j not in cycle)
                    clauses.append([x for x in leaving if x != -TRUE])
        return clauses

    def _bound(self, cost: Sum, most: int, probe: bool = False) -> None:
        integers = {v: weight for v, weight in cost.weights.items() if v.domain is not None}
        booleans = {v: weight for v, weight in cost.weights.items() if v.domain is None}
        lists = [list(each) for terms in (integers, booleans) for each in (terms.values(), terms)]
        self.program.post(COST_BOUND, *lists, most - cost.constant)
        if probe and any(s.name.startswith(_RESOURCES) for s in self.program.statements):
            self.program.post(COST_PROBES, *lists)

    def _loosen_circuit(self, position: int) -> list[list[Variable]]:
        program = self.program
        _, (successors,), line = program.statements[position]
        program.statements[position] = Statement("int_array_allDiff", (successors,), line)
        rows = [[self._new_boolean() for _ in successors] for _ in successors]
        for node, successor in enumerate(successors):
            others = ((0, node - 1), (node + 1, len(rows) - 1))
            domain = tuple((low, high) for low, high in others if low <= high)
            program.post("int_in", successor, domain, line=line)
        for node, (successor, row) in enumerate(zip(successors, rows, strict=True)):
            program.post("int_direct2bool_array", successor, row, 0, line=line)
            for earlier in range(node):
                both: list[Operand] = [-row[earlier], -rows[earlier][node]]
                program.post("bool_array_or", both, line=line)
        return rows

    def _new_boolean(self) -> Variable:
        variables = self.program.variables
        variables.append(Variable(f"#arc{len(variables)}", len(variables), None, False, None))
        return variables[-1]


def constraints_on(source: Program, terms: Terms) -> Iterator[Statement]:
    """The statements that no relaxation leaves out for only defining the cost."""
    dropped = {definition.position for definition in _needless(terms, ())}
    return (s for position, s in enumerate(source.statements) if position not in dropped)


def _needless(terms: Terms, restored: Collection[int]) -> list[Definition]:
    """The definitions of variables that nothing else uses, and whose domains hardly matter."""
    dropped: dict[int, Definition] = {}
    for definition in terms.definitions:
        variable, position, parts, sense, _ = definition
        (low, high), (least, most) = operand_bounds(variable), parts.bounds()
        # The objective's own limit is a bound like any other. That of a part is a constraint.
        unlimited = definition is terms.definitions[0] or (
            most <= high if sense > 0 else low <= least
        )
        unused = all(other == position or other in dropped for other in terms.uses[variable])
        if unlimited and unused and position not in restored and len(variable.domain or ()) == 1:
            dropped[position] = definition
    return list(dropped.values())
