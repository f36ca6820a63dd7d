"""Reading the models of prolog/pybee/library/problem.pl, whose types Prolog has checked.

A variable is a string, a constant is an integer, and a negation is a tuple of one.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from pybee.errors import InputError, PybeeError
from pybee.language.collector import collector_paused
from pybee.language.constraints import CONSTRAINTS
from pybee.language.dialects import RELEASE, translate
from pybee.language.program import Goal, Operand, Program, Variable, make_domain
from pybee.solve.backends import solver_name


class DomainError(PybeeError):
    """Becomes Prolog's ``domain_error(domain, culprit)``."""

    def __init__(self, domain: str, culprit: str | int, hint: str) -> None:
        super().__init__(hint)
        self.domain, self.culprit, self.hint = domain, culprit, hint


def read_solver(name: str | None) -> str | None:
    """The exact name of a solver, if one is chosen."""
    try:
        return None if name is None else solver_name(name)
    except InputError as error:
        raise DomainError("bee_solver", str(name), error.cause) from None


class ModelReader:
    """Builds the program of a request."""

    @collector_paused()
    def __init__(self, request: Mapping[str, Any]) -> None:
        self.program = Program()
        #: By their names in the request, which the user's names do not replace.
        self.variables: dict[str, Variable] = {}
        self._declare(request["variables"], dict(reversed(request["names"])))
        self._post(request["statements"])
        if str(request.get("dialect")) == RELEASE:
            translate(self.program)
        if request["objective"] is not None:
            self.program.goal = Goal(self._integer(request["objective"]), request["maximize"])

    def _declare(self, declarations: list[list[Any]], given: dict[str, str]) -> None:
        taken = set(given.values())
        for key, intervals, printed in declarations:
            name = given.get(key, key)
            while key not in given and name in taken:
                name += "_"
            if name in self.program.by_name or not (name and name.isprintable()):
                raise DomainError("bee_name", name, "a name is printable and names one variable")
            domain = None if intervals == "boolean" else make_domain(intervals)
            self.variables[key] = self.program.declare(name, domain, printed)

    def _post(self, statements: list[list[Any]]) -> None:
        program, variables = self.program, self.variables
        for name, arguments, position in statements:
            if name == "cep":
                start = len(program.statements)
                self._post(arguments)
                program.cep_groups.append(range(start, len(program.statements)))
            else:
                letters = CONSTRAINTS[name].signature
                operands = [
                    variables[term] if type(term) is str else self._argument(letter, term)
                    for letter, term in zip(letters, arguments, strict=True)
                ]
                program.post(name, *operands, line=position)

    def _argument(self, letter: str, term: Any) -> Any:
        match letter:
            case "x":
                return self._literal(term)
            case "i":
                return self._integer(term)
            case "X":
                return list(map(self._literal, term))
            case "I":
                return list(map(self._integer, term))
            case "D":
                return make_domain(term)
            case "R":
                return tuple(map(tuple, term))
        return term

    def _literal(self, term: Any) -> Operand:
        return term > 0 if isinstance(term, int) else self._integer(term)

    def _integer(self, term: Any) -> Operand:
        if isinstance(term, str):
            return self.variables[term]
        return term if isinstance(term, int) else -self._integer(term[0])
