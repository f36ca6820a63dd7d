"""Comparisons, arithmetic and sums."""

from __future__ import annotations

import math
import operator
from collections.abc import Sequence
from functools import partial
from typing import Any

from pybee.language.constraints.table import (
    MANUAL,
    Meaning,
    define,
    define_with_reified,
    gives,
    implied,
    of_pair,
)

ORDERS: dict[str, Meaning] = {
    "leq": operator.le,
    "geq": operator.ge,
    "eq": operator.eq,
    "lt": operator.lt,
    "gt": operator.gt,
}
RELATIONS: dict[str, Meaning] = {**ORDERS, "neq": operator.ne}
_FOLDS: dict[str, Meaning] = {
    "plus": sum,
    "times": math.prod,
    "max": partial(max, default=None),
    "min": partial(min, default=None),
}


def quotient(a: int, b: int) -> int:
    """Division that truncates toward zero."""
    return abs(a) // abs(b) * (-1 if (a < 0) != (b < 0) else 1)


def remainder(a: int, b: int) -> int:
    return a - b * quotient(a, b)


def _power(base: int, exponent: int, result: int) -> bool:
    if abs(base) == 1:
        return result == (base if exponent % 2 else 1)
    if exponent < 0:
        return base != 0 and result == 0
    # The first test spares computing a power that is far too large.
    return (abs(base).bit_length() - 1) * exponent <= result.bit_length() and bool(
        base**exponent == result
    )


def _define_comparisons() -> None:
    for name, relation in RELATIONS.items():
        define_with_reified(f"int_{name}", "ii", f"compare auto {name}", relation)
        define_with_reified(f"binary_{name}", "ii", f"compare binary {name}", relation)
        add = define_with_reified if name in ("eq", "neq") else define
        add(f"direct_{name}", "ii", f"compare auto {name}", relation)
    define("int_between", "iii", "between", lambda i, lo, hi: lo <= i <= hi)
    define("int_not_between", "iii", "not_between", lambda i, lo, hi: not lo <= i <= hi)
    define_with_reified("int_in", "iD", "member", lambda i, ds: any(a <= i <= b for a, b in ds))


def _define_arithmetic() -> None:
    define("int_abs", "ii", "abs", lambda i, j: abs(i) == j)
    define("int_pow", "iii", "power", _power)
    for name, fold in _FOLDS.items():
        define(f"int_{name}", "iii", f"operation auto {name}", partial(of_pair, fold))
        define(f"int_array_{name}", "Ii", f"fold auto {name}", partial(gives, fold))
    define("int_div", "iii", "operation auto div", lambda i, j, k: j and quotient(i, j) == k)
    define("int_mod", "iii", "operation auto mod", lambda i, j, k: j and remainder(i, j) == k)
    define("binary_times", "iii", "operation binary times", partial(of_pair, math.prod))
    define("binary_array_sum_eq", "Ii", "fold binary plus", partial(gives, sum))


def _define_sums(name: str, relation: Meaning) -> None:
    def plain(items: Sequence[int], total: int) -> Any:
        return relation(sum(items), total)

    def weighted(weights: Sequence[int], items: Sequence[int], total: int) -> Any:
        return relation(sum(map(operator.mul, weights, items)), total)

    define_with_reified(f"int_array_lin_{name}", "CIi", f"weighted_sum {name}", weighted, (0, 1))
    one_way = partial(implied, weighted)
    define(f"int_array_lin_{name}_implied", "CIix", f"weighted_sum_implied {name}", one_way, (0, 1))
    if name in ORDERS:
        define(f"bool_array_sum_{name}", "Xi", f"bool_sum {name}", plain)
        define(f"bool_array_pb_{name}", "CXi", f"bool_weighted_sum {name}", weighted, (0, 1))
        define(f"int_array_sum_{name}", "Ii", f"sum {name}", plain)
        define(f"int_array_sumCond_{name}", "XIi", f"conditional_sum {name}", weighted, (0, 1))


def _least_sum(*arguments: Any) -> bool:
    *columns, limit = arguments
    return any(a * x + b * y + c <= limit for a, x, b, y, c in zip(*columns, strict=True))


define("_least_sum", "CICICi", "least_sum", _least_sum, (0, 1, 2, 3, 4))
_define_comparisons()
_define_arithmetic()
for _name, _relation in RELATIONS.items():
    _define_sums(_name, _relation)

MANUAL["Comparisons"] = {
    "int_{leq,geq,eq,lt,gt,neq}(I,J) int_{leq,geq,eq,lt,gt,neq}_reif(I,J,X)": (
        "the comparison; `X` iff it holds"
    ),
    "direct_{leq,geq,eq,lt,gt,neq}(I,J) direct_{eq,neq}_reif(I,J,X)": "the same",
    "int_between(I,Lo,Hi) int_not_between(I,Lo,Hi)": "`Lo <= I <= Hi`, and its negation",
    "int_in(I,Dom) int_in_reif(I,Dom,X)": "`I` is in the set",
}

MANUAL["Arithmetic"] = {
    "int_{plus,times,div,mod,max,min}(I,J,K)": "`K` is the result",
    "int_pow(I,J,K)": "`K` is `I` to the power `J`; for negative `J`, `1 / I^-J`",
    "int_abs(I,J)": "`J` is the absolute value",
    "int_array_{plus,times,max,min}(Is,I)": (
        "the same over a list. An empty list has no maximum or minimum"
    ),
}

MANUAL["Sums"] = {
    "bool_array_sum_{leq,geq,eq,lt,gt}(Xs,I)": "the number of true literals, compared with `I`",
    "bool_array_pb_{leq,geq,eq,lt,gt}(Cs,Xs,I)": "their weighted sum",
    "int_array_sum_{leq,geq,eq,lt,gt}(Is,I)": "the sum",
    "int_array_lin_{leq,geq,eq,lt,gt,neq}(Cs,Is,I)": "the weighted sum",
    "int_array_lin_{leq,geq,eq,lt,gt,neq}_{reif,implied}(Cs,Is,I,X)": (
        "`X` iff that holds; `X` implies it"
    ),
    "int_array_sumCond_{leq,geq,eq,lt,gt}(Xs,Is,I)": "the sum of the integers whose literal holds",
    "{bool,int}_array_sum_{modK,divK}(List,c,I)": "`I` is the sum mod `c`, or div `c`",
    "{bool,int}_array_sum_modK_old(List,c,I)": "the same as `modK`",
    "{bool,int}_array_sum_divModK(List,c,Div,Mod)": "the sum div `c` and mod `c`",
}

MANUAL["Binary numbers"] = {
    "binary_{leq,geq,eq,lt,gt,neq}(I,J) binary_{leq,geq,eq,lt,gt,neq}_reif(I,J,X)": "as `int_`",
    "binary_array_sum_eq(Is,I)": "`I` is the sum",
    "binary_times(I,J,K)": "`K` is the product; a square takes half the partial products",
}
