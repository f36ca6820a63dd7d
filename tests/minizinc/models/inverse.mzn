include "globals.mzn";
array[2..5] of var -2..3: f;
array[-1..2] of var 0..9: g;
constraint inverse(f, g) /\ f[2] < f[5] /\ g[0] != 3;
