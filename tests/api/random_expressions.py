"""Random nested expressions, each beside the plain Python function that it should agree with."""

import itertools
import operator
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

import pybee

COLOURS = ("red", "green", "it's blue")
ORDERS = [operator.eq, operator.ne, operator.le, operator.lt, operator.ge, operator.gt]


class Twin(NamedTuple):
    expression: Any
    #: From a dictionary of the variables' values. Raises ``ArithmeticError`` for no value.
    plain: Callable


def combined(build, plain, *parts):
    return Twin(
        build(*(part.expression for part in parts)),
        lambda values: plain(*[part.plain(values) for part in parts]),
    )


def or_false(twin):
    def plain(values):
        try:
            return bool(twin.plain(values))
        except ArithmeticError:
            return False

    return Twin(twin.expression, plain)


def listed(twins):
    return combined(lambda *items: list(items), lambda *items: list(items), *twins)


def plain_element(items, index):
    if not 0 <= index < len(items):
        raise ArithmeticError
    return items[index]


def plain_power(base, exponent):
    if exponent < 0:
        raise ArithmeticError
    return base**exponent


def plain_circuit(successors):
    places = range(len(successors))
    return not places or any(
        all(successors[a] == b for a, b in itertools.pairwise([0, *tour, 0]))
        for tour in itertools.permutations(places[1:])
    )


def plain_inverse(forward, back):
    return sorted(forward) == list(range(len(back))) and back == list(np.argsort(forward))


def plain_regular(word, moves, state, accepting):
    if not word:
        return state in accepting
    steps = (after for before, symbol, after in moves if (before, symbol) == (state, word[0]))
    return any(plain_regular(word[1:], moves, after, accepting) for after in steps)


class RandomModel:
    """A model of a few small variables, and a source of expressions over them."""

    def __init__(self, rng):
        self.rng, self.model, self.domains = rng, pybee.Model(), {}
        self.integers = [self._integer_variable(f"x{k}") for k in range(rng.randint(2, 3))]
        self.booleans = [self._named(self.model.bool_var(name=n), [False, True]) for n in "ab"]
        self.enums = []
        for name in "cd" if rng.random() < 0.2 else "":
            labels = rng.sample(COLOURS, 3)
            self.enums.append(self._named(self.model.enum_var(labels, name=name), labels))

    def _integer_variable(self, name):
        low = self.rng.choice([-4, -3, -2, -1, 0, 0, 0, 1])
        values = range(low, low + self.rng.randint(1, 5))
        if self.rng.random() < 0.3:
            values = self.rng.sample(range(-5, 7), 3)
        return self._named(self.model.int_var(values, name=name), values)

    def _named(self, variable, values):
        self.domains[variable.name] = values
        return Twin(variable, operator.itemgetter(variable.name))

    def assignments(self):
        rows = itertools.product(*self.domains.values())
        return [dict(zip(self.domains, row, strict=True)) for row in rows]

    def constrain(self, count, depth=2):
        """Add constraints, and give the solutions."""
        solutions = self.assignments()
        for _ in range(count):
            constraint = self.boolean(depth)
            self.model.add(constraint.expression)
            solutions = list(filter(constraint.plain, solutions))
        return solutions

    def constant(self, low=-3, high=4):
        value = self.rng.randint(low, high)
        return Twin(self.rng.choice([int, int, np.int64, np.int8])(value), lambda _: value)

    def operand(self, depth):
        return self.constant() if self.rng.random() < 0.3 else self.integer(depth)

    def pair(self, depth):
        return self.rng.sample([self.integer(depth), self.operand(depth)], 2)

    def some(self, make, depth, count=None):
        count = self.rng.randint(0, 3) if count is None else count
        return listed([make(self.rng.randint(0, depth)) for _ in range(count)])

    def lazy_choice(self, make, depth):
        test, then, otherwise = self.condition(depth), make(depth), make(depth)
        return Twin(
            pybee.if_then_else(test.expression, then.expression, otherwise.expression),
            lambda values: (then if test.plain(values) else otherwise).plain(values),
        )

    def integer(self, depth):
        rng, depth = self.rng, depth - 1
        if depth < 0:
            return rng.choice(self.integers * 3 + self.booleans)
        kind = rng.randrange(13)
        if kind < 5:
            name = rng.choice(["add", "sub", "mul", "floordiv", "floordiv", "mod", "mod"])
            return combined(getattr(operator, name), getattr(operator, name), *self.pair(depth))
        if kind == 5:
            unary = rng.choice([abs, operator.neg])
            return combined(unary, unary, self.integer(depth))
        if kind == 6:
            build, plain = rng.choice([(pybee.min, min), (pybee.max, max), (pybee.sum, sum)])
            return combined(build, plain, self.some(self.operand, depth, rng.randint(1, 3)))
        if kind == 7:
            items = self.some(self.operand, depth)
            twin = combined(pybee.element, plain_element, items, self.operand(depth))
            # Among Booleans it is itself a constraint.
            return or_false(twin) if isinstance(twin.expression, pybee.BoolExpr) else twin
        if kind == 8:
            items = self.some(self.operand, depth)
            return combined(pybee.count, list.count, items, self.operand(depth))
        if kind == 9:
            return self.lazy_choice(self.operand, depth)
        if kind == 10:
            return combined(operator.pow, plain_power, *self.pair(0))
        if kind == 11:
            shared = self.integer(depth)
            return combined(lambda x: 2 * x - x + x, lambda x: 2 * x, shared)
        return self.boolean(depth)

    def enum(self, depth):
        if depth <= 0 or self.rng.random() < 0.5:
            return self.rng.choice(self.enums)
        if self.rng.random() < 0.5:
            return self.lazy_choice(self.enum, depth - 1)
        items = listed([self.enum(depth - 1), self.label(), self.enum(0)])
        return combined(pybee.element, plain_element, items, self.integer(0))

    def label(self):
        label = self.rng.choice(COLOURS)
        return Twin(label, lambda _: label)

    def condition(self, depth):
        if self.rng.random() < 0.1:
            value = self.rng.random() < 0.5
            return Twin(value, lambda _: value)
        return self.boolean(depth)

    def boolean(self, depth):
        rng, depth = self.rng, depth - 1
        if depth < 0:
            return rng.choice(self.booleans)
        if self.enums and rng.random() < 0.4:
            return or_false(self._about_enums(depth))
        return or_false(rng.choice([self._comparison, self._logic, self._global])(depth))

    def _comparison(self, depth):
        order = self.rng.choice(ORDERS)
        return combined(order, order, *self.pair(depth))

    def _logic(self, depth):
        rng, kind = self.rng, self.rng.randrange(8)
        if kind < 2:
            gate = rng.choice([operator.and_, operator.or_, operator.xor, *ORDERS[:2]])
            return combined(
                gate, gate, *rng.sample([self.boolean(depth), self.condition(depth)], 2)
            )
        if kind < 4:
            return combined(operator.invert, operator.not_, self.boolean(depth))
        if kind == 4:
            parts = self.condition(depth), self.some(self.condition, depth)
            return combined(pybee.implies, lambda a, bs: not a or all(bs), *parts)
        if kind == 5:
            build, plain = rng.choice([(pybee.all, all), (pybee.any, any)])
            return combined(build, plain, self.some(self.condition, depth))
        if kind == 6:
            return self.lazy_choice(self.condition, depth)
        items = self.some(self.condition, depth, rng.randint(1, 3))
        return combined(pybee.element, plain_element, items, self.operand(depth))

    def _global(self, depth):
        rng, kind, count = self.rng, self.rng.randrange(7), self.rng.choice([0, 1, 2, 2, 3])
        make = self.boolean if rng.random() < 0.15 else self.operand
        items = self.some(make, depth, count)
        if kind == 0:
            return combined(pybee.all_different, lambda v: len(set(v)) == len(v), items)
        if kind == 1:
            rows = [[rng.randint(-1, 2) for _ in range(count)] for _ in range(rng.randint(0, 9))]
            return combined(lambda v: pybee.table(v, rows), lambda v: v in rows, items)
        if kind == 2:
            strict = rng.random() < 0.5
            plain, others = operator.lt if strict else operator.le, self.some(make, depth, count)
            return combined(lambda a, b: pybee.lex(a, b, strict=strict), plain, items, others)
        if kind == 3:
            return combined(pybee.inverse, plain_inverse, items, self.some(make, 0, count))
        if kind == 4:
            return combined(pybee.circuit, plain_circuit, items)
        if kind == 5:
            moves = [(rng.choice("pq"), rng.randint(-1, 2), rng.choice("pqr")) for _ in range(9)]
            automaton = moves, "p", rng.sample("pqr", 2)
            return combined(
                lambda v: pybee.regular(v, *automaton),
                lambda v: plain_regular(v, *automaton),
                items,
            )
        values = rng.sample(range(-3, 5), rng.randint(0, 5))
        return combined(lambda x: x.is_in(values), lambda x: x in values, self.integer(depth))

    def _about_enums(self, depth):
        rng, kind = self.rng, self.rng.randrange(5)
        first, other = self.enum(depth), rng.choice([self.enum(depth), self.label()])
        both = listed([first, other])
        if kind == 0:
            return combined(pybee.all_different, lambda v: v[0] != v[1], both)
        if kind == 1:
            rows = [rng.choices(COLOURS, k=2) for _ in range(4)]
            both = listed([first, self.enum(0)])
            return combined(lambda v: pybee.table(v, rows), lambda v: v in rows, both)
        if kind == 2:
            return combined(
                lambda v: pybee.count(v, "red") == 1, lambda v: v.count("red") == 1, both
            )
        if kind == 3:
            return combined(lambda c: c.is_in(COLOURS[1:]), lambda c: c != "red", first)
        order = rng.choice(ORDERS[:2])
        return combined(order, order, first, other)


def rows_of(solutions):
    """Solutions in a form that can be compared, repeats included."""
    return sorted(tuple(solution.items()) for solution in solutions)
