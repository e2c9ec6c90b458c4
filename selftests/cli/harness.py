# SPDX-License-Identifier: GPL-2.0
"""Run the iolink command as a user would, and report cases as KTAP."""

import contextlib
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path

# In the machine these are seconds of its own clock.
TIMEOUT = 60
PATIENCE = 15
BOARD = Path("/sys/kernel/config/iolink-sim/default")


class Skip(Exception):
    pass


def same(actual, expected):
    assert actual == expected, f"got {actual!r}, expected {expected!r}"


def has(actual, **expected):
    same({key: actual[key] for key in expected}, expected)


def contains(text, *parts):
    for part in parts:
        assert part in text, f"{part!r} is not in {text!r}"


def words(args):
    """The first argument is split at spaces; the others stay as they are."""
    return ["iolink", *args[0].split(), *args[1:]]


@contextlib.contextmanager
def public_command():
    """A directory with the command, since the build may lie where other users cannot go."""
    with tempfile.TemporaryDirectory(dir="/run") as directory:
        os.chmod(directory, 0o755)
        program = Path(shutil.which("iolink"))
        for file in program, *program.parent.glob("libiolink.so.?"):
            shutil.copy(file, directory)
            os.chmod(Path(directory, file.name), 0o755)
        yield directory


def run(*args, **options):
    options.setdefault("stdout", subprocess.PIPE)
    return subprocess.run(words(args), stderr=subprocess.PIPE, encoding="utf-8", timeout=TIMEOUT,
                          **options)


def text(*args, **options):
    result = run(*args, **options)
    assert (result.returncode, result.stderr) == (0, ""), result
    return result.stdout


def parse(line):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    return json.loads(line, parse_constant=refuse)


def stream(*args, **options):
    return [parse(line) for line in text("--json " + args[0], *args[1:], **options).splitlines()]


def value(*args, **options):
    [only] = stream(*args, **options)
    return only


def one_line(stderr, *parts):
    assert stderr.startswith("iolink: ") and stderr.endswith("\n"), repr(stderr)
    assert stderr[:-1].isprintable(), repr(stderr)
    contains(stderr, *parts)


def refused(status, command, *parts, **options):
    """The command prints nothing but one line on stderr, which has all the parts."""
    result = run(*([command] if isinstance(command, str) else command), **options)
    assert result.returncode == status and not result.stdout, result
    one_line(result.stderr, *parts)


@contextlib.contextmanager
def background(command):
    pipe = subprocess.PIPE
    with subprocess.Popen(words([command]), stdin=pipe, stdout=pipe, stderr=pipe, bufsize=1,
                          encoding="utf-8") as process:
        try:
            yield process
        finally:
            process.kill()


def until(process, **expected):
    """The next object of a stream that has these values."""
    def give_up(*_):
        raise AssertionError(f"the stream does not come to {expected}")

    signal.signal(signal.SIGALRM, give_up)
    signal.alarm(PATIENCE)
    try:
        for line in process.stdout:
            item = parse(line)
            if all(item.get(key) == wanted for key, wanted in expected.items()):
                return item
    finally:
        signal.alarm(0)
    raise AssertionError(f"the stream ended without {expected}: {process.stderr.read()}")


def ends(process, status, *parts):
    process.wait(TIMEOUT)
    stderr = process.stderr.read()
    assert process.returncode == status, (process.returncode, stderr)
    if status:
        one_line(stderr, *parts)


@contextlib.contextmanager
def device(port, options="", *more):
    """A simulated device on a port, which is off again afterwards."""
    text(f"sim add --port {port} {options}", *more)
    try:
        yield
    finally:
        run(f"sim remove {port}")
        text(f"set {port} mode off --force")


def main(names):
    """Run the functions named test_*, or those of them that the arguments name."""
    cases = [(name[5:], case) for name, case in names.items()
             if name.startswith("test_") and (len(sys.argv) < 2 or name[5:] in sys.argv)]
    failed = False
    print(f"KTAP version 1\n1..{len(cases)}", flush=True)
    for number, (name, case) in enumerate(cases, 1):
        try:
            case()
            print(f"ok {number} {name}", flush=True)
        except Skip as reason:
            print(f"ok {number} {name} # SKIP {reason}", flush=True)
        except Exception:
            failed = True
            for line in traceback.format_exc().splitlines():
                print("#", line)
            print(f"not ok {number} {name}", flush=True)
    sys.exit(failed)
