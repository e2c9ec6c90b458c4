# SPDX-License-Identifier: GPL-2.0
"""QEMU: boot a kernel once, save the machine, and start every job from that state."""

import ctypes
import json
import os
import shlex
import shutil
import signal
import socket
import subprocess
import time
from pathlib import Path
from typing import Any

from images import Error, Kernel, cached, version_of
from tree import device_tree

CLOCKS: dict[str, list[str]] = {
    "exact": ["-icount", "shift=0,sleep=off"],
    "paced": ["-icount", "shift=0,sleep=on"],
    "free": [],
}
KERNEL_ARGUMENTS = ("console=ttyS0 loglevel=5 panic=-1 oops=panic preempt=full mitigations=off "
                    "nokaslr no_timer_check tsc=reliable cryptomgr.notests init_on_alloc=0 "
                    "nosoftlockup audit=0 printk.devkmsg=on log_buf_len=1M")
BOOT_TIMEOUT = 600
GUEST_ADDRESS = "10.0.2.15"
# Forwarded ports arrive from this one on, below those that a job is likely to use.
RELAY_PORT = 900
PR_SET_PDEATHSIG = 1


def die_with_parent() -> None:
    ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)


def quoted(path: Path) -> str:
    return str(path).replace(",", ",,")


class Machine:
    """The files "console", "stdout", "stderr" and "messages" in its directory grow as it runs."""

    def __init__(self, kernel: Kernel, initramfs: Path, clock: str, cpus: int,
                 shares: list[Path], overlays: list[Path], forwards: list[int],
                 directory: Path) -> None:
        self.kernel = kernel
        self.shares = shares
        self.forwards = forwards
        self.directory = directory
        self.process: subprocess.Popen[bytes] | None = None
        self.sockets: dict[str, socket.socket] = {}
        self.qemu = shutil.which(f"qemu-system-{'aarch64' if kernel.sysroot else 'x86_64'}") or ""
        if not self.qemu:
            raise Error("QEMU is not installed; run without --no-build")
        # The ACPI tables of "pc" compute their interrupt routing, which is slow under KASAN.
        board, memory = ("q35", "2G") if kernel.name == "debug" else ("pc", "1G")
        cpu, arguments = "qemu64,+rdrand", KERNEL_ARGUMENTS
        if kernel.sysroot:
            board, cpu, arguments = "virt", "cortex-a72", arguments.replace("ttyS0", "ttyAMA0")
        system = ["-machine", board, "-accel", "tcg", "-cpu", cpu, "-smp", str(cpus), "-m", memory]
        # init hears from us on ttyS1, and "virt" has no port of that kind.
        start = (["-device", "pci-serial", "-device", "pci-serial,chardev=start"] if kernel.sysroot
                 else ["-serial", "chardev:start"])
        # All that a saved state depends on.
        self.hardware = [
            "-nodefaults", "-no-user-config", "-display", "none", "-no-reboot",
            *system, *CLOCKS[clock],
            "-kernel", str(kernel.image()), "-initrd", str(initramfs), "-append", arguments,
            "-serial", "chardev:console", *start, "-mon", "qmp,mode=control",
            "-device", "virtio-serial-pci,max_ports=5,ioeventfd=off",
            "-device", "virtconsole,chardev=terminal,nr=0",
        ]
        for number, name in enumerate(["stdin", "stdout", "stderr", "messages"], 1):
            self.hardware += ["-device", f"virtserialport,chardev={name},nr={number}"]
        for tag in self.exports():
            self.hardware += ["-device", f"virtio-9p-pci,fsdev={tag},mount_tag={tag}"]
        if forwards:
            self.hardware += ["-device", "virtio-net-pci,netdev=network,romfile="]
        if kernel.sysroot:
            self.hardware += ["-dtb", str(device_tree(kernel, [self.qemu, *system], overlays))]

    def exports(self) -> dict[str, str]:
        exports = {"host": "/,readonly=on", "job": quoted(self.directory / "job")}
        if self.kernel.sysroot:
            exports["sysroot"] = f"{quoted(self.kernel.sysroot)},readonly=on"
        # Unused slots keep the hardware, and so the saved state, the same for most jobs.
        for number in range(max(4, len(self.shares))):
            exports[f"share{number}"] = (quoted(self.shares[number]) if number < len(self.shares)
                                         else exports["job"])
        return exports

    def launch(self, arguments: list[str], terminal: bool = False) -> None:
        command = [self.qemu, *self.hardware, *arguments,
                   "-chardev", "stdio,id=terminal,signal=off" if terminal else "null,id=terminal"]
        for tag, path in self.exports().items():
            command += ["-fsdev", f"local,id={tag},security_model=none,multidevs=remap,path={path}"]
        if self.forwards:
            # With "restrict", the machine can reach nothing by itself.
            command += ["-netdev", "user,id=network,restrict=on,ipv6=off" + "".join(
                f",hostfwd=tcp:127.0.0.1:{port}-{GUEST_ADDRESS}:{RELAY_PORT + number}"
                for number, port in enumerate(self.forwards))]
        for name in "console", "stdout", "stderr", "messages":
            (self.directory / name).write_bytes(b"")
            command += ["-chardev", f"file,id={name},path={quoted(self.directory / name)}"]
        far_ends = []
        for name in "start", "qmp", "stdin":
            self.sockets[name], far = socket.socketpair()
            far_ends.append(far)
            command += ["-chardev", f"socket,id={name},fd={far.fileno()}"]
        with open(self.directory / "qemu", "wb") as log:
            self.process = subprocess.Popen(
                command, stdin=None if terminal else subprocess.DEVNULL, stderr=log,
                stdout=None if terminal else log, preexec_fn=die_with_parent,
                pass_fds=[far.fileno() for far in far_ends])
        for far in far_ends:
            far.close()
        self.replies = self.sockets["qmp"].makefile()

    def ask(self, command: str, **arguments: Any) -> Any:
        request = json.dumps({"execute": command, "arguments": arguments})
        self.sockets["qmp"].sendall(request.encode())
        for reply in map(json.loads, self.replies):
            if "error" in reply:
                raise OSError(reply["error"]["desc"])
            if "return" in reply:
                return reply["return"]
        raise OSError("QEMU has gone")

    def await_migration(self) -> None:
        while (status := self.ask("query-migrate").get("status")) != "completed":
            if status == "failed":
                raise OSError("the state of the machine was not transferred")
            time.sleep(0.01)

    def save_booted(self, target: Path) -> None:
        self.launch([])
        try:
            self.ask("qmp_capabilities")
            self.sockets["start"].settimeout(BOOT_TIMEOUT)
            if "booted\n" not in self.sockets["start"].makefile(errors="replace"):
                raise OSError("the machine stopped")
            self.ask("stop")
            self.ask("migrate-set-parameters", **{"max-bandwidth": 1 << 40})
            self.ask("migrate", uri=f"exec:cat >{shlex.quote(str(target))}")
            self.await_migration()
        except OSError as error:
            raise Error(f"kernel {self.kernel.name} did not boot: {error}\n{self.logs()}") from None
        finally:
            self.stop()

    def start(self, terminal: bool) -> None:
        state = cached(self.kernel.directory / "vm", "state",
                       [version_of(Path(self.qemu)), *self.hardware], self.save_booted, keep=6)
        self.launch(["-incoming", f"exec:cat {shlex.quote(str(state))}"], terminal)
        try:
            self.ask("qmp_capabilities")
            self.await_migration()
            self.sockets["start"].sendall(b"\n")
            self.ask("cont")
        except OSError as error:
            state.unlink(missing_ok=True)
            raise Error(f"the saved machine did not start: {error}\n{self.logs()}") from None

    def running(self) -> bool:
        return self.process is not None and self.process.poll() is None

    def stop(self) -> None:
        if self.process:
            self.process.terminate()  # lets QEMU restore the terminal
            try:
                self.process.wait(10)
            except subprocess.TimeoutExpired:
                self.process.kill()
                self.process.wait()

    def logs(self) -> str:
        text = "".join((self.directory / name).read_text(errors="replace")
                       for name in ("console", "qemu"))
        return os.linesep.join(line for line in text.splitlines()
                               if line and "terminating on signal" not in line)
