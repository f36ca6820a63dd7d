"""The examples of the manual and of the docstrings."""

import doctest
import importlib
import re
import shlex

import pytest
from diagnosis.brute_force import EXAMPLES
from support import ROOT

import pybee.diagnosis
from pybee.cli import main

MANUAL = ROOT / "docs" / "diagnosis.md"
COMMANDS = re.findall(r"^\$ pybee (.*)\n((?:[^$`].*\n)*)", MANUAL.read_text("utf-8"), re.MULTILINE)


@pytest.mark.parametrize(("command", "output"), COMMANDS, ids=[each[0] for each in COMMANDS])
def test_commands(command, output, capsys, monkeypatch):
    monkeypatch.chdir(EXAMPLES)
    assert main(shlex.split(command)) == 0
    # The order of equally good diagnoses is the solver's choice.
    assert sorted(capsys.readouterr().out.splitlines()) == sorted(output.splitlines())


def test_python_sessions(monkeypatch):
    monkeypatch.chdir(EXAMPLES)
    failed, attempted = doctest.testfile(str(MANUAL), module_relative=False, encoding="utf-8")
    assert attempted and not failed


@pytest.mark.parametrize("name", [name for name in pybee.diagnosis.__all__ if name[0].isupper()])
def test_each_public_class_opens_with_an_example(name):
    module = importlib.import_module(getattr(pybee.diagnosis, name).__module__)
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed
