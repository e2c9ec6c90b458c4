#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""The interfaces against their record, and the guard itself against interfaces that changed."""

import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

sys.path.append("selftests/vm")
import cases  # noqa: E402

LIBRARY = Path(os.environ["IOLINK_BUILD"]) / "libiolink.so"
SOURCE = """
#include <iolink.h>
struct iolink_port { %s };
%s
"""
FUNCTION = "int iolink_example(struct iolink_port *port, int value) { return value; }"


def check(*arguments, top=cases.TOP):
    return subprocess.run(["scripts/check-abi", *arguments], cwd=top, text=True,
                          stderr=subprocess.PIPE)


def build(top, members="int fd;", functions=FUNCTION):
    (top / "example.c").write_text(SOURCE % (members, functions))
    subprocess.run("gcc -g -shared -fPIC -Iinclude -Iinclude/uapi example.c -o example.so".split(),
                   cwd=top, check=True)


def recorded_copy(top):
    """The public interfaces with a library of one function, as if they had been released."""
    for part in ("include", "scripts", "Documentation/ABI", "Documentation/netlink"):
        shutil.copytree(cases.TOP / part, top / part)
    build(top)
    (top / "Documentation/ABI/recorded/libiolink.abi").unlink()
    assert check("--record", "example.so", top=top).returncode == 0


def refused(top, *words):
    for arguments in (["example.so"], ["--record", "example.so"]):
        result = check(*arguments, top=top)
        assert result.returncode == 1, result
        assert all(word in result.stderr for word in words), result.stderr


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))


def test_interfaces_are_as_recorded(_):
    result = check(LIBRARY)
    assert result.returncode == 0, result.stderr


def test_changed_functions_are_refused(top):
    recorded_copy(top)
    build(top, functions=FUNCTION.replace("int value", "long value"))
    refused(top, "iolink_example", "would break")
    build(top, functions=FUNCTION.replace("iolink_example", "iolink_other"))
    refused(top, "iolink_example", "would break")


def test_changed_uapi_is_refused(top):
    recorded_copy(top)
    edit(top / "include/uapi/linux/iolink.h", "struct iolink_cdev_output {",
         "struct iolink_cdev_output { __u64 inserted;")
    edit(top / "include/uapi/linux/iolink_netlink.h", "IOLINK_A_PORT_NAME,",
         "IOLINK_A_PORT_INSERTED, IOLINK_A_PORT_NAME,")
    refused(top, "iolink_cdev_output.flags", "IOLINK_IOC_OUTPUT", "IOLINK_A_PORT_NAME")


def test_additions_and_private_changes_can_be_recorded(top):
    recorded_copy(top)
    build(top, "long other; int fd;", FUNCTION + "void iolink_more(void) {}")
    assert "record-abi" in check("example.so", top=top).stderr
    assert check("--record", "example.so", top=top).returncode == 0
    assert check("example.so", top=top).returncode == 0


if platform.machine() != "x86_64":
    print("1..0 # SKIP the record is that of x86_64")
    sys.exit(4)
cases.main(globals())
