#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Reading, teaching and diagnosing simulated smart sensors that have no description."""

import signal

from fixture import by_id, terminal, values
from harness import (background, contains, device, ends, has, main, one_line, parse, refused, run,
                     same, stream, text, until, value)

FULL = "--profile 0x11 --class control --class two-value --class dynamic --class window"
UPLOAD_FLAG = "read 0 data-storage.2"
TEACH_RESULT = "read 0 0x3b --raw"


def switching(options=""):
    return values(value(f"switch 0 --signal 1.1 {options}")[0])


def say(process, line, **expected):
    process.stdin.write(line + "\n")
    return until(process, **expected)


def test_a_measurement_with_no_file():
    with device(0, FULL):
        items = by_id(value("pd 0"))
        has(items["mdc1"], raw=1000, scale=-3, value=1, unit="m", status="ok")
        has(items["mdc2"], value=25, unit="°C")
        contains(text("info 0"), "ssp-4.1.2", "-40 to 150 °C", "1.000 m")
        has(values(value("read 0 MDC1Descr")), lower=50, upper=4000)
        has(value("info 0")["profile"]["channels"][0], lower=0.05, upper=4, unit="m")
        text("sim set 0 measurement no-data")
        head, row = text("pd 0 --follow --count 1").splitlines()
        contains(head, "mdc1 [m]")
        contains(row, "no_data")
        with background("--json out 0 csc2=1") as out:
            has(until(out), data="02")
            has(by_id(stream("pd 0 --count 5")[-1])["mdc2"], status="no_data")
        refused(1, "out 0 csc3=1", "csc3")

        has(switching("mode window sp1 0.5 sp2 0.75m logic low"),
            sp1=0.5, sp2=0.75, mode="window", logic="low")
        same(text("read 0 0x3c --raw"), "000001f4000002ee\n")
        refused(1, "switch 0 sp1 9", "0x8031")
        refused(1, "switch 0 --signal 3.1", "no signal ssc3.1", "ssc2.2")
        has(value("tag 0 location", "Tank \x1b3"), location_tag="Tank \x1b3")
        contains(text("tag 0"), r"Tank \x1b3")
        same([line["flashing"] for line in stream("locate 0 --for 1ms")], [True, False])

        has(value("health 0")[0], ok=True, health="ok")
        text("sim event 0 0x5110 warning")
        result = run("health")
        same(result.returncode, 1)
        same(result.stdout.count("0x5110"), 1)
    same(run("health 0").returncode, 1)


def test_teach():
    with device(0, FULL):
        has(values(value("teach 0")), sp1=1)
        same(text(UPLOAD_FLAG), "00\n")
        has(values(value("teach 0 --signal 2.2 --setpoint 2 --backup")), sp2=25)
        same(text(UPLOAD_FLAG), "80\n")

        with background("--json teach 0 two-value") as teach:
            say(teach, "first", state="wait_for_command", steps=["first", "second", "cancel"])
            text("sim set 0 measurement 2")
            say(teach, "second", steps=["first", "second", "apply", "cancel"])
            has(values(say(teach, "apply", done=True)), sp1=1.5)
            ends(teach, 0)

        with terminal("teach 0") as person:
            person.answer("[1]: ")
            person.answer("[1]: ", "2")
            person.see("first point")
            person.answer("2.000 m")
            person.see("second point")
            text("sim set 0 measurement 3")
            person.answer("3.000 m")
            person.answer("apply")
            contains(person.ends(0), "Taught ssc1.1", "2.500 m")

        for number, method, step in (signal.SIGINT, "two-value", "first"), \
                                    (signal.SIGTERM, "dynamic", "start"):
            with background(f"--json teach 0 {method}") as teach:
                say(teach, step, state="wait_for_command")
                teach.send_signal(number)
                ends(teach, 1, "interrupted", "cancelled")
            same(text(TEACH_RESULT), "00\n")
        for script, part in ("first\n", "input ended"), ("first\napply\n", "not allowed now"):
            one_line(run("teach 0 two-value", input=script).stderr, part, "cancelled")
            same(text(TEACH_RESULT), "00\n")
        has(switching(), sp1=2.5)

        text("sim set 0 measurement no-data")
        refused(1, "teach 0", "reject")
        text("sim set 0 measurement 1")
        with background("--json teach 0 dynamic") as teach:
            say(teach, "start", state="wait_for_command")
            text("act 0 restart")
            ends(teach, 1, "lost during the teach")


def test_each_fault_has_its_message():
    with device(0, "--profile 4 --flaw length --flaw missing-objects --flaw teach-refused"):
        result = run("--json pd 0")
        has(parse(result.stdout), items=[])
        one_line(result.stderr, "showing octets", "24")
        refused(1, "teach 0", "0x8036")
        refused(1, "teach 0 dynamic", "no dynamic teach", "only single")
        refused(1, "tag 0 function x", "no function tag")
    with device(0, "--profile 10 --flaw unknown-profile --flaw missing-objects"):
        one_line(run("pd 0").stderr, "showing octets", "0x3abc")
        refused(1, "teach 0", "0x3abc (unknown)")
    with device(0, "--profile 6 --flaw teach-endless"):
        refused(1, "teach 0 --for 1ms --timeout 500ms", "time")


main(globals())
