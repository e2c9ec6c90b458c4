# SPDX-License-Identifier: GPL-2.0

# The sanitizers see the parameter code itself, and the little that it takes from the library.
param-units := $(wildcard lib/param/*.c) $(addprefix lib/,context.c error.c parse.c)

$(call host-test,param-mutations,$(here)/mutations.c $(param-units),$\
	$(libiolink-cflags),$(LIBIOLINK) $(libiolink-libs))
$(call host-script,$(here)/files.py)
$(call vm-script,$(here)/transfer.py)
