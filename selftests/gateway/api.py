#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Every operation of the JSON Integration, on simulated devices."""

import base64
import contextlib
import functools
import io
import json
import signal
import subprocess
import time
import zipfile
from pathlib import Path

import machine
from client import Gateway, eventually
from harness import background, contains, device, has, same, text, value

DIMMER_FILE = machine.TOP / "selftests/param/dimmer.xml"
XML = {"Content-Type": "application/xml"}
SENSOR, VALVES, METER, DIMMER, SPARE, EMPTY, UNUSED = \
    (f"devices/master1port{number}" for number in range(1, 8))
IODD = "?format=iodd"
CHECKED = {"mode": "IOLINK_MANUAL", "validationAndBackup": "TYPE_COMPATIBLE_DEVICE_V1.1",
           "vendorId": 65000, "deviceId": 1}
ENDS = contextlib.ExitStack()


@functools.cache
def plant():
    """One gateway and three devices for most cases, with long cycles to spare the emulator."""
    ENDS.enter_context(device(0, "--cycle 10ms --serial S1"))
    ENDS.enter_context(device(1, "SIM-VALVE-4 --cycle 10ms"))
    ENDS.enter_context(device(2, "SIM-FLOW-G12 --cycle 10ms"))
    return ENDS.enter_context(Gateway())


def port(number, what):
    return f"masters/1/ports/{number}/{what}"


def await_status(gateway, number, expected):
    eventually(lambda: gateway.read(port(number, "status"))["statusInfo"], expected)


def block(direction, *entries):
    return {"direction": direction, "parameters": [
        {"identifier": identifier, **({"content": content[0]} if content else {})}
        for identifier, *content in entries]}


def results(reply):
    return [entry["result"] for entry in reply.ok()]


def test_gateway_and_master():
    gateway = plant()
    has(gateway.read("gateway/identification"), productName="iolink-gateway")
    has(gateway.read("gateway/capabilities"), ioddSupported=True)
    gateway.get("gateway/configuration").refused(404, 103, "operating system")
    for path in "configuration", "reset", "reboot":
        gateway.post(f"gateway/{path}").refused(404, 103, "operating system")
    has(gateway.read("masters/1/capabilities"), numberOfPorts=8)
    gateway.write("masters/1/identification", {"locationTag": "Halle Süd"})
    gateway.write("masters/1/identification", {"functionTag": "Filling"})
    has(gateway.read("masters/1/identification"), locationTag="Halle Süd", functionTag="Filling")
    has(gateway.read("masters")[0], masterNumber=1, locationTag="Halle Süd")
    gateway.post("masters/1/identification", {"locationTag": "x" * 33}).refused(400, 206)
    gateway.post("masters/1/identification", {"location": "x"}).refused(400, 202, "locationTag")


def test_paths_and_queries():
    gateway = plant()
    gateway.get("masters/2/ports").refused(404, 302)
    gateway.get("masters/0/ports").refused(404, 302)
    for number in "0", "9", "x", "-1", "99999999999999999999":
        gateway.get(port(number, "status")).refused(404, 303)
    gateway.get("devices/nobody/identification").refused(404, 304)
    gateway.get("devices/master1port1%00x/identification").refused(404, 301)
    gateway.get("masters/1/nothing").refused(404, 301)
    gateway.request("DELETE", "masters").refused(405, 103)
    gateway.get(f"{SENSOR}/processdata/value?fromat=iodd").refused(400, 305, "fromat")
    gateway.get(f"{SENSOR}/processdata/value?format=hex").refused(400, 306, "byteArray")
    gateway.get(f"{SENSOR}/processdata/value?format").refused(400, 306)
    has(gateway.read(f"{SENSOR}/processdata/getdata/value?format=%69odd")["ioLink"], valid=True)
    same(gateway.request("HEAD", "masters").data, b"")


def test_ports():
    gateway = plant()
    ports = gateway.read("masters/1/ports")
    has(ports[0], portNumber=1, statusInfo="DEVICE_ONLINE", deviceAlias="master1port1", label="X1")
    has(ports[7], portNumber=8, statusInfo="DEACTIVATED")
    same(gateway.read("devices")[2],
         {"deviceAlias": "master1port3", "masterNumber": 1, "portNumber": 3})
    same(gateway.read(port(2, "status")),
         {"statusInfo": "DEVICE_ONLINE", "ioLinkRevision": "1.1", "transmissionRate": "COM2",
          "masterCycleTime": {"value": 10, "unit": "ms"}})
    has(gateway.read(port(1, "capabilities")), portType="CLASS_A_WITH_PORT_POWER_OFF_ON")
    gateway.get(f"{UNUSED}/identification").refused(400, 307, "off")
    gateway.get(f"{UNUSED}/processdata/value").refused(400, 307)
    gateway.write(port(6, "configuration"), {"mode": "IOLINK_AUTOSTART"})
    await_status(gateway, 6, "COMMUNICATION_LOST")
    gateway.get(f"{EMPTY}/parameters/16/value").refused(404, 308)
    gateway.get(f"{EMPTY}/processdata/value").refused(404, 308)
    gateway.write(port(6, "configuration"), {"mode": "DIGITAL_INPUT"})
    await_status(gateway, 6, "DIGITAL_INPUT_C/Q")
    eventually(lambda: gateway.get(f"{EMPTY}/processdata/value").json,
               {"getData": {"cqValue": False}})
    gateway.write(port(6, "configuration"), {"mode": "DEACTIVATED"})


def test_configuration():
    gateway, path = plant(), port(5, "configuration")
    with device(4, "--cycle 10ms"):
        wanted = {**CHECKED, "cycleTime": {"value": 20.4, "unit": "ms"}, "deviceAlias": "Tank-1",
                  "iqConfiguration": "NOT_SUPPORTED"}
        gateway.write(path, wanted)
        same(gateway.read(path), wanted)
        eventually(lambda: gateway.read(port(5, "status")).get("masterCycleTime"),
                   wanted["cycleTime"])
        has(gateway.read("devices/Tank-1/identification"), deviceId=1)
        gateway.get(f"{SPARE}/identification").refused(404, 304)

        for code, body in (
                (204, {"mode": "FAST"}), (203, {"mode": 1}), (203, []), (202, {"cycle": 2}),
                (701, {"mode": "IOLINK_MANUAL"}), (701, {"vendorId": 5}),
                (701, {"validationAndBackup": "TYPE_COMPATIBLE_DEVICE_V1.0"}),
                (703, {**CHECKED, "mode": "IOLINK_AUTOSTART"}), (205, {**CHECKED, "vendorId": 0}),
                (205, {"cycleTime": {"value": 133, "unit": "ms"}}),
                (204, {"cycleTime": {"value": 2, "unit": "s"}}),
                (702, {"mode": "DEACTIVATED", "iqConfiguration": "DIGITAL_OUTPUT"}),
                (702, {**CHECKED, "validationAndBackup": "TYPE_COMPATIBLE_DEVICE_V1.1_RESTORE"}),
                (202, {"mode": "DEACTIVATED", "deviceAlias": "a/b"}), (202, {"deviceAlias": ""}),
                (207, {"mode": "DEACTIVATED", "deviceAlias": "master1port1"})):
            gateway.post(path, body).refused(400, code)
        gateway.post(port(1, "configuration"), {"deviceAlias": "Tank-1"}).refused(400, 207)
        same(gateway.read(path), wanted)

        gateway.write(path, {**CHECKED, "deviceId": 2, "deviceAlias": "master1port5"})
        await_status(gateway, 5, "INCORRECT_DEVICE")
        has(gateway.read(port(5, "status")), reason="device-mismatch", ioLinkRevision="1.1")
        gateway.write(path, {"validationAndBackup": "NO_DEVICE_CHECK"})
        await_status(gateway, 5, "DEVICE_ONLINE")
        has(gateway.read(path), validationAndBackup="NO_DEVICE_CHECK")


def test_identification():
    gateway, path = plant(), f"{SENSOR}/identification"
    gateway.write(path, {"locationTag": "Süd", "functionTag": "", "applicationSpecificTag": "A"})
    has(gateway.read(path), vendorId=65000, deviceId=1, ioLinkRevision="1.1", serialNumber="S1",
        locationTag="Süd", functionTag="", applicationSpecificTag="A")
    has(gateway.read(f"{SENSOR}/capabilities"), minimumCycleTime={"value": 10, "unit": "ms"})
    with device(4, "--cycle 10ms --no-isdu"):
        same(gateway.read(f"{SPARE}/identification"),
             {"vendorId": 65000, "deviceId": 1, "ioLinkRevision": "1.1"})
        gateway.get(f"{SPARE}/parameters/16/value").refused(404, 310)


def test_text_of_a_device_stays_text():
    gateway = plant()
    gateway.write(f"{SENSOR}/parameters/24/value", list(b'"\\\x1b\xff\xc2\x9b\0<\xed\xa0\x80'))
    reply = gateway.get(f"{SENSOR}/identification")
    same(reply.ok()["applicationSpecificTag"], '"\\\x1b\ufffd\x9b\ufffd<' + "\ufffd" * 3)
    assert reply.data.decode()[:-1].isprintable(), reply
    reply = gateway.get(f"{SENSOR}/parameters/24/value{IODD}")
    assert reply.ok()["value"].startswith('"\\\x1b') and reply.data.decode()[:-1].isprintable()
    gateway.get("devices/%ff%1b%22/identification").refused(404, 304, '\ufffd\x1b"')


def test_inputs():
    gateway, path = plant(), f"{VALVES}/processdata"
    text("sim set 1", "Supply pressure", "5.5")
    inputs = {"ioLink": {"valid": True, "value": [0x22, 0x60]}}
    eventually(lambda: gateway.read(f"{path}/getdata/value"), inputs)
    outputs = {"ioLink": {"valid": False, "value": [0]}}
    same(gateway.read(f"{path}/setdata/value"), outputs)
    same(gateway.read(f"{path}/value"), {"getData": inputs, "setData": outputs})
    same(gateway.read(f"{path}/value{IODD}")["getData"]["ioLink"]["value"],
         {"Supply_pressure": {"value": 5.5, "unit": "bar"},
          "Coils": {"value": False, "text": "Good"}})
    text("sim set 1 valid off", "Supply pressure", "Sensor fault")
    eventually(lambda: gateway.read(f"{path}/getdata/value")["ioLink"]["valid"], False)
    has(gateway.read(f"{path}/getdata/value{IODD}")["ioLink"]["value"]["Supply_pressure"],
        value="Sensor fault")
    gateway.get(f"{METER}/processdata/setdata/value").refused(404, 503)


def test_layout_follows_the_settings():
    def names():
        return list(plant().read(f"{METER}/processdata/getdata/value{IODD}")["ioLink"]["value"])

    same(names(), ["Flow", "Volume"])
    plant().write(f"{METER}/parameters/Second_value/value", {"value": "Temperature"})
    same(names()[:2], ["Flow", "Temperature"])
    text("write 2", "Second value", "Volume")
    eventually(names, ["Flow", "Volume"])


def test_profile_without_description():
    gateway, path = plant(), f"{SPARE}/processdata/getdata/value{IODD}"
    with device(4, "--profile SSP4.1.1 --cycle 10ms"):
        assert 0x10 in gateway.read(f"{SPARE}/capabilities")["supportedProfiles"]
        has(gateway.read(path)["ioLink"]["value"], mdc1={"value": 1, "unit": "m"},
            ssc1_1={"value": True})
        text("sim set 4 measurement no-data")
        eventually(lambda: gateway.read(path)["ioLink"]["value"]["mdc1"]["value"], "no_data")


def test_parameters():
    gateway, path = plant(), f"{VALVES}/parameters"
    assert {"index": 64, "parameterName": "Low_pressure_limit"} in gateway.read(path)
    same(gateway.read(f"{path}/64/value"), [1, 44])
    gateway.write(f"{path}/Low_pressure_limit/value", {"value": 2.5})
    same(gateway.read(f"{path}/Low_pressure_limit/value"), [0, 250])
    same(gateway.read(f"{path}/64/value{IODD}"), {"value": 2.5, "unit": "bar"})
    gateway.write(f"{path}/64/value", {"value": "Off"})
    off = gateway.read(f"{path}/Low%20pressure%20limit/value{IODD}")
    has(off, value="Off")
    gateway.write(f"{path}/64/value", [1, 44])
    gateway.write(f"{path}/V_LowPressure/value", off)
    same(gateway.read(f"{path}/64/value{IODD}"), off)

    for code, body in ((205, {"value": 9}), (203, {"value": True}), (202, {"value": "High"}),
                       (202, {"value": 2, "unit": "psi"}), (701, {}), (205, [256]), (203, ["1"]),
                       (203, [1.5]), (206, [0] * 233), (203, 5), (205, b'{"value": 1e999}')):
        gateway.post(f"{path}/64/value", body).refused(400, code)
    has(gateway.post(f"{path}/64/value", [9, 9]).refused(400, 311)["iolinkError"], code=0x8031)
    has(gateway.get(f"{path}/99/value").refused(400, 311)["iolinkError"], code=0x8011)
    has(gateway.post(f"{path}/Switching_cycles/value", {"value": 1}).refused(400, 311)
        ["iolinkError"], code=0x8023)
    gateway.get(f"{path}/Colour/value").refused(404, 309)
    gateway.get(f"{path}/99/value{IODD}").refused(404, 309)
    gateway.get(f"{path}/65536/value").refused(404, 309)
    same(gateway.read(f"{path}/64/value{IODD}"), off)


def test_subindices():
    gateway, path = plant(), f"{VALVES}/parameters"
    items = [{"subIndex": n, "subParameterName": f"Hold_current_{n}"} for n in range(1, 5)]
    same(gateway.read(f"{path}/65/subindices"), items)
    same(gateway.read(f"{path}/Hold_currents/subindices"), items)
    same(gateway.read(f"{path}/64/subindices"), [])
    gateway.write(f"{path}/65/subindices/1/value", [21])
    gateway.write(f"{path}/Hold_currents/subindices/Hold_current_2/value", {"value": 22})
    gateway.write(f"{path}/Hold_currents/value", {"Hold_current_3": {"value": 23}})
    same(gateway.read(f"{path}/65/value"), [21, 22, 23, 60])
    same(gateway.read(f"{path}/65/subindices/2/value"), [22])
    same(gateway.read(f"{path}/Hold_currents/subindices/Hold_current_3/value{IODD}"),
         {"value": 23, "unit": "%"})
    gateway.write(f"{path}/65/value", gateway.read(f"{path}/65/value{IODD}"))
    same(gateway.read(f"{path}/65/value"), [21, 22, 23, 60])
    gateway.get(f"{path}/65/subindices/Colour/value").refused(404, 309)
    gateway.get(f"{path}/65/subindices/9/value{IODD}").refused(404, 309)
    gateway.post(f"{path}/65/value", {"Colour": {"value": 1}}).refused(400, 202, "Colour")


def test_blocks():
    gateway, path = plant(), f"{VALVES}/blockparameterization"
    limit, currents = {"parameterName": "Low_pressure_limit"}, {"parameterName": "Hold_currents"}
    gateway.write(f"{VALVES}/parameters/65/value", [60] * 4)
    reply = gateway.post(path, block(
        "WRITE", (limit, {"value": 4}), ({"index": 65, "subIndex": 1}, [31]),
        (currents, {"Hold_current_2": {"value": 32}}),
        ({**currents, "subParameterName": "Hold_current_4"}, {"value": 34})))
    same(results(reply), [{"parameterExchangeResult": "WRITE_SUCCESS"}] * 4)
    reading = block("READ", ({"index": 64},), (currents,), ({"index": 99},))
    state = results(gateway.post(path, reading))
    same([result.get("content") for result in state], [[1, 144], [31, 32, 60, 34], None])
    has(state[2]["iolinkError"], code=0x8011)
    same(gateway.post(path + IODD, block("READ", (limit,))).ok(),
         [{"identifier": limit, "result": {"parameterExchangeResult": "READ_SUCCESS",
                                           "content": {"value": 4, "unit": "bar"}}}])

    # Whoever finds the fault, the gateway or the device, the good value is not taken either.
    good = limit, {"value": 5}
    gateway.post(path, block("WRITE", good, (currents, {"Hold_current_1": {"value": 1}}))) \
        .refused(400, 205, "parameters[1]")
    has(gateway.post(path, block("WRITE", good, ({"index": 65}, [1] * 4))).refused(400, 311)
        ["iolinkError"], code=0x8041)
    same([result["iolinkError"]["code"] for result in
          results(gateway.post(path, block("WRITE", good, ({"index": 99}, [1]))))],
         [0x8041, 0x8011])
    same(results(gateway.post(path, reading)), state)
    gateway.post(path, block("WRITE", (limit,))).refused(400, 701, "content")
    gateway.post(path, block("READ", *[(limit,)] * 257)).refused(400, 206, "256")


def test_events():
    def codes(path):
        return [event["message"].get("code") for event in plant().read(path)]

    gateway = plant()
    before = len(codes(f"{VALVES}/events"))
    text("sim event 1", "Coil open")
    text("sim event 1", "Low pressure")
    eventually(lambda: codes(f"{VALVES}/events")[before:], [0x1810, 0x1811])
    [event] = gateway.read(f"{VALVES}/events?bottom=1")
    has(event, severity="WARNING",
        message={"code": 0x1811, "mode": "APPEARS", "text": "Low pressure"})
    has(event["origin"], masterNumber=1, portNumber=2, deviceAlias="master1port2")
    assert 0 <= time.time() - time.mktime(time.strptime(event["time"][:19] + "UTC",
                                                        "%Y-%m-%dT%H:%M:%S%Z")) < 30, event
    same(codes("gateway/events?origin=DEVICES&deviceAlias=master1port2&bottom=2"), [0x1810, 0x1811])
    assert 0x1810 not in codes(f"{SENSOR}/events") + codes("gateway/events?origin=PORTS")
    text("post 1 notification 0x1f40")
    eventually(lambda: codes("gateway/events?origin=PORTS&portNumber=2&bottom=1"), [0x1f40])
    has(gateway.read("gateway/events?top=1")[0], origin={"gateway": "iolink-gateway"})
    gateway.get("gateway/events?top=1&bottom=1").refused(400, 305)
    gateway.get("gateway/events?portNumber=1").refused(400, 305)
    gateway.get("gateway/events?top=-1").refused(400, 306)


def test_descriptions():
    gateway, key, dimmer = plant(), "?vendorId=65000&deviceId=2001", DIMMER_FILE.read_bytes()
    with device(3, "--cycle 10ms", str(DIMMER_FILE)):
        gateway.get(f"{DIMMER}/processdata/value{IODD}").refused(400, 601)
        gateway.get(f"{DIMMER}/parameters").refused(400, 601)
        gateway.post("iodds/file", dimmer, headers=XML).ok(204)
        [entry] = gateway.read(f"iodds{key}")
        has(entry, version="V1.0", releaseDate="2026-12-01", ioLinkRevision="1.1")
        same(gateway.read(f"iodds{key}&revision=1.0"), [])
        same(gateway.get(f"iodds/file{key}&revision=1.1").data, dimmer)

        data = gateway.read(f"{DIMMER}/processdata/value{IODD}")
        has(data["getData"]["ioLink"]["value"]["_SUM_1__2__"], text="@x\x9b2J;=1")
        same(data["setData"]["ioLink"]["value"], {"value": 0, "unit": "%"})
        path = f"{DIMMER}/parameters"
        gateway.get(f"{path}/Gain/value").refused(404, 312)
        same(gateway.read(f"{path}/Gain_69/value{IODD}"), {"value": 2})
        gateway.write(f"{path}/Place/value", {"value": ' a="b", ü '})
        same(gateway.read(f"{path}/Place/value{IODD}"), {"value": ' a="b", ü '})
        gateway.write(f"{path}/Page/subindices/Ramp/value", [7])
        has(gateway.read(f"{path}/Page/value{IODD}"), Ramp={"value": 7}, Delay={"value": 513})
        same(results(gateway.post(f"{DIMMER}/blockparameterization",
                                  block("WRITE", ({"index": 68}, [4]), ({"index": 69}, [4]))))[0],
             {"parameterExchangeResult": "WRITE_SUCCESS"})

        gateway.request("DELETE", f"iodds{key}").ok(204)
        gateway.get(f"{DIMMER}/processdata/value{IODD}").refused(400, 601)
    gateway.request("DELETE", f"iodds{key}").refused(404, 301)
    gateway.request("DELETE", "iodds?deviceId=1001").refused(403, 150, "imported")
    gateway.get(f"iodds/file{key}").refused(404, 301)
    gateway.post("iodds/file", dimmer[:2000], headers=XML).refused(400, 603, "the upload")

    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("Dimmer-20261201-IODD1.1.xml", dimmer)
    gateway.post("iodds/file", packed.getvalue(), headers={"Content-Type": "application/zip"}) \
        .ok(204)
    same(gateway.get(f"iodds/file{key}").data, dimmer)
    same(list(gateway.state.glob("upload*")), [])


def test_data_storage():
    gateway, path = Gateway(), port(5, "datastorage")
    setup, empty = gateway.directory / "iolinkd.conf", {"header": {}, "content": ""}
    gateway.command += ["--setup", setup]
    level = {**CHECKED, "validationAndBackup": "TYPE_COMPATIBLE_DEVICE_V1.1_BACKUP_AND_RESTORE"}
    with gateway, device(4, "--cycle 10ms"):
        same(gateway.read(path), empty)
        gateway.write(port(5, "configuration"), level)
        contains(setup.read_text(), "backup-restore", "manual")
        with subprocess.Popen(["iolinkd", "--config", setup], env=gateway.environment,
                              stderr=subprocess.DEVNULL) as service:
            try:
                eventually(lambda: gateway.read(path)["header"],
                           {"vendorId": 65000, "deviceId": 1, "ioLinkRevision": "1.1"}, 30)
                has(gateway.read(port(5, "configuration")), **level)
                stored = gateway.read(path)
                content = base64.b64decode(stored["content"], validate=True)
                old, new = bytes.fromhex("0040 0002 03e8"), bytes.fromhex("0040 0002 01f4")
                assert old in content, content
                stored["content"] = base64.b64encode(content.replace(old, new)).decode()
                gateway.write(path, stored)
                eventually(lambda: gateway.get(f"{SPARE}/parameters/64/value").json, [1, 0xf4], 30)
                await_status(gateway, 5, "DEVICE_ONLINE")

                for code, change in ((401, {"header": {**stored["header"], "deviceId": 2}}),
                                     (202, {"content": "no Base64!"}), (202, {"content": "AEAA"}),
                                     (206, {"content": "A" * 2800}), (701, {"header": {}})):
                    gateway.post(path, {**stored, **change}).refused(400, code)
                gateway.post(port(1, "datastorage"), stored).refused(400, 401, "off")
                same(gateway.read(path), stored)
            finally:
                service.terminate()
        gateway.write(path, empty)
        same(gateway.read(path), empty)
        text("set 4 gate off vendor-id any device-id any revision any")


def test_outputs():
    def seen():
        return value("sim show 1")["output"]

    gateway, path = plant(), f"{VALVES}/processdata/value"
    valves = {f"Valve_{n}": {"value": n == 1} for n in range(1, 5)}
    for code, body in ((206, [1, 2]), (206, []), (701, {"Valve_1": {"value": True}}),
                       (202, {**valves, "Valve_5": {"value": True}}), (203, "01"), (205, [-1])):
        gateway.post(path, {"ioLink": {"valid": True, "value": body}}).refused(400, code)
    gateway.post(path, {"ioLink": {"value": [1]}}).refused(400, 701, "valid")
    gateway.post(path, {"iqValue": True}).refused(400, 501)
    gateway.post(path, {"cqValue": True}).refused(400, 502)
    gateway.post(f"{METER}/processdata/value", {"ioLink": {"valid": True, "value": [1]}}) \
        .refused(400, 503)
    has(seen(), valid=False)

    for body, octet in ((valves, 1), ({"Valve_3": {"value": "Open"}}, 5), ([10], 10)):
        gateway.write(path, {"ioLink": {"valid": True, "value": body}})
        eventually(lambda: gateway.read(path)["setData"]["ioLink"],
                   {"valid": True, "value": [octet]})
    has(seen(), data="0a", valid=True)
    gateway.post(port(2, "configuration"), {"mode": "DEACTIVATED"}).refused(400, 104)
    gateway.write(path, {"ioLink": {"valid": False}})
    eventually(seen, {"data": "00", "valid": False}, 1)

    gateway.write(port(6, "configuration"), {"mode": "DIGITAL_OUTPUT"})
    await_status(gateway, 6, "DIGITAL_OUTPUT_C/Q")
    gateway.write(f"{EMPTY}/processdata/value", {"cqValue": True})
    for level in True, False:
        eventually(lambda: gateway.read(f"{EMPTY}/processdata/setdata/value"), {"cqValue": level})
    gateway.write(port(6, "configuration"), {"mode": "DEACTIVATED"})


def test_outputs_stay_with_a_local_owner():
    gateway, path = plant(), f"{SENSOR}/processdata/value"
    with background("out 0 01 --raw"):
        local = {"valid": True, "value": [1]}
        eventually(lambda: gateway.read(path)["setData"]["ioLink"], local)
        gateway.post(path, {"ioLink": {"valid": True, "value": [0]}}).refused(400, 104)
        gateway.post(path, {"ioLink": {"valid": False}}).refused(400, 104)
        gateway.post(port(1, "configuration"), {"mode": "DIGITAL_OUTPUT"}).refused(400, 104)
        time.sleep(0.1)
        same(gateway.read(path)["setData"]["ioLink"], local)


def test_outputs_have_a_watchdog():
    def seen():
        return value("sim show 4")["output"]

    path, lit = f"{SPARE}/processdata/value", {"ioLink": {"valid": True, "value": [1]}}
    with Gateway("--watchdog", "500ms") as gateway, device(4, "--cycle 10ms"):
        text("set 4 failsafe pattern failsafe-pattern 80")
        for _ in range(8):
            gateway.write(path, lit)
            time.sleep(0.2)
        has(seen(), data="01", valid=True)
        # The kernel keeps the time, even for a gateway that hangs.
        gateway.process.send_signal(signal.SIGSTOP)
        time.sleep(0.5)
        state = seen()
        gateway.process.send_signal(signal.SIGCONT)
        has(state, data="80", valid=True)
        eventually(lambda: "watchdog" in gateway.log(), True)
        text("out 4 02 --raw --for 20ms")
        text("set 4 failsafe off")


def test_outputs_never_reach_the_next_device():
    path, lit = f"{SPARE}/processdata/value", {"ioLink": {"valid": True, "value": [1]}}
    with Gateway("--watchdog", "1s") as gateway, device(4, "--cycle 10ms"):
        gateway.write(path, lit)
        text("sim remove 4")
        gateway.post(path, lit).refused(404, 308, "interrupted")
        text("sim add --port 4 --cycle 10ms --boot 300ms --no-wait")
        for _ in range(20):
            gateway.post(path, lit).refused(404, 308, "interrupted")
            time.sleep(0.2)
        has(value("sim show 4"), mode="operate", output={"data": "00", "valid": False})
        gateway.write(path, {"ioLink": {"valid": False}})
        gateway.write(path, lit)
        eventually(lambda: value("sim show 4")["output"], {"data": "01", "valid": True}, 0.5)


def test_outputs_that_had_to_wait_are_dropped():
    path = f"{SPARE}/processdata/value"
    with Gateway("--watchdog", "10s") as gateway, \
            device(4, "--cycle 20ms --busy 500ms", str(DIMMER_FILE)):
        gateway.post("iodds/file", DIMMER_FILE.read_bytes(), headers=XML).ok(204)
        # By name it needs the device's settings, so the later command overtakes it.
        earlier = gateway.send("POST", path, {"ioLink": {"valid": True, "value": {"value": 50}}},
                               connection=gateway.connect())
        time.sleep(0.2)
        gateway.write(path, {"ioLink": {"valid": False}})
        gateway.receive(earlier).refused(400, 104, "out of date")
        has(value("sim show 4")["output"], valid=False)


def test_settings_of_version_1_open():
    with Gateway() as gateway:
        gateway.stop()
        gateway.state.mkdir(exist_ok=True)
        (gateway.state / "aliases.json").write_text(
            '{"ports": {"%s": "Last"}, "version": 1}' % value("info 7")["path"])
        (gateway.state / "master.json").write_text(
            '{"applicationSpecificTag": "A", "locationTag": "L", "functionTag": "F", "version": 1}')
        gateway.start()
        has(gateway.read("devices")[7], deviceAlias="Last")
        has(gateway.read("masters/1/identification"), applicationSpecificTag="A", locationTag="L",
            functionTag="F")


def test_settings_outlast_the_gateway():
    with Gateway() as gateway:
        gateway.write(port(8, "configuration"), {"deviceAlias": "Last"})
        gateway.write("masters/1/identification", {"locationTag": "Roof"})
        gateway.stop(signal.SIGKILL)
        gateway.start()
        has(gateway.read("devices")[7], deviceAlias="Last")
        has(gateway.read("masters/1/identification"), locationTag="Roof")

        # A save that fails changes nothing.
        moved = gateway.state.rename(gateway.directory / "moved")
        gateway.state.touch()
        gateway.post(port(8, "configuration"), {"deviceAlias": "Other"}).refused(500, 101)
        has(gateway.read("devices")[7], deviceAlias="Last")
        gateway.state.unlink()
        moved.rename(gateway.state)
        gateway.stop()

        path = gateway.state / "aliases.json"
        same(path.stat().st_mode & 0o777, 0o600)
        stored = json.loads(path.read_text())
        for content, cause in ((json.dumps({**stored, "version": 2}), "has version 2"),
                               (json.dumps(stored)[:-5], "is damaged"),
                               (json.dumps(stored).replace("Last", "a/b"), "is damaged")):
            path.write_text(content)
            result = subprocess.run(gateway.command, capture_output=True, text=True, timeout=10)
            same((result.returncode, path.read_text()), (1, content))
            contains(result.stderr, str(path), cause)


def test_ports_go_and_come_back():
    gateway = plant()
    driver = Path("/sys/class/iolink/iolink6/device/driver").resolve()
    chip = Path("/sys/class/iolink/iolink6/device").resolve().name
    gateway.write(port(7, "configuration"), {"deviceAlias": "Far"})
    gateway.get("devices/Far/processdata/value").refused(400, 307)
    (driver / "unbind").write_text(chip)
    eventually(lambda: len(gateway.read("devices")), 6)
    gateway.get(port(7, "status")).refused(404, 303)
    (driver / "bind").write_text(chip)
    eventually(lambda: len(gateway.read("devices")), 8)
    gateway.write(port(7, "configuration"), {"mode": "DIGITAL_INPUT"})
    eventually(lambda: gateway.get("devices/Far/processdata/getdata/value").json,
               {"cqValue": False})


if __name__ == "__main__":
    with ENDS:
        machine.main(globals(), covers=lambda path: not path.startswith("/mqtt"))
