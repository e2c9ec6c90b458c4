# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_IOLINK_ADIOL100) += adiol100.o

adiol100-y := board.o bus.o exchange.o fault.o line.o main.o power.o
