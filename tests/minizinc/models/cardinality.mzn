include "globals.mzn";
array[1..5] of var 1..4: x;
array[1..2] of var 0..5: counts;
constraint global_cardinality(x, [1, 3], counts) /\ counts[1] > counts[2];
constraint global_cardinality_closed(x, [1, 2, 3], [1, 1, 0], [3, 2, 1]);
constraint among(x, {2, 3}) != 3 /\ value_precede(1, 2, x);
