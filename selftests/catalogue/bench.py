#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""Usage: bench.py LOOKUP-PROGRAM

Time a new process's first lookup among 1,000 descriptions, loading included, in a folder that it
cannot write. The files are in the page cache.
"""

import re
import statistics
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

COUNT = 1000
RUNS = 15
TARGET_MS = 20
CORPUS = Path("../shared/iodd/vendors")
OURS = Path("tools/simdev/iodd")


def descriptions():
    """Vendors' files if they are there, all made into different devices of one vendor."""
    texts = [path.read_bytes() for path in sorted((CORPUS if CORPUS.is_dir() else OURS)
                                                  .rglob("*.xml"))]
    texts = [text for text in texts if b"<IODevice" in text]
    for number in range(COUNT):
        text = re.sub(rb'vendorId\s*=\s*"\d+"', b'vendorId="65000"', texts[number % len(texts)])
        device = 100000 + number
        yield device, re.sub(rb'deviceId\s*=\s*"\d+"', b'deviceId="%d"' % device, text)


def loose(folder, device, text):
    (folder / f"{device}.xml").write_bytes(text)


def imported(folder, device, text):
    shelf = folder / f"65000-{device}-2024-08-24-1.1.iodd"
    shelf.mkdir()
    loose(shelf, device, text)


def unpacked(folder, device, text):
    (folder / str(device)).mkdir()
    loose(folder / str(device), device, text)


def zipped(folder, device, text):
    with zipfile.ZipFile(folder / f"{device}.zip", "w", zipfile.ZIP_DEFLATED, True, 1) as archive:
        archive.writestr(f"{device}.xml", text)


def measure(program, store):
    with tempfile.TemporaryDirectory() as name:
        for device, text in descriptions():
            store(Path(name), device, text)
        Path(name).chmod(0o555)
        runs = [subprocess.check_output([program, name, "65000", str(100000 + 61 * run)]).split()
                for run in range(RUNS)]
        return [[int(us) / 1000 for us in column] for column in zip(*runs)]


if __name__ == "__main__":
    for layout in (imported, loose, unpacked, zipped):
        times, used = measure(sys.argv[1], layout)
        median = statistics.median(times)
        print(f"lookup among {COUNT}, {layout.__name__:8}  median {median:6.1f} ms, "
              f"slowest of {RUNS} {max(times):6.1f} ms, "
              f"processor {statistics.median(used):6.1f} ms"
              + (f"  (above {TARGET_MS} ms)" if median > TARGET_MS else ""), flush=True)
