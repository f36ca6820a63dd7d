% Cover the shifts of each day, refusing as few wishes for a day off as possible.
include "global_cardinality.mzn";
include "regular.mzn";
include "draws.mzn";

int: n = size default 4;
int: days = min(28, n + 1);
int: Off = 1;
int: Early = 2;
int: Late = 3;
int: Night = 4;

array[1..n, 1..days] of var Off..Night: shift;
var int: objective =
  sum(p in 1..n, d in 1..days where draw(1..5, p, d, 1) <= 2)(shift[p, d] != Off);

% Two to four days of work in a row, never starting earlier than the day before.
% State 1 is rest; the others count the days worked, and remember the last shift.
array[1..13, 1..4] of int: next = array2d(1..13, 1..4, [1, 2, 3, 4] ++
  [ if s = 0 then bool2int(run > 1) elseif run < 4 /\ s >= last then 3 * run + s + 1 else 0 endif
  | run in 1..4, last in 1..3, s in 0..3 ]);

constraint forall(p in 1..n)(regular(shift[p, ..], 13, 4, next, 1, 1..13));
constraint forall(p in 1..n)(count(shift[p, ..], Night) <= days div 4 + 1);
constraint forall(d in 1..days)(global_cardinality(
  shift[.., d], [Early, Late, Night], [n div 4, n div 5, n div 7], [n div 3, n div 3, n div 4]));

solve minimize objective;
