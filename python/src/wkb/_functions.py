"""Real functions from data, for formulas to call."""

from __future__ import annotations

from collections.abc import Callable
from ctypes import byref, c_double
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _calls
from . import _signatures as c
from ._arguments import Array, Interval, choice, column, interval_of, numbers, pointer, real
from ._callbacks import Sampled
from ._native import Handle, describe, library, make
from ._objects import Recipe, evaluate, read
from ._options import DEFAULTS

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


class Function(Recipe):
    """A real function from `table`, `smooth_table`, `layers` or `function`, which a formula calls by name.

    Outside its range it is undefined. Estimates are for this function, not for the truth behind the data.

    >>> ramp = wkb.table([0, 1], [0, 10], "linear")
    >>> wkb.Potential("U(min(x, 1)) + 1", {"U": ramp})([0.5, 7])
    array([ 6., 11.])
    """

    def __init__(self, maker: Callable[..., Handle], *arguments: object) -> None:
        if maker not in (_table, _smooth_table, _layers, _fit):
            raise TypeError("A Function comes from wkb.table, wkb.smooth_table, wkb.layers or wkb.function.")
        self._maker: Callable[..., Handle] = maker
        self._arguments = arguments
        self._handle = self._make()

    def _make(self) -> Handle:
        return self._maker(*self._arguments)

    def __call__(self, xs: ArrayLike) -> Any:
        """The value at a point, or an array of the shape of `xs`. At a jump it is the one from above."""
        return evaluate(library.wkb_evaluate_real, self._handle, xs)

    @property
    def deviation(self) -> float:
        """The most by which a `smooth_table` misses a row. For any other function it is 0."""
        return read(self._handle, c.DEVIATION).real

    def __repr__(self) -> str:
        return f"<Function {describe(self._handle)}>"


def table(xs: ArrayLike, values: ArrayLike, interpolation: str = "spline") -> Function:
    """Interpolates rows, as "spline", "linear", "steps" or "monotone". An x that is given twice marks a jump.

    >>> wkb.table([0, 1, 2], [0, 2, 3], "linear")(1.5)
    2.5
    """
    return Function(_table, *_rows(xs, values), choice(interpolation, "interpolation", c.INTERPOLATIONS))


def smooth_table(xs: ArrayLike, values: ArrayLike, noise: float | None = None) -> Function:
    """Fits rounded samples of a smooth curve, so that a solve costs what the curve costs, however many rows it has.

    `noise` is the absolute error of a value. By default it is found from the rows.

    >>> xs = np.linspace(0, 3, 3001)
    >>> round(wkb.smooth_table(xs, np.sin(xs).round(8))(1), 6)
    0.841471
    """
    return Function(_smooth_table, *_rows(xs, values), None if noise is None else real(noise, "noise"))


def layers(
    thicknesses: ArrayLike, values: ArrayLike, roughness: ArrayLike | None = None, start: float = 0
) -> Function:
    """n layers from x = `start` on, between two half-spaces, so with n + 2 values.

    `roughness` is the standard deviations of the n + 1 error-function edges, or one for all. 0 is sharp.

    >>> wkb.layers([2, 3], [0, 5, 7, 1])([-1, 1, 4, 9])
    array([0., 5., 7., 1.])
    """
    widths = column(thicknesses, "thicknesses")
    edges = numbers(() if roughness is None else roughness, "roughness")
    edges = column(edges, "roughness") if edges.ndim else np.full(len(widths) + 1, edges)
    return Function(_layers, widths, column(values, "values"), edges, real(start, "start"))


def function(
    function: Callable[[float], Any],
    interval: Interval,
    breaks: ArrayLike = (),
    noise: float = 0,
    resolution: float | None = None,
) -> Function:
    """Fits a Python function of one float to a few units of roundoff, and finds its jumps and kinks.

    It is called now, on this thread, and once more wherever the result is unpickled. `breaks` are known jumps and
    narrow features. `noise` is the error to accept, as a fraction of the largest value. `resolution` is the width of
    the narrowest feature that is sure to be found, by default 1/2,000 of the interval.

    >>> import math
    >>> round(wkb.function(math.gamma, (1, 5))(4), 10)
    6.0
    """
    width = None if resolution is None else real(resolution, "resolution")
    places = column(np.atleast_1d(numbers(breaks, "breaks")), "breaks")
    return Function(_fit, function, interval_of(interval), places, real(noise, "noise"), width)


def _rows(xs: ArrayLike, values: ArrayLike) -> tuple[Array, Array]:
    points, heights = column(xs, "xs"), column(values, "values")
    if len(points) != len(heights):
        raise ValueError(f"values has {len(heights)} entries, but xs has {len(points)}.")
    return points, heights


def _span(array: Array) -> tuple[Any, int]:
    # An array that was unpickled may be read-only.
    return pointer(numbers(array, "")), len(array)


def _optional(number: float | None) -> Any:
    return None if number is None else byref(c_double(number))


def _table(xs: Array, values: Array, interpolation: int) -> Handle:
    return make(library.wkb_function_table, _span(xs)[0], *_span(values), interpolation)


def _smooth_table(xs: Array, values: Array, noise: float | None) -> Handle:
    return make(library.wkb_function_smooth_table, _span(xs)[0], *_span(values), _optional(noise))


def _layers(thicknesses: Array, values: Array, roughness: Array, start: float) -> Handle:
    return make(library.wkb_function_layers, *_span(thicknesses), *_span(values), *_span(roughness), start)


def _fit(
    function: Callable[[float], Any], interval: Interval, breaks: Array, noise: float, resolution: float | None
) -> Handle:
    arguments = (Sampled(function, "function"), None, *interval, *_span(breaks), noise, _optional(resolution))
    return _calls.handle(library.wkb_function_fit, DEFAULTS, *arguments, calls_back=True)
