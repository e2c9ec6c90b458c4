#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Twins through the real modules. TWINS=all plugs in every description, not a selection."""

import os
import re
import sys
import zipfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "cli"))
from harness import Skip, contains, device, has, main, refused, run, same, text, value  # noqa: E402

CORPUS = Path("../shared/iodd")
PORTS = 8
# V1.0 interleaved with 651 variables, output only, no ISDU, and three in one zip
SELECTION = re.compile(r"KEB-|330241|Contrinex|MP-F")


def test_values_and_events_by_name():
    with device(0, "sim-valve-4"):
        text("sim set 0", "Supply pressure", "5.5", "Low pressure limit", "Off")
        refused(2, ["sim set 0", "Coils", "Faulty", "Supply pressure", "11"], "10")
        has(value("sim event 0", "Coil open"), code=0x1810, qualifier=0xf4)
        shown = value("sim show 0")
        has(shown, device_id=1001, rate="com2", cycle_us=4000, violations={},
            conditions=[{"qualifier": 0xf4, "code": 0x1810}])
        has(shown["input"], data="2260")
        has(shown["values"], **{"Supply pressure": "5.50 bar", "output.Valve 1": "Closed"})
        contains(text("sim show 0"), "0x0040 rw Low pressure limit: Off", "SIM-VALVE-4")


def test_refusals():
    refused(2, "sim add SIM-1 --pdin 2", "--pdin", "description")
    refused(1, "sim add SIM-FLOW-G12 --variant x", "SIM-FLOW-G12, SIM-FLOW-N12")
    refused(1, "sim add absent.xml", "absent.xml")


def descriptions(paths):
    """The path of each, with its vendor and device ID as a plain text search finds them."""
    for path in paths:
        if path.suffix == ".zip":
            with zipfile.ZipFile(path) as archive:
                files = [(f"{path}!{name}", archive.read(name)) for name in archive.namelist()
                         if name.endswith(".xml")]
        else:
            with path.open("rb") as file:
                files = [(str(path), file.read(8192))]
        for name, data in files:
            data = re.sub(rb"<!--.*?-->", b"", data, flags=re.S)
            if b"<IODevice" in data:
                yield name, [int(re.search(key + rb'\s*=\s*"(\d+)"', data)[1])
                             for key in (b"vendorId", b"deviceId")]


def operate(batch):
    try:
        for port, (name, _) in enumerate(batch):
            text(f"sim add --no-wait --port {port}", name)
        for port, (name, ids) in enumerate(batch):
            text(f"wait {port} --timeout 30s")
            shown = value(f"sim show {port}")
            same([name, shown["mode"], shown["vendor_id"], shown["device_id"], shown["violations"]],
                 [name, "operate", *ids, {}])
        states = [port["state"] for port in value("list")]
        same(states[:len(batch)], ["operate"] * len(batch))
    finally:
        run("sim remove", *map(str, range(len(batch))))


def test_corpus():
    if not CORPUS.is_dir():
        raise Skip(f"there is no {CORPUS}")
    everything = os.environ.get("TWINS") == "all"
    paths = sorted([*CORPUS.glob("vendors/*/*"), *CORPUS.glob("standard/examples/*")])
    found = list(descriptions(path for path in paths if everything or SELECTION.search(path.name)))
    assert len(found) >= (69 if everything else 6), found
    for first in range(0, len(found), PORTS):
        operate(found[first:first + PORTS])
    print(f"# {len(found)} twins have reached OPERATE")


if __name__ == "__main__":
    main(globals())
