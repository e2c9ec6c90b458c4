# SPDX-License-Identifier: GPL-2.0

iodd-sources := $(filter-out lib/iodd/catalogue%,$(wildcard lib/iodd/*.c)) \
		lib/iodd/catalogue-folders.c lib/codes.c lib/context.c lib/error.c lib/names.c lib/parse.c

$(call test-helper,iodd/probe,$(here)/probe.c $(here)/walk.c,$\
	$(SANITIZERS) $(libiolink-cflags),$(SANITIZERS) $(LIBIOLINK_CHECKED))
$(call host-script,$(here)/corpus.py $(here)/rules.py $(here)/files.py $(here)/fuzz.sh)

# libFuzzer comes with clang, whatever CC is.
FUZZ_CC ?= clang
FUZZ_SECONDS ?= 600
iodd-fuzzer := $(O)/selftests/iodd/fuzzer
iodd-fuzzer-sources := $(iodd-sources) $(here)/walk.c $(here)/fuzzer.c

$(iodd-fuzzer): $(iodd-fuzzer-sources) $(here)/build.mk | packages-test
$(iodd-fuzzer): $(wildcard lib/*.h lib/iodd/*.h include/*.h $(here)/*.h)
	$(call step,CC,selftests/iodd/fuzzer)
	$(Q)$(FUZZ_CC) $(BASE_CFLAGS) $(libiolink-cflags) -g $(SANITIZERS) -fsanitize=fuzzer \
		-o $@ $(iodd-fuzzer-sources) $(libiolink-libs)

$(here)/fuzz.sh: | $(iodd-fuzzer)

BENCHES += bench-iodd
.PHONY: fuzz-iodd bench-iodd
fuzz-iodd: $(iodd-fuzzer)
	$(Q)mkdir -p $(O)/fuzz/iodd
	$(Q)$< -max_total_time=$(FUZZ_SECONDS) -artifact_prefix=$(O)/fuzz/ $(O)/fuzz/iodd \
		selftests/iodd/samples

$(call test-helper,iodd/measure,$(here)/measure.c,,$(LIBIOLINK))

IODD_FILES ?= $(wildcard ../shared/iodd/vendors/*/*.xml)
bench-iodd: $(O)/selftests/iodd/measure
	$(Q)selftests/iodd/bench $< $(if $(IODD_PEER),--peer '$(IODD_PEER)') -- \
		$(or $(IODD_FILES),selftests/iodd/samples/every-rule.xml)
