# SPDX-License-Identifier: LGPL-2.1-or-later
"""Events of devices and ports."""

import ctypes
from dataclasses import dataclass

from ._context import Context, Object
from ._descriptions import Descriptions
from ._library import (ENUM_EVENT_MODE, ENUM_EVENT_SOURCE, ENUM_EVENT_TYPE, PORT_EVENT, c, name_of,
                       text)
from ._stream import Stream


@dataclass(frozen=True)
class Event:
    """`lost` counts the events of this port that the reader has missed before this one."""

    port: int
    time_ns: int
    generation: int
    source: str
    type: str
    mode: str
    code: int
    text: str
    lost: int


def event_from(port: int, event: int, lost: int = 0, iodd: Object | None = None) -> Event:
    code = c.event_get_code(event)
    return Event(
        port=port,
        time_ns=c.event_get_time_ns(event),
        generation=c.event_get_generation(event),
        source=name_of(ENUM_EVENT_SOURCE, c.event_get_source(event)),
        type=name_of(ENUM_EVENT_TYPE, c.event_get_type(event)),
        mode=name_of(ENUM_EVENT_MODE, c.event_get_mode(event)),
        code=code,
        text=text(c.iodd_event_text(iodd, c.event_get_qualifier(event), code)),
        lost=lost)


class Events(Stream[Event]):
    """The events of one port, or of all."""

    def __init__(self, port: int | None, descriptions: Descriptions, count: int | None,
                 timeout: float | None) -> None:
        self._context = Context()
        self._monitor = self._context.own(c.monitor_open(self._context), c.monitor_close)
        self._port = port
        self._descriptions = descriptions
        super().__init__(c.monitor_get_fd(self._monitor), "event", count, timeout)

    def _fetch(self) -> None:
        notice = ctypes.c_void_p()
        while not self._ready and self._context.check(
                c.monitor_read(self._monitor, ctypes.byref(notice), 0)):
            port = c.notification_get_port_id(notice)
            if c.notification_get_kind(notice) == PORT_EVENT and self._port in (None, port):
                self._ready.append(event_from(port, c.notification_get_event(notice),
                                              c.notification_get_lost(notice),
                                              self._descriptions.if_any(self._context, port)))

    def _release(self) -> None:
        self._monitor.close()


def events(count: int | None = None, timeout: float | None = None,
           language: str | None = None) -> Events:
    """The events of all ports from now on: `count` of them, each within `timeout` seconds."""
    return Events(None, Descriptions(None, language), count, timeout)
