# SPDX-License-Identifier: GPL-2.0
# "make overlays": NAME.dtbo for the trees of Raspberry Pi OS, NAME-mainline.dtbo for the kernel's.

DTC ?= dtc
# The preprocessor as kbuild runs it, to which "#address-cells" is no directive.
DTS_CPP = $(CC) -E -nostdinc -undef -x assembler-with-cpp

overlay-sources := $(wildcard kernel/drivers/*/overlays/*.dtso)
overlay-includes := $(wildcard kernel/drivers/*/overlays/*.dtsi)
overlay-names := $(basename $(notdir $(overlay-sources)))
OVERLAYS := $(foreach name,$(overlay-names),$(O)/overlays/$(name).dtbo $(O)/overlays/$(name)-mainline.dtbo)
vpath %.dtso $(sort $(dir $(overlay-sources)))

define compile-overlay
	$(call step,DTC,overlays/$(@F))
	$(Q)mkdir -p $(O)/obj/overlays && $(DTS_CPP) $(1) -o $(O)/obj/overlays/$(@F:.dtbo=.dts) $<
	$(Q)$(DTC) -I dts -O dtb -o $@ $(O)/obj/overlays/$(@F:.dtbo=.dts)
endef

$(O)/overlays/%-mainline.dtbo: %.dtso $(overlay-includes) | packages-overlays
	$(call compile-overlay,-DMAINLINE)

$(O)/overlays/%.dtbo: %.dtso $(overlay-includes) | packages-overlays
	$(call compile-overlay)

PACKAGES_overlays += device-tree-compiler gcc

.PHONY: overlays
overlays: $(OVERLAYS)
