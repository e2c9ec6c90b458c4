# SPDX-License-Identifier: GPL-2.0
"""Talks to the probe, and runs the tests of a module."""

import collections
import os
import re
import subprocess
import tempfile
import traceback
from pathlib import Path
from unittest import SkipTest

PROBE = Path(os.environ.get("IOLINK_BUILD", "build")) / "selftests/iodd/probe"
SAMPLE = Path("selftests/iodd/samples/every-rule.xml")
STRICT, IDENTIFY = 1, 2
Item = collections.namedtuple(
    "Item", "name text unit scaling number display with_unit exact raw value allowed")


class Refused(Exception):
    """The name of errno, and the message."""


class Probe:
    def __init__(self, scratch):
        self.scratch = Path(scratch)
        self.process = subprocess.Popen(PROBE, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                        encoding="utf-8")

    def __call__(self, *words):
        print(*words, sep="\t", file=self.process.stdin, flush=True)
        line = self.process.stdout.readline()
        assert line.endswith("\n"), f"the probe has died of {words}"
        fields = line[:-1].split("\t")
        if fields[0] == "!":
            raise Refused(*fields[1:])
        return fields

    def item(self, name=0):
        return Item(*self("item", name))

    def refuses(self, errno, part, *words):
        try:
            self(*words)
        except Refused as refusal:
            assert refusal.args[0] == errno and part in refusal.args[1], refusal
        else:
            raise AssertionError(f"{words} was taken")

    def save(self, data, name="a.xml"):
        path = self.scratch / name
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return path


def run(names):
    tests = {name[5:]: test for name, test in names.items() if name.startswith("test_")}
    failed = False
    print(f"KTAP version 1\n1..{len(tests)}")
    for number, (name, test) in enumerate(tests.items(), 1):
        with tempfile.TemporaryDirectory() as scratch:
            probe = Probe(scratch)
            try:
                test(probe)
                probe.process.communicate()
                assert probe.process.returncode == 0
                print(f"ok {number} {name}")
            except SkipTest as reason:
                print(f"ok {number} {name} # SKIP {reason}")
            except Exception:
                failed = True
                print(re.sub(r"(?m)^", "# ", traceback.format_exc().rstrip()))
                print(f"not ok {number} {name}")
            probe.process.kill()
    return failed
