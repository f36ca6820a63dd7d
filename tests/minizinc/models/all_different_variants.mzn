include "globals.mzn";
array[1..4] of var 0..2: x;
var bool: b = all_different(x[1..3]);
constraint all_different_except_0(x) /\ nvalue(x) >= 2;
