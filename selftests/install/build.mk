# SPDX-License-Identifier: GPL-2.0

PACKAGES_test += abigail-tools
$(call host-script,$(here)/abi.py $(here)/files.py $(here)/help.py)

.PHONY: record-abi
record-abi: $(LIBIOLINK) packages-test
	$(Q)scripts/check-abi --record $(LIBIOLINK)

.PHONY: man-pages
man-pages: userspace
	$(Q)scripts/man-regen $(O)
