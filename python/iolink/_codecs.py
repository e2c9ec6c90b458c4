# SPDX-License-Identifier: LGPL-2.1-or-later
"""The process data of one link as named values: by its description, or else by its profile."""

import errno
import threading
from abc import ABC, abstractmethod

from ._context import Context, Object
from ._descriptions import Descriptions
from ._errors import Error
from ._library import c, encoded, octets_of
from ._values import Value, fields_of, items_of


class Codec(ABC):
    """Samples keep theirs, and may be decoded later and by any thread."""

    def __init__(self, context: Context, target: Object) -> None:
        self._context = context
        self._target = target
        self._lock = threading.Lock()

    @abstractmethod
    def _decode(self, data: bytes, valid: bool) -> tuple[Value, ...]:
        ...

    @abstractmethod
    def set(self, name: str, value: object) -> None:
        ...

    @abstractmethod
    def octets(self) -> bytes:
        ...

    def decode(self, data: bytes, valid: bool = True) -> tuple[Value, ...]:
        with self._lock:
            return self._decode(data, valid)


class DescribedCodec(Codec):
    def _decode(self, data: bytes, valid: bool) -> tuple[Value, ...]:
        self._context.check(c.layout_decode(self._target, data, len(data)))
        return items_of(self._target, valid)

    def set(self, name: str, value: object) -> None:
        item = self._context.check(c.layout_find_item(self._target, encoded(name)))
        self._context.check(c.item_set_text(item, encoded(value)))

    def octets(self) -> bytes:
        return octets_of(c.layout_get_data, self._target)


class ProfileCodec(Codec):
    def _decode(self, data: bytes, valid: bool) -> tuple[Value, ...]:
        if len(data) != len(self.octets()):
            raise Error(errno.EMSGSIZE, f"the profile has {len(self.octets())} octets of process "
                                        f"data, not {len(data)}")
        c.record_decode(self._target, data, len(data), valid)
        return fields_of(self._target)

    def set(self, name: str, value: object) -> None:
        value = int(value) if isinstance(value, bool) else value
        self._context.check(c.record_set_text(self._target, encoded(name), encoded(value)))

    def octets(self) -> bytes:
        return octets_of(c.record_get_octets, self._target)


class Link:
    """What explains the data of the link that is up now. Making it asks the device."""

    def __init__(self, context: Context, port: Object, number: int, descriptions: Descriptions,
                 direction: int) -> None:
        self._context = context
        self._direction = direction
        try:
            self._iodd = descriptions.find(context, number)
        except Error as error:
            if error.errno != errno.ENOENT:
                raise
            self._binding = None
            self.codec: Codec = self._from_profile(port, error)
        else:
            self._binding = context.own(c.bind(port, self._iodd, 0), c.binding_free, self._iodd)
            self.generation: int = c.binding_get_generation(self._binding)
            self.codec = self._from_description()

    def _from_description(self) -> Codec:
        conditions = self._context.check(c.binding_read_conditions(self._binding))
        context = Context()
        layout = c.layout_new_pd(context, self._iodd, self._direction, conditions)
        return DescribedCodec(context, context.own(layout, c.layout_free, self._iodd))

    def _from_profile(self, port: Object, undescribed: Error) -> Codec:
        context = self._context
        sensor = context.own(c.sensor_new(port), c.sensor_free)
        try:
            self.generation = c.sensor_get_generation(sensor)
            context.check(c.sensor_discover(sensor, 0))
            record = c.profile_new_pd(c.sensor_get_profile(sensor), self._direction)
            return ProfileCodec(context, context.own(record, c.record_free))
        except Error as error:
            raise undescribed if error.errno == errno.ENOENT else error from None
        finally:
            sensor.close()

    def refresh(self) -> None:
        """Follow a change of the settings that select the layout or the unit."""
        if self._binding and self._context.check(c.binding_refresh(self._binding)):
            self.codec = self._from_description()

    def close(self) -> None:
        """Before the port is closed. The codec goes on working."""
        if self._binding:
            self._binding.close()
