include "globals.mzn";
array[1..3] of var -1..1: s;
var 0..2: d;
var {0, 1, 3}: r;
var 2..3: b;
constraint cumulative(s, [2, d, 1], [2, 1, r], b);
