% A round trip of limited length, along the shorter roads, that collects the most prizes.
include "subcircuit.mzn";
include "draws.mzn";

int: n = size default 7;
array[1..n, 1..n] of int: length = array2d(1..n, 1..n, [distance(a, b) | a, b in 1..n]);

array[1..n] of var 1..n: next;
var int: objective = sum(a in 1..n)(draw(1..9, a, 0, 3) * (next[a] != a));

constraint subcircuit(next);
constraint forall(a in 1..n)(next[a] in {b | b in 1..n where length[a, b] <= 20 + 400 div n});
constraint sum(a in 1..n)(length[a, next[a]]) <= 150 + 3 * n;

solve maximize objective;
