# SPDX-License-Identifier: LGPL-2.1-or-later
"""What the kernel knows of a port."""

from dataclasses import dataclass

from ._context import Context, Object
from ._events import Event, event_from
from ._library import ENUM_RATE, ENUM_REASON, ENUM_STATE, c, name_of, text


@dataclass(frozen=True)
class Device:
    """The device on a port. The lengths of its process data are in octets."""

    vendor_id: int
    device_id: int
    revision: str
    rate: str
    input_length: int
    output_length: int


@dataclass(frozen=True)
class Status:
    """A port at one moment. `reason` is None while it operates; `cycle` is in seconds."""

    number: int
    name: str
    label: str | None
    path: str
    state: str
    reason: str | None
    generation: int
    powered: bool
    owned: bool
    cycle: float | None
    device: Device | None
    faults: tuple[Event, ...]


def device_from(device: int) -> Device:
    return Device(
        vendor_id=c.device_get_vendor_id(device),
        device_id=c.device_get_device_id(device),
        revision="{}.{}".format(*divmod(c.device_get_revision(device), 16)),
        rate=name_of(ENUM_RATE, c.device_get_rate(device)),
        input_length=c.device_get_pdin_len(device),
        output_length=c.device_get_pdout_len(device))


def status_from(status: Object | int) -> Status:
    number, reason = c.status_get_id(status), c.status_get_reason(status)
    device, timing = c.status_get_device(status), c.status_get_timing(status)
    return Status(
        number=number,
        name=text(c.status_get_name(status)),
        label=text(c.status_get_label(status)) or None,
        path=text(c.status_get_path(status)),
        state=name_of(ENUM_STATE, c.status_get_state(status)),
        reason=name_of(ENUM_REASON, reason) if reason else None,
        generation=c.status_get_generation(status),
        powered=c.status_is_powered(status),
        owned=c.status_is_owned(status),
        cycle=c.timing_get_cycle_us(timing) / 1e6 if timing else None,
        device=device_from(device) if device else None,
        faults=tuple(event_from(number, c.status_get_fault(status, index))
                     for index in range(c.status_get_fault_count(status))))


def ports() -> list[Status]:
    """The status of every port."""
    context = Context()
    listed = context.own(c.list_ports(context), c.status_list_free)
    return [status_from(c.status_list_get(listed, index))
            for index in range(c.status_list_get_count(listed))]
