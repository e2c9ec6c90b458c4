#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""The private memory of iolinkd with eight ports, each with data storage and a parameter file."""

import sys
import time
from pathlib import Path

from service import BACKED_UP, DEFAULTS, harness, service, sysfs, wait_state

LIMIT_KB = 5000
RELOADS = 50


def private_kb(running):
    """Counts the pages of libraries too, where no other process has them mapped."""
    lines = Path(f"/proc/{running.process.pid}/smaps_rollup").read_text().splitlines()
    sizes = {line.split(":")[0]: int(line.split()[1]) for line in lines[1:]}
    return sizes["Private_Clean"] + sizes["Private_Dirty"], sizes["Anonymous"]


def operate_all(running):
    """Returns the most memory that was seen on the way."""
    samples, deadline = [private_kb(running)], time.monotonic() + 60
    while any(sysfs(port, "state") != "operate" for port in range(8)):
        assert time.monotonic() < deadline
        samples.append(private_kb(running))
        time.sleep(0.02)
    return max(samples)


def plug_all():
    for port in range(8):
        harness.text(f"sim add --port {port} --no-wait")
    for port in range(8):
        wait_state(port, "preoperate")


def measure():
    with service(DEFAULTS + BACKED_UP) as running:
        running.stop()
        harness.text(f"params new SIM-1 {running.directory}/sensor.ini")
        plug_all()
        running.start(DEFAULTS + BACKED_UP + "parameters = sensor.ini\n")
        yield "writing and backing up", operate_all(running)
        running.stop()
        harness.text("sim remove all")
        plug_all()
        running.start()
        yield "restoring", operate_all(running)
        yield "operating", private_kb(running)
        for _ in range(RELOADS):
            running.reload()
        yield f"after {RELOADS} reloads", private_kb(running)


rows = list(measure())
print(f"{'eight ports':24} private kB  anonymous kB")
for name, (private, anonymous) in rows:
    print(f"{name:24} {private:10} {anonymous:13}")
sys.exit(any(private > LIMIT_KB for _, (private, _) in rows))
