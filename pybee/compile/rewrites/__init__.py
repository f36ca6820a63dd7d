"""Rewrites of a program's structure, which every front end passes through.

Each is a module with one function of a ``Rewriter``. They look at statements and declared domains
only: what follows about values is left to the Prolog rules.
"""

from __future__ import annotations

from collections.abc import Iterable

from pybee.compile.rewrites.boolean_sums import use_boolean_sums
from pybee.compile.rewrites.look_ups import simplify_look_ups
from pybee.compile.rewrites.polarity import weaken_definitions
from pybee.compile.rewrites.rewriter import Rewriter, Rewritten
from pybee.compile.rewrites.small_functions import tabulate_small_functions
from pybee.language.collector import collector_paused
from pybee.language.program import Program, Variable

__all__ = ["ALWAYS_READ", "Rewritten", "rewrite"]

#: A program that has none of these stays as it is, if all its variables are kept.
ALWAYS_READ = frozenset({"bool2int", "int_table", "int_array_element", "bool_array_element"})


@collector_paused()
def rewrite(
    program: Program, keep: Iterable[Variable] = (), keep_printed: bool = True
) -> Rewritten:
    """A program that compiles to less, and whose solutions ``restore`` to this one's.

    Printed variables and those in ``keep`` take the same combinations of values in both. The
    objective, unless it is in ``keep``, may be worse before it is restored, but has the same best.
    Whoever only wants the best solution does not need ``keep_printed``.
    """
    rewriter = Rewriter(program, keep, keep_printed)
    for step in (tabulate_small_functions, simplify_look_ups, use_boolean_sums, weaken_definitions):
        step(rewriter)
    return rewriter.finish()
