"""The copy of a program that the rewrites work on, and the way back to its source."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

from pybee.compile.rewrites.definitions import Step, restore
from pybee.language.builder import Builder
from pybee.language.program import (
    Arrays,
    Operand,
    Program,
    Statement,
    Variable,
    statement_of,
    variable_of,
    variables_of,
)

#: Stands where a statement was taken out, so that positions stay as they are.
GONE = Statement("bool_array_and", ((),))


class Rewritten(Program):
    """The source's variables at their indices, and perhaps more, under other statements."""

    def __init__(self, source: Program) -> None:
        vars(self).update(vars(source.copy()))
        self.source = source
        #: The position in the source that each statement comes from.
        self.origins: list[int] = list(range(len(source.statements)))
        self.steps: list[Step] = []

    def as_written(self, position: int) -> Statement:
        """The statement of the source that gave the one at a position."""
        if position < len(self.origins):
            return self.source.statements[self.origins[position]]
        return self.statements[position]

    def restore(self, values: Sequence[int]) -> list[int]:
        """The solution of the source that a solution of this program stands for."""
        return restore(self.steps, list(values))[: len(self.source.variables)]


class Rewriter(Builder):
    """Replaces statements. What it adds comes from the statement last given to ``take``."""

    program: Rewritten

    def __init__(self, source: Program, keep: Iterable[Variable], keep_printed: bool) -> None:
        super().__init__(Rewritten(source))
        self._kept = set(keep)
        # Whoever marks a group for complete equi-propagation wants all that follows from it.
        for position in chain(*source.cep_groups):
            self._kept.update(variables_of(source.statements[position]))
        objective = source.goal.objective
        self.objective = None
        if objective is not None and not isinstance(objective, int):
            self.objective = variable_of(objective)
        if keep_printed:
            self._kept.update(v for v in source.printed if v is not self.objective)
        self._names = {statement.name for statement in source.statements}
        self._origin, self._changed = 0, False
        self._arrays: Arrays = {}

    def is_free(self, variable: Variable) -> bool:
        """Whether nobody reads the variable before it is restored, or only to improve it."""
        return variable not in self._kept and variable.domain != ()

    def free_variables(self) -> set[Variable]:
        """All of those."""
        return {v for v in set(self.program.variables) - self._kept if v.domain != ()}

    def named(self, names: Container[str]) -> Iterator[tuple[int, Statement]]:
        """The statements with these names, and their positions. The caller may replace them."""
        if any(name in names for name in self._names):
            statements = self.program.statements
            yield from [entry for entry in enumerate(statements) if entry[1].name in names]

    def variables(self, statement: Statement) -> list[Variable]:
        """Those of a statement, with repeats."""
        return variables_of(statement, self._arrays)

    def uses(self, others: Iterable[Operand] = ()) -> Counter[Variable]:
        """How often each variable is mentioned: in statements, as the objective, or in others."""
        uses = Counter(chain.from_iterable(map(self.variables, self.program.statements)))
        uses.update([self.objective] if self.objective else [])
        uses.update(variable_of(x) for x in others if not isinstance(x, int))
        return uses

    def take(self, position: int) -> None:
        """Remove a statement, so as to ``add`` others for it."""
        self.stand_for(position)
        self.program.statements[position], self._changed = GONE, True

    def stand_for(self, position: int) -> None:
        """Let what is added next come from the statement that is, or was, at a position."""
        self._origin = self.program.origins[position]
        self.line = self.program.source.statements[self._origin].line

    def add(self, name: str, *arguments: Any) -> None:
        """Post a constraint in place of the one that was taken."""
        self.program.statements.append(statement_of((name, arguments, self.line)))
        self.program.origins.append(self._origin)
        self._names.add(name)

    def recompute(self, steps: Sequence[Step]) -> None:
        """Have these steps run on each solution, before those of earlier rewrites."""
        self.program.steps[:0] = steps

    def retire(self, variable: Variable) -> None:
        """Make an integer that is no longer mentioned a constant, which costs nothing."""
        if variable.domain:
            only = (variable.domain[0][0],) * 2
            constant = Variable(variable.name, variable.index, (only,), False, variable.line)
            self.program.variables[variable.index] = constant

    def finish(self) -> Rewritten:
        """The program, with each statement where its origin was."""
        program = self.program
        if self._changed:
            order = [k for k, statement in enumerate(program.statements) if statement is not GONE]
            order.sort(key=program.origins.__getitem__)
            program.statements = [program.statements[position] for position in order]
            program.origins = origins = [program.origins[position] for position in order]
            program.cep_groups = [
                range(bisect_left(origins, group.start), bisect_left(origins, group.stop))
                for group in program.cep_groups
            ]
        return program
