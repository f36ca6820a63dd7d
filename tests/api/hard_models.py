"""Models that no solver finishes, and watching processes."""

import os
import time
from pathlib import Path

import pybee


def pigeons(holes=14, optimise=False):
    """One pigeon too many. With ``optimise``, housing all but one is easy, and optimal."""
    model = pybee.Model()
    sits = model.bool_var(shape=(holes + 1, holes), name="sits")
    for hole in sits.T:
        model.add(~a | ~b for k, a in enumerate(hole) for b in hole[:k])
    if optimise:
        model.maximize(sits.any(axis=1).sum())
    else:
        model.add(sits.any(axis=1))
    return model


def descendants(pid):
    """The living processes under one."""
    found = []
    for path in Path(f"/proc/{pid}/task").glob("*/children"):
        try:
            children = list(map(int, path.read_text().split()))
        except OSError:  # the thread has ended
            continue
        for child in filter(alive, children):
            found += [child, *descendants(child)]
    return found


def workers(pid=None):
    """The descendants that are Python processes, rather than Prolog."""
    return [p for p in descendants(pid or os.getpid()) if "swipl" not in _proc(p, "comm")]


def alive(pid):
    return _proc(pid, "stat").rpartition(")")[2].split()[:1] not in ([], ["Z"])


def _proc(pid, name):
    try:
        return Path(f"/proc/{pid}/{name}").read_text()
    except OSError:
        return ""


def eventually(probe):
    """The first true result. The deadline only keeps a failure from hanging."""
    deadline = time.monotonic() + 60
    while not (result := probe()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return result


def countdown(start, ending):
    """A job for a worker."""
    yield from range(start, 0, -1)
    ending()
