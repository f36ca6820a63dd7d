include "globals.mzn";
array[0..2] of var -1..3: x;
array[1..2] of var bool: b;
constraint table(array1d(x), [| 0, 1, 2 | -1, 3, 3 | 2, 2, 9 | 1, 0, -1 | 1, 0, 3 |]);
constraint table(b, [| true, false | false, false | true, true |]);
constraint b[1] -> table([x[0], x[1]], [| 1, 0 | 0, 1 |]);
