"""What each constraint is in a network: a function that gives its last argument, or a test.

A truth is a margin, positive when it holds, and the further from holding the lower. So ``or`` is a
maximum, ``and`` is a minimum, and the search can tell a near miss from a wide one.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache, lru_cache, partial
from itertools import pairwise, zip_longest
from typing import Any

from pybee.language.constraints.integers import quotient
from pybee.language.program import Domain, intersection
from pybee.solve.local.network import Form, Network, Unsuitable

Forms = Sequence[Form]

_MOST_TALLIED, _MOST_LISTED, _LISTED_PER_GAP = 2048, 1 << 14, 128


class Meanings:
    """Adds to a network, and notes the margins that must be positive."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.required: dict[Form, None] = {}

    def require(self, *margins: Form) -> None:
        """A solution has them positive."""
        self.required.update((m, None) for m in margins if self.network.bounds(m)[0] < 1)

    def require_within(self, x: Form, domain: Domain) -> None:
        """The same for being in a domain."""
        if len(domain) == 1:
            self.require(self.at_most(Form(domain[0][0]), x), self.at_most(x, Form(domain[0][1])))
        else:
            self.require(self.member(x, domain))

    def require_equal(self, x: Form, y: Form) -> None:
        """Each direction has a margin of its own."""
        self.require(self.at_most(x, y), self.at_most(y, x))

    def at_most(self, x: Form, y: Form) -> Form:
        """The margin of ``x <= y``."""
        return self.network.sum([(-1, x), (1, y)], 1)

    def equal(self, x: Form, y: Form) -> Form:
        """The margin of ``x == y``."""
        return self.negation(self.absolute(self.network.sum([(1, x), (-1, y)])))

    def negation(self, margin: Form) -> Form:
        """The margin of the opposite."""
        return self.network.sum([(-1, margin)], 1)

    def bit(self, margin: Form) -> Form:
        """1 if it holds, and else 0."""
        low, high = self.network.bounds(margin)
        if 0 <= low <= high <= 1:
            return margin
        return self.network.apply("bit", [margin], (int(low > 0), int(high > 0)))

    def member(self, x: Form, domain: Domain) -> Form:
        """The margin of being in a domain."""
        low, high = self.network.bounds(x)
        if high - low < min(_LISTED_PER_GAP * (len(domain) - 1), _MOST_LISTED):
            return self.element(self.network.sum([(1, x)], -low), _marks(domain, low, high))
        return self.any(
            self.all([self.at_most(Form(first), x), self.at_most(x, Form(last))])
            for first, last in domain
        )

    def any(self, margins: Iterable[Form]) -> Form:
        """The margin of a disjunction."""
        return self.maximum([*margins] or [Form(0)])

    def all(self, margins: Iterable[Form]) -> Form:
        """The margin of a conjunction."""
        return self.minimum([*margins] or [Form(1)])

    def odd(self, margins: Iterable[Form]) -> Form:
        """Whether an odd number hold."""
        return self.remainder(self.network.sum((1, self.bit(m)) for m in margins), Form(2))

    def maximum(self, xs: Forms) -> Form:
        """Of at least one."""
        return self._extreme(max, xs)

    def minimum(self, xs: Forms) -> Form:
        """Of at least one."""
        return self._extreme(min, xs)

    def _extreme(self, pick: Callable[..., int], xs: Forms) -> Form:
        if not xs:
            raise Unsuitable
        if len(xs) == 1:
            return xs[0]
        lows, highs = zip(*map(self.network.bounds, xs), strict=True)
        return self.network.apply(pick.__name__, xs, (pick(lows), pick(highs)))

    def absolute(self, x: Form) -> Form:
        """The distance from zero."""
        low, high = self.network.bounds(x)
        if low * high >= 0:
            return self.network.sum([(-1 if low < 0 else 1, x)])
        return self.network.apply("abs", [x], (0, max(-low, high)))

    def times(self, x: Form, y: Form) -> Form:
        """The product."""
        for factor, other in ((x, y), (y, x)):
            if not factor.terms:
                return self.network.sum([(factor.constant, other)])
        corners = [a * b for a in self.network.bounds(x) for b in self.network.bounds(y)]
        return self.network.apply("times", (x, y), corners)

    def quotient(self, x: Form, y: Form) -> Form:
        """Towards zero, by a divisor that is always positive."""
        corners = [quotient(a, b) for a in self.network.bounds(x) for b in self._divisors(y)]
        return self.network.apply("div", (x, y), corners)

    def remainder(self, x: Form, y: Form) -> Form:
        """What the quotient leaves."""
        (low, high), most = self.network.bounds(x), self._divisors(y)[1] - 1
        return self.network.apply("mod", (x, y), (-most * (low < 0), most * (high > 0)))

    def _divisors(self, y: Form) -> tuple[int, int]:
        if (ends := self.network.bounds(y))[0] < 1:
            raise Unsuitable
        return ends

    def element(self, index: Form, cells: Forms) -> Form:
        """The index is required to be in range."""
        return self.network.element(self._place(index, len(cells)), cells)

    def loads(self, places: Forms, weights: Sequence[int], count: int) -> list[Form]:
        """The total weight at each place below ``count``, where all are required to be."""
        if not places:
            return [Form(0)] * count
        return self.network.tally([self._place(place, count) for place in places], weights, count)

    def occurrences(self, xs: Forms) -> dict[int, Form]:
        """How many of them take each value that any can."""
        ends = [end for x in xs for end in self.network.bounds(x)]
        values = range(min(ends, default=0), max(ends, default=-1) + 1)
        if values.stop - values.start > _MOST_TALLIED:
            raise Unsuitable
        places = [self.network.sum([(1, x)], -values.start) for x in xs]
        return dict(zip(values, self.loads(places, [1] * len(xs), len(values)), strict=True))

    def count(self, xs: Forms, value: Form) -> Form:
        """How many of them equal a value."""
        return self.network.sum((1, self.bit(self.equal(x, value))) for x in xs)

    def first(self, margins: Iterable[Form]) -> Form:
        """The position of the first that holds, or else their number."""
        bits = list(map(self.bit, margins))
        last = len(bits)
        places = (self.network.sum([(k - last, bit)], last) for k, bit in enumerate(bits))
        return self.minimum([Form(last), *places])

    def _place(self, index: Form, count: int) -> Form:
        if not count:
            raise Unsuitable
        self.require_within(index, ((0, count - 1),))
        low, high = self.network.bounds(index)
        index = self.maximum([index, Form(0)]) if low < 0 else index
        return self.minimum([index, Form(count - 1)]) if high >= count else index


@lru_cache(64)
def _marks(domain: Domain, low: int, high: int) -> Forms:
    """For each value from ``low`` to ``high``, whether the domain has it."""
    cells = [Form(0)] * (high - low + 1)
    for first, last in intersection(domain, ((low, high),)):
        cells[first - low : last - low + 1] = [Form(1)] * (last - first + 1)
    return cells


def _counts(meanings: Meanings, xs: Forms, values: Sequence[int]) -> list[Form]:
    occurrences = meanings.occurrences(xs)
    return [occurrences.get(value, Form(0)) for value in values]


def _distinct_values(meanings: Meanings, xs: Forms) -> Form:
    return meanings.network.sum((1, meanings.bit(n)) for n in meanings.occurrences(xs).values())


def _inverse(meanings: Meanings, xs: Forms) -> list[Form]:
    return meanings.loads(xs, range(len(xs)), len(xs))


def _in_order(strict: bool, boolean: bool, meanings: Meanings, xs: Forms, ys: Forms) -> Form:
    pairs = list(zip_longest(xs, ys, fillvalue=Form(0)))
    pairs = [(meanings.bit(x), meanings.bit(y)) for x, y in pairs] if boolean else pairs
    less = meanings.first(meanings.network.sum([(-1, x), (1, y)]) for x, y in pairs)
    greater = meanings.first(meanings.network.sum([(1, x), (-1, y)]) for x, y in pairs)
    return meanings.bit(meanings.network.sum([(1, greater), (-1, less)], not strict))


def _of_pair(fold: Callable[..., Form]) -> Callable[..., Form]:
    return lambda meanings, *pair: fold(meanings, pair)


_FOLDS: dict[str, Callable[..., Form]] = {
    "int_array_max": Meanings.maximum,
    "int_array_min": Meanings.minimum,
    "bool_array_or_reif": Meanings.any,
    "bool_array_and_reif": Meanings.all,
    "bool_array_xor_reif": Meanings.odd,
}
_ORDERS = {
    f"{kind}_arrays_{name}": partial(_in_order, name == "lexLt", kind == "bool")
    for kind in ("bool", "int")
    for name in ("lex", "lexLt")
}
#: From the other arguments to the last, which may be a list.
FUNCTIONS: dict[str, Callable[..., Any]] = {
    **_FOLDS,
    **{name.replace("_array", ""): _of_pair(fold) for name, fold in _FOLDS.items()},
    **{f"{name}_reif": order for name, order in _ORDERS.items()},
    "int_abs": Meanings.absolute,
    "int_times": Meanings.times,
    "int_div": Meanings.quotient,
    "int_mod": Meanings.remainder,
    "int_in_reif": Meanings.member,
    "int_array_element": Meanings.element,
    "bool_array_element": Meanings.element,
    "int_array_count": Meanings.count,
    "int_array_cardinality": _counts,
    "int_array_nvalue": _distinct_values,
    "int_array_bin_loads": Meanings.loads,
    "int_arrays_inverse": _inverse,
}


def _all_different(meanings: Meanings, xs: Forms, free: Domain = ()) -> None:
    for value, count in meanings.occurrences(xs).items():
        if not any(low <= value <= high for low, high in free):
            meanings.require(meanings.at_most(count, Form(1)))


def _counts_within(
    meanings: Meanings, xs: Forms, values: Sequence[int], lows: Sequence[int], highs: Sequence[int]
) -> None:
    for count, low, high in zip(_counts(meanings, xs, values), lows, highs, strict=True):
        meanings.require_within(count, ((low, high),))


def _packed(meanings: Meanings, bins: Forms, sizes: Sequence[int], limits: Forms) -> None:
    meanings.require(*map(meanings.at_most, meanings.loads(bins, sizes, len(limits)), limits))


def _precedes(meanings: Meanings, xs: Forms, values: Sequence[int]) -> None:
    firsts = [meanings.first(meanings.equal(x, Form(value)) for x in xs) for value in values]
    for earlier, later in pairwise(firsts):
        absent = meanings.at_most(Form(len(xs)), later)
        meanings.require(meanings.any([absent, meanings.network.sum([(1, later), (-1, earlier)])]))


def _some_row(meanings: Meanings, xs: Forms, rows: Sequence[Sequence[int]]) -> None:
    """The margin is that of the nearest row, by the number of cells that differ."""
    if len(rows) * len(xs) > _MOST_LISTED:
        raise Unsuitable
    same = cache(lambda x, cell: meanings.bit(meanings.equal(x, Form(cell))))
    matches = ([(1, same(*pair)) for pair in zip(xs, row, strict=True)] for row in rows)
    meanings.require(meanings.any(meanings.network.sum(each, 1 - len(xs)) for each in matches))


def _required(function: Callable[..., Form], meanings: Meanings, *arguments: Any) -> None:
    meanings.require(function(meanings, *arguments))


ALL_DIFFERENT = ("int_array_allDiff", "allDiff", "direct_array_allDiff")
#: Each requires what its constraint says.
TESTS: dict[str, Callable[..., None]] = {
    **dict.fromkeys(ALL_DIFFERENT, _all_different),
    "int_array_allDiffExcept": _all_different,
    "int_array_cardinality_within": _counts_within,
    "int_array_bin_packing": _packed,
    "int_in": Meanings.require_within,
    "int_array_precede": _precedes,
    "int_table": _some_row,
    **{name: partial(_required, order) for name, order in _ORDERS.items()},
    "bool_array_or": partial(_required, Meanings.any),
    "bool_array_and": lambda meanings, margins: meanings.require(*margins),
    "bool_array_xor": partial(_required, Meanings.odd),
}
