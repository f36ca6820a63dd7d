"""DIMACS output, and the result files of SAT solvers."""

from __future__ import annotations

import re
from typing import IO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pybee.encode.cnf import Cnf
from pybee.errors import InputError

_CHUNK = 1 << 16
_STATUSES = {
    "SAT": "sat",
    "SATISFIABLE": "sat",
    "OPTIMUM FOUND": "sat",
    "UNSAT": "unsat",
    "UNSATISFIABLE": "unsat",
    "INDET": "unknown",
    "INDETERMINATE": "unknown",
    "UNKNOWN": "unknown",
}


def write_dimacs(cnf: Cnf, stream: IO[bytes]) -> None:
    """Write a CNF. Its xor clauses, if any, become CryptoMiniSat's ``x`` lines."""
    stream.write(b"p cnf %d %d\n" % (cnf.variables, cnf.clauses + cnf.xor_clauses))
    words = _words(cnf.variables)
    for start in range(0, len(cnf.flat), _CHUNK):
        padded = words.take(cnf.flat[start : start + _CHUNK])
        stream.write(padded.tobytes().translate(None, b"\0"))
    for rows in cnf.xors:
        lines = np.column_stack([rows, np.zeros(len(rows), np.int32)])
        text = words.take(lines).tobytes().translate(None, b"\0")
        stream.write(b"x" + text[:-1].replace(b"\n", b"\nx") + b"\n")


def _words(variables: int) -> NDArray[np.bytes_]:
    """The text of every literal, padded with zero bytes. Negative ones index from the end."""
    digits = len(str(variables))
    table = np.zeros((2 * variables + 1, digits + 2), np.uint8)
    positive, rest = table[1 : variables + 1], np.arange(1, variables + 1, dtype=np.int32)
    for place in range(digits):
        rest, digit = np.divmod(rest, 10)
        shortest = 10**place - 1
        positive[shortest:, digits - place] = digit[shortest:] + ord("0")
    positive[:, -1] = ord(" ")
    table[variables + 1 :] = positive[::-1]
    table[variables + 1 :, 0] = ord("-")
    table[0, :2] = ord("0"), ord("\n")
    return table.view(f"S{digits + 2}").ravel()


class SolverResult(NamedTuple):
    """A solver's answer: ``sat``, ``unsat`` or ``unknown``, and each variable's value."""

    status: str
    assignment: list[bool]


def parse_solver_result(text: str, variables: int, file: str) -> SolverResult:
    """Read MiniSat's result file or competition output. Unmentioned variables are false."""
    status, values = None, {0: False}
    for number, line in enumerate(text.split("\n"), 1):
        words = line.split()
        if not words or words[0][0] == "c" or words[0] == "o":
            continue
        if found := _STATUSES.get(" ".join(words[words[0] == "s" :]).upper()):
            status = found
            continue
        for word in list(re.finditer(r"\S+", line))[words[0] == "v" :]:
            if not re.fullmatch(r"-?[0-9]{1,18}", word[0]):
                cause = f"expected a status or a literal, found {word[0][:40]!r}"
            elif abs(literal := int(word[0])) > variables:
                cause = f"variable {abs(literal)} is not in the CNF, which has {variables}"
            elif values.setdefault(abs(literal), literal > 0) != (literal > 0):
                cause = f"variable {abs(literal)} is given both values"
            else:
                continue
            raise InputError(cause, file, number, word.start() + 1)
    if status is None and len(values) == 1:
        raise InputError("no result found: expected SAT or UNSAT, or 's' and 'v' lines", file)
    return SolverResult(status or "sat", [values.get(k, False) for k in range(variables + 1)])
