#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""iolink iodd and iolink decode, which need no port."""

import collections
import csv
import math
import os
import tempfile
from pathlib import Path

from harness import Skip, contains, has, main, parse, refused, run, same, text, value

TOP = Path(__file__).resolve().parents[2]
CORPUS = TOP.parent / "shared/iodd"
DIMMER = TOP / "selftests/param/dimmer.xml"
HOME = tempfile.TemporaryDirectory()
os.environ.update(XDG_DATA_HOME=HOME.name, IOLINK_IODD_PATH="")


def test_catalogue():
    same(value("iodd list dimmer"), [])
    refused(1, f"iodd import --strict {DIMMER}", "stamp")
    result = run(f"iodd import {DIMMER}")
    contains(result.stdout, "65000:2001", "TEST-DIMMER")
    contains(result.stderr, "warning", "stamp")
    has(value("iodd list dimmer")[0], vendor_id=65000, device_id=2001, product_ids=["TEST-DIMMER"])
    page = text("iodd show 65000:2001")
    contains(page, "Heat limit", "-20 to 90 °C", "0x1838")
    assert page.replace("\n", "").isprintable()
    has(value("iodd show test-dimmer --lang de")["pdin"][0], name="Wärme", unit="°C", bit_offset=8)
    text("iodd remove TEST-DIMMER")
    refused(1, "iodd show TEST-DIMMER", "no such")
    refused(1, "iodd remove 65000:2001", "2001")
    refused(2, "iodd frob", "import, list")


def test_check():
    broken = Path(HOME.name) / "broken.xml"
    broken.write_text(DIMMER.read_text().replace("</VariableCollection>", "</Wrong>"))
    result = run(f"--json iodd check {broken} {DIMMER}")
    same(result.returncode, 1)
    same([entry["ok"] for entry in parse(result.stdout)], [False, True])
    contains(result.stderr, "broken.xml:")


def test_decode():
    flow = "decode --iodd SIM-FLOW-G12"
    first, second = value(f"{flow} --pdin 04d241480000")["items"]
    has(first, subindex=1, name="Flow", raw=1234, value=12.34)
    has(second, name="Volume", value=12.5)
    first, second = value(f"{flow} --pdin 7ff8ff9c0000 --condition V_SecondValue=1")["items"]
    assert first["text"] == "Overflow" and "value" not in first, first
    has(second, raw=-100, value=-10, unit="°C")
    same(text(f"{flow} --index 65.1 05dc"), "Damping  1.500 s\n")
    same(text("decode --iodd SIM-VALVE-4 --pdout --encode", "Valve 3=Open"), "04\n")
    same([item["value"] for item in value("decode --layout u16,s8,f32 0251ff41480000")["items"]],
         [593, -1, 12.5])
    has(value("decode --layout f32 7fc00000")["items"][0], raw=None)
    refused(1, f"{flow} --pdin 0102", "6", "2")
    refused(1, f"{flow} --pdout 01", "output")
    refused(1, f"{flow} --pdin 04d241480000 --condition V_Scond=1", "--condition")
    refused(2, f"{flow} 01", "--pdin")
    refused(2, "decode --layout q7 01", "--layout")


def check_row(row, item):
    same(" ".join(item["name"].split()), row["name"])
    if row["raw"].startswith("0x"):
        same(item["raw"], row["raw"][2:].lower())
    elif row["raw"].startswith('"'):
        same(item["raw"], row["raw"][1:-1])
    else:
        assert math.isclose(item["raw"], parse(row["raw"]), rel_tol=1e-6), item
    same(" ".join(item.get("text", "").split()), row["label"])
    if row["scaled"] not in ("", "?"):
        assert math.isclose(item["value"], float(row["scaled"]), rel_tol=1e-6, abs_tol=1e-9), item
        same(str(item.get("unit_code", "")), row["unit"].partition(" ")[0])


def test_vectors_of_vendors():
    if not CORPUS.exists():
        raise Skip("no corpus")
    vectors = collections.defaultdict(list)
    with open(CORPUS / "cases.tsv", encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE):
            vectors[row["file"], row["kind"], row["condition"], row["hex"]].append(row)
    wrong = []
    for (file, kind, conditions, data), rows in vectors.items():
        options = [f"--{kind}"] if kind.startswith("pd") else ["--index", kind]
        options += [f"--condition={condition}" for condition in conditions.split(";") if condition]
        result = run("--json decode --iodd", str(CORPUS / file), *options, data)
        try:
            assert result.returncode == 0, result.stderr
            items = {item["subindex"]: item for item in parse(result.stdout)["items"]}
            for row in rows:
                check_row(row, items[int(row["item"].rpartition(".")[2])])
        except (AssertionError, KeyError) as error:
            wrong.append(f"{file} {kind} {data}: {error!r}")
    assert vectors and not wrong, f"{len(wrong)} of {len(vectors)}:\n" + "\n".join(wrong[:20])


main(globals())
