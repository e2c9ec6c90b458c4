#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The default board, and unloading the simulator with whatever driver is bound to it.

root=/sys/kernel/config/iolink-sim
count=0
failed=0

check() {
	name=$1
	shift
	count=$((count + 1))
	if "$@"; then
		echo "ok $count $name"
	else
		echo "not ok $count $name"
		failed=1
	fi
}

eight_ports() {
	[ "$(cat "$root"/default/chip*/port*/label | xargs)" = "X1 X2 X3 X4 X5 X6 X7 X8" ] &&
		[ -c "/dev/iolink-sim/$(cat "$root"/default/bus_name).3-1" ]
}

pinned_by_a_wire() {
	wire=$(cat "$root"/default/chip0/port0/wire_name)
	! rmmod iolink_sim 2>/dev/null 3<"/dev/iolink-sim/$wire"
}

without_default_board() {
	rmmod iolink_sim && modprobe iolink-sim default_board=0 && [ -z "$(ls "$root")" ]
}

reload() {
	rmmod iolink_sim && modprobe iolink-sim && eight_ports
}

echo "TAP version 13"
if [ ! -d "$root"/default ]; then
	echo "1..0 # SKIP the default board is not there"
	exit 4
fi
echo 1..4
check "the default board has eight ports" eight_ports
check "an open wire keeps the module" pinned_by_a_wire
check "it loads without the default board" without_default_board
check "it loads again" reload
exit $failed
