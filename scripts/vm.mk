# SPDX-License-Identifier: GPL-2.0
# What tools/vm/run needs, and the targets that start it.

VM_KERNEL = $(if $(filter kdir,$(KERNEL)),6.1,$(KERNEL))
VM_ENV = O='$(O)' MODULES='$(MODULES)'
VM_RUN = $(VM_ENV) tools/vm/run --no-build

# The script decides by the content of the configuration whether there is anything to do.
$(CACHE)/kernels/debug/headers.done: FORCE | packages-debug $(KERNEL_TOOLS)/done
	$(Q)scripts/build-debug-kernel

$(CACHE)/kernels/debug/image.done: | $(CACHE)/kernels/debug/headers.done ;

# Tests are built for tools/vm/run only if its command names them, in VM_WORDS.
named-tests := $(strip $(foreach test,$(VM_TESTS) $(TEST_HELPERS),$\
	       $(if $(filter $(notdir $(test)),$(VM_WORDS)),$(test))))

VM_TARGETS := $(addprefix vm-,$(DEBIAN_KERNELS) $(FOREIGN) debug)
.PHONY: $(VM_TARGETS) demo shell
$(VM_TARGETS): vm-%: $(CACHE)/kernels/%/image.done $(if $(MODULES),$(O)/modules/%/done) \
		     userspace packages-vm packages-modules \
		     $(if $(named-tests),$(named-tests) $(TEST_HELPERS) $(KERNEL_TOOLS)/done)

demo: vm-$(VM_KERNEL)
	$(Q)$(VM_RUN) --kernel $(VM_KERNEL) --no-modules tools/vm/demo </dev/null

shell: vm-$(VM_KERNEL)
	$(Q)$(VM_RUN) --kernel $(VM_KERNEL) --no-modules --terminal tools/vm/demo --shell
