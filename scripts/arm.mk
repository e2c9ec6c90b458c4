# SPDX-License-Identifier: GPL-2.0
# "make test-arm64", "make arm64" and "make armhf". Each runs make again with the cross compiler,
# against Debian's kernel and libraries for that architecture, with the output in $(O)/ARCHITECTURE.

triplet-arm64 := aarch64-linux-gnu
triplet-armhf := arm-linux-gnueabihf
kbuild-arch-arm64 := arm64
kbuild-arch-armhf := arm

PACKAGES_arm64 += gcc-aarch64-linux-gnu libc6-dev-arm64-cross
PACKAGES_armhf += gcc-arm-linux-gnueabihf libc6-dev-armhf-cross qemu-user
PACKAGES_vm-arm64 += device-tree-compiler qemu-system-arm

sysroot-libraries = $(sort $(filter %-dev,$(PACKAGES_build)))
# What the machine and the selftests run.
sysroot-programs-arm64 := bash busybox-static coreutils dash diffutils findutils gpiod grep jq kmod \
			  mawk mount python3 python3-jsonschema python3-yaml sed util-linux

sysroot = $(CACHE)/sysroots/$(1)
sysroot-libdir = $(call sysroot,$(1))/usr/lib/$(triplet-$(1))

# ARCHITECTURE. The path of the sysroot is not in CC, which kbuild would get as well.
cross-make = PKG_CONFIG_SYSROOT_DIR='$(call sysroot,$(1))' PKG_CONFIG_PATH= \
	PKG_CONFIG_LIBDIR='$(call sysroot-libdir,$(1))/pkgconfig:$(call sysroot,$(1))/usr/share/pkgconfig' \
	$(MAKE) FOREIGN=$(1) O='$(O)/$(1)' KERNEL=$(1) KERNELS=$(1) PKG_CONFIG=pkg-config \
	ARCH=$(kbuild-arch-$(1)) CROSS_COMPILE=$(triplet-$(1))- \
	CPPFLAGS='--sysroot=$(call sysroot,$(1)) $(CPPFLAGS)' \
	LDFLAGS='--sysroot=$(call sysroot,$(1)) -Wl,-rpath-link,$(call sysroot-libdir,$(1)) $(LDFLAGS)' \
	MODULES='$(MODULES)' DIRS='$(DIRS)' TESTS='$(TESTS)' VM_WORDS='$(VM_WORDS)' JOBS=$(arm-jobs)
arm-jobs = $(if $(filter file,$(origin JOBS)),$(shell nproc),$(JOBS))

ifeq ($(FOREIGN),)
.PHONY: $(FOREIGN_KERNELS) $(FOREIGN_KERNELS:%=sysroot-%) test-arm64 vm-arm64

$(FOREIGN_KERNELS:%=sysroot-%): sysroot-%: packages-%
	$(Q)scripts/fetch-sysroot $* $(sysroot-libraries) $(sysroot-programs-$*)

$(FOREIGN_KERNELS): %: sysroot-%
	+$(Q)$(call cross-make,$*) all

vm-arm64: sysroot-arm64
	+$(Q)$(call cross-make,arm64) vm-arm64

test-arm64: sysroot-arm64
	+$(Q)$(call cross-make,arm64) test
else
vm-arm64: packages-vm-arm64
# tools/vm/run adds the architecture itself.
VM_ENV = O='$(dir $(O))' MODULES='$(MODULES)'
endif
