include "globals.mzn";
array[1..4] of var {0, 3000, 7000}: s;
var {0, 4000}: d;
constraint cumulative(s, [3000, 4001, d, 9000], [2, 1, 2, 1], 3);
