"""A model as the compiler takes it: variables, BEE constraints over them, and a goal."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeVar

from pybee.errors import InputError
from pybee.language.constraints import CONSTRAINTS

#: Ascending intervals (low, high), none empty and no two touching.
Domain = tuple[tuple[int, int], ...]


def make_domain(intervals: Iterable[tuple[int, int]]) -> Domain:
    """The domain that covers intervals in any order."""
    merged: list[tuple[int, int]] = []
    for low, high in sorted(intervals):
        if low > high:
            continue
        if merged and low <= merged[-1][1] + 1:
            merged[-1] = (merged[-1][0], max(high, merged[-1][1]))
        else:
            merged.append((low, high))
    return tuple(merged)


def intersection(first: Domain, second: Domain) -> Domain:
    """The values that two domains share."""
    common, j = [], 0
    for low, high in first:
        while j < len(second) and second[j][0] <= high:
            if second[j][1] >= low:
                common.append((max(low, second[j][0]), min(high, second[j][1])))
            if second[j][1] > high:
                break
            j += 1
    return tuple(common)


def domain_size(domain: Domain) -> int:
    """How many values a domain has."""
    return sum(high - low + 1 for low, high in domain)


class Variable:
    """A Boolean (its domain is ``None``) or an integer. ``-variable`` negates either."""

    __slots__ = ("code", "domain", "labels", "line", "name", "printed")

    def __init__(
        self, name: str, index: int, domain: Domain | None, printed: bool, line: int | None
    ) -> None:
        self.name = name
        #: Its index plus two: on the wire, 1 and -1 are true and false.
        self.code = index + 2
        self.domain = domain
        self.printed = printed
        self.line = line
        #: For a named-value variable, the names of its values 0, 1, ...
        self.labels: tuple[str, ...] | None = None

    @property
    def index(self) -> int:
        """Its position in ``Program.variables``."""
        return self.code - 2

    def __neg__(self) -> Negation:
        return Negation(self)

    def __repr__(self) -> str:
        return f"Variable({self.name!r})"


class Negation:
    """The complement of a Boolean, or an integer with the opposite sign."""

    __slots__ = ("code", "variable")

    def __init__(self, variable: Variable) -> None:
        self.variable = variable
        self.code = -variable.code

    def __neg__(self) -> Variable:
        return self.variable

    def __repr__(self) -> str:
        return f"-{self.variable!r}"


#: What stands where a literal or an integer belongs. Constant literals are ``bool``.
Operand = Variable | Negation | int


def variable_of(operand: Variable | Negation) -> Variable:
    """The variable, without its sign."""
    return operand if isinstance(operand, Variable) else operand.variable


def negated(literal: Operand) -> Operand:
    """The complement of a literal."""
    return not literal if isinstance(literal, int) else -literal


def operand_bounds(operand: Operand) -> tuple[int, int]:
    """The least and the greatest declared value; (0, 0) if it has none."""
    if isinstance(operand, int):
        return operand, operand
    domain = variable_of(operand).domain
    if not domain:
        return 0, int(domain is None)
    low, high = domain[0][0], domain[-1][1]
    return (low, high) if isinstance(operand, Variable) else (-high, -low)


class Statement(NamedTuple):
    """A constraint of the table, applied. Lists are sequences; domains and rows are tuples."""

    name: str
    arguments: Sequence[Any]
    line: int | None = None


#: ``Statement(*fields)`` in half the time, for code that makes them by the thousand.
statement_of: Callable[[tuple[str, Sequence[Any], int | None]], Statement] = partial(
    tuple.__new__, Statement
)


#: Many statements may share an array of this length, so a pass over a program reads it once.
LONG_ARRAY = 32
#: By an array's id, the array, which keeps that id from being used again, and what was made of it.
Arrays = dict[int, tuple[Sequence[Any], list[Any]]]


def variables_of(statement: Statement, seen: Arrays | None = None) -> list[Variable]:
    """The variables in a statement, with repeats. A pass over many should give all one ``seen``."""
    found: list[Variable] = []
    for letter, argument in zip(CONSTRAINTS[statement[0]].signature, statement[1], strict=True):
        if type(argument) is Variable:
            found.append(argument)
        elif letter not in "XI":
            if type(argument) is Negation:
                found.append(argument.variable)
        elif seen is None or len(argument) < LONG_ARRAY:
            found += _variables_among(argument)
        else:
            if id(argument) not in seen:
                seen[id(argument)] = argument, _variables_among(argument)
            found += seen[id(argument)][1]
    return found


def _variables_among(items: Sequence[Any]) -> list[Variable]:
    return [x if type(x) is Variable else x.variable for x in items if not isinstance(x, int)]


class Branching(NamedTuple):
    """Variables that a model's author would decide first. It only guides the search."""

    variables: tuple[Variable, ...]
    #: Which value to try first: ``least``, ``greatest``, or ``None`` for any.
    first: str | None = None
    #: Which variable to take next: the first ``listed``, the ``least`` or the ``narrowest``.
    order: str = "least"


class Goal(NamedTuple):
    """What the ``solve`` line asks for."""

    objective: Operand | None = None
    maximize: bool = False
    #: How many solutions to show when there is no objective; 0 for all.
    solutions: int = 1
    branching: tuple[Branching, ...] = ()
    #: Values to try first.
    hint: tuple[tuple[Variable, int], ...] = ()


_Program = TypeVar("_Program", bound="Program")


class Program:
    """The input of the compiler.

    >>> program = Program()
    >>> x = program.declare("x", ((1, 9),))
    >>> program.post("int_lt", x, 3)
    >>> program.statements
    [Statement(name='int_lt', arguments=(Variable('x'), 3), line=None)]
    """

    def __init__(self, file: str | None = None) -> None:
        self.file = file
        self.variables: list[Variable] = []
        self.by_name: dict[str, Variable] = {}
        #: The variables that solutions show, in the order of their declarations.
        self.printed: list[Variable] = []
        self.statements: list[Statement] = []
        #: The positions of the statements of each group marked for complete equi-propagation.
        self.cep_groups: list[range] = []
        self.goal = Goal()

    def declare(
        self, name: str, domain: Domain | None = None, printed: bool = True, line: int | None = None
    ) -> Variable:
        """A new Boolean, or with a domain a new integer."""
        if name in self.by_name:
            first = self.by_name[name].line
            raise InputError(
                f"'{name}' is declared twice" + (f" (first on line {first})" if first else "")
            )
        variable = Variable(name, len(self.variables), domain, printed, line)
        self.variables.append(variable)
        self.by_name[name] = variable
        if printed:
            self.printed.append(variable)
        return variable

    def post(self, name: str, *arguments: Any, line: int | None = None) -> None:
        """Add a constraint. The caller answers for the types of its arguments."""
        if (constraint := CONSTRAINTS[name]).same_length:
            constraint.check_lengths(arguments)
        elif name == "int_array_regular" and any(len(row) != 3 for row in arguments[1]):
            raise InputError(f"each row of {name} needs 3 values")
        self.statements.append(statement_of((name, arguments, line)))

    def confine(self, variable: Variable, domain: Domain) -> None:
        """Keep a variable within a domain. A Boolean's values are 0 and 1."""
        if variable.domain is not None:
            self.post("int_in", variable, domain)
        else:
            literals = enumerate((-variable, variable))
            allowed = [x for value, x in literals if intersection(domain, ((value, value),))]
            self.post("bool_array_or", allowed)

    def as_written(self, position: int) -> Statement:
        """The statement that a message about the one at a position should name."""
        return self.statements[position]

    def copy(self: _Program) -> _Program:
        """A program that can be extended without changing this one. They share their variables."""
        program = copy.copy(self)
        for key, value in vars(self).items():
            if isinstance(value, (list, dict)):
                setattr(program, key, value.copy())
        return program
