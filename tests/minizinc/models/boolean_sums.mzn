array[1..6] of var bool: b;
var 0..9: n;
constraint sum(b[1..4]) - sum(b[5..6]) + 1 = n;
constraint 3 * b[1] + 5 * b[2] - 2 * b[3] + 4 * b[6] <= n + 1 /\ sum(b) >= 2;
