# SPDX-License-Identifier: GPL-2.0

iolink-cflags += $(call pkg-cflags,libtracefs)
iolink-libs += $(call pkg-libs,libtracefs)
