# SPDX-License-Identifier: GPL-2.0
"""Start a gateway inside the machine, and talk to it as a client would."""

import contextlib
import http.client
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
import urllib.parse
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "cli"))
from harness import TIMEOUT, parse, same  # noqa: E402

API = "/iolink/v1"
TOKEN = "a-token-for-the-tests-only"
# The host names a file here, and checks each exchange in it against the OpenAPI description.
RECORD = os.environ.get("IOLINK_GATEWAY_RECORD")
NOTHING = object()


class Reply:
    def __init__(self, response):
        self.status = response.status
        self.headers = response.headers
        self.data = response.read()
        is_json = self.data and self.headers["Content-Type"] == "application/json"
        self.json = parse(self.data.decode()) if is_json else None

    def __repr__(self):
        return f"{self.status} {self.data[:600]!r}"

    def ok(self, status=200):
        assert self.status == status, self
        return self.json

    def refused(self, status, code, *parts):
        """The standard's error, whose detail has all the parts."""
        assert self.status == status and self.json["code"] == code, self
        assert all(part in self.json["detail"] for part in parts), self
        return self.json


class Gateway:
    """A running gateway, for a with statement. All that it stores is in its own directory."""

    def __init__(self, *options, token=TOKEN, listen="127.0.0.1:0", tls=None, **process):
        self.scratch = tempfile.TemporaryDirectory(dir="/run")
        self.directory = Path(self.scratch.name)
        self.state = self.directory / "state"
        self.token, self.tls, self.process_options = token, tls, process
        self.command = ["iolink-gateway", "--listen", listen, "--state-directory", self.state,
                        *options]
        self.environment = dict(os.environ, XDG_DATA_HOME=str(self.directory / "data"))
        self.environment.setdefault("IOLINK_STATE_DIR", str(self.directory / "store"))
        if token:
            path = self.directory / "token"
            path.touch(0o600)
            path.write_text(token + "\n")
            self.command += ["--token-file", path]

    def start(self):
        with open(self.directory / "log", "w") as log:
            self.process = subprocess.Popen(self.command, stdout=subprocess.PIPE, stderr=log,
                                            encoding="utf-8", env=self.environment,
                                            **self.process_options)
        self.url = self.process.stdout.readline().strip()
        assert self.url, self.log()
        address = urllib.parse.urlsplit(self.url)
        self.address = address.hostname, address.port
        self.connection = self.connect()

    def stop(self, how=signal.SIGTERM):
        self.connection.close()
        self.process.send_signal(how)
        self.process.communicate(timeout=TIMEOUT)
        assert self.process.returncode == (0 if how == signal.SIGTERM else -how), \
            (self.process.returncode, self.log())

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        with self.scratch:
            if self.process.returncode is None:
                self.stop()

    def log(self):
        return (self.directory / "log").read_text()

    def connect(self):
        if self.tls:
            return http.client.HTTPSConnection(*self.address, timeout=TIMEOUT, context=self.tls)
        return http.client.HTTPConnection(*self.address, timeout=TIMEOUT)

    def send(self, method, path, body=NOTHING, headers=None, token=NOTHING, connection=None):
        """A path without a leading slash lies below the API. Bytes go as they are, else JSON."""
        path = path if path.startswith("/") else f"{API}/{path}"
        token = self.token if token is NOTHING else token
        fields = {"Authorization": f"Bearer {token}"} if token else {}
        if body is not NOTHING:
            fields["Content-Type"] = "application/json"
        if body is not NOTHING and not isinstance(body, bytes):
            body = json.dumps(body).encode()
        fields = {key: value for key, value in {**fields, **(headers or {})}.items() if value}
        connection = connection or self.connection
        # A refusal may come before the body is out.
        with contextlib.suppress(BrokenPipeError, ConnectionResetError):
            connection.request(method, path, None if body is NOTHING else body, fields)
        return method, path, connection

    def receive(self, sent):
        method, path, connection = sent
        reply = Reply(connection.getresponse())
        if RECORD and path.startswith(API):
            with open(RECORD, "a") as file:
                print(json.dumps([method, path[len(API):], reply.status,
                                  reply.headers["Content-Type"], reply.json]), file=file)
        return reply

    def request(self, *args, **options):
        return self.receive(self.send(*args, **options))

    def get(self, path, **options):
        return self.request("GET", path, **options)

    def post(self, path, body=NOTHING, **options):
        return self.request("POST", path, body, **options)

    def read(self, path):
        return self.get(path).ok()

    def write(self, path, body):
        same(self.post(path, body).ok(204), None)


def eventually(probe, expected, seconds=10, pause=0.05):
    """Waits until probe() gives what is expected."""
    deadline = time.monotonic() + seconds
    while (actual := probe()) != expected and time.monotonic() < deadline:
        time.sleep(pause)
    same(actual, expected)
