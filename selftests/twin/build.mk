# SPDX-License-Identifier: GPL-2.0

# The engine's rig talks to a device of its own. The linker hands its messages to the twin.
$(call host-test,twin/model,$(here)/model.c,$\
	-Wno-missing-prototypes -Iselftests/engine -Iselftests/engine/shim -Ikernel/core/engine $\
	-Itools/simdev,$\
	$(O)/selftests/engine/librig.a $(LIBSIMDEV_CHECKED) $(LIBIOLINK) $\
	-Wl$(comma)--wrap=simdev_frame -Wl$(comma)--wrap=simdev_wakeup)
$(call vm-script,$(here)/machine.py)
PROGRAM_TESTS += $(here)/machine.py

# "make test" plugs in a selection of the descriptions. This plugs in all.
.PHONY: test-twins
test-twins: vm-6.1
	$(Q)$(VM_RUN) --timeout 900 -- env TWINS=all selftests/twin/machine.py corpus </dev/null
