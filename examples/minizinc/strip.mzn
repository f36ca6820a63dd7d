% Place rectangles on a strip, using as little of its length as possible.
include "cumulative.mzn";
include "diffn.mzn";
include "draws.mzn";

int: n = size default 5;
int: width = 20;
array[1..n] of int: across = [draw(2..12, i, 0, 1) | i in 1..n];
array[1..n] of int: along = [draw(2..12, i, 0, 2) | i in 1..n];

array[1..n] of var 0..width: x;
array[1..n] of var 0..sum(along): y;
var 0..sum(along): objective;

constraint forall(i in 1..n)(x[i] + across[i] <= width /\ y[i] + along[i] <= objective);
constraint diffn(x, y, across, along);
constraint cumulative(y, along, across, width);

solve :: int_search(y ++ x, smallest, indomain_min) minimize objective;
