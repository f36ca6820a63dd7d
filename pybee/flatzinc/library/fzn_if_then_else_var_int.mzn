% If `y` has no bounds this is a look-up, from which pybee can infer some.
predicate fzn_if_then_else_var_int(array[int] of var bool: c, array[int] of var int: x,
                                   var int: y) =
  if has_bounds(y) then
    forall(k in 1..length(c))(exists(i in 1..k - 1)(c[i]) \/ not c[k] \/ y = x[k])
  else
    let { var 1..length(c): branch } in
    forall(k in 1..length(c))(branch > k <-> forall(i in 1..k)(not c[i])) /\
    array_var_int_element(branch, x, y)
  endif;
