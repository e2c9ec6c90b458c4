# SPDX-License-Identifier: GPL-2.0

PACKAGES_bench += gnuplot-nox

# A build.mk adds the target of a benchmark of its own to BENCHES.
.PHONY: bench
bench: vm-6.1 vm-6.12-rt $(O)/selftests/timing/measure packages-bench
	$(Q)$(VM_ENV) tools/bench/bench $(if $(BENCH_SECONDS),--seconds $(BENCH_SECONDS)) \
		$(if $(PEER),--peer '$(PEER)') $(TESTS)
	$(if $(TESTS),,$(Q)$(MAKE) -j1 O='$(O)' IODD_PEER='$(IODD_PEER)' $(BENCHES))
