# SPDX-License-Identifier: LGPL-2.1-or-later
"""The lifetime of the library's objects, and its failures as exceptions."""

import ctypes
import weakref
from collections.abc import Callable
from typing import Any

from ._errors import BY_ERRNO, DeviceError, Error
from ._library import ENUM_REASON, OPEN_WRITE, c, encoded, name_of, text


def release(free: Callable[[int], None], address: int, needed: object) -> None:
    free(address)


class Object:
    """An object of the library, for any argument. It keeps alive what it `needs`."""

    def __init__(self, address: int, free: Callable[[int], None], needs: object = None) -> None:
        self._address = ctypes.c_void_p(address)
        self.close = weakref.finalize(self, release, free, address, needs)
        # At exit a daemon thread may still use it, and the kernel cleans up anyway.
        self.close.atexit = False

    @property
    def _as_parameter_(self) -> ctypes.c_void_p:
        return self._address


class Context(Object):
    """One thread at a time may use a context, so whatever runs by itself has its own."""

    def __init__(self) -> None:
        address = c.context_new()
        if not address:
            raise MemoryError
        super().__init__(address, c.context_free)

    def error(self) -> Error:
        cause = c.get_error(self)
        number = c.error_get_errno(cause)
        error = BY_ERRNO.get(number, Error)(number, text(c.error_get_message(cause)))
        if c.error_get_reason(cause):
            error.reason = name_of(ENUM_REASON, c.error_get_reason(cause))
        if isinstance(error, DeviceError):
            error.code = c.error_get_error_type(cause)
        return error

    def check(self, result: int | None) -> int:
        """Pass on what is neither -1 nor NULL."""
        if result is None or result < 0:
            raise self.error()
        return result

    def own(self, address: int | None, free: Callable[[int], None], needs: object = None) -> Object:
        return Object(self.check(address), free, needs)

    def parse(self, parser: Callable[..., Any], *arguments: int | str) -> int:
        """The number that a parser of the library makes of its last argument."""
        number = ctypes.c_uint32()
        self.check(parser(self, *arguments[:-1], encoded(arguments[-1]), ctypes.byref(number)))
        return number.value

    def open_port(self, number: int, write: bool = False) -> Object:
        return self.own(c.port_open(self, number, OPEN_WRITE if write else 0), c.port_close)
