#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The overlays of two stacked Pinetek IOL HATs.

# shellcheck source=selftests/board/guest.sh
. "$(dirname "$0")/guest.sh"

spidev_has_made_way() {
	is "X1 X2 X3 X4" labels
	is "" find /dev -maxdepth 1 -name 'spidev*'
}

all_ports_operate() {
	delivers X1 X2 X3 X4
}

the_green_led_shows_the_link() {
	iolink set X3 mode off
	soon is 0 cat "$BOARD"/chip1/port0/led2
	iolink sim add --port X3 >/dev/null
	iolink pd X3 >/dev/null
	# Without a link it would flash.
	for _ in 1 2 3; do
		sleep 0.3
		is "0 1" cat "$BOARD"/chip1/port0/led1 "$BOARD"/chip1/port0/led2
	done
}

nobody_can_raise_the_current_above_the_rating() {
	iolink controller set "$(device 0)" cq-limit 100
	iolink controller set "$(device 0)" cq-limit 500 2>/dev/null || :
	is 0 echo $((0x$(register 0 "$LIMIT") >> 5))
}

run spidev_has_made_way all_ports_operate the_green_led_shows_the_link \
	nobody_can_raise_the_current_above_the_rating
