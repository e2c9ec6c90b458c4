# SPDX-License-Identifier: GPL-2.0

# $(call trial-test,NAME,SOURCES) is a vm-test made of the cases of trial.h.
trial-sources := $(addprefix $(here)/,runner.c trace.c trial.c)
TRIAL_CFLAGS := -I$(here) $(STAND_CFLAGS)
TRIAL_LIBS := $(O)/selftests/conformance/libtrial.a $(STAND_LIBS)
trial-test = $(call vm-test,$(1),$(2),$(TRIAL_CFLAGS),$(TRIAL_LIBS))

$(call static-library,selftests/conformance/libtrial,$(trial-sources),$\
	$(TRIAL_CFLAGS) -Wno-sign-compare -Wno-unused-parameter)
$(call trial-test,conformance/master,$(filter-out $(trial-sources),$(wildcard $(here)/*.c)))

# A build.mk in that directory would be read before trial-test is defined.
$(call trial-test,adiol100/driver,$(addprefix selftests/adiol100/,driver.c faults.c safety.c))
$(call trial-test,adiol100/probe,selftests/adiol100/probe.c)

.PHONY: conformance
conformance: $(O)/selftests/conformance/master $(O)/selftests/max14819/quirks \
	     $(O)/selftests/adiol100/driver \
	     vm-$(if $(filter kdir,$(KERNEL)),6.1,$(KERNEL))
	$(Q)$(VM_RUN) --kernel $(VM_KERNEL) -- \
		sh -c 'status=0; for test; do $$test --full || status=1; done; exit $$status' sh \
		$(filter $(O)/selftests/%,$^)
