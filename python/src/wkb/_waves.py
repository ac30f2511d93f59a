"""The results that are complex in general."""

from __future__ import annotations

from collections.abc import Iterable
from ctypes import byref, c_double
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from . import _signatures as c
from ._arguments import COMPLEX, REAL, names_of, narrowed, numbers, pointer
from ._estimated import Estimated
from ._native import Handle, library
from ._objects import Result, Wave, read

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


class State(Wave):
    """A wave whose `error` is that of a number, and whose values have an estimate of their own."""

    __slots__ = ()

    @property
    def value_error(self) -> float:
        """A bound on the relative error of ψ. From 1 up, ψ may be any mixture with a neighbouring state."""
        return self._real(c.VALUE_ERROR)


class BlochState(State):
    """A state of a `Lattice` on one cell, over which ∫w|ψ|² = 1. `error` bounds the absolute error of `energy`."""

    __slots__ = ("_band", "_phase")

    def __init__(self, handle: Handle, band: int, phase: float) -> None:
        super().__init__(handle)
        self._band = band
        self._phase = phase

    @property
    def band(self) -> int:
        """The band, from 0 for the lowest."""
        return self._band

    @property
    def phase(self) -> float:
        """The Bloch phase."""
        return self._phase

    @property
    def energy(self) -> float:
        """E."""
        return self._real(c.ENERGY)

    def gradient(self, names: str | Iterable[str]) -> Estimated:
        """∂E by the named parameters, at the same phase. The error is absolute."""
        return self._gradient(library.wkb_gradient_real, names, REAL)


class Mode(State):
    """A complex eigenvalue and its state, with ∫wψ² = 1. `error` bounds the absolute error of `energy`."""

    __slots__ = ()

    @property
    def energy(self) -> complex:
        """E. A resonance has E₀ − iΓ/2."""
        return self._complex(c.ENERGY)

    @property
    def frequency(self) -> complex:
        """The ω with E = threshold + ω². Its error is that of E, over 2|ω|."""
        return self._complex(c.FREQUENCY)

    @property
    def imaginary_error(self) -> float:
        """A bound on the error of Im E alone. For a narrow resonance it is far below `error`."""
        return self._real(c.IMAGINARY_ERROR)

    def gradient(self, names: str | Iterable[str]) -> Estimated:
        """∂E by the named parameters. The error is absolute."""
        return self._gradient(library.wkb_gradient, names, COMPLEX)


class ContinuumState(State):
    """A partial wave, which goes to exp(iδ)·sin(θ + δ). `error` bounds the absolute error of `s_matrix`."""

    __slots__ = ("_has_real_potential",)

    def __init__(self, handle: Handle, has_real_potential: bool, variable: str) -> None:
        super().__init__(handle, False, variable)
        self._has_real_potential = has_real_potential

    @property
    def energy(self) -> float:
        """E."""
        return self._real(c.ENERGY)

    @property
    def s_matrix(self) -> complex:
        """S = exp(2iδ). 1 − |S|² is what is absorbed."""
        return self._complex(c.S_MATRIX)

    @property
    def phase_shift(self) -> complex:
        """δ, with its real part between −π/2 and π/2. It is a float if the potential is real."""
        shift = read(self._handle, c.PHASE_SHIFT)
        return shift.real if self._has_real_potential and not shift.imag else shift

    def gradient(self, names: str | Iterable[str]) -> Estimated:
        """∂S by the named parameters, or by the energy if the potential names it. The error is absolute."""
        return self._gradient(library.wkb_gradient, names, COMPLEX)


class ScatteringGradient(NamedTuple):
    """½∂ln T + i·∂arg t, and ∂r. The error is absolute."""

    log_transmitted: Estimated
    reflected: Estimated


class ScatteringState(Wave):
    """What becomes of a wave of amplitude 1. `error` bounds the errors of ln T and √R, and the relative one of ψ."""

    __slots__ = ()

    @property
    def transmission(self) -> float:
        """T."""
        return self._real(c.TRANSMISSION)

    @property
    def log_transmission(self) -> float:
        """ln T, which is accurate where T underflows. It is −inf if the far lead is closed."""
        return self._real(c.LOG_TRANSMISSION)

    @property
    def reflection(self) -> float:
        """R. A complex potential absorbs 1 − T − R."""
        return self._real(c.REFLECTION)

    def gradient(self, names: str | Iterable[str]) -> ScatteringGradient:
        """The derivatives of both amplitudes by the named parameters, or by the energy if the potential names it."""
        texts, shape = names_of(names)
        transmitted, reflected, error = np.empty(shape, COMPLEX), np.empty(shape, COMPLEX), c_double()
        buffers = (pointer(transmitted), pointer(reflected), len(texts))
        library.wkb_scattering_gradient(self._handle, texts, len(texts), *buffers, byref(error))
        return ScatteringGradient(Estimated(transmitted, error.value), Estimated(reflected, error.value))


class LowEnergy(Result):
    """The a and r of k·cot δ = −1/a + rk²/2. `error` is relative. One that a long tail leaves undefined raises."""

    __slots__ = ()

    @property
    def scattering_length(self) -> complex:
        """a. It is a float if the potential is real."""
        return self._complex(c.SCATTERING_LENGTH)

    @property
    def effective_range(self) -> complex:
        """r. It is a float if the potential is real."""
        return self._complex(c.EFFECTIVE_RANGE)


class GreenFunction(Result):
    """G(x, y), with a relative `error`. The local density of states is −Im G(x, x)/π.

    >>> g = wkb.Spectrum("0").green(-1)
    >>> g([0, 1], 0).real.round(6)
    array([-0.5    , -0.18394])
    """

    __slots__ = ()

    @property
    def energy(self) -> complex:
        """E."""
        return self._complex(c.ENERGY)

    def __call__(self, x: ArrayLike, y: ArrayLike) -> Any:
        """G(x, y). The two are broadcast against each other."""
        return self._evaluate(x, y, derivative=False)

    def value(self, x: ArrayLike, y: ArrayLike) -> Any:
        """The same as calling it."""
        return self._evaluate(x, y, derivative=False)

    def derivative(self, x: ArrayLike, y: ArrayLike) -> Any:
        """∂G/∂x. At x = y it is the limit from the side of the second end."""
        return self._evaluate(x, y, derivative=True)

    def _evaluate(self, x: ArrayLike, y: ArrayLike, derivative: bool) -> Any:
        xs, ys = numbers(x, "x"), numbers(y, "y")
        try:
            xs, ys = (np.array(points, order="C") for points in np.broadcast_arrays(xs, ys))
        except ValueError:
            raise ValueError(f"x has the shape {xs.shape} and y has {ys.shape}, which do not broadcast.") from None

        results = np.empty(xs.shape, COMPLEX)
        buffers = (None, pointer(results)) if derivative else (pointer(results), None)
        library.wkb_green_evaluate(self._handle, pointer(xs), pointer(ys), xs.size, *buffers, xs.size)
        results = narrowed(results, self._is_real)
        return results if results.ndim else results.item()
