include "globals.mzn";
enum Colour = {Red, Green, Blue};
array[1..3] of var opt Colour: x;
constraint all_different(x) /\ occurs(x[1]) /\ x[2] != Red;
