% In the standard version the running totals have no bounds, and do not always hold.
predicate fzn_sliding_sum_reif(int: low, int: up, int: seq, array[int] of var int: vs,
                               var bool: b) =
  let { array[int] of var int: x = array1d(vs) } in
  b <-> forall(first in 1..length(x) - seq + 1)(sum(i in first..first + seq - 1)(x[i]) in low..up);
