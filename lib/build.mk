# SPDX-License-Identifier: GPL-2.0

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include

# The first number is that of the soname.
libiolink-version := 0.1.0
libiolink-requires := libnl-genl-3.0 libnl-3.0 expat libzip zlib inih
libiolink-sources := $(wildcard $(here)/*.c $(here)/*/*.c)
libiolink-cflags := $(call pkg-cflags,$(libiolink-requires)) -I$(here) \
		    -DLIBIOLINK_VERSION=\"$(libiolink-version)\"
libiolink-libs := $(call pkg-libs,$(libiolink-requires)) -lm

# Calls within the library need not go through the PLT.
$(call shared-library,libiolink,$(libiolink-version),$(libiolink-sources),$\
	$(libiolink-cflags) -fno-semantic-interposition,$(here)/libiolink.map $(libiolink-libs))

# For host tests: the library under their sanitizers, with what it does not export.
LIBIOLINK_CHECKED := $(O)/selftests/lib/libiolink-checked.a $(libiolink-libs) -pthread

# PREFIX, LIBDIR, INCLUDEDIR, further Cflags
libiolink-pc = sed -e 's|@PREFIX@|$(1)|; s|@LIBDIR@|$(2)|; s|@INCLUDEDIR@|$(3)|' \
		   -e 's|@CFLAGS@|$(strip -I$${includedir} $(4))|' \
		   -e 's|@VERSION@|$(libiolink-version)|; s|@REQUIRES@|$(libiolink-requires)|' $< >$@

$(O)/libiolink.dirs: FORCE
	$(call remember,$(PREFIX) $(LIBDIR) $(INCLUDEDIR) $(CURDIR))

$(O)/libiolink.pc: $(here)/libiolink.pc.in $(here)/build.mk $(O)/libiolink.dirs
	$(call step,GEN,$(@F))
	$(Q)$(call libiolink-pc,$(PREFIX),$(LIBDIR),$(INCLUDEDIR))

# pkg-config prefers this one, so PKG_CONFIG_PATH=build gives the library where it was built.
$(O)/libiolink-uninstalled.pc: $(here)/libiolink.pc.in $(here)/build.mk $(O)/libiolink.dirs
	$(call step,GEN,$(@F))
	$(Q)$(call libiolink-pc,$(CURDIR),$(O),$(CURDIR)/include,-I$${includedir}/uapi)

USERSPACE += $(O)/libiolink.pc $(O)/libiolink-uninstalled.pc
