#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Encodings, stamps, packages, languages, broken files and limits."""

import sys
import zipfile
import zlib

from harness import IDENTIFY, SAMPLE, STRICT, run

TEXT = SAMPLE.read_text("utf-8")
FRENCH = ('<ExternalTextDocument><Language xml:lang="fr"><Text id="T_Unit" value="Unité"/>'
          '</Language><Stamp crc="0"/></ExternalTextDocument>')


def stamped(text, suffix=""):
    crc = zlib.crc32((text.replace('crc="0"', 'crc=""') + suffix).encode())
    return text.replace('crc="0"', f'crc="{crc}"'), str(crc)


def zipped(probe, members):
    with zipfile.ZipFile(probe.scratch / "a.zip", "w", zipfile.ZIP_DEFLATED) as package:
        for name, data in members.items():
            package.writestr(name, data)
    return package.filename


def test_saved_otherwise_reads_the_same(probe):
    probe("load", SAMPLE)
    clean = probe("walk", 0)
    for data in [*map(TEXT.encode, ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
                 TEXT.replace("\n", "\r\n"), TEXT.replace("\n", "\r"), f"\n {TEXT}\x1a"]:
        probe("load", probe.save(data))
        assert probe("walk", 0) == clean


def test_stamp(probe):
    good = stamped(TEXT.replace("\n", "\r\n"))[0]
    assert probe("load", probe.save(good), "", STRICT) == ["1"]
    for text, verdict in [(good.replace("\r", ""), "2"), (good.replace("A1", "A2"), "3")]:
        assert probe("load", probe.save(text))[0] == verdict
        probe.refuses("EBADMSG", "CRC stamp", "load", probe.save(text), "", STRICT)


def test_languages_fall_back_text_by_text(probe):
    text, crc = stamped(TEXT)
    path = probe.save(text)
    probe.save(stamped(FRENCH, crc)[0], "renamed.xml")
    probe.save("<broken", "a-IT.xml")
    for language, names in [("de_DE.UTF-8", ["Schaltpunkt", "Unit"]), ("C", ["Switch point"]),
                            ("fr", ["Switch point", "Unité"]), ("it", ["Switch point"])]:
        assert len(probe("load", path, language)) == 1 + (language == "it")
        assert [probe("layout", name)[0] for name in names] == \
            ["V_Switchpoint", "V_Unit"][:len(names)]
    probe.save(FRENCH, "a-FR.xml")
    assert probe("languages") == ["en", "de", "fr"]
    path.with_name("a-FR.xml").unlink()
    assert probe("languages") == ["en", "de", "fr"]


def test_zip_with_several_devices(probe):
    path = zipped(probe, {"d/a.xml": TEXT, "d/a-fr.xml": FRENCH, "d/test-logo.PNG": "12345",
                          "d/b.xml": TEXT.replace("test-logo", "../x"), "x.png": "1"})
    assert probe("list", path) == [f"{path}!d/a.xml|a.xml|a-fr.xml|test-logo.PNG",
                                   f"{path}!d/b.xml|b.xml"]
    probe.refuses("ENOTUNIQ", "d/a.xml, d/b.xml", "load", path)
    probe("load", f"{path}!a.xml", "fr")
    assert probe("image", "test-logo.png") + probe("layout", "Unité") == ["5", "V_Unit"]
    assert probe("languages") == ["en", "de", "fr"]
    probe("load", f"{path}!d/b.xml")
    assert probe("languages") == ["en", "de"]
    probe.refuses("ENOENT", "../x.png", "image", "../x.png")


def test_broken_files_name_line_and_cause(probe):
    for old, new, cause in [
            ('index="65"', 'index="x"', 'index="x" is not a number'),
            ("<Wire4/>", "<Wire4 a/>", "not well-formed"),
            ('bitOffset="36"', 'bitOffset="38"', "subindex 1 ends beyond"),
            ('datatypeId="D_Level"', 'datatypeId="D"', 'there is no data type "D"'),
            ("<IODevice", '<!DOCTYPE a [<!ENTITY b "c">]><IODevice', "a document type"),
            ("<Wire4/>", "<a>" * 40, "elements are nested more than 32"),
            ("2010/10", "2008/01", "the namespace")]:
        line = TEXT[:TEXT.index(old)].count("\n") + 1
        path = probe.save(TEXT.replace(old, new, 1))
        probe.refuses("EBADMSG", f"a.xml:{line}: {cause}", "load", path)
    probe.refuses("EBADMSG", "ends too early", "load", probe.save(TEXT[:2000]))
    probe("load", probe.save(TEXT[:2000]), "", IDENTIFY)
    probe.refuses("EBADMSG", "broken zip", "load", probe.save(b"PK\3\4" + bytes(50)))


def test_limits(probe):
    def menus(levels, width, last):
        chain = "".join(f'<Menu id="m{i}">' + f'<MenuRef menuId="m{i + 1}"/>' * width + "</Menu>"
                        for i in range(levels)) + f'<Menu id="m{levels}">{last}</Menu>'
        return probe.save(TEXT.replace("<MenuCollection>", "<MenuCollection>" + chain))

    probe("load", menus(15, 1, ""))
    probe.refuses("EBADMSG", "more than 16 deep", "load", menus(16, 1, ""))
    probe.refuses("EBADMSG", "contains itself", "load", menus(2, 1, '<MenuRef menuId="m0"/>'))
    probe.refuses("EBADMSG", "unfolds to more", "load", menus(12, 9, ""))
    large = TEXT + " " * 2**24
    probe.refuses("EFBIG", "16 MiB", "load", probe.save(large))
    probe.refuses("EFBIG", "16 MiB", "load", zipped(probe, {"a.xml": large}))


if __name__ == "__main__":
    sys.exit(run(globals()))
