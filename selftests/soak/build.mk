# SPDX-License-Identifier: GPL-2.0

$(call stand-test,soak/soak,$(wildcard $(here)/*.c))

SOAK_MSEQS ?= 1000000
SOAK_SEED ?= 1

.PHONY: soak
soak: $(O)/selftests/soak/soak vm-$(or $(filter-out kdir,$(KERNEL)),6.1)
	$(Q)$(VM_RUN) --kernel $(VM_KERNEL) -- \
		tools/vm/selftest $< '$(SOAK_MSEQS)' '$(SOAK_SEED)' </dev/null
