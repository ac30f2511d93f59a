"""The exceptions."""

from __future__ import annotations

import enum
import math


class Failure(str, enum.Enum):
    """Why a problem cannot be solved. Each member equals its name in lower case."""

    NOT_FINITE = "not_finite"
    NOT_SMOOTH = "not_smooth"
    WRONG_SIGN = "wrong_sign"
    NO_LIMIT = "no_limit"
    NO_SOLUTION = "no_solution"
    UNSUPPORTED = "unsupported"
    TOO_MUCH_WORK = "too_much_work"
    TOLERANCE_OUT_OF_REACH = "tolerance_out_of_reach"
    BEYOND_DOUBLES = "beyond_doubles"


class WkbError(RuntimeError):
    """A problem that cannot be solved as posed. `kind` is the cause. `x` and `energy` are the place, or NaN.

    >>> try:
    ...     wkb.solve("sqrt(x)", (1, -1), (1, 0))
    ... except wkb.WkbError as error:
    ...     print(error.kind.name)
    NOT_FINITE
    """

    __module__ = "wkb"

    def __init__(
        self, message: str, kind: Failure = Failure.UNSUPPORTED, x: float = math.nan, energy: float = math.nan
    ) -> None:
        super().__init__(message)
        self.kind = kind
        self.x = x
        self.energy = energy


class FormulaError(ValueError):
    """A mistake in a formula: `length` characters from `position` in `text`, which was given as `argument`."""

    __module__ = "wkb"

    def __init__(
        self, message: str, argument: str = "formula", text: str = "", position: int = 0, length: int = 0
    ) -> None:
        super().__init__(message)
        self.argument = argument
        self.text = text
        self.position = position
        self.length = length

    def __str__(self) -> str:
        reach = 60
        start = max(self.text.rfind("\n", 0, self.position) + 1, self.position - reach)
        line = self.text[start : self.position + reach].partition("\n")[0].replace("\t", " ")
        marks = " " * (self.position - start) + "^" * max(1, min(self.length, start + len(line) - self.position))
        return f"{self.argument}: {self.args[0]}\n    {line}\n    {marks}"


class KindError(ValueError, TypeError):
    """An argument of the wrong type. Like every other mistake, it is a ValueError."""


class Cancelled(Exception):
    """The library has seen a token. This never reaches the user."""
