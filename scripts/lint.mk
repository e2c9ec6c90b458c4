# SPDX-License-Identifier: GPL-2.0
# "make lint", "make format" and "make docs". Each check is also a target: "make lint-sparse".

# Only scripts/ynl-regen may change these.
GENERATED := kernel/core/netlink-gen.c kernel/core/netlink-gen.h include/uapi/linux/iolink_netlink.h
LINT_KERNEL := 6.12-rt

ifneq ($(filter lint-% format,$(MAKECMDGOALS)),)
all-files := $(wildcard $(shell git ls-files --cached --others --exclude-standard -- $(FILES)))
ifeq ($(all-files),)
$(error no files to check$(if $(FILES), among "$(FILES)",; this needs a git checkout))
endif
files := $(filter-out $(GENERATED) LICENSES/%,$(all-files))
run-by = $(shell awk 'FNR == 1 && /^.!.*$(1)/ { print FILENAME } { nextfile }' /dev/null $(files))

c-files := $(filter %.c %.h,$(files))
shell-files := $(sort $(filter %.sh,$(files)) $(call run-by,[\/ ](ba)?sh( |$$)))
python-files := $(sort $(filter %.py,$(files)) $(call run-by,python))
kernel-files := $(filter kernel/% include/linux/% include/uapi/% tools/vm/iowait/% tools/vm/awake/%,$(c-files))
endif

LINT_CHECKS := checkpatch clang-format clang-tidy docs eslint flake8 kernel-doc licences mypy \
	       netlink shellcheck sparse
.PHONY: lint format docs $(LINT_CHECKS:%=lint-%)

# A make of its own, to go on after a failure and to keep each check's output together.
lint: packages-lint packages-docs
	+$(Q)$(MAKE) $(if $(Q),-s) --keep-going --output-sync O='$(O)' FILES='$(FILES)' MODULES='$(MODULES)' \
		DIRS='$(DIRS)' $(LINT_CHECKS:%=lint-%)

$(LINT_CHECKS:%=lint-%): | packages-lint

# $(call check,COMMAND,FILES) does nothing without files.
check = $(if $(strip $(2)),$(Q)printf '  %-7s %s\n' LINT $(@:lint-%=%) && $(1) $(2))

CHECKPATCH = $(KERNEL_TOOLS)/scripts/checkpatch.pl --no-tree --quiet --terse --no-summary \
	     --show-types --file
# These ask for helpers that only the kernel has.
checkpatch-userspace := PREFER_DEFINED_ATTRIBUTE_MACRO,SSCANF_TO_KSTRTO,STRCPY,STRNCPY,VOLATILE
checkpatch-userspace := $(checkpatch-userspace),PREFER_FALLTHROUGH,ARRAY_SIZE,CONST_STRUCT
# Shims compare versions and drop arguments.
checkpatch-compat := LINUX_VERSION_CODE,CONSTANT_COMPARISON,MACRO_ARG_UNUSED

# $(call checkpatch,FILES,OPTIONS). It is slow to start, so each process gets several files.
checkpatch = printf '%s\n' $(1) | xargs -r -n 16 -P "$$(nproc)" $(CHECKPATCH) $(2)

lint-checkpatch: checkpatch-kernel checkpatch-compat checkpatch-userspace
	$(call check,:,$(c-files))
checkpatch-kernel checkpatch-compat checkpatch-userspace: FORCE | packages-lint $(KERNEL_TOOLS)/done
checkpatch-kernel:
	$(Q)$(call checkpatch,$(filter-out kernel/compat.h,$(kernel-files)))
checkpatch-compat:
	$(Q)$(call checkpatch,$(filter kernel/compat.h,$(kernel-files)),--ignore $(checkpatch-compat))
checkpatch-userspace:
	$(Q)$(call checkpatch,$(filter-out $(kernel-files),$(c-files)),--ignore $(checkpatch-userspace))

lint-clang-format:
	$(call check,clang-format --dry-run --Werror --ferror-limit=3,$(c-files))

format: | packages-lint
	$(if $(c-files),$(Q)clang-format -i $(c-files))

tidy-files := $(filter-out selftests/% kernel/%,$(filter $(C_SOURCES),$(c-files)))
lint-clang-tidy: $(tidy-files:%=clang-tidy/%)
	$(call check,:,$(tidy-files))
$(tidy-files:%=clang-tidy/%): clang-tidy/%: FORCE | packages-lint packages-build
	$(Q)clang-tidy --quiet $* -- $(BASE_CFLAGS) $(CPPFLAGS) $(cflags-$(target-of-$*)) \
		-fno-caret-diagnostics

lint-shellcheck:
	$(call check,shellcheck --external-sources,$(shell-files))

# Only Debian's own node looks in that directory by itself.
lint-eslint:
	$(call check,NODE_PATH=/usr/share/nodejs /usr/bin/eslint --format unix,$(filter %.js,$(files)))

lint-flake8:
	$(call check,/usr/bin/python3 -m flake8,$(python-files))

lint-mypy:
	$(call check,/usr/bin/python3 -m mypy --strict --scripts-are-modules --no-error-summary \
		--cache-dir $(O)/lint/mypy,$(filter-out selftests/%,$(python-files)))

lint-kernel-doc: | $(KERNEL_TOOLS)/done
	$(call check,$(KERNEL_TOOLS)/scripts/kernel-doc -none -Wall -Werror,$\
		$(filter-out selftests/%,$(c-files)))

# The generator first checks the spec against its schema.
lint-netlink: | $(KERNEL_TOOLS)/done
	$(call check,scripts/ynl-regen --check,$\
		$(if $(filter $(GENERATED) Documentation/netlink/%,$(all-files)),$(KERNEL_TOOLS)))

lint-licences:
	$(call check,scripts/check-licences,$(sort $(c-files) $(shell-files) $(python-files) \
		$(filter %.mk %Makefile %Kbuild %Kconfig %.rst %.yaml %.dts %.dtso %.js %.css,$(files))))

# W=1 and sparse. Not all that they find changes the exit status, so any output is a failure.
sparse-sources := $(filter $(addprefix kernel/,$(addsuffix /%.c,$(MODULES))),$(all-files))
sparse-goals := $(if $(FILES),$(sparse-sources:kernel/%.c=%.o),$(if $(MODULES),modules))
lint-sparse: | $(CACHE)/kernels/$(LINT_KERNEL)/headers.done packages-modules
ifneq ($(sparse-goals),)
	$(call check,mkdir -p,$(O)/lint)
	+$(Q){ $(call kbuild,$(LINT_KERNEL),$(O)/lint/modules,-s W=1 C=2 $(sparse-goals)); } \
		>$(O)/lint/sparse.log 2>&1 || echo "the build failed" >>$(O)/lint/sparse.log
	$(Q)! grep '' $(O)/lint/sparse.log
endif

lint-docs: $(if $(filter %.rst,$(files)),docs)

docs: | packages-docs $(KERNEL_TOOLS)/done
	$(call step,SPHINX,$(O)/docs/html)
	$(Q)IOLINK_KERNEL_TOOLS='$(KERNEL_TOOLS)' /usr/bin/python3 -B -m sphinx -q -E -W --keep-going \
		-d $(O)/docs/doctrees Documentation $(O)/docs/html
