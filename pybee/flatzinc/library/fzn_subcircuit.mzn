include "fzn_all_different_int.mzn";

% A rank rises along every arc, but for the one into the first node that is visited.
% So every cycle passes through that node, and there is at most one.
predicate fzn_subcircuit(array[int] of var int: x) =
  let {
    set of int: Node = index_set(x);
    array[Node] of var 1..length(x): rank;
    array[Node] of var bool: after_first =
      array1d(Node, [exists(i in Node where i < j)(x[i] != i) | j in Node]);
  } in
  forall(i in Node)(x[i] in Node) /\ fzn_all_different_int(x) /\
  forall(i in Node, j in Node where j != i /\ j in dom(x[i]))(
    x[i] != j \/ (j < i /\ not after_first[j]) \/ rank[i] < rank[j]);
