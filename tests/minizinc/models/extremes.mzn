array[1..3] of var -1..2: x;
var int: low = min(x);
var int: high = max(x);
constraint high - low = max(x[1], 1) + min(x[2], x[3]);
