# SPDX-License-Identifier: GPL-2.0

# The library under the sanitizers is declared in selftests/lib.
$(call host-test,catalogue/catalogue,$(here)/catalogue.c,-Wno-missing-prototypes -Iselftests/lib,$\
	$(O)/selftests/lib/libiolink-checked.a $(libiolink-libs))
$(call test-helper,catalogue/facts,$(here)/facts.c lib/codes.c $\
	$(addprefix lib/iodd/,standard.c standard-units.c),-Ilib/iodd)
$(call host-script,$(here)/standard.py)

$(call test-helper,catalogue/lookup,$(here)/lookup.c,,$(LIBIOLINK))

BENCHES += bench-catalogue
.PHONY: bench-catalogue
bench-catalogue: $(O)/selftests/catalogue/lookup
	$(Q)selftests/catalogue/bench.py $<
