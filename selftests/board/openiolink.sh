#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The overlay of the openiolink HAT, whose first chip clocks the second.

# shellcheck source=selftests/board/guest.sh
. "$(dirname "$0")/guest.sh"

the_modules_load_by_modalias() {
	# shellcheck disable=SC2046,SC2086 # one word for each module
	rmmod $(printf '%s\n' $IOLINK_VM_MODULES | tac)
	modprobe iolink-sim
	is "" labels
	load_by_modalias
	soon is "P0 P1 P2 P3" labels
}

the_first_chip_clocks_the_second() {
	is d1 register 0 "$CLOCK"
	is ce register 1 "$CLOCK"
	is 2 cat "$BOARD"/chip1/address
	clock=/sys/kernel/debug/clk/$(device 0)
	is "3686400 1" cat "$clock/clk_rate" "$clock/clk_enable_count"
}

all_ports_operate_at_its_slow_spi_clock() {
	delivers P0 P1 P2 P3
}

the_second_chip_goes_and_returns_with_the_first() {
	device 0 >"$DRIVER"/unbind
	is "" labels
	device 0 >"$DRIVER"/bind
	soon is "P0 P1 P2 P3" labels
	delivers P3
}

the_second_chip_waits_for_a_first_that_is_silent() {
	rmmod max14819
	echo absent >"$BOARD"/chip0/supply
	load_by_modalias
	sleep 1
	is "" labels
	grep -q "^$(device 1)" /sys/kernel/debug/devices_deferred

	echo ok >"$BOARD"/chip0/supply
	device 0 >"$DRIVER"/bind
	soon is "P0 P1 P2 P3" labels
	delivers P2
}

run the_modules_load_by_modalias the_first_chip_clocks_the_second \
	all_ports_operate_at_its_slow_spi_clock the_second_chip_goes_and_returns_with_the_first \
	the_second_chip_waits_for_a_first_that_is_silent
