"""Initial value problems."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _calls
from . import _signatures as c
from ._arguments import COMPLEX, Interval, choice, complex_number, interval_of, pair, real
from ._estimated import Estimated
from ._formulas import Coefficient, coefficient_of
from ._functions import Function
from ._native import library, make, sized
from ._objects import Wave, evaluate
from ._options import DEFAULTS, Options

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Unpack

START = 'a pair (value, derivative), "regular" or "wave"'


class Panel(NamedTuple):
    """One stretch of a solution. `method` is "wkb" or "taylor", and `order` the last term that was kept."""

    start: float
    end: float
    method: str
    order: int


class Solution(Wave):
    """y on its whole interval. It is real if the equation and the start are.

    `error` bounds hypot(|Δy|, |Δy'|/k) / hypot(|y|, |y'|/k) at every x, where k is the local wavenumber.
    """

    __slots__ = ("_has_real_equation",)
    _has_real_equation: bool

    def log_value(self, xs: ArrayLike) -> Any:
        """The complex ln y, which is finite where y overflows or underflows."""
        return evaluate(library.wkb_solution_logarithms, self._handle, xs, COMPLEX)

    def log_derivative(self, xs: ArrayLike) -> Any:
        """y'/y, which is finite where y overflows or underflows."""
        return evaluate(library.wkb_solution_logarithms, self._handle, xs, COMPLEX, True, self._is_real)

    def gradient(self, x: float, names: str | Iterable[str]) -> Estimated:
        """∂y(x) by the named parameters, with the start held as it was given. The error is absolute."""
        return self._gradient(library.wkb_solution_gradient, names, COMPLEX, real(x, "x"))

    def with_initial(self, value: complex, derivative: complex) -> Solution:
        """The solution of the same equation from other initial values. The panels are used again."""
        initial, is_real = _initial(complex_number(value, "value"), complex_number(derivative, "derivative"))
        handle = make(library.wkb_solution_with_initial, self._handle, initial)
        solution = Solution(handle, is_real and self._has_real_equation)
        solution._has_real_equation = self._has_real_equation
        return solution

    @property
    def panels(self) -> list[Panel]:
        """The panels, in order from the start."""
        return [
            Panel(panel.start, panel.end, "taylor" if panel.is_taylor else "wkb", panel.order)
            for panel in sized(library.wkb_solution_panels, self._handle, c.CPanel)
        ]


def solve(
    coefficient: Coefficient | Function | str,
    interval: Interval,
    start: tuple[complex, complex] | str,
    epsilon: float = 1.0,
    **options: Unpack[Options],
) -> Solution:
    """Solves ε²(y'' + 2γy') + a(x)y = 0 from the first end of a finite interval to the second.

    `start` is (y, y') there, or "regular" for the principal solution at a pole, or "wave" for the adiabatic vacuum.

    >>> y = wkb.solve("1", (0, np.pi), (1, 0), epsilon=0.001)
    >>> round(y(np.pi), 9), y.error < 1e-10
    (1.0, True)
    """
    equation = coefficient_of(coefficient, "coefficient")
    given: object
    if isinstance(start, str):
        function, given = library.wkb_solve_named, choice(start, "start", c.STARTS)
        is_real = given == c.STARTS["regular"]
    else:
        value, derivative = pair(start, "start", START)
        function = library.wkb_solve
        given, is_real = _initial(complex_number(value, "start"), complex_number(derivative, "start"))

    arguments = (equation._handle, real(epsilon, "epsilon"), *interval_of(interval), given)
    solution = Solution(_calls.handle(function, DEFAULTS.changed(options), *arguments), is_real and equation._is_real)
    solution._has_real_equation = equation._is_real
    return solution


def _initial(value: complex, derivative: complex) -> tuple[object, bool]:
    parts = c.ComplexPair(value.real, value.imag, derivative.real, derivative.imag)
    return parts, not (value.imag or derivative.imag)
