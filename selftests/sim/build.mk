# SPDX-License-Identifier: GPL-2.0

$(foreach test,board framer irq power registers wakeup wire,$\
	$(call vm-test,sim/$(test),$(here)/$(test).c $(here)/rig.c,-Wno-missing-prototypes))
$(call vm-script,$(here)/unload.sh)
