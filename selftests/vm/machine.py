#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""tools/vm/run passes on streams and status, keeps the host safe, and notices a sick kernel."""

import os
import subprocess
import tempfile
from pathlib import Path

import cases

RUN = cases.TOP / "tools/vm/run"


def run(directory, script, *options, data=b"", cwd=None):
    # Without modules or tools to build, this only makes sure that the kernel is there.
    bare = {**os.environ, "O": str(directory / "build"), "MODULES": "", "DIRS": ""}
    return subprocess.run([RUN, *options, "--", "sh", "-c", script], cwd=cwd or directory,
                          env=bare, input=data, capture_output=True)


def test_streams_and_status_are_passed_on(directory):
    data = bytes(range(256)) * 4096
    result = run(directory, "sleep 1000 & cat; echo complaint >/dev/stderr; exit 42", data=data)
    assert result.returncode == 42, result.stderr
    assert result.stdout == data
    assert result.stderr.endswith(b"complaint\n"), result.stderr


def test_only_shares_reach_the_host(directory):
    awkward = directory / "it's a, name"
    awkward.mkdir()
    with tempfile.TemporaryDirectory() as other:
        kept = Path(other) / "kept"
        kept.write_text("before")
        result = run(directory, f"cat {kept} >copy && echo after >{kept}", cwd=awkward)
        assert result.returncode == 0, result
        assert (awkward / "copy").read_text() == "before"
        assert kept.read_text() == "before"


def test_a_build_directory_that_make_cannot_name_is_refused(directory):
    result = run(directory / "two words", "true", cwd=directory)
    assert result.returncode == 125 and b"path has a space" in result.stderr, result


def test_kernel_warning_fails_the_run(directory):
    result = run(directory, "echo '<4>WARNING: CPU: 0 PID: 1 at x.c:1' >/dev/kmsg; dmesg -C")
    assert result.returncode == 125 and b"at x.c:1" in result.stderr, result


def test_kernel_crash_fails_the_run(directory):
    result = run(directory, "echo c >/proc/sysrq-trigger")
    assert result.returncode == 125 and b"Kernel panic" in result.stderr, result


def test_timeout_ends_the_run(directory):
    result = run(directory, "while :; do :; done", "--timeout", "1")
    assert result.returncode == 124 and b"timed out" in result.stderr, result


def test_several_cpus_are_refused_in_exact_time(directory):
    result = run(directory, ":", "--cpus", "2", "--time", "exact")
    assert result.returncode == 2 and b"--time free" in result.stderr, result


cases.main(globals())
