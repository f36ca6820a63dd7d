% The shortest round trip.
include "circuit.mzn";
include "draws.mzn";

int: n = size default 7;
array[1..n, 1..n] of int: length = array2d(1..n, 1..n, [distance(a, b) | a, b in 1..n]);

array[1..n] of var 1..n: next;
array[1..n] of var int: leg = [length[a, next[a]] | a in 1..n];
var int: objective = sum(leg);

constraint circuit(next);

solve :: int_search(leg ++ next, max_regret, indomain_min) minimize objective;
