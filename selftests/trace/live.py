#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""iolink trace on the real tracepoints."""

import contextlib
import signal
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, "selftests/cli")
from harness import (background, contains, device, ends, has, main, refused, same,  # noqa: E402
                     public_command, stream, text, until)

INSTANCES = Path("/sys/kernel/tracing/instances")
SLOW = "--rate com2 --cycle 10ms"


def instances():
    return [*INSTANCES.glob("iolink-trace-*")]


@contextlib.contextmanager
def tracing(command):
    with background(command) as process:
        enable = INSTANCES / f"iolink-trace-{process.pid}/events/iolink/enable"
        while not (enable.exists() and enable.read_text() == "1\n"):
            assert process.poll() is None, process.stderr.read()
            time.sleep(0.05)
        yield process


def test_a_start_up_is_saved_and_read_back():
    with tempfile.NamedTemporaryFile() as file:
        with tracing(f"trace X1 --write {file.name}") as process, device(1, SLOW), device(0, SLOW):
            process.send_signal(signal.SIGINT)
            ends(process, 0)
        items = stream("trace --read", file.name)
    same(instances(), [])
    same({item["port"] for item in items}, {0})
    assert any(item["kind"] == "wake-up" for item in items)
    states = [item["state"] for item in items if item["kind"] == "state"]
    same([*dict.fromkeys(states)], ["no-device", "startup", "preoperate", "operate"])
    commands = [item["command"] for item in items if "command" in item]
    same(commands[:3], ["MasterIdent", "DevicePreoperate", "DeviceOperate"])
    assert all("channel" in item for item in items if item["kind"] == "frame")


def test_in_the_middle_of_a_link():
    with device(0, SLOW), tracing("--json trace 0") as process:
        first = until(process, kind="frame")
        has(first, outcome="reply", rate="com2", type=2)
        same((len(first["in"]), len(first["out"])), (2 * 4, 2 * 1))

        name = text("read 0 vendor-name").strip()
        has(until(process, kind="isdu-response"), index=16, data=name.encode().hex())
        refused(1, "read 0 999")
        has(until(process, kind="isdu-response"), index=999, error_type=0x8011)
        text("sim event 0 0x8c10 warning")
        has(until(process, kind="event"), code=0x8C10, qualifier=0xE4)
        text("sim fault 0 drop-replies 1")
        until(process, outcome="no-reply")
        process.terminate()
        process.communicate()
        same(process.returncode, 0)


def test_lost_records_are_counted():
    with device(0, "--rate com3"), tracing("--json trace --brief --buffer 8") as process:
        process.send_signal(signal.SIGSTOP)
        stats = [*(instances()[0] / "per_cpu").glob("*/stats")]
        while all("\noverrun: 0\n" in file.read_text() for file in stats):
            time.sleep(0.1)
        process.send_signal(signal.SIGCONT)
        assert until(process, kind="lost")["records"] > 0
        process.terminate()
        contains(process.communicate()[1], "records were lost")


def test_no_instance_is_left():
    with tracing("trace") as process:
        process.kill()
    same(len(instances()), 1)
    for number in signal.SIGHUP, signal.SIGQUIT, signal.SIGTERM:
        with tracing("trace") as process:
            process.send_signal(number)
            ends(process, 0)
        same(instances(), [])

    refused(1, "trace --write /dev/full", "No space")
    same(stream("trace --for 100ms"), [])
    with device(0, SLOW):
        same(len(stream("trace --count 3")), 3)
        with tracing("trace") as process:
            process.stdout.close()
            ends(process, 0)
    same(instances(), [])


def test_it_needs_root():
    with public_command() as directory:
        refused(1, "trace", "needs root", user=65534, cwd="/", env={"PATH": directory})


main(globals())
