# SPDX-License-Identifier: GPL-2.0
"""Run a command in a virtual machine that has the modules loaded and the built tools on PATH."""

import argparse
import contextlib
import fcntl
import os
import re
import shlex
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

from images import HERE, Error, Kernel, cache_directory, module_name
from machine import CLOCKS, GUEST_ADDRESS, RELAY_PORT, Machine

TOP = HERE.parent.parent
TIMED_OUT = 124
FAILED = 125
PORT_MAX = 65535
KERNEL_FAULT = re.compile(
    r"^(\[[^]]*\] *)*(WARNING:|BUG:|kernel BUG|Oops|UBSAN:|Kernel panic|general protection fault|"
    r"INFO: task .* blocked|rcu: INFO: .* stall|INFO: trying to register|irq \d+: nobody cared|"
    r"kmemleak: \d+ new suspected|-+\[ cut here \]-+)", re.MULTILINE)
EPILOG = """\
The command runs as root in the current directory. It sees the files of the host. What it writes
reaches the host only in the checkout, the build directory, the current directory and --share.
O, MODULES and DIRS in the environment mean what they mean to make. Variables whose names begin
with IOLINK_ are passed on.

The exit status is that of the command; or 124 after --timeout; or 125 if the kernel warned or
crashed, or the machine could not run.

examples:
  tools/vm/run -- sh -c 'iolink sim add --port 0 && iolink list'
  tools/vm/run --kernel 6.12-rt build/selftests/NAME
  tools/vm/run                    a shell
"""


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(text)


def port_argument(text: str) -> int:
    if positive(text) > PORT_MAX:
        raise argparse.ArgumentTypeError(f"{text!r} is not a TCP port")
    return int(text)


def directory_argument(text: str) -> Path:
    if not os.path.isdir(text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a directory")
    return Path(text).resolve()


def file_argument(text: str) -> Path:
    if not os.path.isfile(text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a file")
    return Path(text).resolve()


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="tools/vm/run", description=__doc__, epilog=EPILOG,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("--kernel", choices=["6.1", "6.12", "6.12-rt", "arm64", "debug"], default="6.1",
        help="one of Debian's kernels (default 6.1), or one with KASAN and lockdep; "
        "arm64 is 6.12-rt, and takes the simulated board from a device tree")
    add("--overlay", type=file_argument, action="append", default=[], metavar="DTBO",
        help="on arm64: simulate the board of this Raspberry Pi overlay, not the usual one")
    add("--time", choices=CLOCKS,
        help="exact (default): an instruction takes 1 ns and idle time is skipped; "
        "paced (default at a prompt and with --forward): idle time passes as on the wall; "
        "free (default with several CPUs or the debug kernel): the clock of the host")
    add("--cpus", type=positive, default=1, metavar="N", help="number of CPUs (default 1)")
    add("--timeout", type=positive, metavar="S", help="stop after S seconds of the host's time")
    add("--share", type=directory_argument, action="append", default=[], metavar="DIR",
        help="let the command write to DIR on the host")
    add("--forward", type=port_argument, action="append", default=[], metavar="PORT",
        help="pass connections to this TCP port of the host's 127.0.0.1 on to the machine's")
    add("--terminal", action="store_true",
        help="give the command this terminal (default without a command)")
    add("--no-build", action="store_true", help="do not build what is out of date")
    add("--no-modules", action="store_true", help="leave it to the command to load the modules")
    add("command", nargs=argparse.REMAINDER, metavar="[--] COMMAND...", help="default: a shell")
    args = parser.parse_args()

    if args.command[:1] == ["--"]:
        del args.command[0]
    args.terminal = (args.terminal or not args.command) and os.isatty(0)
    args.command = args.command or ["bash", "--norc"]
    if not args.time:
        args.time = ("free" if args.cpus > 1 or args.kernel == "debug"
                     else "paced" if args.terminal or args.forward else "exact")
    if args.cpus > 1 and args.time != "free":
        parser.error("several CPUs need --time free")
    if args.overlay and args.kernel != "arm64":
        parser.error("--overlay needs --kernel arm64")
    if args.forward and args.kernel in ("arm64", "debug"):
        parser.error(f"--forward does not work with --kernel {args.kernel}")
    return args


def build(kernel: str, output: Path, command: list[str]) -> None:
    variables = [f"{name}={os.environ[name]}" for name in ("MODULES", "DIRS") if name in os.environ]
    words = set(re.findall(r"[\w.-]+", " ".join(command), re.ASCII))
    variables.append(f"VM_WORDS={' '.join(words)}")
    environment = {name: value for name, value in os.environ.items()
                   if name not in ("MAKEFLAGS", "MAKELEVEL", "MFLAGS")}
    output.mkdir(parents=True, exist_ok=True)
    with open(output / "vm.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if subprocess.call(["make", "-s", f"O={output}", *variables, f"vm-{kernel}"], cwd=TOP,
                           env=environment, stdin=subprocess.DEVNULL, stdout=sys.stderr):
            raise Error("the build failed")


def built_modules(kernel: str, output: Path) -> list[Path]:
    tree = output / "modules" / kernel / "kernel"
    present = [path.parent.name for path in TOP.glob("kernel/*/Makefile")]
    directories = os.environ["MODULES"].split() if "MODULES" in os.environ else present
    # Drivers come before the simulator, so that they have probed when it has loaded.
    return [module for name in sorted(directories)
            for module in sorted((tree / name).rglob("*.ko"))]


def outermost(directories: list[Path]) -> list[Path]:
    """Leave out those that lie within another, and those whose place the machine needs."""
    wanted = {path for path in directories
              if path.parts[1:2] not in [(), ("dev",), ("proc",), ("sys",)]}
    return sorted(path for path in wanted if wanted.isdisjoint(path.parents))


def relay_script(ports: list[int]) -> list[str]:
    """QEMU delivers to the network card. A relay takes that on to the machine's loopback."""
    return [f"modprobe virtio_net && busybox ip address add {GUEST_ADDRESS}/24 dev eth0 && "
            f"busybox ip link set eth0 up || exit {FAILED}",
            *(f"socat TCP4-LISTEN:{RELAY_PORT + number},bind={GUEST_ADDRESS},fork,nodelay,"
              f"backlog=64 TCP4:127.0.0.1:{port},nodelay </dev/null >/dev/null 2>&1 &"
              for number, port in enumerate(ports))]


def check_free(ports: list[int]) -> None:
    for port in ports:
        try:
            socket.create_server(("127.0.0.1", port)).close()
        except OSError as error:
            raise Error(f"cannot forward port {port}: {os.strerror(error.errno)}") from None


def command_script(args: argparse.Namespace, output: Path, modules: list[str]) -> str:
    variables = {
        "PATH": f"{output}:{output}/examples:/usr/sbin:/usr/bin:/sbin:/bin",
        "HOME": "/root",
        "LANG": "C.UTF-8",
        "TERM": os.environ.get("TERM", "dumb"),
        "PS1": r"iolink-vm:\w\$ ",
        "PYTHONDONTWRITEBYTECODE": "1",
        "IOLINK_KERNEL_TOOLS": str(cache_directory() / "kernel-tools"),
        **{name: value for name, value in os.environ.items() if name.startswith("IOLINK_")},
        "IOLINK_BUILD": str(output),
        "IOLINK_VM_KERNEL": args.kernel,
        "IOLINK_VM_TIME": args.time,
        "IOLINK_VM_MODULES": " ".join(modules),
    }
    lines = [shlex.join(["export", *map("=".join, variables.items())]),
             f"cd {shlex.quote(os.getcwd())} || exit {FAILED}"]
    if modules and not args.no_modules:
        lines.append(f"modprobe -a {' '.join(modules)} || {{ dmesg | tail >&2; exit {FAILED}; }}")
    if args.forward:
        lines += relay_script(args.forward)
    return "\n".join([*lines, shlex.join(["exec", "env", "--", *args.command]), ""])


def write_job(job: Path, args: argparse.Namespace, kernel: Kernel, output: Path,
              shares: list[Path]) -> None:
    modules = built_modules(kernel.name, output)
    job.mkdir()
    shutil.copy(HERE / "guest", job)
    shutil.copy(HERE / "supervise", job)
    wanted = ["virtio_net"] if args.forward else []
    shutil.copy(kernel.module_archive(modules, wanted, output / "vm" / kernel.name),
                job / "modules.tar")
    (job / "command").write_text(command_script(args, output, list(map(module_name, modules))),
                                 errors="surrogateescape")
    columns, rows = shutil.get_terminal_size()
    # At a prompt, files are edited and rebuilt on the host meanwhile.
    cache = "mmap" if args.terminal else "loose"
    mounts = [shlex.join(["share", f"share{number}", str(path), cache])
              for number, path in enumerate(shares)]
    (job / "settings").write_text(
        f"now={int(time.time())}\n"
        f"foreign={'yes' if kernel.sysroot else ''}\n"
        f"terminal='{f'rows {rows} cols {columns}' if args.terminal else ''}'\n"
        f"mount_shares() {{ {'; '.join(mounts)}; }}\n")


def forward_input(target: socket.socket) -> None:
    with contextlib.suppress(OSError):
        while not os.isatty(0) and (data := os.read(0, 65536)):
            target.sendall(data)
    with contextlib.suppress(OSError):
        target.shutdown(socket.SHUT_WR)


def follow(machine: Machine, timeout: int | None) -> int:
    """Pass on the streams until the job ends, and return the exit status."""
    deadline = time.monotonic() + (timeout or float("inf"))
    stdout, stderr, port = (open(machine.directory / name, "rb")
                            for name in ("stdout", "stderr", "messages"))
    feeder = threading.Thread(target=forward_input, args=[machine.sockets["stdin"]], daemon=True)
    messages = b""
    while True:
        running = machine.running()
        messages += port.read()
        for source, target in (stdout, sys.stdout), (stderr, sys.stderr):
            target.buffer.write(source.read())
            target.flush()
        if messages.startswith(b"listening\n") and not feeder.ident:
            feeder.start()
        ended = re.search(rb"^exit (\d+)\n", messages, re.MULTILINE)
        if ended or not running or time.monotonic() > deadline:
            break
        time.sleep(0.02)
    machine.stop()

    if not ended:
        why = f"timed out after {timeout} s" if running else "the machine stopped"
        print(f"{machine.logs()}\ntools/vm/run: {why}".lstrip(), file=sys.stderr)
        return TIMED_OUT if running else FAILED
    log = "\n".join(re.findall(r"^log (.*)", messages.decode(errors="replace"), re.MULTILINE))
    for text in log, machine.logs():
        if fault := KERNEL_FAULT.search(text):
            report = text[fault.start():].splitlines()[:200]
            raise Error("the kernel reported a fault:\n" + "\n".join(report))
    return int(ended[1])


def main() -> int:
    args = parse_arguments()
    output = (TOP / (os.environ.get("O") or "build")).resolve()
    if not args.no_build:
        build(args.kernel, output, args.command)
    check_free(args.forward)
    kernel = Kernel(args.kernel)
    shares = outermost([TOP, output, Path.cwd(), *args.share])
    if kernel.sysroot:
        output /= kernel.name
    if kernel.name == "debug":
        helpers = [kernel.helper_module("awake")]
    else:
        helpers = [kernel.helper_module("iowait")] if args.time == "exact" else []

    with tempfile.TemporaryDirectory(prefix="iolink-vm.") as temporary:
        directory = Path(temporary)
        write_job(directory / "job", args, kernel, output, shares)
        initramfs = kernel.initramfs(helpers)
        machine = Machine(kernel, initramfs, args.time, args.cpus, shares, args.overlay,
                          args.forward, directory)
        try:
            machine.start(args.terminal)
            return follow(machine, args.timeout)
        finally:
            machine.stop()


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
    except BrokenPipeError:
        os._exit(128 + signal.SIGPIPE)
    except (Error, OSError, subprocess.CalledProcessError) as error:
        print(f"tools/vm/run: {error}", file=sys.stderr)
        sys.exit(FAILED)
