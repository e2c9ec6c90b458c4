# SPDX-License-Identifier: GPL-2.0

simdev-under-test := $(here)/bench.c $(wildcard tools/simdev/*.c)
simdev-cflags := -Itools/simdev -Wno-missing-prototypes

$(foreach test,device vectors violations,$\
	$(call host-test,simdev/$(test),$(here)/$(test).c $(simdev-under-test),$(simdev-cflags),-pthread))
$(call host-test,simdev/sensor,$(here)/sensor.c $(simdev-under-test) $\
	$(addprefix tools/simdev/program/,model.c product.c profile.c sensor.c spec.c values.c),$(simdev-cflags),$\
	$(LIBIOLINK) -pthread)
$(call host-script,$(here)/usage.py)
$(call vm-script,$(here)/verbs.py)
PROGRAM_TESTS += simdev/verbs.py
