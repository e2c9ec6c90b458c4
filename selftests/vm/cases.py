# SPDX-License-Identifier: GPL-2.0
"""Run the functions named test_* of a script, each with an empty directory, and print KTAP."""

import sys
import tempfile
import traceback
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]


def main(namespace):
    cases = {name[5:]: case for name, case in namespace.items() if name.startswith("test_")}
    print(f"KTAP version 1\n1..{len(cases)}")
    status = 0
    for number, (name, case) in enumerate(cases.items(), 1):
        try:
            with tempfile.TemporaryDirectory() as directory:
                case(Path(directory))
            print(f"ok {number} {name}", flush=True)
        except Exception:
            for line in traceback.format_exc().splitlines():
                print(f"# {line}")
            print(f"not ok {number} {name}", flush=True)
            status = 1
    sys.exit(status)
