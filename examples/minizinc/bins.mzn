% Pack items into as few bins as possible.
include "bin_packing_load.mzn";
include "draws.mzn";

int: n = size default 8;
array[1..n] of int: weight = reverse(sort([draw(20..100, i, 0, 1) | i in 1..n]));
int: most = sum(weight) div 150 * 5 div 4 + 2;

array[1..n] of var 1..most: bin;
array[1..most] of var 0..150: load;
var int: objective = max(bin);

constraint bin_packing_load(load, bin, weight);
constraint forall(i in 1..n)(bin[i] <= i);

solve :: int_search(bin, input_order, indomain_min) minimize objective;
