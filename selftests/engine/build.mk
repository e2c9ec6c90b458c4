# SPDX-License-Identifier: GPL-2.0

engine-sources := $(wildcard kernel/core/engine/*.c)
engine-cflags := -I$(here)/shim -Ikernel/core/engine -Itools/simdev

$(call static-library,selftests/engine/librig,$(engine-sources) $(here)/rig.c $(here)/babble.c,$\
	$(SANITIZERS) $(engine-cflags))
$(foreach name,vectors wakeup startup cycle process-data transfers events leave properties,$\
	$(call host-test,engine/$(name),$(here)/$(name).c,$(engine-cflags),$\
		$(O)/selftests/engine/librig.a $(LIBSIMDEV_CHECKED)))

# libFuzzer comes with clang, whatever CC is.
FUZZ_CC ?= clang
FUZZ_SECONDS ?= 600
engine-fuzzer := $(O)/selftests/engine/fuzzer
engine-fuzzer-sources := $(engine-sources) $(here)/babble.c $(here)/fuzzer.c

$(engine-fuzzer): $(engine-fuzzer-sources) $(here)/build.mk | packages-test
$(engine-fuzzer): $(wildcard kernel/core/engine/*.h $(here)/*.h $(here)/shim/linux/*.h \
		    include/linux/iolink/*.h include/uapi/linux/*.h)
	$(call step,CC,selftests/engine/fuzzer)
	$(Q)$(FUZZ_CC) $(BASE_CFLAGS) $(WARNINGS) $(engine-cflags) -O1 -g $(SANITIZERS) \
		-fsanitize=fuzzer -o $@ $(engine-fuzzer-sources)

$(call host-script,$(here)/fuzz.sh)
$(here)/fuzz.sh: | $(engine-fuzzer)

# The corpus is kept, so that each run goes on from the last.
.PHONY: fuzz
fuzz: $(engine-fuzzer)
	$(Q)mkdir -p $(O)/fuzz/corpus
	$(Q)$< -max_total_time=$(FUZZ_SECONDS) -len_control=0 -artifact_prefix=$(O)/fuzz/ \
		$(O)/fuzz/corpus
