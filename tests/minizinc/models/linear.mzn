array[1..3] of var -2..2: x;
var bool: a = (2 * x[1] - 3 * x[2] = x[3]);
var bool: b = (x[1] + x[2] + x[3] != 1);
var bool: c = (5 * x[1] <= x[2] - x[3]);
constraint x[1] + 2 * x[2] != x[3] /\ 3 * x[1] - x[2] + x[3] <= 2;
