# SPDX-License-Identifier: GPL-2.0

simdev-under-test := $(here)/bench.c $(wildcard tools/simdev/*.c)
simdev-cflags := -Itools/simdev -Wno-missing-prototypes

$(foreach test,device storage vectors violations,$\
	$(call host-test,simdev/$(test),$(here)/$(test).c $(simdev-under-test),$(simdev-cflags),-pthread))
simdev-models := $(here)/options.c $(wildcard $(addprefix tools/simdev/program/,model.c product.c \
		 profile.c sensor.c smart*.c spec.c values.c))
$(foreach test,sensor smart,$\
	$(call host-test,simdev/$(test),$(here)/$(test).c $(simdev-under-test) $(simdev-models),$\
	$(simdev-cflags),$(LIBIOLINK) -pthread))
$(call host-script,$(here)/usage.py)
$(call vm-script,$(here)/verbs.py)
PROGRAM_TESTS += $(here)/verbs.py
