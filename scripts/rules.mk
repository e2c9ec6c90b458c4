# SPDX-License-Identifier: GPL-2.0
#
# What a build.mk can declare. Sources are named from the top of the tree, and $(here) is the
# directory of the build.mk. CFLAGS and LIBS may be left out.
#
#   $(call program,NAME,SOURCES,CFLAGS,LIBS)         $(O)/NAME; NAME may be "examples/foo"
#   $(call static-library,NAME,SOURCES,CFLAGS)       $(O)/NAME.a, built for whoever links it
#   $(call shared-library,NAME,X.Y.Z,SOURCES,CFLAGS,LIBS)
#                                                    $(O)/NAME.so.X.Y.Z and its two links
#   $(call host-test,NAME,SOURCES,CFLAGS,LIBS)       $(O)/selftests/NAME, under ASan and UBSan
#   $(call vm-test,NAME,SOURCES,CFLAGS,LIBS)         $(O)/selftests/NAME, run in the machine
#   $(call test-helper,NAME,SOURCES,CFLAGS,LIBS)     $(O)/selftests/NAME, only built
#   $(call host-script,FILES)                        executable tests, run where they lie
#   $(call vm-script,FILES)
#
# Tests print KTAP or TAP, run from the top of the tree, and can include "kselftest_harness.h".
# $(call test-timeout,NAME,SECONDS) gives one more time; a script's NAME is its path below
# selftests/. $(call test-overlays,NAME,FILES) gives one of DEVICE_TREE_TESTS a board of its own.
#
# In LIBS, a file (*.a, *.so, or a version script *.map) is also a prerequisite: link the library
# with $(LIBIOLINK). $(call pkg-cflags,MODULES) and $(call pkg-libs,MODULES) ask pkg-config when
# the command runs, which is after missing packages have been installed. Write a comma in an
# argument as $(comma).

comma := ,
LIBIOLINK := $(O)/libiolink.so

pkg-cflags = `$(PKG_CONFIG) --cflags $(1)`
pkg-libs = `$(PKG_CONFIG) --libs $(1)`

WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wundef $(WERROR)
# The uapi headers are used in place, without "make headers_install".
BASE_CFLAGS := -std=gnu11 -D_GNU_SOURCE -Iinclude/uapi -Iinclude
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
# The harness passes every test arguments that it need not use, and compares mixed types.
TEST_CFLAGS := -isystem $(KERNEL_TOOLS)/tools/testing/selftests -Wno-unused-parameter \
	       -Wno-sign-compare -Wno-missing-field-initializers -Wno-shadow
# Programs find the library from anywhere in the build directory.
RPATH ?= -Wl,-rpath,'$$ORIGIN:$$ORIGIN/..:$$ORIGIN/../..'

objects = $(patsubst %.c,$(O)/obj/$(1)/%.o,$(2))
link-files = $(filter-out -%,$(filter %.a %.so %.map,$(1)))
link-args = $(foreach arg,$(1),$(if $(filter -%,$(arg)),$(arg),$\
	    $(if $(filter %.map,$(arg)),-Wl$(comma)--version-script=$(arg),$(arg))))

# Every target has objects of its own, so one source can be built with different flags.
# NAME, SOURCES, CFLAGS, what has to be there first
define compile-rules
cflags-$(1) := $(3)
$(call objects,$(1),$(2)): $(O)/obj/$(1)/%.o: %.c $(here)/build.mk $(O)/flags | packages-build $(4)
	$$(call step,CC,$$<)
	$$(Q)$$(CC) $$(BASE_CFLAGS) $$(WARNINGS) $$(CPPFLAGS) $$(CFLAGS) $$(cflags-$(1)) \
		-MMD -MP -c -o $$@ $$<
$(foreach source,$(2),$(eval target-of-$(source) ?= $(1)))
C_SOURCES += $(2)
-include $(patsubst %.o,%.d,$(call objects,$(1),$(2)))
endef

# FILE, objects, LIBS. The directory is a prerequisite so that removing a source links again.
define link-rule
objects-$(1) := $(2)
libs-$(1) := $(call link-args,$(3))
$(O)/$(1): $(2) $(call link-files,$(3)) $(here)
	$$(call step,LD,$(1))
	$$(Q)$$(CC) $$(CFLAGS) $$(LDFLAGS) $$(RPATH) -o $$@ $(2) $$(libs-$(1))
endef

# NAME, SOURCES, CFLAGS, LIBS, what has to be there first
executable = $(eval $(call compile-rules,$(1),$(2),$(3),$(5)))$\
	     $(eval $(call link-rule,$(1),$(call objects,$(1),$(2)),$(4)))

define archive-rule
$(O)/$(1).a: $(call objects,$(1),$(2))
	$$(call step,AR,$(1).a)
	$$(Q)rm -f $$@ && $$(AR) rcs $$@ $$^
endef

# NAME, version, soname, SOURCES, LIBS
define shared-library-rules
$(call link-rule,$(1).so.$(2),$(call objects,$(1),$(4)),$\
	-shared -Wl$(comma)-soname$(comma)$(3) -Wl$(comma)--no-undefined $(5))
$(O)/$(1).so: $(O)/$(1).so.$(2)
	$$(Q)ln -sf $(1).so.$(2) $(O)/$(3) && ln -sf $(3) $$@
USERSPACE += $(O)/$(1).so
endef

program = $(call executable,$(1),$(2),$(3),$(4))$(eval USERSPACE += $(O)/$(1))

static-library = $(eval $(call compile-rules,$(1),$(2),-fPIC $(3),$\
		 $(if $(filter selftests/%,$(here)),$(KERNEL_TOOLS)/done)))$\
		 $(eval $(call archive-rule,$(1),$(2)))

shared-library = $(eval $(call compile-rules,$(1),$(3),-fPIC -fvisibility=hidden $(4)))$\
		 $(eval $(call shared-library-rules,$(1),$(2),$\
			$(1).so.$(firstword $(subst ., ,$(2))),$(3),$(5)))

test-program = $(call executable,selftests/$(1),$(2),$(TEST_CFLAGS) $(3),$(4),$(KERNEL_TOOLS)/done)

test-helper = $(call test-program,$(1),$(2),$(3),$(4))$(eval TEST_HELPERS += $(O)/selftests/$(1))

host-test = $(call test-program,$(1),$(2),$(SANITIZERS) $(3),$(SANITIZERS) $(4))$\
	    $(eval HOST_TESTS += $(O)/selftests/$(1))

vm-test = $(call test-program,$(1),$(2),$(3),$(4))$(eval VM_TESTS += $(O)/selftests/$(1))

host-script = $(eval HOST_TESTS += $(1))
vm-script = $(eval VM_TESTS += $(1))
test-timeout = $(eval timeout-$(1) := $(2))
test-overlays = $(eval overlays-$(1) := $(2))
