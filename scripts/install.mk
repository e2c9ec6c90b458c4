# SPDX-License-Identifier: GPL-2.0
# "make install", "make uninstall" and "make deb". Each part is also a target: "make install-tools".

# PREFIX, LIBDIR and INCLUDEDIR come with the library, whose pkg-config file has them.
BINDIR ?= $(PREFIX)/bin
SBINDIR ?= $(PREFIX)/sbin
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
UDEVDIR ?= $(PREFIX)/lib/udev
UNITDIR ?= $(PREFIX)/lib/systemd/system
# Programs look here whatever the prefix is.
CONFDIR := /etc/iolink
STAGE := $(O)/install

# $(call install,PART,MODE,DIRECTORY,FILES). A file of mode "conf" is the user's once it is there.
install = $(eval INSTALL_PARTS += $(1))$(eval install-$(1) uninstall-$(1): part := $(1))$\
	  $(eval install-$(1): $(4))$(eval install-list-$(1) += $(addprefix $(2):$(3):,$(4)))
built = $(filter $(addprefix $(O)/,$(1)),$(USERSPACE))
pages = $(foreach section,1 3 5 7 8,$(call install,$(1),644,$(MANDIR)/man$(section),$\
	$(filter %.$(section),$(wildcard $(addprefix Documentation/man/,$(2))))))

# What is installed is linked again, without the path that leads to the build directory.
install-rpath = $(if $(filter /usr /usr/local,$(PREFIX)),,-Wl$(comma)-rpath$(comma)$(LIBDIR))

$(O)/install.dirs: FORCE
	$(call remember,$(install-rpath) $(BINDIR) $(SBINDIR))

staged-programs := $(patsubst $(O)/%,$(STAGE)/%,$(call built,iolink iolink-simdev iolinkd iolink-gateway))
staged-library := $(STAGE)/libiolink.so.$(libiolink-version)

$(staged-programs) $(staged-library): $(STAGE)/%: $(O)/% $(O)/install.dirs
	@mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) $(install-rpath) -o $@ $(objects-$*) $(libs-$*)

# $(call unit,PART,FILE)
define unit-rule
$(STAGE)/$(notdir $(1)): $(1) $(O)/install.dirs
	@mkdir -p $$(@D)
	$$(Q)sed 's|/usr/sbin/iolink|$$(SBINDIR)/iolink|; s|/usr/bin/iolink|$$(BINDIR)/iolink|' $$< >$$@
endef
unit = $(eval $(call unit-rule,$(2)))$(call install,$(1),644,$(UNITDIR),$(STAGE)/$(notdir $(2)))

ifneq ($(call built,libiolink.so),)
$(call install,library,755,$(LIBDIR),$(staged-library))
$(call install,library,link,$(LIBDIR),$(O)/libiolink.so.$(firstword $(subst ., ,$(libiolink-version))))
$(O)/libiolink.so.$(firstword $(subst ., ,$(libiolink-version))): | $(LIBIOLINK) ;

$(call install,devel,link,$(LIBDIR),$(LIBIOLINK))
$(call install,devel,644,$(LIBDIR)/pkgconfig,$(O)/libiolink.pc)
$(call install,devel,644,$(INCLUDEDIR),$(wildcard include/iolink*.h))
$(call install,devel,644,$(INCLUDEDIR)/linux,$(wildcard include/uapi/linux/*.h))
$(call install,devel,644,$(DATADIR)/doc/libiolink-dev/examples,$(wildcard tools/examples/*.c))
$(call pages,devel,libiolink.3)
endif

ifneq ($(call built,iolink),)
$(call install,tools,755,$(BINDIR),$(filter %/iolink %/iolink-simdev,$(staged-programs)))
$(call install,tools,644,$(DATADIR)/iolink/iodd,$(simdev-iodds))
$(call install,tools,644,$(DATADIR)/iolink/wireshark,tools/wireshark/iolink.lua)
$(call install,tools,644,$(DATADIR)/bash-completion/completions,$(wildcard system/completion/*))
$(call install,tools,644,$(UDEVDIR)/rules.d,system/60-iolink.rules)
$(call install,tools,644,$(PREFIX)/lib/sysusers.d,system/sysusers.d/iolink.conf)
$(call install,tools,644,$(PREFIX)/lib/tmpfiles.d,system/tmpfiles.d/iolink.conf)
$(call pages,tools,iolink.1 iolink-simdev.1)
endif

ifneq ($(call built,iolinkd),)
$(call install,service,755,$(SBINDIR),$(STAGE)/iolinkd)
$(call install,service,conf,$(CONFDIR),tools/iolinkd/iolinkd.conf)
$(call unit,service,tools/iolinkd/iolinkd.service)
$(call pages,service,iolinkd.8)
endif

ifneq ($(call built,iolink-gateway),)
$(call install,gateway,755,$(BINDIR),$(STAGE)/iolink-gateway)
$(call install,gateway,644,$(PREFIX)/lib/sysusers.d,system/sysusers.d/iolink-gateway.conf)
$(call unit,gateway,tools/gateway/iolink-gateway.service)
$(call pages,gateway,iolink-gateway.8)
endif

# Without Python there is no place for the package, unless PYTHONDIR names one.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
ifneq ($(filter install% uninstall%,$(MAKECMDGOALS)),)
PYTHONDIR ?= $(shell $(PYTHON) scripts/python-directory.py '$(PREFIX)' 2>/dev/null)
PYTHONDIR := $(PYTHONDIR)
endif
ifneq ($(PYTHONDIR),)
$(call install,python,644,$(PYTHONDIR)/iolink,$(wildcard python/iolink/*.py) python/iolink/py.typed)
endif

$(call install,overlays,644,$(DATADIR)/iolink/overlays,$(OVERLAYS))

INSTALL_PARTS := $(sort $(INSTALL_PARTS))
.PHONY: $(foreach verb,install uninstall,$(verb) $(addprefix $(verb)-,$(INSTALL_PARTS) userspace modules))

# So that "sudo make install" after "make" has nothing to build.
all: $(staged-programs) $(if $(call built,libiolink.so),$(staged-library))

$(INSTALL_PARTS:%=install-%):
	$(Q)scripts/install-files '$(DESTDIR)' $(install-list-$(part))

$(INSTALL_PARTS:%=uninstall-%):
	$(Q)scripts/install-files --remove '$(DESTDIR)' $(install-list-$(part))

install-userspace: $(INSTALL_PARTS:%=install-%)
	$(Q)$(if $(DESTDIR),:,scripts/activate '$(PREFIX)')

uninstall-userspace: $(INSTALL_PARTS:%=uninstall-%)

install-modules: modules
	$(Q)scripts/install-modules '$(DESTDIR)' $(O)/modules/$(KERNEL)/kernel

uninstall-modules:
	$(Q)scripts/install-modules --remove '$(DESTDIR)'

# The source of the modules, for "dkms install iolink/VERSION".
dkms-dir = $(DESTDIR)/usr/src/iolink-$(libiolink-version)
.PHONY: install-dkms
install-dkms:
	$(Q)umask 022 && mkdir -p '$(dkms-dir)/include' && cp -r kernel '$(dkms-dir)' && \
		cp -r include/linux include/uapi '$(dkms-dir)/include' && \
		sed 's/#MODULE_VERSION#/$(libiolink-version)/' system/dkms.conf >'$(dkms-dir)/dkms.conf'

install: install-userspace install-modules
uninstall: uninstall-userspace uninstall-modules

.PHONY: deb test-install
PACKAGES_deb += build-essential debhelper dh-dkms fakeroot git lintian
PACKAGES_test-install += e2fsprogs mmdebstrap qemu-system-x86

deb: packages-deb
	$(Q)scripts/build-deb $(O)/deb

test-install: deb packages-test-install
	$(Q)selftests/install/clean-root $(O)/deb $(O)/clean-root
