# SPDX-License-Identifier: GPL-2.0
# The Debian packages behind each job. "make packages-GROUP" installs those that are missing.

# make: the library and the tools
PACKAGES_build += gcc libc6-dev linux-libc-dev pkgconf
PACKAGES_build += libnl-3-dev libnl-genl-3-dev
PACKAGES_build += libjson-c-dev

# make: the modules, against headers that are unpacked rather than installed
PACKAGES_modules += gcc libc6-dev libelf1 libssl3 kmod xz-utils

# tools/vm/run, make demo, make shell
PACKAGES_vm += binutils busybox-static cpio kmod python3 qemu-system-x86 socat xz-utils zstd

# make test
PACKAGES_test += python3 python3-yaml python3-jsonschema xz-utils
PACKAGES_test += jq util-linux

# make lint, make format, make docs
PACKAGES_lint += clang-format clang-tidy flake8 git mypy perl python3-yaml python3-jsonschema
PACKAGES_lint += python3-typeshed
PACKAGES_lint += eslint shellcheck sparse
PACKAGES_docs += perl python3-sphinx

# the kernel named "debug"
PACKAGES_debug += bc bison flex gcc libc6-dev libelf-dev xz-utils
PACKAGES_test += clang libclang-rt-dev
PACKAGES_test += gpiod tshark
PACKAGES_build += libtraceevent-dev libtracefs-dev
PACKAGES_build += libexpat1-dev libzip-dev zlib1g-dev
PACKAGES_build += libinih-dev
