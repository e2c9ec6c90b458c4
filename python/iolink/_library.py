# SPDX-License-Identifier: LGPL-2.1-or-later
"""libiolink through ctypes: the prototypes, and the constants that are needed of its headers."""

import ctypes
from collections.abc import Callable
from typing import Any

TYPES: dict[str, Any] = {
    "v": None, "p": ctypes.c_void_p, "s": ctypes.c_char_p, "?": ctypes.c_bool, "i": ctypes.c_int,
    "B": ctypes.c_uint8, "H": ctypes.c_uint16, "I": ctypes.c_uint32, "q": ctypes.c_int64,
    "Q": ctypes.c_uint64, "N": ctypes.c_size_t, "d": ctypes.c_double,
}

# RESULT:ARGUMENTS in the letters above, and the functions that have them, without "iolink_".
PROTOTYPES = {
    "?:p": "status_is_powered status_is_owned field_is_float",
    "?:pp": "item_get_value",
    "B:p": "device_get_revision event_get_qualifier",
    "H:p": "error_get_error_type event_get_code",
    "I:p": "status_get_id status_get_generation device_get_vendor_id device_get_device_id "
           "timing_get_cycle_us event_get_generation notification_get_port_id info_get_generation "
           "sample_get_generation binding_get_generation sensor_get_generation "
           "sensor_get_teach_steps",
    "N:p": "status_list_get_count status_get_fault_count device_get_pdin_len device_get_pdout_len "
           "layout_get_count",
    "Q:p": "event_get_time_ns notification_get_lost sample_get_seq sample_get_start_ns "
           "item_get_unsigned",
    "d:p": "item_get_raw field_get_raw field_get_value",
    "i:p": "error_get_errno error_get_reason status_get_state status_get_reason device_get_rate "
           "event_get_mode event_get_type event_get_source notification_get_kind monitor_get_fd "
           "port_get_sample_fd sample_get_validity binding_refresh item_get_type field_get_kind "
           "field_get_status",
    "i:pHBpNq": "port_read_parameter port_write_parameter",
    "i:pI": "port_claim sensor_discover",
    "i:pII": "port_set_queue",
    "i:pIiI": "sensor_teach",
    "i:pIpNI": "port_enable_outputs",
    "i:piI": "sensor_step_teach",
    "i:piII": "port_act",
    "i:pipN": "item_format",
    "i:pisp": "parse_enum profile_parse_enum",
    "i:ppI": "port_configure",
    "i:ppN": "port_write_outputs layout_decode field_format",
    "i:ppN?": "record_decode",
    "i:ppq": "port_read_samples monitor_read",
    "i:ps": "item_set_text",
    "i:psp": "find_port profile_parse_signal",
    "i:pss": "config_set_text record_set_text",
    "p:": "context_new",
    "p:N": "sample_buffer_new",
    "p:p": "get_error list_ports config_new status_get_device status_get_timing monitor_open "
           "notification_get_event port_read_info port_read_newest catalogue_new sensor_new "
           "binding_read_conditions sensor_get_profile sensor_get_switching",
    "p:pI": "read_status",
    "p:pII": "port_open",
    "p:pIIBsI": "catalogue_load",
    "p:pIIq": "wait_state",
    "p:pN": "status_list_get status_get_fault sample_buffer_get layout_get_item record_get_field",
    "p:pi": "profile_new_pd",
    "p:pp": "sample_get_in sample_get_out layout_get_data record_get_octets",
    "p:ppI": "bind",
    "p:ppip": "layout_new_pd",
    "p:ps": "binding_read layout_find_item",
    "p:pss": "binding_write",
    "p:pssI": "iodd_load",
    "q:p": "item_get_signed",
    "s:iI": "enum_name profile_enum_name",
    "s:p": "error_get_message status_get_name status_get_label status_get_path layout_get_name "
           "item_get_name item_get_unit item_get_text field_get_id field_get_unit field_get_text",
    "s:pBH": "iodd_event_text",
    "v:p": "context_free config_free status_free status_list_free monitor_close port_close "
           "sample_buffer_free catalogue_free iodd_free binding_free layout_free sensor_free "
           "record_free",
    "v:pq": "binding_set_timeout sensor_set_timeout",
}

CLAIM_OUTPUTS = 1
CHANGE_FORCE = 1
OPEN_WRITE = 1
ISDU_MAX = 232
ITEM_TEXT_SIZE = 1280
PDIN, PDOUT = 0, 1
VALID = 0
PORT_EVENT = 3
ENUM_STATE, ENUM_REASON, ENUM_RATE, ENUM_ACTION, ENUM_VALIDITY = 1, 2, 4, 11, 12
ENUM_EVENT_MODE, ENUM_EVENT_TYPE, ENUM_EVENT_SOURCE = 17, 18, 19
TYPE_BOOLEAN, TYPE_UNSIGNED, TYPE_SIGNED, TYPE_STRING, TYPE_OCTETS = 0, 1, 2, 4, 5
FORMAT_WITH_UNIT, FORMAT_RAW = 1, 3
PROFILE_ENUM_FIELD_STATUS, PROFILE_ENUM_TEACH_METHOD = 3, 7
FIELD_SIGNAL, FIELD_UNCERTAINTY, FIELD_CONTROL = 1, 2, 3
FIELD_OK = 0
SENSOR_BACKUP, SENSOR_AUTO_APPLY = 2, 4
TEACH_SECOND = 2


class Functions:
    """`c.port_open` is iolink_port_open()."""

    def __init__(self) -> None:
        try:
            library = ctypes.CDLL("libiolink.so.0")
        except OSError as error:
            raise ImportError(f"libiolink is not installed: {error}") from None
        for prototype, names in PROTOTYPES.items():
            for name in names.split():
                function = library[f"iolink_{name}"]
                function.restype = TYPES[prototype[0]]
                function.argtypes = [TYPES[letter] for letter in prototype[2:]]
                setattr(self, name, function)

    def __getattr__(self, name: str) -> Callable[..., Any]:
        raise AttributeError(f"iolink_{name}() has no prototype")


c = Functions()


def text(octets: bytes | None) -> str:
    return (octets or b"").decode(errors="replace")


def encoded(value: object) -> bytes:
    """A value as the library's parsers take it."""
    if isinstance(value, bool):
        return b"true" if value else b"false"
    if isinstance(value, bytes | bytearray):
        return value.hex().encode()
    if "\0" in str(value):
        raise ValueError(f"{value!r} has a NUL character")
    return str(value).encode(errors="surrogateescape")


def octets_of(getter: Callable[..., Any], owner: object) -> bytes:
    length = ctypes.c_size_t()
    return ctypes.string_at(getter(owner, ctypes.byref(length)), length.value)


def name_of(enum: int, value: int) -> str:
    return text(c.enum_name(enum, value))


def in_range(what: str, value: int, low: int, high: int) -> int:
    """ctypes would cut off what does not fit, and so address something else."""
    if not low <= value <= high:
        raise ValueError(f"{what} is {value}, but must be from {low} to {high}")
    return value


def nanoseconds(timeout: float | None) -> int:
    return -1 if timeout is None else round(min(max(timeout, 0), 1e9) * 1e9)
