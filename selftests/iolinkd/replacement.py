#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""A replacement device gets the parameters of the one before, whatever happens in between."""

import contextlib
import itertools
import signal
import subprocess
import time

from service import (BACKED_UP, DEFAULTS, SENSOR, harness, read_tag, service, swap, sysfs,
                     wait_state, wait_until, write_tag)
from harness import same, text

ONE_PORT = DEFAULTS + "[iolink0]\n" + BACKED_UP
PARAMETERS = ("[iolink-parameters]\nformat = 1\nvendor-id = 65000\ndevice-id = {}\n"
              "[values]\nV_ApplicationSpecificTag = {}\n")


def stored(running, label="X1"):
    return (running.state / f"{label}.backup").read_text()


def back_up(running, tag):
    write_tag(0, tag)
    wait_until(lambda: tag.encode().hex() in stored(running), lambda: stored(running))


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
            with contextlib.suppress(OSError):
                (running.state / "ballast").write_bytes(bytes(256 << 10))
            harness.run(f"write 0 0x18 --no-iodd --backup --hex {b'lost'.hex()}")
            running.expect("No space left")
            same((stored(running), sysfs(0, "state")), (good, "operate"))
            swap(0)
            same(read_tag(0), "kept")
        finally:
            subprocess.run(["umount", "-l", running.state], check=True)


def killed_during_backup(running, calls, number, tag):
    """Has the service killed as it makes one of these system calls for the given time."""
    thread = running.threads()["iolink0"]
    with subprocess.Popen(["strace", "-qq", "-o/dev/null", f"-p{thread.name}", f"-etrace={calls}",
                           f"-einject={calls}:signal=KILL:when={number}"]) as tracer:
        try:
            wait_until(lambda: "TracerPid:\t0" not in (thread / "status").read_text(), str)
            running.news()
            text(f"sim set 0 0x18 {tag.encode().hex()}")
            wait_until(lambda: running.process.poll() or running.news(), lambda: "no backup")
        finally:
            tracer.terminate()
    assert running.process.poll() in (None, -signal.SIGKILL)
    return running.process.poll()


def test_kill_at_every_write_and_rename():
    with service(ONE_PORT) as running:
        text("sim add --port 0")
        old, outcomes = "first", set()
        back_up(running, old)
        running.expect("iolink0: operate")
        for calls in "write", "fsync", "/^(rename|link|unlink)":
            for number in itertools.count(1):
                new = f"{calls[:5]} {number}"
                if not killed_during_backup(running, calls, number, new):
                    old = new
                    break
                # The command refuses a set whose checksum is wrong.
                found = text("--json backup show 0 --no-iodd")
                [which] = [tag for tag in (old, new) if tag.encode().hex() in found]
                outcomes.add((calls, which == new))
                running.start()
                # The device still asks for its backup, or has got it.
                wait_until(lambda: new.encode().hex() in stored(running) and not harness.value(
                    "sim show 0")["storage"]["upload_flag"], lambda: stored(running))
                old = new
            assert number > 1, f"{calls} was never made"
        assert {("fsync", False), ("fsync", True)} <= outcomes, outcomes


def test_eight_ports_restore_in_parallel():
    with service(DEFAULTS + BACKED_UP) as running:
        text("sim add --port 0")
        back_up(running, "line 1")
        text("sim remove 0")
        running.stop()
        for port in range(8):
            (running.state / f"X{port + 1}.backup").write_text(stored(running))
            harness.run(f"sim add --port {port} --no-wait" + (" --busy 4s" if port == 0 else ""))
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
