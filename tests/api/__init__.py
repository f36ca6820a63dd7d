"""Tests of the Python interface and of solving."""
