#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Our standard tables and our own descriptions against the IO-Link Community's files."""

import os
import re
import shutil
import subprocess
import sys
import zlib
from pathlib import Path
from xml.etree import ElementTree

sys.path.insert(0, str(Path(__file__).parents[1] / "cli"))
from harness import Skip, main, same  # noqa: E402

STANDARD = Path("../shared/iodd/standard")
OURS = sorted(Path("tools/simdev/iodd").glob("*.xml"))
FACTS = Path(os.environ.get("IOLINK_BUILD", "build"), "selftests/catalogue/facts")
KIND = "{http://www.w3.org/2001/XMLSchema-instance}type"

# The values of the enumerations in iolink-iodd.h
TYPES = {"BooleanT": 0, "UIntegerT": 1, "StringT": 4, "OctetStringT": 5,
         "ProcessDataInUnionT": 10, "ProcessDataOutUnionT": 11}
ACCESS = {None: 0, "ro": 1, "wo": 2, "rw": 3}
FLAGS = {"dynamic": 2, "modifiesOtherVariables": 4}
SUBINDEX_ACCESS = 16
EVENT_TYPES = {"Notification": 1, "Warning": 2, "Error": 3}


def load(name):
    if not STANDARD.is_dir():
        raise Skip(f"there is no {STANDARD}")
    root = ElementTree.parse(STANDARD / "definitions" / name).getroot()
    for element in root.iter():
        element.tag = element.tag.split("}")[1]
    return root


def facts(kinds, *words):
    lines = subprocess.check_output([FACTS, *words], encoding="utf-8").splitlines()
    return {line for line in lines if line.split()[0] in kinds}


def agree(ours, theirs):
    assert theirs
    same({"only ours": ours - theirs, "only theirs": theirs - ours},
         {"only ours": set(), "only theirs": set()})


def texts(element):
    return "".join(" " + child.get("textId") for child in element
                   if child.tag in ("Name", "Description"))


def flags(attributes):
    return sum(bit for name, bit in FLAGS.items() if attributes.get(name) == "true")


def type_of(root, element):
    [child] = [child for child in element if "Datatype" in child.tag]
    if child.tag == "DatatypeRef":
        return root.find(f".//Datatype[@id='{child.get('datatypeId')}']")
    return child


def simple(datatype):
    kind = TYPES[datatype.get(KIND)]
    bits = datatype.get("bitLength") or 8 * int(datatype.get("fixedLength", 0)) or int(kind == 0)
    line = f" type={kind} bits={bits}"
    for choice in datatype:
        value = {"true": 1, "false": 0}.get(choice.get("value"), choice.get("value"))
        line += f" {choice.get('lowerValue', value)}..{choice.get('upperValue', value)}"
        line += texts(choice)
    return line


def describe(root, variable):
    name, datatype = variable.get("id"), type_of(root, variable)
    bits = flags(variable)
    if datatype.get(KIND) == "RecordT":
        shape = f" bits={datatype.get('bitLength')}"
    else:
        shape = simple(type_of(root, datatype) if datatype.get("count") else datatype)
    if datatype.get(KIND) in ("RecordT", "ArrayT"):
        bits += SUBINDEX_ACCESS * (datatype.get("subindexAccessSupported") != "false")
    yield (f"variable {name} index={variable.get('index')} "
           f"access={ACCESS[variable.get('accessRights')]} flags={bits} "
           f"count={datatype.get('count', 0)}{shape}{texts(variable)}")

    infos = {info.get("subindex"): info.attrib for info in variable.iter("RecordItemInfo")}
    for item in datatype.iter("RecordItem"):
        info = infos.get(item.get("subindex"), {})
        yield (f"item {name}.{item.get('subindex')} offset={item.get('bitOffset')} "
               f"access={ACCESS[item.get('accessRightRestriction')]} flags={flags(info)} "
               f"default={info.get('defaultValue')}{simple(type_of(root, item))}{texts(item)}")


def test_variables():
    roots = {schema: load(f"IODD-StandardDefinitions{schema}.xml") for schema in ("1.0.1", "1.1")}
    names = {variable.get("id") for root in roots.values() for variable in root.iter("Variable")}
    for schema, root in roots.items():
        agree(facts(("variable", "item"), schema, *names),
              {line for variable in root.iter("Variable") for line in describe(root, variable)})


def test_errors_and_events():
    root = load("IODD-StandardDefinitions1.1.xml")
    theirs = {f"error {256 * int(error.get('code')) + int(error.get('additionalCode'))} "
              + error[0].get("textId") for error in root.iter("ErrorType")}
    theirs |= {f"event {event.get('code')} {EVENT_TYPES[event.get('type')]} "
               + event[0].get("textId") for event in root.iter("Event")}
    # Withdrawn in V1.1.3, but older descriptions refer to it.
    theirs.add("event 25424 3 STD_TN_0x6350")
    agree(facts(("error", "event"), "1.1"), theirs)


def test_units():
    # Few fonts have the radian as one character.
    agree(facts(("unit",), "1.1"),
          {f"unit {unit.get('code')} {unit.get('abbr')}".replace("\N{SQUARE RAD}", "rad")
           for schema in ("1.0.1", "1.1")
           for unit in load(f"IODD-StandardUnitDefinitions{schema}.xml").iter("Unit")})


def test_our_descriptions_are_stamped():
    assert OURS
    for path in OURS:
        before, crc, after = re.split(rb'(?<=<Stamp crc=")(\d+)', path.read_bytes())
        same((path.name, int(crc)), (path.name, zlib.crc32(before + after)))


def test_our_descriptions_are_valid():
    if not STANDARD.is_dir() or not shutil.which("xmllint"):
        raise Skip(f"it needs {STANDARD} and xmllint")
    result = subprocess.run(["xmllint", "--noout", "--nonet", "--schema",
                             STANDARD / "schemas/IODD1.1.xsd", *OURS], capture_output=True)
    assert not result.returncode, result.stderr


if __name__ == "__main__":
    main(globals())
