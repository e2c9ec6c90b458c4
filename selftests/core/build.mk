# SPDX-License-Identifier: GPL-2.0

CORE_TEST_LIBS := $(O)/selftests/core/libsupport.a $(STAND_LIBS) $(call pkg-libs,libnl-genl-3.0)

$(call static-library,selftests/core/libsupport,$(wildcard $(here)/support/*.c),$\
	$(STAND_CFLAGS) $(call pkg-cflags,libnl-genl-3.0))

$(foreach source,$(wildcard $(here)/*.c),$\
	$(call vm-test,core/$(basename $(notdir $(source))),$(source),$(STAND_CFLAGS),$\
		$(CORE_TEST_LIBS)))

$(call test-helper,core/shutdown-guest,$(here)/shutdown/guest.c,$(STAND_CFLAGS),$(CORE_TEST_LIBS))
$(call host-script,$(here)/shutdown.sh)
