# SPDX-License-Identifier: GPL-2.0

cli-units := $(addprefix tools/iolink/,error.c jsonout.c lines.c parse.c text.c value.c)

$(call host-test,cli-conversions,$(here)/conversions.c $(cli-units),$\
	-Itools/iolink $(call pkg-cflags,json-c),$(LIBIOLINK) $(call pkg-libs,json-c))
$(call host-script,$(here)/usage.py $(here)/descriptions.py)
$(call vm-script,$(addprefix $(here)/,ports.py data.py named.py rights.py ynl_client.py))
PROGRAM_TESTS += $(addprefix $(here)/,ports.py data.py named.py)
