# SPDX-License-Identifier: LGPL-2.1-or-later
"""Process data, cycle by cycle."""

import errno
import math
import time
from collections import deque
from dataclasses import dataclass, field
from functools import cached_property

from . import _library as lib
from ._codecs import Codec, Link
from ._context import Context, Object
from ._descriptions import Descriptions
from ._errors import Error, LinkError
from ._library import c, name_of, octets_of
from ._stream import Stream
from ._values import Value, find

BATCH = 256
# Seconds until the settings that select units are read again, or a failed look-up is repeated.
REFRESH = 1.0


@dataclass
class Sample:
    """The process data of one cycle. `lost` counts those that overflowed the queue before it."""

    seq: int
    time_ns: int
    generation: int
    valid: bool
    validity: str
    data: bytes
    outputs: bytes
    lost: int
    _codec: Codec | Error = field(repr=False, compare=False)

    @cached_property
    def values(self) -> tuple[Value, ...]:
        """The inputs with names and units. Raises Error if nothing explains them."""
        if isinstance(self._codec, Error):
            raise self._codec.with_traceback(None)
        return self._codec.decode(self.data, self.valid)

    def __getitem__(self, name: str) -> Value:
        return find(self.values, name)


NO_LINK = LinkError(errno.ENOTCONN, "the sample is of no link, or of one that has ended")
NOT_DECODED = Error(errno.ENODATA, "these samples were asked for with decode=False")


def sample_from(sample: int) -> Sample:
    validity = c.sample_get_validity(sample)
    return Sample(c.sample_get_seq(sample), c.sample_get_start_ns(sample),
                  c.sample_get_generation(sample), validity == lib.VALID,
                  name_of(lib.ENUM_VALIDITY, validity), octets_of(c.sample_get_in, sample),
                  octets_of(c.sample_get_out, sample), 0, NOT_DECODED)


class Interpreter:
    """Gives each sample the codec of its own link, and never that of another device."""

    def __init__(self, context: Context, port: Object, number: int,
                 descriptions: Descriptions) -> None:
        self._source = (context, port, number, descriptions, lib.PDIN)
        self._link: Link | None = None
        self._codec: Codec | Error = NO_LINK
        self._generation = 0
        self._refresh_at = -math.inf

    def needs_device(self, sample: Sample) -> bool:
        return bool(sample.data) and (sample.generation != self._generation or
                                      time.monotonic() >= self._refresh_at)

    def _look_up(self, generation: int) -> Codec | Error:
        if self._link and self._link.generation == generation:
            self._link.refresh()
        else:
            self.forget()
            self._link = Link(*self._source)
        return self._link.codec if self._link.generation == generation else NO_LINK

    def explain(self, sample: Sample) -> Sample:
        if self.needs_device(sample):
            try:
                self._codec = self._look_up(sample.generation)
            except Error as error:
                # A device that is busy for a moment still has the layout that it had.
                if sample.generation != self._generation or not self._link:
                    self._codec = error
            self._generation = sample.generation
            lasting = isinstance(self._codec, Error) and self._codec.errno == errno.ENOENT
            self._refresh_at = math.inf if lasting else time.monotonic() + REFRESH
        sample._codec = self._codec if sample.data else NO_LINK
        return sample

    def forget(self) -> None:
        if self._link:
            self._link.close()
        self._link = None
        self._generation = 0


class Samples(Stream[Sample]):
    """Every cycle of a port, through a queue of its own in the kernel."""

    def __init__(self, number: int, descriptions: Descriptions | None, queue: int,
                 count: int | None, timeout: float | None) -> None:
        self._context = context = Context()
        self._port = context.open_port(number)
        context.check(c.port_set_queue(self._port, lib.in_range("queue", queue, 1, 2**32 - 1), 1))
        self._buffer = context.own(c.sample_buffer_new(BATCH), c.sample_buffer_free)
        self._interpreter = descriptions and Interpreter(context, self._port, number, descriptions)
        self._unexplained: deque[Sample] = deque()
        self._next_seq: int | None = None
        super().__init__(c.port_get_sample_fd(self._port), "sample", count, timeout)

    def _needs_device(self) -> bool:
        return bool(self._unexplained)

    def _fetch(self) -> None:
        if self._interpreter and self._unexplained:
            while self._unexplained:
                self._ready.append(self._interpreter.explain(self._unexplained[0]))
                self._unexplained.popleft()
            return
        for index in range(self._context.check(c.port_read_samples(self._port, self._buffer, 0))):
            sample = sample_from(c.sample_buffer_get(self._buffer, index))
            sample.lost = 0 if self._next_seq is None else sample.seq - self._next_seq
            self._next_seq = sample.seq + 1
            if not self._interpreter:
                self._ready.append(sample)
            elif self._unexplained or self._interpreter.needs_device(sample):
                self._unexplained.append(sample)
            else:
                self._ready.append(self._interpreter.explain(sample))

    def _release(self) -> None:
        if self._interpreter:
            self._interpreter.forget()
        self._port.close()
