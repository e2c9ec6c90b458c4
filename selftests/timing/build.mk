# SPDX-License-Identifier: GPL-2.0

timing-libs := $(O)/selftests/timing/librack.a $(STAND_LIBS) -Wl,-z,now

$(call static-library,selftests/timing/librack,$(addprefix $(here)/,rack.c clients.c scenarios.c),$\
	-Itools/simdev -Wno-unused-parameter)
$(call test-helper,timing/measure,$(here)/measure.c $(here)/cost.c,-Itools/simdev,$(timing-libs))
$(call vm-test,timing/cycles,$(here)/cycles.c,-Itools/simdev -Wno-missing-prototypes,$(timing-libs))
