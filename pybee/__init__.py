"""Compile finite-domain constraints to small CNF, and solve them."""

__version__ = "0.1.0"
