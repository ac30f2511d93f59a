"""Python's values as the library's, or an error that names the argument."""

from __future__ import annotations

import ctypes
import operator
import reprlib
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._errors import KindError

Array = np.ndarray[Any, np.dtype[Any]]
Interval = tuple[float, float]

WHOLE_LINE = (-np.inf, np.inf)
REAL = np.dtype(np.float64)
COMPLEX = np.dtype(np.complex128)
_LARGEST_INDEX = 2**31 - 1

# The memory of a writable array, as a pointer that keeps the array alive.
pointer = (ctypes.c_char * 0).from_buffer


def wrong_kind(name: str, wanted: str, value: object) -> KindError:
    return KindError(f"{name} must be {wanted}, not {reprlib.repr(value)}.")


def numbers(values: object, name: str, dtype: np.dtype[Any] = REAL) -> Array:
    """An array of the same shape that `pointer` takes. It may be the caller's own, and must not be written to."""
    if type(values) is np.ndarray and values.dtype is dtype and values.flags.carray:
        return values
    if hasattr(values, "mask") and np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries. Fill them, or leave them out.")

    try:
        array = np.asarray(values)
    except ValueError as error:
        raise ValueError(f"{name} must be numbers of a regular shape: {error}") from None

    kinds: set[str] = {array.dtype.kind}
    if kinds == {"O"}:
        # Fractions, decimals and large integers come as objects, and so does whatever is no number.
        kinds = {_kind_of(entry) for entry in array.flat}
    if "c" in kinds and dtype is REAL:
        raise KindError(f"{name} must be real, not complex.")
    if not kinds <= set("biufc"):
        raise wrong_kind(name, "numeric", values)

    try:
        return np.array(array, dtype, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be numbers within the range of a double: {error}") from None


def _kind_of(entry: object) -> str:
    if isinstance(entry, (complex, np.complexfloating)):
        return "c"
    return "f" if hasattr(entry, "__float__") else "O"


def column(values: object, name: str) -> Array:
    """A copy in one dimension."""
    array = numbers(values, name)
    if array.ndim != 1:
        raise ValueError(f"{name} must have one dimension, but has the shape {array.shape}.")
    return array.copy()


def _single(value: object, name: str, dtype: np.dtype[Any]) -> Array:
    array = numbers(value, name, dtype)
    if array.ndim:
        raise ValueError(f"{name} must be one number, but has the shape {array.shape}.")
    return array


def real_or_nan(value: object, name: str) -> float:
    if isinstance(value, float) or (type(value) is int and abs(value) <= _LARGEST_INDEX):
        return float(value)
    return float(_single(value, name, REAL))


def real(value: object, name: str) -> float:
    number = value if type(value) is float else real_or_nan(value, name)
    if number != number:
        raise ValueError(f"{name} must not be NaN.")
    return number


def complex_number(value: object, name: str) -> complex:
    if isinstance(value, (float, complex)) or (type(value) is int and abs(value) <= _LARGEST_INDEX):
        number = complex(value)
    else:
        number = complex(_single(value, name, COMPLEX))
    if number != number:
        raise ValueError(f"{name} must not be NaN.")
    return number


def whole(value: Any, name: str, least: int = 0) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise wrong_kind(name, "an integer", value) from None
    if not least <= number <= _LARGEST_INDEX:
        raise ValueError(f"{name} must be from {least} to {_LARGEST_INDEX}, not {number}.")
    return number


def pair(value: Any, name: str, wanted: str) -> tuple[Any, Any]:
    if type(value) is tuple and len(value) == 2:
        return value
    if isinstance(value, (str, bytes, set, frozenset, dict)):
        raise wrong_kind(name, wanted, value)
    try:
        first, second = value
    except (TypeError, ValueError):
        raise wrong_kind(name, wanted, value) from None
    return first, second


def interval_of(value: object) -> Interval:
    start, end = pair(value, "interval", "a pair (from, to)")
    return real(start, "interval"), real(end, "interval")


def choice(value: object, name: str, choices: Mapping[str, int]) -> int:
    if isinstance(value, str) and value.lower() in choices:
        return choices[value.lower()]
    raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {reprlib.repr(value)}.")


def text(value: object, name: str) -> bytes:
    if not isinstance(value, str):
        raise wrong_kind(name, "a string", value)
    if "\0" in value:
        raise ValueError(f"{name} has a null character at position {value.index(chr(0))}.")
    try:
        return value.encode()
    except UnicodeEncodeError as error:
        raise ValueError(f"{name} has an invalid character at position {error.start}.") from None


def names_of(names: str | Iterable[str]) -> tuple[Any, tuple[int, ...]]:
    """The C array of names, and the shape of their results: () for one string."""
    if isinstance(names, str):
        return (ctypes.c_char_p * 1)(text(names, "names")), ()
    if not isinstance(names, Iterable):
        raise wrong_kind("names", "a name or a list of names", names)
    texts = [text(name, "each of names") for name in names]
    return (ctypes.c_char_p * len(texts))(*texts), (len(texts),)


def narrowed(values: Array, is_real: bool) -> Array:
    """The real parts, if the problem is real and they are all there is."""
    return values.real.copy() if is_real and not np.count_nonzero(values.imag) else values
