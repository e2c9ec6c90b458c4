#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""iolink check on simulated sensors, sound and broken. IOLINK_ALL_PROFILES runs every one."""

import os
import signal

from fixture import terminal
from harness import (Skip, background, contains, device, ends, has, main, parse, refused, run, same,
                     text, until, value)

RANGES = ["0.05:4", "-40:150", "0:1000000", "0:100"]
TEACHES = "--class two-value --class dynamic --class window"

# The options of a device, its measurements, and the tests that it has to pass.
SOUND = [("--profile 4 --profile 5 --profile 6", 0, {2, 5, 8}),
         (f"--profile 0x11 --class control {TEACHES}", 2, {4, 7, 9, 10, 11, 12, 13})]
ALL_SOUND = [
    *[(f"--profile {id}", 0, {1, 5}) for id in (2, 3)],
    *[(f"--profile {id}", 0, {2, 5, 8}) for id in range(4, 10)],
    *[(f"--profile {id}", 1, {3, 12, 13}) for id in (10, 11)],
    *[(f"--profile {id}", 1, {3, 11, 12, 13}) for id in (12, 13)],
    (f"--profile 14 {TEACHES}", 0, {2, 7, 9, 10}),
    *[(f"--profile {id}", id % 4 + 1, {4, 7, 9, 10, 12, 13}) for id in range(0x10, 0x18)],
    *[(f"--profile {id}", 0, {4, 7, 9, 10}) for id in range(0x18, 0x1c)],
    (f"--profile 0x1b --class control-wide --class uncertainty {TEACHES}", 0, {4, 7, 9, 10, 11}),
    *[(f"--profile {id} {TEACHES}", 0, {7, 9}) for id in (0x1c, 0x1d)]]

# The same with the tests that it has to fail, and no others.
BROKEN = [("--profile 2 --flaw lists-class --flaw logic-ignored", 0, {"declaration", 1, 5}),
          ("--profile 12 --flaw control-ignored --flaw scale --flaw range", 1, {11, 12, 13})]
ALL_BROKEN = [
    *[(f"--profile {id} --flaw lists-class", count, {"declaration", test})
      for id, count, test in [(2, 0, 1), (5, 0, 2), (14, 0, 2), (11, 1, 3), (0x10, 1, 4)]],
    ("--profile 4 --flaw logic-ignored", 0, {5}),
    ("--profile 2 --flaw config-size", 0, {"objects", 5}),
    ("--profile 0x18 --flaw logic-ignored", 0, {7}),
    ("--profile 14 --flaw config-size", 0, {"objects", 7, 9}),
    *[(f"--profile {id} --flaw teach-fails", 0, {8}) for id in (4, 5, 6)],
    ("--profile 14 --flaw teach-fails", 0, {9}), ("--profile 14 --flaw teach-refused", 0, {9}),
    ("--profile 0x11 --flaw teach-channel", 2, {9, 10}),
    ("--profile 12 --flaw control-ignored", 1, {11}),
    ("--profile 0x11 --class control --flaw control-sticks", 2, {11}),
    # The descriptor states its range in that scale.
    ("--profile 0x15 --flaw scale", 2, {12, 13}), ("--profile 10 --flaw range", 1, {13}),
    ("--profile 10 --flaw length", 1, {"declaration"}),
    ("--profile 10 --flaw missing-objects", 1, {"objects"})]


def check(options="", channels=0):
    """The tests by verdict, those of the annex by their number."""
    result = run(f"--json check 0 {options}", *[f"--range={one}" for one in RANGES[:channels]])
    report = parse(result.stdout)
    verdicts = {"pass": set(), "fail": set(), "skip": set(), "report": report}
    for test in report["tests"]:
        key = int(test["id"][-4:]) if test["id"].startswith("SSP") else test["id"]
        verdicts.get(test["result"], set()).add(key)
    same((result.returncode, report["ok"]), (1, False) if verdicts["fail"] else (0, True))
    has(report, not_restored=[])
    return verdicts


def state():
    return run("switch 0").stdout, run("read 0 0x3a").stdout


def sound(cases):
    for options, channels, tests in cases:
        print("#", options, flush=True)
        with device(0, options):
            run("switch 0 logic low")
            before = state()
            verdicts = check("", channels)
            assert (verdicts["pass"], verdicts["fail"], verdicts["skip"]) == \
                ({"declaration", "objects", *tests}, set(), set()), (options, verdicts)
            same(state(), before)


def broken(cases):
    for options, channels, tests in cases:
        print("#", options, flush=True)
        with device(0, options):
            verdicts = check("", channels)
            assert verdicts["fail"] == tests, (options, verdicts)


def only_in_full():
    if not os.environ.get("IOLINK_ALL_PROFILES"):
        raise Skip("make test-profiles runs it")


def test_sound_devices():
    sound(SOUND)


def test_broken_devices():
    broken(BROKEN)


def test_every_profile():
    only_in_full()
    sound(ALL_SOUND)


def test_every_flaw():
    only_in_full()
    broken(ALL_BROKEN)


def test_an_interrupted_check_restores():
    with device(0, "--profile 14 --class two-value --class control"):
        text("switch 0 mode two-point logic low")
        text("write 0 0x3a 02")
        before = state()
        with background("check 0 --pause 1min") as process:
            contains(process.stderr.readline(), "move the target")
            process.send_signal(signal.SIGINT)
            ends(process, 1, "interrupted", "as before")
        same(state(), before)
        with background("check 0 --pause 1min") as process:
            process.stderr.readline()
            text("act 0 restart --force")
            same(process.wait(), 1)
            contains(process.stderr.read(), "was lost", "iolink write 0 0x003d 0103")


def test_outputs_are_left_alone():
    with device(0, "--profile 12"):
        with background("--json out 0 csc1=0") as out:
            until(out)
            refused(1, "check 0", "drives its outputs")
            has(check("--read-only", 1), skip={11})
        with terminal("check 0") as person:
            person.answer("[y/N]")
            same(person.ends(1), "")
        text("set 0 failsafe hold")
        has(check("--range 0.05:5"), skip={11}, fail={13})
        assert "out-valid" not in value("pd 0 --raw")["flags"]
        text("set 0 failsafe off")


main(globals())
