include "globals.mzn";
array[3..7] of var 0..9: next;
constraint circuit(next) /\ next[3] != 5;
