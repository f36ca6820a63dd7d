"""Elliott's generator of minimal conflicts: iterative deepening with three pruning rules."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable
from dataclasses import dataclass, field

from pybee.primes.space import Cube, Space, atoms_in, mask_of

#: Gives ``None`` for a conflict, and otherwise an *implicant*: a box without conflicts that has
#: an extension of the candidate. The candidate is valid if the box has all its extensions.
Tester = Callable[[Cube], int | None]

#: Yields primes, shortest first, and ``None`` before any long step. Returns whether that was all.
PrimeStream = Generator[Cube | None, None, bool]


@dataclass(frozen=True)
class Pruning:
    """Which rules apply. They change the work, never the result."""

    #: Rule 1: drop the extensions of a conflict.
    conflicts: bool = True
    #: Rule 2: drop a subtree whose every candidate meets one implicant.
    implicants: bool = True
    #: Rule 3: do not test a candidate that meets an implicant.
    satisfiable: bool = True


@dataclass(slots=True)
class _Prefix:
    """A node in the trie of the conflicts found."""

    #: The atoms that complete it to a conflict.
    last_atoms: int = 0
    longer: dict[int, _Prefix] = field(default_factory=dict)


class ConflictGenerator:
    """Visits candidates by length, and within a length in the order of their atoms."""

    def __init__(self, space: Space, tester: Tester, pruning: Pruning = Pruning()) -> None:
        self._space, self._tester, self._pruning = space, tester, pruning
        self.tests = 0
        #: How many candidates had their extensions looked through.
        self.expansions = 0
        self._known_conflicts: set[Cube] = set()
        self._trie = _Prefix()
        self._implicants: list[int] = []
        # A set of implicants is a mask with a bit for each.
        self._all = 0
        self._contradicted_by = [0] * len(space.owner)
        self._restricting_after = [0] * len(space.sizes)
        self._atoms_from = [(1 << len(space.owner)) - (1 << start) for start in space.starts]
        self._may_go_deeper = False

    def add_conflicts(self, conflicts: Iterable[Cube]) -> None:
        """Take these as conflicts without a test. The minimal ones are still reported."""
        self._known_conflicts.update(conflicts)

    def add_implicant(self, box: int) -> None:
        """Take in a box without conflicts."""
        bit = 1 << len(self._implicants)
        self._implicants.append(box)
        self._all |= bit
        for atom in atoms_in(box):
            self._contradicted_by[atom] |= bit
        for variable in range(self._space.owner[box.bit_length() - 1] if box else 0):
            self._restricting_after[variable] |= bit

    def conflicts(self, max_length: int) -> PrimeStream:
        """The minimal conflicts up to a length."""
        if not (self._all and self._pruning.satisfiable) and self._is_conflict(()):
            yield ()
            return True
        variables = len(self._space.sizes)
        self._may_go_deeper = not (self._pruning.implicants and 0 in self._implicants)
        for length in range(1, min(max_length, variables) + 1):
            if not self._may_go_deeper:
                break
            self._may_go_deeper = False
            yield from self._extend((), length, 0, [self._trie], self._trie.last_atoms)
        return max_length >= variables or not self._may_go_deeper

    def _extend(
        self, cube: Cube, missing: int, contradicted: int, prefixes: list[_Prefix], completing: int
    ) -> Generator[Cube | None, None, None]:
        """Visit the extensions of a cube by ``missing`` atoms of later variables.

        ``contradicted`` has the implicants that the cube does not meet. It stays right as more
        are found below, because those meet the cube. ``prefixes`` are the cube's subsets in the
        trie, and ``completing`` the atoms that would make it contain a conflict.
        """
        self.expansions += 1
        yield None
        owner, atoms_from = self._space.owner, self._atoms_from
        choices = atoms_from[owner[cube[-1]] + 1 if cube else 0] & ~atoms_from[-missing]
        if self._pruning.conflicts:
            choices &= ~completing
        if missing == 1:
            yield from self._test_each(cube, choices, contradicted, completing)
            return
        for atom in atoms_in(choices):
            now_contradicted = contradicted | self._contradicted_by[atom]
            if self._is_barren(atom, now_contradicted):
                continue
            reached = [prefix.longer[atom] for prefix in prefixes if atom in prefix.longer]
            now_completing = -1 if completing >> atom & 1 else completing
            for prefix in reached:
                now_completing |= prefix.last_atoms
            yield from self._extend(
                (*cube, atom), missing - 1, now_contradicted, prefixes + reached, now_completing
            )

    def _is_barren(self, atom: int, contradicted: int) -> bool:
        """Rule 2: an implicant meets the candidate, and no later variable can contradict it."""
        restricting = self._restricting_after[self._space.owner[atom]]
        return self._pruning.implicants and contradicted | restricting != self._all

    def _test_each(
        self, cube: Cube, choices: int, contradicted: int, completing: int
    ) -> Generator[Cube | None, None, None]:
        untested, found = choices, 0
        while untested:
            lowest = untested & -untested
            atom = lowest.bit_length() - 1
            now_contradicted = contradicted | self._contradicted_by[atom]
            if self._pruning.satisfiable and now_contradicted != self._all:
                # The same implicant spares every other atom that it allows.
                untested &= self._implicants[(self._all ^ now_contradicted).bit_length() - 1]
                continue
            untested ^= lowest
            if self._is_barren(atom, now_contradicted):
                continue
            yield None
            if self._is_conflict((*cube, atom)) and not completing & lowest:
                found |= lowest
                yield (*cube, atom)
        if found:
            self._remember(cube, found)
        if not self._may_go_deeper:
            survivors = choices & ~self._atoms_from[-2] & ~(found if self._pruning.conflicts else 0)
            self._may_go_deeper = not all(
                self._is_barren(atom, contradicted | self._contradicted_by[atom])
                for atom in atoms_in(survivors)
            )

    def _is_conflict(self, candidate: Cube) -> bool:
        if candidate in self._known_conflicts:
            return True
        self.tests += 1
        implicant = self._tester(candidate)
        if implicant is not None:
            assert not implicant & mask_of(candidate)
            self.add_implicant(implicant)
        return implicant is None

    def _remember(self, cube: Cube, last_atoms: int) -> None:
        prefix = self._trie
        for atom in cube:
            prefix = prefix.longer.get(atom) or prefix.longer.setdefault(atom, _Prefix())
        prefix.last_atoms |= last_atoms
