# SPDX-License-Identifier: GPL-2.0

# Tests compile with -Itools/simdev and link $(LIBSIMDEV). Host tests link $(LIBSIMDEV_CHECKED),
# which has the device and its models under their sanitizers.
SIMDEV_SOURCES := $(wildcard $(here)/*.c)
LIBSIMDEV := $(O)/libsimdev.a -pthread
LIBSIMDEV_CHECKED := $(O)/selftests/simdev/libsimdev-checked.a -pthread

$(call static-library,libsimdev,$(SIMDEV_SOURCES))

# Symbols are bound at the start, so that the first reply is as quick as any.
ifneq ($(filter $(LIBIOLINK),$(USERSPACE)),)
$(call program,iolink-simdev,$(wildcard $(here)/program/*.c),$(call pkg-cflags,json-c),$\
	$(LIBSIMDEV) $(LIBIOLINK) $(call pkg-libs,json-c) -Wl$(comma)-z$(comma)now)
endif

# The catalogue finds these beside the library.
simdev-iodds := $(patsubst $(here)/%,$(O)/%,$(wildcard $(here)/iodd/*.xml))
$(simdev-iodds): $(O)/%: $(here)/%
	$(call step,GEN,iodd/$(@F))
	$(Q)cp $< $@
USERSPACE += $(simdev-iodds)
