include "globals.mzn";
array[0..5] of var 0..3: x;
array[1..3] of var 3..6: y;
constraint regular(x, 3, 2, [| 1, 2 | 0, 3 | 1, 0 |], 1, {1, 3});
constraint regular(y, 2, 4..5, array2d(1..2, 4..5, [1, 2, 2, 1]), 2, {2});
