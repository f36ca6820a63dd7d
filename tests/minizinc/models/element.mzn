array[-1..2] of int: cost = array1d(-1..2, [7, -3, 7, 0]);
array[3..5] of var 0..2: x;
array[1..2] of var bool: flags;
var -2..5: i;
var 0..6: j;
var 1..3: k;
constraint x[j] + cost[i] = 8 /\ x[3] < x[5];
constraint flags[k] /\ [true, false, true][j - 2];
