#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""iolink sim and iolink-simdev, with the real modules."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "cli"))
from harness import (BOARD, background, contains, device, has, main, refused,  # noqa: E402
                     run, same, text, until, value)


def show(port):
    return value(f"sim show {port}")


def status(port):
    [only] = value(f"list {port}")
    return only


def eventually(condition):
    deadline = time.monotonic() + 10
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.25)


def test_add_and_remove():
    added = value("sim add --port X3")
    has(added, port=2, state="operate", vendor_id=65000, device_id=1, cycle_us=2000)
    refused(1, "sim add --port 2", "iolink2 has a device already")
    has(show(2), wire=added["wire"], mode="operate", violations={}, realtime=True)
    contains(text("sim list"), "iolink2", added["wire"], "operate")

    same([port["port"] for port in value("sim remove 2")], [2])
    has(status(2), state="no-device", mode="auto")
    same(value("sim list"), [])
    refused(1, "sim remove 2", "iolink2 has no simulated device")

    with device(2, "--device-id 7"):
        has(status(2), state="operate", device_id=7)


def test_device_is_detached_and_real_time():
    # run() waits for the end of both pipes.
    reader, writer = os.pipe()
    text("sim add --port 0", pass_fds=[writer])
    os.close(writer)
    same(os.read(reader, 1), b"")

    pid = show(0)["pid"]
    threads = [int(task.name) for task in Path(f"/proc/{pid}/task").iterdir()]
    same(sorted(os.sched_getparam(thread).sched_priority for thread in threads), [0, 40])
    locked = Path(f"/proc/{pid}/status").read_text().split("VmLck:")[1].split()[0]
    assert int(locked) > 0
    text("sim remove 0")


def test_eight_kinds_at_once():
    kinds = ["--pdin 2 --pdout 0 --cycle 0.4ms", "--rate com2 --pdin 32 --pdout 32 --od 32",
             "--rate com1 --pdin 1bit --pdout 0 --preoperate-od 1", "--pdin 0 --pdout 0 --od 8",
             "--reply-delay 10 --reply-gap 3 --preoperate-od 32", "--revision 1.0 --rate com2",
             "--boot 300ms --busy 20ms --od 2", "--cycle 0 --pdin 0 --pdout 12bit"]
    adding = [subprocess.Popen(["iolink", "sim", "add", *kind.split()], stdout=subprocess.DEVNULL)
              for kind in kinds]
    try:
        same([process.wait() for process in adding], [0] * 8)
        refused(1, "sim add", "all 8 simulated ports have a device")
        same(len({value(f"read {port} 0x15")["data"] for port in range(8)}), 8)
        for found in value("sim list"):
            has(found, mode="operate", violations={})
            has(found["counters"], startups=1, requests=1)
    finally:
        text("sim remove all")
    same(value("sim list"), [])


def test_add_says_why_it_does_not_operate():
    for setting, cause in [("mode manual vendor-id 1", "VendorID"), ("power off", "L+"),
                           ("gate on", "supervisor"), ("cycle 1ms", "cycle")]:
        text(f"set 1 {setting}")
        try:
            refused(1, "sim add --port 1", "does not operate", cause)
        finally:
            text("sim remove 1")
            text("set 1 mode off vendor-id 0 power on gate off cycle 0")
    refused(1, "sim add --port 1 --reply-delay 100 --timeout 1s", "does not operate", "wake-up")
    text("sim remove 1")


def test_set_and_show():
    with device(3):
        text("sim set 3 distance 250 temperature -5")
        has(value("pd 3"), data="00fafb01", valid=True)
        refused(2, "sim set 3 distance 300 temperature 200", "temperature", "-128 to 127")
        refused(2, "sim set 3 0x40 0001", "100 to 2000")
        refused(2, "sim set 3 colour red", "colour", "distance")
        refused(2, "sim set 3 input 00", "4 octets")
        has(show(3)["values"], distance=250, temperature=-5)

        text("sim set 3 input deadbeef valid off 0x40 01f4")
        has(value("read 3 0x40"), data="01f4")
        has(show(3)["input"], data="deadbeef", valid=False)

        with background("out 3 01"):
            eventually(lambda: show(3)["output"] == {"data": "01", "valid": True})
        eventually(lambda: show(3)["output"] == {"data": "00", "valid": False})
        contains(text("sim show 3"), "deadbeef, invalid", '"Simulated distance sensor"')


def test_text_stays_text():
    with device(3, "--product-name", "a\x1b[2Jb\n"):
        assert "\x1b" not in text("sim show 3")


def test_events():
    with device(4), background("--json monitor 4 --current") as monitor:
        until(monitor, state="operate")
        for words, qualifier in [("0x1801", 0x54), ("0x8c10 warning", 0xe4),
                                 ("0x5000 appears", 0xf4), ("0x8c10 disappears", 0xa4)]:
            code = int(words.split()[0], 16)
            has(value(f"sim event 4 {words}"), code=code, qualifier=qualifier)
            has(until(monitor, code=code), qualifier=qualifier)
        same(show(4)["conditions"], [{"qualifier": 0xf4, "code": 0x5000}])
        refused(2, "sim event 4 0x10000", "0 to 65535")
        refused(2, "sim event 4 1 warning error", "'error'")


def test_reset_command_is_answered_first():
    with device(5):
        text("write 5 2 80")
        eventually(lambda: show(5)["counters"]["startups"] == 2)


def test_faults():
    with device(6):
        text("sim fault 6 corrupt-replies 2")
        eventually(lambda: not value("sim fault 6")["faults"])
        same((BOARD / "chip3/port0/injected_faults").read_text(), "2\n")
        same(show(6)["counters"]["startups"], 1)

        refused(2, "sim fault 6 unplugged on drop-replies 101%", "percentage")
        refused(2, "sim fault 6 supply off", "ok, low")
        same(text("sim fault 6"), "no faults\n")

        same(value("sim fault 6 unplugged on drop-frames 0.25% delay 1.5ms busy all")["faults"],
             {"unplugged": "on", "drop-frames": "0.25%", "delay": "1500us", "busy": "all"})
        eventually(lambda: status(6)["state"] == "no-device")
        refused(1, "sim event 6 1", "no power")
        same(value("sim fault 6 clear")["faults"], {})
        eventually(lambda: status(6)["state"] == "operate")


def test_local_change_asks_for_a_backup():
    with device(3):
        first = show(3)
        has(value("sim set 3 distance 5")["storage"], upload_flag=False)
        changed = value("sim set 3 0x40 01f4")
        has(changed["storage"], upload_flag=True)
        has(changed["counters"], upload_requests=1)
        has(value("sim fault 3 storage-locked on storage-write 2"),
            faults={"storage-locked": "on", "storage-write": 2})
        text("write 3 2 03")
        refused(1, "sim set 3 0x40 01f5", "transferring")
    with device(3):
        fresh = show(3)
        same(fresh["storage"], first["storage"])
        assert fresh["serial"] != first["serial"]


def test_smart_sensor():
    with device(4, "--profile SSP4.1.2 --class control"):
        values = value("sim set 4 measurement 2.5 measurement2 no-data")["values"]
        has(values, measurement="2.5 m", measurement2="no-data", teach="idle")
        has(show(4)["input"], data="09c4fd007ffcff00")
        refused(2, "sim set 4 measurement3 1", "from 1 to 2")


def test_killed_device_is_replaced():
    with device(7):
        os.kill(show(7)["pid"], signal.SIGKILL)
        eventually(lambda: not value("sim list"))
        has(value("sim add --port 7 --device-id 9"), device_id=9)


def test_program_in_the_foreground():
    with subprocess.Popen(["iolink-simdev"], stdout=subprocess.PIPE, text=True) as process:
        wire = process.stdout.readline().strip()
        has(show(0), wire=wire, pid=process.pid)
        second = subprocess.run(["iolink-simdev", wire], capture_output=True, text=True)
        same((second.returncode, second.stderr),
             (1, f"iolink-simdev: {wire} has a device already\n"))
        process.terminate()
    same(process.returncode, 0)
    same(os.listdir("/run/iolink-sim"), [])


def test_wire_of_another_program():
    text("set 0 mode off")
    with open("/dev/iolink-sim/" + (BOARD / "chip0/port0/wire_name").read_text().strip(), "r+b", 0):
        has(value("sim list")[0], port=0, foreign=True)
        refused(1, "sim remove 0", "another program")
        same(run("sim remove all").returncode, 0)


main(globals())
