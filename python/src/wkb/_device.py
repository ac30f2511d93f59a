"""A potential between two leads."""

from __future__ import annotations

from collections.abc import Callable
from ctypes import byref, c_double
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from . import _calls
from . import _signatures as c
from ._arguments import COMPLEX, REAL, WHOLE_LINE, Array, Interval, choice, narrowed, numbers, pair, pointer, real
from ._callbacks import Sampled
from ._estimated import Estimated
from ._formulas import Potential
from ._functions import Function
from ._native import Handle, library
from ._options import Options
from ._problem import Problem
from ._solution import START
from ._waves import ScatteringState

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Unpack


class Amplitudes(NamedTuple):
    """The error of `transmitted` is relative, and that of `reflected` is absolute."""

    transmitted: Estimated
    reflected: Estimated


class Propagated(NamedTuple):
    """y and y' at the second end. Their error is relative, in the measure of a `Solution`."""

    values: Estimated
    derivatives: Estimated


class Densities(NamedTuple):
    """The charge ∫|ψ|²f dE at each point, the current ε∫Im(ψ*pψ')f dE, and a bound on their relative errors."""

    charge: Array
    current: float
    error: float


class Device(Problem):
    """A potential between two leads. A wave of amplitude 1 enters at the second end of the interval.

    >>> barrier = wkb.Device("sech(x)^2", epsilon=0.05)
    >>> barrier.transmission([0.95, 1.0, 1.05]).value.round(4)
    array([0.0414, 0.5098, 0.9586])
    """

    def __init__(
        self,
        potential: Potential | Function | str,
        interval: Interval = WHOLE_LINE,
        epsilon: float = 1.0,
        **options: Unpack[Options],
    ) -> None:
        super().__init__(potential, interval, epsilon, options)

    def _make(self) -> Handle:
        return _calls.handle(library.wkb_device_new, self._settings, *self._posed())

    def transmission(self, energies: ArrayLike, **options: Unpack[Options]) -> Estimated:
        """The probability T at each energy, on all cores. The error is that of ln T, so it is relative."""
        return self._sweep(library.wkb_device_transmission, options, numbers(energies, "energies"), REAL)

    def log_reflection(self, energies: ArrayLike, **options: Unpack[Options]) -> Estimated:
        """ln R at each energy, with its absolute error. Above a smooth barrier it keeps the digits of a tiny R."""
        return self._sweep(library.wkb_device_log_reflection, options, numbers(energies, "energies"), REAL)

    def amplitudes(self, energies: ArrayLike, **options: Unpack[Options]) -> Amplitudes:
        """The complex amplitudes of the transmitted and the reflected wave at each energy."""
        inputs = numbers(energies, "energies")
        transmitted, reflected = np.empty(inputs.shape, COMPLEX), np.empty(inputs.shape, COMPLEX)
        arguments = (self._handle, pointer(inputs), inputs.size, pointer(transmitted), pointer(reflected), inputs.size)
        error = _calls.number(library.wkb_device_amplitudes, self._settings.changed(options), *arguments)
        return Amplitudes(Estimated(transmitted, error), Estimated(reflected, error))

    def propagate(
        self, energies: ArrayLike, start: tuple[ArrayLike, ArrayLike] | str, **options: Unpack[Options]
    ) -> Propagated:
        """Solves the initial value problem across a finite interval at each energy, on all cores.

        `start` is as for `solve`, and its two parts may be arrays. Whatever enters a(x) linearly can be the energy.

        >>> values, derivatives = wkb.Device("0", (0, np.pi)).propagate([1, 4, 9], (1, 0))
        >>> values.value.round(9)
        array([-1.,  1., -1.])
        """
        inputs = numbers(energies, "energies")
        outputs = np.empty(inputs.shape, COMPLEX), np.empty(inputs.shape, COMPLEX)
        if isinstance(start, str):
            kind, initial = choice(start, "start", c.STARTS), []
        else:
            kind, initial = c.GIVEN, [_spread(part, inputs.shape) for part in pair(start, "start", START)]

        def prepare() -> None:
            for output, part in zip(outputs, initial, strict=False):
                output[...] = part

        error, settings = c_double(), self._settings.changed(options)
        arguments = (self._handle, kind, pointer(inputs), inputs.size, *map(pointer, outputs), inputs.size)
        _calls.run(library.wkb_device_propagate, settings, arguments, error, prepare=prepare)
        is_real = self._potential._is_real and kind != c.STARTS["wave"] and not any(part.imag.any() for part in initial)
        return Propagated(*[Estimated(narrowed(output, is_real), error.value) for output in outputs])

    def scatter(self, energy: float, **options: Unpack[Options]) -> ScatteringState:
        """The state at one energy, with its T, ln T and R."""
        arguments = (*self._posed(), real(energy, "energy"))
        return ScatteringState(_calls.handle(library.wkb_scatter, self._settings.changed(options), *arguments))

    def densities(
        self, distribution: Callable[[float], Any], max_energy: float, xs: ArrayLike = (), **options: Unpack[Options]
    ) -> Densities:
        """The charge at `xs` and the current of the waves that enter, weighed by f(E) up to `max_energy`.

        The tolerance is 1e-8 by default.
        """
        points = numbers(xs, "xs")
        charge, current, settings = np.empty(points.shape), c_double(), self._settings.changed(options)
        arguments = (
            *self._posed(), Sampled(distribution, "distribution"), None, real(max_energy, "max_energy"),
            pointer(points), points.size, pointer(charge), points.size, byref(current),
        )
        error = _calls.number(library.wkb_densities, settings, *arguments, calls_back=True)
        return Densities(charge, current.value, error)


def _spread(part: object, shape: tuple[int, ...]) -> Array:
    values = numbers(part, "start", COMPLEX)
    if not np.isfinite(values).all():
        raise ValueError("start must be finite.")
    try:
        return np.broadcast_to(values, shape)
    except ValueError:
        raise ValueError(f"start has the shape {values.shape}, but energies has {shape}.") from None
