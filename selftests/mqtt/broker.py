# SPDX-License-Identifier: GPL-2.0
"""Start a Mosquitto on the machine's loopback, and listen to it with Mosquitto's own clients."""

import collections
import contextlib
import datetime
import json
import signal
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "gateway"))
import machine  # noqa: E402, F401
from client import Gateway, eventually  # noqa: E402, F401
from harness import PATIENCE, TIMEOUT, parse  # noqa: E402

PREFIX = f"iolink/{socket.gethostname()}"
Message = collections.namedtuple("Message", "retained qos topic text")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def now(offset=0):
    return datetime.datetime.fromtimestamp(time.time() + offset, datetime.timezone.utc).isoformat()


def status(gateway):
    return gateway.read("mqtt/connectionstatus")


def await_connection(gateway, expected="CONNECTION_ACCEPTED", seconds=PATIENCE):
    eventually(lambda: status(gateway)["connectionStatus"], expected, seconds, seconds / 100)


def await_failure(gateway, expected, part, seconds=PATIENCE):
    def probe():
        found = status(gateway)
        return part in found.get("detail", "") and found["connectionStatus"] == expected or found

    eventually(probe, True, seconds, seconds / 60)


class Broker:
    """For a with statement. The gateway's listener has the settings; the tests' own is open."""

    def __init__(self, settings="allow_anonymous true", persistent=False):
        self.scratch = tempfile.TemporaryDirectory(dir="/run")
        self.directory = Path(self.scratch.name)
        self.port = free_port()
        self.address = f"127.0.0.1:{self.port}"
        self.socket = self.directory / "socket"
        self.clients = contextlib.ExitStack()
        # With settings for each listener, Mosquitto queues nothing for a restored session.
        (self.directory / "conf").write_text(f"""user root
per_listener_settings {str(not persistent).lower()}
persistence {str(persistent).lower()}
persistence_location {self.directory}/
max_queued_messages 0
listener {self.port} 127.0.0.1
{settings}
listener 0 {self.socket}
allow_anonymous true
""")

    def start(self):
        with open(self.directory / "log", "w") as log:
            self.process = subprocess.Popen(["/usr/sbin/mosquitto", "-c", self.directory / "conf"],
                                            stderr=log)
        eventually(lambda: " running" in self.log() or self.log(), True)

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        self.process.wait(TIMEOUT)

    def log(self):
        return (self.directory / "log").read_text()

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        with self.scratch, self.clients:
            self.stop(signal.SIGKILL)

    def publish(self, topic, body, *options):
        subprocess.run(["mosquitto_pub", "--unix", self.socket, "-q", "1", "-t", topic, "-s",
                        *options], check=True, timeout=TIMEOUT,
                       input=body if isinstance(body, bytes) else json.dumps(body).encode())

    def listen(self, *options, pattern="#"):
        """Returns once the broker has the subscription, and has sent what it retains."""
        path = Path(tempfile.mkdtemp(dir=self.directory), "messages")
        mark = f"$ready/{path.parent.name}"
        self.publish(mark, b"1", "-r")
        with open(path, "w") as file:
            process = self.clients.enter_context(subprocess.Popen(
                ["mosquitto_sub", "--unix", self.socket, "-q", "2", "-t", pattern, "-t", mark,
                 "-F", "%r\\t%q\\t%t\\t%p", *options], stdout=file))
        self.clients.callback(process.kill)
        listener = Listener(self.clients.enter_context(open(path, "rb")))
        eventually(lambda: len(listener.messages(mark)), 1)
        return listener

    def retained(self):
        """What a newcomer gets at once, by topic."""
        return {message.topic: message.text for message in self.listen().messages()
                if message.retained and not message.topic.startswith("$")}


class Listener:
    def __init__(self, file):
        self.file, self.rest = file, b""
        self.received = collections.defaultdict(list)  # by topic, and all of them under None
        self.taken = collections.Counter()

    def messages(self, topic=None):
        *lines, self.rest = (self.rest + self.file.read()).split(b"\n")
        for line in lines:
            retained, qos, name, text = line.decode().split("\t", 3)
            for key in None, name:
                self.received[key].append(Message(retained == "1", int(qos), name, text))
        return self.received[topic][:]

    def values(self, topic):
        return [parse(message.text) for message in self.messages(topic)]

    def until(self, topic, matches=lambda value: True, seconds=PATIENCE):
        """The next message on a topic that matches."""
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            for message in self.messages(topic)[self.taken[topic]:]:
                self.taken[topic] += 1
                if message.text and matches(value := parse(message.text)):
                    return value
            time.sleep(0.05)
        raise AssertionError(f"nothing on {topic} matches; the last: {self.received[topic][-3:]}")


def own(leaf):
    return f"{PREFIX}/gateway/{leaf}"


def of_port(number, leaf):
    return f"{PREFIX}/devices/master1port{number}/{leaf}"


def inputs(message):
    return message.get("getData", {}).get("ioLink", {}).get("value")


def make_certificate(directory, name, address, issuer=None):
    """Returns the paths of the certificate and its key."""
    certificate, key = Path(directory, f"{name}.pem"), Path(directory, f"{name}.key")
    signer = ["-CA", issuer[0], "-CAkey", issuer[1]] if issuer else []
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ed25519", "-nodes", "-keyout", key,
                    "-out", certificate, "-subj", f"/CN={name}", "-addext",
                    f"subjectAltName=IP:{address}", *signer], check=True, capture_output=True)
    return certificate, key


def secret_file(path, content):
    path.touch(0o600)
    path.write_bytes(content.encode())
    return path
