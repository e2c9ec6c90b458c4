# SPDX-License-Identifier: GPL-2.0

simdev-cflags := -Itools/simdev -Wno-missing-prototypes
simdev-models := $(wildcard $(addprefix tools/simdev/program/,model.c product.c profile.c sensor.c \
		 smart*.c spec.c twin*.c values.c))

$(call static-library,selftests/simdev/libsimdev-checked,$\
	$(here)/bench.c $(here)/options.c $(SIMDEV_SOURCES) $(simdev-models),$\
	$(SANITIZERS) $(TEST_CFLAGS) -Itools/simdev)
$(foreach test,device storage vectors violations sensor smart,$\
	$(call host-test,simdev/$(test),$(here)/$(test).c,$(simdev-cflags),$\
	$(LIBSIMDEV_CHECKED) $(LIBIOLINK)))
$(call host-script,$(here)/usage.py)
$(call vm-script,$(here)/verbs.py)
PROGRAM_TESTS += $(here)/verbs.py
