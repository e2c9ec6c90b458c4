#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""iolink doctor on a simulated board with each mistake that it knows."""

import contextlib
import subprocess
import sys
import time

sys.path.append("selftests/cli")
from harness import (BOARD, contains, device, main, parse, public_command, run, same,  # noqa: E402
                     text)


def findings(level, **options):
    """The findings of that level by their check; the exit status has to agree with them."""
    result = run("--json doctor", **options)
    everything = parse(result.stdout)
    same(result.returncode, int(any(finding["level"] == "problem" for finding in everything)))
    return {finding["check"]: f"{finding['text']}\n{finding.get('advice')}"
            for finding in everything if finding["level"] == level}


def only_problem(check, *parts, **options):
    problems = findings("problem", **options)
    same(list(problems), [check])
    contains(problems[check], *parts)


@contextlib.contextmanager
def changed(files, value, restart=False):
    def write(values):
        if restart:
            (BOARD / "live").write_text("0")
        for file, each in zip(files, values):
            (BOARD / file).write_text(each)
        if restart:
            (BOARD / "live").write_text("1")

    before = [(BOARD / file).read_text() for file in files]
    write([value] * len(files))
    try:
        yield
    finally:
        write(before)


def test_a_sound_board():
    same(list(findings("warning")), ["ports-off"])
    with device(0):
        same(findings("warning"), {})
        contains(text("doctor"), "ok       iolink0: operate", "MAX14819A answers")


def test_no_permission():
    with public_command() as directory:
        only_problem("no-permission", "/dev/iolink0", "udev", user=65534, group=65534,
                     extra_groups=[], env={"PATH": directory})


def test_troubles_of_a_chip():
    text("set 2 mode auto")
    for file, value, check, advice in (("supply", "undervoltage", "no-24v", "Connect 24 V"),
                                       ("clock_lost", "1", "no-clock", "crystal"),
                                       ("miso", "low", "silent-chip", "SPI wiring")):
        with changed([f"chip1/{file}"], value):
            text("wait 2 unavailable")
            only_problem(check, "spi0.1", advice)
        text("wait 2 no-device")
    time.sleep(1)
    contains(findings("warning")["no-device"], "iolink set iolink2 slow-device on")
    text("set 2 mode off")


def test_a_chip_that_was_silent_at_the_probe():
    with changed(["chip1/present"], "0", restart=True):
        only_problem("silent-chip", "spi0.1", "no chip answers", "drivers/max14819/bind")


def test_spidev_and_no_overlay():
    subprocess.run(["modprobe", "spidev"], check=True)
    chips = [f"chip{number}/driver" for number in range(4)]
    with changed(chips, "spidev", restart=True):
        problems = findings("problem")
        same(list(problems), ["spidev", "no-overlay"])
        contains(problems["spidev"], "spi0.0, spi0.1")
    with changed(chips, "none", restart=True):
        only_problem("no-overlay", "dtoverlay")


def test_missed_cycles():
    with changed(["bus_hz"], "300000", restart=True), device(0, "--cycle 400us"):
        only_problem("missed-cycles", "iolink0", "were missed", "longer cycle")
        with device(2, "--cycle 400us"):
            only_problem("missed-cycles", "cannot carry", "spi-max-frequency")
        text("set 0 cycle 20ms")
        text("wait 0 operate")
        text("stats --clear")
        same(findings("problem"), {})


def test_no_module():
    subprocess.run(["rmmod", "max14819"], check=True)
    only_problem("no-module", "modprobe max14819")
    same(run("doctor").stdout.count("modprobe max14819"), 1)
    subprocess.run("rmmod adiol100 2>/dev/null; rmmod iolink", shell=True, check=True)
    contains(run("doctor").stdout, "the module iolink is not loaded", "modprobe iolink")


main(globals())
