"""What a spectrum, a device and a lattice have in common."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from . import _calls
from ._arguments import Array, Interval, interval_of, pointer, real
from ._estimated import Estimated
from ._formulas import Potential, potential_of
from ._functions import Function
from ._native import Export
from ._objects import Recipe
from ._options import DEFAULTS, Options

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack


class Problem(Recipe):
    """A potential on an interval. It is immutable, may be shared between threads, and pickles as its arguments."""

    def __init__(
        self, potential: Potential | Function | str, interval: Interval, epsilon: float, options: Options
    ) -> None:
        self._potential = potential_of(potential)
        self._interval = interval_of(interval)
        self._epsilon = real(epsilon, "epsilon")
        self._settings = DEFAULTS.changed(options)
        self._handle = self._make()

    @property
    def potential(self) -> Potential:
        """V, p and w."""
        return self._potential

    @property
    def interval(self) -> Interval:
        """The two ends, as they were given."""
        return self._interval

    @property
    def epsilon(self) -> float:
        """ε."""
        return self._epsilon

    def with_options(self, **options: Unpack[Options]) -> Self:
        """The same problem with some `Options` changed. The two share their preparation."""
        other = self._copy()
        other._settings = self._settings.changed(options)
        return other

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._potential!r}, {self._interval}, epsilon={self._epsilon})"

    def _posed(self) -> tuple[object, ...]:
        return self._potential._handle, self._epsilon, *self._interval

    def _sweep(self, function: Export, options: Options, inputs: Array, dtype: np.dtype[Any], *first: int) -> Estimated:
        results, count = np.empty(inputs.shape, dtype), inputs.size
        arguments = (self._handle, *first, pointer(inputs), count, pointer(results), count)
        return Estimated(results, _calls.number(function, self._settings.changed(options), *arguments))
