# SPDX-License-Identifier: GPL-2.0

$(call host-test,storage/offline,$(here)/offline.c,$\
	-O0 -Wno-missing-prototypes $(libiolink-cflags),$(LIBIOLINK_CHECKED))
$(call stand-test,storage/conformance,$(here)/conformance.c $(here)/rig.c)
$(call stand-test,storage/supervision,$(here)/supervision.c $(here)/rig.c)
$(call vm-script,$(here)/verbs.py)
PROGRAM_TESTS += $(O)/selftests/storage/conformance $(O)/selftests/storage/supervision \
		 $(here)/verbs.py
