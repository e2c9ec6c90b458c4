#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""The Python package on simulated devices."""

import asyncio
import contextlib
import ctypes
import errno
import io
import os
import re
import signal
import sys
import tempfile
import textwrap
import threading
import time
from pathlib import Path

ctypes.CDLL(f"{os.environ['IOLINK_BUILD']}/libiolink.so.0")
sys.path += ["selftests/cli", "python"]
import iolink  # noqa: E402
from harness import contains, device, main, same, text, value  # noqa: E402


@contextlib.contextmanager
def raises(kind, *parts, **attributes):
    try:
        yield
    except kind as error:
        contains(str(error), *parts)
        same({name: getattr(error, name) for name in attributes}, attributes)
    else:
        raise AssertionError(f"no {kind.__name__}")


def outputs_at_the_device(port):
    time.sleep(0.02)
    sample = port.newest()
    return sample.outputs, sample["Lamp lit"].value


def test_the_five_lines_of_the_manual():
    manual = Path("Documentation/python.rst").read_text()
    lines = textwrap.dedent(re.search(r"::\n\n((?:(?:  .*)?\n)+)", manual)[1])
    same(len(lines.strip().splitlines()), 5)
    with device(0), contextlib.redirect_stdout(io.StringIO()) as printed:
        text("sim set 0 distance 250")
        time.sleep(0.02)
        exec(lines, {})
    same(printed.getvalue(), "250 mm\n" * 10)


def test_status_settings_and_parameters():
    with raises(iolink.Error, "X9"):
        iolink.Port("X9")
    with iolink.Port(0) as port:
        same((port.status().state, port.status().reason), ("off", "port-off"))
        with raises(iolink.LinkError):
            port.read_index(0x10)
        with raises(iolink.Timeout):
            port.wait(timeout=0.01)
        with raises(iolink.Error, "cycle"):
            port.configure(cycle="soon")
        with device(0):
            port.configure(cycle="4ms", slow_device=False)
            status = port.wait(timeout=5)
            same((status.label, status.cycle, status.device.vendor_id, status.device.revision),
                 ("X1", 0.004, 65000, "1.1"))
            same([each.state for each in iolink.ports()], ["operate"] + ["off"] * 7)

            port.write("Switch point", 750)
            same(port.read("switch point"), iolink.Value("Switch point", 750, "mm", 750, "750 mm"))
            same(value("read 0", "Switch point")["data"], "02ee")
            with raises(iolink.Error, "Switch point", errno=errno.ERANGE):
                port.write("Switch point", 1e6)
            port.write_index(0x18, "Tür, 7".encode())
            same(port.read("V_ApplicationSpecificTag").value, "Tür, 7")
            with raises(iolink.DeviceError, code=0x8011):
                port.read_index(0x999)
            with raises(ValueError, "65552"):
                port.write_index(0x10010, b"x")
            with raises(TypeError):
                port.write_index(0x18, 5)
            port.configure(cycle="auto")
    with raises(ValueError, "closed"):
        port.status()


def test_a_port_at_400_us_is_followed_with_no_sample_lost():
    with device(0, "--cycle 400us --pdin 2 --pdout 0 --input counter"), iolink.Port(0) as port:
        same(port.status().cycle, 0.0004)
        # So short a queue overflows unless the reader keeps the pace.
        samples = list(port.samples(count=1500, queue=64, decode=False))
        same([sample.seq - samples[0].seq for sample in samples], list(range(1500)))
        same({(second.data[-1] - first.data[-1]) % 256
              for first, second in zip(samples, samples[1:])}, {1})

        with port.samples(queue=4, decode=False) as slow:
            first = next(slow)
            time.sleep(0.02)
            late = next(sample for sample in slow if sample.lost)
            assert 30 < late.lost < late.seq - first.seq


def test_samples_are_decoded_for_their_own_device():
    with iolink.Port(0) as port, port.samples(timeout=5) as samples:
        with device(0):
            text("sim set 0 distance 123")
            old = next(sample for sample in samples
                       if sample.valid and sample["Distance"].value == 123)
            text("sim set 0 valid off")
            invalid = next(sample for sample in samples if not sample.valid)
            same((invalid["Distance"].value, invalid["Distance"].status), (None, "pd_invalid"))
        with device(0, "--profile SSP4.1.1"):
            text("sim set 0 measurement 0.25")
            time.sleep(0.02)
            since = port.newest().seq
            new = next(sample for sample in samples if sample.seq >= since)
            same((new["mdc1"].value, new["mdc1"].unit, new["ssc1.1"].value), (0.25, "m", True))
            same(port.teach()["sp1"].value, 0.25)
            text("sim set 0 measurement no-data")
            time.sleep(0.02)
            same((port.newest()["mdc1"].value, str(port.newest()["mdc1"])), (None, "no_data"))
        same(str(old["Temperature"])[-2:], "°C")
        with raises(KeyError, "Distance"):
            old["mdc1"]
        with device(0, "--device-id 77"), raises(iolink.Error, errno=errno.ENOENT):
            port.newest().values


def test_outputs():
    with iolink.Port(0) as port:
        with device(0):
            with port.outputs() as outputs:
                with raises(iolink.Error, errno=errno.EBUSY):
                    port.outputs()
                with raises(iolink.Error, "Horn"):
                    outputs.set({"Lamp": True, "Horn": 1})
                outputs.set({})
                same(outputs_at_the_device(port), (b"\0", False))
                outputs.set({"Lamp": "On"})
                same(outputs_at_the_device(port), (b"\1", True))
            same(outputs_at_the_device(port), (b"\0", False))

            with port.outputs(watchdog=0.1) as outputs:
                outputs.write(b"\1")
                time.sleep(0.15)
                with raises(iolink.Error, "fail-safe"):
                    outputs.write(b"\1")
                same(outputs_at_the_device(port), (b"\0", False))

            # Outputs that were asked for with one device never reach the next.
            outputs = port.outputs()
            text("sim remove 0")
            text("sim add --port 0")
            with raises(iolink.LinkError):
                outputs.set({"Lamp": True})
            same(outputs_at_the_device(port), (b"\0", False))
            port.close()
            same(iolink.ports()[0].owned, False)


def linger_until_closed(pipe):
    """Like a worker of multiprocessing."""
    if not os.fork():
        os.close(pipe[1])
        os.read(pipe[0], 1)
        os._exit(0)


def test_a_forked_worker_does_not_keep_the_outputs():
    pipe = os.pipe()
    with device(0), iolink.Port(0) as port:
        with port.outputs() as outputs:
            outputs.write(b"\1")
            linger_until_closed(pipe)
            same(outputs_at_the_device(port), (b"\1", True))
        same(outputs_at_the_device(port), (b"\0", False))

        owner = os.fork()
        if not owner:
            try:
                outputs = iolink.Port(0).outputs()
                outputs.write(b"\1")
                linger_until_closed(pipe)
                signal.pause()
            finally:
                os._exit(1)
        try:
            assert any(sample.outputs == b"\1" for sample in port.samples(count=5000, decode=False))
            time.sleep(0.5)
        finally:
            os.kill(owner, signal.SIGKILL)
            os.waitpid(owner, 0)
        same(outputs_at_the_device(port), (b"\0", False))
    os.close(pipe[0])
    os.close(pipe[1])


def dimmer_with_two_scales():
    """Its level has steps of 0.5 % with the first unit, and of 1 % with the second."""
    xml = Path("selftests/param/dimmer.xml").read_text()
    data = re.search(r'<ProcessData id="P_Data">(.*?)</ProcessData>', xml, re.S)
    variants = (f'<ProcessData id="P_{unit}"><Condition variableId="V_Unit" value="{unit}"/>'
                f'{data[1].replace("_Data", name)}</ProcessData>'
                for unit, name in enumerate(["_Data", "_Coarse"]))
    return xml.replace(data[0], "".join(variants))


def test_outputs_follow_a_setting_that_changes_their_scale():
    def sent(outputs):
        outputs.set({"Level": 50})
        time.sleep(0.02)
        return port.newest().outputs[0]

    with tempfile.NamedTemporaryFile("w", suffix=".xml") as file:
        print(dimmer_with_two_scales(), file=file, flush=True)
        with device(0, file.name), iolink.Port(0, file.name) as port, port.outputs() as outputs:
            same(sent(outputs), 100)
            port.write("Unit", "Fahrenheit")
            same(sent(outputs), 50)
            port.write_index(64, b"\0")
            same(sent(outputs), 100)


def test_asyncio():
    async def cross_the_limit(port):
        async def distances():
            return [sample["Distance"].unit async for sample in port.samples(count=50)]

        events = port.events(count=1, timeout=5)
        units, _ = await asyncio.gather(distances(), port.write_async("Temperature limit", 10))
        same(units, ["mm"] * 50)
        same((await port.read_async("Temperature limit")).value, 10)
        with raises(iolink.Timeout):
            await anext(iolink.Port(5).samples(timeout=0.05))
        return [event async for event in events]

    with device(0), iolink.Port(0) as port:
        [event] = asyncio.run(cross_the_limit(port))
        same((event.port, event.source, event.mode, event.lost), (0, "device", "appears", 0))
        same([fault.code for fault in port.status().faults], [event.code])
        contains(event.text.lower(), "too hot")


def test_a_slow_parameter_does_not_hold_up_the_outputs():
    with device(0, "--busy 500ms"), iolink.Port(0) as port, port.outputs(watchdog=0.1) as outputs:
        reader = threading.Thread(target=port.read_index, args=[0x10])
        reader.start()
        writes = 0
        while reader.is_alive():
            outputs.write(b"\1")
            writes += 1
            time.sleep(0.02)
        assert writes > 15


main(globals())
