#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Vendors' descriptions, and octets with their values. Most of those are model-labelled."""

import csv
import itertools
import math
import struct
import sys
from pathlib import Path
from unittest import SkipTest

from harness import IDENTIFY, Refused, run

CORPUS = Path("../shared/iodd")


def table(name):
    if not (CORPUS / name).exists():
        raise SkipTest(f"no {CORPUS}")
    with open(CORPUS / name, encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def same_raw(ours, theirs):
    if theirs.startswith('"'):
        return ours == theirs[1:-1]
    if theirs.startswith("0x"):
        return ours == theirs[2:].lower()
    return ours == theirs or ("." in ours + theirs or "e+" in theirs) and \
        struct.pack("f", float(ours)) == struct.pack("f", float(theirs))


def check_row(item, row):
    assert (item.name, item.text) == (row["name"], row["label"]), "name"
    assert same_raw(item.raw, row["raw"]), "raw"
    if row["scaled"] == "?":
        return
    if row["scaled"]:
        assert math.isclose(float(item.number), float(row["scaled"]), rel_tol=1e-6), "scaled"
        assert item.unit == (row["unit"] or "0").split()[0], "unit"
        assert item.scaling == {"pdref": "1", "menu": "2"}[row["scale_from"]], "source"
    elif item.number:
        assert item.value == item.raw and item.unit == "0", "unscaled"


def check_vector(probe, file, kind, condition, octets, rows):
    probe("load", CORPUS / file)
    for assignment in filter(None, condition.split(";")):
        probe("condition", assignment)
    probe("layout", kind)
    size = len(probe("data")[0]) // 2
    probe("decode", octets)
    items = {row["item"].rpartition(".")[2]: row for row in rows}
    exact = {}
    for subindex, row in items.items():
        item = probe.item(subindex)
        try:
            check_row(item, row)
        except AssertionError as error:
            raise AssertionError(error, item, list(row.values())[4:]) from None
        exact[subindex] = item.exact
    # Only made-up octets have their unused bits at 0, and all values in range.
    if any(row["origin"] != "script" for row in rows):
        return
    is_string = rows[0]["raw"].startswith('"') and len(rows) == 1
    probe("decode", "00" * (size if is_string else len(octets) // 2))
    for subindex, text in exact.items():
        quoted = text.replace('"', '""')
        encoded = probe("set", text if len(rows) == 1 else f'{subindex}="{quoted}"')[0]
    assert encoded.ljust(len(octets) * is_string, "0") == octets.lower(), encoded


def test_every_case_decodes_and_encodes(probe):
    faults = []
    for vector, rows in itertools.groupby(table("cases.tsv"), lambda row: list(row.values())[:4]):
        try:
            check_vector(probe, *vector, list(rows))
        except (AssertionError, Refused) as error:
            faults.append(f"{vector}: {error}")
    assert not faults, "\n".join([f"{len(faults)} vectors"] + faults[:30])


def test_every_description_loads_and_holds_the_properties(probe):
    table("inventory.tsv")
    packages = [CORPUS / "vendors", CORPUS / "standard/examples", *CORPUS.glob("vendors/*/*.zip")]
    paths = [entry.split("|")[0] for package in packages for entry in probe("list", package)]
    assert len(paths) == 49 + 20
    for path in paths:
        probe("load", path, "", IDENTIFY)
        identity = probe("walk", 0)[0].split()[:2]
        warnings = probe("load", path, "de")[1:]
        assert all("stamp" in warning for warning in warnings), warnings
        assert probe("walk", 2)[0].split()[:2] == identity


def test_stamps_are_as_in_the_inventory(probe):
    verdicts = {"stamp-ok": "1", "stamp-ok-if-crlf": "2", "stamp-bad": "34"}
    checked = 0
    for row in table("inventory.tsv"):
        words = " ".join(row.values()).replace(",", " ").split()
        if row["variables"] and (verdict := verdicts.keys() & words):
            assert probe("load", CORPUS / words[0])[0] in verdicts[verdict.pop()], words[0]
            checked += 1
    assert checked >= 49


if __name__ == "__main__":
    sys.exit(run(globals()))
