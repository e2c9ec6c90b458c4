# SPDX-License-Identifier: GPL-2.0

$(foreach name,gpio leds class-b,$(call stand-test,lines/$(name),$(here)/$(name).c $(here)/board.c))
