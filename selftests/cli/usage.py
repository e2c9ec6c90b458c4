#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Help and wrong usage. Nothing here reaches a port, even on a host that has some."""

import re
import shlex
from pathlib import Path

from harness import Skip, contains, main, refused, run, same, text, value

MANUAL = Path(__file__).resolve().parents[2] / "Documentation/command.rst"
NO_PORT = "no-such-port"


def verbs():
    section = text("--help").partition("Verbs:\n")[2].partition("\n\n")[0]
    return [line.split()[0] for line in section.splitlines()]


def test_overview_lists_the_verbs():
    assert {"list", "info", "set", "pd", "out", "read", "write", "monitor", "stats"} <= {*verbs()}


def test_each_verb_has_help_with_examples():
    for verb in verbs():
        page = text(f"{verb} --help")
        assert page.startswith(f"Usage: iolink {verb}"), page
        contains(page.partition("Examples:\n")[2], f"iolink {verb}")
        same(text(f"help {verb}"), page)
        if verb != "sim":
            same([line for line in page.splitlines() if len(line) > 80], [])


def test_examples_are_valid_usage():
    checked = 0
    for verb in {*verbs()} - {"sim"}:
        for line in text(f"{verb} --help").partition("Examples:\n")[2].splitlines():
            for command in re.findall(r"iolink (.*?)(?=  | [|&>]|$)", line):
                args = shlex.split(command)
                first = 2 if args[0] == "--json" or args[:2] == ["controller", "set"] else 1
                if args[0] in ("iodd", "params", "backup", "config") and args[1].isalpha():
                    first = 2
                if len(args) > first and not args[first].startswith("-"):
                    args[first] = NO_PORT
                    result = run("", *args)
                    assert result.returncode == 1, result
                    checked += 1
    assert checked >= 25, checked


def test_manual_covers_verbs_options_and_keys():
    manual = MANUAL.read_text()
    for verb in {*verbs()} - {"sim"}:
        # An entry may leave the options to the pages that it refers to.
        entries = re.findall(rf"^(?:``.*)?``iolink {verb}\b.*\n(?:    .*\n)*", manual, re.M)
        pages = [MANUAL.with_name(f"{page}.rst").read_text()
                 for page in re.findall(r":doc:`(?:[^`]*<)?([\w-]+)>?`", "".join(entries))]
        contains(manual, f"iolink {verb}")
        contains("".join([manual, *pages]), *re.findall(r"--[a-z-]+", text(f"{verb} --help")))
    for key in value("set --keys") + value("controller --keys"):
        contains(manual, f"``{key['key']}``")
    for parameter in value("read --names"):
        contains(manual, f"``{parameter['name']}``")


def test_version():
    same(text("--version"), f"iolink {value('--version')['version']}\n")


def test_wrong_verbs_and_options():
    refused(2, "", "verb is missing")
    refused(2, "lsit", "unknown verb 'lsit'")
    refused(2, "--frob list", "unknown option '--frob'")
    refused(2, "list -x", "unknown option '-x'", "iolink list --help")
    refused(2, f"pd {NO_PORT} --count", "--count needs a value")
    refused(2, f"pd {NO_PORT} --follow=1", "--follow takes no value")


def test_missing_and_surplus_operands():
    for verb in "info", "set", "pd", "out", "read", "write", "act", "post", "wait":
        refused(2, verb, "the port is missing")
    for verb, missing in [("set", "setting"), ("out", "value"), ("read", "parameter"),
                          ("act", "action"), ("post", "type")]:
        refused(2, f"{verb} {NO_PORT}", f"the {missing} is missing")
    refused(2, f"write {NO_PORT} 0x40", "the value is missing")
    refused(2, f"write {NO_PORT} 0x40 01 02", "unexpected argument '02'")
    refused(2, f"out {NO_PORT} 01 02", "unexpected argument '02'")


def test_wrong_settings():
    for pairs, *parts in [
        ("mode", "value of mode is missing"),
        ("mode fast", "mode: 'fast'", "digital-in"),
        ("speed 1", "unknown setting 'speed'"),
        ("cycle 2", "cycle: '2' is not a time"),
        ("cycle 100us", "out of range", "400us to 132.8ms"),
        ("vendor-id 65536", "vendor-id", "out of range"),
        ("mode auto mode off", "mode is given twice"),
        ("cq-limit 200", "iolink controller set"),
        ("page2 " + "00" * 17, "page2", "at most 16"),
    ]:
        refused(2, f"set {NO_PORT} {pairs}", *parts)
    refused(2, f"controller set {NO_PORT} mode auto", "iolink set")
    refused(2, "controller get", "neither list nor set")


def test_wrong_parameters():
    for rest, *parts in [
        ("65536 00", "index: 65536 is out of range (0 to 65535)"),
        ("1.256 00", "subindex: 256 is out of range"),
        ("-1 00", "index: '-1' is not a number"),
        ("1. 00", "subindex: '' is not a number"),
        ("0x40 123", "'123' is not pairs"),
        ("0x40 " + "00" * 233, "at most 232"),
        ("0x18 " + "x" * 233, "more than 232"),
        ("0x18 hello --raw", "'hello' is not pairs"),
        ("0x40 256 --type u8", "0 to 255"),
        ("0x40 -1 --type u8", "'-1' is not a number"),
        ("0x40 -129 --type s8", "-128 to 127"),
        ("0x40 128 --type s8", "-128 to 127"),
        ("0x40 1.5 --type s16", "not a number"),
        ("0x40 18446744073709551616 --type u64", "out of range"),
        ("0x40 1e39 --type f32", "range"),
        ("0x40 nan --type f32", "not a number"),
        ("0x40 12,5 --type f32", "not a number"),
        ("0x40 1 --type u7", "'u7' is not one of", "u16"),
        ("0x40 1 --type u8 --raw", "only one"),
    ]:
        refused(2, f"write {NO_PORT} {rest}", *parts)


def test_wrong_numbers_times_and_words():
    for verb, rest, *parts in [
        ("pd", "--count 0", "--count: 0 is out of range"),
        ("pd", "--count -5", "--count: '-5' is not a number"),
        ("pd", "--for 5", "--for: '5' is not a time"),
        ("pd", "--for 99999999999999999999h", "out of range"),
        ("out", "1", "'1' is not pairs"),
        ("out", ":", "no octets"),
        ("out", "00" * 33, "at most 32"),
        ("out", "01 --watchdog 11min", "--watchdog", "out of range"),
        ("out", "01 --watchdog 0", "--watchdog", "out of range"),
        ("act", "reboot", "'reboot' is not one of", "power-cycle"),
        ("act", "restart --off 1s", "only with power-cycle"),
        ("act", "restart --generation 1", "only with release"),
        ("post", "error 0x10000", "code", "out of range"),
        ("post", "error 1 often", "mode: 'often'"),
        ("wait", "running", "state: 'running'", "operate"),
    ]:
        refused(2, f"{verb} {NO_PORT} {rest}", *parts)


def test_quoted_arguments_stay_text():
    refused(2, ["", "a\nb\x1b[2J\u202e\udcff"], r"a\x0ab\x1b[2J\xe2\x80\xae\xff")
    refused(2, [f"set {NO_PORT} mode", "a\n\x1b[2J"], r"a\x0a\x1b[2J")


def test_output_that_cannot_be_written():
    with open("/dev/full", "w") as full:
        refused(1, "set --keys", "cannot write the output", stdout=full)


def test_without_the_module():
    if Path("/sys/class/iolink").exists():
        raise Skip("this host has the module loaded")
    for command in "list", "--json list", "info 0", "pd 0", "monitor", "stats", "controller":
        refused(1, command, "module")


main(globals())
