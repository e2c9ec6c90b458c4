#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Captures made here, as "iolink trace --read" and as tshark with our dissector decode them."""

import functools
import json
import operator
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, "selftests/cli")
from harness import Skip, contains, main, one_line, refused, run, same, stream, text  # noqa: E402

VECTORS = Path("../shared/vectors/wire.tsv")
DISSECTOR = Path("tools/wireshark/iolink.lua")
WRITE, READ, START, ABORT = 0x60, 0xE0, 0x10, 0x1F
FIELDS = ["od", "pd_out", "pd_in", "isdu.service", "isdu.index", "isdu.subindex", "isdu.data",
          "isdu.error_type", "isdu.failure", "event.qualifier", "event.code", "malformed"]
scratch = tempfile.TemporaryDirectory()
FILE = Path(scratch.name, "capture")


def xor(octets):
    return functools.reduce(operator.xor, octets, 0)


def checksum(octets):
    d = [(0x52 ^ xor(octets)) >> bit & 1 for bit in range(8)]
    bits = [d[1] ^ d[0], d[3] ^ d[2], d[5] ^ d[4], d[7] ^ d[6], xor(d[::2]), xor(d[1::2])]
    return sum(bit << place for place, bit in enumerate(bits))


def record(kind, body, port=0):
    return struct.pack(">BBHQ", 1, kind, port, 1500000000) + body


def frame(message, reply, od_len, outcome=1, port=0):
    head = struct.pack(">I5B", 1000, 2, outcome, od_len, len(message), len(reply))
    return record(1, head + message + reply, port)


def mseq(mc, od, port=0, spoil=0):
    message, reply = (bytes([mc, 0x80, 0xAA]), od + b"\x12\x34")
    if not mc & 0x80:
        message, reply = message + od, b"\x12\x34"
    return frame(message, reply + bytes([checksum(reply) ^ spoil]), len(od), port=port)


def segments(mc, pdu, od_len=1, port=0):
    pdu = bytes.fromhex(pdu)
    return [mseq(mc | (n % 16 if n else START), pdu[at:at + od_len].ljust(od_len, b"\0"), port)
            for n, at in enumerate(range(0, len(pdu), od_len))]


def sealed(pdu):
    return pdu + f"{xor(bytes.fromhex(pdu)):02x}"


def save(records, order="<", magic=0xA1B23C4D, link_type=147):
    FILE.write_bytes(struct.pack(order + "IHH4I", magic, 2, 4, 0, 0, 1024, link_type) + b"".join(
        struct.pack(order + "4I", 1, 0, len(one), len(one)) + one for one in records))
    return str(FILE)


def tshark(path, *options):
    command = ["tshark", "-n", "-r", path, "-X", f"lua_script:{DISSECTOR}", *options]
    result = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    assert "Lua" not in result.stdout + result.stderr, result
    return result.stdout


def summary(item):
    """An ISDU or an event in few words, or None."""
    where = f"{item['index']}.{item['subindex']}" if "index" in item else "?"
    if item["kind"] == "isdu-failure":
        return "failure " + item["cause"]
    if "error_type" in item:
        return f"{item['access']} {where} err:{item['error_type']:04x}"
    if item["kind"].startswith("isdu"):
        return f"{item['access']} {where} {'ok:' * ('response' in item['kind'])}{item['data']}"
    return f"{item['qualifier']:02x}:{item['code']:04x}" if "code" in item else None


def as_item(row):
    """The same keys, from the fields of the dissector."""
    item = {"kind": "isdu-failure" if row["isdu.failure"] else "", "cause": row["isdu.failure"],
            "data": row["isdu.data"]}
    for name in "isdu.index", "isdu.subindex", "isdu.error_type", "event.qualifier", "event.code":
        if row[name]:
            item[name.split(".")[1]] = int(row[name], 0)
    if row["isdu.service"]:
        service = int(row["isdu.service"], 0)
        item.update(kind="isdu-response" if service & 4 else "isdu-request",
                    access="read" if service & 8 else "write")
    return item


def decode(records):
    """Checks that both decoders agree. Returns the frames, and the summaries."""
    items = stream("trace --read", save(records))
    options = [word for name in FIELDS for word in ("-e", "iolink." + name)]
    rows = [dict(zip(FIELDS, line.split("\t")))
            for line in tshark(str(FILE), "-2", "-T", "fields", *options).splitlines()]
    frames = [item for item in items if item["kind"] == "frame"]
    same([[row[key] for key in FIELDS[:3]] for row, one in zip(rows, records) if one[1] == 1],
         [[item.get(key, "") for key in ("od", "out", "in")] for item in frames])
    found = [*filter(None, map(summary, items))]
    same([*filter(None, (summary(as_item(row)) for row in rows))], found)
    return frames, found


def vectors(kind):
    if not VECTORS.exists():
        raise Skip(f"{VECTORS} is absent")
    rows = [line.split("\t") for line in VECTORS.read_text().splitlines()]
    chosen = [(dict(pair.split("=") for pair in row[3].split() if "=" in pair),
               row[4].strip("-").lower(), row[5].lower()) for row in rows if row[1:2] == [kind]]
    assert len(chosen) > 5
    return chosen


def test_recorded_traces():
    rows = vectors("mseq")
    frames, found = decode([frame(bytes.fromhex(message), bytes.fromhex(reply), int(params["od"]))
                            for params, message, reply in rows])
    same([(one["outcome"], one["type"], len(one["in"]) // 2, len(one["out"]) // 2)
          for one in frames],
         [("reply", *(int(params[key]) for key in ("type", "pdin", "pdout")))
          for params, _, _ in rows])
    name = b"Conveyor 7 end".hex()
    same(found, ["e4:1804", "f4:b00a", "read 3.5 ", "read 3.5 ok:00f0000000", "e4:4210", "54:ff91",
                 "f4:5100", "write 24.0 " + name, "write 24.0 ok:", "read 24.0 ",
                 "read 24.0 ok:" + name, "read 99.0 ", "read 99.0 err:8011"])


def test_isdu_and_event_vectors():
    records, expected = [], []
    for od_len in 1, 2, 8, 32:
        for params, data, pdu in vectors("isdu_req"):
            records += segments(WRITE, pdu, od_len)
            access = "read" if params["op"] == "R" else "write"
            expected.append(f"{access} {params['index']}.{params['sub']} {data}")
        records.append(record(4, bytes(4)))
        for params, pdu, result in vectors("isdu_rsp"):
            records += segments(READ, pdu, od_len)
            expected.append(f"{'read' if params['op'] == 'R' else 'write'} ? {result.strip('-')}")
    for _, memory, events in vectors("event"):
        records += [mseq(0xC0 | int(cell[:2], 16), bytes.fromhex(cell[3:]))
                    for cell in memory.split()]
        expected += events.split()
    same(decode(records)[1], expected)


def test_transfers_that_go_wrong():
    request, response = segments(WRITE, "931083"), segments(READ, sealed("d5414243"))
    other = segments(WRITE, "931281", port=1)
    asked, answered = "read 16.0 ", "read 16.0 ok:414243"
    cases = [
        (response[2:] + request[1:], []),
        (response, ["read ? ok:414243"]),
        (request + [mseq(READ | START, b"\1")] * 3 + response, [asked, answered]),
        (request + response[:2] + [mseq(READ | 2, b"x", spoil=1), frame(b"\xe2\x80", b"", 1, 2)]
         + response[1:], [asked, answered]),
        ([one for pair in zip(request, other) for one in pair] + response,
         [asked, "read 18.0 ", answered]),
        (request + [mseq(READ | ABORT, b"\0")] * 2, [asked, "failure aborted"]),
        (request + [mseq(READ | START, b"\0")], [asked, "failure no-service"]),
        (request + response[:2] + response[3:], [asked, "failure sequence"]),
        (request + [record(2, b"\0")] + response[1:], [asked, "failure link-ended"]),
        (request + response[:2] + [record(4, bytes(4))] + response[2:], [asked]),
        (segments(WRITE, "931084"), ["failure checksum"]),
        (segments(READ, "d1ff00"), ["failure length"]),
        (segments(READ, sealed("c380")), ["failure service"]),
        (segments(READ, sealed("d1eb" + "5a" * 232), 32), ["read ? ok:" + "5a" * 232]),
        ([frame(b"\x70", b"", 1), frame(b"\xf0\0", b"\0", 8), frame(b"\xf0\0", b"\x2d", 0)], []),
    ]
    same(decode([one for records, _ in cases for one in records])[1],
         [line for _, lines in cases for line in lines])


def test_text():
    path = save([record(2, b"\1", 3), frame(b"\xa2\0", b"", 1, 2),
                 frame(b"\x20\x36\x9a", b"\x2d", 1), record(3, struct.pack(">I3B", 7, 4, 0, 0)),
                 record(4, struct.pack(">I", 12)), record(99, b"future")])
    same(text("trace --read", path).splitlines(), ["1.500000 " + line for line in [
        "iolink3 wake-up burst",
        "iolink0 frame COM2 type 0 read page MinCycleTime failed: no-reply",
        "iolink0 frame COM2 type 0 write page MasterCommand od 9a (DevicePreoperate)",
        "iolink0 state operate generation 7",
        "lost 12 records"]])
    same([item["kind"] for item in stream("trace iolink3 --read", path)], ["wake-up", "lost"])
    same(len(stream("trace --count 2 --read", path)), 2)
    contains(tshark(path), "wake-up", "read page MinCycleTime, failed: no-reply",
             "MasterCommand DevicePreoperate", "state operate", "lost 12 records")


def test_text_of_a_device_stays_text():
    path = save(segments(READ, sealed("d5414243")) + segments(READ, sealed("d61b5b324a")))
    same([line.split(" ", 2)[2] for line in text("trace --brief --read", path).splitlines()],
         ['isdu-response read ok data 414243 "ABC"', "isdu-response read ok data 1b5b324a"])


def test_files_as_others_save_them():
    records = segments(WRITE, "931083")
    expected = stream("trace --read", save(records))
    same(stream("trace --read", save(records, ">", 0xA1B2C3D4)), expected)
    tshark(str(FILE), "-F", "pcapng", "-w", f"{FILE}.pcapng")
    with open(f"{FILE}.pcapng") as file:
        same(stream("trace --read -", stdin=file), expected)


def test_bad_files_and_usage():
    refused(1, ("trace --read", save([], link_type=1)), "not of IO-Link")
    refused(1, ("trace --read", save([frame(bytes(67), b"", 1)])), "damaged")
    refused(1, ("trace --read", save([record(2, b"\0", 1024)])), "damaged")
    refused(1, ("trace --read", save([b"\2" + bytes(20)])), "unknown version")
    refused(1, ("trace --read", __file__), "no pcap")
    refused(1, "trace --read /dev/null", "no pcap")
    refused(1, ("trace --read", scratch.name), "directory")
    refused(2, "trace --read a --write b", "excludes")
    refused(2, "trace X1 --read a", "X1")

    save([record(2, b"\0")] * 2)
    FILE.write_bytes(FILE.read_bytes()[:-1])
    result = run("--json trace --read", str(FILE))
    same((result.returncode, json.loads(result.stdout)["kind"]), (1, "wake-up"))
    one_line(result.stderr, "cut short")


main(globals())
