#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""The commissioning page in Chromium, against the gateway and simulated devices in a machine.

The arguments select cases. The last screen of each is left in build/test-logs/web.
"""

import functools
import os
import shutil
import sys
import tempfile
import zipfile
from pathlib import Path

from bench import TOKEN, TOP, Bench
from browser import DESKTOP, PHONE, Browser, Keys, wait

sys.path.append(str(TOP / "selftests/cli"))
from harness import contains, main, same  # noqa: E402

BUILD = Path(os.environ.get("IOLINK_BUILD", TOP / "build"))
SCREENS = BUILD / "test-logs/web"
SMART = "sim add --port 0 --od 32 --profile SSP4.1.1 --class two-value --class dynamic"
MARKUP = "<img src=x onerror=alert(1)>"
# Notes each request that could change something, and can keep the page from seeing the ports.
WIRETAP = """
    const realFetch = fetch;
    window.changes = [];
    window.fetch = async (url, options) => {
        if (options.method !== "GET" && url !== "/web/session")
            changes.push(url.split("?")[0]);
        const response = await realFetch(url, options);
        while (window.blind && url.startsWith("/web/state"))
            await new Promise(resolve => setTimeout(resolve, 50));
        return response;
    };
"""


def visit(address="", unlock=True):
    page.driver.get(url + "#/" + address)
    if unlock:
        page.press("Unlock")
        page.type("Token", TOKEN, Keys.ENTER)
        wait(lambda: not page.all("dialog"), "the token to be taken")


def changes():
    return page.script("return changes.map(path => path.split('/').slice(4).join('/'))")


def write(label, entry):
    page.type(label, entry, Keys.ENTER)


def card(number):
    return f".port[href$='/{number}']"


def test_ports_at_a_glance_with_reasons():
    bench.iolink("sim add --port 0 SIM-PRESSURE")
    bench.iolink("sim set 0 Pressure 6.2")
    bench.iolink("set 2 mode manual vendor-id 65000 device-id 7")
    bench.iolink("sim add --port 2 --no-wait --preoperate-od 32")
    bench.iolink("set 4 mode auto")
    visit(unlock=False)
    page.sees("X1", "Operating", "Pressure switch", "6.20 bar", within=card(1))
    page.sees("Fault", "Expected 65000:7, found 65000:1", within=card(3))
    page.sees("No device answers", within=card(5))
    page.sees("switched off", within=card(8))
    same(wait(lambda: page.all(card(1) + " img")[0].get_property("naturalWidth"), "a picture"), 160)

    bench.iolink("sim set 0 Pressure Overload")
    bench.iolink("sim event 0 0x1820 warning appears")
    page.sees("Overload", "Pressure port blocked", within=card(1))
    assert "bar" not in page.text(card(1))
    bench.iolink("sim fault 0 supply undervoltage")
    page.sees("24 V supply is low", within=card(1))
    assert "Overload" not in page.text(card(1))
    same(page.script("return performance.getEntriesByType('resource').map(entry => entry.name)"
                     ".filter(name => new URL(name).origin !== location.origin)"), [])


def test_read_only_until_the_token_is_entered():
    bench.iolink("sim add --port 0 SIM-PRESSURE")
    visit("port/1/parameters", unlock=False)
    page.sees("Read-only", "Changes need the gateway's token")
    assert not page.field("Switch point").is_enabled()
    page.press("Enter the token")
    write("Token", "not-the-token-at-all")
    page.sees("The token is wrong", within="dialog")
    write("Token", TOKEN)
    wait(lambda: page.field("Switch point").is_enabled(), "the field to open")
    assert "Read-only" not in page.text()
    page.press("Lock")
    page.sees("Read-only")
    assert not page.field("Switch point").is_enabled()
    same(page.script("return sessionStorage.length"), 0)

    with bench.second_gateway(options="") as other:
        page.driver.get(other)
        page.sees("Read-only", "--token-file")
        assert "Unlock" not in page.text()


def test_beyond_loopback_nothing_without_the_token():
    with bench.second_gateway(address="0.0.0.0") as other:
        page.driver.get(other)
        write("Token", "not-the-token-at-all")
        page.sees("The token is wrong")
        page.driver.save_screenshot(str(SCREENS / "sign-in.png"))
        write("Token", TOKEN)
        page.sees("X8", "Lock")
        page.press("Lock")
        page.sees("Locked")
        assert "X8" not in page.text()


def test_looking_changes_nothing():
    bench.iolink("sim add --port 0 --od 32")
    before = bench.inside()["parameters"]
    visit("port/1")
    page.sees("Distance", "Outputs", "fail-safe holds")
    page.press("Parameters")
    page.type("Switch point", "300", Keys.TAB)
    page.press("Restore factory settings")
    page.sees("Restore factory settings?", within="dialog")
    page.keys(Keys.ENTER)
    for name, sign in [("Identification", "Serial number"), ("Observation", "Temperature"),
                       ("Diagnosis", "Error count"), ("By index", "Subindex"),
                       ("Teach", "has no teach"), ("Backup", "No backup"),
                       ("Device", "Shortest cycle"), ("Settings", "Cycle in ms")]:
        page.press(name)
        page.sees(sign)
    after = bench.inside()
    same((changes(), after["parameters"], after["output"]["valid"]), ([], before, False))


def test_plots_follow_the_device():
    def ink():
        """The heights at which the first plot has the colour of its curve."""
        return page.script("""
            const canvas = document.querySelector("canvas");
            const { data, width } = canvas.getContext("2d")
                .getImageData(0, 0, canvas.width, canvas.height);
            const rows = new Set();
            for (let i = 0; i < data.length; i += 4)
                if (data[i + 3] > 100 && data[i + 2] > data[i] + 100)
                    rows.add(Math.floor(i / 4 / width));
            return rows.size""")

    bench.iolink("sim add --port 0 SIM-FLOW-G12")
    bench.iolink("sim set 0 Flow 10")
    visit("port/1", unlock=False)
    page.sees("Flow 10.00 L/min", "Volume")
    wait(lambda: 0 < ink() < 5, "a level line")
    bench.iolink("sim set 0 Flow 30")
    wait(lambda: ink() > 100, "a step")
    bench.iolink("write 0 V_SecondValue Temperature")
    page.sees("Temperature 0.0 °C")
    bench.iolink("sim set 0 valid off")
    page.sees("marks its input invalid", "Flow –")
    bench.iolink("sim remove 0")
    page.sees("No process data")


def test_menus_by_role_language_and_condition():
    bench.iolink("sim add --port 0 SIM-PRESSURE")
    visit("port/1/parameters")
    for entry, complaint in [("10.5", "Out of range. Allowed: 0.5 to 10 bar, Off"),
                             ("2,5", "with a point"), ("high", "Not a number")]:
        write("Switch point", entry)
        page.sees(complaint)
    page.keys(Keys.ESCAPE)
    page.holds("Switch point", "4.00")
    same(changes(), [])
    page.type("Switching delay", "1")
    write("Switch point", "2.5")
    page.sees("Written")
    same((bench.stored(65), bench.stored(66), page.value("Switching delay")), (250, 200, "1"))

    page.choose("Unit", "kPa")
    same(changes(), ["menu"])
    page.press("Write")
    page.sees("50 to 1000 kPa")
    page.holds("Switch point", "250")
    page.choose("Language", "Deutsch")
    page.sees("Schaltpunkt", "Druckschalter")
    page.press("Live")
    page.sees("Schaltausgang Aus")
    page.press("Parameters")
    page.choose("Language", "English")
    page.sees("Pressure switch", within=".heading")
    page.choose("Role", "Operator")
    page.sees("Unit", "kPa", within=".menu")
    same(page.all(".menu input, .menu select, .menu button"), [])

    page.choose("Role", "Specialist")
    page.press("Restore factory settings")
    page.confirm("Restore factory settings", "All settings are lost", "Pressure switch on X1")
    page.sees("The factory settings are back")
    page.holds("Switch point", "4.00")


def test_a_unit_that_changes_unseen_stops_the_write():
    bench.iolink("sim add --port 0 SIM-PRESSURE")
    visit("port/1/parameters")
    page.type("Switch point", "7")
    bench.iolink("write 0 Unit kPa")
    page.press("Write")
    page.sees("nothing is written", "50 to 1000 kPa")
    same(bench.stored(65), 400)


def test_a_swapped_device_gets_nothing():
    def swap(serial):
        bench.iolink("sim remove 0")
        bench.iolink("sim add --port 0 SIM-PRESSURE --serial", serial)

    bench.iolink("sim add --port 0 SIM-PRESSURE --serial first")
    visit("port/1/parameters")
    page.choose("Role", "Specialist")
    page.sees("serial number first", "Restore factory settings")
    page.type("Switch point", "7")
    page.script("window.blind = true")
    swap("second")
    page.press("Write")
    page.sees("may be another device", within=".line")
    page.script("window.blind = false")
    page.sees("serial number second", "not written are dropped")
    page.holds("Switch point", "4.00")
    same(bench.stored(65), 400)

    page.press("Restore factory settings")
    page.sees("serial number second", within="dialog")
    swap("third")
    page.sees("serial number third")
    same((page.all("dialog"), changes()), ([], ["menu"]))


def test_by_index_without_a_description():
    bench.iolink("sim add --port 0 --od 32 --device-id 77")
    visit("port/1")
    page.sees("Nothing describes this data", "Octets")
    page.press("Parameters")
    page.sees("No description of this device")
    page.press("By index")
    page.press("Read")
    page.sees("As text: IO-Link for Linux")
    page.type("Index", "0x40")
    page.type("Octets in hexadecimal", "00 01")
    page.press("Write")
    page.confirm("Write", "index 64.0", "00 01")
    page.sees("0x803", within=".notice.error")
    page.type("Octets in hexadecimal", "01 2c")
    page.press("Write")
    page.confirm("Write")
    page.sees("Written")
    same(bench.stored(64), 300)


def test_teach():
    def measure(metres):
        bench.iolink(f"sim set 0 measurement {metres}")

    bench.iolink(SMART)
    measure(0.75)
    visit("port/1/teach")
    page.sees("Measurement 1 0.750 m")
    wait(lambda: not page.named("button", "Teach").click(), "the button")
    page.confirm("Teach", "signal 1.1")
    page.sees("Signal 1.1 is taught")
    page.holds("Setpoint 1", "0.750")

    page.choose("Method", "Two values, setpoint 1")
    page.press("Take point 1")
    page.sees("Take point 1 ✓")
    assert not page.named("button", "Apply").is_enabled()
    page.driver.refresh()
    measure(1.25)
    page.press("Take point 2")
    page.press("Apply")
    page.holds("Setpoint 1", "1.000")

    page.choose("Method", "Dynamic, setpoint 1")
    page.press("Start")
    page.press("Cancel")
    page.sees("The teach is cancelled")
    write("Setpoint 1", "2.5")
    page.sees("Written")
    contains(bench.iolink("switch 0"), "2.500")

    measure("no-data")
    page.sees("no data")
    page.choose("Method", "Single value, setpoint 1")
    page.named("button", "Teach").click()
    page.confirm("Teach")
    page.sees("rejects what it has measured")


def test_events():
    bench.iolink("sim add --port 0 SIM-PRESSURE")
    bench.iolink("sim add --port 2 SIM-FLOW-G12")
    visit("events", unlock=False)
    page.sees("Gateway")
    bench.iolink("sim event 2 0x1820 warning appears")
    page.sees("X3 device Warning Pipe empty. 0x1820", within="tbody tr:first-child")
    bench.iolink("sim event 2 0x1820 warning disappears")
    page.sees("Ended Pipe empty", within="tbody tr:first-child")
    page.choose("Show", "Errors")
    assert "Pipe empty" not in page.text("tbody")
    page.go("/port/1/events")
    page.sees("Gateway", "Pressure switch")
    assert "Pipe empty" not in page.text("tbody")


def test_backup_to_a_replacement_by_way_of_a_file():
    bench.iolink("sim add --port 0 SIM-PRESSURE")
    bench.iolink("write 0 V_SwitchPoint 7.5")
    visit("port/1/backup")
    page.press("Back up")
    page.sees("are backed up", "Switch point 7.50 bar")
    page.press("Export")
    file = scratch / "X1.backup"
    wait(lambda: file.exists() and file.stat().st_size, "the download")
    same(file.read_text(), bench.iolink("backup export 0"))
    page.press("Clear")
    page.confirm("Clear")
    page.sees("No backup")

    bench.iolink("sim remove 0")
    bench.iolink("sim add --port 0 SIM-PRESSURE --serial spare")
    page.sees("serial number spare", "No backup")
    page.pick_file(file)
    page.confirm("Import")
    page.sees("No device has got this backup yet", "Restore gives it")
    page.press("Compare")
    page.sees("Differences", "Switch point 7.50 bar 4.00 bar")
    same(bench.stored(65), 400)
    page.press("Restore")
    page.confirm("Restore", "serial number spare")
    page.sees("The device has the backup's parameters")
    same(bench.stored(65), 750)


def test_a_supervised_port_offers_to_back_a_change_up():
    bench.shell("printf '[X1]\\nmode = auto\\ncycle = 10ms\\nbackup = backup-restore\\n' "
                ">/run/conf; iolinkd --config /run/conf >/run/service 2>&1 & service=$!")
    try:
        wait(lambda: "backup-restore" in bench.iolink("backup"), "the service")
        bench.iolink("sim add --port 0 SIM-PRESSURE")
        visit("port/1/parameters")
        write("Switch point", "9")
        page.press("Back up now")
        page.sees("are backed up")
        contains(bench.iolink("backup show 0"), "9.00 bar")
    finally:
        bench.shell("kill $service; wait $service; iolink set 0 gate off")


def test_an_upload_gives_names_and_its_text_stays_text():
    [source] = (TOP / "tools/vm/iodd").glob("*.xml")
    escaped = MARKUP.replace("<", "&lt;")
    xml = source.read_text().replace('deviceId="1003"', 'deviceId="1004"')
    xml = xml.replace('" value="', f'" value="{escaped}').replace(f'V_Unit" value="{escaped}',
                                                                  'V_Unit" value="')
    package, broken = scratch / "vendor.zip", scratch / "broken.xml"
    broken.write_text(xml[:2000])
    with zipfile.ZipFile(package, "w") as archive:
        archive.writestr(source.name, xml)
        archive.writestr(source.stem + "-fr.xml", """<?xml version="1.0" encoding="UTF-8"?>
            <ExternalTextDocument xmlns="http://www.io-link.com/IODD/2010/10">
            <Language xml:lang="fr"><Text id="T_Unit" value="Unité"/></Language>
            <Stamp crc="0"/></ExternalTextDocument>""")
    bench.iolink("sim add --port 0", package, "--serial", "<i onerror=1>")
    bench.iolink("write 0 24", MARKUP)
    visit("descriptions")
    page.sees("Without a description: X1", "65000:1004")
    page.pick_file(broken)
    page.sees("The upload", within=".notice.error")
    page.pick_file(package)
    page.sees("vendor.zip is in the catalogue", MARKUP + "Simulated pressure switch")
    bench.iolink("sim event 0 0x1820 warning appears")
    for address, sign in [("", "Pressure port blocked"), ("port/1", "Switching output"),
                          ("port/1/device", " Communication"), ("events", "Pressure port blocked"),
                          ("port/1/parameters", "Of the switch point")]:
        page.go("/" + address)
        page.sees(MARKUP + sign)
        same(page.all("[onerror]"), [])
    page.choose("Language", "français")
    page.sees("Unité")
    page.go("/descriptions")
    page.sees("65000:1003")
    page.type("Search", "1004")
    page.press("Remove")
    page.confirm("Remove")
    page.sees("No description matches", "Without a description: X1")


def test_switching_a_port_on_and_expecting_its_device():
    bench.iolink("sim add --port 0 SIM-PRESSURE")
    bench.iolink("set 0 mode off")
    visit("port/1/settings")
    page.choose("Mode", "IO-Link, any device")
    page.type("Cycle in ms", "16")
    page.press("Apply")
    page.confirm("Change")
    page.sees("Operating", within=".heading")
    page.choose("Mode", "IO-Link, only the expected device")
    page.press("Expect the connected device")
    page.press("Apply")
    page.confirm("Change")
    page.sees("The port is changed")
    contains(bench.iolink("--json info 0"), '"mode":"manual"', '"cycle_us":16000')
    bench.iolink("sim remove 0")
    bench.iolink("sim add --port 0 SIM-FLOW-G12 --no-wait")
    page.sees("Expected 65000:1003, found 65000:1002")
    page.choose("Mode", "Digital input")
    page.press("Apply")
    page.confirm("Change")
    page.sees("Digital input", within=".heading")
    page.press("Live")
    page.sees("C/Q low")


def test_a_gateway_that_goes_and_comes_back():
    bench.iolink("sim add --port 0 SIM-PRESSURE")
    visit("port/1")
    page.sees("0.00 bar")
    bench.stop(bench.port)
    try:
        page.sees("does not answer", "out of date")
        bench.iolink("sim set 0 Pressure 3")
    finally:
        bench.start(bench.port)
    page.sees("3.00 bar")
    assert "out of date" not in page.text()
    page.go("/port/99")
    page.sees("There is no port 99")


def test_by_keyboard_alone():
    def tab_to(name):
        for _ in range(40):
            page.keys(Keys.TAB)
            if page.script("const e = document.activeElement; "
                           "return (e.labels && e.labels[0] || e).innerText").startswith(name):
                return
        raise AssertionError(f"the Tab key does not lead to {name}")

    bench.iolink("sim add --port 0 SIM-PRESSURE")
    visit(unlock=False)
    page.sees("Pressure switch")
    tab_to("Unlock")
    page.keys(Keys.ENTER, TOKEN, Keys.ENTER)
    wait(lambda: not page.all("dialog"), "the token to be taken")
    tab_to("X1")
    page.keys(Keys.ENTER)
    page.sees("Time shown")
    tab_to("Parameters")
    page.keys(Keys.ENTER)
    page.sees("Switch point")
    tab_to("Switch point")
    page.keys("off", Keys.TAB, Keys.ENTER)
    page.sees("Written")
    same((bench.stored(65), page.driver.switch_to.active_element), (0, page.field("Switch point")))


def test_every_view_fits_a_phone():
    bench.iolink(SMART)
    bench.iolink("sim add --port 2 SIM-VALVE-4")
    page.resize(PHONE)
    visit()
    for address, sign in [("", "Supply pressure"), ("port/3", "Outputs"),
                          ("port/3/parameters", "Low pressure limit"), ("port/1/teach", "Logic"),
                          ("port/3/backup", "No backup"), ("port/3/device", "Pin 1"),
                          ("port/3/settings", "Mode"), ("events", "Gateway"),
                          ("descriptions", "65000:1003")]:
        page.go("/" + address)
        page.sees(sign)
        page.driver.save_screenshot(str(SCREENS / f"phone-{address.replace('/', '-')}.png"))
        same((address, page.script("return document.documentElement.scrollWidth")),
             (address, PHONE[0]))
        same(page.script("return [...document.querySelectorAll('input, select')].filter(control =>"
                         " control.checkVisibility() && !control.labels.length).length"), 0)


def on_a_clean_bench(case):
    @functools.wraps(case)
    def run():
        bench.unplug_all()
        page.resize(DESKTOP)
        try:
            case()
        finally:
            page.driver.save_screenshot(str(SCREENS / f"{case.__name__[5:]}.png"))
            page.script("if (location.host) { localStorage.clear(); sessionStorage.clear(); }")
            page.driver.get("about:blank")
            same(page.complaints(), [])

    return run


shutil.rmtree(SCREENS, ignore_errors=True)
SCREENS.mkdir(parents=True)
with tempfile.TemporaryDirectory(dir=BUILD) as directory:
    scratch = Path(directory)
    bench = Bench()
    try:
        url = bench.start(bench.port)
        page = Browser(scratch)
        try:
            page.driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument",
                                        {"source": WIRETAP})
            main({name: on_a_clean_bench(case) for name, case in globals().items()
                  if name.startswith("test_")})
        finally:
            page.driver.quit()
    finally:
        if status := bench.close():
            sys.exit(status)
