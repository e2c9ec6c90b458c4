# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Shared by the tests that run in the machine on a board from a device tree.

BOARD=/sys/kernel/config/iolink-sim/default
DRIVER=/sys/bus/spi/drivers/max14819

# The registers L+CnfgA, L+CnfgB, DrvrCurrLim and Clock
# shellcheck disable=SC2034
LPLUS_A=0x18 LPLUS_B=0x19 LIMIT=0x1c CLOCK=0x1d

# is EXPECTED COMMAND...: compare the words that COMMAND prints.
is() {
	expected=$1
	shift
	actual=$("$@" | xargs)
	[ "$actual" != "$expected" ] || return 0
	echo "# $*: \"$actual\", expected \"$expected\""
	return 1
}

# soon COMMAND...: deferred probes and regulators take their time.
soon() {
	for _ in 1 2 3 4 5 6 7 8 9 10; do
		"$@" >/dev/null && return
		sleep 0.2
	done
	"$@"
}

labels() {
	cat /sys/class/iolink/iolink*/label 2>/dev/null | sort
}

# register CHIP ADDRESS
register() {
	cut -d' ' -f$(($2 + 1)) "$BOARD/chip$1/registers"
}

# device CHIP
device() {
	cat "$BOARD/chip$1/device_name"
}

# delivers LABEL...: sensors on these ports give valid data, all at the same time.
delivers() {
	for label; do
		iolink sim add --port "$label" >/dev/null || return
	done
	for label; do
		iolink pd "$label" --json | grep -q '"valid": *true' || return
	done
	for label; do
		iolink sim remove "$label" >/dev/null || return
	done
}

# Do what udev does for each device on the bus.
load_by_modalias() {
	sed -n 's/^MODALIAS=//p' /sys/bus/spi/devices/*/uevent | xargs modprobe -qab
	[ -d $DRIVER ]
}

# run CASE...: each is a function, which fails at the first command that does.
run() {
	printf 'KTAP version 1\n1..%d\n' $#
	number=0 status=0
	for name; do
		number=$((number + 1))
		(
			set -e
			"$name"
		)
		# shellcheck disable=SC2181 # a condition would switch -e off
		if [ $? = 0 ]; then
			echo "ok $number $name"
		else
			dmesg | tail -n 5 | sed 's/^/# /'
			echo "not ok $number $name"
			status=1
		fi
	done
	exit $status
}
