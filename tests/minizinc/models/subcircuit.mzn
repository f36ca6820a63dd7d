include "globals.mzn";
array[0..4] of var -1..5: next;
constraint subcircuit(next);
