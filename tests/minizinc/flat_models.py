"""Small FlatZinc models, and their solutions by the specification alone."""

import itertools
import math
import operator
from dataclasses import dataclass, field
from fractions import Fraction

from random_models import random_options
from support import solved

from pybee.flatzinc.model import parse_flatzinc


def dot(weights, values):
    return sum(map(operator.mul, weights, values))


def power(x, y, z):
    return (x != 0 or y >= 0) and math.trunc(Fraction(x) ** y) == z


def element(index, cells, value):
    return 1 <= index <= len(cells) and cells[index - 1] == value


def inverse(f, first_of_f, g, first_of_g):
    return set(enumerate(f, first_of_f)) == {(i, j) for j, i in enumerate(g, first_of_g)}


def circuit(successors, first):
    arcs = set(enumerate(successors, first))
    tours = itertools.permutations(range(first, first + len(successors)))
    return any(set(zip(tour, tour[1:] + tour[:1], strict=True)) == arcs for tour in tours)


def chunks(numbers, width):
    return [numbers[k : k + width] for k in range(0, len(numbers), width)]


def regular(word, moves, state, accepting):
    if not word:
        return state in accepting
    following = [move[2] for move in chunks(moves, 3) if move[:2] == [state, word[0]]]
    return any(regular(word[1:], moves, after, accepting) for after in following)


def cumulative(starts, ends, demands, capacity):
    tasks = list(zip(starts, ends, demands, strict=True))
    loads = [sum(demand for start, end, demand in tasks if start <= t < end) for t in starts]
    return max(loads, default=0) <= capacity


TESTS = {
    **{f"int_{name}": getattr(operator, name) for name in ("eq", "ne", "le", "lt")},
    **{f"bool_{name}": getattr(operator, name) for name in ("eq", "ne", "le", "lt")},
    "bool_not": operator.ne,
    "bool_and": operator.and_,
    "bool_or": operator.or_,
    "bool_xor": operator.xor,
    "array_bool_and": all,
    "array_bool_or": any,
    "array_bool_xor": lambda xs: sum(xs) % 2 == 1,
    "bool_clause": lambda positive, negative: any(positive) or not all(negative),
    "int_lin_eq": lambda weights, xs, c: dot(weights, xs) == c,
    "int_lin_ne": lambda weights, xs, c: dot(weights, xs) != c,
    "int_lin_le": lambda weights, xs, c: dot(weights, xs) <= c,
    "bool_lin_eq": lambda weights, xs, c: dot(weights, xs) == c,
    "bool_lin_le": lambda weights, xs, c: dot(weights, xs) <= c,
    "bool2int": operator.eq,
    "set_in": lambda x, members: x in members,
    "int_abs": lambda x, z: abs(x) == z,
    "int_plus": lambda x, y, z: x + y == z,
    "int_times": lambda x, y, z: x * y == z,
    "int_div": lambda x, y, z: y != 0 and math.trunc(x / y) == z,
    "int_mod": lambda x, y, z: y != 0 and math.fmod(x, y) == z,
    "int_min": lambda x, y, z: min(x, y) == z,
    "int_max": lambda x, y, z: max(x, y) == z,
    "int_pow": power,
    "int_pow_fixed": power,
    "array_int_maximum": lambda z, xs: bool(xs) and max(xs) == z,
    "array_int_minimum": lambda z, xs: bool(xs) and min(xs) == z,
    **{f"array_{kind}_element": element for kind in ("int", "bool", "var_int", "var_bool")},
    **{f"fzn_lex_less_{kind}": operator.lt for kind in ("int", "bool")},
    **{f"fzn_lex_lesseq_{kind}": operator.le for kind in ("int", "bool")},
    "fzn_all_different_int": lambda xs: len(set(xs)) == len(xs),
    "fzn_count_eq": lambda xs, x, n: xs.count(x) == n,
    "pybee_table": lambda xs, cells: not xs or xs in chunks(cells, len(xs)),
    "pybee_inverse": inverse,
    "pybee_circuit": circuit,
    "pybee_cumulative": cumulative,
    "pybee_regular": regular,
}
GATE_ARITY = {
    f"{prefix}_{gate}": arity
    for prefix, arity in (("array_bool", 1), ("bool", 2))
    for gate in ("and", "or", "xor")
}


def holds(name, arguments):
    if name.endswith("_imp"):
        return not arguments[-1] or holds(name[:-4], arguments[:-1])
    if name.endswith("_reif") or len(arguments) > GATE_ARITY.get(name, math.inf):
        return holds(name.removesuffix("_reif"), arguments[:-1]) == arguments[-1]
    return bool(TESTS[name](*arguments))


def text_of(argument):
    if isinstance(argument, list | frozenset):
        members = ",".join(map(text_of, argument))
        return f"[{members}]" if isinstance(argument, list) else f"{{{members}}}"
    return str(argument).lower()


@dataclass
class Flat:
    """Arguments are names, constants, lists and frozensets."""

    domains: dict = field(default_factory=dict)
    printed: list = field(default_factory=list)
    #: Declared as ``var int``, though brute force tries only their domains.
    unbounded: set = field(default_factory=set)
    calls: list = field(default_factory=list)
    goal: str = "satisfy"

    def variable(self, values=None, printed=False):
        """A new integer, or without values a Boolean."""
        name = f"v{len(self.domains)}"
        self.domains[name] = values
        self.printed += [name] * printed
        return name

    def call(self, name, *arguments):
        self.calls.append((name, arguments))

    def text(self):
        lines = []
        for name, values in self.domains.items():
            kind = "bool" if values is None else text_of(frozenset(values))
            output = " :: output_var" * (name in self.printed)
            lines.append(f"var {'int' if name in self.unbounded else kind}: {name}{output};")
        for name, arguments in self.calls:
            lines.append(f"constraint {name}({','.join(map(text_of, arguments))});")
        return "\n".join([*lines, f"solve {self.goal};"])

    def solutions(self):
        """Assigns the variables in order, checking each call once it has all its values."""

        def value(argument, values):
            if isinstance(argument, list):
                return [value(member, values) for member in argument]
            return values[argument] if isinstance(argument, str) else argument

        partial, waiting = [{}], list(self.calls)
        for name, domain in self.domains.items():
            choices = (False, True) if domain is None else domain
            partial = [{**values, name: choice} for values in partial for choice in choices]
            for call in list(waiting):
                try:
                    partial = [v for v in partial if holds(call[0], value(list(call[1]), v))]
                    waiting.remove(call)
                except KeyError:
                    continue
        return {tuple(values[name] for name in self.printed) for values in partial}

    def assert_exact(self, rng):
        program, expected = parse_flatzinc(self.text()).program, self.solutions()
        assert solved(program) == expected, self.text()
        assert solved(program, **random_options(rng)) == expected, self.text()
        return expected
