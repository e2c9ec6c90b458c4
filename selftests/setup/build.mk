# SPDX-License-Identifier: GPL-2.0

# The sanitizers see the setup code itself, and what it uses that the library does not export.
setup-units := $(wildcard lib/setup/*.c) $(addprefix lib/,config.c config-text.c context.c error.c \
	file.c keys.c parse.c param/encoding.c param/params.c param/quote.c)

$(call host-test,setup/setup,$(here)/setup.c $(setup-units),$\
	-O0 -Wno-missing-prototypes $(libiolink-cflags) -ffunction-sections,$\
	$(LIBIOLINK) $(libiolink-libs) -Wl$(comma)--gc-sections)
