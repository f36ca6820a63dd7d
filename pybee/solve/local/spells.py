"""A climb that is built when it is first wanted, and what it is worth spending on one."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from pybee.language.program import Program
from pybee.solve.search import Values

if TYPE_CHECKING:
    from pybee.solve.local.climb import Climb

# In the backend's measure of effort. An item is a variable, a statement or a few cells of data.
_PER_ITEM_SURVEYED, _MOST_ITEMS, _CELLS_PER_ITEM = 2.5e-5, 80_000, 4
_FEW_BROKEN, _SELDOM = 3, 0.25


class Spells:
    """Spells of local search on one program."""

    def __init__(self, program: Program, seed: int | None) -> None:
        self._program, self._seed = program, seed
        self._climb: Climb | None = None
        arrays = (s.arguments[1] for s in program.statements if s.name.endswith("_element"))
        cells = sum({id(array): len(array) for array in arrays}.values())
        tables = (s.arguments for s in program.statements if s.name == "int_table")
        cells += sum(len(integers) * len(rows) for integers, rows in tables)
        items = len(program.statements) + len(program.variables) + cells // _CELLS_PER_ITEM
        #: False once it is known that local search cannot take the program.
        self.possible = items <= _MOST_ITEMS
        #: The effort that the first spell takes before it searches.
        self.outlay = items * _PER_ITEM_SURVEYED

    @property
    def promising(self) -> bool:
        """Whether the search has come close to a solution, but seldom.

        One that often gets as close, and never closer, is up against something that it cannot see.
        """
        if self._climb is None or not (visits := self._climb.visits):
            return False
        return min(visits) <= _FEW_BROKEN and visits[min(visits)] < _SELDOM * visits.total()

    def may_suit(self) -> bool:
        """A quick look at the program, which spares a solver being interrupted in vain."""
        from pybee.solve.local.landscape import has_meanings

        return self.possible and has_meanings(self._program)

    def search(
        self, effort: float, below: int | None = None, start: Mapping[int, int] | None = None
    ) -> Values | None:
        """The best solution of a spell that costs less than ``below``.

        It begins at the values ``start``, by variable index and at random for the others. Without
        them it goes on where the last one ended.
        """
        if self.possible and self._climb is None:
            # Most runs are over before they get here.
            from pybee.solve.local.climb import Climb
            from pybee.solve.local.landscape import landscape_of

            landscape = landscape_of(self._program)
            self.possible = landscape is not None
            self._climb = landscape and Climb(self._program, landscape, self._seed)
        if self._climb is None:
            return None
        if start is not None:
            self._climb.start(start)
        return self._climb.improve(effort, below)
