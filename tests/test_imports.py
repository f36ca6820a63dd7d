"""Imports run one way, and the core knows nothing of its clients."""

import ast
import graphlib

from support import ROOT

CORE = ("language", "bridge", "encode", "cep", "solve", "formats", "modelling", "model", "compiler")
CLIENTS = ("diagnosis", "primes", "flatzinc", "crosscheck", "hosted", "cli")


def imports():
    """Each module's imports from pybee, those inside functions too."""
    files = {
        ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): file
        for file in (ROOT / "pybee").rglob("*.py")
    }
    return {
        module: {
            full if (full := f"{node.module}.{alias.name}") in files else node.module
            for node in ast.walk(ast.parse(file.read_text()))
            if isinstance(node, ast.ImportFrom) and node.module.startswith("pybee")
            for alias in node.names
        }
        for module, file in files.items()
    }


def test_there_are_no_cycles():
    order = list(graphlib.TopologicalSorter(imports()).static_order())
    assert order.index("pybee.errors") < order.index("pybee.model")


def test_the_core_imports_no_client():
    for module, imported in imports().items():
        if module.partition(".")[2].startswith(CORE):
            assert not [name for name in imported if name.partition(".")[2].startswith(CLIENTS)]
