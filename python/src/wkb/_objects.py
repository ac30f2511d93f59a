"""What the objects that hold a handle have in common."""

from __future__ import annotations

from collections.abc import Iterable
from ctypes import byref, c_double
from functools import cached_property
from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np

from . import _signatures as c
from ._arguments import COMPLEX, REAL, names_of, narrowed, numbers, pointer
from ._estimated import Estimated
from ._native import Export, Handle, describe, library

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Self


class Recipe:
    """Pickles as the arguments that made it, and makes its handle again at the first use.

    Unpickling must not fail, since a process pool would then wait for ever for the worker that died of it.
    """

    def _make(self) -> Handle:
        raise NotImplementedError

    @cached_property
    def _handle(self) -> Handle:
        return self._make()

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_handle"}

    def _copy(self) -> Self:
        """One that shares the handle."""
        other = object.__new__(type(self))
        vars(other).update(vars(self))
        return other


class Result:
    """What a call has found. It is immutable, and may be shared between threads."""

    __slots__ = ("__weakref__", "_handle", "_is_real", "_variable")

    def __init__(self, handle: Handle, is_real: bool = False, variable: str = "x") -> None:
        if type(handle) is not Handle:
            raise TypeError(f"A {type(self).__name__} is the result of a call, and cannot be made directly.")
        self._handle = handle
        self._is_real = is_real
        self._variable = variable

    @property
    def error(self) -> float:
        """The error estimate. The class says what it bounds."""
        return self._real(c.ERROR)

    def _real(self, which: int) -> float:
        return read(self._handle, which).real

    def _complex(self, which: int) -> complex:
        number = read(self._handle, which)
        return number.real if self._is_real and not number.imag else number

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {describe(self._handle)}>"

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"A {type(self).__name__} cannot be pickled. Send its numbers, or the problem that it solves.")


class Wave(Result):
    """A result that is a function of x."""

    __slots__ = ()

    def __call__(self, xs: ArrayLike) -> Any:
        """The value at a point, or an array of the shape of `xs`. Sorted points are fastest."""
        return self._evaluate(xs, derivative=False)

    def value(self, xs: ArrayLike) -> Any:
        """The same as calling it."""
        return self._evaluate(xs, derivative=False)

    def derivative(self, xs: ArrayLike) -> Any:
        """The derivative by x at a point, or an array of the shape of `xs`."""
        return self._evaluate(xs, derivative=True)

    def _evaluate(self, xs: ArrayLike, derivative: bool) -> Any:
        return evaluate(library.wkb_evaluate, self._handle, xs, COMPLEX, derivative, self._is_real)

    def _gradient(self, function: Export, names: str | Iterable[str], dtype: np.dtype[Any], *first: float) -> Estimated:
        texts, shape = names_of(names)
        results, error = np.empty(shape, dtype), c_double()
        function(self._handle, *first, texts, len(texts), pointer(results), len(texts), byref(error))
        return Estimated(narrowed(results, self._is_real and dtype is COMPLEX), error.value)


def read(handle: Handle, which: int) -> complex:
    parts = c.Complex()
    library.wkb_get(handle, which, parts)
    return complex(parts[0], parts[1])


def evaluate(
    function: Export,
    handle: Handle,
    xs: ArrayLike,
    dtype: np.dtype[Any] = REAL,
    derivative: bool = False,
    is_real: bool = False,
) -> Any:
    """Calls a function with the signature of wkb_evaluate. A number gives a number."""
    if isinstance(xs, float):
        parts = c.Complex()
        function(handle, byref(c_double(xs)), 1, None if derivative else parts, parts if derivative else None, 1)
        return parts[0] if dtype is REAL or (is_real and not parts[1]) else complex(parts[0], parts[1])

    points = numbers(xs, "xs")
    if not points.ndim:
        return evaluate(function, handle, float(points), dtype, derivative, is_real)

    results = np.empty(points.shape, dtype)
    buffers = (None, pointer(results)) if derivative else (pointer(results), None)
    function(handle, pointer(points), points.size, *buffers, points.size)
    return narrowed(results, is_real)
