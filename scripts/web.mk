# SPDX-License-Identifier: GPL-2.0
# "make web" and "make test-web": the commissioning page on simulated devices.

WEB_PORT ?= 8080
PACKAGES_browser += chromium chromium-driver python3-selenium

.PHONY: web test-web
ifeq ($(GATEWAY),no)
web test-web:
	$(error the page is part of the gateway, which GATEWAY=no leaves out)
else
web: vm-$(VM_KERNEL)
	$(Q)$(VM_RUN) --kernel $(VM_KERNEL) --forward $(WEB_PORT) tools/vm/web $(WEB_PORT) </dev/null

test-web: vm-$(VM_KERNEL) packages-browser
	$(Q)$(VM_ENV) IOLINK_BUILD='$(O)' IOLINK_VM_KERNEL=$(VM_KERNEL) \
		/usr/bin/python3 -B selftests/web/page.py $(CASES)
endif
