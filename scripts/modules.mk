# SPDX-License-Identifier: GPL-2.0
# The modules, built for each kernel in $(O)/modules/NAME. Before 6.13 kbuild writes beside the
# sources, so it is given a tree of symbolic links to them.

# The directories of kernel/ to build and load.
MODULES ?= $(patsubst kernel/%/Makefile,%,$(wildcard kernel/*/Makefile))
DEBIAN_KERNELS := 6.1 6.12 6.12-rt
# See scripts/arm.mk, which sets FOREIGN to one of them.
FOREIGN_KERNELS := arm64 armhf
fetched-kernels := $(DEBIAN_KERNELS) $(FOREIGN_KERNELS)

ifeq ($(KDIR)$(KERNEL),)
KDIR := $(wildcard /lib/modules/$(shell uname -r)/build)
endif
KERNEL ?= $(if $(KDIR),kdir,6.1)

MODULE_SOURCES := $(shell find kernel include -type f)
KBUILD_FLAGS = $(if $(CROSS_COMPILE),CROSS_COMPILE=$(CROSS_COMPILE)) $(if $(ARCH),ARCH=$(ARCH)) \
	       $(KBUILD_CC) \
	       IOLINK_DIRS='$(MODULES)' IOLINK_WERROR=$(WERROR) CONFIG_DEBUG_INFO_BTF_MODULES=

kernel-dir = $(if $(filter kdir,$(1)),$(abspath $(KDIR)),$(CACHE)/kernels/$(1)/build)

# Our own command line (O=, above all) means something else to kbuild.
MAKEOVERRIDES :=
unexport O KDIR KERNEL MODULES

# $(call kbuild,KERNEL,DIRECTORY,ARGUMENTS)
kbuild = mkdir -p $(2) && find $(2) -xtype l -delete && \
	 cp -rsf $(CURDIR)/kernel $(CURDIR)/include $(2) && \
	 $(MAKE) $(if $(Q),-s) -C $(call kernel-dir,$(1)) M=$(2)/kernel $(KBUILD_FLAGS) $(3)

# The stamp has the time at which the build began, so that an edit during it is not missed.
define module-rules
$(O)/modules/$(1)/inputs: FORCE
	$$(call remember,$$(call kernel-dir,$(1)) $$(KBUILD_FLAGS) $$(MODULE_SOURCES))

$(O)/modules/$(1)/done: $(O)/modules/$(1)/inputs $(MODULE_SOURCES) $(2) | packages-modules
	$$(call step,MODULES,$(O)/modules/$(1)/kernel)
	$$(Q)touch $$@.new
	+$$(Q)$$(call kbuild,$(1),$$(@D),modules)
	$$(Q)mv $$@.new $$@
endef

$(foreach name,$(fetched-kernels) debug,$\
	$(eval $(call module-rules,$(name),$(CACHE)/kernels/$(name)/headers.done)))
$(eval $(call module-rules,kdir,$(wildcard $(KDIR)/Module.symvers)))

$(fetched-kernels:%=$(CACHE)/kernels/%/headers.done): $(CACHE)/kernels/%/headers.done:
	$(Q)scripts/fetch-kernel $* headers

$(fetched-kernels:%=$(CACHE)/kernels/%/image.done): $(CACHE)/kernels/%/image.done: \
		| $(CACHE)/kernels/%/headers.done
	$(Q)scripts/fetch-kernel $* image

$(KERNEL_TOOLS)/done: scripts/fetch-kernel-tools | packages-test
	$(Q)scripts/fetch-kernel-tools

.PHONY: modules
modules: $(O)/modules/$(KERNEL)/done

.PHONY: test-in-tree
test-in-tree: $(KERNEL_TOOLS)/done packages-debug
	$(Q)scripts/test-in-tree $(O)/in-tree
