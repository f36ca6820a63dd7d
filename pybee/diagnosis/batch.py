"""Applies one function to a stream of items in other processes, keeping their order."""

from __future__ import annotations

import itertools
import math
import pickle
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Future, wait
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, TypeVar

from pybee.diagnosis.search_thread import Checkpoint
from pybee.solve.pools import open_pool
from pybee.solve.watch import Watch
from pybee.solve.worker import POLL_SECONDS, Worker, WorkerDied, ready

Item = TypeVar("Item")
Answer = TypeVar("Answer")

_ITEMS_AHEAD = 4096
_LARGEST_TASK = 16


@dataclass
class _Share:
    """The positions that one worker has yet to answer."""

    positions: deque[int]
    revived: bool = False


def map_in_workers(
    function: Callable[[Item], Answer], items: Iterator[Item], jobs: int, checkpoint: Checkpoint
) -> Iterator[Answer]:
    while window := list(itertools.islice(items, _ITEMS_AHEAD)):
        yield from _map_window(function, window, min(jobs, len(window)), checkpoint)


def _map_window(
    function: Callable[[Item], Answer], items: list[Item], jobs: int, checkpoint: Checkpoint
) -> Iterator[Answer]:
    shares: dict[Worker, _Share] = {}
    answers: dict[int, Answer] = {}

    def start(share: _Share) -> None:
        own = [items[position] for position in share.positions]
        shares[Worker(partial(_answer_each, function, own), checkpoint)] = share

    def receive(worker: Worker) -> None:
        share = shares[worker]
        try:
            answers[share.positions[0]] = worker.receive()
            share.positions.popleft()
        except WorkerDied:
            # A second death is likely to have the same cause.
            if share.revived:
                raise
            start(_Share(shares.pop(worker).positions, revived=True))
        if not share.positions:
            worker.close()
            del shares[worker]

    try:
        for job in range(jobs):
            start(_Share(deque(range(job, len(items), jobs))))
        for position in range(len(items)):
            while position not in answers:
                checkpoint()
                for worker in ready(shares):
                    receive(worker)
            yield answers.pop(position)
    finally:
        for worker in shares:
            worker.close()


def _answer_each(
    function: Callable[[Item], Answer], items: list[Item]
) -> Generator[Answer, object, None]:
    for item in items:
        yield function(item)


def map_on_executor(
    function: Callable[..., Answer], items: Iterator[Any], executor: Any, checkpoint: Checkpoint
) -> Iterator[Answer]:
    """``function`` takes an item and a ``checkpoint``, by which running tasks are called off."""
    pickled = pickle.dumps(function)
    pending: deque[Future[list[Answer]]] = deque()
    # Tasks grow as the stream proves long, so that a short one still spreads over all workers.
    sizes = (min(1 + number // 32, _LARGEST_TASK) for number in itertools.count())
    with open_pool(executor, 1, math.inf) as pool:
        while True:
            while len(pending) < 4 * pool.width and (
                task := list(itertools.islice(items, next(sizes)))
            ):
                pending.append(pool.submit(partial(_run_task, pickled, task, pool.abandoned)))
            if not pending:
                return
            while not wait([pending[0]], POLL_SECONDS).done:
                checkpoint()
            pool.running.remove(pending[0])
            yield from pending.popleft().result()


def _run_task(pickled: bytes, items: list[Any], abandoned: Callable[[], bool]) -> list[Any]:
    function, watch = _unpickled(pickled), Watch(cancelled=abandoned)
    return [function(item, checkpoint=watch.check) for item in items]


@lru_cache(2)
def _unpickled(pickled: bytes) -> Callable[..., Any]:
    """A worker keeps the function between tasks, and with it whatever the function has cached."""
    function: Callable[..., Any] = pickle.loads(pickled)
    return function
