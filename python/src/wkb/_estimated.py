"""Numbers with their error estimate."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from ._arguments import Array


class Estimated(NDArrayOperatorsMixin):
    """An array `value` with one `error`, the largest estimate of its entries. The call says in what measure.

    Indexing, arithmetic and NumPy's functions act on `value`, and give plain numbers.

    >>> levels = wkb.Spectrum("x^2").energies(3)
    >>> levels.error < 1e-10
    True
    >>> (levels - levels[0]).round(9)
    array([0., 2., 4.])
    """

    __slots__ = ("error", "value")

    def __init__(self, value: Array, error: float) -> None:
        self.value = value
        self.error = error

    @property
    def shape(self) -> tuple[int, ...]:
        """That of `value`."""
        return tuple(self.value.shape)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.value, dtype) if copy else np.asarray(self.value, dtype)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **keywords: Any) -> Any:
        outputs = [*keywords.get("out", ()), *(inputs[:1] if method == "at" else ())]
        if any(isinstance(output, Estimated) for output in outputs):
            raise TypeError("An Estimated cannot be changed in place: its error would be wrong. Use its value.")
        values = [entry.value if isinstance(entry, Estimated) else entry for entry in inputs]
        return getattr(ufunc, method)(*values, **keywords)

    def __getitem__(self, index: Any) -> Any:
        return self.value[index]

    def __len__(self) -> int:
        return len(self.value)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.value)

    def __bool__(self) -> bool:
        return bool(self.value)

    def __float__(self) -> float:
        return float(self.value.item())

    def __complex__(self) -> complex:
        return complex(self.value.item())

    def __format__(self, specification: str) -> str:
        return format(self.value, specification) if specification else repr(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return Estimated, (self.value, self.error)

    def __repr__(self) -> str:
        return f"Estimated({np.array2string(self.value, separator=', ', prefix='Estimated(')}, error={self.error:.2g})"
