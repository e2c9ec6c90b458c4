# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_IOLINK) += iolink.o

iolink-y := main.o bus.o load.o controller.o firmware.o health.o limits.o
iolink-y += port.o link.o exchange.o plan.o pacing.o digital.o supply.o status.o config.o control.o
iolink-y += samples.o outputs.o requests.o events.o
iolink-y += cdev.o netlink.o netlink-gen.o netlink-put.o sysfs.o names.o
iolink-y += $(addprefix engine/,engine.o wakeup.o startup.o mseq.o pd.o isdu.o page.o event.o)
iolink-$(CONFIG_IOLINK_GPIO) += gpio.o
iolink-$(CONFIG_IOLINK_LEDS) += leds.o
iolink-$(CONFIG_IOLINK_CLASS_B) += class-b.o

# For the tracepoints.
CFLAGS_main.o := -I$(src)
# The generated list of groups is static, so the family has one of its own.
CFLAGS_netlink-gen.o := -Wno-unused-const-variable
