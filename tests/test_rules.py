"""Runs the plunit tests of the Prolog rules."""

import subprocess

import pytest
from support import ROOT, SWIPL


@pytest.mark.parametrize(
    "file", sorted((ROOT / "tests/prolog").glob("*.plt")), ids=lambda f: f.stem
)
def test_plunit(file):
    strict = ["--on-warning=status", "--on-error=status"]
    command = [SWIPL, "-f", "none", *strict, "-g", "run_tests", "-t", "halt", "-l", file]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    assert "passed" in result.stdout + result.stderr
