"""The same solutions or optima as Gecode, through the real minizinc."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from support import ROOT

from pybee.flatzinc.configuration import solver_path

pytestmark = pytest.mark.skipif(not shutil.which("minizinc"), reason="minizinc is not installed")

MODELS = [
    *sorted(Path(__file__).with_name("models").glob("*.mzn")),
    *sorted(path for path in (ROOT / "examples/minizinc").glob("*.mzn") if path.stem != "draws"),
]


def answer(model, *solver):
    """The status line, and the optimum or the set of solutions."""
    optimising = "imize " in model.read_text()
    flags = ["--output-objective"] if optimising else ["-a"]
    output = subprocess.run(
        ["minizinc", "--solver", *solver, "--output-mode", "dzn", *flags, model],
        env={**os.environ, "MZN_SOLVER_PATH": str(solver_path())},
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    ).stdout
    *solutions, status = output.split("----------\n")
    if optimising:
        return status, [line for line in solutions[-1].splitlines() if "_objective" in line]
    return status, sorted(solutions)


@pytest.mark.parametrize("model", MODELS, ids=lambda path: path.stem)
def test_model(model, tmp_path):
    status, solutions = answer(model, "pybee")
    # Debian's library for Gecode is older than its MiniZinc, and Gecode has no int_pow.
    power = tmp_path / "int_pow.mzn"
    power.write_text(
        "predicate int_pow(var int: x, var int: y, var int: z) ="
        " exists(a in dom(x), b in dom(y))(x = a /\\ y = b /\\ z = pow(a, b));"
    )
    assert (status, solutions) == answer(model, "gecode", "-G", "std", power)
    if model.stem == "unsatisfiable":
        assert status == "=====UNSATISFIABLE=====\n"
    else:
        assert status == "==========\n" and solutions
