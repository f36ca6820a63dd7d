include "globals.mzn";
array[1..4] of var 1..2: x;
array[1..3] of var 1..3: y;
constraint regular_nfa(x, 3, 2, [| {1}, {1, 2} | {3}, {3} | {}, {} |], 1, {3});
constraint regular(y, "1* (2|3) 3");
