"""Bound states, and the integrals of states."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from ctypes import c_uint64
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _calls
from . import _signatures as c
from ._arguments import COMPLEX, REAL, narrowed, pointer, wrong_kind
from ._callbacks import Sampled
from ._errors import FormulaError
from ._estimated import Estimated
from ._formulas import Coefficient, coefficient_of
from ._functions import Function
from ._native import library
from ._objects import evaluate
from ._options import DEFAULTS, Options
from ._waves import ContinuumState, State

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Unpack


class BoundState(State):
    """A level and its real ψ, with ∫wψ² = 1. `error` bounds the absolute error of `energy`.

    >>> psi = wkb.Spectrum(wkb.Potential("k*x^2", {"k": 1})).state(0)
    >>> round(psi(0), 6), psi.gradient(["k"]).value.round(6)
    (0.751126, array([0.5]))
    """

    __slots__ = ()

    @property
    def energy(self) -> float:
        """E."""
        return self._real(c.ENERGY)

    def gradient(self, names: str | Iterable[str]) -> Estimated:
        """∂E by the named parameters. The error is absolute."""
        return self._gradient(library.wkb_gradient_real, names, REAL)

    def matrix_element(self, other: BoundState, function: Callable[[float], Any] | str) -> Any:
        """∫ψ·f·φ·w, for a Python function or a formula f. `matrix_elements` has an estimate, and takes many states."""
        if not isinstance(other, BoundState):
            raise wrong_kind("other", "a BoundState", other)
        if isinstance(function, (str, Coefficient, Function)):
            return matrix_elements(self, other, function).value.item()
        arguments = (self._handle, other._handle, Sampled(function, "function"), None)
        return _calls.number(library.wkb_matrix_element, DEFAULTS, *arguments, calls_back=True)

    def _evaluate(self, xs: ArrayLike, derivative: bool) -> Any:
        return evaluate(library.wkb_evaluate_real, self._handle, xs, REAL, derivative)


Integrable = BoundState | ContinuumState


def matrix_elements(
    left: Integrable | Iterable[Integrable],
    right: Integrable | Iterable[Integrable],
    f: Coefficient | Function | str = "1",
    **options: Unpack[Options],
) -> Estimated:
    """∫ψ*·f·φ·w for each ψ of `left`, by rows, and each φ of `right`. The error is absolute.

    The states may belong to different potentials. One state in place of a list leaves out that dimension.

    >>> states = wkb.Spectrum("x^2").states(2)
    >>> abs(wkb.matrix_elements(states, states, "x")).round(6)
    array([[0.      , 0.707107],
           [0.707107, 0.      ]])
    """
    (rows, height), (columns, width) = _listed(left, "left"), _listed(right, "right")
    try:
        multiplier = coefficient_of(f, "f", rows[0]._variable if rows else "x")
    except FormulaError:
        if not (isinstance(f, str) and "x" in f):
            raise
        multiplier = coefficient_of(f, "f")

    results = np.empty(height + width, COMPLEX)
    arguments = (*_handles(rows), *_handles(columns), multiplier._handle, pointer(results), results.size)
    error = _calls.number(library.wkb_matrix_elements, DEFAULTS.changed(options), *arguments)
    is_real = multiplier._is_real and all(state._is_real for state in rows + columns)
    return Estimated(narrowed(results, is_real), error)


def _listed(states: object, name: str) -> tuple[list[Integrable], tuple[int, ...]]:
    if isinstance(states, Integrable):
        return [states], ()
    listed: list[Any] = list(states) if isinstance(states, Iterable) else [states]
    for state in listed:
        if not isinstance(state, Integrable):
            raise wrong_kind(name, "bound or continuum states", state)
    return listed, (len(listed),)


def _handles(states: list[Integrable]) -> tuple[Any, int]:
    return (c_uint64 * len(states))(*[state._handle.value for state in states]), len(states)
