"""Time limits and Ctrl-C for searches that are too brief to be worth a worker process.

The search runs in a helper thread while the caller waits. Besides letting the caller interrupt
the solver, that keeps PySAT from installing its own SIGINT handler, which it does on the main
thread only and which leaves by ``longjmp`` without restoring Python's.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pybee.solve.watch import Stopped

Checkpoint = Callable[[], object]

_POLL_SECONDS = 0.02
# RC2 has loops of its own without a solver call, and the caller need not wait for those.
_GRACE_SECONDS = 0.3


class Brake:
    """Lets one thread stop the search of another."""

    def __init__(self) -> None:
        self._applied = False
        self._lock = threading.Lock()
        self._interrupts: list[Callable[[], None]] = []

    def check(self) -> None:
        if self._applied:
            raise Stopped

    @contextmanager
    def interrupting(self, interrupt: Callable[[], None]) -> Iterator[None]:
        """Call ``interrupt`` if the brake is applied during the block."""
        with self._lock:
            self._interrupts.append(interrupt)
        try:
            yield
        finally:
            with self._lock:
                self._interrupts.remove(interrupt)

    def apply(self) -> None:
        with self._lock:
            self._applied = True
            for interrupt in self._interrupts:
                interrupt()


def run_in_thread(search: Callable[[Brake], None], checkpoint: Checkpoint) -> None:
    """Run a search to its end, unless the checkpoint raises first."""
    brake = Brake()
    errors: list[BaseException] = []

    def run() -> None:
        try:
            search(brake)
        except BaseException as error:
            errors.append(error)
        finally:
            ended.set()

    ended = threading.Event()
    thread = threading.Thread(target=run, name="pybee-diagnosis", daemon=True)
    try:
        thread.start()
        while not ended.wait(_POLL_SECONDS):
            checkpoint()
    finally:
        brake.apply()
        if thread.is_alive():
            thread.join(_GRACE_SECONDS)
    if errors:
        raise errors.pop()
