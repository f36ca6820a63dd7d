"""Reading ``.bee`` text into a program."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable
from typing import Any

from pybee.errors import InputError
from pybee.formats.bee_names import Names
from pybee.formats.bee_plain import PlainLines
from pybee.formats.bee_syntax import RELEASE_HINT, Line, LineParser, Term, fault, unquote
from pybee.formats.files import normalise_text, numbered_lines
from pybee.language.collector import collector_paused
from pybee.language.constraints import CONSTRAINTS, TYPES
from pybee.language.declarations import DECLARATIONS, declare
from pybee.language.dialects import OWN, RELEASE, translate
from pybee.language.program import Goal, Program, make_domain
from pybee.language.shorthands import SHORTHANDS

KEYWORDS = ("solve", "begin", "end")
_MAXIMIZE = {"minimize": False, "minimise": False, "maximize": True, "maximise": True}
_CALL = re.compile(r"\w\s*\(")
#: How bits declare an integer: the form, and how many more values it has than bits.
_DECLARED_BY_BITS = {
    "int_order2bool_array": ("new_int", 1),
    "int_direct2bool_array": ("new_int_direct", 0),
}

Warn = Callable[[str], None]


def _python_warning(message: str) -> None:
    warnings.warn(message, stacklevel=2)


def parse_program(
    text: str, file: str | None = None, dialect: str = OWN, warn: Warn = _python_warning
) -> Program:
    """The program in a text, in pybee's own meanings. Raises ``InputError`` at the first fault."""
    reader = _Reader(file, dialect == RELEASE, warn)
    reader.read(text, _raise)
    program = reader.program
    if dialect == RELEASE:
        program.printed = [variable for variable in program.printed if variable.printed]
        translate(program)
    return program


def find_errors(
    text: str, file: str | None = None, dialect: str = OWN, warn: Warn = _python_warning
) -> list[InputError]:
    """Every fault in a text, in order."""
    errors: list[InputError] = []
    _Reader(file, dialect == RELEASE, warn).read(text, errors.append)
    return errors


def _raise(error: InputError) -> None:
    raise error from None


class _Reader:
    def __init__(self, file: str | None, release: bool, warn: Warn) -> None:
        self.program = Program(file)
        self._release, self._warn = release, warn
        self._names = Names(self.program, release)
        self._goal_line = 0
        # The line and the first statement of the group that has begun and not ended.
        self._group_line = self._group_start = 0
        # Faults of the line being read, other than the one that ends it.
        self._faults: list[InputError] = []

    @collector_paused()
    def read(self, text: str, report: Callable[[InputError], None]) -> None:
        names, file = self._names, self.program.file or "<text>"
        warned, read_plain = False, PlainLines(self.program, names).read
        for number, content in numbered_lines(normalise_text(text)):
            names.line = number
            if self._goal_line:
                if self._release:
                    break
                if not warned and _CALL.search(content.partition("%")[0]):
                    warned = True
                    self._warn(
                        f"{file}:{number}: warning: a constraint after the solve line counts;"
                        " with --dialect 2017 reading stops there"
                    )
            if read_plain(content, number):
                continue
            try:
                if line := LineParser(content, self._release).line(KEYWORDS):
                    self._read_line(line, number)
                    if _CALL.search(line.trailing.partition("%")[0]):
                        self._warn(f"{file}:{number}: warning: only one constraint a line is read")
            except InputError as error:
                self._faults.append(error)
            for found in sorted(self._faults, key=lambda found: found.column or 0):
                report(InputError(found.cause, file, number, found.column))
            self._faults.clear()
        if self._group_line:
            report(InputError("this group has no 'end cep'", file, self._group_line, 1))

    def _read_line(self, line: Line, number: int) -> None:
        try:
            if line.head == "solve":
                self._read_goal(line, number)
            elif line.head in KEYWORDS:
                self._read_group_mark(line, number)
            elif line.head in DECLARATIONS:
                self._read_declaration(line, number)
            elif line.head in CONSTRAINTS:
                self._read_constraint(line, number)
            elif line.head in SHORTHANDS:
                self._read_shorthand(line, number)
            else:
                raise InputError(_unknown(line.head))
        except InputError as error:
            raise fault(error.cause, error.column or line.column) from None

    def _read_constraint(self, line: Line, number: int) -> None:
        signature = _matching(line, (CONSTRAINTS[line.head].signature,), named=False)
        if line.head == "bool2int":
            self._argument("x", line.arguments[0])
            name = unquote(line.arguments[1].word or "")
            if name is not None and name not in self.program.by_name:
                self.program.declare(name, ((0, 1),), line=number)
            self._faults.clear()
        elif line.head in _DECLARED_BY_BITS:
            line = self._declare_by_bits(line, number)
        arguments = list(map(self._argument, signature, line.arguments))
        if not self._faults:
            self.program.post(line.head, *arguments, line=number)

    def _declare_by_bits(self, line: Line, number: int) -> Line:
        """Declare the integer if it is new. An offset that is a new name too is then 0."""
        integer, bits, offset = line.arguments
        name = unquote(integer.word or "")
        if name is None or name in self.program.by_name:
            return line
        if not self._release:
            cause = f"undeclared integer '{name}': declare it with new_int before this"
            raise fault(cause + RELEASE_HINT, integer.column)
        if (word := unquote(offset.word or "")) and word not in self.program.by_name:
            offset = Term(offset.column, "0")
        form, more = _DECLARED_BY_BITS[line.head]
        low = self._argument("c", offset)
        self._faults.clear()  # the caller finds them again
        declare(self.program, form, name, [low, low + len(bits.items or ()) + more - 1], number)
        return line._replace(arguments=[integer, bits, offset])

    def _read_shorthand(self, line: Line, number: int) -> None:
        form = SHORTHANDS[line.head]
        signature = _matching(line, (form.signature,), named=False)
        arguments = list(map(self._argument, signature, line.arguments))
        if not self._faults:
            for name, parts in form.expand(*arguments):
                self.program.post(name, *parts, line=number)

    def _read_declaration(self, line: Line, number: int) -> None:
        form = DECLARATIONS[line.head]
        first = line.arguments[0] if line.arguments else Term(line.column)
        name = unquote(first.word or "")
        try:
            signature = _matching(line, form.signatures, named=True)
            if name is None:
                raise fault("expected the name of the new variable", first.column)
            arguments = list(map(self._argument, signature, line.arguments[1:]))
            if not self._faults:
                self._declare(line.head, name, arguments, first.column, number)
        finally:
            # Even a faulty declaration declares, or each use would be reported as well.
            if name is not None and name not in self.program.by_name:
                self.program.declare(name, () if form.signatures[0] else None, line=number)

    def _declare(self, form: str, name: str, arguments: list[Any], column: int, line: int) -> None:
        used = self._names.undeclared.get(name)
        if self._release and name in self.program.by_name and (used is None or arguments):
            self._names.shadow(name)
            used = None
        if used is None:
            hint = RELEASE_HINT if name in self.program.by_name else ""
            try:
                declare(self.program, form, name, arguments, line)
            except InputError as error:
                raise fault(error.cause + hint, column) from None
        elif arguments:
            raise fault(f"'{name}' was used as a literal on line {used.line}{RELEASE_HINT}", column)
        else:
            del self._names.undeclared[name]
            used.line, used.printed = line, DECLARATIONS[form].printed
            if used.printed:
                self.program.printed.append(used)

    def _argument(self, letter: str, term: Term) -> Any:
        """The value of an argument; after a fault, which is noted, anything."""
        try:
            if letter.islower():
                if term.word is None:
                    raise InputError(f"expected a single {TYPES[letter]}")
                return self._names.by_letter[letter][term.word]
            if term.items is None:
                raise InputError("expected a list in square brackets")
        except InputError as error:
            self._faults.append(fault(error.cause, term.column))
            return 0 if letter.islower() else ()
        if letter == "D":
            return make_domain(map(self._interval, term.items))
        if letter == "M":
            return [self._argument("X", row) for row in term.items]
        if letter == "R":
            return tuple(tuple(self._argument("C", row)) for row in term.items)
        return [self._argument(letter.lower(), item) for item in term.items]

    def _interval(self, term: Term) -> tuple[int, int]:
        if term.interval is None:
            value = self._argument("c", term)
            return value, value
        return self._argument("c", term.interval[0]), self._argument("c", term.interval[1])

    def _read_group_mark(self, line: Line, number: int) -> None:
        if [term.word for term in line.arguments] != ["cep"]:
            raise InputError(f"expected '{line.head} cep'")
        if line.head == "begin":
            if self._group_line:
                raise InputError(f"the group from line {self._group_line} has not ended")
            self._group_line, self._group_start = number, len(self.program.statements)
        elif self._group_line:
            self.program.cep_groups.append(range(self._group_start, len(self.program.statements)))
            self._group_line = 0
        else:
            raise InputError("'end cep' without 'begin cep'")

    def _read_goal(self, line: Line, number: int) -> None:
        if self._goal_line:
            raise InputError(
                f"a second solve line (the first is line {self._goal_line}){RELEASE_HINT}"
            )
        self._goal_line = number
        kind, *rest = line.arguments or [Term(line.column)]
        if kind.word == "satisfy" and len(rest) <= 1:
            count = self._argument("c", rest[0]) if rest else 1
            if count < 0 and not self._release:
                cause = "the number of solutions must not be negative: 0 means all"
                raise fault(cause + RELEASE_HINT, rest[0].column)
            self.program.goal = Goal(solutions=max(count, 0))
        elif kind.word in _MAXIMIZE and len(rest) == 1:
            self.program.goal = Goal(self._argument("i", rest[0]), _MAXIMIZE[kind.word])
        else:
            raise fault("expected satisfy, satisfy(N), minimize v or maximize v", kind.column)


def _matching(line: Line, signatures: tuple[str, ...], named: bool) -> str:
    for signature in signatures:
        if len(signature) + named == len(line.arguments):
            return signature
    forms = [["name"] * named + [TYPES[letter] for letter in signature] for signature in signatures]
    wanted = " or ".join(f"{len(form)} ({', '.join(form)})" for form in forms)
    raise InputError(
        f"wrong number of arguments: {line.head} takes {wanted}, not {len(line.arguments)}"
    )


def _unknown(head: str) -> str:
    import difflib

    known = {name.lower(): name for name in (*CONSTRAINTS, *DECLARATIONS, *SHORTHANDS)}
    nearest = difflib.get_close_matches(head[:80].lower(), known, n=1, cutoff=0.5)
    hint = f"; did you mean {known[nearest[0]]}?" if nearest else ""
    return f"unknown constraint '{head[:80]}'{hint}"
