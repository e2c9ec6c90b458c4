# SPDX-License-Identifier: GPL-2.0
"""What a machine boots from: the kernel, the initramfs and the tree of modules."""

import fcntl
import hashlib
import lzma
import os
import shutil
import struct
import subprocess
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

HERE = Path(__file__).resolve().parent
BOOT_MODULES = ["virtio_pci", "virtio_console", "9pnet_virtio", "9p", "overlay", "configfs"]
# Debian's modules that a job can load, besides those that ours depend on.
SPARE_MODULES = ["ledtrig_timer", "ledtrig_oneshot", "fixed"]


class Error(Exception):
    """A failure of the machine rather than of the command in it."""


def cache_directory() -> Path:
    base = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return Path(os.environ.get("IOLINK_CACHE") or base / "iolink")


def tool(*command: str | Path) -> str:
    path = os.environ.get("PATH", os.defpath) + ":/usr/sbin:/sbin"
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True,
                          env={**os.environ, "PATH": path}).stdout


def cached(directory: Path, name: str, inputs: Iterable[str | bytes],
           make: Callable[[Path], None], keep: int = 2) -> Path:
    """Return the file that make() writes for these inputs. Only the latest few are kept."""
    digest = hashlib.sha256(repr(list(inputs)).encode()).hexdigest()[:16]
    path = directory / f"{name}-{digest}"
    directory.mkdir(parents=True, exist_ok=True)
    with open(directory / f"{name}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not path.exists():
            make(directory / f"{name}.new")
            (directory / f"{name}.new").rename(path)
        path.touch()
        for old in sorted(directory.glob(f"{name}-*"), key=os.path.getmtime)[:-keep]:
            old.unlink()
    return path


def version_of(path: Path) -> str:
    status = path.stat()
    return f"{path} {status.st_size} {status.st_mtime_ns}"


def module_name(path: Path) -> str:
    return path.name.partition(".ko")[0].replace("-", "_")


class Kernel:
    """A kernel in the cache, as scripts/fetch-kernel lays it out."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.directory = cache_directory() / "kernels" / name
        if not (self.directory / "image.done").exists():
            raise Error(f"kernel {name} is not there yet; run without --no-build")
        self.release = (self.directory / "release").read_text().strip()
        self.module_directory = self.directory / "image/lib/modules" / self.release
        self.version = version_of(self.directory / "vmlinuz")
        # The programs of the host are of no use to an arm64 machine.
        self.sysroot = cache_directory() / "sysroots/arm64" if name == "arm64" else None
        self.busybox = (self.sysroot or Path("/")) / "bin/busybox"

    def copy_module(self, source: Path, target: Path) -> None:
        """Leave out what is slow to load under emulation: compression, signature, debug data."""
        data = source.read_bytes()
        target.write_bytes(lzma.decompress(data) if source.suffix == ".xz" else data)
        tool("aarch64-linux-gnu-objcopy" if self.sysroot else "objcopy",
             "--strip-debug", "--remove-section=.BTF", target)

    def with_dependencies(self, names: list[str], ours: list[Path]) -> list[Path]:
        """The files of these modules and of all they need, in the order for loading."""
        files = {module_name(path): path
                 for path in [*self.module_directory.glob("kernel/**/*.ko*"), *ours]}
        order: list[Path] = []

        def add(name: str) -> None:
            path = files.get(name.replace("-", "_"))  # or else it is built in
            if path and path not in order:
                for needed in tool("modinfo", "-F", "depends", path).strip().split(","):
                    add(needed)
                order.append(path)

        for name in names:
            add(name)
        return order

    def image(self) -> Path:
        """The kernel unpacked, which spares the emulator seconds of that work."""
        if self.sysroot:
            return self.directory / "vmlinuz"  # which on arm64 is not packed

        def make(target: Path) -> None:
            image = (self.directory / "vmlinuz").read_bytes()
            # The fields are in the kernel's Documentation/arch/x86/boot.rst.
            offset, length = struct.unpack_from("<II", image, 0x248)
            start = (image[0x1f1] + 1) * 512 + offset
            payload = image[start:start + length]
            unpacker = {0xfd: "xz", 0x28: "zstd", 0x1f: "gzip"}[payload[0]]
            if unpacker != "gzip":
                payload = payload[:-4]  # the size, which only gzip has in its format
            with open(target, "wb") as out:
                subprocess.run([unpacker, "-dc"], input=payload, stdout=out, check=True)

        return cached(self.directory / "vm", "vmlinux", [self.version], make)

    def helper_module(self, name: str) -> Path:
        """Build the module in this directory of tools/vm."""
        sources = [HERE / name / "Kbuild", HERE / name / f"vm-{name}.c"]

        def make(target: Path) -> None:
            with tempfile.TemporaryDirectory() as temporary:
                for source in sources:
                    shutil.copy(source, temporary)
                tool("env", "-i", "PATH=/usr/bin:/bin", "make", "-C", self.directory / "build",
                     f"M={temporary}", "CONFIG_DEBUG_INFO_BTF_MODULES=", "modules")
                shutil.copy(Path(temporary) / f"vm-{name}.ko", target)

        inputs = [self.version, *map(Path.read_text, sources)]
        return cached(self.directory / "vm", name, inputs, make)

    def initramfs(self, extra_modules: list[Path]) -> Path:
        def make(target: Path) -> None:
            with tempfile.TemporaryDirectory() as temporary, open(target, "wb") as out:
                root = Path(temporary)
                for name in "bin dev job layers modules proc root sys".split():
                    (root / name).mkdir()
                shutil.copy(self.busybox, root / "bin")
                shutil.copy(HERE / "init", root)
                modules = self.with_dependencies(BOOT_MODULES, []) + extra_modules
                for number, module in enumerate(modules):
                    name = f"{number:02}-{module_name(module)}.ko"
                    self.copy_module(module, root / "modules" / name)
                names = "\n".join(str(path.relative_to(root)) for path in sorted(root.rglob("*")))
                subprocess.run(["cpio", "--quiet", "-o", "-H", "newc", "-R", "0:0"], cwd=root,
                               input=names.encode(), stdout=out, check=True)

        inputs = [self.version, version_of(self.busybox), (HERE / "init").read_text(),
                  *BOOT_MODULES, *map(str, extra_modules)]
        return cached(self.directory / "vm", "initramfs", inputs, make, keep=4)

    def module_archive(self, ours: list[Path], wanted: list[str], directory: Path) -> Path:
        """A tar file of what the machine has in /lib/modules/RELEASE."""
        def make(target: Path) -> None:
            with tempfile.TemporaryDirectory() as temporary:
                tree = Path(temporary) / "lib/modules" / self.release
                tree.mkdir(parents=True)
                for name in "modules.builtin", "modules.builtin.modinfo", "modules.order":
                    shutil.copy(self.module_directory / name, tree)
                names = [*map(module_name, ours), *SPARE_MODULES, *wanted]
                for module in self.with_dependencies(names, ours):
                    self.copy_module(module, tree / (module.name.partition(".ko")[0] + ".ko"))
                tool("depmod", "-b", temporary, self.release)
                tool("tar", "-cf", target, "-C", tree, ".")

        inputs = [self.version, *SPARE_MODULES, *wanted, *map(version_of, ours)]
        return cached(directory, "modules", inputs, make, keep=4)
