#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The fail-safe at a real shutdown. That ends the machine, so this test brings its own.

for kernel in 6.1 6.12-rt 6.12 none; do
	[ -e "$IOLINK_BUILD/modules/$kernel/done" ] && break
done
if [ "$kernel" = none ]; then
	echo "1..0 # SKIP no modules have been built"
	exit 4
fi

# The results go to the standard output, and the kernel's last words to the variable.
{
	console=$(O=$IOLINK_BUILD tools/vm/run --no-build --kernel "$kernel" -- \
		"$IOLINK_BUILD/selftests/core/shutdown-guest" 2>&1 >&3)
} 3>&1

case $console in
*WARNING:* | *BUG:* | *Oops* | *"Kernel panic"*) ;;
*"reboot: Power down"*) exit 0 ;;
esac
echo "$console" | sed 's/^/# /'
exit 1
