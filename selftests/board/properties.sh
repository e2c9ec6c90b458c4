#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The overlay of the evaluation kit, and beside it every-property.dtso.

# shellcheck source=selftests/board/guest.sh
. "$(dirname "$0")/guest.sh"

# The outputs among the spare GPIO lines: enable-gpios, vcc-supply and class-b-supply
levels() {
	sed -n '/9030000.pl061/,/^$/s/.*|\([a-z-]*\) *) out \([a-z]*\).*/\1=\2/p' \
		/sys/kernel/debug/gpio
}

the_kit_leaves_the_other_chip_select_to_spidev() {
	is "A B" labels
	delivers A B
	[ -c "/dev/spidev$(device 1 | tr -d '[:lower:]')" ]
}

a_chip_waits_for_its_supplies_and_switches_them_on() {
	modprobe fixed
	soon is "A B Y1 Y2 tuned valves" labels
	is "enable=hi regulator-chip=hi regulator-actuator=lo" levels
	is 3686400 cat /sys/kernel/debug/clk/clko/clk_rate
}

limits_reach_the_registers() {
	delivers tuned
	is 95 register 2 "$LPLUS_A"
	is 4 echo $((0x$(register 2 "$LIMIT") >> 5))
}

the_class_b_supply_follows_its_port() {
	iolink set valves mode auto
	soon is "enable=hi regulator-chip=hi regulator-actuator=hi" levels
	is 01 register 2 "$LPLUS_B"
	iolink set valves mode off
	soon is "enable=hi regulator-chip=hi regulator-actuator=lo" levels
}

gpio_lines_have_the_names_in_the_tree() {
	iolink set tuned mode digital-out
	is 0 cat "$BOARD"/chip2/port0/cq
	# shellcheck disable=SC2046 # a chip and a line
	gpioset --mode=time --sec=10 $(gpiofind valve)=1 &
	soon is 1 cat "$BOARD"/chip2/port0/cq
	wait
	soon is 0 cat "$BOARD"/chip2/port0/cq
}

an_adiol100_has_an_interrupt_for_each_port() {
	is 3 grep -c "iolink-sim  *\(5\|18\|19\) " /proc/interrupts
	delivers Y1 Y2
}

wrong_nodes_are_refused_with_the_cause() {
	dmesg | grep -q "$(device 3): .*maxim,crystal-frequency and clocks exclude each other"
	dmesg | grep -q "$(device 4): .*the interrupt is missing"
}

unbinding_switches_the_supplies_off() {
	iolink set valves mode auto
	device 2 >"$DRIVER"/unbind
	rmmod adiol100
	is "regulator-chip=lo regulator-actuator=lo" levels
}

run the_kit_leaves_the_other_chip_select_to_spidev \
	a_chip_waits_for_its_supplies_and_switches_them_on limits_reach_the_registers \
	the_class_b_supply_follows_its_port gpio_lines_have_the_names_in_the_tree \
	an_adiol100_has_an_interrupt_for_each_port wrong_nodes_are_refused_with_the_cause \
	unbinding_switches_the_supplies_off
