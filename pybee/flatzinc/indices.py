"""Array look-ups, as MiniZinc flattens them, made fit for clauses.

MiniZinc turns ``a[i,j]`` into ``k = n*i + j - n`` and a look-up at ``k``. As arithmetic that
equation propagates next to nothing, so it becomes a table. It turns ``a[3,j]`` into a look-up in
the whole matrix, so arrays are cut down to what the index can reach.
"""

from __future__ import annotations

import math
import operator
from collections import Counter
from itertools import product
from typing import NamedTuple

from pybee.flatzinc.draft import Draft, retire
from pybee.flatzinc.linear import linear_form
from pybee.language.program import Statement, Variable, operand_bounds

_ELEMENTS = ("int_array_element", "bool_array_element")
_MAX_ROWS = 20_000


class _IndexTable(NamedTuple):
    position: Variable
    coordinates: list[Variable]
    #: The values of the coordinates, and then that of the index.
    rows: list[tuple[int, ...]]


def simplify_look_ups(draft: Draft) -> None:
    """Rewrite the element constraints, and the equations of their indices."""
    look_ups = [statement for statement in draft.statements if statement.name in _ELEMENTS]
    if not look_ups:
        return
    indices = {look_up.arguments[0] for look_up in look_ups}
    tables = {
        id(statement): table
        for statement in draft.statements
        if statement.name == "int_array_lin_eq" and (table := _index_table(statement, indices))
    }
    # An index that only reads constants is not needed: the table can give the cell itself.
    by_index = {table.position: table for table in tables.values()}
    reads = Counter(
        look_up.arguments[0]
        for look_up in look_ups
        if look_up.arguments[0] in by_index and _reads_constants(look_up)
    )
    uses = draft.uses() if reads else Counter()
    needless = {index: by_index[index] for index in reads if uses[index] == reads[index] + 1}
    statements, draft.statements = draft.statements, []
    for statement in statements:
        draft.line = statement.line
        if table := tables.get(id(statement)):
            if table.position not in needless:
                draft.add("int_table", [*table.coordinates, table.position], tuple(table.rows))
        elif statement.name not in _ELEMENTS:
            draft.statements.append(statement)
        elif table := needless.get(statement.arguments[0]):
            _, cells, value = statement.arguments
            rows = [(*row[:-1], cells[row[-1]]) for row in table.rows if 0 <= row[-1] < len(cells)]
            draft.add("int_table", [*table.coordinates, value], tuple(rows))
        else:
            _post_reachable_part(draft, statement)
    for index in needless:
        retire(index)


def _reads_constants(look_up: Statement) -> bool:
    return look_up.name == "int_array_element" and set(map(type, look_up.arguments[1])) <= {int}


def _index_table(equation: Statement, indices: set[Variable]) -> _IndexTable | None:
    linear = linear_form(equation)
    if linear is None or len(linear.weights) < 3:
        return None
    candidates = [v for v, weight in linear.weights.items() if v in indices and abs(weight) == 1]
    if not candidates:
        return None
    index = max(candidates, key=_size)
    coordinates = [variable for variable in linear.weights if variable is not index]
    if not 0 < math.prod(map(_size, coordinates)) <= _MAX_ROWS or _size(index) > _MAX_ROWS:
        return None
    weights, allowed = [linear.weights[v] for v in coordinates], set(_values(index))
    rows = []
    for point in product(*map(_values, coordinates)):
        rest = linear.constant - sum(map(operator.mul, weights, point))
        if (value := rest * linear.weights[index]) in allowed:
            rows.append((*point, value))
    return _IndexTable(index, coordinates, rows)


def _size(variable: Variable) -> int:
    return sum(high - low + 1 for low, high in variable.domain or ())


def _values(variable: Variable) -> list[int]:
    return [value for low, high in variable.domain or () for value in range(low, high + 1)]


def _post_reachable_part(draft: Draft, look_up: Statement) -> None:
    index, cells, value = look_up.arguments
    low, high = operand_bounds(index)
    start = low if low > 1 else 0
    reachable = cells if not start and high + 1 >= len(cells) else cells[start : max(high + 1, 0)]
    draft.add(look_up.name, draft.shifted(index, -start), reachable, value)
