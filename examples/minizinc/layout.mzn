% Give each office a site, so that those which talk most are close.
include "all_different.mzn";
include "draws.mzn";

int: n = size default 5;
array[1..n, 1..n] of int: length = array2d(1..n, 1..n, [distance(a, b) div 10 | a, b in 1..n]);

array[1..n] of var 1..n: site;
var int: objective =
  sum(a, b in 1..n where a < b)(max(0, draw(-4..4, a, b, 3)) * length[site[a], site[b]]);

constraint all_different(site);

solve minimize objective;
