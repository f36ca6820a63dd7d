"""The executors that parts run on, and how running parts are called off."""

from __future__ import annotations

import contextlib
import os
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

from pybee.errors import InputError

_CONNECT_SECONDS = 10
_LEAST_REMOTE_WIDTH = 16


@dataclass(frozen=True)
class _Abandoned:
    """Asked by a running part, because ``Future.cancel`` reaches only those that wait."""

    #: Comes to exist when the run is over, which all processes of one machine can see.
    marker: str

    def __call__(self) -> bool:
        # On its way out Python waits for the threads of a run that was left open.
        exiting = getattr(threading, "_SHUTTING_DOWN", False)
        return exiting or os.path.exists(self.marker) or _cancelled_in_dask()


def _cancelled_in_dask() -> bool:
    # This also sees a client that has died, since the scheduler then releases its tasks.
    distributed = sys.modules.get("distributed")
    if distributed is None:
        return False
    try:
        worker = distributed.get_worker()
        state = worker.state.tasks.get(worker.get_current_task())
    except (ValueError, KeyError):  # not in a Dask task
        return False
    return state is None or state.state == "cancelled"


class Pool:
    """An executor, and the jobs of one run on it."""

    def __init__(self, executor: Executor, width: int, client: Any = None) -> None:
        #: How many jobs to have under way.
        self.width = width
        self.running: set[Future[Any]] = set()
        marker = os.path.join(tempfile.gettempdir(), f"pybee-stop-{os.urandom(12).hex()}")
        self.abandoned = _Abandoned(marker)
        self._executor, self._client = executor, client
        #: Whether Ctrl-C came in the middle of ``submit``, leaving a job without a future.
        self._stray = False

    @property
    def disconnected(self) -> bool:
        """Whether a Dask client has lost its scheduler. Its futures might then never end."""
        return self._client is not None and self._client.status != "running"

    def submit(self, job: Callable[[], Any]) -> Future[Any]:
        """Start a job. The caller takes it out of ``running`` when it is done."""
        try:
            future = self._executor.submit(job)
            self.running.add(future)
        except KeyboardInterrupt:
            self._stray = True
            raise
        return future

    def abandon(self) -> None:
        """Call off every job, waiting or running."""
        left, marker = list(self.running), self.abandoned.marker

        def tidy(_: object) -> None:
            if not self._stray and all(future.done() for future in left):
                with contextlib.suppress(FileNotFoundError):
                    os.rmdir(marker)

        for future in left:
            future.cancel()
        if left or self._stray:
            os.makedirs(marker, exist_ok=True)
        for future in left:
            future.add_done_callback(tidy)


@contextlib.contextmanager
def open_pool(executor: Any, jobs: int, seconds: float) -> Iterator[Pool]:
    """A pool on an executor, a Dask client or scheduler address, or else on ``jobs`` processes."""
    with contextlib.ExitStack() as stack:
        if executor is None:
            # Each thread drives a worker process of its own, once its part proves hard.
            executor = stack.enter_context(ThreadPoolExecutor(jobs))
        elif isinstance(executor, str):
            executor = stack.enter_context(contextlib.closing(_connect(executor, seconds)))
        if hasattr(executor, "get_executor"):
            width = max(_LEAST_REMOTE_WIDTH, 2 * sum(executor.nthreads().values()))
            pool = Pool(executor.get_executor(pure=False), width, executor)
        elif hasattr(executor, "submit"):
            width = max(jobs, getattr(executor, "_max_workers", _LEAST_REMOTE_WIDTH))
            pool = Pool(executor, width)
        else:
            raise InputError(
                "executor must be a concurrent.futures executor, a Dask client or a scheduler's"
                f" address, not {executor!r:.60}"
            )
        stack.callback(pool.abandon)
        yield pool


def _connect(address: str, seconds: float) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install 'pybee-sat[dask]'") from None
    try:
        timeout = max(0.1, min(_CONNECT_SECONDS, seconds))
        return Client(address, timeout=timeout, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address!r}: {error}") from None
