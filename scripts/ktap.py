# SPDX-License-Identifier: GPL-2.0
"""Judge a test program by its KTAP or TAP output and its exit status."""

import re
from dataclasses import dataclass, field

KSFT_SKIP = 4
PLAN = re.compile(r"( *)1\.\.(\d+)\s*(?:#\s*(?:skip\S*)?\s*(.*))?$", re.IGNORECASE)
RESULT = re.compile(r"( *)(not )?ok (\d+)\b(?: -)?\s*(.*)")
SKIP = re.compile(r"(.*?)\s*#\s*(?:skip|xfail|todo)\S*\s*(.*)", re.IGNORECASE)


@dataclass
class Outcome:
    passed: int = 0
    failed: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        text = f"{self.passed} passed, {len(self.failed)} failed"
        return f"{text}, {len(self.skipped)} skipped" if self.skipped else text


def judge(output: str, status: int) -> Outcome:
    """Count the innermost cases. Anything wrong with the program as a whole is one more failure."""
    outcome = Outcome()
    plans: dict[int, int] = {}  # by indentation, as are the results seen
    seen: dict[int, int] = {}
    reason = ""

    def close(depth: int) -> None:
        planned, reported = plans.pop(depth, None), seen.pop(depth, 0)
        if planned is None:
            outcome.failed.append("printed no plan" if reported else "printed no results")
        elif planned != reported:
            outcome.failed.append(f"reported {reported} of {planned} planned results")

    for line in output.splitlines():
        if line.startswith("Bail out!"):
            outcome.failed.append(line)
        elif plan := PLAN.match(line):
            depth = len(plan[1])
            # One program can run several suites in turn.
            if depth in plans:
                close(depth)
            plans[depth] = int(plan[2])
            reason = plan[3] or ""
        elif result := RESULT.match(line):
            depth = len(result[1])
            children = [deeper for deeper in {*plans, *seen} if deeper > depth]
            for deeper in children:
                close(deeper)
            seen[depth] = seen.get(depth, 0) + 1
            if result[2]:
                outcome.failed.append(result[4] or f"case {result[3]}")
            elif skip := SKIP.match(result[4]):
                outcome.skipped.append(": ".join(filter(None, skip.groups())) or "no reason given")
            elif not children:
                outcome.passed += 1

    for depth in {0, *plans, *seen}:
        close(depth)
    if not (outcome.passed or outcome.failed or outcome.skipped):
        if reason:
            outcome.skipped.append(reason)
        else:
            outcome.failed.append("has no cases")
    if status and not outcome.failed and not (status == KSFT_SKIP and outcome.skipped):
        outcome.failed.append(f"killed by signal {-status}" if status < 0
                              else f"exit status {status}")
    return outcome
