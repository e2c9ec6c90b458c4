#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Short runs of the fuzzer, with a fixed seed. "make fuzz-iodd" runs it for longer.

build=${IOLINK_BUILD:-build}
mkdir -p "$build/fuzz"
failed=0

# NUMBER, NAME, RUNS, the input to start from
fuzz() {
	if log=$("$build/selftests/iodd/fuzzer" -seed=1 -runs="$3" -seed_inputs="$4" \
		-artifact_prefix="$build/fuzz/" 2>&1); then
		printf '%s\n' "$log" | sed -n 's/.*DONE */# /p'
		echo "ok $1 $2"
	else
		printf '%s\n' "$log" | tail -n 40 | sed 's/^/# /'
		echo "not ok $1 $2"
		failed=1
	fi
}

echo "KTAP version 1"
echo "1..2"
fuzz 1 reader 4000 selftests/iodd/samples/every-rule.xml
fuzz 2 codec 30000 selftests/iodd/samples/layout.txt
exit $failed
