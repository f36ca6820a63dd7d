% Vans of limited capacity serve customers from a depot. All routes are joined into one circuit,
% which passes through a copy of the depot between one van and the next.
include "circuit.mzn";
include "draws.mzn";

int: n = size default 5;
array[1..n] of int: demand = [draw(5..30, c, 0, 3) | c in 1..n];
int: capacity = 70;
set of int: Stop = 1..n + sum(demand) div 55 + 1;
array[Stop, Stop] of int: length =
  array2d(Stop, Stop, [distance(min(a, n + 1), min(b, n + 1)) | a, b in Stop]);

array[Stop] of var Stop: next;
array[Stop] of var 0..capacity: on_board;
var int: objective = sum(a in Stop)(length[a, next[a]]);

constraint circuit(next);
constraint forall(a in Stop)(
  if a <= n then on_board[a] >= demand[a] + on_board[next[a]] else on_board[a] = 0 endif);

solve :: int_search(next, first_fail, indomain_min) minimize objective;
