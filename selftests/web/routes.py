#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""The routes behind the commissioning page, without a browser."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import quote, urlencode

TOP = Path(__file__).resolve().parents[2]
sys.path.append(str(TOP / "selftests/gateway"))
from client import Gateway, eventually  # noqa: E402
from harness import contains, device, has, main, same, text, value  # noqa: E402

os.environ["IOLINK_IODD_PATH"] = str(TOP / "tools/vm/iodd")
SMART = "--profile SSP4.1.1 --class two-value --od 32"


def first_port(gateway):
    return gateway.read("/web/state")["ports"][0]


class Shown:
    """The device on the first port, as a page has it in view."""

    def __init__(self, gateway, **query):
        self.gateway = gateway
        self.query = {"link": first_port(gateway)["link"], **query}

    def path(self, name, query):
        return f"/web/ports/1/{name}?{urlencode({**self.query, **query}, quote_via=quote)}"

    def get(self, name, **query):
        return self.gateway.get(self.path(name, query))

    def post(self, name, body, **query):
        return self.gateway.post(self.path(name, query), body)


def lines(entries, parents=()):
    """Each line of a menu by its name, with the start of a request that writes it."""
    found = {}
    for entry in entries:
        path = [*parents, entry["position"]]
        found.update(lines(entry.get("entries", []), path))
        for line in entry.get("items", [entry] * (entry["kind"] == "button")):
            found[line["name"]] = {**line, "write": {"path": path, "meaning": line["meaning"]}}
    return found


def menu(shown, role, **query):
    return lines(shown.get("menu", role=role, menu="parameter", **query).ok()["entries"])


def write(shown, role, line, entry=None):
    body = {**line["write"], **({"value": entry} if entry else {})}
    return shown.post("menu", body, role=role, menu="parameter")


def stored(index):
    [data] = [parameter["data"] for parameter in value("sim show 0")["parameters"]
              if parameter["index"] == index]
    return int(data, 16)


def test_files_are_those_of_the_tree_under_a_strict_policy():
    with Gateway() as gateway:
        for file in (TOP / "tools/gateway/web/page").iterdir():
            same(gateway.get(f"/web/page/{file.name}", token=None).data, file.read_bytes())
        page = gateway.get("/", token=None)
        policy = page.headers["Content-Security-Policy"]
        contains(policy, "default-src 'none'", "script-src 'self';", "trusted-types 'none'")
        assert "unsafe" not in policy and page.headers["Content-Type"].startswith("text/html")
        gateway.get("/web/page/..%2ffiles.c").refused(404, 301)
        has(gateway.get("/web/state", token=None).ok(), hasToken=True, mayWrite=False)
        for name in "menu", "octets/64/0", "signals", "teach", "backup", "backup/file":
            gateway.post(f"/web/ports/1/{name}", {}, token=None).refused(403, 150)


def test_beyond_loopback_the_cookie_opens_the_files_and_nothing_else():
    with Gateway(listen="0.0.0.0:0") as gateway:
        gateway.address = "127.0.0.1", gateway.address[1]
        gateway.connection = gateway.connect()
        gateway.post("/web/session", token="not-the-right-token").refused(403, 150)
        cookie = gateway.post("/web/session").headers["Set-Cookie"].split(";")[0]
        for path in "/", "/web/page/main.js":
            for wrong in None, cookie[:-1], cookie[:-1] + "x":
                reply = gateway.get(path, token=None, headers={"Cookie": wrong})
                reply.ok(401)
                contains(reply.data.decode(), "shows nothing without its token")
            gateway.get(path, token=None, headers={"Cookie": cookie}).ok()
        for path in "/web/state", "/web/ports/1/live", "masters":
            gateway.get(path, token=None, headers={"Cookie": cookie}).refused(403, 150)


def test_a_write_is_in_the_unit_and_with_the_rights_that_were_shown():
    with device(0, "SIM-PRESSURE"), Gateway() as gateway:
        shown = Shown(gateway)
        usual, special = menu(shown, "maintenance"), menu(shown, "specialist")
        has(usual["Switch point"], text="4.00", unit="bar", ranges=[{"min": 0.5, "max": 10}],
            choices=[{"name": "Off", "raw": 0}])
        has(menu(shown, "maintenance", language="de")["Schaltpunkt"], text="4.00")
        write(shown, "maintenance", usual["Switching delay"], "2").ok(204)
        same(stored(66), 2000)
        write(shown, "specialist", special["Switching delay"], "3").ok(204)
        same(stored(66), 3)
        write(shown, "specialist", usual["Switching delay"], "1").refused(400, 702)
        write(shown, "maintenance", usual["Switch point"], "10.01").refused(400, 205, "0.5 to 10")
        write(shown, "operator", menu(shown, "operator")["Unit"], "kPa").refused(403, 150)
        write(shown, "maintenance", usual["Switch point"]).refused(400, 202, "not a button")
        for path in [], [1], [1, 0, 0], [99], [-1], ["0"]:
            write(shown, "maintenance", {"write": {**usual["Unit"]["write"], "path": path}},
                  "kPa").refused(400, 702)

        text("write 0 Unit kPa")
        write(shown, "maintenance", usual["Switch point"], "5").refused(400, 702, "nothing is")
        same((stored(65), stored(66)), (400, 3))
        has(menu(shown, "maintenance")["Switch point"], text="400", unit="kPa")
        write(shown, "specialist", special["Restore factory settings"]).ok(204)
        same((stored(64), stored(66)), (0, 200))


def test_nothing_reaches_a_swapped_device():
    def refuse_all(shown):
        for reply in (write(shown, "maintenance", line, "5"),
                      shown.post("octets/65/0", {"octets": "01f4"}),
                      shown.post("signals", {"signal": 1, "field": "sp1", "value": "1"}),
                      shown.post("teach", {"signal": 1, "method": "single", "step": "first"}),
                      shown.post("backup", {"task": "upload"}), shown.get("identity")):
            reply.refused(404, 308, "another device")
        same(stored(65), 400)

    with Gateway() as gateway:
        with device(0, "SIM-PRESSURE"):
            first, generation = Shown(gateway), value("info 0")["generation"]
            line = menu(first, "maintenance")["Switch point"]
        with device(0, "SIM-PRESSURE"):
            refuse_all(first)
            gateway.post("/web/ports/1/octets/65/0", {"octets": "01f4"}).refused(400, 305, "link")

        # A driver that is loaded anew counts its links from the start.
        for arguments in ["-r", "max14819"], ["max14819"]:
            subprocess.run(["modprobe", *arguments], check=True)
        with device(0, "SIM-PRESSURE"):
            while value("info 0")["generation"] < generation:
                text("act 0 restart")
                text("wait 0")
            same(value("info 0")["generation"], generation)
            refuse_all(first)


def test_picture_and_languages():
    [picture] = (TOP / "tools/vm/iodd").glob("*.png")
    with device(0, "SIM-PRESSURE"), Gateway() as gateway:
        shown = Shown(gateway)
        has(shown.get("identity", language="de").ok()["description"], variant="Druckschalter",
            languages=["en", "de"], picture=picture.name)
        path = "/web/ports/1/picture?" + urlencode(shown.query)
        same(gateway.get(f"{path}&name={picture.name}").data, picture.read_bytes())
        gateway.get(f"{path}&name=../../simdev/iodd/stamp").refused(404, 301)


def test_the_stream_has_a_spike_between_two_lines():
    with device(0, "SIM-PRESSURE"), Gateway() as gateway:
        eventually(lambda: first_port(gateway)["readings"]["pending"], False)
        response = gateway.send("GET", "/web/ports/1/live")[2].getresponse()
        response.readline()
        for pressure in 9, 1:
            text(f"sim set 0 Pressure {pressure}")
            time.sleep(0.02)
        seen = [json.loads(response.readline())["readings"]["input"]["values"][0]
                for _ in range(10)]
        assert any(line["max"] == 9 and line["min"] < 9 for line in seen), seen
        has(seen[-1], name="Pressure", text="1.00", unit="bar", min=1, max=1)


def test_a_teach_lasts_over_requests_but_not_for_ever():
    def step(name, method="two_value"):
        return shown.post("teach", {"signal": 2, "method": method, "step": name})

    def setpoint():
        return shown.get("signals").ok()["signals"][1]["fields"][0]["raw"]

    with device(0, SMART + " --cycle 128ms"), Gateway() as gateway:
        shown = Shown(gateway)
        step("second").refused(400, 702, "not open")
        has(step("first").ok()["teach"], points=["first"])
        step("apply").refused(400, 702, "not allowed")
        step("first", "single").refused(400, 104, "another teach")
        text("sim set 0 measurement 2")
        step("second").ok()
        same((step("apply").ok(), setpoint()), ({}, 1500))

        step("first").ok()
        gateway.connection.close()
        time.sleep(305)
        contains(gateway.log(), "no step for 5 minutes")
        same(text("read 0 0x3b --raw").strip()[-1], "0")
        step("second").refused(400, 702, "not open")
        same(setpoint(), 1500)


def test_only_the_backup_that_was_shown_is_restored():
    def back_up(point):
        text(f"write 0 V_SwitchPoint {point}")
        shown.post("backup", {"task": "upload"}).ok(204)
        return gateway.read("/web/ports/1/backup")["backup"]

    with device(0, "SIM-PRESSURE"), Gateway() as gateway:
        shown = Shown(gateway)
        old, _ = back_up(2), back_up(3)
        assert [{"name": "Switch point", "text": "2.00 bar"}] in \
            [entry["items"] for entry in old["objects"]], old
        restore = {"task": "download", "digest": old["digest"]}
        shown.post("backup", restore).refused(400, 702, "has changed")
        gateway.post("/web/ports/1/backup/file", {"text": old["file"][:-30]}).refused(400, 202)
        gateway.write("/web/ports/1/backup/file", {"text": old["file"]})
        same(stored(65), 300)
        shown.post("backup", restore).ok(204)
        same(stored(65), 200)


main(globals())
