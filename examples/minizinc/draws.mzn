% Data for the models beside this file. `-D size=N` scales a model, and `-D seed=N` varies it.
opt int: size;
opt int: seed;

% A number that looks random, but is the same on every machine for the same keys.
function int: draw(set of int: range, int: a, int: b, int: c) =
  let {
    int: prime = 1000003;
    int: key = (a * 7919 + b * 104729 + c * 611953 + (seed default 1) * 350377) mod prime;
    int: once = (key * key + 12345 * key + 6789) mod prime;
    int: twice = (once * once + 54321 * once + key) mod prime;
  } in min(range) + twice mod card(range);

% The distance between two places, drawn on a 100 by 100 map.
function int: distance(int: a, int: b) =
  round(sqrt(sum(axis in 1..2)(pow(draw(0..99, a, axis, 0) - draw(0..99, b, axis, 0), 2))));
