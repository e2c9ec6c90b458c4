# SPDX-License-Identifier: GPL-2.0

PACKAGES_test += device-tree-compiler dt-schema python3-libfdt

$(call host-script,$(addprefix $(here)/,bindings.py layout.py overlays.py))
$(here)/bindings.py $(here)/overlays.py: | $(OVERLAYS)

DEVICE_TREE_TESTS += $(addprefix $(here)/,usual.sh openiolink.sh pinetek.sh properties.sh)
$(call vm-script,$(filter $(here)/%,$(DEVICE_TREE_TESTS)))

$(O)/selftests/board/%.dtbo: $(here)/%.dtso | packages-overlays
	$(call compile-overlay)

$(call test-overlays,board/openiolink.sh,$(O)/overlays/iolink-openiolink.dtbo)
$(call test-overlays,board/pinetek.sh,$(O)/overlays/iolink-pinetek-12.dtbo $\
	$(O)/overlays/iolink-pinetek-34.dtbo)
$(call test-overlays,board/properties.sh,$(O)/overlays/iolink-max14819evkit.dtbo $\
	$(O)/selftests/board/every-property.dtbo)
