include "globals.mzn";
array[1..2] of var set of 1..3: parts;
var 1..2: i;
var 1..3: j;
constraint partition_set(parts, 1..3) /\ parts[i] != [{1}, {2, 3}, {}][j];
