"""Periodic potentials."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import _calls
from ._arguments import REAL, Interval, numbers, real, whole
from ._estimated import Estimated
from ._formulas import Potential
from ._functions import Function
from ._native import Handle, library
from ._options import Options
from ._problem import Problem
from ._waves import BlochState

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Unpack


class Lattice(Problem):
    """A potential that repeats without end. The interval is one period, and a phase is the wavenumber times it.

    >>> wkb.Lattice("2*cos(2*x)", (0, np.pi)).energies(0, [0, np.pi]).value.round(6)
    array([-0.455139, -0.110249])
    """

    def __init__(
        self,
        potential: Potential | Function | str,
        interval: Interval,
        epsilon: float = 1.0,
        **options: Unpack[Options],
    ) -> None:
        super().__init__(potential, interval, epsilon, options)

    def _make(self) -> Handle:
        return _calls.handle(library.wkb_lattice_new, self._settings, *self._posed())

    def energies(self, band: int, phases: ArrayLike, **options: Unpack[Options]) -> Estimated:
        """The energies of one band, counted from 0, at each phase. The error is absolute."""
        return self._sweep(library.wkb_lattice_energies, options, numbers(phases, "phases"), REAL, whole(band, "band"))

    def state(self, band: int, phase: float, **options: Unpack[Options]) -> BlochState:
        """The Bloch state, which one period multiplies by exp(i·phase)."""
        band, phase = whole(band, "band"), real(phase, "phase")
        settings = self._settings.changed(options)
        return BlochState(_calls.handle(library.wkb_lattice_state, settings, self._handle, band, phase), band, phase)
