# SPDX-License-Identifier: GPL-2.0

# The sanitizers see the storage code itself, and what it uses that the library does not export.
storage-units := $(wildcard lib/*.c lib/storage/*.c) \
		 $(addprefix lib/param/,encoding.c pairs.c quote.c)

$(call host-test,storage/offline,$(here)/offline.c $(storage-units),$\
	-O0 -Wno-missing-prototypes $(libiolink-cflags),$(libiolink-libs))
$(call stand-test,storage/conformance,$(here)/conformance.c $(here)/rig.c)
$(call stand-test,storage/supervision,$(here)/supervision.c $(here)/rig.c)
$(call vm-script,$(here)/verbs.py)
PROGRAM_TESTS += $(O)/selftests/storage/conformance $(O)/selftests/storage/supervision \
		 $(here)/verbs.py
