"""The exceptions pybee raises."""

from __future__ import annotations


class PybeeError(Exception):
    """Base of every error that pybee raises on purpose."""


class InputError(PybeeError, ValueError):
    """Bad input: a faulty model, file or option. Prints as ``file:line:column: cause``.

    >>> str(InputError("unknown name 'x'", "a.bee", 3, 8))
    "a.bee:3:8: unknown name 'x'"
    """

    def __init__(
        self,
        cause: str,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        super().__init__(cause, file, line, column)
        self.cause = cause
        self.file = file
        self.line = line
        self.column = column

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        return f"{place}: {self.cause}" if place else self.cause


class SizeLimitError(InputError):
    """The encoding would have more clauses than the option ``max_clauses`` allows."""


class PrologError(PybeeError):
    """Prolog is missing, or could not finish a request. The next request starts afresh."""


class InternalError(PybeeError):
    """pybee caught itself being wrong. Please report the model."""
