"""Look-ups and tables, made fit for clauses.

Whatever constant data hangs on one index becomes one table: the arrays that are read at it, and
the tables that have a row for each of its values. Front ends turn ``a[i,j]`` into ``k = n*i + j``
and a look-up at ``k``. As arithmetic that equation propagates next to nothing, so ``i`` and ``j``
join the table too, and ``k`` leaves it if nothing else needs it. An array of variables is cut down
to the cells that its index can reach, such as one column of a matrix.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from pybee.compile.rewrites.definitions import Step
from pybee.compile.rewrites.rewriter import Rewriter
from pybee.compile.rewrites.row_numbers import drop_row_numbers
from pybee.compile.rewrites.tables import (
    PACKED_CELLS,
    Numbers,
    Table,
    TableWriter,
    allowed,
    as_numbers,
    values_in,
)
from pybee.language.linear import INTEGER_EQUATIONS, Linear, linear_form
from pybee.language.program import (
    Negation,
    Operand,
    Statement,
    Variable,
    domain_size,
    intersection,
    operand_bounds,
    variable_of,
)

_ELEMENTS = ("int_array_element", "bool_array_element")
#: The most rows that an equation may become: for any index, and for one into constants.
_EQUATION_ROWS, _MATRIX_ROWS = 20_000, 1_000_000
#: The rules for a lone look-up share more bits than a table, but are slower. They get those that
#: are short, and longer ones while the whole program has few cells.
_SHORT, _LONG, _FEW_CELLS = 64, 2048, 20_000
_SMALL, _MAX_LINKS = 1 << 24, 4


class _Link(NamedTuple):
    """An equation makes a variable ``scale * base + offset``."""

    variable: Variable
    position: int
    base: Variable
    scale: int
    offset: int


class _LookUp(NamedTuple):
    """Its index is ``scale * root + offset``, through links, the outermost first."""

    position: int
    statement: Statement
    scale: int
    offset: int
    links: list[_Link]

    def reach(self, root: Variable) -> tuple[int, int]:
        """The least and greatest value of the root that point to a cell."""
        index, cells, _ = self.statement.arguments
        low, high = operand_bounds(index)
        ends = max(low, 0) - self.offset, min(high, len(cells) - 1) - self.offset
        first, last = ends if self.scale > 0 else ends[::-1]
        low, high = operand_bounds(root)
        return max(low, -(-first // self.scale)), min(high, last // self.scale)


def simplify_look_ups(rewriter: Rewriter) -> None:
    """Rewrite element constraints, the equations of their indices, and large tables."""
    _LookUps(rewriter).run()


class _LookUps:
    def __init__(self, rewriter: Rewriter) -> None:
        self._rewriter, self._writer = rewriter, TableWriter(rewriter)
        self._arrays: dict[int, Numbers | None] = {}
        self._links: dict[Variable, _Link] = {}
        #: By index: the parts of its table, each with the position of its statement.
        self._parts: defaultdict[Variable, list[tuple[int, Table]]] = defaultdict(list)
        self._equations: dict[Variable, Statement] = {}
        self._folded: list[_Link] = []

    def run(self) -> None:
        rewriter = self._rewriter
        for position, statement in rewriter.named({"int_table"}):
            self._read_table(position, statement)
        if look_ups := list(rewriter.named(_ELEMENTS)):
            self._read_look_ups(look_ups)
        needless = self._needless() if self._equations or self._folded else set()
        tables = {}
        for index, parts in self._parts.items():
            table = reduce(Table.joined, (part for _, part in parts))
            start = index in needless
            tables[index] = Table(table.integers[start:], table.columns[start:])
        tables |= drop_row_numbers(rewriter, tables)
        for index, parts in self._parts.items():
            rewriter.stand_for(max(parts, key=lambda part: len(part[1].columns))[0])
            self._writer.post(tables[index])

    def _numbers(self, constants: Sequence[Any]) -> Numbers | None:
        """The source program holds on to the sequence, so its id stays its own."""
        if id(constants) not in self._arrays:
            mixed = {Variable, Negation} & set(map(type, constants))
            self._arrays[id(constants)] = None if mixed else as_numbers(constants)
        return self._arrays[id(constants)]

    def _read_table(self, position: int, statement: Statement) -> None:
        integers, rows = statement.arguments
        places = [place for place, integer in enumerate(integers) if not isinstance(integer, int)]
        if len(rows) * len(integers) < PACKED_CELLS or not places:
            return
        if (matrix := self._numbers(rows)) is None:
            return
        for place, integer in enumerate(integers):
            if isinstance(integer, int):
                matrix = matrix[matrix[:, place] == integer]
        self._rewriter.take(position)
        table = Table([integers[place] for place in places], [matrix[:, k] for k in places])
        for place, (integer, column) in enumerate(zip(*table, strict=True)):
            if isinstance(integer, Variable) and len(np.unique(column)) == len(column):
                order = [place, *range(place), *range(place + 1, len(places))]
                keyed = Table([table.integers[k] for k in order], [table.columns[k] for k in order])
                self._parts[integer].append((position, keyed.at(column.argsort())))
                return
        self._writer.post(table.without_repeats())

    def _read_look_ups(self, statements: list[tuple[int, Statement]]) -> None:
        equations = []
        for position, statement in self._rewriter.named(INTEGER_EQUATIONS):
            linear = linear_form(statement)
            assert linear
            if all(abs(x) < _SMALL for x in (linear.constant, *linear.weights.values())):
                if len(linear.weights) == 2:
                    self._link(position, linear)
                elif len(linear.weights) > 2:
                    equations.append((position, statement, linear))
        by_root: defaultdict[Variable, list[_LookUp]] = defaultdict(list)
        for position, statement in statements:
            if not isinstance(statement.arguments[0], int):
                root, look_up = self._traced(position, statement)
                by_root[root].append(look_up)
        constant = {
            root: [x for x in look_ups if self._numbers(x.statement.arguments[1]) is not None]
            for root, look_ups in by_root.items()
        }
        for position, statement, linear in equations:
            self._read_equation(position, statement, linear, constant)
        sizes = {root: domain_size(root.domain or ()) for root in by_root}
        many = sum(sizes[root] * len(constant[root]) for root in by_root) > _FEW_CELLS
        for root, look_ups in by_root.items():
            tabulate = root in self._parts or sizes[root] > (_SHORT if many else _LONG)
            for look_up in look_ups:
                cells = self._numbers(look_up.statement.arguments[1])
                if tabulate and cells is not None and _is_small(root):
                    self._tabulate(root, look_up, cells)
                else:
                    self._cut(root, look_up)

    def _link(self, position: int, linear: Linear) -> None:
        # Where either variable could follow the other, the newer one does.
        for variable in sorted(linear.weights, key=lambda variable: -variable.code):
            if abs(linear.weights[variable]) == 1:
                weights, offset = linear.solved_for(variable)
                ((base, scale),) = weights.items()
                self._links.setdefault(variable, _Link(variable, position, base, scale, offset))
                return

    def _traced(self, position: int, statement: Statement) -> tuple[Variable, _LookUp]:
        index = statement.arguments[0]
        root, scale, offset = variable_of(index), 1 if isinstance(index, Variable) else -1, 0
        links: list[_Link] = []
        while (link := self._links.get(root)) and link not in links and len(links) < _MAX_LINKS:
            if max(abs(scale * link.scale), abs(offset + scale * link.offset)) >= _SMALL:
                break
            links.append(link)
            root, scale, offset = link.base, scale * link.scale, offset + scale * link.offset
        return root, _LookUp(position, statement, scale, offset, links)

    def _read_equation(
        self,
        position: int,
        statement: Statement,
        linear: Linear,
        constant: dict[Variable, list[_LookUp]],
    ) -> None:
        roots = [v for v, weight in linear.weights.items() if v in constant and abs(weight) == 1]
        if not roots:
            return
        index = max(roots, key=lambda variable: domain_size(variable.domain or ()))
        weights, offset = linear.solved_for(index)
        count = math.prod(domain_size(variable.domain or ()) for variable in weights)
        most = max([_EQUATION_ROWS, *(len(x.statement.arguments[1]) for x in constant[index])])
        if not 0 < count <= min(most, _MATRIX_ROWS) or not all(map(_is_small, weights)):
            return
        grid = np.meshgrid(*(values_in(v.domain or ()) for v in weights), indexing="ij")
        columns = [coordinate.ravel() for coordinate in grid]
        values = offset + np.array(list(weights.values())) @ np.array(columns)
        rows = np.flatnonzero(allowed(index, values))
        table = Table([index, *weights], [values, *columns]).at(rows[values[rows].argsort()])
        self._rewriter.take(position)
        if np.diff(table.columns[0]).all() and index not in self._equations:
            self._equations[index] = statement
            self._parts[index].append((position, table))
        else:
            self._writer.post(table)

    def _tabulate(self, root: Variable, look_up: _LookUp, cells: Numbers) -> None:
        keys = values = values_in(intersection(root.domain or (), (look_up.reach(root),)))
        for link in reversed(look_up.links):
            values = link.scale * values + link.offset
            fits = allowed(link.variable, values)
            keys, values = keys[fits], values[fits]
        self._rewriter.take(look_up.position)
        result = self._rewriter.integer(look_up.statement.arguments[2])
        part = Table([root, result], [keys, cells[look_up.scale * keys + look_up.offset]])
        self._parts[root].append((look_up.position, part))
        self._folded += look_up.links

    def _cut(self, root: Variable, look_up: _LookUp) -> None:
        name, (_, cells, result), _ = look_up.statement
        low, high = look_up.reach(root)
        if 0 < high - low + 1 < len(cells):
            places = range(low, high + 1)
            reachable = [cells[look_up.scale * place + look_up.offset] for place in places]
            self._rewriter.take(look_up.position)
            self._rewriter.add(name, self._rewriter.shifted(root, -low), reachable, result)

    def _needless(self) -> set[Variable]:
        """Drop links that only served look-ups. Gives the indices that only their tables use."""
        rewriter = self._rewriter
        parts = (part for own in self._parts.values() for _, part in own)
        uses, needless = rewriter.uses(x for part in parts for x in part.integers[1:]), set()
        for link in self._folded:
            variable = link.variable
            if uses[variable] == 1 and variable not in self._parts and rewriter.is_free(variable):
                statement = rewriter.program.statements[link.position]
                if variable in rewriter.variables(statement):
                    uses.subtract(rewriter.variables(statement))
                    rewriter.take(link.position)
                    rewriter.retire(variable)
                    rewriter.recompute([Step(variable, statement)])
        for index, statement in self._equations.items():
            if not uses[index] and rewriter.is_free(index):
                needless.add(index)
                rewriter.retire(index)
                rewriter.recompute([Step(index, statement)])
        return needless


def _is_small(integer: Operand) -> bool:
    """Whether arithmetic on its values stays well within 64 bits."""
    return max(map(abs, operand_bounds(integer))) < _SMALL
