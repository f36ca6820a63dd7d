include "globals.mzn";
array[1..3] of var 0..1: x;
array[1..2] of var 0..2: y;
var bool: tie = lex_lesseq(y, x[2..3]);
var bool: first = lex_less(y, x);
constraint lex_less([0, 0], y) /\ lex_lesseq(x, [y[2], y[1]]);
