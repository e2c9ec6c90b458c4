# SPDX-License-Identifier: GPL-2.0
"""Compile device trees, apply overlays to them and look into the result."""

import os
import subprocess
import sys
from pathlib import Path

import libfdt

HERE = Path(__file__).resolve().parent
KERNEL = Path(os.environ["IOLINK_KERNEL_TOOLS"])
OVERLAYS = Path(os.environ["IOLINK_BUILD"], "overlays")
sys.path.insert(0, str(HERE.parent / "vm"))


def compile_tree(source, target):
    text = subprocess.run(["gcc", "-E", "-nostdinc", "-undef", "-x", "assembler-with-cpp",
                           f"-I{KERNEL}/include", f"-I{KERNEL}/arch/arm/boot/dts/broadcom",
                           f"-I{HERE}", "-"],
                          input=source, stdout=subprocess.PIPE, text=True, check=True).stdout
    subprocess.run(["dtc", "-q", "-@", "-I", "dts", "-o", target], input=text, text=True,
                   check=True)
    return target


def raspberry_pi(model, mainline, directory):
    source = f'#include "{model}.dts"\n' + ("" if mainline else '#include "raspberrypi-os.dtsi"\n')
    return compile_tree(source, directory / f"{model}-{mainline}.dtb")


def apply(base, names, mainline, target):
    overlays = [OVERLAYS / f"{name}{'-mainline' if mainline else ''}.dtbo" for name in names]
    subprocess.run(["fdtoverlay", "-i", base, "-o", target, *overlays], check=True)
    return target


class Node:
    def __init__(self, tree, offset):
        self.tree = tree
        self.offset = offset

    @classmethod
    def open(cls, file, path):
        tree = libfdt.Fdt(Path(file).read_bytes())
        return cls(tree, tree.path_offset(path))

    def __eq__(self, other):
        return self.offset == other.offset

    def __contains__(self, name):
        return self.raw(name) is not None

    def raw(self, name):
        # Each miss of libfdt's getprop() takes a reference from None, until Python aborts.
        offset = self.tree.first_property_offset(self.offset, libfdt.QUIET_NOTFOUND)
        while offset >= 0:
            value = self.tree.get_property_by_offset(offset)
            if value.name == name:
                return bytes(value)
            offset = self.tree.next_property_offset(offset, libfdt.QUIET_NOTFOUND)
        return None

    def cells(self, name):
        data = self.raw(name) or b""
        return [int.from_bytes(data[at:at + 4], "big") for at in range(0, len(data), 4)]

    def strings(self, name):
        return (self.raw(name) or b"").decode().split("\0")[:-1]

    def with_phandle(self, phandle):
        return Node(self.tree, self.tree.node_offset_by_phandle(phandle))

    def follow(self, name):
        return self.with_phandle(self.cells(name)[0])

    def enabled_children(self):
        offset = self.tree.first_subnode(self.offset, libfdt.QUIET_NOTFOUND)
        while offset >= 0:
            if Node(self.tree, offset).strings("status") in ([], ["okay"]):
                yield Node(self.tree, offset)
            offset = self.tree.next_subnode(offset, libfdt.QUIET_NOTFOUND)
