include "globals.mzn";
array[1..6] of var 1..6: q;
constraint all_different(q);
constraint all_different([q[i] + i | i in 1..6]) /\ all_different([q[i] - i | i in 1..6]);
