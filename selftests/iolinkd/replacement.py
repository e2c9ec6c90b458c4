#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""A replacement device gets the parameters of the one before, whatever happens in between."""

import contextlib
import subprocess
import time

from service import (BACKED_UP, DEFAULTS, ONE_PORT, SENSOR, back_up, harness, read_tag, service,
                     stored, swap, sysfs, wait_state, wait_until)
from harness import same, text

PARAMETERS = ("[iolink-parameters]\nformat = 1\nvendor-id = 65000\ndevice-id = {}\n"
              "[values]\nV_ApplicationSpecificTag = {}\n")


def test_swap_and_wrong_devices():
    with service(DEFAULTS + "[iolink0]\nmode = auto\nbackup = backup-restore\n") as running:
        text("sim add --port 0")
        back_up(running, "Tank 7")
        good = stored(running)

        text("sim remove 0")
        harness.run("sim add --port 0 --device-id 2 --no-wait")
        wait_state(0, "fault")
        same(stored(running), good)

        running.news()
        swap(0)
        same(read_tag(0), "Tank 7")
        same(len(running.news()), 3)  # gone, restored, operating
        good = stored(running)

        running.reload(running.config.read_text() + "serial-number = another\n")
        text("act 0 restart")
        wait_state(0, "fault")
        running.expect("iolink0", "serial number")
        same(stored(running), good)


def test_parameter_file():
    with service(DEFAULTS) as running:
        file = running.directory / "sensor.ini"
        file.write_text(PARAMETERS.format(2, "wrong type"))
        running.reload(ONE_PORT + "parameters = sensor.ini\n")
        harness.run("sim add --port 0 --no-wait")
        running.expect("sensor.ini is not written")
        wait_state(0, "fault")

        file.write_text(PARAMETERS.format(1, "offline"))
        running.reload()
        wait_state(0)
        same(read_tag(0), "offline")
        assert b"offline".hex() in stored(running)

        # What is changed later is what a replacement gets.
        back_up(running, "online")
        running.stop()
        file.write_text("# only a comment is new\n" + PARAMETERS.format(1, "offline"))
        running.start()
        swap(0)
        same(read_tag(0), "online")

        generation = sysfs(0, "generation")
        file.write_text(PARAMETERS.format(1, "revised"))
        running.reload()
        wait_until(lambda: b"revised".hex() in stored(running), lambda: stored(running))
        same(sysfs(0, "generation"), generation)

        running.reload(DEFAULTS + "[iolink0]\n" + SENSOR + "parameters = sensor.ini\n")
        swap(0)
        same(read_tag(0), "revised")


def test_full_disk():
    with service(DEFAULTS) as running:
        subprocess.run(["mount", "-t", "tmpfs", "-o", "size=128k", "none", running.state],
                       check=True)
        try:
            running.reload(ONE_PORT)
            text("sim add --port 0")
            back_up(running, "kept")
            good = stored(running)
            (running.state / "X1.previous").unlink()  # replacing it would make room
            with contextlib.suppress(OSError):
                (running.state / "ballast").write_bytes(bytes(256 << 10))
            harness.run("write 0 0x18 --backup lost")
            running.expect("No space left")
            same((stored(running), sysfs(0, "state")), (good, "operate"))
            swap(0)
            same(read_tag(0), "kept")
        finally:
            subprocess.run(["umount", "-l", running.state], check=True)


def test_eight_ports_restore_in_parallel():
    with service(DEFAULTS + BACKED_UP + "isdu-timeout = 60s\n") as running:
        text("sim add --port 0")
        back_up(running, "line 1")
        text("sim remove 0")
        running.stop()
        for port in range(8):
            (running.state / f"X{port + 1}.backup").write_text(stored(running))
            harness.run(f"sim add --port {port} --no-wait")
        text("sim fault 0 busy all")
        for port in range(8):
            wait_state(port, "preoperate")

        running.start()
        began, times = time.monotonic(), []
        for port in range(1, 8):
            wait_state(port)
            times.append(time.monotonic() - began)
        # One after the other, the last would have taken seven times as long as the first.
        assert times[-1] < 2 * times[0], times
        same(sysfs(0, "state"), "preoperate")
        same([read_tag(port) for port in (1, 7)], ["line 1"] * 2)
        text("sim fault 0 busy 0")
        wait_state(0)
        same(read_tag(0), "line 1")


harness.main(globals())
