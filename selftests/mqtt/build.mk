# SPDX-License-Identifier: GPL-2.0

ifeq ($(filter no,$(GATEWAY) $(MQTT)),)
PACKAGES_test += mosquitto mosquitto-clients openssl
$(call host-script,$(here)/publish.py)

# These wait for timeouts, and start many programs.
.PHONY: test-mqtt
test-mqtt: vm-6.1 | packages-test
	$(Q)IOLINK_BUILD=$(O) selftests/mqtt/faults.py </dev/null

BENCHES += bench-gateway
.PHONY: bench-gateway
bench-gateway: vm-6.1 | packages-test
	$(Q)$(VM_RUN) -- selftests/mqtt/bench.py $(BENCH_SECONDS) </dev/null
endif
