# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_IOLINK_MAX14819) += max14819.o

max14819-y := board.o bus.o exchange.o fault.o line.o main.o power.o
