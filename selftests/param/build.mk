# SPDX-License-Identifier: GPL-2.0

# The sanitizers see the parameter code itself, and what it uses that the library does not export.
param-units := $(wildcard lib/*.c lib/param/*.c)

$(call host-test,param-mutations,$(here)/mutations.c $(param-units),$\
	-O0 $(libiolink-cflags),$(LIBIOLINK) $(libiolink-libs))
$(call host-script,$(here)/files.py)
$(call vm-script,$(here)/transfer.py)
PROGRAM_TESTS += $(here)/transfer.py
