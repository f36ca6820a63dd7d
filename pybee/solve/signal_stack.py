"""Compiling in a process that will go on to receive signals.

Creating a Prolog engine gives the thread a new stack for signal handlers, and destroying the
engine frees that stack while it is still installed. The next Ctrl-C would overwrite the heap.
"""

from __future__ import annotations

import contextlib
import ctypes
import signal
import threading
from collections.abc import Iterator

from pybee.bridge.session import Checkpoint
from pybee.compiler import Compilation, compile_program
from pybee.language.program import Program
from pybee.options import Options

_sigaltstack = ctypes.CDLL(None).sigaltstack


def compile_keeping_signals(
    program: Program, options: Options, checkpoint: Checkpoint = lambda: None
) -> Compilation:
    """``compile_program``, safely."""
    with keeping_signals(checkpoint) as restoring_checkpoint:
        return compile_program(program, options, restoring_checkpoint)


@contextlib.contextmanager
def keeping_signals(checkpoint: Checkpoint = lambda: None) -> Iterator[Checkpoint]:
    """Hold Ctrl-C back until the checkpoint that this gives, or the end, restores the stack."""
    own = (ctypes.c_void_p * 3)()  # a stack_t, whose layout need not concern us
    _sigaltstack(None, own)
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [])

    def restore() -> None:
        _sigaltstack(own, None)
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def restoring_checkpoint() -> None:
        # Another thread gets a new engine at each call, and need not hear Ctrl-C at all.
        if threading.current_thread() is threading.main_thread():
            restore()
        checkpoint()

    try:
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        yield restoring_checkpoint
    finally:
        restore()
