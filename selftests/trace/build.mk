# SPDX-License-Identifier: GPL-2.0

trace-units := $(addprefix tools/iolink/,error.c text.c trace-decode.c trace-pcap.c)

$(call host-test,trace-damage,$(here)/damage.c $(trace-units),$\
	-Itools/iolink $(call pkg-cflags,json-c))
$(call host-script,$(here)/decode.py)
$(call vm-script,$(here)/live.py)
