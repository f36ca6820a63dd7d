"""The one table of constraints: signature, meaning, and the Prolog rules that compile each.

Meanings are plain Python over plain values. They check every solution before it is shown, so
they share nothing with the compiler.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from functools import partial, reduce
from itertools import compress, zip_longest
from typing import Any, NamedTuple

Meaning = Callable[..., Any]

#: The letters of a signature. Capitals are lists.
TYPES = {
    "x": "literal",
    "i": "integer",
    "c": "constant",
    "n": "constant",  # not zero
    "X": "literals",
    "I": "integers",
    "C": "constants",
    "D": "domain",
    "R": "rows",
    "l": "name",
    "L": "names",
}


class Constraint(NamedTuple):
    """An entry of the table."""

    name: str
    signature: str
    #: The first argument of post_constraint/2 in language.pl: its name, then its arguments.
    family: tuple[str, ...]
    meaning: Meaning
    #: Whether the first two arguments must have the same length.
    parallel: bool = False


CONSTRAINTS: dict[str, Constraint] = {}


def _define(
    name: str, signature: str, family: str, meaning: Meaning, parallel: bool = False
) -> None:
    CONSTRAINTS[name] = Constraint(name, signature, tuple(family.split()), meaning, parallel)


def _define_with_reified(
    name: str, signature: str, family: str, meaning: Meaning, parallel: bool = False
) -> None:
    _define(name, signature, family, meaning, parallel)
    _define(f"{name}_reif", f"{signature}x", family, partial(_gives, meaning), parallel)


def _gives(meaning: Meaning, *arguments: Any) -> bool:
    """Whether the last argument is what the others give."""
    return bool(meaning(*arguments[:-1]) == arguments[-1])


def _of_pair(fold: Meaning, a: Any, b: Any, result: Any) -> bool:
    return bool(fold([a, b]) == result)


def quotient(a: int, b: int) -> int:
    """Division that truncates toward zero."""
    return abs(a) // abs(b) * (-1 if (a < 0) != (b < 0) else 1)


def _remainder(a: int, b: int) -> int:
    return a - b * quotient(a, b)


def _distinct(values: Sequence[int]) -> bool:
    return len(set(values)) == len(values)


def _element(index: int, items: Sequence[int], value: int) -> bool:
    return 0 <= index < len(items) and items[index] == value


def _power(base: int, exponent: int, result: int) -> bool:
    if abs(base) == 1:
        return result == (base if exponent % 2 else 1)
    if exponent < 0:
        return base != 0 and result == 0
    # The first test spares computing a power that is far too large.
    return (abs(base).bit_length() - 1) * exponent <= result.bit_length() and bool(
        base**exponent == result
    )


def _inverse(forward: Sequence[int], back: Sequence[int]) -> bool:
    return all(_element(value, back, place) for place, value in enumerate(forward))


def _circuit(successors: Sequence[int]) -> bool:
    place, visited = 0, set()
    while 0 <= place < len(successors) and place not in visited:
        visited.add(place)
        place = successors[place]
    return place == 0 and len(visited) == len(successors)


def _accepted(
    word: Sequence[int], moves: Sequence[Sequence[int]], start: int, accepting: Sequence[int]
) -> bool:
    states = {start}
    for letter in word:
        states = {after for state, symbol, after in moves if symbol == letter and state in states}
    return not states.isdisjoint(accepting)


_GATES: dict[str, Meaning] = {
    "or": any,
    "and": all,
    "xor": lambda xs: reduce(operator.ne, xs, False),
    "iff": lambda xs: reduce(operator.eq, xs, True),
}
_ORDERS: dict[str, Meaning] = {
    "leq": operator.le,
    "geq": operator.ge,
    "eq": operator.eq,
    "lt": operator.lt,
    "gt": operator.gt,
}
_RELATIONS: dict[str, Meaning] = {**_ORDERS, "neq": operator.ne}
_FOLDS: dict[str, Meaning] = {
    "plus": sum,
    "times": math.prod,
    "max": partial(max, default=None),
    "min": partial(min, default=None),
}


def _define_booleans() -> None:
    _define("bool_eq", "xx", "bool_eq", operator.eq)
    _define("bool_array_eq_reif", "Xx", "bool_array_eq", lambda xs, x: (len(set(xs)) < 2) == x)
    for name, fold in _GATES.items():
        _define_with_reified(f"bool_array_{name}", "X", f"array_gate {name}", fold)
        _define(f"bool_{name}_reif", "xxx", f"gate {name}", partial(_of_pair, fold))
    _define_with_reified("bool_ite", "xxx", "bool_ite", lambda c, t, e: t if c else e)
    _define("comparator", "xxxx", "comparator", lambda a, b, hi, lo: (hi, lo) == (a | b, a & b))
    _define(
        "block", "iiX", "block", lambda i, j, xs: all(x for k, x in enumerate(xs) if i <= k < j)
    )


def _define_representations() -> None:
    for name, encoding in {
        "direct2int": "order",
        "binary2int": "order",
        "int2direct": "direct",
        "int2binary": "binary",
    }.items():
        _define(f"channel_{name}", "i", f"representation {encoding}", lambda i: True)
    _define("bool2int", "xi", "bool2int", operator.eq)
    _define(
        "int_order2bool_array",
        "iXc",
        "order_bits",
        lambda i, xs, c: all(x == (i >= k) for k, x in enumerate(xs, c)),
    )
    _define(
        "int_direct2bool_array",
        "iXc",
        "direct_bits",
        lambda i, xs, c: all(x == (i == k) for k, x in enumerate(xs, c)),
    )
    _define(
        "int_binary2bool_array",
        "iX",
        "binary_bits",
        lambda i, xs: i == reduce(lambda number, x: 2 * number + x, xs, 0),
    )


def _define_comparisons() -> None:
    for name, relation in _RELATIONS.items():
        _define_with_reified(f"int_{name}", "ii", f"compare auto {name}", relation)
        _define_with_reified(f"binary_{name}", "ii", f"compare binary {name}", relation)
        define = _define_with_reified if name in ("eq", "neq") else _define
        define(f"direct_{name}", "ii", f"compare auto {name}", relation)
    _define("int_between", "iii", "between", lambda i, lo, hi: lo <= i <= hi)
    _define("int_not_between", "iii", "not_between", lambda i, lo, hi: not lo <= i <= hi)
    _define_with_reified("int_in", "iD", "member", lambda i, ds: any(a <= i <= b for a, b in ds))
    _define_with_reified("int_array_allDiff", "I", "all_different", _distinct)
    for alias in ("allDiff", "direct_array_allDiff"):
        _define(alias, "I", "all_different", _distinct)
    _define(
        "int_array_allDiffCond",
        "IX",
        "all_different_if",
        lambda values, xs: _distinct(list(compress(values, xs))),
        parallel=True,
    )


def _define_arithmetic() -> None:
    _define("int_abs", "ii", "abs", lambda i, j: abs(i) == j)
    _define("int_pow", "iii", "power", _power)
    for name, fold in _FOLDS.items():
        _define(f"int_{name}", "iii", f"operation auto {name}", partial(_of_pair, fold))
        _define(f"int_array_{name}", "Ii", f"fold auto {name}", partial(_gives, fold))
    _define("int_div", "iii", "operation auto div", lambda i, j, k: j and quotient(i, j) == k)
    _define("int_mod", "iii", "operation auto mod", lambda i, j, k: j and _remainder(i, j) == k)
    _define("binary_times", "iii", "operation binary times", partial(_of_pair, math.prod))
    _define("binary_array_sum_eq", "Ii", "fold binary plus", partial(_gives, sum))


def _define_sums(name: str, relation: Meaning) -> None:
    def plain(items: Sequence[int], total: int) -> Any:
        return relation(sum(items), total)

    def weighted(weights: Sequence[int], items: Sequence[int], total: int) -> Any:
        return relation(sum(map(operator.mul, weights, items)), total)

    _define_with_reified(f"int_array_lin_{name}", "CIi", f"weighted_sum {name}", weighted, True)
    implied = partial(_implied, weighted)
    _define(f"int_array_lin_{name}_implied", "CIix", f"weighted_sum_implied {name}", implied, True)
    if name in _ORDERS:
        _define(f"bool_array_sum_{name}", "Xi", f"bool_sum {name}", plain)
        _define(f"bool_array_pb_{name}", "CXi", f"bool_weighted_sum {name}", weighted, True)
        _define(f"int_array_sum_{name}", "Ii", f"sum {name}", plain)
        _define(f"int_array_sumCond_{name}", "XIi", f"conditional_sum {name}", weighted, True)


def _define_lists(kind: str, item: str) -> None:
    items = item.upper()
    prefix, family = f"{kind}_array_sum", f"divided_sum {kind}"
    _define(
        f"{prefix}_modK", f"{items}ni", f"{family} mod", lambda s, c, m: _remainder(sum(s), c) == m
    )
    _define(
        f"{prefix}_divK", f"{items}ni", f"{family} div", lambda s, c, d: quotient(sum(s), c) == d
    )
    _define(
        f"{prefix}_divModK",
        f"{items}nii",
        f"{family} divmod",
        lambda s, c, d, m: (quotient(sum(s), c), _remainder(sum(s), c)) == (d, m),
    )
    _define(f"{kind}_array_element", f"i{items}{item}", f"element {kind}", _element)
    for name, relation in {"eq": "eq", "neq": "neq", "lex": "leq", "lexLt": "lt"}.items():
        meaning = partial(_compare_padded, _RELATIONS[relation])
        _define_with_reified(
            f"{kind}_arrays_{name}", items * 2, f"arrays {kind} {name}", meaning, kind == "int"
        )
        if kind == "int" and name.startswith("lex"):
            implied = partial(_implied, meaning)
            _define(f"int_arrays_{name}_implied", "IIx", f"arrays_implied {name}", implied, True)


def _compare_padded(relation: Meaning, left: Sequence[int], right: Sequence[int]) -> Any:
    pairs = list(zip_longest(left, right, fillvalue=0))
    return relation([a for a, _ in pairs], [b for _, b in pairs])


def _implied(meaning: Meaning, *arguments: Any) -> Any:
    """Whether the last argument implies what the others say."""
    return not arguments[-1] or meaning(*arguments[:-1])


_define_booleans()
_define_representations()
_define_comparisons()
_define_arithmetic()
for _name, _relation in _RELATIONS.items():
    _define_sums(_name, _relation)
_define_lists("bool", "x")
_define_lists("int", "i")
_define("int_table", "IR", "table", lambda values, rows: tuple(values) in rows)
_define("int_array_count", "Iii", "count", lambda values, value, n: values.count(value) == n)
_define("int_arrays_inverse", "II", "inverse", _inverse, parallel=True)
_define("int_array_circuit", "I", "circuit", _circuit)
_define("int_array_regular", "IRcC", "regular", _accepted)
