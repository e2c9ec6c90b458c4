# SPDX-License-Identifier: GPL-2.0

PACKAGES_test += strace

$(call host-script,$(here)/usage.py)
$(call vm-script,$(here)/settings.py $(here)/replacement.py)
PROGRAM_TESTS += $(here)/settings.py $(here)/replacement.py
$(call host-script,$(here)/reboot.sh)

.PHONY: bench-iolinkd
bench-iolinkd: vm-6.1
	$(Q)$(VM_RUN) -- selftests/iolinkd/bench.py </dev/null
