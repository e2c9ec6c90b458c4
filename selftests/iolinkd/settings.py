#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""iolinkd applies its file, and leaves alone what has not changed."""

import subprocess
import time

from service import (BACKED_UP, DEFAULTS, harness, read_tag, service, sysfs, wait_state,
                     wait_until)
from harness import BOARD, contains, same, text


def settings(port):
    return harness.value(f"info {port}")["config"]


def switches(running):
    return {name: [line for line in (task / "status").read_text().splitlines() if "ctxt" in line]
            for name, task in running.threads().items()}


def test_running_ports_carry_on():
    config = DEFAULTS + "[X1]\n" + BACKED_UP + "[iolink1]\nmode = auto\n[X3]\nmode = auto\n[X9]\n"
    with service(config) as running:
        running.expect("there is no port [X9] yet")
        text("sim add --port 0")
        text("sim add --port 1")
        text("write 0 0x18 on-trial")
        text("set 1 cycle 20ms")
        wait_state(1)
        running.expect("iolink0: operate: vendor 65000, device 1")
        generations = [sysfs(port, "generation") for port in (0, 1)]

        time.sleep(0.5)
        running.news()
        before = switches(running)
        time.sleep(3)
        same(switches(running), before)

        running.reload(config + "[X4]\nmode = digital-in\n")
        wait_state(3, "digital-in")
        running.expect("iolink3: set mode digital-in")
        running.reload(config + "[X4]\nmode = sideways\n")
        running.expect("iolinkd.conf:14: mode: 'sideways'", "the running configuration stays")
        running.reload("")
        running.expect("the file is empty")
        same(sysfs(3, "state"), "digital-in")

        running.stop()
        running.start(config)
        wait_state(3, "off")
        running.process.kill()
        running.process.wait()
        running.start()
        same([sysfs(port, "generation") for port in (0, 1)], generations)
        same([sysfs(port, "state") for port in (0, 1)], ["operate"] * 2)
        time.sleep(1)
        same(read_tag(0), "on-trial")


def test_the_owner_keeps_its_port():
    with service(DEFAULTS + "[X1]\nmode = auto\n") as running:
        text("sim add --port 0")
        generation = sysfs(0, "generation")
        with harness.background("out 0 01"):
            wait_until(lambda: harness.value("sim show 0")["output"]["valid"], lambda: "no output")
            running.reload(DEFAULTS + "[X1]\nmode = off\n")
            running.expect("iolink0: the new settings wait")
            running.news()
            time.sleep(1.5)
            same(running.news(), [])
            harness.has(harness.value("sim show 0")["output"], data="01", valid=True)
            same(sysfs(0, "generation"), generation)
        wait_state(0, "off")


def test_save_and_ports_that_come_later():
    config = ("# plant 7\n[X1]\nbackup = restore ; agreed\n\n"
              "[X9]\nmode = manual\nserial-number = 17\n")
    with service(config) as running:
        text("set 0 mode manual vendor-id 310")
        text("set 2 mode digital-in cycle 50ms")
        text("controller set 1 cq-limit 100")
        text(f"config save --config {running.config}")
        saved = running.config.read_text()
        contains(saved, "# plant 7\n[X1]\nbackup = restore ; agreed\nmode = manual\n",
                 "\n[X9]\nmode = manual\nserial-number = 17\n", "[X3]\nmode = digital-in\n")
        assert "gate" not in saved, saved
        contains(text(f"config save {running.config}"), "is up to date")
        before = [settings(0), settings(2)]
        running.reload()

        (BOARD / "live").write_text("0")
        running.expect("iolink0: the port has gone")
        (BOARD / "live").write_text("1")
        running.expect("iolink7: found X8")
        wait_state(2, "digital-in")
        wait_state(0, "no-device")
        same([settings(0), settings(2)], before)
        same(harness.value("controller")[1]["config"]["cq_limit_ma"], 100)


def test_saving_before_the_service_is_installed():
    def with_empty_etc(commands):
        return subprocess.check_output(
            ["unshare", "--mount", "sh", "-ec", f"mount -t tmpfs none /etc; {commands}"], text=True)

    text("set 3 mode digital-in")
    contains(with_empty_etc("iolink config save 3 --dry-run; test ! -e /etc/iolink"),
             "[X4]\nmode = digital-in\n")
    contains(with_empty_etc("iolink config save 3; cat /etc/iolink/iolinkd.conf"),
             "format = 1\n", "[X4]\nmode = digital-in\n")
    harness.refused(1, "config save 3 --config /no/such/iolinkd.conf", "its directory")


harness.main(globals())
