include "globals.mzn";
array[0..9] of var 0..1: x;
constraint sliding_sum(1, 2, 3, x) /\ sliding_sum(3, 4, 8, x);
