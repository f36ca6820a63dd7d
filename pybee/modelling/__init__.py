"""Expressions as Python programs write them, and their translation to BEE constraints."""

# Expressions need this loaded, also when they come out of a pickle.
from pybee.modelling import arrays as arrays
