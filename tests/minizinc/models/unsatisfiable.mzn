include "globals.mzn";
array[1..4] of var 1..4: next;
constraint circuit(next) /\ next[next[1]] = 1;
