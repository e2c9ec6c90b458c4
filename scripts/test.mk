# SPDX-License-Identifier: GPL-2.0
# "make test" and "make test-debug". Documentation/testing.rst tells how tests are run.

ifeq ($(filter test-debug,$(MAKECMDGOALS)),)
KERNELS ?= host 6.1 6.12-rt
else
override KERNELS := debug
endif
ifneq ($(filter-out host debug $(DEBIAN_KERNELS) $(FOREIGN),$(KERNELS)),)
$(error KERNELS takes host, $(DEBIAN_KERNELS) and debug, not "$(KERNELS)")
endif
# The debug kernel takes two CPUs.
JOBS ?= $(if $(word 2,$(KERNELS)),$(shell nproc),1)

test-name = $(patsubst selftests/%,%,$(patsubst $(O)/%,%,$(1)))
selected = $(if $(TESTS),$(foreach test,$(1),$(if $(strip $\
	   $(foreach word,$(TESTS),$(findstring $(word),$(call test-name,$(test))))),$(test))),$(1))

host-tests := $(strip $(if $(filter host,$(KERNELS)),$(call selected,$(HOST_TESTS))))
# A build.mk adds to DEBUG_ONLY_TESTS those of its vm-tests that need the debug kernel.
# It adds to PROGRAM_TESTS those that are about a program on top of the library, and so would
# show the same on every kernel: they run on the first of Debian's kernels in KERNELS alone.
# Those in DEVICE_TREE_TESTS need the arm64 machine.
tests-not-on = $(if $(filter debug,$(1)),,$(DEBUG_ONLY_TESTS)) \
	       $(if $(filter arm64,$(1)),,$(DEVICE_TREE_TESTS)) \
	       $(if $(filter $(1),$(firstword $(filter $(DEBIAN_KERNELS),$(KERNELS)))),,$(PROGRAM_TESTS))
tests-on = $(filter-out $(call tests-not-on,$(1)),$(call selected,$(VM_TESTS)))
vm-tests := $(sort $(foreach kernel,$(filter-out host,$(KERNELS)),$(call tests-on,$(kernel))))
test-kernels := $(if $(vm-tests),$(filter-out host,$(KERNELS)))

overlays-of = $(foreach test,$(1),$(overlays-$(call test-name,$(test))))
overlay-options := $(foreach test,$(vm-tests),$(addprefix --overlay=$(call test-name,$(test)):,$\
		   $(call overlays-of,$(test))))

# PLACES, TESTS
test-specs = $(foreach test,$(2),$(addsuffix :$(test):$(timeout-$(call test-name,$(test))),$(1)))

.PHONY: test test-debug
test-debug: test
test: $(host-tests) $(vm-tests) $(TEST_HELPERS) $(test-kernels:%=vm-%) userspace \
      $(call overlays-of,$(vm-tests)) $(KERNEL_TOOLS)/done packages-test
	$(Q)$(VM_ENV) PATH="$(O):$(O)/examples:$$PATH" IOLINK_BUILD='$(O)' \
		IOLINK_KERNEL_TOOLS='$(KERNEL_TOOLS)' \
		scripts/run-tests --logs '$(O)/test-logs' --jobs $(JOBS) $(if $(Q),,--verbose) \
		$(overlay-options) \
		$(call test-specs,host,$(host-tests)) \
		$(foreach kernel,$(test-kernels),$(call test-specs,$(kernel),$(call tests-on,$(kernel))))
