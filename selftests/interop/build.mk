# SPDX-License-Identifier: GPL-2.0

$(call stand-test,interop/devices,$(here)/devices.c)
$(call vm-test,interop/other-master,$(here)/other-master.c selftests/sim/rig.c,$\
	-Iselftests/sim -Wno-missing-prototypes)
