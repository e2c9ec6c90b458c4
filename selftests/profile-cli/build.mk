# SPDX-License-Identifier: GPL-2.0

$(call host-script,$(here)/decode.py $(here)/review.py)
$(call vm-script,$(here)/verbs.py $(here)/check.py)
PROGRAM_TESTS += $(here)/verbs.py $(here)/check.py

# "iolink check" on every profile and every flaw; make test takes a cross-section.
.PHONY: test-profiles
test-profiles: userspace
	$(Q)tools/vm/run -- env IOLINK_ALL_PROFILES=1 selftests/profile-cli/check.py
