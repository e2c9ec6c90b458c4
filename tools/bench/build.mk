# SPDX-License-Identifier: GPL-2.0

PACKAGES_bench += gnuplot-nox

.PHONY: bench
bench: vm-6.1 vm-6.12-rt $(O)/selftests/timing/measure packages-bench
	$(Q)$(VM_ENV) tools/bench/bench $(if $(BENCH_SECONDS),--seconds $(BENCH_SECONDS)) \
		$(if $(PEER),--peer '$(PEER)') $(TESTS)
	$(if $(TESTS),,$(Q)$(MAKE) -j1 O='$(O)' IODD_PEER='$(IODD_PEER)' bench-iolinkd bench-catalogue bench-iodd)
