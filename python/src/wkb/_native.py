"""The C library: which build suits this processor, its functions, and its handles."""

from __future__ import annotations

import ctypes
import functools
import os
import sys
import types
from collections.abc import Callable
from typing import Any

from . import _messages
from ._errors import WkbError
from ._signatures import SIGNATURES, TYPES, CError

Export = Callable[..., None]

_FOLDER = os.path.join(os.path.dirname(__file__), "_libraries")
_FILE = {"win32": "libwkb.dll", "darwin": "libwkb.dylib"}.get(sys.platform, "libwkb.so")

# From the fastest, with what each needs. A build aborts the process on a processor that lacks any of it.
_V3 = ("AVX", "AVX2", "FMA3", "F16C", "MOVBE", "BMI", "BMI2", "LZCNT")
_NEEDS = {
    "x86-64-v4": (*_V3, "AVX512F", "AVX512BW", "AVX512CD", "AVX512DQ", "AVX512VL"),
    "x86-64-v3": _V3,
    "baseline": (),
}

_FORKED = (
    "wkb cannot run in a process that was forked after wkb had been used, since its threads do not survive a fork. "
    'Start processes with "spawn" or "forkserver", as in multiprocessing.get_context("spawn"), or use threads.'
)


def _processor_features() -> dict[str, bool]:
    """NumPy has already asked both the processor and the operating system."""
    for name in ("numpy._core._multiarray_umath", "numpy.core._multiarray_umath"):
        if features := getattr(sys.modules.get(name), "__cpu_features__", None):
            return dict(features)
    return {}


@functools.cache
def instruction_set() -> str:
    """The build of the library in use: "x86-64-v4" (AVX-512), "x86-64-v3" (AVX2) or "baseline".

    It is the fastest that the processor can run. The environment variable WKB_INSTRUCTION_SET sets an upper limit.
    """
    names = list(_NEEDS)
    limit = os.environ.get("WKB_INSTRUCTION_SET") or names[0]
    if limit not in names:
        raise ValueError(f"WKB_INSTRUCTION_SET must be one of {', '.join(names)}, not {limit!r}.")

    features = _processor_features()
    for name in names[names.index(limit) :]:
        # Older NumPy does not list BMI and its like, which came with AVX2.
        runs = all(features.get(need, features.get("AVX2", False)) for need in _NEEDS[name])
        if runs and os.path.exists(os.path.join(_FOLDER, name, _FILE)):
            return name
    raise WkbError(f"{_FOLDER} has no library for this processor. Install wkb with pip, with all instruction sets.")


class Handle(ctypes.c_uint64):
    """Owns an object of the library. It exists before the call that fills it, so no interrupt can leak one."""


class Library:
    """The functions of wkb.h as attributes, which raise what fails.

    It loads at the first call. So a process that has only imported wkb may still fork.
    """

    _loaded: ctypes.CDLL | None = None
    _is_forked = False

    def __getattr__(self, name: str) -> Export:
        if name not in SIGNATURES:
            raise AttributeError(name)
        if self._is_forked:
            raise WkbError(_FORKED)

        function = self.unchecked(name)
        function.errcheck = self._check
        setattr(self, name, function)
        export: Export = function
        return export

    def unchecked(self, name: str) -> Any:
        """A function that returns its status."""
        if self._loaded is None:
            self._loaded = ctypes.CDLL(os.path.join(_FOLDER, instruction_set(), _FILE))
            # A __del__ that is written in Python would swallow any Ctrl-C that fell within it. This one runs only C.
            free = functools.partial(types.MethodType, self.unchecked("wkb_free"))
            Handle.__del__ = property(free)  # type: ignore[attr-defined]

        function = self._loaded[name]
        function.argtypes = [TYPES[letter] for letter in SIGNATURES[name]]
        return function

    def _check(self, status: int, function: object, arguments: object) -> None:
        if status:
            error = CError()
            self.unchecked("wkb_last_error")(ctypes.byref(error))
            raise _messages.exception(error)

    def _forget(self) -> None:
        if self._loaded is not None:
            vars(self).clear()
            self._is_forked = True
            if hasattr(Handle, "__del__"):
                del Handle.__del__


library = Library()

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=library._forget)


def make(function: Export, *arguments: object) -> Handle:
    """Calls a function whose last argument receives a handle."""
    handle = Handle()
    function(*arguments, ctypes.byref(handle))
    return handle


def items(listed: Handle) -> list[Handle]:
    count = ctypes.c_size_t()
    library.wkb_list_count(listed, ctypes.byref(count))
    return [make(library.wkb_list_item, listed, index) for index in range(count.value)]


def sized(function: Export, handle: Handle, entry: Any) -> Any:
    """Calls a function that says how long its buffer must be."""
    size = ctypes.c_size_t()
    try:
        function(handle, None, 0, ctypes.byref(size))
    except BufferError:
        buffer = (entry * size.value)()
        function(handle, buffer, size, ctypes.byref(size))
        return buffer
    return (entry * 0)()


def describe(handle: Handle) -> str:
    return str(sized(library.wkb_describe, handle, ctypes.c_char).value.decode())
