"""Levels, modes, partial waves and Green's function."""

from __future__ import annotations

import math
from ctypes import c_int64
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _calls
from . import _signatures as c
from ._arguments import (
    COMPLEX,
    WHOLE_LINE,
    Interval,
    choice,
    complex_number,
    numbers,
    pair,
    pointer,
    real,
    whole,
)
from ._estimated import Estimated
from ._formulas import Potential
from ._functions import Function
from ._levels import BoundState
from ._native import Export, Handle, items, library
from ._options import Options
from ._problem import Problem
from ._waves import ContinuumState, GreenFunction, LowEnergy, Mode

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Unpack

End = str | tuple[float, float]

_ENDLESS = 2**63 - 1


class Spectrum(Problem):
    """The eigenvalue problem −ε²(pψ')' + Vψ = Ewψ between two ends, each of which may be infinite or lie on a pole.

    Each of `ends` is "natural" (ψ = 0 at a wall, and the principal solution elsewhere), "neumann", "outgoing", or
    (a, b) for aψ + b·pψ' = 0. One name stands for both ends.

    >>> box = wkb.Spectrum("0", (0, np.pi), ends=("natural", "neumann"))
    >>> box.energies(3).value.round(9)
    array([0.25, 2.25, 6.25])
    """

    def __init__(
        self,
        potential: Potential | Function | str,
        interval: Interval = WHOLE_LINE,
        epsilon: float = 1.0,
        *,
        ends: tuple[End, End] | str = "natural",
        **options: Unpack[Options],
    ) -> None:
        self._ends = tuple(map(_end, (ends, ends) if isinstance(ends, str) else pair(ends, "ends", "a pair of ends")))
        super().__init__(potential, interval, epsilon, options)

    def _make(self) -> Handle:
        ends = (c.CEnd * 2)(*[c.CEnd(*end) for end in self._ends])
        for end, x in zip(ends, self._interval, strict=True):
            # With p = w = 1 a state that dies away has ψ' → 0 too, so there the two conditions are one.
            if end.kind == c.ENDS["neumann"] and math.isinf(x) and not self._potential._has_mass_or_weight():
                end.kind = c.ENDS["natural"]
        return _calls.handle(library.wkb_spectrum_new, self._settings, *self._posed(), ends)

    def __repr__(self) -> str:
        ends = tuple((a, b) if kind == c.ROBIN else list(c.ENDS)[kind] for kind, a, b in self._ends)
        return f"{super().__repr__()[:-1]}, ends={ends})"

    @property
    def threshold(self) -> float:
        """The energy at which the continuum begins, or inf."""
        return _calls.number(library.wkb_spectrum_threshold, self._settings, self._handle)

    def count_below(self, energy: float, **options: Unpack[Options]) -> Any:
        """How many levels lie below an energy: an int, or math.inf if they never end."""
        count, arguments = c_int64(), (self._handle, real(energy, "energy"))
        _calls.run(library.wkb_spectrum_count_below, self._settings.changed(options), arguments, count)
        return math.inf if count.value == _ENDLESS else count.value

    def energies(self, count: int, *, first: int = 0, **options: Unpack[Options]) -> Estimated:
        """The energies of `count` levels from the index `first` on, without their states. The error is absolute."""
        results = np.empty(whole(count, "count"))
        arguments = (self._handle, whole(first, "first"), pointer(results), len(results))
        error = _calls.number(library.wkb_spectrum_energies, self._settings.changed(options), *arguments)
        return Estimated(results, error)

    def state(self, index: int, **options: Unpack[Options]) -> BoundState:
        """The level with `index` nodes, and its state."""
        return self._bound(self._find(library.wkb_spectrum_state, options, whole(index, "index")))

    def states(self, count: int, *, first: int = 0, **options: Unpack[Options]) -> list[BoundState]:
        """`count` levels from the index `first` on, with their states, on all cores."""
        found = self._find(library.wkb_spectrum_states, options, whole(first, "first"), whole(count, "count"))
        return [self._bound(handle) for handle in items(found)]

    def modes(self, corner: complex, opposite_corner: complex, **options: Unpack[Options]) -> list[Mode]:
        """Every eigenvalue in a rectangle of complex energies, by rising real part.

        >>> [mode] = wkb.Spectrum("10*sech(x)^2", ends="outgoing").modes(8 - 4j, 11 - 2j)
        >>> print(f"{mode.energy:.6f}")
        9.500000-3.122499j
        """
        return self._modes(library.wkb_spectrum_modes, corner, opposite_corner, options)

    def quasinormal_modes(self, corner: complex, opposite_corner: complex, **options: Unpack[Options]) -> list[Mode]:
        """Every mode in a rectangle of frequencies ω, with E = threshold + ω² and Re ω > 0, overtones included."""
        return self._modes(library.wkb_spectrum_quasinormal_modes, corner, opposite_corner, options)

    def phase_shift(self, energy: float, **options: Unpack[Options]) -> float:
        """The δ in ψ → sin(kx + δ), which includes −lπ/2. `continuum_state` has an estimate, and Coulomb tails."""
        settings = self._settings.changed(options)
        return _calls.number(library.wkb_spectrum_phase_shift, settings, self._handle, real(energy, "energy"))

    def continuum_state(self, energy: float, l: int = 0, **options: Unpack[Options]) -> ContinuumState:
        """The wave that is scattered off the first end, with its S and δ. The second end is inf.

        V holds the centrifugal term: `l` only names the free or Coulomb wave that δ is measured against.
        """
        found = self._find(library.wkb_spectrum_continuum_state, options, real(energy, "energy"), whole(l, "l"))
        return ContinuumState(found, self._potential._is_real, self._potential._variable)

    def s_matrix(self, energies: ArrayLike, l: int = 0, **options: Unpack[Options]) -> Estimated:
        """The S of `continuum_state` at many energies, on all cores. The error is absolute."""
        inputs = numbers(energies, "energies")
        return self._sweep(library.wkb_spectrum_s_matrix, options, inputs, COMPLEX, whole(l, "l"))

    def low_energy(self, **options: Unpack[Options]) -> LowEnergy:
        """The scattering length and the effective range of the s wave."""
        return LowEnergy(self._find(library.wkb_spectrum_low_energy, options), self._potential._is_real)

    def green(self, energy: complex, **options: Unpack[Options]) -> GreenFunction:
        """The G with (Ew − H)G = δ(x − y) and this spectrum's ends. In a continuum it is the limit from above."""
        number = complex_number(energy, "energy")
        found = self._find(library.wkb_spectrum_green, options, c.Complex(number.real, number.imag))
        return GreenFunction(found, self._potential._is_real and not number.imag)

    def _find(self, function: Export, options: Options, *arguments: object) -> Handle:
        return _calls.handle(function, self._settings.changed(options), self._handle, *arguments)

    def _bound(self, handle: Handle) -> BoundState:
        return BoundState(handle, True, self._potential._variable)

    def _modes(self, function: Export, corner: complex, opposite_corner: complex, options: Options) -> list[Mode]:
        one, other = complex_number(corner, "corner"), complex_number(opposite_corner, "opposite_corner")
        found = self._find(function, options, c.ComplexPair(one.real, one.imag, other.real, other.imag))
        return [Mode(handle) for handle in items(found)]


def _end(end: object) -> tuple[int, float, float]:
    if isinstance(end, str):
        return choice(end, "each of ends", c.ENDS), 0, 0
    a, b = pair(end, "each of ends", '"natural", "neumann", "outgoing" or a pair (a, b)')
    return c.ROBIN, real(a, "ends"), real(b, "ends")
