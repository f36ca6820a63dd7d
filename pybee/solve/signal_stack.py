"""Compiling in a process that will go on to receive signals.

Creating a Prolog engine gives the thread a new stack for signal handlers, and destroying the
engine frees that stack while it is still installed. The next Ctrl-C would overwrite the heap.
"""

from __future__ import annotations

import ctypes

from pybee.bridge.session import Checkpoint
from pybee.compiler import Compilation, compile_program
from pybee.language.program import Program
from pybee.options import Options

_sigaltstack = ctypes.CDLL(None).sigaltstack


def compile_keeping_signals(
    program: Program, options: Options, checkpoint: Checkpoint = lambda: None
) -> Compilation:
    """``compile_program``, putting the thread's own signal stack back at every chance."""
    own = (ctypes.c_void_p * 3)()  # a stack_t, whose layout need not concern us
    _sigaltstack(None, own)

    def restoring_checkpoint() -> None:
        _sigaltstack(own, None)
        checkpoint()

    try:
        return compile_program(program, options, restoring_checkpoint)
    finally:
        _sigaltstack(own, None)
