"""Tests of the MiniZinc solver."""
