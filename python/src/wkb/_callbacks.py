"""Python functions that the library calls."""

from __future__ import annotations

import atexit
import os
import threading
import time
from collections.abc import Callable, Generator
from typing import Any

from ._arguments import real_or_nan, wrong_kind
from ._native import Handle, library, make
from ._signatures import Callback

_SECONDS_TO_STOP = 2
_FRAMES_TO_SPARE = 30


def _descend(frames: int) -> None:
    """Raises RecursionError now, if a callback would have no room left to cancel its call."""
    if frames:
        _descend(frames - 1)


class Sampled:
    """Stands for a wkb_callback in a list of arguments."""

    def __init__(self, function: Callable[[float], object], name: str) -> None:
        if not callable(function):
            raise wrong_kind(name, "a function of one number", function)
        self._function = function
        self._name = f"What {name} returns"

    def __call__(self, x: float) -> float:
        return real_or_nan(self._function(x), self._name)


class Guard:
    """The callbacks of one call. If one raises, the guard cancels the call and keeps the exception."""

    _open: set[Guard] = set()
    _is_exiting = False

    def __init__(self) -> None:
        _descend(_FRAMES_TO_SPARE)
        self.token: Handle = make(library.wkb_token_new)
        self._failures: list[BaseException] = []
        self._generators: list[Generator[float, float, None]] = []

    def __enter__(self) -> Guard:
        self._open.add(self)
        if self._is_exiting and threading.current_thread() is not threading.main_thread():
            self._open.discard(self)
            raise SystemExit
        return self

    def __exit__(self, *exception: object) -> None:
        self._open.discard(self)
        for generator in self._generators:
            generator.close()
        if self._failures:
            failure = self._failures.pop()
            raise failure from failure.__cause__

    def wrap(self, function: Callable[[float], float]) -> Any:
        # A function can be interrupted before its `try`, and ctypes would only print that. A generator resumes inside.
        generator = self._answers(function)
        next(generator)
        self._generators.append(generator)
        return Callback(generator.send)

    def _answers(self, function: Callable[[float], float]) -> Generator[float, float, None]:
        answer = 0.0
        try:
            while True:
                answer = function((yield answer))
        except BaseException as failure:
            if self in self._open:
                self._failures.append(failure)
                library.wkb_cancel(self.token)
        while self in self._open:
            yield 0.0

    @classmethod
    def _stop_all(cls) -> None:
        """At exit Python kills a daemon thread that enters a callback, which the library's frames would not survive."""
        cls._is_exiting = True
        for guard in list(cls._open):
            library.wkb_cancel(guard.token)
        deadline = time.monotonic() + _SECONDS_TO_STOP
        while cls._open and time.monotonic() < deadline:
            time.sleep(0.001)


atexit.register(Guard._stop_all)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=Guard._open.clear)
