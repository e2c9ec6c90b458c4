#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Print what programs rely on besides the library's functions, one fact a line.

These are the layouts and constants of the public headers, the types of the netlink attributes,
and the files of sysfs and configfs. scripts/check-abi compares them with the recorded ones.
"""

import os
import re
import shlex
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

import yaml

HEADERS = sorted([*Path("include").glob("iolink*.h"), *Path("include/uapi/linux").glob("*.h")])
COMPILER = [*shlex.split(os.environ.get("CC", "gcc")), "-Iinclude", "-Iinclude/uapi",
            *(f"--include={header}" for header in HEADERS)]
# These count the members of an enum, and grow with it.
COUNTERS = re.compile(r"^__|^IOLINK_(A_\w+|CMD)_MAX$|_COUNT$")
# These are there to be given a meaning later.
SPARE_MEMBERS = re.compile(r"^_*(reserved|pad)")


def output(*command: str | Path, text: str = "") -> str:
    return subprocess.run(command, input=text, check=True, text=True,
                          stdout=subprocess.PIPE).stdout


def macros(work: Path) -> Iterator[str]:
    defined = output(*COMPILER, "-dM", "-E", "-xc", "-")
    calls = []
    for name, body in re.findall(r"^#define (IOLINK_\w+) (.+)$", defined, re.M):
        if body.startswith('"'):
            yield f"constant {name} = {body}"
        elif not COUNTERS.search(name) and not re.search(r"__attribute__|\{", body):
            calls.append(f'printf("constant {name} = %lld\\n", (long long)({name}));')
    output(*COMPILER, "-xc", "-", "-o", work / "macros",
           text=f"#include <stdio.h>\nint main(void) {{ {' '.join(calls)} }}")
    yield from output(work / "macros").splitlines()


def type_name(types: dict[str, ElementTree.Element], identifier: str) -> str:
    node = types[identifier]
    if node.tag == "array-type-def":
        lengths = "".join(f"[{part.get('length')}]" for part in node.iter("subrange"))
        return type_name(types, node.attrib["type-id"]) + lengths
    if node.tag == "pointer-type-def":
        return "pointer"
    if node.tag == "qualified-type-def":
        return type_name(types, node.attrib["type-id"])
    return node.get("name", node.tag)


def members(types: dict[str, ElementTree.Element], node: ElementTree.Element, path: str,
            start: int) -> Iterator[str]:
    for member in node.findall("data-member"):
        offset = start + int(member.get("layout-offset-in-bits", 0)) // 8
        variable = member[0].attrib
        inner = types[variable["type-id"]]
        name = f"{path}.{variable['name']}".rstrip(".")
        if inner.get("is-anonymous") == "yes":
            yield from members(types, inner, name, offset)
        elif not SPARE_MEMBERS.match(variable["name"]):
            yield f"struct {name} at {offset} is {type_name(types, variable['type-id'])}"


def declarations(work: Path) -> Iterator[str]:
    output(*COMPILER, "-g", "-fno-eliminate-unused-debug-types", "-shared", "-xc", "-",
           "-o", work / "types.so", text="int exported;")
    corpus = ElementTree.fromstring(output("abidw", "--load-all-types", work / "types.so"))
    types = {node.attrib["id"]: node for node in corpus.iter() if "id" in node.attrib}
    for node in corpus.iter():
        name = node.get("name", "")
        if node.tag == "enumerator" and name.startswith("IOLINK_") and not COUNTERS.search(name):
            yield f"constant {name} = {node.get('value')}"
        elif node.tag == "class-decl" and name.startswith("iolink_") and len(node):
            yield f"struct {name} has {int(node.attrib['size-in-bits']) // 8} octets"
            yield from members(types, node, name, 0)


def netlink() -> Iterator[str]:
    spec = yaml.safe_load(Path("Documentation/netlink/specs/iolink.yaml").read_text())
    for group in spec["attribute-sets"]:
        for attribute in group["attributes"]:
            if "type" in attribute:
                yield f"netlink {group['name']}.{attribute['name']} is {attribute['type']}"


def files() -> Iterator[str]:
    for page in Path("Documentation/ABI/testing").iterdir():
        for path in re.findall(r"^What:\s*(.+)$", page.read_text(), re.M):
            yield f"file {path}"


def main() -> None:
    with tempfile.TemporaryDirectory() as work:
        facts = {*macros(Path(work)), *declarations(Path(work)), *netlink(), *files()}
    print(*sorted(facts), sep="\n")


if __name__ == "__main__":
    main()
