import os
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings
from support import ROOT

# PYBEE_EXAMPLES=2000 makes the property tests a long hunt rather than a quick check.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("PYBEE_EXAMPLES", "20")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# Child processes must import the checkout that is being tested.
os.environ["PYTHONPATH"] = str(ROOT)


@pytest.fixture
def cli(tmp_path):
    """Run the pybee command in a scratch directory."""

    def run(*arguments, stdin=None, **environment):
        return subprocess.run(
            [sys.executable, "-m", "pybee", *map(str, arguments)],
            input=stdin,
            capture_output=True,
            text=True,
            cwd=tmp_path,
            env={**os.environ, **environment},
            check=False,
        )

    return run
