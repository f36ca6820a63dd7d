% Each three numbers of `moves` are a state, a symbol and a next state.
predicate pybee_regular(array[int] of var int: x, array[int] of int: moves,
                        int: start, set of int: accepting);

predicate pybee_automaton(array[int] of var int: x, array[int, int] of set of int: next,
                          int: start, set of int: accepting) =
  pybee_regular(
    x,
    [ number | state in index_set_1of2(next), symbol in index_set_2of2(next),
               after in next[state, symbol], number in [state, symbol, after] ],
    start, accepting);
