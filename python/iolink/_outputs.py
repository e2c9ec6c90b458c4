# SPDX-License-Identifier: LGPL-2.1-or-later
"""Driving the outputs of a port."""

import contextlib
import os
import threading
import weakref
from collections.abc import Mapping

from . import _library as lib
from ._codecs import Codec, DescribedCodec, Link
from ._context import Context, Object
from ._descriptions import Descriptions
from ._errors import Error
from ._library import c
from ._values import Scalar


class Outputs:
    """Owns the outputs of the link that is up now, until it is closed and the fail-safe applies.

    After a lost link or a missed watchdog every write fails, so that a loop which keeps writing
    cannot move another actuator. To go on, check the device and ask the port for new outputs.
    """

    def __init__(self, number: int, descriptions: Descriptions, watchdog: float | None) -> None:
        self._watchdog_us = 0 if watchdog is None else \
            lib.in_range("the watchdog in microseconds", round(watchdog * 1e6), 1, 2**32 - 1)
        # With a descriptor of its own, a slow parameter cannot hold up a write.
        self._context = context = Context()
        self._port = context.open_port(number, write=True)
        self._subject = (number, descriptions, lib.PDOUT)
        self._lock = threading.RLock()
        self._codec: Codec | None = None
        self._written: bytes | None = None
        _everywhere.add(self)
        context.check(c.port_claim(self._port, lib.CLAIM_OUTPUTS))
        self._generation = c.info_get_generation(context.check(c.port_read_info(self._port)))

    def _check_open(self) -> None:
        if not self._port.close.alive:
            raise ValueError("the outputs are closed")

    def _read_codec(self, context: Context, port: Object) -> Codec:
        link = Link(context, port, *self._subject)
        link.close()
        return link.codec

    def _follow_settings(self, context: Context, port: Object) -> None:
        """A parameter was written. Its writer asks the device, so that no output has to wait."""
        with self._lock:
            if not self._port.close.alive or not isinstance(self._codec, DescribedCodec):
                return
        codec = None
        try:
            with contextlib.suppress(Error):
                codec = self._read_codec(context, port)
        finally:
            # Without one, the next set() asks, and fails rather than use an old scale.
            with self._lock:
                self._codec = codec

    def write(self, data: bytes | bytearray) -> None:
        """Send these octets in every cycle from now on."""
        data = memoryview(data).tobytes()
        with self._lock:
            self._check_open()
            if self._written is None:
                self._context.check(c.port_enable_outputs(self._port, self._generation, data,
                                                          len(data), self._watchdog_us))
            else:
                self._context.check(c.port_write_outputs(self._port, data, len(data)))
            self._written = data

    def set(self, values: Mapping[str, Scalar]) -> None:
        """Change outputs by name, all in one cycle or none. Others keep their value or default."""
        with self._lock:
            self._check_open()
            if not self._codec:
                self._codec = self._read_codec(self._context, self._port)
            before = self._codec.octets() if self._written is None else self._written
            try:
                self._codec.decode(before)
                for name, value in values.items():
                    self._codec.set(name, value)
                self.write(self._codec.octets())
            except BaseException:
                self._codec.decode(before)
                raise

    def close(self) -> None:
        with self._lock:
            self._port.close()

    def __enter__(self) -> "Outputs":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


_everywhere: weakref.WeakSet[Outputs] = weakref.WeakSet()


def _close_in_child() -> None:
    """A worker of multiprocessing must not keep outputs alive when their owner is killed."""
    for outputs in list(_everywhere):
        # The thread that may hold the old lock does not exist here.
        outputs._lock = threading.RLock()
        outputs.close()


os.register_at_fork(after_in_child=_close_in_child)
