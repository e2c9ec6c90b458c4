# SPDX-License-Identifier: GPL-2.0
# Each starts a machine of its own, and then checks the responses on the host.

ifneq ($(GATEWAY),no)
PACKAGES_test += iproute2 openssl
$(call host-script,$(here)/api.py $(here)/guards.py)
endif
