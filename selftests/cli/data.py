#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Process data, outputs and parameters. A mirroring device shows which outputs it acts on."""

import signal
import time

from harness import (BOARD, background, contains, device, ends, has, main, refused, run, same,
                     stream, text, until, value)

MIRROR = "--pdin 2 --pdout 2 --input mirror"


def acted_on(port):
    """The outputs that the device acts on, once a change has had the cycles to go round."""
    return stream(f"pd {port} --count 10")[-1]["data"]


def test_pd():
    refused(1, "pd 0", "iolink0", "no process data", "off")
    with device(0, "--pdin 3 --input 0a0b0c"):
        has(value("pd 0"), port=0, valid=True, data="0a0b0c", items=[], lost=0)
        contains(text("pd 0"), "in 0a0b0c")
        samples = stream("pd 0 --for 100ms")
        assert samples and samples[-1]["time_ns"] - samples[0]["time_ns"] < 110e6
        text("sim set 0 valid off")
        has(stream("pd 0 --count 5")[-1], valid=False, validity="invalid-by-device", data="0a0b0c")
        contains(text("pd 0"), "invalid")
        text("sim set 0 valid on")
        with background("pd 0 --follow") as reader:
            reader.stdout.readline()
            reader.stdout.close()
            ends(reader, 0)

        with background("--json pd 0 --follow") as follower, \
                background("--json pd 0 --count 1000000") as counter:
            first = until(follower, valid=True)
            until(counter, valid=True)
            text("act 0 restart")
            counter.stdout.read()
            ends(counter, 1, "iolink0", "process data has ended")
            has(until(follower, valid=False), validity="no-link", data="")
            assert until(follower, valid=True)["generation"] != first["generation"]
            follower.terminate()
            ends(follower, 0)


def test_out_holds_until_interrupted():
    with device(1, MIRROR):
        refused(1, "out 1 01", "2 octets, not 1")
        refused(1, "out 1 010203", "2 octets, not 3")
        refused(1, "out 1 high", "digital-out")
        refused(1, "out 1 0102 --generation 999", "generation", "999")
        same(acted_on(1), "0000")
        with background("--json out 1 a55a --watchdog 200ms") as owner:
            until(owner, data="a55a")
            time.sleep(0.5)
            same(acted_on(1), "a55a")
            has(value("info 1 --no-read"), owner_pid=owner.pid, outputs_enabled=True)
            refused(1, "out 1 ffff", "iolink1", "outputs")
            refused(1, "set 1 mode off", "iolink1", "outputs")
            owner.send_signal(signal.SIGINT)
            ends(owner, 0)
        same(acted_on(1), "0000")

        with background("--json out 1 a55a") as owner:
            until(owner, data="a55a")
            text("set 1 failsafe hold --force")
            ends(owner, 1, "iolink1", "forced")
        has(value("out 1 1234 --for 1ms"), port=1, data="1234")
        same(acted_on(1), "1234")


def test_out_never_moves_the_next_device():
    with device(2, MIRROR):
        with background("--json out 2 0102") as owner:
            until(owner, data="0102")
            owner.send_signal(signal.SIGSTOP)
            text("sim remove 2")
            text("wait 2 no-device")
            text(f"sim add --port 2 {MIRROR}")
            owner.send_signal(signal.SIGCONT)
            ends(owner, 1, "iolink2", "link has ended")
        same(acted_on(2), "0000")


def test_out_from_lines():
    with device(3, MIRROR):
        sent = stream("out 3 -", input="\ufeff0001\r\n\n# a remark\n00 02  # two\n0x0003")
        has(sent[-1], data="0003")
        refused(1, "out 3 -", "line 2", "'oops'", input="0001\noops\n0002\n")

        # A backlog does not take a cycle for each line.
        last = stream("out 3 -", input="0001\n0002\n" * 1000 + "0004\n")[-1]
        has(last, data="0004")
        assert last["seq"] - sent[-1]["seq"] < 1000, (sent, last)

        with background("--json out 3 - --watchdog 300ms") as owner:
            owner.stdin.write("ffff\n")
            until(owner, data="ffff")
            ends(owner, 1, "fail-safe", "watchdog")
        same(acted_on(3), "0000")
        has(value("stats 3")[0], watchdog_trips=1)


def test_digital_modes():
    level = BOARD / "chip2/port0/cq"
    text("set X5 mode digital-out")
    text("wait X5 digital-out")
    with background("--json out X5 high") as owner:
        until(owner, data="01")
        same(acted_on("X5"), "01")
        same(level.read_text(), "1\n")
    same(acted_on("X5"), "00")
    same(level.read_text(), "0\n")
    refused(1, "out X5 02", "0 or 1")
    text("set X5 mode off")

    # The device falls back to its switching mode, where C/Q is high for a near object.
    with device("X6"):
        text("write X6 0x40 2000 --type u16")
        text("set X6 mode digital-in")
        with background("--json pd X6 --follow --for 5s") as reader:
            until(reader, valid=True, data="01")


def test_parameters():
    with device(6, "--device-id 9"):
        same(text("read 6 0x40"), "03e8\n")
        text("write 6 0x40 500 --type u16")
        has(value("read 6 64 --type u16"), index=64, subindex=0, data="01f4", value=500, items=[])
        text("write 6 0x100.1 -25 --type s16")
        same(text("read 6 0x100"), "ffe700\n")
        text("write 6 application-tag", "Kühler 3")
        same(text("read 6 0x18"), "Kühler 3\n")

        longest = bytes(range(232)).hex()
        text(f"write 6 0x42 {longest}")
        has(value("read 6 0x42"), data=longest)
        text("write 6 0x18 --raw 411b5b324a0a22ff0000")
        same(text("read 6 0x18"), 'A\\x1b[2J\\x0a"\\xff\n')
        has(value("read 6 0x18"), text='A\x1b[2J\n"\ufffd')

        same(text("read 6 page1")[14:24], "fde8000009")
        text("write 6 page2.3 7f")
        same(text("read 6 1")[4:6], "7f")

        refused(1, "read 6 0x777", "iolink6", "0x777", "0x8011", "index")
        refused(1, "--json write 6 0x40 ffff", "0x8031", "refuses")
        refused(1, "write 6 vendor-name x", "0x8023")
        # The state of data storage, for which the command takes the parameter lock.
        same(text("read 6 3.2"), "00\n")
        refused(1, "write 6 page1.1 00", "read-only")
        refused(1, "read 6 page2.17", "up to 16")
        refused(1, "read 6 0x40 --type u32", "4 octets", "01f4")
        refused(1, "write 6 0x40 0200 --generation 999", "iolink6")
        same(text("read 6 0x40"), "01f4\n")


def test_slow_parameter():
    with device(7, "--busy 300ms"):
        refused(1, "read 7 0x12 --timeout 20ms", "timed out")
        text("set 7 isdu-timeout 100ms")
        refused(1, "read 7 0x12", "0x1100")
        result = run("info 7")
        same(result.returncode, 1)
        contains(result.stdout, "operate")
        contains(result.stderr, "left out", "0x1100")


main(globals())
