# SPDX-License-Identifier: LGPL-2.1-or-later
"""Values with names and units, from the items of a description or the fields of a profile."""

import ctypes
import itertools
from collections.abc import Sequence
from dataclasses import dataclass

from . import _library as lib
from ._context import Object
from ._library import c, text

Scalar = bool | int | float | str | bytes
FLAG_FIELDS = (lib.FIELD_SIGNAL, lib.FIELD_UNCERTAINTY, lib.FIELD_CONTROL)


@dataclass(frozen=True)
class Value:
    """A value, or a record or array of them in `items`.

    `value` is in `unit`; for a named value such as "Out of range" it is that name. Unless `status`
    is "ok", it is None. `raw` is what was sent, and `text` is for people.
    """

    name: str
    value: Scalar | None
    unit: str | None = None
    raw: Scalar | None = None
    text: str = ""
    status: str = "ok"
    items: tuple["Value", ...] = ()

    def __str__(self) -> str:
        """The text, in which a device cannot hide control characters."""
        return "".join(letter if letter.isprintable() else ascii(letter)[1:-1]
                       for letter in self.text)

    def __getitem__(self, name: str) -> "Value":
        return find(self.items, name)


def find(values: Sequence[Value], name: str) -> Value:
    found = [value for value in values if value.name.casefold() == name.casefold()]
    if len(found) != 1:
        raise KeyError(f"{len(found) or 'no'} values are named {name!r}, "
                       f"of {[value.name for value in values]}")
    return found[0]


def record_of(name: str, items: tuple[Value, ...]) -> Value:
    return Value(name, None, text=", ".join(f"{item.name}: {item.text}" for item in items),
                 items=items)


def formatted(item: int, form: int) -> str:
    room = ctypes.create_string_buffer(lib.ITEM_TEXT_SIZE)
    c.item_format(item, form, room, len(room))
    return text(room.value)


def raw_of(item: int) -> Scalar:
    kind = c.item_get_type(item)
    if kind == lib.TYPE_BOOLEAN:
        return bool(c.item_get_unsigned(item))
    if kind == lib.TYPE_UNSIGNED:
        return int(c.item_get_unsigned(item))
    if kind == lib.TYPE_SIGNED:
        return int(c.item_get_signed(item))
    if kind == lib.TYPE_STRING:
        return formatted(item, lib.FORMAT_RAW)
    if kind == lib.TYPE_OCTETS:
        return bytes.fromhex(formatted(item, lib.FORMAT_RAW))
    return float(c.item_get_raw(item))


def from_item(item: int, valid: bool) -> Value:
    name, unit = text(c.item_get_name(item)), text(c.item_get_unit(item)) or None
    value = raw = raw_of(item)
    if not valid:
        return Value(name, None, unit, raw, "invalid", "pd_invalid")
    scaled = ctypes.c_double()
    if c.item_get_value(item, ctypes.byref(scaled)):
        # A double has no room for every 64-bit integer, so an unscaled one stays as it is.
        value = raw if scaled.value == c.item_get_raw(item) else scaled.value
    elif c.item_get_text(item) and not isinstance(raw, bool):
        value = text(c.item_get_text(item))
    return Value(name, value, unit, raw, formatted(item, lib.FORMAT_WITH_UNIT))


def items_of(layout: Object, valid: bool = True) -> tuple[Value, ...]:
    return tuple(from_item(c.layout_get_item(layout, index), valid)
                 for index in range(c.layout_get_count(layout)))


def from_layout(layout: Object) -> Value:
    items = items_of(layout)
    return items[0] if len(items) == 1 else record_of(text(c.layout_get_name(layout)), items)


def from_field(field: int) -> Value:
    name, unit = text(c.field_get_id(field)), text(c.field_get_unit(field)) or None
    raw = c.field_get_raw(field) if c.field_is_float(field) else int(c.field_get_raw(field))
    status = text(c.profile_enum_name(lib.PROFILE_ENUM_FIELD_STATUS, c.field_get_status(field)))
    if c.field_get_status(field) != lib.FIELD_OK:
        return Value(name, None, unit, raw, status, status)
    room = ctypes.create_string_buffer(lib.ITEM_TEXT_SIZE)
    c.field_format(field, room, len(room))
    value = bool(raw) if c.field_get_kind(field) in FLAG_FIELDS else \
        text(c.field_get_text(field)) or c.field_get_value(field)
    return Value(name, value, unit, raw, f"{text(room.value)} {unit or ''}".rstrip())


def fields_of(record: Object | int) -> tuple[Value, ...]:
    fields = (c.record_get_field(record, index) for index in itertools.count())
    return tuple(map(from_field, itertools.takewhile(bool, fields)))
