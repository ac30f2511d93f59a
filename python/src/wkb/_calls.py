"""Calls that take wkb_options: they may be long, so they can be interrupted, and may call back."""

from __future__ import annotations

import contextlib
import threading
from collections.abc import Callable
from ctypes import byref, c_double
from typing import Any

from ._callbacks import Guard, Sampled
from ._errors import Cancelled
from ._interrupts import Watcher
from ._native import Export, Handle, library, make
from ._options import Settings
from ._signatures import COptions

_watcher: Watcher | None = None
_token: Handle | None = None


def run(
    function: Export,
    settings: Settings,
    arguments: tuple[Any, ...],
    result: Any,
    *,
    calls_back: bool = False,
    prepare: Callable[[], None] | None = None,
) -> None:
    """Calls function(*arguments, options, &result). `prepare` fills any buffer that is both read and written."""
    global _token
    while True:
        if prepare:
            prepare()
        try:
            if calls_back or settings.progress is not None:
                return _run_guarded(function, settings, arguments, result)

            options = COptions(settings.tolerance, settings.max_panels, settings.max_threads)
            watcher = _watcher_of_this_thread()
            if watcher is None:
                return function(*arguments, byref(options), byref(result))

            token = _token = make(library.wkb_token_new) if _token is None else _token
            options.token = token
            return watcher.call(function, (*arguments, byref(options), byref(result)), token)
        except Cancelled:
            # The handler of SIGINT has run and has not raised, or the signal was for an earlier call. So begin again.
            _token = None


def handle(function: Export, settings: Settings, *arguments: Any, calls_back: bool = False) -> Handle:
    result = Handle()
    run(function, settings, arguments, result, calls_back=calls_back)
    return result


def number(function: Export, settings: Settings, *arguments: Any, calls_back: bool = False) -> float:
    result = c_double()
    run(function, settings, arguments, result, calls_back=calls_back)
    return result.value


def _watcher_of_this_thread() -> Watcher | None:
    global _watcher
    if threading.get_ident() != threading.main_thread().ident:
        return None
    if _watcher is None:
        # No thread can start once the interpreter is shutting down.
        with contextlib.suppress(RuntimeError):
            _watcher = Watcher()
    return _watcher


def _run_guarded(function: Export, settings: Settings, arguments: tuple[Any, ...], result: Any) -> None:
    def report(fraction: float) -> float:
        if settings.progress is not None:
            settings.progress(fraction)
        return 0.0

    with Guard() as guard:
        options = COptions(settings.tolerance, settings.max_panels, settings.max_threads, guard.token)
        if settings.progress is not None:
            options.progress = guard.wrap(report)
        wrapped = [guard.wrap(argument) if isinstance(argument, Sampled) else argument for argument in arguments]
        if watcher := _watcher_of_this_thread():
            watcher.call(function, (*wrapped, byref(options), byref(result)), guard.token)
        else:
            function(*wrapped, byref(options), byref(result))
