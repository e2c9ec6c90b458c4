# SPDX-License-Identifier: GPL-2.0

PACKAGES_test += python3-pip python3-setuptools python3-wheel
$(call host-script,$(here)/package.py)
$(call vm-script,$(here)/ports.py)
PROGRAM_TESTS += $(here)/ports.py
