# SPDX-License-Identifier: GPL-2.0
"""What the benchmark measures, and the targets for the results."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

Figures = dict[str, float]
Results = dict[str, Figures]

TIGHT_NS = 400_000
# The shortest cycle of the userspace stack that the CPU targets are relative to.
PEER_CYCLE_US = 12400
# At 0.4 ms, a reader of this many samples at a time wakes about as often as that stack does.
BATCH = 32
COSTS = list(product((1, 8), (PEER_CYCLE_US, 400), (1, BATCH)))


@dataclass
class Measurement:
    arguments: list[str]
    kernel: str = "6.1"


@dataclass
class Row:
    measure: str
    result: str
    target: str = ""
    met: bool | None = None
    # A target for CPU time or latency is reported, and does not fail the run.
    binding: bool = True


def cost_name(ports: int, cycle_us: int, batch: int) -> str:
    return f"cost {ports} at {cycle_us} by {batch}"


def cost(ports: int, cycle_us: int, batch: int) -> Measurement:
    seconds = 4 * BATCH * cycle_us / 1e6 * (4 if ports <= 8 else 1)
    return Measurement(["cost", str(seconds), str(ports), str(cycle_us), str(batch)])


def measurements(seconds: float, peer: str | None) -> dict[str, Measurement]:
    """The longest come first."""
    result = {f"tight {timing}, {traffic}": Measurement(["tight", str(seconds), timing, traffic])
              for timing, traffic in product(("fastest", "slowest"), ("plain", "isdu"))}
    result |= {
        "sync": Measurement(["sync", str(seconds)]),
        "latency": Measurement(["latency", str(int(seconds * 1000))], "6.12-rt"),
        "output": Measurement(["output", str(int(seconds * 100)), "150"]),
        "snapshot": Measurement(["snapshot", str(seconds / 20)]),
        "economy": Measurement(["economy"]),
        "memory": Measurement(["memory", "80", "plain"]),
        "memory with gpio": Measurement(["memory", "80", "gpio"]),
        "simulator": Measurement(["simulator", "5", str(PEER_CYCLE_US)]),
    }
    for shape in [*COSTS, (1, 4000, 1), (80, 4000, 1)]:
        result[cost_name(*shape)] = cost(*shape)
    if peer:
        result["cost of peer"] = Measurement(["peer", "5", peer])
    return result


def judge_tight(results: Results) -> Iterator[Row]:
    for name, run in results.items():
        if not name.startswith("tight"):
            continue
        shortest, longest = (100 * (run[key] / TIGHT_NS - 1)
                             for key in ("shortest_ns", "longest_ns"))
        faults = sum(run[key] for key in ("missed_cycles", "retries", "lost_samples",
                                          "failed_requests"))
        worked = run["samples"] > 0.9 * run["count"] > 0 and (run["requests"] or "plain" in name)
        yield Row(f"8 ports at 0.4 ms: {name[6:]}",
                  f"{run['count']:.0f} periods, {shortest:+.1f} to {longest:+.1f} %, "
                  f"{faults:.0f} missed or lost", "-1 to +10 %, none",
                  bool(worked) and not faults and shortest >= -1 and longest <= 10)


def judge_cost(results: Results) -> Iterator[Row]:
    peer = results.get("cost of peer")
    if peer:
        yield Row(f"CPU of the other master at {peer['cycle_us'] / 1000:.1f} ms",
                  f"{peer['instructions']:.0f} instructions, {peer['spi_transfers']:.0f} transfers")
    if "simulator" in results:
        yield Row("CPU with no master, which every figure includes",
                  f"{results['simulator']['instructions']:.0f} instructions")

    for ports, cycle_us, batch in COSTS:
        run = results.get(cost_name(ports, cycle_us, batch))
        if not run:
            continue
        row = Row(f"CPU, {ports} at {cycle_us / 1000} ms, reading {batch} at a time",
                  f"{run['instructions']:.0f} instructions", binding=False)
        if peer:
            ratio, target = peer["instructions"] / run["instructions"], 5 if ports == 1 else 10
            row.result += f", 1/{ratio:.1f}"
            row.target, row.met = f"1/{target}", ratio >= target
        yield row

    ours = [run for name, run in results.items() if name.startswith("cost") and run is not peer]
    if ours:
        # The counters are read one after the other, while a cycle may be under way.
        most = round(max(run["spi_transfers"] for run in ours), 1)
        lost = sum(run["lost_samples"] for run in ours)
        yield Row("SPI transfers per M-sequence", f"{most} at most", "3", most <= 3)
        yield Row("Missed or lost in the CPU runs", f"{lost:.0f}", "none", not lost)


def judge_scale(results: Results) -> Iterator[Row]:
    one, many = results.get(cost_name(1, 4000, 1)), results.get(cost_name(80, 4000, 1))
    if one and many:
        yield Row("CPU, 80 ports on ten buses at 4 ms", f"{many['instructions']:.0f} instructions",
                  f"{one['instructions']:.0f}, of one port",
                  many["instructions"] <= one["instructions"], binding=False)
    if "memory" in results:
        kib = results["memory"]["octets_per_port"] / 1024
        yield Row("Kernel memory of a port", f"{kib:.1f} KiB", "32 KiB", 0 < kib <= 32)
    if "memory with gpio" in results:
        kib = results["memory with gpio"]["octets_per_port"] / 1024
        yield Row("Kernel memory of a port with GPIO lines", f"{kib:.1f} KiB")


def judge_timing(results: Results) -> Iterator[Row]:
    if run := results.get("latency"):
        yield Row("Last bit to a woken reader, 6.12-rt",
                  f"{run['p999_ns'] / 1000:.1f} us at 99.9 %, "
                  f"{run['worst_ns'] / 1000:.1f} at worst",
                  "40 us", run["p999_ns"] <= 40_000, binding=False)
    if run := results.get("output"):
        yield Row("Output written 150 us ahead", f"{run['late']:.0f} of {run['cycles']:.0f} late",
                  "none", not run["late"])
    if run := results.get("sync"):
        earliest, latest, drift = (run[key] / 1000
                                   for key in ("earliest_ns", "latest_ns", "drift_ns"))
        yield Row("8 synchronous ports at 1 ms",
                  f"{earliest:+.1f} to {latest:+.1f} us, drift {drift:+.1f} us", "25 us, no drift",
                  max(-earliest, latest) <= 25 and abs(drift) < 1 and not run["sync_lost"])


def judge_economy(results: Results) -> Iterator[Row]:
    if run := results.get("snapshot"):
        yield Row("Newest sample through mmap",
                  f"{run['torn']:.0f} of {run['reads']:.0f} torn, "
                  f"{'a' if run['made_system_call'] else 'no'} system call", "none",
                  run["samples"] > 0 and not run["torn"] and not run["made_system_call"])
    if run := results.get("economy"):
        for key, what in (("startup", "Wake-up to first sample"), ("write", "232-octet write"),
                          ("read", "232-octet read")):
            fewest = run[key + "_fewest"]
            yield Row(what, f"{run[key]:.0f} M-sequences", f"{fewest:.0f} + 10 %",
                      run[key] <= 1.1 * fewest)


def judge(results: Results) -> list[Row]:
    judges = judge_tight, judge_timing, judge_economy, judge_cost, judge_scale
    return [row for judge_some in judges for row in judge_some(results)]
