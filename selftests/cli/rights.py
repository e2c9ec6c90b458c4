#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""What a user without privileges can do follows from the mode of the device node."""

import os

from harness import contains, device, has, main, public_command, refused, run, same, text, value

NOBODY = 65534


def user_with(mode):
    """Options that run the command as a member of the group of /dev/iolink0."""
    os.chown("/dev/iolink0", 0, NOBODY)
    os.chmod("/dev/iolink0", mode)
    return {"user": NOBODY, "group": NOBODY, "extra_groups": [], "cwd": "/",
            "env": {"PATH": directory}}


def cannot_change(user):
    generation = value("list 0")[0]["generation"]
    for command in "set 0 mode off --force", "act 0 power-cycle", "post 0 error 0x180a":
        refused(1, command, "iolink0", "CAP_NET_ADMIN", "/dev/iolink0", **user)
    for command in "out 0 01", "write 0 0x40 0200":
        refused(1, command, "/dev/iolink0", **user)
    has(value("list 0")[0], state="operate", generation=generation, fault_count=0)
    same(text("read 0 0x40"), "1000 mm\n")


def test_no_access():
    same(os.stat("/dev/iolink0").st_mode & 0o007, 0)
    user = user_with(0o600)
    has(value("list 0", **user)[0], state="operate")
    contains(text("monitor 0 --current --for 1ms", **user), "operate")
    info = run("info 0", **user)
    same(info.returncode, 0)
    contains(info.stdout, "operate")
    contains(info.stderr, "left out", "/dev/iolink0")
    for command in "pd 0", "read 0 0x10":
        refused(1, command, "/dev/iolink0", **user)
    cannot_change(user)


def test_read_access():
    user = user_with(0o640)
    has(value("pd 0", **user), valid=True)
    same(text("read 0 0x40 --raw", **user), "03e8\n")
    cannot_change(user)


def test_write_access():
    user = user_with(0o660)
    text("write 0 0x40 0200", **user)
    same(text("read 0 0x40 --raw"), "0200\n")
    has(value("out 0 01 --for 1ms", **user), data="01")
    text("set 0 cycle 4ms", **user)
    has(value("wait 0"), cycle_us=4000)
    refused(1, "set 1 mode auto", "/dev/iolink1", **user)
    refused(1, "controller set 0 cq-limit 100", "CAP_NET_ADMIN", **user)


with public_command() as directory, device(0):
    main(globals())
