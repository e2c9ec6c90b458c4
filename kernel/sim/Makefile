# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_IOLINK_SIM) += iolink-sim.o

iolink-sim-y := main.o attributes.o board.o clock.o configfs.o firmware.o irq.o line.o spi.o wire.o
iolink-sim-y += class-b.o framer.o of.o wakeup.o
iolink-sim-y += adiol100-framer.o adiol100-power.o adiol100-regs.o
iolink-sim-y += max14819-framer.o max14819-power.o max14819-regs.o max14819-wakeup.o
