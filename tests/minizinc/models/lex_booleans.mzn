include "globals.mzn";
array[1..3] of var bool: x;
array[1..2] of var bool: y;
array[1..2] of var bool: z;
var bool: longer = lex_lesseq(x, z);
var bool: strict = lex_less(z, y);
constraint lex_less(y, x) /\ lex_lesseq(z, y);
