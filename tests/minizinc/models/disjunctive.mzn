include "globals.mzn";
array[1..3] of var 0..4: s;
var 0..2: d;
constraint disjunctive(s, [2, d, 3]);
