#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""The command line of iolinkd, as far as it needs no kernel."""

import subprocess
import tempfile
from pathlib import Path

from service import harness


def iolinkd(*arguments):
    result = subprocess.run(["iolinkd", *arguments], capture_output=True, text=True, timeout=20)
    return result.returncode, result.stderr


def test_check_takes_the_installed_file():
    harness.same(iolinkd("--check", "--config", "tools/iolinkd/iolinkd.conf"), (0, ""))


def test_bad_files_stop_check_and_start():
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory, "bad\x1b.conf")
        path.write_text("[X1]\ncycle = 1s\n", encoding="utf-16")
        cause = (f"iolinkd: {directory}/bad\\x1b.conf:2: cycle: 1s is out of range "
                 "(400us to 132.8ms)\n")
        harness.same(iolinkd("--check", path), (1, cause))
        harness.same(iolinkd("--config", path, "--state", directory), (1, cause))
        path.write_text("[X1]\nparameters = gone.ini\n")
        status, message = iolinkd("--check", path)
        harness.same(status, 1)
        harness.contains(message, ".conf:2: ", "gone.ini: cannot open")


def test_wrong_usage():
    for word in "--colour", "-x", "--config", "stray":
        status, message = iolinkd(word)
        harness.same(status, 2)
        harness.contains(message, f"'{word}'")


def test_set_says_where_backup_belongs():
    harness.refused(2, "set 0 mode auto backup restore", "backup belongs in /etc/iolink/")


harness.main(globals())
