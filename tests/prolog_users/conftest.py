import functools
import os
import subprocess

import pytest
from support import ROOT, SWIPL


@functools.cache
def _has_janus(swipl):
    goal = ["-q", "-f", "none", "-g", "exists_source(library(janus))", "-t", "halt"]
    return subprocess.run([swipl, *goal], capture_output=True, check=False).returncode == 0


@pytest.fixture(scope="session")
def janus_swipl():
    if not _has_janus(SWIPL):
        pytest.skip("this swipl has no library(janus)")
    return SWIPL


@pytest.fixture(scope="session")
def old_swipl():
    if not os.path.exists("/usr/bin/swipl") or _has_janus("/usr/bin/swipl"):
        pytest.skip("there is no swipl without library(janus)")
    return "/usr/bin/swipl"


@pytest.fixture(scope="session")
def run_command():
    """Run a command that must succeed quietly, without the variables that help it find Python."""

    def run(*words, cwd=ROOT, stdin="", status=0):
        hints = ("VIRTUAL_ENV", "PYTHONPATH")
        process = subprocess.run(
            list(map(str, words)),
            input=stdin,
            capture_output=True,
            text=True,
            cwd=cwd,
            env={key: value for key, value in os.environ.items() if key not in hints},
            check=False,
        )
        assert process.returncode == status, process.stdout + process.stderr
        assert status or not process.stderr
        return process.stderr if status else process.stdout

    return run


@pytest.fixture(scope="session")
def prolog(janus_swipl, run_command):
    """Run a swipl that finds library(pybee)."""
    library = f"library={ROOT / 'prolog'}"
    return functools.partial(run_command, janus_swipl, "-q", "-f", "none", "-p", library)
