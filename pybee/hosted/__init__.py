"""The Python side of ``library(pybee)`` and the compat tree: what Prolog calls through janus."""
