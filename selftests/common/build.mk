# SPDX-License-Identifier: GPL-2.0

# $(call stand-test,NAME,SOURCES) is a vm-test that uses stand.h.
STAND_CFLAGS := -I$(here) -Itools/simdev -Wno-missing-prototypes
STAND_LIBS := $(O)/selftests/common/libstand.a $(LIBSIMDEV) $(LIBIOLINK)
stand-test = $(call vm-test,$(1),$(2),$(STAND_CFLAGS),$(STAND_LIBS))

$(call static-library,selftests/common/libstand,$(here)/stand.c,-Itools/simdev)
