# SPDX-License-Identifier: GPL-2.0
"""What the tests of the verbs for profiles share."""

import contextlib
import os
import pty
import select
import subprocess
import sys
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
SHARED = TOP.parent / "shared"
sys.path.append(str(TOP / "selftests/cli"))
os.environ.update(IOLINK_IODD_PATH="", TERM="vt100")


def by_id(result):
    return {item["id"]: item for item in result["items"]}


def values(result):
    return {name: item.get("value", item.get("text")) for name, item in by_id(result).items()}


class Terminal:
    """A person at the command's stdin and stderr."""

    def __init__(self, process, master):
        self.process, self.master, self.screen = process, master, b""

    def see(self, part):
        while part.encode() not in self.screen:
            assert select.select([self.master], [], [], 10)[0], (part, self.screen)
            self.screen += os.read(self.master, 4096)
        self.screen = self.screen.partition(part.encode())[2]

    def answer(self, question, line=""):
        self.see(question)
        os.write(self.master, line.encode() + b"\n")

    def ends(self, status):
        stdout = self.process.stdout.read()
        assert self.process.wait() == status, (self.process.returncode, stdout, self.screen)
        return stdout


@contextlib.contextmanager
def terminal(command):
    master, slave = pty.openpty()
    with subprocess.Popen(["iolink", *command.split()], stdin=slave, stderr=slave,
                          stdout=subprocess.PIPE, encoding="utf-8") as process:
        try:
            yield Terminal(process, master)
        finally:
            process.kill()
            os.close(slave)
            os.close(master)
