"""Ctrl-C during a call.

Python runs a signal's handler only once the main thread is back from C. But it writes the signal's number to the
wakeup descriptor at once. For the length of a call that descriptor is ours, and a thread that reads it cancels the
call's token.
"""

from __future__ import annotations

import contextlib
import os
import signal
import threading
from typing import Any

from ._native import Export, Handle, library


class Watcher:
    def __init__(self) -> None:
        # Imported here, since it takes longer than all the rest of wkb.
        import socket

        self._socket = socket.socket
        self._reader, self._writer = socket.socketpair()
        self._reader.setblocking(True)
        self._writer.setblocking(False)
        self._descriptor = (self._writer.fileno(),)
        # Those of the main thread's calls. A callback may make a call within a call.
        self._tokens: tuple[Handle, ...] = ()
        self._displaced: list[int] = []
        threading.Thread(target=self._watch, name="wkb interrupts", daemon=True).start()

    def call(self, function: Export, arguments: tuple[Any, ...], token: Handle) -> None:
        """Calls a function on the main thread, and cancels the token at a SIGINT."""
        outer = self._tokens
        displaced: list[int] = []
        try:
            self._tokens = (*outer, token)
            if not outer:
                self._displaced = displaced
                # One step, so that no KeyboardInterrupt comes between taking the old descriptor and keeping it.
                displaced.extend(map(signal.set_wakeup_fd, self._descriptor))
            function(*arguments)
        finally:
            self._tokens = outer
            if displaced:
                signal.set_wakeup_fd(displaced[0])

    def _watch(self) -> None:
        while signals := self._reader.recv(64):
            if signal.SIGINT in signals:
                for token in self._tokens:
                    library.wkb_cancel(token)
            for descriptor in self._displaced:
                if descriptor >= 0:
                    self._pass_on(signals, descriptor)

    def _pass_on(self, signals: bytes, descriptor: int) -> None:
        """An event loop learns of signals through the descriptor that ours has displaced."""
        with contextlib.suppress(OSError):
            if os.name != "nt":
                os.write(descriptor, signals)
                return
            borrowed = self._socket(fileno=descriptor)
            try:
                borrowed.send(signals)
            finally:
                borrowed.detach()
