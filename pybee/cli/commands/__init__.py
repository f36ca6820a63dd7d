"""One module per command, named after it.

Each has ``add_arguments(parser)`` and ``run(arguments) -> int``; its docstring is its help.
"""
