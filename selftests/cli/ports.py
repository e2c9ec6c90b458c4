#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""The verbs that show and configure ports, on the default simulated board."""

import signal
import subprocess

from harness import (TIMEOUT, background, contains, device, ends, has, main, parse, refused, same,
                     text, until, value)

VENDOR_NAME = "IO-Link for Linux"


def test_ports_start_off():
    ports = value("list")
    same([(port["port"], port["name"]) for port in ports], [(n, f"iolink{n}") for n in range(8)])
    same(sorted(port["label"] for port in ports), [f"X{n}" for n in range(1, 9)])
    for port in ports:
        has(port, state="off", reason="port-off", vendor_id=None, cycle_us=None)
    label = ports[5]["label"]
    same([port["port"] for port in value(f"list {label},iolink2 0 /dev/iolink2")], [5, 2, 0])
    refused(1, "list 8", "no such port: '8'")
    refused(1, "set 0,X9 mode auto", "no such port: 'X9'")
    refused(1, "wait 0 --timeout 10ms", "iolink0", "state off")


def test_first_steps_then_unplug_and_plug():
    line = ("iolink sim add --port 0 && iolink --json list && iolink --json pd 0 --count 100 && "
            "iolink --json read 0 0x10")
    output = subprocess.check_output(line, shell=True, encoding="utf-8", timeout=TIMEOUT)
    ports, *samples, name = [parse(line) for line in output.splitlines()[-102:]]
    has(ports[0], port=0, state="operate", reason="none", vendor_id=0xfde8, device_id=1,
        cycle_us=2000)
    same([sample["seq"] - samples[0]["seq"] for sample in samples], list(range(100)))
    same({(sample["valid"], len(sample["data"])) for sample in samples}, {(True, 8)})
    times = [sample["time_ns"] for sample in samples]
    same(times, sorted({*times}))
    has(name, data=VENDOR_NAME.encode().hex(), text=VENDOR_NAME)
    same(text("list 0").splitlines()[1].split()[2:],
         ["auto", "operate", "65000", "1", "com3", "2", "ms"])

    text("sim remove 0")
    down = value("wait 0 no-device")
    has(down, vendor_id=None, cycle_us=None)
    assert down["reason"] in ("link-lost", "no-reply") and down["step"] != "none", down
    contains(text("list 0"), "no-device", "answer")
    refused(1, "pd 0", "iolink0", "no-device", "answer")
    refused(1, "read 0 0x10", "iolink0", "answer")

    with device(0):
        [back] = value("list 0")
        has(back, state="operate", reason="none")
        assert back["generation"] != ports[0]["generation"]


def test_every_setting_reaches_the_port():
    # The key, a value for it, and what that is in JSON.
    settings = [
        ("mode", "off", "mode", "off"),
        ("cycle", "2.3ms", "cycle_us", 2300),
        ("power", "off", "power", False),
        ("vendor-id", "0x136", "expect_vendor_id", 310),
        ("device-id", "372", "expect_device_id", 372),
        ("revision", "1.1", "expect_revision", 0x11),
        ("gate", "on", "gate", True),
        ("failsafe", "pattern", "failsafe", "pattern"),
        ("failsafe-pattern", "00ff", "failsafe_pattern", "00ff"),
        ("page2", "a1b2", "page2_preset", "a1b2"),
        ("isdu-timeout", "2s", "isdu_timeout_ms", 2000),
        ("slow-device", "on", "slow_device", True),
        ("lplus-retry", "400ms", "lplus_retry_ms", 400),
        ("input-filter", "3ms", "input_filter_us", 3000),
        ("offloads", "checksum", "offloads", ["checksum"]),
        ("sync-base", "500us", "sync_base_us", 500),
        ("sync-multiple", "8", "sync_multiple", 8),
        ("sync-offset", "100us", "sync_offset_us", 100),
    ]
    pairs = " ".join(f"{key} {word}" for key, word, _, _ in settings)
    changed = value(f"set 6,7 {pairs}")
    same([port["port"] for port in changed], [6, 7])
    for port in *changed, value("info 7"):
        has(port["config"], **{name: result for _, _, name, result in settings})
    [port] = value("set 7 cycle auto sync monotonic lplus-blanking 6ms")
    has(port["config"], sync="monotonic", cycle_us=0, gate=True)
    assert port["config"]["lplus_blanking_us"] >= 6000, port
    refused(1, "set 7 class-b-power off gate off", "iolink7")
    has(value("info 7")["config"], gate=True)


def test_info():
    with device(1, "--rate com2 --pdin 12bit --pdout 2 --serial S-17 --product-name",
                "Tank\x1b[2J"):
        text("write 1 0x41 0a")
        info = value("info iolink1")
        has(info, port=1, state="operate", rate="com2", powered=True, owner_pid=None)
        has(info["device"], revision="1.1", pdin_bits=12, pdin_len=2, pdout_len=2, isdu=True,
            vendor_name=VENDOR_NAME, product_name="Tank\x1b[2J", serial_number="S-17",
            health="out-of-specification")
        same([condition["code"] for condition in info["device"]["conditions"]], [0x4210])
        contains(text("info 1"), VENDOR_NAME, r"Tank\x1b[2J", "38.4", "12 bits in", "0x4210")
        assert "vendor_name" not in value("info 1 --no-read")["device"]
        [fault] = value("faults 1")
        has(fault, port=1, source="device", type="warning", mode="appears", code=0x4210)
        contains(text("faults"), "iolink1", "0x4210", fault["text"])


def test_wrong_device_gate_and_posted_fault():
    with device(2):
        text("set 2 mode manual vendor-id 310")
        has(value("wait 2 fault"), reason="vendor-mismatch", vendor_id=0xfde8)
        text("set 2 vendor-id any gate on")
        with background("--json monitor 2 --current") as monitor:
            waiting = until(monitor, reason="gate-unattended")
            text("post 2 error 0x180a")
            until(monitor, state="fault", reason="posted-fault")
            contains(text("faults 2"), "port error 0x180a")
            text("post 2 error 0x180a disappears")
            until(monitor, state="preoperate")
            refused(1, f"act 2 release --generation {waiting['generation'] + 1}", "iolink2")
            text("act 2 release")
            has(until(monitor, state="operate"), generation=waiting["generation"])
        refused(1, "act 2 release", "iolink2")


def test_monitor_actions_and_counters():
    text("act 3 clear-stats")
    with device(3), background("--json monitor 3 --current") as monitor:
        first = until(monitor, kind="current")
        text("write 3 system-command a1")
        has(until(monitor, kind="event", source="device"), port=3, code=0x1800,
            type="notification", mode="single", lost=0)
        text("act 3 restart")
        until(monitor, state="operate", generation=first["generation"] + 1)
        text("act 3 power-cycle --off 50ms")
        until(monitor, reason="power-off")
        until(monitor, state="operate")
        monitor.send_signal(signal.SIGINT)
        ends(monitor, 0)

        text("set 3 mode off")
        [counters] = value("stats 3 --clear")
        has(counters, port=3, requests=1, startups=3, checksum=0)
        assert counters["mseqs"] > 0
        contains(text("stats 3").split(), "iolink3", "mseqs")
        has(value("stats 3")[0], requests=0, startups=0, mseqs=0)


def test_monitor_for_people():
    with device(4, "--event-period 20ms"):
        lines = text("monitor 4 --events --count 2").splitlines()
        same(len(lines), 2)
        contains(lines[1], "iolink4", "device notification 0x1800 single")
        same(text("monitor 5 --for 100ms"), "")


def test_controllers():
    controllers = value("controller")
    same([(chip["driver"], chip["port_count"]) for chip in controllers], [("max14819", 2)] * 4)
    name = controllers[1]["name"]
    has(value(f"controller set {name} cq-limit 220")["config"], cq_limit_ma=200)
    contains(text("controller").splitlines()[2].split(), name, "200")
    refused(1, "controller set 9 cq-limit 100", "no controller '9'")


main(globals())
