#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""What a Mosquitto gets from the gateway: set up by options, by the standard and from the file."""

import json
import shutil
import signal
import subprocess
import tempfile
import time
from pathlib import Path

from broker import (PREFIX, Broker, Gateway, await_connection, await_failure, eventually, inputs,
                    machine, make_certificate, now, of_port, own, secret_file, status)
from harness import contains, device, has, same, text, value

CONFIGURATION, TOPICS = "mqtt/configuration", "mqtt/topics"
PASSWORD = "only for the tests"
EVERY_CHANGE = {"direction": "getData", "format": "byteArray", "onChange": True}


def with_password(directory):
    path = secret_file(Path(directory, "passwords"), f"line1:{PASSWORD}\n")
    subprocess.run(["mosquitto_passwd", "-U", path], check=True)
    return f"password_file {path}"


def test_options_alone():
    data, state = of_port(1, "processdata"), of_port(1, "status")
    with Broker() as broker, Gateway("--mqtt", broker.address, token=None) as gateway:
        heard = broker.listen()
        has(heard.until(own("status")), online=True, lostMessages=0)
        has(heard.until(state), statusInfo="DEACTIVATED", portNumber=1)
        with device(0, "--cycle 20ms"):
            text("sim set 0 distance 250 temperature 21")
            has(heard.until(state, lambda state: state["statusInfo"] == "DEVICE_ONLINE"),
                vendorId=65000, deviceId=1)
            message = heard.until(data, lambda data: inputs(data)["Distance"]["value"] == 250)
            has(message, format="iodd")
            same(inputs(message)["Distance"], {"value": 250, "unit": "mm"})
            has(message["setData"]["ioLink"], valid=False)

            # A value that stands still is only repeated, after 10 s.
            count = len(heard.messages(data))
            time.sleep(1)
            same(len(heard.messages(data)), count)
            text("sim event 0 0x1801")
            has(heard.until(of_port(1, "events"), lambda event: "deviceAlias" in event["origin"])
                ["message"], code=0x1801, mode="SINGLESHOT")
            text("sim remove 0")
            has(heard.until(data, lambda data: "error" in data)["error"], code=308)
            heard.until(state, lambda state: state["statusInfo"] == "COMMUNICATION_LOST")
        numbers = [message["sequence"] for message in heard.values(data)]
        same(numbers, list(range(1, len(numbers) + 1)))

        gateway.stop(signal.SIGKILL)
        same(heard.until(own("status")), {"online": False})
        retained = broker.retained()
        same(set(retained), {own("status"), *(of_port(n, "status") for n in range(1, 9))})
        same(retained[own("status")], '{"online":false}')


def test_standard_operations():
    will = {"topic": "plant/gone", "message": "1", "qos": "1_AT_LEAST_ONCE", "retain": False}
    with Broker() as broker, Gateway() as gateway, device(0, "--cycle 20ms --input counter"):
        heard = broker.listen()
        has(gateway.read("gateway/capabilities"), mqttSupported=True)
        has(gateway.read(CONFIGURATION), clientMode="INACTIVE")
        has(status(gateway), connectionStatus="CLIENT_INACTIVE", upTime=0)
        wanted = {"clientMode": "ACTIVE", "serverAddress": f"localhost:{broker.port}",
                  "keepAliveTime": 20, "lastWill": will}
        gateway.post(CONFIGURATION, wanted, token=None).refused(403, 150)
        gateway.write(CONFIGURATION, wanted)
        same(gateway.read(CONFIGURATION), wanted)
        await_connection(gateway)
        contains(broker.log(), PREFIX.replace("/", "-"), "k20")

        common = {"deviceAlias": "master1port1"}
        topics = [
            {**common, "qos": "2_EXACTLY_ONCE", "topicName": "a/b c", "processData": EVERY_CHANGE},
            {**common, "qos": "0_ONLY_ONCE", "topicName": "beat", "processData": {
                "direction": "setData", "format": "iodd",
                "interval": {"value": 200, "unit": "ms"}}},
            {**common, "qos": "1_AT_LEAST_ONCE", "event": {}}]
        same([gateway.post(TOPICS, topic).ok() for topic in topics], [1, 2, 3])
        listed = [{"topicId": number, "topicName": f"{PREFIX}/topics/{number}", **topic}
                  for number, topic in enumerate(topics, 1)]
        same(gateway.read(TOPICS), listed)
        heard.until("beat", lambda message: message["sequence"] == 6)
        counts = [inputs(message)[0] for message in heard.values("a/b c")]
        assert 48 <= len(counts) <= 58, counts
        same(counts, [(counts[0] + step) % 256 for step in range(len(counts))])
        same(set(heard.values("beat")[0]), {"setData", "format", "time", "sequence"})
        same([heard.messages(name)[0].qos for name in ("a/b c", "beat")], [2, 0])

        # Topics stay with the port, and the status of the old alias is withdrawn.
        gateway.request("DELETE", f"{TOPICS}/1").ok(204)
        gateway.get(f"{TOPICS}/1").refused(404, 301)
        gateway.write("masters/1/ports/1/configuration", {"deviceAlias": "Tank"})
        same(gateway.read(f"{TOPICS}/3"), {**listed[2], "deviceAlias": "Tank"})
        count = len(heard.messages("a/b c"))
        text("sim event 0 0x1800")
        has(heard.until(f"{PREFIX}/topics/3")["origin"], deviceAlias="Tank")
        same(len(heard.messages("a/b c")), count)
        same(set(broker.retained()),
             {f"{PREFIX}/devices/Tank/status", *(of_port(n, "status") for n in range(2, 9))})
        same(heard.messages(of_port(1, "processdata")), [])

        gateway.write(CONFIGURATION, {"clientMode": "INACTIVE"})
        same(heard.until("plant/gone"), 1)
        has(status(gateway), connectionStatus="CLIENT_INACTIVE", lostMessages=0)
        same(gateway.read(CONFIGURATION), {**wanted, "clientMode": "INACTIVE"})


def test_settings_of_version_1():
    fixture = Path(__file__).with_name("settings-1.json")
    with tempfile.TemporaryDirectory() as directory:
        broker = Broker(f"{with_password(directory)}\nlistener 1883 127.0.0.1\n"
                        f"password_file {directory}/passwords")
        gateway = Gateway()
        gateway.state.mkdir()
        path = Path(shutil.copy(fixture, gateway.state / "mqtt.json"))
        with broker, gateway, device(0, "--cycle 20ms"):
            heard = broker.listen()
            has(inputs(heard.until("plant/line 1/distance"))["Distance"], unit="mm")
            has(gateway.read(CONFIGURATION), keepAliveTime=45)
            same([(topic["topicId"], topic["deviceAlias"]) for topic in gateway.read(TOPICS)],
                 [(1, "master1port1"), (3, "master1port2"), (4, "Gone")])

            # What this version writes is what it has read.
            gateway.write(CONFIGURATION, {"clientMode": "ACTIVE"})
            same(json.loads(path.read_text()), json.loads(fixture.read_text()))
            same(path.stat().st_mode & 0o777, 0o600)
            gateway.stop()
            eventually(lambda: [m.text for m in heard.messages("plant/line 1/gone")], ["Halle Süd"])


def test_broker_restart():
    data = of_port(1, "processdata")
    with Broker(persistent=True) as broker, device(0, "--cycle 20ms --input counter"):
        heard = broker.listen("-c", "-i", "listener")
        with Gateway("--mqtt", broker.address, "--mqtt-on-change", "0", "--mqtt-format",
                     "byteArray", "--mqtt-buffer", "16") as gateway:
            def outage(is_over):
                broker.stop()
                await_connection(gateway, "SERVER_UNAVAILABLE")
                text("sim event 0 0x1800")
                eventually(lambda: is_over(status(gateway)), True)
                broker.start()
                heard.until(of_port(1, "events"), lambda event: event["message"]["code"] == 0x1800)
                stamp = now()[:23]
                heard.until(data, lambda message: message["time"] > stamp)
                numbers = {message["sequence"] for message in heard.values(data)}
                return max(numbers) - len(numbers)

            heard.until(data)
            same(outage(lambda state: state["bufferedMessages"] > 5), 0)
            has(status(gateway), lostMessages=0)

            # The event outlasts newer process data, and what is missing is what is reported.
            missing = outage(lambda state: state["lostMessages"] > 30 and
                             state["bufferedMessages"] < 100)
            lost = status(gateway)["lostMessages"]
            # One or two may have reached the broker as it stopped, and been dropped unconfirmed.
            assert 30 <= missing <= lost <= missing + 2, (missing, lost)
            heard.until(own("status"), lambda state: state.get("lostMessages") == lost)
            heard.until(own("events"), lambda event: event["message"]["text"] ==
                        f"MQTT: {lost} messages were lost")
            contains(gateway.log(), "the buffer is full")


def test_tls_and_credentials():
    with tempfile.TemporaryDirectory() as directory:
        certificate, key = make_certificate(directory, "broker", "127.0.0.1")
        settings = f"certfile {certificate}\nkeyfile {key}\n{with_password(directory)}"
        credentials = secret_file(Path(directory, "mine"), f"\ufeffline1\r\n{PASSWORD}\r\n")
        with Broker(settings) as broker:
            address = f"mqtts://{broker.address}"
            with Gateway("--mqtt", address, "--mqtt-credentials", credentials) as gateway:
                await_failure(gateway, "SERVER_UNAVAILABLE", "certificate verify failed")
                assert "line1" not in broker.log()
                gateway.post(CONFIGURATION, {"clientMode": "INACTIVE"}).refused(400, 104, "--mqtt")
                gateway.stop()
                gateway.command += ["--mqtt-ca", certificate]
                gateway.start()
                has(broker.listen().until(own("status")), online=True)
                assert not {"username", "password"} & set(gateway.read(CONFIGURATION))

            with Gateway("--mqtt-ca", certificate) as gateway:
                right = {"clientMode": "ACTIVE", "serverAddress": address, "username": "line1",
                         "password": PASSWORD}
                gateway.post(CONFIGURATION, {**right, "serverAddress": broker.address}) \
                    .refused(400, 703, "mqtts://")
                gateway.write(CONFIGURATION, {**right, "password": "wrong"})
                await_failure(gateway, "NOT_AUTHORIZED", "not authorised")
                gateway.write(CONFIGURATION,
                              {**right, "serverAddress": f"mqtts://localhost:{broker.port}"})
                await_failure(gateway, "SERVER_UNAVAILABLE", "host name")
                # The password does not follow to another address.
                gateway.write(CONFIGURATION, {"clientMode": "ACTIVE", "serverAddress": address})
                await_connection(gateway, "NOT_AUTHORIZED")
                gateway.write(CONFIGURATION, right)
                await_connection(gateway)
                told = [gateway.read(path) for path in
                        (CONFIGURATION, "mqtt/connectionstatus", "gateway/events")]
                for secret in "line1", PASSWORD:
                    assert secret not in f"{told}{gateway.log()}"


def test_outputs():
    def send(number, stamp, *options, **link):
        broker.publish(of_port(number, "outputs"), {"ioLink": link, **stamp}, *options)
        return heard.until(of_port(number, "outputs/result"))

    def seen():
        return value("sim show 0")["output"]

    lit, dark = {"valid": True, "value": [1]}, {"data": "00", "valid": False}
    with Broker() as broker, device(0, "--cycle 20ms"):
        heard = broker.listen()
        with Gateway("--mqtt", broker.address) as gateway:
            await_connection(gateway)
            broker.publish(of_port(1, "outputs"), {"ioLink": lit, "time": now()}, "-r")
            time.sleep(0.2)
            same((seen(), heard.messages(of_port(1, "outputs/result"))), (dark, []))

        # The retained command is young enough still.
        with Gateway("--mqtt", broker.address, "--mqtt-outputs", "1",
                     "--watchdog", "2s") as gateway:
            contains(heard.until(of_port(1, "outputs/result"))["error"]["detail"], "retained")
            for stamp, cause in (({}, "missing"), ({"time": now(-3)}, "past"),
                                 ({"time": now(4)}, "future"), ({"time": now()[:19]}, "not like")):
                contains(send(1, stamp, **lit)["error"]["detail"], "'time'", cause)
            has(send(2, {"time": now()}, **lit)["error"], code=150)
            same(seen(), dark)

            stamp = {"time": now()}
            same(send(1, stamp, valid=True, value={"Lamp": {"value": True}}),
                 {"accepted": True, **stamp})
            contains(send(1, stamp, valid=False)["error"]["detail"], "not later")
            eventually(seen, {"data": "01", "valid": True}, 0.5)
            time.sleep(2)
            same(seen(), dark)


if __name__ == "__main__":
    machine.main(globals(), covers=lambda path: path.startswith("/mqtt"))
