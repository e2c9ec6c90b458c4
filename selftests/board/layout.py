#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""A 32-bit program and a 64-bit kernel agree on every structure and ioctl number of the uapi."""

import re
import subprocess
import sys
import sysconfig
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "vm"))
import cases  # noqa: E402

HEADERS = sorted(cases.TOP.glob("include/uapi/linux/*.h"))
# i386 aligns 64-bit numbers to four octets, and 32-bit ARM to eight.
TARGETS = ["x86_64-linux-gnu", "i386-linux-gnu", "aarch64-linux-gnu", "arm-linux-gnueabihf"]


def clang(target, text, *options):
    # The asm/ headers of the host will do: for types and ioctls all four take the generic ones.
    return subprocess.run(["clang", f"--target={target}", "-ffreestanding", "-x", "c", "-",
                           f"-I{cases.TOP}/include/uapi", "-isystem", "/usr/include", "-isystem",
                           f"/usr/include/{sysconfig.get_config_var('MULTIARCH')}", *options],
                          input=text, stdout=subprocess.PIPE, text=True, check=True).stdout


def layouts(target, text):
    """For each structure, the offsets of its members and its size."""
    dump = clang(target, text, "-fsyntax-only", "-Xclang", "-fdump-record-layouts-complete")
    records = re.findall(r"^ *0 \| (?:struct|union) (iolink\w+)\n(.*?sizeof=\d+)", dump,
                         re.MULTILINE | re.DOTALL)
    return dict(records)


def differing(text):
    first, *others = (layouts(target, text) for target in TARGETS)
    assert first.keys() == set(re.findall(r"^(?:struct|union) (\w+) {", text, re.MULTILINE))
    return sorted({name for other in others for name in first if other[name] != first[name]})


def uapi():
    return "".join(header.read_text() for header in HEADERS)


def test_structures_have_one_layout(directory):
    assert "struct iolink_cdev_sample {" in uapi()
    assert differing(uapi()) == []


def test_no_structure_has_a_hole(directory):
    names = re.findall(r"^(struct \w+) {", uapi(), re.MULTILINE)
    sizes = f"int sizes[] = {{ {', '.join(f'sizeof({name})' for name in names)} }};"
    for target in TARGETS:
        clang(target, uapi() + sizes, "-fsyntax-only", "-Werror=padded")


def test_ioctls_have_one_number(directory):
    names = re.findall(r"^#define (\w+)\s+_IO[RW]*\(", uapi(), re.MULTILINE)
    text = uapi() + "".join(f"const unsigned int is_{name} = {name};\n" for name in names)
    first, *others = (dict(re.findall(r"@is_(\w+) = .*constant i32 (-?\d+)",
                                      clang(target, text, "-S", "-emit-llvm", "-o", "-")))
                      for target in TARGETS)
    assert names and list(first) == names
    assert all(other == first for other in others)


def test_the_usual_mistakes_are_found(directory):
    assert differing("""#include <linux/types.h>
struct iolink_good { __u32 a, b; __u64 c; };
struct iolink_long { long a; };
struct iolink_pointer { void *a; };
struct iolink_tail { __u64 a; __u32 b; };
struct iolink_unaligned { __u32 a; __u64 b; };
""") == ["iolink_long", "iolink_pointer", "iolink_tail", "iolink_unaligned"]


cases.main(globals())
