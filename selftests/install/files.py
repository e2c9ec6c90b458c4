#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""make install and uninstall, into a DESTDIR. "make test-install" does it on a real system."""

import os
import subprocess
import sys
from pathlib import Path

sys.path.append("selftests/vm")
import cases  # noqa: E402

BUILD = Path(os.environ["IOLINK_BUILD"])
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith("MAKE")}


def output(*command, **variables):
    return subprocess.run(command, env=ENVIRONMENT | variables, check=True, text=True, umask=0o077,
                          stdout=subprocess.PIPE).stdout


def make(target, root):
    output("make", f"O={BUILD}", "DIRS=lib tools/*", f"DESTDIR={root}", target)


def files(root):
    return {path for path in root.rglob("*") if path.is_symlink() or not path.is_dir()}


def test_installed_files_work_without_the_build_directory(scratch):
    root = scratch / "a root"
    make("install-userspace", root)
    prefix = root / "usr/local"
    for path in root.rglob("*"):
        assert path.stat().st_mode & 0o066 == 0o044, f"{path} has the mode of the umask"
    for path in [*prefix.glob("*bin/*"), prefix / "lib/libiolink.so.0"]:
        assert "PATH)" not in output("readelf", "-d", path, LC_ALL="C"), path
    assert "ExecStart=/usr/local/sbin/iolinkd" in \
        (prefix / "lib/systemd/system/iolinkd.service").read_text()

    library = {"LD_LIBRARY_PATH": str(prefix / "lib"), "HOME": str(scratch)}
    assert f"{prefix}/share/iolink/iodd/" in \
        output(prefix / "bin/iolink", "--json", "iodd", "list", **library).replace("\\/", "/")
    output(prefix / "sbin/iolinkd", "--check", "--config", root / "etc/iolink/iolinkd.conf",
           **library)
    for header in prefix.glob("include/*.h"):
        output("gcc", "-std=c11", "-Wall", "-Werror", "-fsyntax-only", f"-I{prefix}/include",
               header)
    [package] = prefix.glob("lib/python3*/*-packages/iolink")
    output(sys.executable, "-c", "import iolink", PYTHONPATH=str(package.parent), **library)

    make("uninstall-userspace", root)
    assert files(root) == set()
    assert not (prefix / "share/iolink").exists()
    assert not package.exists()


def test_an_edited_configuration_is_kept(root):
    configuration = root / "etc/iolink/iolinkd.conf"
    make("install-service", root)
    configuration.write_text("[X1]\nmode = off\n")
    make("install-service", root)
    make("uninstall-service", root)
    assert files(root) == {configuration}
    assert configuration.read_text() == "[X1]\nmode = off\n"


cases.main(globals())
