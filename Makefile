# SPDX-License-Identifier: GPL-2.0
# "make help" lists the targets. scripts/rules.mk describes what a build.mk can declare.

O ?= build
ifneq ($(words $(CURDIR)) $(words $(O)),1 1)
$(error make cannot work in a directory whose path has a space: "$(CURDIR)", O="$(O)")
endif
override O := $(abspath $(O))
CACHE := $(or $(IOLINK_CACHE),$(or $(XDG_CACHE_HOME),$(HOME)/.cache)/iolink)
KERNEL_TOOLS := $(CACHE)/kernel-tools

# Unless a compiler is named, kbuild knows best which one its kernel needs.
ifeq ($(origin CC),default)
CC := $(CROSS_COMPILE)gcc
else
KBUILD_CC := CC='$(CC)'
endif
ifeq ($(origin AR),default)
AR := $(CROSS_COMPILE)ar
endif
PKG_CONFIG ?= $(CROSS_COMPILE)pkg-config
CFLAGS ?= -O2 -g
WERROR ?= -Werror

MAKEFLAGS += --no-builtin-rules --no-print-directory
# A -j on the command line wins over this one. "make clean all" has to keep its order.
ifeq ($(MAKELEVEL)$(filter clean,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(shell nproc)
endif

Q := $(if $(filter 1,$(V)),,@)
step = @mkdir -p $(@D) && printf '  %-7s %s\n' '$(1)' '$(2)'
# Keep a text in the target, whose time then tells when the text last changed.
remember = @mkdir -p $(@D) && text='$(subst ','\'',$(1))' && \
	   { [ "$$text" = "$$(cat $@ 2>/dev/null)" ] || printf '%s\n' "$$text" >$@; }

.DELETE_ON_ERROR:
.PHONY: all userspace clean help FORCE
all: modules userspace

include scripts/packages.mk
include scripts/rules.mk
include scripts/modules.mk
include scripts/overlays.mk

# The parts of userspace to build, for example DIRS="lib tools/iolink".
DIRS ?= lib tools/* selftests/*
# Simply expanded, so that $(here) in what a build.mk adds is its own directory.
$(foreach list,DEBUG_ONLY PROGRAM DEVICE_TREE,$(eval $(list)_TESTS :=))
$(foreach file,$(wildcard $(DIRS:%=%/build.mk)),$\
	$(eval here := $(file:%/build.mk=%))$(eval include $(file)))

-include scripts/vm.mk scripts/web.mk scripts/test.mk scripts/arm.mk scripts/lint.mk scripts/install.mk

userspace: $(USERSPACE)

$(O)/flags: FORCE
	$(call remember,$(CC) $(BASE_CFLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS))

packages-%: FORCE
	@scripts/install-packages $(sort $(PACKAGES_$*))

clean:
	$(if $(wildcard $(O)/.git $(O)/Makefile),$(error $(O) is not a build directory))
	rm -rf $(O)

help:
	@cat scripts/help.txt
