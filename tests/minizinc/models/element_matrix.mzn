array[0..2, 2..4] of int: m = array2d(0..2, 2..4, [4, 1, 9, 2, 2, 7, 0, 5, 3]);
array[1..2, 1..2] of var 0..1: cells;
var -1..2: row;
var 1..4: column;
var int: a = m[row, column];
var int: b = m[2, column];
constraint cells[row, column - 1] = 1 \/ (a > b /\ sum(cells) = 0);
