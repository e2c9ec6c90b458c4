# SPDX-License-Identifier: GPL-2.0
"""A machine with gateways that the host can reach, and a shell in it for the tests."""

import contextlib
import json
import os
import shlex
import socket
import subprocess
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
TOKEN = "a-token-for-the-tests-only"
END = "end of the output, with the status "


def free_ports(count):
    with contextlib.ExitStack() as stack:
        return [stack.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1]
                for _ in range(count)]


class Bench:
    def __init__(self):
        self.port, self.spare_port = free_ports(2)
        self.machine = subprocess.Popen(
            [TOP / "tools/vm/run", "--no-build", "--timeout", "3000",
             "--kernel", os.environ.get("IOLINK_VM_KERNEL", "6.1"),
             "--forward", str(self.port), "--forward", str(self.spare_port), "sh"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8", bufsize=1)
        self.shell(f"export IOLINK_IODD_PATH={shlex.quote(str(TOP / 'tools/vm/iodd'))} "
                   "IOLINK_STATE_DIR=/run/store XDG_DATA_HOME=/run/data; "
                   f"(umask 077; echo {TOKEN} >/run/token); mkfifo /run/ready")

    def close(self):
        """Returns the status, which also tells whether the kernel has complained."""
        self.machine.communicate("exit 0\n")
        return self.machine.returncode

    def shell(self, command):
        print(f'{{ {command}\n}} </dev/null 2>&1; echo "{END}$?"', file=self.machine.stdin)
        output = ""
        for line in self.machine.stdout:
            before, ended, status = line.partition(END)
            output += before
            if ended:
                assert int(status) == 0, f"{command}: {output}"
                return output
        raise AssertionError("the machine has stopped")

    def iolink(self, words, *more):
        return self.shell(shlex.join(["iolink", *words.split(), *map(str, more)]))

    def inside(self, port=0):
        return json.loads(self.iolink(f"--json sim show {port}"))

    def stored(self, index, port=0):
        [data] = [parameter["data"] for parameter in self.inside(port)["parameters"]
                  if parameter["index"] == index]
        return int(data, 16)

    def start(self, port, address="127.0.0.1", options="--token-file /run/token"):
        """The machine's network ends at the forwarded ports, whatever the address."""
        self.shell(f"iolink-gateway --listen {address}:{port} --state-directory /run/gateway "
                   f"{options} >/run/ready 2>/run/log & gateway{port}=$!; read -r _ </run/ready")
        return f"http://127.0.0.1:{port}/"

    def stop(self, port):
        self.shell(f"kill $gateway{port} && wait $gateway{port}")

    @contextlib.contextmanager
    def second_gateway(self, **how):
        url = self.start(self.spare_port, **how)
        try:
            yield url
        finally:
            self.stop(self.spare_port)

    def unplug_all(self):
        self.shell("iolink sim fault 0 clear; iolink sim remove all; rm -rf /run/store /run/data; "
                   "iolink set all mode off cycle 10ms vendor-id any device-id any revision any")
