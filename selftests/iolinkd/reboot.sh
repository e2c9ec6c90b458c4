#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# A device is replaced while the machine is off. Only the state directory lasts.

disk=$(mktemp -d) || exit
trap 'rm -rf "$disk"' EXIT
cat >"$disk/iolinkd.conf" <<EOF
[X1]
mode = manual
vendor-id = 65000
device-id = 1
backup = backup-restore
EOF

# A machine with the service and a fresh device, which runs the commands in $1.
boot() {
	O=$IOLINK_BUILD tools/vm/run --no-build --share "$disk" -- sh -ec "
		export IOLINK_STATE_DIR=$disk/state
		iolinkd --config $disk/iolinkd.conf &
		until grep -q manual /sys/class/iolink/iolink0/mode; do sleep 0.1; done
		iolink sim add --port 0
		$1" </dev/null 2>&1
}

echo "KTAP version 1"
echo "1..1"
if output=$(boot "iolink write 0 0x18 'Tank 7' --backup; sleep 1") &&
	output=$(boot "iolink read 0 0x18") && echo "$output" | grep -q "Tank 7"; then
	echo "ok 1 tag_survives_swap_and_reboot"
else
	echo "$output" | sed 's/^/# /'
	echo "not ok 1 tag_survives_swap_and_reboot"
	exit 1
fi
