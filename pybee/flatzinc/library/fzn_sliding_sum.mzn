% Short windows are summed one by one. Long ones are differences of running totals, which they
% share, but which have more values.
predicate fzn_sliding_sum(int: low, int: up, int: seq, array[int] of var int: vs) =
  let { array[int] of var int: x = array1d(vs); int: n = length(x) } in
  if seq <= 6 then
    forall(first in 1..n - seq + 1)(sum(i in first..first + seq - 1)(x[i]) in low..up)
  else
    let { array[0..n] of var int: total } in
    total[0] = 0 /\ forall(i in 1..n)(total[i] = total[i - 1] + x[i]) /\
    forall(i in seq..n)(total[i] - total[i - seq] >= low /\ total[i] - total[i - seq] <= up)
  endif;
