import contextlib
import os
import signal
import subprocess
import sys


@contextlib.contextmanager
def interruptible(*words):
    """A running pybee command that heeds SIGINT, even if the test run ignores it."""
    with subprocess.Popen(
        [sys.executable, "-m", "pybee", *map(str, words)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            yield process
        except BaseException:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            raise
