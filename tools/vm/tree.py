# SPDX-License-Identifier: GPL-2.0
"""The device tree of the arm64 machine: QEMU's own, the simulated bus, and a board on it."""

import subprocess
import tempfile
from pathlib import Path

from images import HERE, Error, Kernel, cached, tool, version_of


def device_tree(kernel: Kernel, qemu: list[str], overlays: list[Path]) -> Path:
    sources = [HERE / "bus.dtsi", *([] if overlays else [HERE / "board.dtsi"])]

    def make(target: Path) -> None:
        with tempfile.TemporaryDirectory() as temporary:
            binary, text = Path(temporary, "tree.dtb"), Path(temporary, "tree.dts")
            subprocess.run([*qemu, "-nodefaults", "-display", "none",
                            "-machine", f"dumpdtb={binary}"], check=True, capture_output=True)
            text.write_text("".join([tool("dtc", "-q", "-O", "dts", binary),
                                     *map(Path.read_text, sources)]))
            tool("dtc", "-q", "-@", "-O", "dtb", "-o", binary if overlays else target, text)
            if overlays and subprocess.call(["fdtoverlay", "-i", binary, "-o", target, *overlays]):
                raise Error(f"an overlay does not fit; {sources[0]} has the labels it may use")

    inputs: list[str | bytes] = [version_of(Path(qemu[0])), *qemu]
    inputs += map(Path.read_bytes, [*sources, *overlays])
    return cached(kernel.directory / "vm", "tree", inputs, make, keep=6)
