# SPDX-License-Identifier: GPL-2.0
"""Run iolinkd as a service manager would."""

import contextlib
import os
import signal
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "cli"))
import harness  # noqa: E402

SENSOR = "mode = manual\nvendor-id = 65000\ndevice-id = 1\n"
BACKED_UP = SENSOR + "backup = backup-restore\n"
# Slow cycles keep the emulation quick.
DEFAULTS = "[defaults]\ncycle = 10ms\n"
ONE_PORT = DEFAULTS + "[iolink0]\n" + BACKED_UP
TAG = "0x18"


def wait_until(condition, what):
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline, f"timed out: {what()}"
        time.sleep(0.05)


def sysfs(port, name):
    return Path(f"/sys/class/iolink/iolink{port}/{name}").read_text().strip()


def wait_state(port, state="operate"):
    wait_until(lambda: sysfs(port, "state") == state,
               lambda: f"port {port} is in {sysfs(port, 'state')}, not {state}")


def read_tag(port):
    return bytes.fromhex(harness.value(f"read {port} {TAG} --no-iodd")["data"]).decode()


def write_tag(port, tag):
    harness.text(f"write {port} {TAG} --backup", tag)


def stored(running, label="X1"):
    return (running.state / f"{label}.backup").read_text()


def back_up(running, tag):
    write_tag(0, tag)
    wait_until(lambda: tag.encode().hex() in stored(running), lambda: stored(running))


def swap(port):
    harness.text(f"sim remove {port}")
    harness.text(f"sim add --port {port}")


class Service:
    def __init__(self, directory):
        self.directory = Path(directory)
        self.config = self.directory / "iolinkd.conf"
        self.state = self.directory / "state"
        self.log_path = self.directory / "log"
        self.process = None
        self.seen = 0
        self.manager = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.manager.bind(f"\0iolinkd-test-{os.getpid()}")
        self.manager.settimeout(20)
        os.environ["IOLINK_STATE_DIR"] = str(self.state)

    def wait_ready(self):
        while self.manager.recv(256) != b"READY=1":
            pass

    def start(self, text=None):
        if text is not None:
            self.config.write_text(text)
        with self.log_path.open("a") as log:
            self.process = subprocess.Popen(
                ["iolinkd", "--config", self.config, "--state", self.state], stderr=log,
                env={"PATH": os.environ["PATH"], "NOTIFY_SOCKET": f"@iolinkd-test-{os.getpid()}"})
        self.wait_ready()

    def reload(self, text=None):
        if text is not None:
            self.config.write_text(text)
        self.process.send_signal(signal.SIGHUP)
        self.wait_ready()

    def stop(self):
        self.process.terminate()
        harness.same(self.process.wait(20), 0)

    def news(self):
        """The lines since the last look."""
        lines = self.log_path.read_text().splitlines()
        lines, self.seen = lines[self.seen:], len(lines)
        return [line.removeprefix("iolinkd: ") for line in lines]

    def expect(self, *parts):
        """Waits for a new line with all the parts."""
        def found():
            for number, line in enumerate(self.log_path.read_text().splitlines(), 1):
                if number > self.seen and all(part in line for part in parts):
                    self.seen = number
                    return True
            return False

        wait_until(found, lambda: f"no line has {parts}")

    def threads(self):
        return {(task / "comm").read_text().strip(): task
                for task in Path(f"/proc/{self.process.pid}/task").iterdir()}


@contextlib.contextmanager
def service(text, directory=None):
    """A running iolinkd. Afterwards the devices are gone and the ports are off."""
    with tempfile.TemporaryDirectory(dir="/run") as scratch:
        running = Service(directory or scratch)
        try:
            running.start(text)
            yield running
            running.stop()
        except Exception:
            for line in running.log_path.read_text().splitlines():
                print("#", line)
            raise
        finally:
            running.process.kill()
            running.process.wait()
            running.manager.close()
            harness.run("sim remove all")
            harness.run("set all mode off gate off cycle auto vendor-id any device-id any "
                        "isdu-timeout 5s --force")
