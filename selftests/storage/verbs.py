#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""iolink backup and iolink write --backup, with and without the service."""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parent / "cli"))

from harness import (TIMEOUT, contains, device, has, main, public_command,  # noqa: E402
                     refused, run, same, text, value)

FORMAT_1 = str(HERE / "format-1.backup")
SCRATCH = tempfile.TemporaryDirectory(dir="/run")
TMP = Path(SCRATCH.name)
GROUP = 4242


def new_store():
    store = Path(tempfile.mkdtemp(dir=TMP))
    os.environ["IOLINK_STATE_DIR"] = str(store)
    return store


def tag(port):
    return text(f"read {port} 0x18 --no-iodd").strip()


def stored_tag(path):
    [line] = [line for line in path.read_text().splitlines() if line.startswith("0x0018.0")]
    return bytes.fromhex(line.partition("=")[2]).decode()


def await_file(path):
    deadline = time.monotonic() + TIMEOUT
    while not path.exists():
        assert time.monotonic() < deadline, path
        time.sleep(0.05)


@contextlib.contextmanager
def service(store, configuration):
    (TMP / "iolinkd.conf").write_text(configuration)
    with subprocess.Popen(["iolinkd", "--config", TMP / "iolinkd.conf", "--state", store],
                          stderr=subprocess.DEVNULL) as process:
        try:
            yield
        finally:
            process.terminate()
            process.wait()
            for port in 0, 1:
                text(f"set {port} gate off vendor-id any device-id any mode off")


def test_by_hand():
    store, exported = new_store(), str(TMP / "tank.backup")
    with device(0):
        refused(1, "backup download 0", "no backup is stored")
        text("write 0 0x18 --backup", "Tank\x1b3")
        contains(text("backup show X1"), "Switch point", "1000 mm", r"Tank\x1b3")
        text(f"backup export 0 {exported}")
        same(Path(exported).read_text(), (store / "X1.backup").read_text())
        text("write 0 0x40 250")
        result = run("backup compare 0")
        same((result.returncode, result.stdout.splitlines()[1].split()),
             (1, ["0x40", "Switch", "point", "1000", "mm", "250", "mm"]))
        has(value("backup 0 clear"), backup=None, restarted=False)
        has(value(f"backup import 0 {exported}")["backup"], pending=True, count=9)
        result = run("--json backup download 0 --progress")
        contains(result.stdout, '"pending":false')
        contains(result.stderr, "Writing 4/9 Switch point\n", "Writing 9/9\n")
        same(value(f"backup compare 0 {exported}"), {"differences": []})

        (store / "X1.backup").write_text(Path(exported).read_text().replace("03e8", "03e9"))
        refused(1, "backup download 0", "X1.backup", "damaged")
        result = run("backup")
        same((result.returncode, result.stdout.splitlines()[1].split()[:4]),
             (1, ["iolink0", "X1", "off", "unusable"]))


def test_member_of_the_group_shares_the_store():
    store = new_store()
    TMP.chmod(0o755)
    os.chown(store, 0, GROUP)
    store.chmod(0o2775)
    text(f"backup import 0 {FORMAT_1}", umask=0o077)
    with public_command() as directory:
        user = {"user": 65534, "group": 65534, "env": os.environ | {"PATH": directory}}
        refused(1, "backup clear 0", "Permission denied", extra_groups=[], **user)
        text("backup import 0 -", stdin=open(FORMAT_1), extra_groups=[GROUP], **user)
    same((store / "X1.backup").stat().st_uid, 65534)


def test_files_and_wrong_usage():
    objects = value(f"backup show {FORMAT_1} --no-iodd")["backup"]["objects"]
    has(objects[3], index=0x100, subindex=1, data="fffe")
    refused(1, f"backup show {__file__}", "verbs.py:")
    refused(2, "backup restore 0", "upload, download")
    refused(2, "backup import 0", "the file is missing")
    refused(2, "write 0 0x18 a --state /run", "--backup")


def test_with_the_service():
    store = new_store()
    with device(0), device(1), service(store, "[X1]\nmode = auto\nbackup = backup-restore\n"
                                              "[X2]\nmode = auto\nbackup = restore\n"):
        for port in 0, 1:
            await_file(store / f"X{port + 1}.backup")
            text(f"wait {port}")
            text(f"write {port} 0x18 kept --backup")
            same(stored_tag(store / f"X{port + 1}.backup"), "kept")
        # The service does the upload, so its store need not be known.
        text(f"write 0 0x18 elsewhere --backup --state {TMP}/none")
        same(stored_tag(store / "X1.backup"), "elsewhere")
        text("sim fault 0 storage-read 1")
        refused(1, "write 0 0x18 lost --backup --no-iodd", "not backed up", "upload has failed")
        has(value("backup show 0")["fault"], code=0x180c, question=False)
        text("backup download 0")
        same((tag(0), tag(1)), ("elsewhere", "kept"))
        has(value("backup show 0"), fault=None, mode="backup-restore", supervised=True)


def test_question_is_answered():
    store = new_store()
    with device(0), service(store, "[X1]\nmode = auto\nbackup = manual\non-other-device = ask\n"):
        text("wait 0 fault")
        contains(text("backup 0"), "waits for the user", "iolink backup upload")
        refused(1, "write 0 0x18 early --backup", "nothing was written")
        same(text("backup upload 0"), "9 parameters backed up\n")
        text("wait 0")


main(globals())
