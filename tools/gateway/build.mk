# SPDX-License-Identifier: GPL-2.0
# "make GATEWAY=no" leaves the gateway out, and with it the need for its libraries.

ifneq ($(GATEWAY),no)
PACKAGES_build += libgnutls28-dev libmicrohttpd-dev

gateway-sources := $(wildcard $(here)/*.c) $(addprefix tools/iolink/,error.c jsonout.c text.c)
gateway-cflags := -pthread -I$(here) -Itools/iolink $(call pkg-cflags,libmicrohttpd gnutls json-c)
gateway-libs := $(LIBIOLINK) $(call pkg-libs,libmicrohttpd gnutls json-c) -pthread -lm

# A module in a directory of its own adds to these three in a fragment there.
include $(wildcard $(here)/*/*.mk)

$(call program,iolink-gateway,$(gateway-sources),$(gateway-cflags),$(gateway-libs))
endif
