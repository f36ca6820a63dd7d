% As project.mzn, but each task may be hurried, which takes more of the resources and the budget.
include "cumulative.mzn";
include "draws.mzn";

int: n = size default 5;
set of int: Task = 1..n;
int: horizon = 7 * n;

array[Task] of var 1..3: haste;
array[Task] of var 0..horizon: start;
array[Task] of var int: duration =
  [[draw(9..12, t, 0, 1), draw(5..8, t, 1, 1), draw(1..4, t, 2, 1)][haste[t]] | t in Task];
var 0..horizon: objective;

constraint forall(t in Task)(start[t] + duration[t] <= objective);
constraint forall(t, u in Task where t < u /\ draw(1..n, t, u, 2) <= 3)(
  start[t] + duration[t] <= start[u]);
constraint forall(r in 1..2)(cumulative(
  start, duration, [[draw(2 * h - 1..3 * h, t, r, h) | h in 1..3][haste[t]] | t in Task], 15));
constraint sum(haste) <= 2 * n;

solve :: int_search(haste ++ start, smallest, indomain_min) minimize objective;
