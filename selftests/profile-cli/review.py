#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""iolink iodd check on descriptions of smart sensors, each rule broken in turn."""

import re
import tempfile
from pathlib import Path

from fixture import SHARED, TOP
from harness import Skip, contains, main, parse, run, same

TMP = tempfile.TemporaryDirectory()
LOGIC = {0: "High active", 1: "Low active"}
MODES = dict(enumerate(["Deactivated", "Single point", "Window", "Two point"]))
FLAG = {"false": "Initial or not ok", "true": "OK"}
STATES = {0: "Idle", 4: "Wait for command", 5: "Busy", 7: "Error"}


def single_values(names):
    return "".join(f'<SingleValue value="{number}">[{name}]</SingleValue>'
                   for number, name in names.items())


def simple(bits, names={}, tag="SimpleDatatype"):
    kind = 'BooleanT"' if bits == 1 else f'{"" if bits > 8 else "U"}IntegerT" bitLength="{bits}"'
    return f'<{tag} xsi:type="{kind}>{single_values(names)}</{tag}>'


def record(bits, *items):
    return f'<Datatype xsi:type="RecordT" bitLength="{bits}">' + "".join(
        f'<RecordItem subindex="{number}" bitOffset="{offset}">{simple(*kind)}[{name}]</RecordItem>'
        for number, (name, offset, *kind) in enumerate(items, 1)) + "</Datatype>"


def variable(index, name, datatype, access="rw"):
    return (f'<Variable id="V{index}" index="{index}" accessRights="{access}">{datatype}[{name}]'
            "</Variable>")


def line(what):
    """A command, a submenu, or an index with or without a subindex."""
    if isinstance(what, int):
        return (f'<VariableRef variableId="V_SystemCommand"><Button buttonValue="{what}"/>'
                "</VariableRef>")
    if what[0] == "M":
        return f'<MenuRef menuId="{what}"/>'
    index, _, subindex = what.partition(".")
    if subindex:
        return f'<RecordItemRef variableId="V{index}" subindex="{subindex}"/>'
    return f'<VariableRef variableId="V{index}"/>'


def lines(*all):
    return "".join(map(line, all))


def menu(key, name, *all):
    return f'<Menu id="{key}">[{name}]{lines(*all)}</Menu>'


def description(profiles, commands, variables, bits, pdin, menus):
    frame = (TOP / "selftests/param/dimmer.xml").read_text()
    function = f"""<DeviceFunction>
        <Features blockParameter="true" dataStorage="true" profileCharacteristic="{profiles}"/>
        <VariableCollection>
        <StdVariableRef id="V_SystemCommand">{single_values(commands)}</StdVariableRef>
        {variables}{variable(99, "Filter", simple(8, tag="Datatype"))}</VariableCollection>
        <ProcessDataCollection><ProcessData id="P"><ProcessDataIn id="PI" bitLength="{bits}">
        {record(bits, *pdin)}[Input]</ProcessDataIn></ProcessData></ProcessDataCollection>
        <UserInterface><ProcessDataRefCollection><ProcessDataRef processDataId="PI">
        <ProcessDataRecordItemInfo subindex="1"/></ProcessDataRef></ProcessDataRefCollection>
        <MenuCollection>{menus}</MenuCollection>
        <ObserverRoleMenuSet/><MaintenanceRoleMenuSet/><SpecialistRoleMenuSet>
        <ParameterMenu menuId="MP"/><DiagnosisMenu menuId="MD"/></SpecialistRoleMenuSet>
        </UserInterface></DeviceFunction>"""
    return re.sub("<DeviceFunction>.*</DeviceFunction>", function, frame, flags=re.S)


SINGLE = description(
    "4 5 6 16384",
    {64: "Teach Apply", 65: "Teach SP", 67: "Teach SP TP1", 68: "Teach SP TP2",
     71: "Teach SP Start", 72: "Teach SP Stop", 79: "Teach Cancel"},
    variable(56, "SSC Param - SP", simple(16, tag="Datatype")) +
    variable(57, "SSC Config - Logic", simple(8, LOGIC, "Datatype")) +
    variable(59, "Teach Result", record(8, ("State", 0, 4, {**STATES, 1: "Success"}),
                                        ("Flag SP TP1", 4, 1, FLAG), ("Flag SP TP2", 5, 1, FLAG)),
             "ro"),
    8, [("SSC", 0, 1)],
    menu("M1", "Switching Signal Channel", "56", "57", "99") +
    menu("M2", "Teach Single Value", 65, "59.1") +
    menu("M3", "Teach Two Value", 67, 68, 64, 79, "59.2", "59.3", "59.1") +
    menu("M4", "Teach Dynamic", 71, 72, 79, "59.1") +
    menu("MP", "Parameter", "M1", "M2", "M3", "M4") + menu("MD", "Diagnosis", "99"))

SIGNALS = {60: "1.1", 62: "1.2", 16396: "2.1", 16398: "2.2"}
MULTIPLE = description(
    "17 16384 32790", {65: "Teach SP1", 66: "Teach SP2", 75: "Teach Window"},
    variable(58, "Teach Select",
             simple(8, {1: "SSC1.1", 2: "SSC1.2", 11: "SSC2.1", 12: "SSC2.2"}, "Datatype")) +
    variable(59, "Teach Result", record(8, ("State", 0, 4, {
        **STATES, 1: "SP1 success", 2: "SP2 success", 3: "SP1, SP2 success"})), "ro") +
    "".join(variable(index, f"SSC{name} Param", record(64, ("SP1", 32, 32), ("SP2", 0, 32))) +
            variable(index + 1, f"SSC{name} Config", record(
                48, ("Logic", 40, 8, LOGIC), ("Mode", 32, 8, MODES), ("Hysteresis", 0, 32)))
            for index, name in SIGNALS.items()) +
    variable(16511, "Teach window size", simple(32, tag="Datatype")) +
    "".join(variable(16511 + m, f"MDC{m} Descriptor", record(
        88, ("Lower value", 56, 32), ("Upper value", 24, 32), ("Unit code", 8, 16),
        ("Scale", 0, 8)), "ro") for m in (1, 2)),
    64, [item for base in (32, 0) for item in [("MDC", base + 16, 16), ("Factor", base + 8, 8),
                                               ("A", base, 1), ("B", base + 1, 1)]],
    "".join(menu(f"M{index}", f"Switching Signal Channel {name}", f"{index}", f"{index + 1}.1",
                 f"{index + 1}.2", f"{index + 1}.3") for index, name in SIGNALS.items()) +
    menu("MS", "Teach Single Value", 65, 66, "59.1") +
    menu("MW", "Teach Window", "16511", 75, "59.1") +
    menu("MP", "Parameter", *[f"M{index}" for index in SIGNALS], "58", "MS", "MW") +
    menu("M1", "Measuring Data Channel 1", "16512") +
    menu("M2", "Measuring Data Channel 2", "16513") + menu("MD", "Diagnosis", "99", "M1", "M2"))


def save(source):
    names = list(dict.fromkeys(re.findall(r"\[(.*?)\]", source)))
    source = re.sub(r"\[(.*?)\]", lambda name: f'<Name textId="N{names.index(name[1])}"/>', source)
    texts = "".join(f'<Text id="N{i}" value="{name}"/>' for i, name in enumerate(names))
    german = "".join(f'<Text id="N{i}" value="Anders"/>' for i in range(len(names)))
    path = Path(TMP.name) / "sensor.xml"
    path.write_text(source.replace("</PrimaryLanguage>", texts + "</PrimaryLanguage>")
                    .replace("</Language>", german + "</Language>"))
    return str(path)


def findings(path, *options):
    result = run("--json iodd check", path, *options)
    [entry] = parse(result.stdout)
    assert entry["ok"], result
    same((result.returncode, entry["conforms"]), (1, False) if entry["findings"] else (0, True))
    return [(finding["clause"], finding["text"]) for finding in entry["findings"]]


def test_good_descriptions_pass():
    for source in SINGLE, MULTIPLE:
        same(findings(save(source)), [])
        same(findings(save(source), "--lang", "de"), [])
    # The released edition has other spellings.
    same(findings(save(MULTIPLE.replace("[Unit code]", "[Unit]").replace("h Single", "h - Single")
                       .replace("[Lower value]", "[Lower Value]"))), [])


def test_each_rule():
    info = '<ProcessDataRecordItemInfo subindex="1"/>'
    for source, old, new, clause, part in [
            (SINGLE, "4 5 6 16384", "4 5 6", "F.2", "0x4000"),
            (SINGLE, "4 5 6 16384", "4 5 6 16384 32774", "F.2", "0x8006"),
            (SINGLE, '"PI" bitLength="8"', '"PI" bitLength="16"', "C", "16"),
            (SINGLE, "[SSC Config - Logic]", "[Logic]", "F.3.2", "index 57 is named 'Logic'"),
            (SINGLE, "[Low active]", "[NC]", "F.3.2", "'NC', not 'Low active'"),
            (SINGLE, 'index="56" accessRights="rw"', 'index="56" accessRights="ro"', "F.3.3",
             "read-write"),
            (SINGLE, 'bitLength="16"', 'bitLength="32"', "F.3.3", "4 octets, not 2"),
            (SINGLE, "[Flag SP TP2]", "[TP2]", "F.3.3", "59.3"),
            (SINGLE, "[Teach Cancel]", "[Abort]", "F.3.3", "value 79 of index 2"),
            (SINGLE, lines("56", "57"), lines("57", "56"), "F.4.4", "57 too early"),
            (SINGLE, lines("57", "99"), lines("99", "57"), "F.4.2.4", "index 99 ahead"),
            (SINGLE, "[Filter]", "[SSC1.2 Param]", "F.4.2.4", "index 99"),
            (SINGLE, "[Teach Single Value]", "[Teach]", "F.4.5", "menu M2"),
            (SINGLE, line("59.3"), "", "F.4.6", "lacks index 59.3"),
            (SINGLE, line("M4"), "", "F.4.7", "command 0x47"),
            (SINGLE, lines("M3", "M4"), lines("M4", "M3"), "F.4.2.3", "M4"),
            (MULTIPLE, "[SSC2.2 Config]", "[SSC4 Config]", "F.3.4", "index 16399"),
            (MULTIPLE, "[Two point]", "[Hysteresis]", "F.3.4", "value 3 of index 61.2"),
            (MULTIPLE, single_values({12: "SSC2.2"}), "", "F.3.4", "'SSC2.2', is missing"),
            (MULTIPLE, "[Teach window size]", "[Width]", "F.3.4", "16511"),
            (MULTIPLE, "[Upper value]", "[Upper limit]", "F.3.5", "16512.2"),
            (MULTIPLE, info, info + info.replace("1", "6"), "B.6.4", "mdc2"),
            (MULTIPLE, 'bitOffset="33"', 'bitOffset="35"', "C", "ssc1.2"),
            (MULTIPLE, line("63.2"), "", "F.4.8", "63.2"),
            (MULTIPLE, lines("M62", "M16396"), lines("M16396", "M62"), "F.4.2.3", "M16396"),
            (MULTIPLE, lines("58", "MS"), lines("MS", "58"), "F.4.9", "before"),
            (MULTIPLE, line("MW"), lines("58", "MW"), "F.4.9", "2 times"),
            (MULTIPLE, line(75), "", "F.4.12", "0x4b"),
            (MULTIPLE, lines("99", "M1", "M2"), lines("M1", "M2", "99"), "F.4.13", "close")]:
        assert old in source, old
        found = findings(save(source.replace(old, new, 1)))
        assert len(found) == 1 and found[0][0] == clause and part in found[0][1], (new, found)


def test_for_people():
    path = save(SINGLE.replace("[Low active]", "[&#x9b;2J]"))
    result = run("iodd check", path)
    contains(result.stdout, "F.3.2", r"'\xc2\x9b2J'")
    contains(result.stderr, "can be used", "1 place")
    same(run("iodd check --no-profile", path).returncode, 0)


def test_a_vendor_of_an_earlier_edition():
    path = SHARED / "iodd/vendors/balluff/888_264962_1.1-iodd.xml"
    if not path.exists():
        raise Skip(f"{path} is absent")
    contains(findings(str(path)), ("F.3.3", "index 59 is named 'TI Result', not 'Teach Result'"))


main(globals())
