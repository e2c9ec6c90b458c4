#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""The built library against its header, its documentation and the specifications."""

import ctypes
import itertools
import os
import re
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path
from unittest import SkipTest
from xml.etree import ElementTree

import yaml

BUILD = Path(os.environ.get("IOLINK_BUILD", "build")).resolve()
LIBRARY = BUILD / "libiolink.so"
SOURCES = sorted(Path("lib").rglob("*.c"))
SPEC = yaml.safe_load(Path("Documentation/netlink/specs/iolink.yaml").read_text())
STANDARD = Path("../shared/iodd/standard/definitions/IODD-StandardDefinitions1.1.xml")


def output(*command, **variables):
    return subprocess.run(command, env=os.environ | variables, check=True, text=True,
                          stdout=subprocess.PIPE).stdout


def declared():
    code = "".join(header.read_text() for header in Path("include").glob("iolink*.h"))
    return set(re.findall(r"\b(iolink_\w+)\(", re.sub(r"/\*.*?\*/", "", code, flags=re.S)))


def text_of(function, *arguments):
    call = ctypes.CDLL(str(LIBRARY))[function]
    call.restype = ctypes.c_char_p
    text = call(*arguments)
    return text.decode() if text else None


def walk(function):
    return list(itertools.takewhile(bool, (text_of(function, i) for i in itertools.count())))


def test_exports_are_the_header_with_versions():
    lines = output("nm", "-D", "--defined-only", "--with-symbol-versions", LIBRARY).splitlines()
    symbols = [line.split()[2] for line in lines if line.split()[1] != "A"]
    assert all("@@LIBIOLINK_" in symbol for symbol in symbols)
    difference = {symbol.partition("@")[0] for symbol in symbols} ^ declared()
    assert not difference, difference


def test_soname():
    assert "soname: [libiolink.so.0]" in output("readelf", "-d", LIBRARY, LC_ALL="C")


def test_no_global_state_threads_or_printing():
    objects = [BUILD / "obj/libiolink" / source.with_suffix(".o") for source in SOURCES]
    table = output("objdump", "-t", *objects)
    variables = re.findall(r" O \.(?:bss|data|data\.rel|data\.rel\.local)\s.*", table)
    assert not variables, variables
    calls = re.findall(r"\*UND\*.* (stdout|stderr|printf|puts|perror|pthread_\w+|exit)\n", table)
    assert not calls, calls


def test_every_function_has_kernel_doc():
    code = "".join(source.read_text() for source in SOURCES)
    difference = set(re.findall(r"/\*\*\n \* (iolink_\w+)\(\) - ", code)) ^ declared()
    assert not difference, difference
    manual = "".join(page.read_text() for page in Path("Documentation").glob("*.rst"))
    missing = [str(source) for source in SOURCES
               if "/**\n * iolink_" in source.read_text() and f":: {source}\n" not in manual]
    assert not missing, missing


def test_examples_build_with_pkg_config_in_plain_c():
    flags = output("pkg-config", "--cflags", "--libs", "libiolink", PKG_CONFIG_PATH=str(BUILD))
    examples = list(Path("tools/examples").glob("*.c"))
    assert examples
    with tempfile.TemporaryDirectory() as scratch:
        for example in examples:
            output("gcc", "-std=c99", "-D_DEFAULT_SOURCE", "-Wall", "-Werror", "-o",
                   f"{scratch}/example", example, *flags.split())


def test_version_agrees_with_pkg_config():
    version = output("pkg-config", "--modversion", BUILD / "libiolink.pc")
    assert version.strip() == text_of("iolink_version")


def test_names_are_those_of_netlink():
    types = re.findall(r"^\tIOLINK_ENUM_(\w+),", Path("include/iolink.h").read_text(), re.M)
    for definition in SPEC["definitions"]:
        number = types.index(definition["name"].upper())
        for position, entry in enumerate(definition["entries"]):
            value = 1 << position if definition["type"] == "flags" else position
            assert text_of("iolink_enum_name", number, value) == entry["name"], entry


def test_every_setting_of_netlink_has_a_key():
    settings = {name for operation in SPEC["operations"]["list"]
                if operation["name"].endswith("-set")
                for name in operation["do"]["request"]["attributes"]}
    difference = set(walk("iolink_key_attribute")) ^ (settings - {"id", "fd", "force"})
    assert not difference, difference


def test_every_setting_is_in_the_manual():
    manual = Path("Documentation/library.rst").read_text()
    missing = [name for name in walk("iolink_key_name") if f"``{name}``" not in manual]
    assert not missing, missing


def test_every_counter_of_netlink_has_a_name():
    stats = next(entry for entry in SPEC["attribute-sets"] if entry["name"] == "stats")
    names = [entry["name"] for entry in stats["attributes"] if entry["type"] != "pad"]
    assert walk("iolink_counter_name") == names


def test_every_standard_code_has_a_text():
    if not STANDARD.exists():
        raise SkipTest(f"no {STANDARD}")
    tree = ElementTree.parse(STANDARD)
    events = [int(event.attrib["code"]) for event in tree.iterfind(".//{*}Event")]
    errors = [int(error.attrib["code"]) << 8 | int(error.attrib["additionalCode"])
              for error in tree.iterfind(".//{*}ErrorType")]
    assert events and errors
    for code in events:
        assert text_of("iolink_event_code_text", 0x54, code) != "unknown", hex(code)
    for code in errors:
        assert text_of("iolink_error_type_text", code) != "unknown", hex(code)


def main():
    tests = {name[5:]: test for name, test in globals().items() if name.startswith("test_")}
    failed = False
    print(f"KTAP version 1\n1..{len(tests)}")
    for number, (name, test) in enumerate(tests.items(), 1):
        try:
            test()
            print(f"ok {number} {name}")
        except SkipTest as reason:
            print(f"ok {number} {name} # SKIP {reason}")
        except Exception:
            failed = True
            print(re.sub(r"(?m)^", "# ", traceback.format_exc().rstrip()))
            print(f"not ok {number} {name}")
    return failed


if __name__ == "__main__":
    sys.exit(main())
