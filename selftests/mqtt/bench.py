#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""What 20 HTTP clients and MQTT cost eight ports at 2 ms, and the gateway's memory meanwhile."""

import contextlib
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from broker import Broker, Gateway, await_connection, status
from harness import device, has, text, value

PORTS = 8
CYCLE = 0.002
SECONDS = float(sys.argv[1]) if len(sys.argv) > 1 else 10
LIMIT_KB = 20_000
LIT = {"ioLink": {"valid": True, "value": {"Lamp": {"value": True}}}}


def of_device(number, path):
    return f"devices/master1port{number}/{path}"


CLIENTS = [
    *(("GET", of_device(n, "processdata/value?format=iodd")) for n in range(1, 9)),
    *(("GET", of_device(n, "parameters/Switch_point/value?format=iodd")) for n in range(1, 5)),
    *(("GET", of_device(n, "identification")) for n in (5, 6)),
    *(("POST", of_device(n, "processdata/value"), LIT) for n in (7, 8)),
    ("GET", "masters/1/ports"), ("GET", "gateway/events"), ("GET", "iodds"), ("GET", "/web/state"),
]


def ask_until(gateway, request, deadline):
    """Each request follows the last reply at once. Returns how many there were."""
    count = 0
    with contextlib.closing(gateway.connect()) as connection:
        while not count or time.monotonic() < deadline:
            gateway.request(*request, connection=connection).ok(204 if request[2:] else 200)
            count += 1
    return count


def peak_kb(gateway):
    lines = Path(f"/proc/{gateway.process.pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith("VmHWM:"))


def measure(gap):
    with Broker() as broker, Gateway("--mqtt", broker.address, "--mqtt-on-change", gap) as gateway:
        await_connection(gateway)
        text("stats --clear")
        began = time.monotonic()
        with ThreadPoolExecutor(len(CLIENTS)) as pool:
            requests = sum(pool.map(lambda request: ask_until(gateway, request, began + SECONDS),
                                    CLIENTS))
        seconds = time.monotonic() - began
        ports, mqtt = value("stats"), status(gateway)
        for port in ports:
            # A link that was down would have missed nothing.
            has(port, startups=0)
            assert port["mseqs"] >= seconds / CYCLE / 1.1, port
        assert mqtt["sentMessages"] >= PORTS * SECONDS * 5, mqtt
        return {
            "cycles": sum(port["mseqs"] for port in ports),
            "missed": sum(port["missed_cycles"] + port["retries"] for port in ports),
            "requests/s": round(requests / seconds),
            "messages/s": round(mqtt["sentMessages"] / seconds),
            "loss reported": "yes" if mqtt["lostMessages"] or "missed" in gateway.log() else "no",
            "peak kB": peak_kb(gateway),
        }


with contextlib.ExitStack() as stack:
    for number in range(PORTS):
        stack.enter_context(device(number, "--cycle 2ms --input counter"))
    rows = {"changes, 100 ms apart": measure("100ms"), "every change": measure("0")}

print(f"{'MQTT':22}", *(f"{key:>13}" for key in rows["every change"]))
for name, row in rows.items():
    print(f"{name:22}", *(f"{figure:>13}" for figure in row.values()))
sys.exit(any(row["missed"] or row["peak kB"] >= LIMIT_KB for row in rows.values()))
