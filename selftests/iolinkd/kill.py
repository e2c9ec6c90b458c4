#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""A kill at any system call that stores a backup leaves the old set or the new one."""

import itertools
import signal
import subprocess

from service import ONE_PORT, back_up, harness, service, stored, wait_until
from harness import text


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


harness.main(globals())
