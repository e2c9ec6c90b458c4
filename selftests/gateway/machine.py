# SPDX-License-Identifier: GPL-2.0
"""Run a file's cases in a machine of their own, and check the responses afterwards on the host.

Reading and applying the OpenAPI description would take many times as long under emulation.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import client
import harness

TOP = Path(__file__).resolve().parents[2]


def check_record(path, covers):
    """Returns the problems. Each operation that covers() names has to have been answered."""
    import openapi

    if not openapi.PATH.exists():
        raise harness.Skip("../shared/json-integration is absent")
    description = openapi.Description()
    problems, seen = [], set()
    lines = set(path.read_text().splitlines())
    for line in sorted(lines):
        method, url, status, content_type, body = json.loads(line)
        try:
            key = description.check(method, url, status, content_type, body)
            if status < 400 or body and body["code"] == 103:
                seen.add(key)
        except Exception as error:
            problems.append(f"{method} {url}: {status} {body}: {getattr(error, 'message', error)}")
    print(f"# {len(lines)} different responses, with success in {len(seen - {None})} operations")
    missed = [key for key in description.operations if covers(key[1]) and key not in seen]
    return problems + [f"never answered: {key}" for key in missed] + ["no response"] * (not lines)


def main(names, covers=lambda path: False, seconds=230):
    """Like harness.main(), for a file that is declared with host-script."""
    if client.RECORD:
        harness.main(names)
    build = Path(os.environ.get("IOLINK_BUILD", TOP / "build"))
    kernels = [kernel for kernel in ("6.1", "6.12-rt", "6.12")
               if (build / "modules" / kernel / "done").exists()]
    if not kernels:
        print("1..0 # SKIP no modules have been built")
        sys.exit(4)

    with tempfile.TemporaryDirectory(dir=build) as directory:
        record = Path(directory, "record")
        record.touch()
        machine = subprocess.run(
            [TOP / "tools/vm/run", "--no-build", "--kernel", kernels[0], "--timeout", str(seconds),
             "--", "/usr/bin/python3", "-B", *sys.argv], stdout=subprocess.PIPE, encoding="utf-8",
            env=dict(os.environ, O=str(build), IOLINK_GATEWAY_RECORD=str(record)))
        plan = re.search(r"^1\.\.(\d+)$", machine.stdout, re.MULTILINE)
        number = int(plan[1]) + 1 if plan else 1
        print(machine.stdout.replace(plan[0], f"1..{number}", 1) if plan else "1..1\n", end="")
        try:
            problems = check_record(record, covers if len(sys.argv) < 2 else lambda path: False)
            skip = ""
        except harness.Skip as reason:
            problems, skip = [], f" # SKIP {reason}"
    for problem in problems:
        print("#", ascii(problem)[:900])
    print(f"{'not ok' if problems else 'ok'} {number} responses_follow_the_description{skip}")
    sys.exit(bool(machine.returncode or problems))
