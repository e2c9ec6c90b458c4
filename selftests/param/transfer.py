#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Menus, parameters by name and parameter files, against twins."""

import contextlib
import ctypes
import errno
import os
from pathlib import Path

from fixture import DIMMER, OURS, TMP, save, values
from harness import contains, device, has, main, parse, refused, run, same, text, value

PROGRESS = ctypes.CFUNCTYPE(ctypes.c_int, *[ctypes.c_size_t] * 4)
LIBRARY = ctypes.CDLL(os.environ.get("IOLINK_BUILD", "build") + "/libiolink.so", use_errno=True)
OPEN_WRITE, CLAIM_PARAMETERS, SPECIALIST = 1, 2, 2


def call(name, *arguments):
    """For functions that return an object."""
    function = LIBRARY[f"iolink_{name}"]
    function.restype = ctypes.c_void_p
    return ctypes.c_void_p(function(*arguments))


@contextlib.contextmanager
def bound(number):
    context = call("context_new")
    port = call("port_open", context, number, OPEN_WRITE)
    binding = call("bind_catalogue", port, call("catalogue_new", context), None, 0)
    assert binding
    try:
        yield context, port, binding
    finally:
        LIBRARY.iolink_binding_free(binding)
        LIBRARY.iolink_port_close(port)


def octets(port, index):
    return text(f"read {port} {index} --raw").strip()


def widened(path, old, new):
    """A description that allows more than the device does."""
    return save(Path(path).read_text().replace(old, new), "wide.xml")


def test_names_units_and_the_overlay():
    with device(0, "TEST-DIMMER"):
        contains(text("write 0", "heat limit", "12.46"), "12.5 °C")
        same(octets(0, 65), "007d")
        text("write 0 Unit Fahrenheit")
        has(value("read 0 65"), value=54.5, unit="°F", id="V_Limit")
        refused(1, ["write 0", "Heat limit", "200"], "-4 to 194")
        refused(1, "write 0 65 01 --raw", "2 octets, not 1")
        refused(1, "read 0 Gain", "V_Gain1", "V_Gain2")
        refused(1, "read 0 Plase", "Place")
        refused(1, "read 0 Password", "write-only")
        refused(1, "write 0 65 5 --iodd SIM-VALVE-4", "65000:2001", "--any-device")
        text("write 0 65 0100")
        same(octets(0, 65), "0100")

        text("write 0 page2.3 aa")
        text("write 0 Ramp 15")
        same(octets(0, 1)[:6], "f201aa")
        text("write 0 Delay 2748")
        same(octets(0, 1)[:6], "fabcaa")

        refused(1, ["params press 0", "restore factory settings"], "--yes", "settings are lost",
                input="")
        same(octets(0, 64), "01")
        same(text("params press 0 --yes", "restore factory settings"), "Settings restored\n")


def test_export_compare_import():
    path = str(TMP / "export.ini")
    with device(1, "TEST-DIMMER"):
        text("write 1 Place", "a\nV_Gain1 = 9")
        text("write 1 Unit Fahrenheit")
        text(f"params export 1 {path}")
        contains(Path(path).read_text(), r'"a\x0aV_Gain1 = 9"', "V_Limit = 140 °F")
        page = text("params 1")
        contains(page, "140 °F", "(button)", "Password")
        assert "°C" not in page, page

        text("sim set 1 64 00 65 0001")
        result = run(f"--json params compare 1 {path}")
        same({entry["key"]: entry["other"] for entry in parse(result.stdout)["differences"]},
             {"V_Limit": "0.1 °C", "V_Unit": "Celsius"})
        same(run("params import 1", values("V_Gain1 = 5", "V_Limit = 91")).returncode, 1)
        same(octets(1, 68), "01")
        contains(run(f"params import 1 {path} --progress").stderr, "Writing 0/6 Unit", "6/6")
        same(text(f"params compare 1 {path}"), "no differences\n")

        wide = widened(DIMMER, 'upperValue="9"', 'upperValue="99"')
        result = run(f"params import 1 --iodd {wide}", values("V_Gain1 = 50", "Ramp = 7"))
        contains(result.stderr, "'Gain'", "0x803", "taken the others")
        same(octets(1, 1)[:4], "7201")


def test_a_block_is_taken_whole_or_not_at_all():
    good = values("V_HoldCurrent.2 = 30", "V_HoldCurrent.3 = 40", "V_LowPressure = Off",
                  device_id=1001, name="good.ini")
    with device(2, "SIM-VALVE-4"):
        # One refusal comes at the end of the block, and one at once.
        for old, new, line, *parts in [
            ('upperValue="800"', 'upperValue="900"', "V_LowPressure = 9 bar", "0x8041"),
            ('"ro" defaultValue', '"rw" defaultValue', "80 = 1", "'Switching cycles'", "discard"),
        ]:
            wide = widened(*OURS.glob("*ValveBlock*"), old, new)
            result = run(f"params import 2 --iodd {wide}",
                         values("V_HoldCurrent.1 = 20", line, device_id=1001))
            contains(result.stderr, *parts)
        with bound(2) as (context, _, binding):
            params = call("params_load", context, good.encode())
            cancel = PROGRESS(lambda user, done, total, variable: done == 1)
            same(LIBRARY.iolink_params_download(params, binding, SPECIALIST, 0, cancel, None), -1)
            same(ctypes.get_errno(), errno.ECANCELED)
            same(octets(2, 65), "3c3c3c3c")
        text(f"params 2 import {good}")
        same((octets(2, 65), octets(2, 64)), ("3c1e283c", "0000"))


def test_items_without_subindex_access():
    with device(3, "SIM-FLOW-N12"):
        has(value("info 3")["iodd"], product_id="SIM-FLOW-N12")
        text("write 3 Damping 1.5")
        text("write 3 Filter Direction=Reverse")
        same(octets(3, 65), "05dc0b")
        has(value("read 3 Cut-off"), value=0.05, subindex=2)
        with bound(3) as (_, port, binding):
            same(LIBRARY.iolink_port_claim(port, CLAIM_PARAMETERS), 0)
            assert call("binding_write", binding, b"Cut-off", b"0")
            refused(1, "write 3 Damping 2", "lock")
            text("act 3 restart --force")
            text("wait 3")
            assert not call("binding_write", binding, b"Damping", b"0")
            same(ctypes.get_errno(), errno.ESTALE)
        same(octets(3, 65), "05dc01")


main(globals())
