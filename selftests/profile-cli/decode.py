#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""iolink decode --profile, which needs no port."""

import csv
import math

from fixture import SHARED, by_id, values
from harness import Skip, has, main, refused, same, text, value


def pairs(cell):
    return [pair.split("=") for pair in cell.split(";") if pair != "-"]


def check_row(row):
    command = f"decode --profile {row['profile_id']} --{row['direction'].replace('_', '')}"
    for key, given in pairs(row["context"]):
        command += {"fc": f" --class {given}", "pd_valid": " --invalid"}[key]
    expected = dict(pairs(row["expected"]))
    if "error" in expected:
        refused(1, (command, row["hex"]), str(len(row["hex"].split()) * 8))
        return
    items = by_id(value(command, row["hex"]))
    for key, wanted in expected.items():
        name, _, part = key.rpartition(".") if key.startswith("mdc") else (key, "", "value")
        actual = items[name][part]
        if part == "status":
            same((actual, "value" in items[name]), (wanted, wanted == "ok"))
        else:
            # Floats are given with nine digits.
            close = 1e-7 if 0x18 <= int(row["profile_id"], 16) <= 0x1b else 1e-15
            assert not isinstance(actual, bool), key
            assert math.isclose(actual, float(wanted), rel_tol=close), (key, actual, wanted)
    if "pd_valid" not in row["context"]:
        same({name for name, item in items.items() if item["kind"] != "vendor"},
             {key.rpartition(".")[0] if key.startswith("mdc") else key for key in expected})
    if row["direction"] == "pd_out":
        same(text(command, "--encode", row["expected"].replace(";", ",")),
             row["hex"].replace(" ", "").lower() + "\n")


def test_vectors():
    path = SHARED / "vectors/profiles.tsv"
    if not path.exists():
        raise Skip(f"{path} is absent")
    lines = [line for line in path.read_text().splitlines() if not line.startswith("#")]
    rows = [row for row in csv.DictReader(lines, delimiter="\t") if row["direction"][:3] == "pd_"]
    for row in rows:
        try:
            check_row(row)
        except (AssertionError, KeyError) as error:
            raise AssertionError(row) from error
    print(f"# {len(rows)} rows")
    assert len(rows) > 100


def test_a_status_is_never_a_measurement():
    has(value("decode --profile ssp-4.1.1 --pdin 0929fe01")["items"][0], id="mdc1", raw=2345,
        scale=-2, value=23.45, status="ok")
    for profile, octets, status in [(10, "7ffcfe00", "no_data"), (10, "7ff8fe00", "oor_pos"),
                                    (10, "8008fe00", "oor_neg"), (10, "7d01fe00", "not_permitted"),
                                    (24, "7fc000000000", "not_permitted")]:
        command = f"decode --profile {profile} --pdin {octets}"
        item = value(command)["items"][0]
        assert item["status"] == status and "value" not in item, item
        shown = text(command).splitlines()[0].removeprefix("mdc1")
        assert not any(character.isdigit() for character in shown), shown
    same(set(values(value("decode --profile 16 --pdin 0929fe01 --invalid")).values()), {None})


def test_parameters():
    has(values(value("decode --profile 16 --index 0x3d 010200000005")), logic="low", mode="window",
        hysteresis=5)
    has(values(value("decode --profile 11 --index 0x4080 0000c3500098968003f2fa")), lower=50000,
        unit=1010, scale=-6)


def test_bad_input():
    refused(1, "decode --profile 0x3abc --pdin 00", "0x3abc", "unknown")
    refused(1, "decode --profile 10 --class 0x8abc --pdin 00000000", "0x8abc", "unknown")
    refused(1, "decode --profile 10 --pdin 000000", "24", "32")
    refused(1, "decode --profile 10 --pdout 00", "output")
    refused(1, "decode --profile 10 --class 0x800c --pdout --encode csc2=1", "csc2")
    refused(2, "decode --profile 0x8017 --pdin 00", "function class")
    refused(2, "decode --profile 10 --class 10 --pdin 00", "not a function class")
    refused(2, "decode --profile frob --pdin 00", "frob")
    refused(2, "decode --class 0x8017 --layout u8 00", "--profile")
    refused(2, "decode --profile 10 --layout u8 --pdin 00", "one of")
    refused(2, "decode --profile 10 00", "--pdin")
    for command, part in [("teach X frob", "frob"), ("teach X single --for 1s", "--for"),
                          ("teach X window --setpoint 2", "--setpoint"),
                          ("teach X --signal 9.9", "9.9"), ("switch X sp1", "missing"),
                          ("switch X --signal all sp1 1", "one signal"), ("tag X a b", "location"),
                          ("locate X --stop --for 1s", "only one"), ("check X --range 1", "LOW")]:
        refused(2, command, part)


main(globals())
