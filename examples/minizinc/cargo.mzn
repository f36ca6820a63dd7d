% Six-digit weights and profits: the sums are far too wide for a bit per value.
include "draws.mzn";

int: n = size default 12;
array[1..n] of int: weight = [draw(100000..999999, i, 0, 1) | i in 1..n];

array[1..n] of var bool: take;
var int: objective = sum(i in 1..n)(draw(100000..999999, i, 0, 2) * take[i]);

constraint sum(i in 1..n)(weight[i] * take[i]) <= sum(weight) div 3;

solve maximize objective;
