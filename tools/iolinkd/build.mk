# SPDX-License-Identifier: GPL-2.0

# Text is escaped as the command does it. Its header needs json-c, and its code does not.
$(call program,iolinkd,$(wildcard $(here)/*.c) tools/iolink/error.c tools/iolink/text.c,$\
	-pthread $(call pkg-cflags,json-c zlib),$(LIBIOLINK) -pthread $(call pkg-libs,zlib))
