"""Compiling in a process that will go on to receive signals.

Creating a Prolog engine gives the thread a new stack for signal handlers, and destroying the
engine frees that stack while it is still installed. The next Ctrl-C would overwrite the heap.
"""

from __future__ import annotations

import ctypes
import signal
import threading

from pybee.bridge.session import Checkpoint
from pybee.compiler import Compilation, compile_program
from pybee.language.program import Program
from pybee.options import Options

_sigaltstack = ctypes.CDLL(None).sigaltstack


def compile_keeping_signals(
    program: Program, options: Options, checkpoint: Checkpoint = lambda: None
) -> Compilation:
    """``compile_program``, with Ctrl-C held back until the thread has its own stack again."""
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
        return compile_program(program, options, restoring_checkpoint)
    finally:
        restore()
