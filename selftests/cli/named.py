#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Process data, outputs and events by name, against twins."""

import csv
import os
import pty
from pathlib import Path

from harness import (background, contains, device, has, main, parse, refused, run, same, stream,
                     text, until, value)

os.environ.update(IOLINK_IODD_PATH=str(Path(__file__).resolve().parents[1] / "param"), TERM="vt100")


def sent(command, *more, **options):
    return stream(command, *more, **options)[-1]["data"]


def test_items_in_every_form():
    with device(0, "TEST-DIMMER"):
        text("sim set 0 input ff9c00")
        has(stream("pd 0 --count 3")[-1]["items"][0], name="Heat", raw=-100, value=-10, unit="°C")
        contains(text("pd 0 --lang de"), "Wärme", "-10 °C", r"@x\xc2\x9b2J")
        has(value("pd 0 --raw"), items=[], data="ff9c00")
        has(value("pd 0 --layout u8,x:s16")["items"][1], name="x", value=-25600)
        has(value("info 0")["items"][0], value=-10)

        head, row = csv.reader(text("pd 0 --follow --count 1").splitlines())
        same(head[5:], ["Heat [°C]", "'=SUM(1,\"2\")", "out: Level [%]"])
        same(row[2:], ["1", "0xff9c00", "0x00", "-10", r"'@x\xc2\x9b2J;'=1", "0"])

        master, terminal = pty.openpty()
        same(run("pd 0 --follow --for 150ms", stdout=terminal).returncode, 0)
        screen = os.read(master, 65536).decode()
        contains(screen, "-10 °C", "\u2581", "\x1b[4A")
        assert "\x9b" not in screen

        with background("--json monitor 0 --current") as monitor:
            until(monitor, kind="current")
            text("sim event 0 6200 warning")
            has(until(monitor, code=6200), text="Too hot\x9b", description="Let it cool")
            text("sim event 0 0x7710 error")
            has(until(monitor, code=0x7710), fault_class="short-circuit")
        contains(text("monitor 0 --current --for 1ms"), r"Too hot\xc2\x9b")

        same(sent("out 0 Level=50 --for 1ms"), "64")
        same(sent("out 0 7.5 --for 1ms"), "0f")
        same(sent("out 0 0a --for 1ms"), "0a")
        refused(1, "out 0 50", "value or octets")
        refused(1, "out 0 Level=101", "0 to 100 %")


def test_one_output_leaves_the_others():
    with device(1, "SIM-VALVE-4"):
        text("sim event 1 6160 error")
        same(text("read 1 detailed-device-status"), "0x1810: Coil open\n")
        text("set 1 failsafe hold")
        same(sent("out 1 --for 1ms", "Valve 1=Open", "valve 4=1"), "09")
        same(sent("out 1 --for 1ms", "Valve 2", "Open"), "0b")
        same(sent("out 1 -", input="Valve 1=Closed\nValve 3=Open\n"), "0e")
        refused(1, "out 1 Valve=Open", "Valve 1", "Valve 4")
        # Outputs that the fail-safe has made invalid do not come back to life.
        text("set 1 failsafe invalid")
        text("out 1 0f --for 1ms")
        same(sent("out 1 --for 1ms", "Valve 2=Open"), "02")


def test_the_layout_follows_the_device():
    with device(2, "SIM-FLOW-G12", "--cycle", "20ms"):
        with background("--json pd 2 --follow --for 5s") as reader:
            has(until(reader, valid=True)["items"][1], name="Volume")
            text("write 2", "Second value", "Temperature")
            assert any(parse(line)["items"][1]["name"] == "Temperature" for line in reader.stdout)


def test_no_description():
    with device(3, "--device-id 77"):
        has(value("info 3"), iodd=None, items=[])
        refused(2, "read 3 vendor", "unknown parameter 'vendor'", "65000:77")
        refused(1, "out 3 Lamp=on", "iodd import")
        refused(1, "params 3", "iodd import")


main(globals())
