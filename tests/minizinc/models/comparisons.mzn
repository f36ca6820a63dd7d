var 0..3: x;
var {-1, 1, 2}: y;
var 0..3: z;
constraint (x < y \/ y = z) /\ (x != z -> z <= y) /\ (x in {0, 3} xor y >= z);
