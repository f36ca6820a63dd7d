% Each job visits every machine once, in an order of its own. Finish as early as possible.
include "disjunctive.mzn";
include "draws.mzn";

int: n = size default 4;
set of int: Job = 1..n;
set of int: Step = 1..n;
array[Job, Step] of int: duration = array2d(Job, Step, [draw(1..99, j, s, 1) | j in Job, s in Step]);
array[Job, Step] of int: machine =
  array2d(Job, Step, [m | j in Job, m in arg_sort([draw(1..9999, j, s, 2) | s in Step])]);
int: horizon = 2 * max(j in Job)(sum(duration[j, ..]));

array[Job, Step] of var 0..horizon: start;
var 0..horizon: objective;

constraint forall(j in Job, s in Step)(
  start[j, s] + duration[j, s] <= if s < n then start[j, s + 1] else objective endif);
constraint forall(m in Step)(disjunctive(
  [start[j, s] | j in Job, s in Step where machine[j, s] = m],
  [duration[j, s] | j in Job, s in Step where machine[j, s] = m]));

solve :: int_search(start, smallest, indomain_min) minimize objective;
