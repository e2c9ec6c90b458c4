#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0
"""scripts/run-tests must not let a broken test pass, nor hide a skip."""

import subprocess

import cases


def run(directory, script, timeout=""):
    test = directory / "test"
    test.write_text(f"#!/bin/sh\n{script}\n")
    test.chmod(0o755)
    return subprocess.run([cases.TOP / "scripts/run-tests", "--logs", directory / "logs",
                           f"host:{test}:{timeout}"], capture_output=True, text=True)


def expect(result, totals, *texts):
    assert result.stdout.splitlines()[-1] == totals, result
    assert result.returncode == (0 if " 0 failed" in totals else 1), result
    for text in texts:
        assert text in result.stdout, result


def test_passes_are_counted(directory):
    expect(run(directory, r"printf 'ok 1 a\n# note\nok 2 - b\n1..2\n'"), "2 passed, 0 failed")


def test_failure_counts_despite_exit_status_zero(directory):
    expect(run(directory, r"printf '1..2\nok 1 a\n# why\nnot ok 2 b\n'"),
           "1 passed, 1 failed", "test: b", "# why")


def test_exit_status_counts_despite_good_results(directory):
    expect(run(directory, r"printf '1..1\nok 1 a\n'; exit 3"), "1 passed, 1 failed", "status 3")


def test_skip_status_needs_a_skip(directory):
    expect(run(directory, r"printf '1..1\nok 1 a\n'; exit 4"), "1 passed, 1 failed")


def test_crash_after_the_last_result_fails(directory):
    expect(run(directory, r"printf '1..1\nok 1 a\n'; kill -SEGV $$"),
           "1 passed, 1 failed", "signal 11")


def test_silence_fails(directory):
    expect(run(directory, ":"), "0 passed, 1 failed", "no results")


def test_early_end_fails(directory):
    expect(run(directory, r"printf '1..3\nok 1 a\n'"), "1 passed, 1 failed", "1 of 3")


def test_missing_plan_fails(directory):
    expect(run(directory, "echo ok 1 a"), "1 passed, 1 failed", "no plan")


def test_empty_plan_fails(directory):
    expect(run(directory, "echo 1..0"), "0 passed, 1 failed", "no cases")


def test_bailing_out_fails(directory):
    expect(run(directory, r"printf '1..1\nok 1 a\nBail out! no more\n'"), "1 passed, 1 failed")


def test_hang_fails(directory):
    result = run(directory, "sleep 600", timeout=1)
    assert result.returncode == 1 and "timed out" in result.stdout, result


def test_skips_show_their_reason(directory):
    expect(run(directory, r"printf '1..2\nok 1 a\nok 2 b # SKIP no vectors\n'"),
           "1 passed, 0 failed, 1 skipped", "b: no vectors")
    expect(run(directory, "echo '1..0 # SKIP no chip'; exit 4"),
           "0 passed, 0 failed, 1 skipped", "no chip")


def test_subtests_count_instead_of_their_parent(directory):
    expect(run(directory, r"printf '1..1\n  1..2\n  ok 1 x\n  ok 2 y\nok 1 a\n'"),
           "2 passed, 0 failed")
    expect(run(directory, r"printf '1..1\n  1..2\n  ok 1 x\n  not ok 2 y\nok 1 a\n'"),
           "1 passed, 1 failed")


def test_no_tests_is_an_error(directory):
    result = subprocess.run([cases.TOP / "scripts/run-tests", "--logs", directory],
                            capture_output=True, text=True)
    assert result.returncode == 1 and "no test matches" in result.stderr, result


cases.main(globals())
