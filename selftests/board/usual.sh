#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The board on which all other selftests run in the arm64 machine is that of the device tree.

# shellcheck source=selftests/board/guest.sh
. "$(dirname "$0")/guest.sh"

nodes() {
	realpath -qe /sys/class/iolink/iolink*/device/of_node | sed 's|.*/||' | uniq
}

every_port_is_probed_from_its_node() {
	is "iolink@0 iolink@1 iolink@2 iolink@3" nodes
	is "X1 X2 X3 X4 X5 X6 X7 X8" labels
}

the_driver_loads_by_the_name_of_the_newer_chip() {
	rmmod max14819
	is "" labels
	is spi:max14819a cat "/sys/bus/spi/devices/$(device 0)/modalias"
	load_by_modalias
	soon is "X1 X2 X3 X4 X5 X6 X7 X8" labels
}

the_board_comes_back_from_the_tree() {
	echo 0 >"$BOARD"/live
	echo 1 >"$BOARD"/live
	every_port_is_probed_from_its_node
	delivers X1 X8
}

a_change_of_the_setup_leaves_the_tree() {
	echo 0 >"$BOARD"/live
	echo Y1 >"$BOARD"/chip0/port0/label
	echo 1 >"$BOARD"/live
	is "" nodes
	is "X2 X3 X4 X5 X6 X7 X8 Y1" labels
	delivers X8
}

run every_port_is_probed_from_its_node the_driver_loads_by_the_name_of_the_newer_chip \
	the_board_comes_back_from_the_tree a_change_of_the_setup_leaves_the_tree
