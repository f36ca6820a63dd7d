"""Finite-domain variables as bits of one integer.

An *atom* says that a variable has a value, and has a bit position. A mask of atoms is read in one
of two ways: as the *clause* that one of them holds, or as the *box* of the points that break that
clause, which are those with none of them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

#: A partial assignment: ascending atoms, of different variables.
Cube = tuple[int, ...]


class Space:
    """The atoms of some variables, each with at least two values."""

    def __init__(self, sizes: Sequence[int]) -> None:
        self.sizes = list(sizes)
        #: The first atom of each variable, and then the number of atoms.
        self.starts = list(accumulate(sizes, initial=0))
        #: All the atoms of each variable.
        self.masks = [((1 << size) - 1) << self.starts[k] for k, size in enumerate(sizes)]
        self.owner = [variable for variable, size in enumerate(sizes) for _ in range(size)]
        self._firsts = mask_of(self.starts[:-1])
        self._lasts = mask_of(start - 1 for start in self.starts[1:])

    def always_holds(self, clause: int) -> bool:
        """Whether a clause has every atom of some variable."""
        # Adding one carries into a variable's last bit only if all its other bits are set.
        return bool((clause & ~self._lasts) + self._firsts & clause & self._lasts)

    def variables_in(self, mask: int) -> Iterator[int]:
        """The variables that have an atom in a mask, ascending."""
        while mask:
            variable = self.owner[(mask & -mask).bit_length() - 1]
            yield variable
            mask &= ~self.masks[variable]

    def box_of(self, cube: Cube) -> int:
        """The points that extend a cube; as a clause, its negation."""
        return sum(self.masks[self.owner[atom]] ^ (1 << atom) for atom in cube)


def mask_of(atoms: Iterable[int]) -> int:
    """The mask of distinct atoms."""
    return sum(1 << atom for atom in atoms)


def atoms_in(mask: int) -> Iterator[int]:
    """The atoms of a mask, ascending."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest
