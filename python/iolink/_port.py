# SPDX-License-Identifier: LGPL-2.1-or-later
"""An open port."""

import asyncio
import contextlib
import ctypes
import errno
import os
import threading
import weakref
from collections.abc import Callable, Iterator

from . import _library as lib
from ._context import Context, Object
from ._descriptions import Descriptions
from ._errors import Error
from ._events import Events
from ._library import c, encoded, in_range, nanoseconds
from ._outputs import Outputs
from ._samples import Interpreter, Sample, Samples, sample_from
from ._status import Status, status_from
from ._values import Scalar, Value, fields_of, from_layout, record_of


class Port:
    """A port by its number, name, label or hardware path. Threads may share it.

    Names and units come from the file `iodd`, or else from the catalogue, in `language` where the
    description has it; a device without a description is understood by its profile. A user who may
    only read the device node gets a port that only reads. Times are in seconds.
    """

    def __init__(self, port: int | str, iodd: str | os.PathLike[str] | None = None,
                 language: str | None = None) -> None:
        self._context = context = Context()
        self._descriptions = Descriptions(iodd, language)
        self.number = context.parse(c.find_port, port)
        try:
            self._port = context.open_port(self.number, write=True)
        except Error as error:
            if error.errno != errno.EACCES:
                raise
            self._port = context.open_port(self.number)
        context.check(c.port_set_queue(self._port, 0, 0))
        self._interpreter = Interpreter(context, self._port, self.number, self._descriptions)
        self._lock = threading.RLock()
        self._outputs: weakref.WeakSet[Outputs] = weakref.WeakSet()

    def close(self) -> None:
        """Also give up the outputs. Samples and events that were asked for go on."""
        for outputs in list(self._outputs):
            outputs.close()
        with self._lock:
            self._interpreter.forget()
            self._port.close()

    def __enter__(self) -> "Port":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _check_open(self) -> None:
        if not self._port.close.alive:
            raise ValueError("the port is closed")

    @contextlib.contextmanager
    def _using(self) -> Iterator[Context]:
        with self._lock:
            self._check_open()
            yield self._context

    @contextlib.contextmanager
    def _changing(self) -> Iterator[Context]:
        """A parameter may select a layout or a unit, even if its write ends in a timeout."""
        with self._using() as context:
            self._interpreter.forget()
            try:
                yield context
            finally:
                for outputs in list(self._outputs):
                    outputs._follow_settings(context, self._port)

    def status(self) -> Status:
        with self._using() as context:
            return status_from(context.own(c.read_status(context, self.number), c.status_free))

    def wait(self, *states: str, timeout: float | None = None) -> Status:
        """Wait for one of these states, or for "operate"."""
        context = Context()
        bits = {1 << context.parse(c.parse_enum, lib.ENUM_STATE, state)
                for state in states or ["operate"]}
        status = c.wait_state(context, self.number, sum(bits), nanoseconds(timeout))
        return status_from(context.own(status, c.status_free))

    def configure(self, *, force: bool = False, **settings: Scalar) -> None:
        """The words of "iolink set", with _ for -: mode="auto", cycle="2ms", vendor_id=310."""
        with self._using() as context:
            config = context.own(c.config_new(context), c.config_free)
            for key, value in settings.items():
                context.check(c.config_set_text(config, encoded(key.replace("_", "-")),
                                                encoded(value)))
            context.check(c.port_configure(self._port, config, lib.CHANGE_FORCE if force else 0))

    def act(self, action: str, force: bool = False) -> None:
        """One of "restart", "power-cycle", "clear-overload" and "clear-stats"."""
        with self._using() as context:
            number = context.parse(c.parse_enum, lib.ENUM_ACTION, action)
            context.check(c.port_act(self._port, number, 0, lib.CHANGE_FORCE if force else 0))

    def newest(self) -> Sample:
        """The sample of the last cycle."""
        with self._using() as context:
            return self._interpreter.explain(
                sample_from(context.check(c.port_read_newest(self._port))))

    def samples(self, count: int | None = None, timeout: float | None = None, queue: int = 4096,
                decode: bool = True) -> Samples:
        """Every cycle from now on: `count` of them, each within `timeout`.

        Up to `queue` wait for a slow reader. Without `decode` nothing is asked of the device.
        """
        self._check_open()
        return Samples(self.number, self._descriptions if decode else None, queue, count, timeout)

    def events(self, count: int | None = None, timeout: float | None = None) -> Events:
        """The events from now on: `count` of them, each within `timeout`."""
        self._check_open()
        return Events(self.number, self._descriptions, count, timeout)

    def outputs(self, watchdog: float | None = None) -> Outputs:
        """Own the outputs. With a `watchdog`, the fail-safe applies if no write comes in time."""
        self._check_open()
        outputs = Outputs(self.number, self._descriptions, watchdog)
        self._outputs.add(outputs)
        return outputs

    def _by_name(self, access: Callable[..., int | None], timeout: float | None,
                 *words: object) -> Value:
        with self._using() as context:
            iodd = self._descriptions.find(context, self.number)
            with contextlib.closing(context.own(c.bind(self._port, iodd, 0),
                                                c.binding_free)) as binding:
                c.binding_set_timeout(binding, nanoseconds(timeout))
                layout = context.own(access(binding, *map(encoded, words)), c.layout_free, iodd)
                return from_layout(layout)

    def read(self, name: str, timeout: float | None = None) -> Value:
        """A parameter of the description, by name or ID; an item also as "Parameter.Item"."""
        return self._by_name(c.binding_read, timeout, name)

    def write(self, name: str, value: Scalar, timeout: float | None = None) -> Value:
        """Check a value, which is in the parameter's unit or a name, and write it."""
        with self._changing():
            return self._by_name(c.binding_write, timeout, name, value)

    def read_index(self, index: int, subindex: int = 0, timeout: float | None = None) -> bytes:
        room = ctypes.create_string_buffer(lib.ISDU_MAX)
        with self._using() as context:
            length = c.port_read_parameter(self._port, *address(index, subindex), room,
                                           len(room), nanoseconds(timeout))
            return room.raw[:context.check(length)]

    def write_index(self, index: int, data: bytes | bytearray, subindex: int = 0,
                    timeout: float | None = None) -> None:
        data = memoryview(data).tobytes()
        with self._changing() as context:
            context.check(c.port_write_parameter(self._port, *address(index, subindex), data,
                                                 len(data), nanoseconds(timeout)))

    async def read_async(self, name: str, timeout: float | None = None) -> Value:
        return await asyncio.to_thread(self.read, name, timeout)

    async def write_async(self, name: str, value: Scalar, timeout: float | None = None) -> Value:
        """Cancelling the task does not take the write back."""
        return await asyncio.to_thread(self.write, name, value, timeout)

    def teach(self, signal: str = "1.1", method: str = "single",
              between: Callable[[], object] | None = None, backup: bool = False,
              timeout: float = 30) -> Value:
        """Teach a switching signal of a smart sensor, and return its parameters.

        For the methods with two steps, `between` is called after the first: to move the object, or
        to let the process run. If it raises, the teach is cancelled on the device.
        """
        flags = lib.SENSOR_AUTO_APPLY | (lib.SENSOR_BACKUP if backup else 0)
        with self._using() as context, contextlib.closing(self._sensor(timeout)) as sensor:
            number = context.parse(c.profile_parse_signal, signal)
            how = context.parse(c.profile_parse_enum, lib.PROFILE_ENUM_TEACH_METHOD, method)
            context.check(c.sensor_discover(sensor, 0))
            context.check(c.sensor_teach(sensor, number, how, flags))
            if c.sensor_get_teach_steps(sensor) & lib.TEACH_SECOND:
                if not between:
                    raise ValueError(f"the method {method} has two steps, and needs `between`")
                between()
                context.check(c.sensor_step_teach(sensor, lib.TEACH_SECOND, 0))
            switching = c.sensor_get_switching(sensor)
            return record_of(signal, fields_of(switching) if switching else ())

    def _sensor(self, timeout: float) -> Object:
        sensor = self._context.own(c.sensor_new(self._port), c.sensor_free)
        c.sensor_set_timeout(sensor, nanoseconds(timeout))
        return sensor


def address(index: int, subindex: int) -> tuple[int, int]:
    return in_range("the index", index, 0, 0xffff), in_range("the subindex", subindex, 0, 0xff)
