import os
import subprocess
import sys

import pytest

from pybee.solve import brief


@pytest.fixture
def always_in_workers(monkeypatch):
    """Send even the easiest search to worker processes."""
    monkeypatch.setattr(brief, "CLAUSES", -1)


@pytest.fixture
def start(tmp_path):
    """Start Python in its own process group, as a shell would."""
    if not os.path.exists(f"/proc/self/task/{os.getpid()}/children"):
        pytest.skip("needs Linux's /proc to watch processes")
    started = []

    def popen(*arguments, **keywords):
        keywords = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **keywords}
        command = [sys.executable, *map(str, arguments)]
        started.append(
            subprocess.Popen(command, cwd=tmp_path, text=True, start_new_session=True, **keywords)
        )
        return started[-1]

    yield popen
    for process in started:
        with process:
            process.kill()
