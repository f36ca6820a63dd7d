predicate pybee_cumulative(array[int] of var int: start, array[int] of var int: end,
                           array[int] of var int: demand, var int: capacity);

% The load is checked at every moment, or only where it can rise: at the start of each task.
predicate fzn_cumulative(array[int] of var int: s, array[int] of var int: d,
                         array[int] of var int: r, var int: b) =
  let { set of int: Task = {i | i in index_set(s) where ub(d[i]) > 0 /\ ub(r[i]) > 0} } in
  if pybee_by_moments(Task, s, d, r) then
    pybee_cumulative([s[i] | i in Task], [s[i] + d[i] | i in Task], [r[i] | i in Task], b)
  else
    b >= 0 /\ forall(i in Task)(
      d[i] = 0 \/
      r[i] + sum(j in Task diff {i})(r[j] * (s[j] <= s[i] /\ s[i] < s[j] + d[j])) <= b)
  endif;

% Moments propagate better, so they are used while they are few. Starts compile faster, until
% their clause for each two tasks and each moment becomes the greater burden.
test pybee_by_moments(set of int: Task, array[int] of var int: s, array[int] of var int: d,
                      array[int] of var int: r) =
  if exists(i in Task)(not (has_bounds(s[i]) /\ has_bounds(d[i]) /\ has_bounds(r[i]))) then false
  elseif exists(i in Task)(ub(s[i]) + ub(d[i]) - lb(s[i]) > 2048 \/ ub(r[i]) - lb(r[i]) > 64)
  then false
  else
    let {
      int: moments = sum(i in Task)(ub(s[i]) + ub(d[i]) - lb(s[i]));
      int: terms = sum(i in Task)((ub(s[i]) + ub(d[i]) - lb(s[i])) * (ub(r[i]) - lb(r[i]) + 1));
    } in terms <= 8000 \/ (card(Task) * moments > 2500000 /\ terms <= 2000000)
  endif;
