#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The example programs against the default simulated device.

examples=${IOLINK_BUILD:-build}/examples
number=0
failures=0

# check NAME EXPECTED ACTUAL
check() {
	number=$((number + 1))
	if [ "$2" = "$3" ]; then
		echo "ok $number $1"
	else
		printf 'expected: %s\ngot: %s\n' "$2" "$3" | sed 's/^/# /'
		echo "not ok $number $1"
		failures=$((failures + 1))
	fi
}

# Prints all that an example says, and then its exit status.
run() {
	"$examples/$1" "$2" 2>&1
	echo "exit $?"
}

echo "KTAP version 1"
echo "1..7"
iolink sim add --port 0 >/dev/null || exit
trap 'iolink sim remove 0 >/dev/null; iolink set 0 mode off' EXIT

check "print-inputs prints consecutive valid samples" "20 exit 0" "$(run print-inputs X1 |
	awk '$2 == "valid" && $3 ~ /^[0-9a-f]+$/ && (NR == 1 || $1 == seq + 1) { good++ }
	     { seq = $1; last = $0 } END { print good, last }')"
check "identify names the product" "product ID: SIM-1
exit 0" "$(run identify 0 | grep '^product ID\|^exit')"
check "blink switches three times" "on off on off on off exit 0" "$(run blink iolink0 | xargs)"

for example in print-inputs identify blink; do
	check "$example refuses an unknown port" "no such port: 'X99'
exit 1" "$(run $example X99)"
done
iolink set 1 mode off
check "blink says why a port has no outputs" \
	"iolink1: cannot write the outputs: the port is switched off
exit 1" "$(run blink 1)"

[ "$failures" -eq 0 ]
