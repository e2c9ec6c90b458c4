#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""The Python package against the library's recorded ABI, and its installation with pip."""

import ctypes
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

BUILD = os.environ["IOLINK_BUILD"]
ctypes.CDLL(f"{BUILD}/libiolink.so.0")
sys.path += ["selftests/vm", "python"]
import cases  # noqa: E402
from iolink import Value, _library  # noqa: E402

RECORD = Path("Documentation/ABI/recorded")
LETTERS = {"void": "v", "_Bool": "?", "bool": "?", "int": "i", "uint8_t": "B", "uint16_t": "H",
           "uint32_t": "I", "unsigned int": "I", "int64_t": "q", "uint64_t": "Q", "size_t": "N",
           "double": "d"}


def test_prototypes_are_those_of_the_library(_):
    corpus = ElementTree.parse(RECORD / "libiolink.abi")
    types = {node.get("id"): node for node in corpus.iter() if node.get("id")}

    def letter(user):
        node = types[user.get("type-id")]
        if node.tag == "pointer-type-def":
            target = types[node.get("type-id")]
            is_text = target.get("const") and types[target.get("type-id")].get("name") == "char"
            return "s" if is_text else "p"
        return "i" if node.tag == "enum-decl" else LETTERS[node.get("name")]

    functions = {node.get("name"): node for node in corpus.iter("function-decl")}
    for prototype, names in _library.PROTOTYPES.items():
        for name in names.split():
            node = functions[f"iolink_{name}"]
            parameters = "".join(map(letter, node.iter("parameter")))
            actual = letter(node.find("return")) + ":" + parameters
            assert prototype == actual, (name, actual)


def test_constants_are_those_of_the_headers(_):
    facts = (RECORD / "interfaces.txt").read_text().splitlines()
    constants = {name: value for name, value in vars(_library).items() if isinstance(value, int)}
    assert len(constants) > 20
    for name, value in constants.items():
        assert f"constant IOLINK_{name} = {value}" in facts, name


def test_each_function_has_a_prototype_and_a_use(_):
    source = "".join(path.read_text() for path in Path("python/iolink").glob("*.py"))
    difference = set(re.findall(r"\bc\.(\w+)", source)) ^ set(vars(_library.c))
    assert not difference, difference


def test_a_device_cannot_reach_the_terminal(_):
    assert str(Value("tag", "", text="Tür\x1b[2J\n\u202e")) == r"Tür\x1b[2J\n\u202e"


def test_pip_installs_it(scratch):
    shutil.copytree("python", scratch / "source")
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", "--no-index",
                    "--no-build-isolation", "--target", scratch / "site", scratch / "source"],
                   check=True, stderr=subprocess.DEVNULL)
    assert (scratch / "site/iolink/py.typed").exists()
    subprocess.run([sys.executable, "-c", "from iolink import Port"], check=True, cwd=scratch,
                   env={"PYTHONPATH": scratch / "site", "LD_LIBRARY_PATH": BUILD})


cases.main(globals())
