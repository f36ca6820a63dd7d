% As a look-up, from which pybee infers bounds for `y` if it has none.
predicate fzn_if_then_else_var_int(array[int] of var bool: c, array[int] of var int: x,
                                   var int: y) =
  let {
    array[int] of var bool: conditions = array1d(c);
    array[int] of var bool: passed = [not exists(conditions[1..k]) | k in 1..length(c) - 1];
  } in
  if has_bounds(y) then
    forall(k in 1..length(c))(
      (conditions[k] /\ if k > 1 then passed[k - 1] else true endif) -> y = array1d(x)[k])
  else
    array_var_int_element(1 + sum(passed), array1d(x), y)
  endif;
