#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""MQTT with bad input, and with brokers, devices and ports that fail. All are the test's own."""

import contextlib
import json
import signal
import socket
import tempfile
import time
from pathlib import Path

from broker import (PREFIX, Broker, Gateway, await_connection, await_failure, eventually, free_port,
                    inputs, machine, make_certificate, now, of_port, own, secret_file)
from guards import refused_start
from harness import background, contains, device, has, same, text, value
from publish import CONFIGURATION, EVERY_CHANGE, TOPICS

DIMMER_FILE = machine.TOP / "selftests/param/dimmer.xml"
DATA = of_port(1, "processdata")


def upload_dimmer(gateway):
    gateway.post("iodds/file", DIMMER_FILE.read_bytes(), headers={"Content-Type": "text/xml"}) \
        .ok(204)


def test_bad_options():
    local = ["--mqtt", "127.0.0.1"]
    for option, argument, cause in (
            ("mqtt", "http://localhost", "not like"), ("mqtt", "localhost:0", "not like"),
            ("mqtt", "[::1", "not like"), ("mqtt", "me:secret@localhost", "credentials"),
            ("mqtt-prefix", "a/#", "'#'"), ("mqtt-prefix", "a/", "end"),
            ("mqtt-prefix", "", "printable"), ("mqtt-interval", "1ms", "2ms to 3600s"),
            ("mqtt-on-change", "fast", "'off'"), ("mqtt-format", "hex", "byteArray"),
            ("mqtt-buffer", "1", "16 to"), ("mqtt-outputs", "0", "from 1"),
            ("mqtt-outputs", "1,", "like 1,4"), ("mqtt-outputs", "1", "--token-file"),
            ("mqtt-keep-alive", "1s", "5s"), ("mqtt-keep-alive", "9s", "needs --mqtt")):
        refused_start(2, [f"--{option}", argument], f"--{option}", cause)
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory, "file")
        refused_start(2, [*local, "--mqtt-credentials", path], "No such file")
        for content in "", "a\nb\nc\n":
            refused_start(2, [*local, "--mqtt-credentials", secret_file(path, content)],
                          "two lines")
        refused_start(2, [*local, "--mqtt-ca", path], "PEM")
        secret_file(path, "-----BEGIN CERTIFICATE-----\n")
        refused_start(2, [*local, "--mqtt-ca", path], "mqtts://")
        refused_start(2, ["--mqtt-key", path], "--mqtt-certificate")
        path.chmod(0o644)
        for option in "--mqtt-credentials", "--mqtt-key":
            refused_start(2, [*local, option, path], "every user")


def test_bad_requests():
    off = {"clientMode": "INACTIVE"}
    will = {"topic": "t", "message": "", "qos": "0_ONLY_ONCE", "retain": False}
    topic = {"qos": "0_ONLY_ONCE", "deviceAlias": "master1port1"}
    with Gateway() as gateway:
        before = gateway.read(CONFIGURATION)
        for code, body in (
                (701, {}), (204, {"clientMode": "ON"}), (701, {"clientMode": "ACTIVE"}),
                (202, {**off, "serverAddress": "127.0.0.1/path"}), (202, {**off, "server": "a"}),
                (205, {**off, "keepAliveTime": 0}), (701, {**off, "password": "p"}),
                (202, {**off, "username": "\x1b"}), (206, {**off, "username": "u" * 4097}),
                (701, {**off, "lastWill": {"topic": "t"}}), (203, {**off, "lastWill": []}),
                (202, {**off, "lastWill": {**will, "topic": of_port(1, "outputs")}})):
            gateway.post(CONFIGURATION, body).refused(400, code)
        gateway.write(CONFIGURATION, {**off, "lastWill": will})
        gateway.write(CONFIGURATION, {**off, "lastWill": None})
        same(gateway.read(CONFIGURATION), before)

        gateway.post(TOPICS, topic).refused(400, 701, "'event'")
        topic["event"] = {}
        for name in "", "a/+", "#", "$SYS/a", "a\nb", "\uffff", own("status"), DATA:
            gateway.post(TOPICS, {**topic, "topicName": name}).refused(400, 202)
        for code, change in ((206, {"topicName": "n" * 256}), (202, {"deviceAlias": "nobody"}),
                             (204, {"qos": "3"}), (702, {"processData": EVERY_CHANGE})):
            gateway.post(TOPICS, {**topic, **change}).refused(400, code)
        for code, change in ((701, {"onChange": False}), (204, {"direction": "in"}),
                             (702, {"interval": {"value": 10, "unit": "ms"}}),
                             (205, {"onChange": False, "interval": {"value": 1, "unit": "ms"}})):
            gateway.post(TOPICS, {"qos": "0_ONLY_ONCE", "deviceAlias": "master1port1",
                                  "processData": {**EVERY_CHANGE, **change}}).refused(400, code)
        for name in "0", "1", "257", "x":
            gateway.request("DELETE", f"{TOPICS}/{name}").refused(404, 301)
        same(gateway.read(TOPICS), [])


def test_stored_settings():
    topic = {"qos": "0_ONLY_ONCE", "deviceAlias": "master1port1", "event": {}}
    with Gateway() as gateway:
        path = gateway.state / "mqtt.json"
        gateway.post(TOPICS, topic).ok()

        # A save that fails changes nothing.
        moved = gateway.state.rename(gateway.directory / "moved")
        gateway.state.touch()
        gateway.request("DELETE", f"{TOPICS}/1").refused(500, 101)
        change = {"clientMode": "INACTIVE", "keepAliveTime": 9}
        gateway.post(CONFIGURATION, change).refused(500, 101)
        has(gateway.read(CONFIGURATION), keepAliveTime=30)
        same(len(gateway.read(TOPICS)), 1)
        gateway.state.unlink()
        moved.rename(gateway.state)
        gateway.stop(signal.SIGKILL)

        stored = json.loads(path.read_text())
        for content, cause in ((json.dumps({**stored, "version": 2}), "has version 2"),
                               (json.dumps(stored)[:-5], "is damaged"),
                               (json.dumps({**stored, "topics": stored["topics"] * 2}), "twice")):
            path.write_text(content)
            refused_start(1, gateway.command[1:], str(path), cause)
            same(path.read_text(), content)
        path.write_text(json.dumps({**stored, "topics": [{**stored["topics"][0], "id": number}
                                                         for number in range(1, 256)]}))
        gateway.start()
        same(gateway.post(TOPICS, topic).ok(), 256)
        gateway.post(TOPICS, topic).refused(400, 206, "256")
        same(len(gateway.read(TOPICS)), 256)


def test_broker_comes_late_and_forgets():
    broker = Broker()
    with device(0, "--cycle 20ms"), \
            Gateway("--mqtt", broker.address, "--mqtt-interval", "off") as gateway:
        text("sim set 0 distance 300 temperature 20")
        await_failure(gateway, "SERVER_UNAVAILABLE", "refused")
        time.sleep(4)
        same(gateway.log().count("refused"), 1)
        with broker:
            await_connection(gateway)
            eventually(lambda: len(broker.retained()), 9)
            before = broker.retained()
            broker.stop(signal.SIGKILL)
            await_connection(gateway, "SERVER_UNAVAILABLE")
            broker.start()
            heard = broker.listen()
            has(inputs(heard.until(DATA, seconds=20))["Distance"], value=300)
            same(broker.retained(), before)
            gateway.stop()
            heard.until(own("status"), lambda state: not state["online"])


def test_broker_hangs():
    with Broker() as broker, device(0, "--cycle 20ms --input counter"):
        heard = broker.listen()
        with Gateway("--mqtt", broker.address, "--mqtt-keep-alive", "5s", "--mqtt-on-change", "0",
                     "--mqtt-format", "byteArray") as gateway:
            heard.until(DATA)
            broker.process.send_signal(signal.SIGSTOP)
            await_failure(gateway, "SERVER_UNAVAILABLE", "does not answer")
            gateway.read("devices/master1port1/processdata/value")
            broker.process.send_signal(signal.SIGCONT)
            stamp = now()[:23]
            last = heard.until(DATA, lambda message: message["time"] > stamp)["sequence"]
            # What was unconfirmed may come twice, but nothing is missing or out of order.
            numbers = list(dict.fromkeys(message["sequence"] for message in heard.values(DATA)))
            same(numbers[:last], list(range(1, last + 1)))

            broker.process.send_signal(signal.SIGSTOP)
            time.sleep(1)
            start = time.monotonic()
            gateway.stop()
            assert time.monotonic() - start < 3
            contains(gateway.log(), "were not sent")


def test_nothing_answers():
    """A listener whose backlog is full drops further connections, as a firewall would."""
    with socket.create_server(("127.0.0.1", 0), backlog=0) as full, \
            socket.create_connection(full.getsockname()), \
            socket.create_server(("127.0.0.1", 0)) as silent, Gateway() as gateway:
        def aim(port, scheme="mqtt"):
            gateway.write(CONFIGURATION, {"clientMode": "ACTIVE",
                                          "serverAddress": f"{scheme}://127.0.0.1:{port}"})

        aim(full.getsockname()[1])
        await_failure(gateway, "SERVER_UNAVAILABLE", "timed out")
        time.sleep(1)
        aim(free_port(), "mqtts")
        await_failure(gateway, "SERVER_UNAVAILABLE", "refused", 1)
        for scheme in "mqtt", "mqtts":
            aim(silent.getsockname()[1], scheme)
            await_failure(gateway, "SERVER_UNAVAILABLE", "does not answer")
        aim(full.getsockname()[1])
        time.sleep(0.5)
        start = time.monotonic()
        gateway.stop()
        assert time.monotonic() - start < 1


def test_certificates():
    with tempfile.TemporaryDirectory() as directory:
        authority = make_certificate(directory, "authority", "127.0.0.2")
        server = make_certificate(directory, "server", "127.0.0.1", authority)
        mine = make_certificate(directory, "mine", "127.0.0.2", authority)
        with Broker(f"certfile {server[0]}\nkeyfile {server[1]}\ncafile {authority[0]}\n"
                    "require_certificate true\nuse_identity_as_username true") as broker:
            secure = ["--mqtt", f"mqtts://{broker.address}"]
            identity = ["--mqtt-certificate", mine[0], "--mqtt-key", mine[1]]
            for options, trusted, cause in (
                    (["--mqtt", broker.address], "", "expect TLS"),
                    ([*secure, "--mqtt-ca", authority[0]], "", "certificate"),
                    ([*secure, *identity, "--mqtt-ca", mine[0]], authority[0], "verify failed"),
                    ([*secure, *identity[:3], server[1]], authority[0], "key"),
                    ([*secure, *identity], authority[0], None)):
                gateway = Gateway(*options)
                # This stands in for the system's authorities.
                gateway.environment["SSL_CERT_FILE"] = str(trusted)
                with gateway:
                    if cause:
                        await_failure(gateway, "SERVER_UNAVAILABLE", cause)
                    else:
                        await_connection(gateway)
            same(broker.log().count("u'mine'"), 1)


def test_interval_and_gap():
    with Broker() as broker, device(0, "--cycle 10ms --input counter"):
        for options, expected in (((), 20), (("--mqtt-on-change", "off", "--mqtt-interval", "50ms"),
                                             40)):
            heard = broker.listen(pattern="plant/7/#")
            with Gateway("--mqtt", broker.address, "--mqtt-prefix", "plant/7", *options):
                topic = DATA.replace(PREFIX, "plant/7")
                time.sleep(0.5)
                before = len(heard.messages(topic))
                time.sleep(2)
                count = len(heard.messages(topic)) - before
                assert expected - 2 <= count <= expected + 1, count


def test_every_change_is_seen():
    with Broker() as broker, device(0, "--cycle 0.4ms --pdin 2 --pdout 0 --input 0000"):
        heard = broker.listen()
        with Gateway("--mqtt", broker.address, "--mqtt-on-change", "0", "--mqtt-format",
                     "byteArray") as gateway:
            heard.until(DATA)
            gateway.process.send_signal(signal.SIGSTOP)
            text("sim set 0 input 0001")
            time.sleep(0.002)
            text("sim set 0 input 0000")
            gateway.process.send_signal(signal.SIGCONT)
            heard.until(DATA, lambda message: inputs(message) == [0, 1])
            heard.until(DATA, lambda message: inputs(message) == [0, 0])
            assert "missed" not in gateway.log()
            gateway.process.send_signal(signal.SIGSTOP)
            time.sleep(0.6)
            gateway.process.send_signal(signal.SIGCONT)
            heard.until(own("events"),
                        lambda event: "port 1 were missed" in event["message"]["text"])


def test_text_stays_text_and_samples_wait_for_their_meaning():
    with Broker() as broker, \
            Gateway("--mqtt", broker.address, "--mqtt-on-change", "0") as gateway, \
            device(0, "--cycle 20ms --busy 300ms", str(DIMMER_FILE)):
        heard = broker.listen()
        has(heard.until(DATA), format="byteArray")
        upload_dimmer(gateway)
        text("act 0 restart")
        heard.until(DATA, lambda message: "error" in message)
        has(inputs(heard.until(DATA))["_SUM_1__2__"], text="@x\x9b2J;=1")
        assert all(message.text.isprintable() for message in heard.messages())


def test_digital_input_and_a_port_that_goes():
    data, state = of_port(7, "processdata"), of_port(7, "status")
    chip = Path("/sys/class/iolink/iolink6/device").resolve()
    driver = (chip / "driver").resolve()
    with Broker() as broker, Gateway("--mqtt", broker.address):
        heard = broker.listen()
        for _ in range(2):
            text("set 6 mode digital-in")
            has(heard.until(data, lambda message: "getData" in message), getData={"cqValue": False})
            (driver / "unbind").write_text(chip.name)
            heard.until(data, lambda message: "error" in message)
            heard.until(state, lambda message: message["statusInfo"] == "NOT_AVAILABLE")
            (driver / "bind").write_text(chip.name)
            heard.until(state, lambda message: message["statusInfo"] == "DEACTIVATED")


@contextlib.contextmanager
def commands(*options):
    """Gives the gateway, a function that sends a command, and one that awaits a result."""
    def send(**link):
        broker.publish(of_port(1, "outputs"), {"time": now(), "ioLink": link})

    def result():
        return heard.until(of_port(1, "outputs/result")).get("error", {})

    with Broker() as broker:
        heard = broker.listen()
        with Gateway("--mqtt", broker.address, "--mqtt-outputs", "1", *options) as gateway:
            await_connection(gateway)
            for body, code in (b"on", 201), (b"[]", 203), (b"{}".ljust((16 << 10) + 1), 206):
                broker.publish(of_port(1, "outputs"), body)
                has(result(), code=code)
            yield gateway, send, result


def seen():
    return value("sim show 0")["output"]


def test_outputs_stay_with_a_local_owner():
    with commands() as (_, send, result), device(0, "--cycle 20ms"), background("out 0 01 --raw"):
        eventually(seen, {"data": "01", "valid": True})
        for link in {"valid": True, "value": [0]}, {"valid": False}:
            send(**link)
            has(result(), code=104)
        same(seen(), {"data": "01", "valid": True})


def test_outputs_never_reach_the_next_device():
    with commands("--watchdog", "60s") as (gateway, send, result), device(0, "--cycle 20ms"):
        send(valid=True, value=[1])
        same(result(), {})
        text("sim remove 0")
        text("sim add --port 0 --cycle 20ms")
        send(valid=True, value=[1])
        has(result(), code=308)
        has(seen(), valid=False)
        send(valid=False)
        send(valid=True, value=[1])
        same([result(), result()], [{}, {}])
        eventually(seen, {"data": "01", "valid": True})
        gateway.stop()
        eventually(seen, {"data": "00", "valid": False}, 0.5)


def test_outputs_that_had_to_wait_are_dropped():
    with commands("--watchdog", "10s") as (gateway, send, result), \
            device(0, "--cycle 20ms --busy 1s", str(DIMMER_FILE)):
        upload_dimmer(gateway)
        send(valid=True, value={"value": 50})
        send(valid=False)
        same(result(), {})
        contains(result()["detail"], "out of date")
        has(seen(), valid=False)


if __name__ == "__main__":
    machine.main(globals(), seconds=1200)
