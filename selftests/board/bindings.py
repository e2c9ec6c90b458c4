#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""The bindings are well formed, accept their examples and our trees, and refuse mistakes."""

import re
import shutil
import subprocess

from trees import KERNEL, OVERLAYS, apply, compile_tree, raspberry_pi
import cases

BINDINGS = cases.TOP / "Documentation/devicetree/bindings/iolink"
CRYSTAL = "maxim,crystal-frequency = <14745600>;"


def port(properties, reg=0):
    return (f"{CRYSTAL} #address-cells = <1>; #size-cells = <0>;"
            f"port@{reg} {{ reg = <{reg}>; {properties} }};")


# The name of the tree, the rest of the chip's node, and a word of the complaint
MISTAKES = [
    ("no-clock", "", "'clocks' is a required"),
    ("two-clocks", f"{CRYSTAL} clocks = <&clock>;", "More than one"),
    ("crystal", "maxim,crystal-frequency = <16000000>;", "16000000"),
    ("address", f"{CRYSTAL} maxim,chip-address = <4>;", "maxim,chip-address"),
    ("limit", f"{CRYSTAL} maxim,cq-current-limit-microamp = <150000>;", "150000"),
    ("gated-output", f"{CRYSTAL} #clock-cells = <0>;", "maxim,clock-output"),
    ("misspelt", f"{CRYSTAL} maxim,chip-adress = <1>;", "maxim,chip-adress"),
    ("third-port", port("", reg=2), "port@2"),
    ("misspelt-in-port", port("maxim,led;"), "maxim,led"),
    ("supply-of-class-a", port("class-b-supply = <&clock>;"), "iolink,class-b"),
]


def output(*command):
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert result.returncode == 0, result.stdout
    return result.stdout


def among_the_kernels(directory):
    """The tools find what a binding refers to by its place in the tree."""
    tree = shutil.copytree(KERNEL / "Documentation/devicetree/bindings", directory / "bindings")
    shutil.copytree(BINDINGS, tree / "iolink")
    return tree


def complaints(trees, directory):
    schemas = directory / "schemas.json"
    output("dt-mk-schema", "-j", "-o", schemas, among_the_kernels(directory))
    text = output("dt-validate", "-s", schemas, "-l", "/iolink/", *trees)
    found = {tree.stem: "" for tree in trees}
    _, *parts = re.split(r"^\S*/([^/\s]+)\.dtb:", text, flags=re.MULTILINE)
    for name, complaint in zip(parts[::2], parts[1::2]):
        found[name] += complaint
    return found


def chip_tree(rest):
    return f"""/dts-v1/; / {{
        clock: clock {{ #clock-cells = <0>; }};
        pic: pic {{ interrupt-controller; #interrupt-cells = <1>; }};
        spi {{ #address-cells = <1>; #size-cells = <0>;
            iolink@0 {{ compatible = "maxim,max14819"; reg = <0>;
                interrupt-parent = <&pic>; interrupts = <1>; {rest} }}; }}; }};"""


def test_well_formed(directory):
    tree = among_the_kernels(directory)
    text = output("dt-doc-validate", "-u", tree, *tree.glob("iolink/*.yaml"))
    assert not text, text


def test_good_trees_pass_and_mistakes_are_named(directory):
    good = [compile_tree(chip_tree(port("maxim,leds;")), directory / "minimal.dtb")]
    for binding in BINDINGS.glob("*,*.yaml"):
        good.append(compile_tree(output("dt-extract-example", binding),
                                 directory / f"{binding.stem}.dtb"))
    base = raspberry_pi("bcm2835-rpi-zero-w", True, directory)
    for overlay in OVERLAYS.glob("*-mainline.dtbo"):
        name = overlay.stem.removesuffix("-mainline")
        good.append(apply(base, [name], True, directory / f"{name}.dtb"))
    simulated = [cases.TOP / "tools/vm/bus.dtsi", cases.TOP / "tools/vm/board.dtsi"]
    good.append(compile_tree("/dts-v1/;\n" + "".join(path.read_text() for path in simulated),
                             directory / "simulated.dtb"))
    bad = [compile_tree(chip_tree(rest), directory / f"{name}.dtb") for name, rest, _ in MISTAKES]

    found = complaints(good + bad, directory)
    assert not any(found[tree.stem] for tree in good), "".join(found[tree.stem] for tree in good)
    for name, _, word in MISTAKES:
        assert word in found[name], f"{name}: {found[name]!r}"


cases.main(globals())
