array[1..3] of var 0..9: x;
var int: cost;
constraint sum(x) = 14 /\ forall(i in 1..3)(cost >= i * x[i]);
solve minimize cost;
