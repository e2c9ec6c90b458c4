/* SPDX-License-Identifier: GPL-2.0 */
/* The measurements of speed and memory, which only the benchmark makes. */
#ifndef SELFTESTS_COST_H
#define SELFTESTS_COST_H

#include "rack.h"

/* Per M-sequence; an instruction takes a nanosecond. */
struct cost_figures {
	uint64_t mseqs;
	double cycle_us;
	double instructions;
	double simulator_instructions;
	double model_timers;
	double spi_transfers;
	double spi_messages;
	uint64_t lost_samples;
};

struct latency_figures {
	uint64_t samples;
	uint64_t median_ns;
	uint64_t p999_ns;
	uint64_t worst_ns;
};

/* With a reader that is woken for every @watermark samples of a port. */
void run_cost(const struct rack_spec *spec, uint32_t watermark, uint64_t duration_ns,
	      struct cost_figures *figures);
/* Of a shell command that is a master for one port through spidev. */
void run_peer_cost(const char *command, uint64_t duration_ns, struct cost_figures *figures);
/* Of no master at all: what the machine spends on waking up for the simulator. */
void run_simulator_cost(unsigned int cycle_us, uint64_t duration_ns, struct cost_figures *figures);
/* From the last bit of a reply to a woken reader. */
void run_latency(unsigned int samples, struct latency_figures *figures);
/* Octets of kernel memory for each port, with its share of the driver and of the thread. */
uint64_t run_memory(unsigned int ports, bool gpio);

#endif /* SELFTESTS_COST_H */
