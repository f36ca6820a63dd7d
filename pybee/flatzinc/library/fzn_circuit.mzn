predicate pybee_circuit(array[int] of var int: x, int: first_index);

% In MiniZinc a single node that follows itself is not a circuit.
predicate fzn_circuit(array[int] of var int: x) =
  if length(x) < 2 then length(x) = 0 else pybee_circuit(x, min(index_set(x))) endif;
