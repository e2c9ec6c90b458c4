# SPDX-License-Identifier: LGPL-2.1-or-later
"""IO-Link master ports of Linux.

    with iolink.Port("X1") as port:
        for sample in port.samples(count=10):
            print(sample["Distance"])
"""

from ._errors import DeviceError, Error, LinkError, Timeout
from ._events import Event, Events, events
from ._outputs import Outputs
from ._port import Port
from ._samples import Sample, Samples
from ._status import Device, Status, ports
from ._values import Value

__all__ = ["Device", "DeviceError", "Error", "Event", "Events", "LinkError", "Outputs", "Port",
           "Sample", "Samples", "Status", "Timeout", "Value", "events", "ports"]
