# SPDX-License-Identifier: GPL-2.0

iolink-sources := $(wildcard $(here)/*.c)
iolink-cflags := $(call pkg-cflags,json-c) -DIOLINK_TOOL_VERSION=\"0.1.0\"
iolink-libs := $(LIBIOLINK) $(call pkg-libs,json-c) -lm

# A verb that needs more adds to these three in a fragment of its own, such as sim.mk.
include $(filter-out %/build.mk,$(wildcard $(here)/*.mk))

$(call program,iolink,$(iolink-sources),$(iolink-cflags),$(iolink-libs))
