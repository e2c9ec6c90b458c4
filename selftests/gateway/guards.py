#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""The gateway's defaults, guards and limits. Every address here is one of the machine's own lo."""

import base64
import contextlib
import os
import shutil
import socket
import ssl
import subprocess
import tempfile
import time
from pathlib import Path

import machine
from client import API, TOKEN, Gateway, eventually
from harness import contains, device, has, public_command, same

TAGS = "masters/1/identification"
TAG = {"locationTag": "changed"}
OTHER_ADDRESS = "192.0.2.1"
BODY_MAX = 256 << 10


def unchanged(gateway):
    assert "locationTag" not in gateway.read(TAGS)


def refused_start(status, options, *parts):
    result = subprocess.run(["iolink-gateway", *options], capture_output=True, text=True,
                            timeout=10)
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (status, "", 1), result
    contains(result.stderr, *parts)


@contextlib.contextmanager
def other_address():
    subprocess.run(["ip", "address", "add", OTHER_ADDRESS, "dev", "lo"], check=True)
    try:
        yield f"{OTHER_ADDRESS}:0"
    finally:
        subprocess.run(["ip", "address", "del", f"{OTHER_ADDRESS}/32", "dev", "lo"], check=True)


def is_closed(client):
    try:
        return client.recv(1, socket.MSG_DONTWAIT) == b""
    except BlockingIOError:
        return False
    except ConnectionResetError:
        return True


def test_default_is_loopback_and_read_only():
    gateway = Gateway(token=None)
    del gateway.command[1:3]
    with gateway:
        same(gateway.url, "http://127.0.0.1:8080/")
        listening = [line.split()[1] for line in Path("/proc/net/tcp").read_text().splitlines()
                     if line.split()[3] == "0A"]
        same(listening, ["0100007F:1F90"])
        for token in None, TOKEN:
            gateway.post(TAGS, TAG, token=token).refused(403, 150, "read-only")
        gateway.post(TAGS, TAG, headers={"Authorization": "Basic dXNlcjo="}).refused(403, 150)
        gateway.request("DELETE", "iodds").refused(403, 150)
        for path in ("iodds/file", "masters/1/ports/1/configuration",
                     "masters/1/ports/1/datastorage", "devices/master1port1/processdata/value",
                     "devices/master1port1/parameters/2/value"):
            gateway.post(path, {}).refused(403, 150)
        unchanged(gateway)
        assert not gateway.state.exists()
        refused_start(1, [], "cannot listen on http://127.0.0.1:8080/", "in use")


def test_writing_needs_the_token():
    with Gateway() as gateway:
        gateway.get("masters", token=None).ok()
        gateway.post(TAGS, TAG, token=None).refused(403, 150, "Bearer")
        for token in TOKEN[:-1], TOKEN + "x", TOKEN.upper(), TOKEN * 20:
            gateway.post(TAGS, TAG, token=token).refused(403, 150, "wrong")
        unchanged(gateway)
        basic = base64.b64encode(f"anybody:{TOKEN}".encode()).decode()
        gateway.post(TAGS, TAG, headers={"Authorization": f"Basic {basic}"}).ok(204)
        assert TOKEN not in gateway.log()


def test_bad_options():
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory, "token")
        refused_start(2, ["--token-file", path], str(path), "No such file")
        path.touch(0o600)
        for content in "", "short", f"{TOKEN} {TOKEN}":
            path.write_text(content)
            refused_start(2, ["--token-file", path], "16 to 256")
        path.write_text(TOKEN)
        path.chmod(0o644)
        refused_start(2, ["--token-file", path], "every user")
    for address in "8080", ":8080", "localhost:65536", "::1:8080":
        refused_start(2, ["--listen", address], "--listen", address)
    refused_start(2, ["--watchdog", "0s"], "10ms to 600s")
    refused_start(2, ["--colour"], "--colour")


def test_token_file_from_windows():
    gateway = Gateway()
    (gateway.directory / "token").write_bytes(f"\ufeff{TOKEN}\r\n".encode())
    with gateway:
        gateway.write(TAGS, TAG)


def test_other_address_needs_the_token_for_everything():
    with other_address() as address:
        refused_start(1, ["--listen", address], "not on loopback", "--token-file")
        with Gateway(listen=address) as gateway:
            contains(gateway.log(), "without TLS")
            for token in None, TOKEN[:-1]:
                for path in "masters", "gateway/events", "no/such/path":
                    gateway.get(path, token=token).refused(403, 150)
                assert gateway.get("/", token=token).status in (401, 403)
            gateway.get("masters", token=None, headers={"Host": "localhost"}).refused(403, 150)
            gateway.get("masters", headers={"Origin": "http://site.example"}).refused(403, 150)
            gateway.get("masters", headers={"Host": "plant.example"}).ok()
            gateway.write(TAGS, TAG)


def test_tls():
    with other_address() as address, tempfile.TemporaryDirectory() as directory:
        key, certificate = Path(directory, "key"), Path(directory, "certificate")
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ed25519", "-nodes", "-keyout", key,
                        "-out", certificate, "-subj", "/CN=test", "-addext",
                        f"subjectAltName=IP:{OTHER_ADDRESS}"], check=True, capture_output=True)
        local = ["--listen", "127.0.0.1:0", "--tls-key"]
        refused_start(1, [*local, key], "both")
        refused_start(2, [*local, certificate, "--tls-certificate", certificate], "every user")
        certificate.chmod(0o600)
        refused_start(1, [*local, certificate, "--tls-certificate", certificate], "belong together")
        with Gateway("--tls-key", key, "--tls-certificate", certificate, listen=address,
                     tls=ssl.create_default_context(cafile=certificate)) as gateway:
            gateway.post(TAGS, TAG, headers={"Origin": gateway.url[:-1]}).ok(204)
            gateway.get("masters", token=None).refused(403, 150)
            with socket.create_connection(gateway.address) as plain, \
                    contextlib.suppress(ConnectionResetError):
                plain.sendall(f"GET {API}/masters HTTP/1.0\r\n\r\n".encode())
                assert b"HTTP" not in plain.recv(100)


def test_other_sites_can_neither_read_nor_write():
    with Gateway() as gateway:
        port = gateway.address[1]
        foreign = [{"Host": host} for host in (
            f"site.example:{port}", "localhost.site.example", "127.0.0.1.site.example",
            "localhost:1@site.example", "[::1", OTHER_ADDRESS)]
        foreign += [{"Origin": origin} for origin in (
            "http://site.example", "null", f"http://127.0.0.1:{port + 1}",
            f"https://127.0.0.1:{port}", f"http://127.0.0.1:{port}.site.example")]
        foreign += [{"Sec-Fetch-Site": site, "Sec-Fetch-Dest": "document"}
                    for site in ("cross-site", "same-site")]
        foreign += [{"Host": "site.example", "Origin": "http://site.example",
                     "Sec-Fetch-Site": "same-origin"}]
        # Even with the token, which a browser may add by itself.
        for headers in foreign:
            gateway.get("masters", headers=headers).refused(403, 150)
            gateway.post(TAGS, TAG, headers=headers).refused(403, 150)
        reply = gateway.request("OPTIONS", TAGS, headers={"Origin": "http://site.example"})
        assert reply.status == 403 and "access-control" not in str(reply.headers).lower()
        for kind in (None, "text/plain", "application/x-www-form-urlencoded", "multipart/form-data",
                     "text/plain; application/json", "application/jsonx"):
            gateway.post(TAGS, TAG, headers={"Content-Type": kind}).refused(415, 201)
            gateway.post("iodds/file", b"<", headers={"Content-Type": kind}).refused(415, 201)
        unchanged(gateway)

        for host in f"localhost:{port}", "LOCALHOST", f"[::1]:{port}":
            own = {"Host": host, "Origin": f"http://{host}", "Sec-Fetch-Site": "same-origin",
                   "Content-Type": "Application/JSON; charset=utf-8"}
            gateway.post(TAGS, TAG, headers=own).ok(204)
        has(gateway.get("masters").headers, **{
            "X-Content-Type-Options": "nosniff", "X-Frame-Options": "DENY",
            "Cross-Origin-Resource-Policy": "same-origin", "Cache-Control": "no-store"})


def test_bodies():
    with Gateway() as gateway:
        gateway.post(TAGS, b"").refused(400, 208)
        for body in (b"{", b"{}{}", b"{} x", b'{"locationTag": "\xff"}', b"{}\0", b"[" * 100000,
                     b'{"locationTag": "a",}'):
            gateway.post(TAGS, body).refused(400, 201)
        gateway.post(TAGS, b"null").refused(400, 203)
        gateway.post(TAGS, {"locationTag": "a\0b"}).refused(400, 202)
        gateway.post(TAGS, b"\xef\xbb\xbf{}\r\n".ljust(BODY_MAX)).ok(204)
        # The announced length is enough for the refusal.
        gateway.post(TAGS, b"", headers={"Content-Length": str(BODY_MAX + 1)}).refused(413, 206)
        gateway.post("iodds/file", b"", headers={
            "Content-Length": str((16 << 20) + 1), "Content-Type": "text/xml"}).refused(413, 206)
        chunks = b"%x\r\n%s\r\n0\r\n\r\n" % (BODY_MAX + 1, b"{}".ljust(BODY_MAX + 1))
        gateway.post(TAGS, chunks, headers={"Transfer-Encoding": "chunked"}).refused(413, 206)
        unchanged(gateway)


def test_rate():
    with Gateway("--rate", "5") as gateway:
        for _ in range(10):
            gateway.get("masters", headers={"Origin": "http://site.example"}).refused(403, 150)
        for token in None, TOKEN:
            replies = [gateway.get("masters", token=token) for _ in range(7)]
            same([reply.status for reply in replies], [200] * 5 + [429] * 2)
        replies[-1].refused(429, 104, "5 requests")
        time.sleep(int(replies[-1].headers["Retry-After"]))
        gateway.read("masters")


def test_slow_clients_stall_nobody():
    head = (f"POST {API}/{TAGS} HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {TOKEN}\r\n"
            "Content-Type: application/json\r\nContent-Length: 1000\r\n\r\n").encode()
    with Gateway() as gateway, contextlib.ExitStack() as stack:
        gateway.read("masters")
        own = gateway.connection.sock
        idle = [stack.enter_context(socket.create_connection(gateway.address)) for _ in range(140)]
        eventually(lambda: sum(map(is_closed, idle)), 141 - 128)
        with contextlib.closing(gateway.connect()) as newcomer:
            gateway.get("masters", token=None, connection=newcomer).ok()
        gateway.read("masters")
        assert gateway.connection.sock is own
        gateway.connection.close()

        # A trickle does not extend the time for a head, or for a body.
        start, closed = time.monotonic(), {}
        idle[-1].sendall(head[:-2] + b"X: ")
        idle[-2].sendall(head)
        while len(closed) < 2 and time.monotonic() < start + 40:
            time.sleep(1)
            for client in set(idle[-2:]) - set(closed):
                if is_closed(client):
                    closed[client] = time.monotonic() - start
                else:
                    client.send(b" ")
        assert 10 <= closed[idle[-2]] <= 12 and 25 <= closed[idle[-1]] <= 32, closed
        unchanged(gateway)


def test_slow_device_stalls_nobody():
    with Gateway() as gateway, device(0, "--cycle 20ms --busy 1s"), device(1, "--cycle 20ms"):
        waiting = [gateway.send("GET", "devices/master1port1/parameters/16/value",
                                connection=gateway.connect()) for _ in range(24)]
        time.sleep(0.2)
        start = time.monotonic()
        gateway.get("devices/master1port1/parameters/16/value").refused(429, 104, "this device")
        has(gateway.read("devices/master1port1/processdata/getdata/value")["ioLink"], valid=True)
        gateway.read("masters/1/ports/1/status")
        same(gateway.read("devices/master1port2/parameters/64/value"), [3, 232])
        assert time.monotonic() - start < 0.6
        same(bytes(gateway.receive(waiting[0]).ok()), b"IO-Link for Linux")
        start = time.monotonic()
        gateway.stop()
        assert time.monotonic() - start < 2


def test_without_privilege():
    nobody = {"user": 65534, "group": 65534, "extra_groups": []}
    with public_command() as directory, device(0, "--cycle 20ms"):
        shutil.copy(shutil.which("iolink-gateway"), directory)
        gateway = Gateway(**nobody)
        gateway.command[0] = Path(directory, "iolink-gateway")
        for path in gateway.directory, gateway.directory / "token":
            os.chown(path, 65534, 65534)
        with gateway:
            has(gateway.read("masters/1/ports/1/status"), statusInfo="DEVICE_ONLINE")
            gateway.get("devices/master1port1/identification").refused(403, 150, "/dev/iolink0")
            os.chown("/dev/iolink0", 0, 65534)
            os.chmod("/dev/iolink0", 0o660)
            gateway.write("devices/master1port1/identification", TAG)
            gateway.write("masters/1/ports/1/configuration",
                          {"mode": "DIGITAL_INPUT", "deviceAlias": "Mine"})
            gateway.post("masters/1/ports/2/configuration", {"mode": "DIGITAL_INPUT"}) \
                .refused(403, 150)


if __name__ == "__main__":
    machine.main(globals())
