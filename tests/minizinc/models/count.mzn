include "globals.mzn";
array[0..4] of var 0..4: x;
var 0..4: value;
constraint forall(i in 0..4)(count(x, i, x[i]));
constraint count(x, value) >= 2;
