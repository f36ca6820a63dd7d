"""FlatZinc, the language in which MiniZinc hands a model to a solver."""
