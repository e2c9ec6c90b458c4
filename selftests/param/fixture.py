# SPDX-License-Identifier: GPL-2.0
"""A catalogue of the test's own with the dimmer in it, and parameter files."""

import os
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parent / "cli"))

DIMMER = HERE / "dimmer.xml"
OURS = HERE.parents[1] / "tools/simdev/iodd"
CORPUS = HERE.parents[2] / "shared/iodd"
SCRATCH = tempfile.TemporaryDirectory()
TMP = Path(SCRATCH.name)
os.environ.update(IOLINK_IODD_PATH=str(HERE), XDG_DATA_HOME=str(TMP / "home"))


def head(device_id=2001):
    return f"[iolink-parameters]\nformat = 1\nvendor-id = 65000\ndevice-id = {device_id}\n"


def save(content, name="set.ini"):
    path = TMP / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return str(path)


def values(*lines, device_id=2001, name="set.ini"):
    """The first value is in line 6."""
    return save(head(device_id) + "[values]\n" + "".join(f"{line}\n" for line in lines), name)
