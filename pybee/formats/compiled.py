"""Writing a compilation's DIMACS file and its map together."""

from __future__ import annotations

import contextlib

from pybee.compiler import Compilation
from pybee.encode.cnf import Cnf
from pybee.formats.dimacs import write_dimacs
from pybee.formats.files import FilePath, write_whole


def write_compiled(
    compilation: Compilation, path: FilePath, map_path: FilePath | None = None, xor: bool = False
) -> Cnf:
    """Write both files or neither, and return the CNF as it was written."""
    cnf = compilation.cnf if xor else compilation.cnf.without_xors()
    with contextlib.ExitStack() as files:
        stream = files.enter_context(write_whole(path))
        write_dimacs(cnf, stream)
        stream.flush()
        if map_path is not None:
            from pybee.formats.map_file import write_map

            write_map(compilation, cnf.variables, files.enter_context(write_whole(map_path)))
    return cnf
