# SPDX-License-Identifier: GPL-2.0

$(call vm-test,stress/stress,$(wildcard $(here)/*.c),$\
	$(STAND_CFLAGS) $(call pkg-cflags,libnl-genl-3.0),$\
	$(STAND_LIBS) $(call pkg-libs,libnl-genl-3.0))
$(call test-timeout,stress/stress,600)
DEBUG_ONLY_TESTS += $(O)/selftests/stress/stress
