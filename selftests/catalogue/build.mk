# SPDX-License-Identifier: GPL-2.0

$(call host-test,catalogue/catalogue,$(here)/catalogue.c,-Wno-missing-prototypes -Iselftests/lib,$\
	$(LIBIOLINK_CHECKED))
$(call test-helper,catalogue/facts,$(here)/facts.c lib/codes.c $\
	$(addprefix lib/iodd/,standard.c standard-units.c),-Ilib/iodd)
$(call host-script,$(here)/standard.py)

$(call test-helper,catalogue/lookup,$(here)/lookup.c,,$(LIBIOLINK))

BENCHES += bench-catalogue
.PHONY: bench-catalogue
bench-catalogue: $(O)/selftests/catalogue/lookup
	$(Q)selftests/catalogue/bench.py $<
