"""Writing a compilation's DIMACS file and its map together."""

from __future__ import annotations

import contextlib
from typing import IO

import numpy as np
from numpy.typing import NDArray

from pybee.compile.compiler import Compilation
from pybee.compile.encode.cnf import Cnf
from pybee.formats.files import FilePath, write_whole

_CHUNK = 1 << 16


def write_compiled(
    compilation: Compilation,
    path: FilePath,
    map_path: FilePath | None = None,
    xor: bool = False,
    map_2017: bool = False,
) -> Cnf:
    """Write both files or neither, and return the CNF as it was written."""
    cnf = compilation.cnf if xor else compilation.cnf.without_xors()
    if map_2017:
        from pybee.compile.output.map_2017 import mapped

        cnf, map_text = mapped(compilation, cnf)
    with contextlib.ExitStack() as files:
        stream = files.enter_context(write_whole(path))
        write_dimacs(cnf, stream)
        stream.flush()
        if map_path is not None:
            from pybee.compile.output.map_file import write_map

            stream = files.enter_context(write_whole(map_path))
            if map_2017:
                stream.write(map_text.encode())
            else:
                write_map(compilation, cnf.variables, stream)
    return cnf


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
    # NumPy moves words of eight bytes fastest.
    digits = len(str(variables))
    width = max(digits + 2, 8)
    table = np.zeros((2 * variables + 1, width), np.uint8)
    positive, rest = table[1 : variables + 1], np.arange(1, variables + 1, dtype=np.int32)
    for place in range(digits):
        rest, digit = np.divmod(rest, 10)
        shortest = 10**place - 1
        positive[shortest:, digits - place] = digit[shortest:] + ord("0")
    positive[:, -1] = ord(" ")
    table[variables + 1 :] = positive[::-1]
    table[variables + 1 :, 0] = ord("-")
    table[0, :2] = ord("0"), ord("\n")
    return table.view(f"S{width}").ravel()
