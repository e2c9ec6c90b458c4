# SPDX-License-Identifier: GPL-2.0

$(call vm-script,$(here)/doctor.py)
PROGRAM_TESTS += $(here)/doctor.py
