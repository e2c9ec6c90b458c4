#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""The overlays, applied to the kernel's Raspberry Pi trees, give the wiring of their boards."""

from collections import namedtuple

from trees import OVERLAYS, Node, apply, raspberry_pi
import cases

MODELS = ["bcm2711-rpi-4-b", "bcm2837-rpi-3-b-plus", "bcm2835-rpi-zero-w"]
SPI, GPIO = "/soc/spi@7e204000", "/soc/gpio@7e200000"
LEVEL_LOW, INPUT, ALT0, PULL_UP = 8, 0, 4, 2

Chip = namedtuple("Chip", "select pin address hz labels leds clocked_by", defaults=[False, None])
BOARDS = {
    "iolink-pinetek-12": [Chip(0, 24, 0, 10000000, ["X1", "X2"], leds=True)],
    "iolink-pinetek-34": [Chip(1, 25, 0, 10000000, ["X3", "X4"], leds=True)],
    "iolink-openiolink": [Chip(0, 17, 0, 500000, ["P0", "P1"]),
                          Chip(1, 23, 2, 500000, ["P2", "P3"], clocked_by=0)],
    "iolink-max14819evkit": [Chip(0, 25, 0, 4000000, ["A", "B"])],
}


def check_chip(chip, devices, gpio):
    node, = devices[chip.select]
    assert node.strings("compatible")[-1] == "maxim,max14819"
    assert node.cells("spi-max-frequency") == [chip.hz]
    assert (node.cells("maxim,chip-address") or [0]) == [chip.address]

    assert node.follow("interrupt-parent") == gpio
    assert node.cells("interrupts") == [chip.pin, LEVEL_LOW]
    pins = node.follow("pinctrl-0")
    assert pins in list(gpio.enabled_children())
    assert [pins.cells(f"brcm,{name}") for name in ("pins", "function", "pull")] == [
        [chip.pin], [INPUT], [PULL_UP]]

    if chip.clocked_by is None:
        assert node.cells("maxim,crystal-frequency") == [14745600] and "clocks" not in node
    else:
        source, = devices[chip.clocked_by]
        assert node.follow("clocks") == source and "maxim,clock-output" in source
        assert "maxim,crystal-frequency" not in node

    # Nothing may allow more current, or allow it for longer, than the lowest step does.
    assert node.cells("maxim,cq-current-limit-microamp") == [100000]
    ports = {port.cells("reg")[0]: port for port in node.enabled_children()}
    assert [ports[channel].strings("label")[0] for channel in sorted(ports)] == chip.labels
    for port in ports.values():
        assert ("maxim,leds" in port) == chip.leds
        for name in "blanking-us", "retry-ms", "current-doubling":
            assert f"maxim,lplus-{name}" not in port


def check_tree(file, chips, mainline):
    spi, gpio = Node.open(file, SPI), Node.open(file, GPIO)
    assert spi.strings("status") == ["okay"]
    assert spi.cells("cs-gpios")[1::3] == [8, 7]
    if mainline:
        pins = spi.follow("pinctrl-0")
        assert (pins.cells("brcm,pins"), pins.cells("brcm,function")) == ([9, 10, 11], [ALT0])

    devices = {0: [], 1: []}
    for node in spi.enabled_children():
        devices[node.cells("reg")[0]].append(node)
    for chip in chips:
        check_chip(chip, devices, gpio)
    for select in devices.keys() - {chip.select for chip in chips}:
        left = [node.strings("compatible") for node in devices[select]]
        assert left == ([] if mainline else [["spidev"]])


def check_all(directory, mainline):
    for model in MODELS:
        base = raspberry_pi(model, mainline, directory)
        for names in [*([name] for name in BOARDS), ["iolink-pinetek-12", "iolink-pinetek-34"]]:
            try:
                check_tree(apply(base, names, mainline, directory / "result.dtb"),
                           [chip for name in names for chip in BOARDS[name]], mainline)
            except Exception as error:
                raise AssertionError(f"{names} on {model}") from error


def test_on_mainline_trees(directory):
    check_all(directory, True)


def test_on_raspberry_pi_os_trees_in_place_of_spidev(directory):
    check_all(directory, False)


def test_every_overlay_of_the_driver_is_checked(directory):
    sources = (cases.TOP / "kernel/drivers/max14819/overlays").glob("*.dtso")
    assert {source.stem for source in sources} == BOARDS.keys()


def test_parameters_reach_every_chip(directory):
    for name, chips in BOARDS.items():
        parameters = Node.open(OVERLAYS / f"{name}.dtbo", "/__overrides__")
        for parameter, wanted in [("speed", "spi-max-frequency"),
                                  ("cq_limit", "maxim,cq-current-limit-microamp")]:
            rest, selects = parameters.raw(parameter), []
            while rest:
                node = parameters.with_phandle(int.from_bytes(rest[:4], "big"))
                target, _, rest = rest[4:].partition(b"\0")
                assert target.decode() == f"{wanted}:0" and wanted in node
                selects += node.cells("reg")
            assert selects == [chip.select for chip in chips]


cases.main(globals())
