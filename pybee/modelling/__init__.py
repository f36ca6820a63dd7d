"""Expressions as Python programs write them, and their translation to BEE constraints."""
