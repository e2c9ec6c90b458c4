#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# What every test in the machine may rely on.

count=0
status=0

check() {
	count=$((count + 1))
	if "$1"; then
		echo "ok $count $1"
	else
		echo "not ok $count $1"
		status=1
	fi
}

kernel_file_systems_are_mounted() {
	for type in configfs debugfs tracefs devtmpfs devpts; do
		grep -q " $type " /proc/mounts || return
	done
}

modules_are_loaded_and_can_be_found() {
	for module in $IOLINK_VM_MODULES; do
		grep -q "^$module " /proc/modules && modinfo -n "$module" >/dev/null || return
	done
}

kernel_is_the_one_named() {
	case $IOLINK_VM_KERNEL:$(uname -r) in
	6.1:6.1.* | 6.12-rt:6.12.*-rt-* | arm64:6.12.*-rt-arm64 | 6.12:6.12.* | debug:6.12.*) ;;
	*) return 1 ;;
	esac
}

loopback_is_up() {
	[ $(($(cat /sys/class/net/lo/flags) & 1)) = 1 ]
}

# Without vm-iowait the clock jumps to the timeout while the host looks for the first file.
reading_files_of_the_host_fires_no_timeout() {
	timeout 60 sh -c 'cat /usr/include/linux/[a-c]*.h >/dev/null' || return
	[ "$IOLINK_VM_TIME" != exact ] || [ "$(cut -d. -f1 /proc/uptime)" -le $((started + 1)) ]
}

started=$(cut -d. -f1 /proc/uptime)
echo "KTAP version 1"
echo "1..5"
check kernel_file_systems_are_mounted
check modules_are_loaded_and_can_be_found
check kernel_is_the_one_named
check loopback_is_up
check reading_files_of_the_host_fires_no_timeout
exit $status
