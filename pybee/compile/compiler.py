"""The pipeline from a program to clauses."""

from __future__ import annotations

import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pybee.compile.bits import Assignment, Bits, decode
from pybee.compile.bridge import session
from pybee.compile.bridge.session import Checkpoint
from pybee.compile.bridge.transport import transport
from pybee.compile.encode.cnf import Cnf, ShapeTooLarge, encode
from pybee.compile.options import Options
from pybee.compile.rewrites import Rewritten, rewrite
from pybee.compile.rewrites.definitions import Step, restore
from pybee.language.program import Program, Variable


@dataclass
class Compilation:
    """A program's clauses, and the way back from their solutions."""

    program: Program
    cnf: Cnf
    #: The literal or the bits of each variable, by its index. Empty if refuted.
    bits: list[Bits]
    #: Whether simplification alone showed that there is no solution.
    refuted: bool
    seconds: dict[str, float]
    #: The variables that the rewrites added, in order, with their bits.
    added: Sequence[tuple[Variable, Bits]] = ()
    #: How to compute the variables whose definitions the rewrites weakened.
    steps: Sequence[Step] = ()

    def decode(self, assignment: Assignment) -> list[int]:
        """The value of each variable, by its index."""
        values = [decode(own, assignment) for own in self.bits]
        values += [decode(own, assignment) for _, own in self.added]
        return restore(self.steps, values)[: len(self.bits)]

    def keeps(self, variables: Iterable[Variable]) -> bool:
        """Whether the bits of these variables say just what their values are."""
        return self._weakened.isdisjoint(variable.index for variable in variables)

    @cached_property
    def _weakened(self) -> set[int]:
        return {step.variable.index for step in self.steps}

    def stats(self, **seconds: float) -> dict[str, Any]:
        """Sizes, and the time of each phase together with any others given."""
        return {
            "clauses": self.cnf.clauses,
            "variables": self.cnf.variables,
            "xor_clauses": self.cnf.xor_clauses,
            "seconds": {**self.seconds, **seconds},
        }


def compile_program(
    program: Program,
    options: Options,
    checkpoint: Checkpoint = lambda: None,
    keep: Iterable[Variable] = (),
    keep_printed: bool = True,
) -> Compilation:
    """Rewrite, unless that is done, simplify and encode. What is kept is as for ``rewrite``."""
    transport()  # starting Prolog is no part of a model's time
    started = time.perf_counter()
    program = program if isinstance(program, Rewritten) else rewrite(program, keep, keep_printed)
    residual = session.simplify(program, options, checkpoint)
    simplified = time.perf_counter()
    try:
        cnf = encode(residual, options, checkpoint)
    except ShapeTooLarge as error:
        session.blame(program, options, checkpoint, error.shape)
        raise
    seconds = {"simplify": simplified - started, "encode": time.perf_counter() - simplified}
    count = len(program.source.variables)
    own, added = (
        residual.bits[:count],
        [*zip(program.variables[count:], residual.bits[count:], strict=False)],
    )
    return Compilation(program.source, cnf, own, residual.refuted, seconds, added, program.steps)
