#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Parameter files with no device."""

import os

from fixture import CORPUS, TMP, head, save, values
from harness import Skip, contains, has, main, parse, refused, run, same, text, value


def defaults(options=""):
    return text(f"params new TEST-DIMMER {options}")


def differences(first, second):
    result = run("--json params compare", first, second)
    found = {entry["key"]: (entry["file"], entry["other"])
             for entry in parse(result.stdout)["differences"]}
    same(result.returncode, int(bool(found)))
    return found


def test_defaults_hold_what_the_role_may_set():
    lines = [line for line in defaults().splitlines() if line.startswith("V_")]
    same(lines, [r'V_Place = "Küche #1; \"B\""', "V_Limit = 60 °C", "V_Unit = Celsius",
                 "V_Page.1 = 3", "V_Page.2 = 513", "V_Gain1 = 1"])
    has(value("params check", save(defaults())), ok=True, count=6)
    has(value("params check", save(defaults("--role maintenance"))), count=1)


def test_every_bad_line_is_named():
    result = run("params check", values("V_Limit = 91", "V_Password = 1", "V_Gain2 = 1",
                                        "Heat limt = 5", "Gain = 2", "Ramp = 1", "V_Page.1 = 2",
                                        "V_SystemCommand = 130", "V_Unit = Kelvin"))
    same(result.returncode, 1)
    expected = [(":6:", "-20 to 90"), (":7:", "write-only"), (":8:", "read-only"),
                (":9:", "Heat limit"), (":10:", "V_Gain1", "V_Gain2"), (":12:", "twice"),
                (":13:", "write-only"), (":14:", "Fahrenheit"), ("8 lines",)]
    same(len(result.stderr.splitlines()), len(expected))
    for line, parts in zip(result.stderr.splitlines(), expected):
        contains(line, *parts)
    contains(run("params check --role maintenance", values("V_Gain1 = 2")).stderr, "role")


def test_the_file_selects_its_own_units():
    celsius = values("V_Limit = 60 °C", "V_Unit = Celsius", name="c.ini")
    same(differences(celsius, values("V_Limit = 140 °F", "V_Unit = Fahrenheit")),
         {"V_Unit": ("Celsius", "Fahrenheit")})
    same(differences(celsius, values("Heat limit = raw:601")),
         {"V_Limit": ("60 °C", "60.1 °C"), "V_Unit": ("Celsius", None)})
    result = run("params check", values("V_Limit = 60 °C", "V_Unit = 1"))
    contains(result.stderr, ":6:", "-4 to 194")


def test_the_file_keeps_its_language():
    german = defaults("--lang de")
    contains(german, "language = de", "V_Unit = Grad")
    has(value("params check", save(german)), ok=True)


def test_files_as_people_save_them():
    clean = defaults()
    reference = save(clean, "clean.ini")
    loose = "".join(f"  {line}  ; note\n" if line.startswith("V_") else f"{line}\n"
                    for line in clean.replace(" = ", "=").splitlines())
    encodings = "utf-8-sig", "utf-16", "utf-16-be", "cp1252"
    for content in [*(clean.encode(encoding) for encoding in encodings),
                    clean.replace("\n", "\r\n"), clean.replace("\n", "\r"), clean.rstrip(), loose,
                    clean.replace(" = ", "\xa0=\xa0")]:
        same(differences(reference, save(content)), {})
    long = [values(f'V_Place = "{"x ;" * 77}{last}"', name=f"{last}.ini") for last in "ab"]
    same(list(differences(*long)), ["V_Place"])


def test_broken_files():
    for content, *parts in [
        ("", "not a parameter file"),
        (head().replace("format = 1", "format = 2"), ":2:", "format 2"),
        (head() + "V_Unit = 1\n", ":5:", "[values]"),
        (head() + "[values]\nV_Unit\n", ":6:", "KEY = VALUE"),
        (head() + '[values]\nV_Place = "open\n', ":6:", "closing quote"),
        (head() + "[values]\nV_Place = " + "x" * 5000, ":6:", "4096"),
        (head() + "#\n" * (2 << 20), "4 MiB"),
        (head().encode() + b"\0\0", "not text"),
        ((head() + "# Котёл 3").encode("cp1251"), "save it as UTF-8"),
        ((head() + "# Küche ").encode() + b"\xe9", "save it as UTF-8"),
        (head(77), "65000:77", "iodd import"),
    ]:
        refused(1, ["params check", save(content)], *parts)
    refused(1, ["params check --iodd SIM-VALVE-4", values()], "65000:2001", "65000:1001")


def test_saving_keeps_mode_and_link():
    target = save("old", "target.ini")
    os.chmod(target, 0o600)
    (TMP / "link.ini").symlink_to(target)
    text("params new TEST-DIMMER", str(TMP / "link.ini"))
    same((TMP / "target.ini").read_text(), defaults())
    same(os.stat(target).st_mode & 0o777, 0o600)
    refused(1, ["params new TEST-DIMMER", str(TMP / "none/x.ini")], "cannot write")


def test_the_defaults_of_every_vendor_check():
    if not CORPUS.exists():
        raise Skip("no corpus")
    files = sorted(str(path) for path in CORPUS.glob("vendors/*/*.zip"))
    files += sorted(str(path) for path in CORPUS.glob("vendors/*") if path.is_dir())
    paths = {entry["path"] for entry in parse(run("--json iodd check", *files).stdout)
             if entry["ok"]}
    assert len(paths) >= 49, len(paths)
    for path in paths:
        for command in (["params new", path, str(TMP / "v.ini")], ["params --iodd", path],
                        ["params check", str(TMP / "v.ini"), "--iodd", path]):
            result = run(*command)
            assert result.returncode == 0, (command, result.stderr)


main(globals())
