include "pybee_regular.mzn";

% State 0 is where a word is rejected.
predicate fzn_regular_set(array[int] of var int: x, int: Q, set of int: S,
                          array[int, int] of int: d, int: q0, set of int: F) =
  pybee_automaton(x, array2d(1..Q, S, [{after} diff {0} | after in d]), q0, F);
