#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# A short run of the engine's fuzzer, with a fixed seed. "make fuzz" runs it for longer.

build=${IOLINK_BUILD:-build}
mkdir -p "$build/fuzz"

echo "KTAP version 1"
echo "1..1"
log=$("$build/selftests/engine/fuzzer" -seed=1 -runs=20000 -len_control=0 \
	-artifact_prefix="$build/fuzz/" 2>&1)
status=$?
if [ $status -eq 0 ]; then
	printf '%s\n' "$log" | sed -n 's/.*DONE */# /p'
	echo "ok 1 fuzz"
else
	printf '%s\n' "$log" | tail -n 60 | sed 's/^/# /'
	echo "not ok 1 fuzz"
fi
exit $status
