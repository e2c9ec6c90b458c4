#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""What is made from the help of the programs: the manual pages, and completion in bash."""

import os
import subprocess
import sys

sys.path.append("selftests/vm")
import cases  # noqa: E402

COMPLETE = """
. system/completion/iolink
_iolink_ports() { printf '%s\\n' 0 X1; }
COMP_WORDS=(iolink "$@") COMP_CWORD=$#
_iolink iolink "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
echo "${COMPREPLY[*]}"
"""


def completes(line, expected):
    result = subprocess.run(["bash", "-c", COMPLETE, "-", *line.split(" ")], text=True,
                            capture_output=True)
    assert (sorted(result.stdout.split()), result.stderr) == (sorted(expected.split()), ""), result


def test_manual_pages_are_current(_):
    subprocess.run(["scripts/man-regen", "--check", os.environ["IOLINK_BUILD"]], check=True)


def test_completion_of_verbs_and_actions(_):
    completes("do", "doctor")
    completes("--json wr", "write")
    completes("iodd im", "import")
    completes("sim re", "remove")
    completes("params ex", "export")


def test_completion_of_ports(_):
    completes("pd ", "0 X1")
    completes("list ", "0 X1 all")
    completes("params export X", "X1")
    completes("sim remove X", "X1")
    completes("sim add --port ", "0 X1")
    completes("pd 0 ", "")


def test_completion_of_options_and_settings(_):
    completes("pd 0 --fo", "--follow --for")
    completes("sim add --pdi", "--pdin")
    completes("set 0 cy", "cycle")
    completes("set 0 mode di", "digital-in digital-out digital-in-access")
    completes("set all mode auto power ", "on off")


cases.main(globals())
