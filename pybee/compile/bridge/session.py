"""Simplifying a program in Prolog."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Callable
from typing import Any

import numpy as np

from pybee.compile.bridge import wire
from pybee.compile.bridge.transport import transport
from pybee.compile.options import Options
from pybee.compile.residual import Group, Residual, Shape
from pybee.errors import InputError, PrologError, SizeLimitError
from pybee.language.program import Program

#: Called about twenty times a second during long work. It may raise to stop the work.
Checkpoint = Callable[[], object]

_DEFAULT_STACK_MB = 8192
_FRUGAL_RESERVE, _LEAST_RESERVE, _BYTES_PER_CODE = 4 << 20, 128 << 20, 400


def simplify(program: Program, options: Options, checkpoint: Checkpoint) -> Residual:
    """Run the rules to their fixpoint."""
    tag, *parts = _converse(["compile"], program, options, checkpoint)
    if tag == "refuted":
        return Residual(0, [Group(Shape("clause", 0), np.zeros((1, 0), np.int32))], [], True)
    return wire.read_residual([variable.domain is None for variable in program.variables], parts)


def blame(program: Program, options: Options, checkpoint: Checkpoint, shape: Shape) -> None:
    """Raise the ``SizeLimitError`` that names the constraint behind a shape."""
    tallies = census(program, options, checkpoint)
    raise _too_large(program, next((t.origin for t in tallies if t.shape == shape), -1), options)


def census(program: Program, options: Options, checkpoint: Checkpoint) -> list[wire.Tally]:
    """The primitives that each statement gives rise to. Those of integers' own bits are not."""
    tag, *parts = _converse(["census"], program, options, checkpoint)
    return [] if tag == "refuted" else wire.read_census(parts[0])


def label(
    program: Program, options: Options, checkpoint: Checkpoint, groups: list[Any], inferences: int
) -> list[int] | None:
    """Values that the rules do not refute, if ``label/4`` in labelling.pl finds any."""
    tag, *parts = _converse(["label", groups, inferences], program, options, checkpoint)
    return list(parts[0]) if tag == "labelled" else None


def _converse(
    task: list[Any], program: Program, options: Options, checkpoint: Checkpoint
) -> list[Any]:
    prolog, oracle = transport(), None
    if options.simplify and (options.cep or any(program.cep_groups)):
        from pybee.compile.cep.oracle import Oracle

        oracle = Oracle(program, options, checkpoint)
    groups = oracle.groups if oracle else []
    request, limit = wire.write_request(task, program, options, groups), _stack_limit()
    session = prolog.open([min(_reserve(len(request[-1])), limit // 8), *request], limit)
    del request
    try:
        answer: list[int] = []
        while (message := prolog.resume(session, answer))[0] in ("tick", "groups"):
            checkpoint()
            answer = []
            if oracle and message[0] == "groups":
                questions = [wire.Question(*parts) for parts in message[1:]]
                answer = wire.write_equalities(oracle.answer(questions))
    finally:
        prolog.close(session)
    if message[0] == "too_large":
        raise _too_large(program, message[1], options)
    if message[0] == "error":
        hint = "; PYBEE_STACK_MB raises its limit" if message[1] == "out of stack" else ""
        raise PrologError(f"Prolog failed: {message[1]}{hint}")
    return message


def _stack_limit() -> int:
    megabytes = os.environ.get("PYBEE_STACK_MB") or str(_DEFAULT_STACK_MB)
    if not megabytes.isdecimal() or not int(megabytes):
        raise InputError(f"PYBEE_STACK_MB must be a positive number, not {megabytes!r}")
    return int(megabytes) << 20


def _reserve(codes: int) -> int:
    """The bytes of stack that a request may fill. Under ``ulimit -v`` they are not free."""
    with contextlib.suppress(ImportError):
        import resource

        if resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY:
            return _FRUGAL_RESERVE
    return max(_LEAST_RESERVE, _BYTES_PER_CODE * codes)


def _too_large(program: Program, origin: int, options: Options) -> SizeLimitError:
    statement = program.as_written(origin) if 0 <= origin < len(program.statements) else None
    return SizeLimitError(
        f"{statement.name if statement else 'the bits of its integers'} would take the model past"
        f" the limit of {options.max_clauses:,} clauses; raise it with --max-clauses (max_clauses"
        " in Python)",
        program.file or "<model>",
        statement.line if statement else None,
        1 if statement and statement.line else None,
    )
