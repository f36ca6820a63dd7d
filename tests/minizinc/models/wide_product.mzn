var 1..2000000: x;
var 1..1000: y;
constraint x * y = 1999998;
