"""The ``pybee`` command."""

from __future__ import annotations

import argparse
import importlib
import io
import os
import sys
from collections.abc import Callable, Sequence

from pybee.cli import commands
from pybee.errors import InputError, PybeeError


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    # pybee does no linear algebra, and starting a thread per core slows NumPy's import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    words = list(sys.argv[1:] if argv is None else argv)
    arguments = _parser(words[0] if words else "").parse_args(words)
    return run_reporting_errors(lambda: arguments.run(arguments))


def run_reporting_errors(action: Callable[[], int]) -> int:
    """Run the body of a console command, turning expected errors into a message and a status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A name that the terminal's encoding lacks must not cost the user the answer.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = action()
        sys.stdout.flush()
        return status
    except InputError as error:
        print(error if error.file else f"pybee: {error}", file=sys.stderr)
        return 2
    except PybeeError as error:
        print(f"pybee: {error}", file=sys.stderr)
        return 1
    except MemoryError:
        print("pybee: out of memory", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("pybee: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:
        # The reader left, as `head` does. Keep Python from complaining when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _parser(chosen: str) -> argparse.ArgumentParser:
    import pybee

    parser = argparse.ArgumentParser(
        prog="pybee", description="Compile finite-domain constraints to CNF, and solve them."
    )
    parser.add_argument("--version", action="version", version=f"pybee {pybee.__version__}")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    files = os.listdir(commands.__path__[0])
    names = sorted(file[:-3] for file in files if file.endswith(".py") and file[0] != "_")
    # Start-up time matters, so only the chosen command is imported.
    for name in [chosen] if chosen in names else names:
        module = importlib.import_module(f"{commands.__name__}.{name}")
        summary = (module.__doc__ or "").partition("\n")[0]
        subparser = subparsers.add_parser(name, help=summary, description=module.__doc__)
        module.add_arguments(subparser)
        subparser.set_defaults(run=module.run)
    return parser
