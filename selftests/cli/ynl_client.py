#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""The kernel's own netlink client works from the YAML specification alone."""

import json
import os
import subprocess
from pathlib import Path

from harness import has, main, same, value

TOOLS = Path(os.environ["IOLINK_KERNEL_TOOLS"])
SPEC = Path(__file__).resolve().parents[2] / "Documentation/netlink/specs/iolink.yaml"


def ynl(*args):
    return json.loads(subprocess.check_output([
        "/usr/bin/python3", "-B", TOOLS / "tools/net/ynl/cli.py", "--spec", SPEC, "--schema",
        TOOLS / "Documentation/netlink/genetlink-legacy.yaml", "--output-json", *args]))


def test_sets_a_mode():
    ynl("--do", "port-set", "--json", json.dumps({"id": 2, "mode": "digital-in"}))
    has(value("wait 2 digital-in"), mode="digital-in")


def test_lists_the_ports():
    keys = "name", "label", "mode", "state", "reason"
    ports = sorted(ynl("--dump", "port-get"), key=lambda port: port["id"])
    same(len(ports), 8)
    same([[port[key] for key in keys] for port in ports],
         [[port[key] for key in keys] for port in value("list")])


main(globals())
