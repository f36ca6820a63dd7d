"""Comparing pybee with another BEE, and finding out which of them is wrong."""
