# SPDX-License-Identifier: GPL-2.0

# "sim add" checks the options of a device itself, with the code of the program that it starts.
iolink-sources += $(addprefix tools/simdev/,config.c program/control.c program/product.c \
		  program/profile.c program/spec.c program/values.c)
