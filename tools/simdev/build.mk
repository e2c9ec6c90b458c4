# SPDX-License-Identifier: GPL-2.0

# Tests compile with -Itools/simdev and link $(LIBSIMDEV), or build $(SIMDEV_SOURCES) themselves
# to have the device under their sanitizers.
SIMDEV_SOURCES := $(wildcard $(here)/*.c)
LIBSIMDEV := $(O)/libsimdev.a -pthread

$(call static-library,libsimdev,$(SIMDEV_SOURCES))
