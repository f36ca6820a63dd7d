array[1..5] of var bool: b;
var bool: all = forall(b[1..3]);
var bool: some = b[1] \/ not b[4] \/ b[5];
constraint xorall(b) /\ (b[1] < b[2] \/ (b[3] <-> b[4])) /\ (b[2] <= b[5] \/ b[1] != b[3]);
