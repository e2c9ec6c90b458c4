#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""What iolink sim and iolink-simdev do before they need a kernel."""

import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "cli"))
from harness import contains, main, refused, same, text  # noqa: E402


def simdev(*words):
    return subprocess.run(["iolink-simdev", *words], capture_output=True, text=True, timeout=60)


def test_every_action_has_help_with_examples():
    for action in ["add", "remove", "list", "show", "set", "event", "fault"]:
        contains(text("sim --help"), f"\n  {action} ")
        contains(text(f"sim {action} --help"), f"Usage: iolink sim {action}",
                 f"Examples:\n  iolink sim {action}")
    contains(simdev("--help").stdout, "--pdin", "Examples:")


def test_wrong_usage():
    refused(2, "sim", "action is missing")
    refused(2, "sim plug", "'plug'")
    refused(2, "sim add 0", "--port")
    refused(2, "sim add --pdin 33", "--pdin", "iolink sim add --help")
    refused(2, ["sim add --rate", "\x1b[2J"], "--rate")
    refused(2, "sim remove", "port is missing")
    refused(2, "sim set 0", "setting is missing")
    refused(2, "sim fault 0 drop-replies", "value is missing")
    for share in ["%", "1.%x", ".5%", "0.00001%", "100.0001%", "99999999999999999999%"]:
        refused(2, f"sim fault 0 drop-replies {share}", "percentage")
    same(simdev("--od", "3").returncode, 2)


def test_a_file_is_no_wire():
    with tempfile.NamedTemporaryFile() as file:
        result = simdev("--background", file.name)
        same((result.returncode, result.stdout, file.read()), (1, "", b""))
        contains(result.stderr, "is not a wire")


main(globals())
