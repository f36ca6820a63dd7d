"""The FlatZinc predicates, each in terms of BEE constraints."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from pybee.errors import InputError
from pybee.flatzinc.cumulative import cumulative
from pybee.flatzinc.draft import Draft, negated
from pybee.language.program import Domain, Operand, operand_bounds

Operands = Sequence[Operand]
Translation = Callable[..., None]


class Predicate(NamedTuple):
    """An entry of the table."""

    #: The kinds of its arguments: see ``expressions.Value``.
    signature: str
    #: Takes the draft and the arguments, and posts constraints.
    translate: Translation


#: By name, and then by the number of arguments.
PREDICATES: dict[str, dict[int, Predicate]] = {}


def _define(name: str, signature: str, translation: Translation | str) -> None:
    """A string names the BEE constraint that takes the same arguments."""
    if isinstance(translation, str):
        translation = partial(_same, translation)
    PREDICATES.setdefault(name, {})[len(signature)] = Predicate(signature, translation)


def _define_reifiable(name: str, signature: str, translation: Translation | str) -> None:
    """The translation takes a last argument for the truth of the constraint."""
    if isinstance(translation, str):
        _define(name, signature, translation)
        translation = partial(_same, f"{translation}_reif")
    else:
        _define(name, signature, partial(_enforced, translation))
    _define(f"{name}_reif", f"{signature}x", translation)
    _define(f"{name}_imp", f"{signature}x", partial(_implied, translation))


def _same(name: str, draft: Draft, *arguments: Any) -> None:
    draft.post(name, *arguments, line=draft.line)


def _enforced(reified: Translation, draft: Draft, *arguments: Any) -> None:
    reified(draft, *arguments, True)


def _implied(reified: Translation, draft: Draft, *arguments: Any) -> None:
    # polarity.py drops the helper and the direction that is not needed.
    truth = draft.helper()
    reified(draft, *arguments[:-1], truth)
    draft.add("bool_array_or", (negated(arguments[-1]), truth))


def _any(draft: Draft, literals: Operands, truth: Operand) -> None:
    if truth is True:
        draft.add("bool_array_or", literals)
    else:
        draft.add("bool_array_or_reif", literals, truth)


def _clause(draft: Draft, positive: Operands, negative: Operands, truth: Operand) -> None:
    _any(draft, (*positive, *map(negated, negative)), truth)


def _all(draft: Draft, literals: Operands, truth: Operand) -> None:
    draft.add("bool_array_and_reif", literals, truth)


def _odd(draft: Draft, literals: Operands, truth: Operand) -> None:
    draft.add("bool_array_xor_reif", literals, truth)


def _of_pair(gate: Translation, draft: Draft, a: Operand, b: Operand, truth: Operand) -> None:
    gate(draft, (a, b), truth)


def _of_flipped(gate: Translation, draft: Draft, a: Operand, b: Operand, truth: Operand) -> None:
    gate(draft, (negated(a), b), truth)


def _define_booleans() -> None:
    for name, gate in {"or": _any, "and": _all, "xor": _odd}.items():
        # The standard gates take their truth as a last argument, without the suffix.
        for prefix, signature, translation in (
            ("array_bool", "X", gate),
            ("bool", "xx", partial(_of_pair, gate)),
        ):
            _define_reifiable(f"{prefix}_{name}", signature, translation)
            _define(f"{prefix}_{name}", f"{signature}x", translation)
    for name, gate in {"eq": _odd, "le": _any, "lt": _all}.items():
        _define_reifiable(f"bool_{name}", "xx", partial(_of_flipped, gate))
    for name in ("bool_not", "bool_ne"):
        _define_reifiable(name, "xx", partial(_of_pair, _odd))
    _define_reifiable("bool_clause", "XX", _clause)
    _define("bool2int", "xi", "bool2int")
    _define("bool_lin_eq", "CXi", "bool_array_pb_eq")
    _define("bool_lin_le", "CXi", "bool_array_pb_leq")


def _extreme(name: str, draft: Draft, result: Operand, integers: Operands) -> None:
    draft.add(name, integers, result)


def _define_integers() -> None:
    relations = {"eq": "eq", "ne": "neq", "le": "leq", "lt": "lt"}
    for name, relation in relations.items():
        _define_reifiable(f"int_{name}", "ii", f"int_{relation}")
        if name != "lt":
            _define_reifiable(f"int_lin_{name}", "CIc", f"int_array_lin_{relation}")
    for name in ("plus", "times", "div", "mod", "min", "max", "pow"):
        _define(f"int_{name}", "iii", f"int_{name}")
    _define("int_pow_fixed", "ici", "int_pow")
    _define("int_abs", "ii", "int_abs")
    _define_reifiable("set_in", "id", "int_in")
    _define("array_int_maximum", "iI", partial(_extreme, "int_array_max"))
    _define("array_int_minimum", "iI", partial(_extreme, "int_array_min"))


def _element(name: str, draft: Draft, index: Operand, cells: Operands, value: Operand) -> None:
    if operand_bounds(index)[0] < 1:
        draft.add("int_leq", 1, index)
    draft.add(name, index, draft.padded(cells), value)


def _lex(
    kind: str, strict: bool, draft: Draft, left: Operands, right: Operands, truth: Operand
) -> None:
    # Where one list begins the other, the shorter comes first.
    if len(left) != len(right):
        strict = len(left) > len(right)
    name, length = f"{kind}_arrays_{'lexLt' if strict else 'lex'}_reif", min(len(left), len(right))
    draft.add(name, left[:length], right[:length], truth)


def _rows(numbers: Sequence[int], width: int) -> tuple[Sequence[int], ...]:
    if len(numbers) % width:
        raise InputError(f"{len(numbers)} values do not make rows of {width}")
    return tuple(numbers[start : start + width] for start in range(0, len(numbers), width))


def _table(draft: Draft, integers: Operands, cells: Sequence[int]) -> None:
    if integers:
        draft.add("int_table", integers, _rows(cells, len(integers)))


def _from_zero(draft: Draft, integers: Operands, first: int) -> Operands:
    return [draft.shifted(integer, -first) for integer in integers]


def _inverse(draft: Draft, f: Operands, first_of_f: int, g: Operands, first_of_g: int) -> None:
    if len(f) != len(g):
        draft.add("bool_array_or", ())
        return
    draft.add(
        "int_arrays_inverse", _from_zero(draft, f, first_of_g), _from_zero(draft, g, first_of_f)
    )


def _circuit(draft: Draft, successors: Operands, first: int) -> None:
    draft.add("int_array_circuit", _from_zero(draft, successors, first))


def _regular(draft: Draft, word: Operands, moves: Sequence[int], start: int, final: Domain) -> None:
    states = sorted({start, *moves[2::3]})
    accepting = [state for state in states if any(low <= state <= high for low, high in final)]
    draft.add("int_array_regular", word, _rows(moves, 3), start, accepting)


def _define_globals() -> None:
    for kind, letter in {"int": "i", "bool": "x"}.items():
        items = letter.upper()
        for name in (f"array_{kind}_element", f"array_var_{kind}_element"):
            _define(name, f"i{items}{letter}", partial(_element, f"{kind}_array_element"))
        _define_reifiable(f"fzn_lex_less_{kind}", items * 2, partial(_lex, kind, True))
        _define_reifiable(f"fzn_lex_lesseq_{kind}", items * 2, partial(_lex, kind, False))
    _define("fzn_all_different_int", "I", "int_array_allDiff")
    _define("fzn_count_eq", "Iii", "int_array_count")
    _define("pybee_table", "IC", _table)
    _define("pybee_inverse", "IcIc", _inverse)
    _define("pybee_circuit", "Ic", _circuit)
    _define("pybee_cumulative", "IIIi", cumulative)
    _define("pybee_regular", "ICcd", _regular)


_define_booleans()
_define_integers()
_define_globals()
