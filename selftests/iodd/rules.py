#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""The rules of the specification, on a description of our own."""

import sys

from harness import SAMPLE, run


def test_defaults_are_coded_and_shown(probe):
    assert probe("load", SAMPLE)[1:] == [f"{SAMPLE}:{len(SAMPLE.read_bytes().splitlines()) - 1}: "
                                         "the file has no CRC stamp"]
    for name, octets, shown in [
            ("Switch point", "fff6", "-1 °C"), ("Enable", "ff", "true"), ("Mask", "fb2e", "FB2Eh"),
            ("Timer", "00001388", "50 s"), ("Key", "55aa", "0x55,0xAA"), ("19", "4131", "A1"),
            ("Ratio", "3dcccccd", "0.1"), ("Nibbles.2", "fe", "1"), ("Gain", "0102", "258"),
            ("Start", "e3c26eda9126e979", "2021-02-01 12:13:14.567"),
            ("Delay", "fffea03280000000", "-1 01:01:01.500"), ("Other.1", "00", "0000 0000b")]:
        probe("layout", name)
        assert (probe("data")[0], probe.item().with_unit) == (octets, shown), probe("data")
    for name, octets in [("Nibbles", "0eee"), ("1", "00" * 14 + "0102"), ("Setup", "0000000001")]:
        probe("layout", name)
        assert probe("data") == [octets], name


def test_texts_become_octets(probe):
    probe("load", SAMPLE)
    for name, text, octets in [
            ("64", "12.54", "007d"), ("64", "-12.56 °C", "ff82"), ("64", "overload", "1ff8"),
            ("64", "raw:7", "0007"), ("Wide", str(2**64 - 1), "ff" * 8), ("Mask", "8000h", "8000"),
            ("Ratio", "-INF", "ff800000"), ("24", "ü", "c3bc"), ("2", "teach", "a0"),
            ("Start", "2036-02-07 06:28:17", "0000000100000000"), ("Key", "01 02", "0102"),
            ("Delay", "PT1.5S", "0000000180000000"), ("Nibbles", "-0.5,0,4", "0108")]:
        probe("layout", name)
        assert probe("set", text) == [octets], (name, text)


def test_refusals_give_what_is_allowed_and_change_nothing(probe):
    probe("load", SAMPLE)
    for name, text, errno, part in [
            ("64", "150.1", "ERANGE", "-50 to 150 °C, Overload"), ("64", "1 mm", "EINVAL", "1 mm"),
            ("64", "nan", "EINVAL", ""), ("64", "1,5", "EINVAL", ""), ("64", "1e99", "ERANGE", ""),
            ("Timer", "0.004", "ERANGE", "0.1 to 50 s, Off"), ("Mask", "1.5", "EINVAL", "-32768"),
            ("Mask", "12.5", "EINVAL", "a whole number is needed"),
            ("64", "raw:12.5", "EINVAL", "a whole number is needed"),
            ("Wide", str(2**64), "ERANGE", ""), ("Wide", "-1", "ERANGE", ""),
            ("24", "x" * 17, "ERANGE", "up to 16"), ("Code", "ü", "EINVAL", "ASCII"),
            ("Key", "01", "ERANGE", "2 octets"), ("Start", "2023-02-29", "EINVAL", "1984"),
            ("2", "128", "ERANGE", "Teach"), ("Setup", "Invert=1,Mode=8", "ERANGE", "0 to 7"),
            ("Setup", "1,1", "EINVAL", "all 4"), ("Setup", "Invrt=1", "ENOENT", '"Invert" (2)')]:
        probe("layout", name)
        before = probe("data")
        probe.refuses(errno, part, "set", text)
        assert probe("data") == before


def test_one_item_changes_alone(probe):
    probe("load", SAMPLE)
    probe("layout", "Setup")
    probe("decode", "ff414243ff")
    assert probe("set", 'mode=2, Code="a,"') == ["af612c00ff"]
    probe.refuses("EMSGSIZE", "4 octets, but it has 5", "decode", "00" * 4)


def test_writes_get_the_right_error_type(probe):
    probe("load", SAMPLE)
    for name, octets, error in [
            ("64", "05dc", 0), ("64", "05dd", 0x8031), ("64", "fe0b", 0x8032), ("64", "1ff8", 0),
            ("64", "4000", 0x8031), ("64", "00", 0x8034), ("64", "000000", 0x8033),
            ("Unit", "02", 0x8030), ("2", "80", 0x8035), ("300", "00", 0x8023), ("24", "41", 0),
            ("Setup", "00000000ff", 0), ("Setup", "0080000000", 0x8030), ("Count", "01", 0x8023)]:
        probe("layout", name)
        assert int(probe("check", octets)[0], 16) == error, (name, octets)


def test_conditions_select_layout_and_unit(probe):
    probe("load", SAMPLE)
    probe("layout", "pdin")
    probe("decode", "03ffd3")
    assert (probe.item(1).number, probe.item(2).with_unit) == (f"{-0.3:.17g}", "15 %")
    probe("decode", "01ff80")
    assert (probe.item(1).with_unit, probe.item(1).number) == ("Overload", "")
    probe.refuses("ENODATA", "V_Setup.1=0", "layout", "pdout")
    probe("condition", "Unit=Fahrenheit")
    probe("layout", "64")
    assert probe.item().with_unit == "30.2 °F"
    assert [probe("note", "421000000000")[0] for _ in range(2)] == ["1", "0"]
    assert probe("layout", "40") == probe("layout", "pdin") == ["PI_Count"]
    probe("layout", "pdout")
    assert probe("set", "on") == ["01"]
    probe("condition", "V_Setup.1=5")
    probe.refuses("ENODATA", "V_Setup.1=5", "layout", "pdin")


def test_names(probe):
    probe("load", SAMPLE)
    for name, found in [("switch_POINT", "V_Switchpoint"), ("0x12c", "V_Hours"),
                        ("Other.Mode", "V_Other"), ("66.4", "V_Setup"), ("invert", "V_Setup")]:
        assert probe("layout", name) == [found]
    probe.refuses("ENOTUNIQ", '"Mode" (V_Setup.1), "Mode" (V_Other.1)', "layout", "Mode")
    probe.refuses("ENOENT", 'candidates: "Switch point"', "layout", "Swich piont")
    probe.refuses("ENOENT", '"Code" (V_Setup.4)', "layout", "Setup.3")


def test_model_and_properties(probe):
    probe("load", SAMPLE)
    lines = probe("walk", 300)
    for line in ["65000/7 +2 profiles1 rate3 400us mseq1 features7", "1.1 en Prüfling €",
                 "variant A1 M12-4 C/Q", "event 1800 type2 Dirty lens", "error 8101 Too dark",
                 "V_Unit flags1c0 [Unit=Celsius]", "V_Page flags60 [Gain=258]",
                 "role2 Parameter/Teach kind1 access2 Teaching",
                 "role2 Parameter/Mask kind0 access1 ", "role2 Celsius/Switch point"]:
        assert any(ours.startswith(line) for ours in lines), (line, lines)
    assert not any("Fahrenheit/" in line for line in lines)


def test_older_schema(probe):
    text = SAMPLE.read_text("utf-8")
    for new, old in [("2010/10", "2009/11"), ("bitrate", "baudrate"), ("DataInput", "DataIn"),
                     ("DirectParameterOverlay", "StdDirectParameterRef"),
                     (' mSequenceCapability="1"', "")]:
        text = text.replace(new, old)
    probe("load", probe.save(text))
    assert probe("walk", 1)[0].endswith("rate3 400us mseq-1 features7")
    assert probe("layout", "1") + probe("layout", "40") == ["V_Page", "PI_Level"]


def test_layout_by_hand(probe):
    probe("layout", "=t: u12*0.1-40[°C], pad3, bool, s8, f32")
    probe("decode", "1911ff3fc00000")
    assert [probe.item(i).with_unit for i in range(1, 5)] == ["0.1 °C", "true", "-1", "1.5"]
    assert probe("set", "t=-40,value3=2") == ["0001023fc00000"]
    for text, part in [("u12", "pad4"), ("u65", "u1 to u64"), ("u8,", "TYPE"), ("u8*0", "TYPE"),
                       ("hex232,u8", "232 octets"), ("pad8", "padding"), ("bool*2,pad7", "TYPE")]:
        probe.refuses("EINVAL", part, "layout", "=" + text)


if __name__ == "__main__":
    sys.exit(run(globals()))
