# SPDX-License-Identifier: GPL-2.0

PACKAGES_test += strace

$(call host-script,$(here)/usage.py)
$(call vm-script,$(here)/settings.py $(here)/replacement.py)
PROGRAM_TESTS += $(here)/settings.py $(here)/replacement.py
$(call test-timeout,iolinkd/settings.py,600)
$(call test-timeout,iolinkd/replacement.py,600)

# These start many processes, or two machines.
.PHONY: test-iolinkd
test-iolinkd: vm-6.1 | packages-test
	$(Q)$(VM_RUN) -- selftests/iolinkd/kill.py </dev/null
	$(Q)IOLINK_BUILD=$(O) selftests/iolinkd/reboot.sh

BENCHES += bench-iolinkd
.PHONY: bench-iolinkd
bench-iolinkd: vm-6.1
	$(Q)$(VM_RUN) -- selftests/iolinkd/bench.py </dev/null
