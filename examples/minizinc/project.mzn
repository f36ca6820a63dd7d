% Tasks with precedences share four resources. Finish as early as possible.
include "cumulative.mzn";
include "draws.mzn";

int: n = size default 7;
set of int: Task = 1..n;
array[Task] of int: duration = [draw(1..10, t, 0, 1) | t in Task];

array[Task] of var 0..sum(duration): start;
var 0..sum(duration): objective;

constraint forall(t in Task)(start[t] + duration[t] <= objective);
constraint forall(t, u in Task where t < u /\ draw(1..n, t, u, 2) <= 3)(
  start[t] + duration[t] <= start[u]);
constraint forall(r in 1..4)(
  cumulative(start, duration, [max(0, draw(-3..10, t, r, 3)) | t in Task], 14 + 2 * r));

solve :: int_search(start, smallest, indomain_min) minimize objective;
