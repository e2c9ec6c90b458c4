/* SPDX-License-Identifier: GPL-2.0 */
/* The measurements that both the benchmark and the tests of protocol timing make. */
#ifndef SELFTESTS_SCENARIOS_H
#define SELFTESTS_SCENARIOS_H

#include "rack.h"

/* Periods are counted by microsecond, from 0 to twice the tightest cycle. */
#define TIGHT_CYCLE_US 400
#define HISTOGRAM_BINS (2 * TIGHT_CYCLE_US)

struct periods {
	uint64_t count;
	uint64_t shortest_ns;
	uint64_t longest_ns;
	uint64_t histogram[HISTOGRAM_BINS];
};

struct tight_figures {
	struct periods periods;
	uint64_t missed_cycles;
	uint64_t retries;
	uint64_t samples;
	uint64_t lost_samples;
	uint64_t requests;
	uint64_t failed_requests;
};

/* Of starts on the wire from their deadlines. Drift compares the last tenth with the first. */
struct sync_figures {
	uint64_t cycles;
	int64_t earliest_ns;
	int64_t latest_ns;
	int64_t drift_ns;
	uint64_t sync_lost;
};

struct snapshot_figures {
	uint64_t reads;
	uint64_t samples;
	uint64_t torn;
	bool made_system_call;
};

/* What was needed, and the fewest that the protocol allows. */
struct economy_figures {
	unsigned int startup, startup_fewest;
	unsigned int write, write_fewest;
	unsigned int read, read_fewest;
};

void gather_periods(struct rack *rack, struct periods *periods);
void gather_deviations(struct rack *rack, uint64_t period_ns, int64_t phase_ns,
		       struct sync_figures *figures);

/* Eight ports at 0.4 ms, with a reader and a CPU hog. */
void run_tight(uint64_t duration_ns, bool slowest, bool isdu, struct tight_figures *figures);
/* Eight synchronous ports at 1 ms, likewise. */
void run_sync(uint64_t duration_ns, struct sync_figures *figures);
/* Write outputs this long before each cycle. Returns how many did not leave in that cycle. */
unsigned int run_output_lead(uint64_t lead_ns, unsigned int cycles);
bool can_forbid_system_calls(void);
void run_snapshot(uint64_t duration_ns, struct snapshot_figures *figures);
void run_economy(struct economy_figures *figures);

#endif /* SELFTESTS_SCENARIOS_H */
