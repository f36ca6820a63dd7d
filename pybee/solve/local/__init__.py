"""Local search, for programs in which a few decisions determine all the other variables."""
