predicate pybee_cumulative(array[int] of var int: start, array[int] of var int: end,
                           array[int] of var int: demand, var int: capacity);

% A sum for each moment is the smaller encoding while times and demands have few values.
% Otherwise the load is checked only where it can rise: at the start of each task.
predicate fzn_cumulative(array[int] of var int: s, array[int] of var int: d,
                         array[int] of var int: r, var int: b) =
  let { set of int: Task = {i | i in index_set(s) where ub(d[i]) > 0 /\ ub(r[i]) > 0} } in
  if
    if forall(i in Task)(has_bounds(s[i]) /\ has_bounds(d[i]) /\ has_bounds(r[i]))
    then pybee_few_moments([s[i] | i in Task], [d[i] | i in Task], [r[i] | i in Task])
    else false endif
  then
    pybee_cumulative([s[i] | i in Task], [s[i] + d[i] | i in Task], [r[i] | i in Task], b)
  else
    b >= 0 /\ forall(i in Task)(
      d[i] = 0 \/
      r[i] + sum(j in Task diff {i})(r[j] * (s[j] <= s[i] /\ s[i] < s[j] + d[j])) <= b)
  endif;

test pybee_few_moments(array[int] of var int: s, array[int] of var int: d,
                       array[int] of var int: r) =
  let {
    array[int] of int: window = [ub(s[i]) + ub(d[i]) - lb(s[i]) + 1 | i in index_set(s)]
  } in
  if forall(i in index_set(s))(window[i] <= 4096 /\ ub(r[i]) - lb(r[i]) < 64)
  then sum(i in index_set(s))(window[i] * (ub(r[i]) - lb(r[i]) + 1)) <= 2000000
  else false endif;
