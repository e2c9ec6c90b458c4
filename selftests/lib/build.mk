# SPDX-License-Identifier: GPL-2.0

# The harness defines the functions of a fixture without prototypes.
libiolink-test-cflags := -Wno-missing-prototypes

$(call static-library,selftests/lib/libiolink-checked,$(libiolink-sources),$\
	$(SANITIZERS) $(libiolink-cflags))
$(foreach name,text messages samples,$(call host-test,lib/$(name),$(here)/$(name).c,$\
	$(libiolink-test-cflags) -Ilib $(libiolink-cflags),$(LIBIOLINK_CHECKED)))
$(call host-script,$(here)/interface.py)

$(call static-library,selftests/lib/librig,$(here)/rig.c,-Itools/simdev)
$(foreach name,ports data parameters monitor,$(call vm-test,lib/$(name),$(here)/$(name).c,$\
	$(libiolink-test-cflags) -Itools/simdev,$(O)/selftests/lib/librig.a $(STAND_LIBS)))
$(call vm-script,$(here)/examples.sh)
PROGRAM_TESTS += $(here)/examples.sh
