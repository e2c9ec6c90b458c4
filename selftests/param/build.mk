# SPDX-License-Identifier: GPL-2.0

$(call host-test,param-mutations,$(here)/mutations.c,$(libiolink-cflags),$(LIBIOLINK_CHECKED))
$(call host-script,$(here)/files.py)
$(call vm-script,$(here)/transfer.py)
PROGRAM_TESTS += $(here)/transfer.py
