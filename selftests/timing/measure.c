// SPDX-License-Identifier: GPL-2.0
/* One measurement of the benchmark, in the machine. It prints lines of "NAME NUMBER". */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "cost.h"
#include "scenarios.h"

#define SHOW(figures, field) show(#field, (figures).field)

static void show(const char *name, double value)
{
	printf("%s %.12g\n", name, value);
}

static uint64_t seconds(const char *text)
{
	return strtod(text, NULL) * IOLINK_SEC;
}

static void measure_tight(char **args)
{
	static struct tight_figures figures;
	struct periods *periods = &figures.periods;

	run_tight(seconds(args[0]), !strcmp(args[1], "slowest"), !strcmp(args[2], "isdu"),
		  &figures);
	SHOW(*periods, count);
	SHOW(*periods, shortest_ns);
	SHOW(*periods, longest_ns);
	SHOW(figures, missed_cycles);
	SHOW(figures, retries);
	SHOW(figures, samples);
	SHOW(figures, lost_samples);
	SHOW(figures, requests);
	SHOW(figures, failed_requests);
	for (int us = 0; us < HISTOGRAM_BINS; us++)
		if (periods->histogram[us])
			printf("periods_of_%d_us %.0f\n", us, (double)periods->histogram[us]);
}

static void show_cost(const struct cost_figures *figures)
{
	SHOW(*figures, mseqs);
	SHOW(*figures, cycle_us);
	SHOW(*figures, instructions);
	SHOW(*figures, simulator_instructions);
	SHOW(*figures, model_timers);
	SHOW(*figures, spi_transfers);
	SHOW(*figures, spi_messages);
	SHOW(*figures, lost_samples);
}

static void measure_cost(char **args)
{
	struct rack_spec spec = { .ports = atoi(args[1]), .cycle_us = atoi(args[2]), .in_len = 2 };
	struct cost_figures figures;

	run_cost(&spec, atoi(args[3]), seconds(args[0]), &figures);
	show_cost(&figures);
}

static void measure_peer(char **args)
{
	struct cost_figures figures;

	run_peer_cost(args[1], seconds(args[0]), &figures);
	show_cost(&figures);
}

static void measure_simulator(char **args)
{
	struct cost_figures figures;

	run_simulator_cost(atoi(args[1]), seconds(args[0]), &figures);
	show_cost(&figures);
}

static void measure_latency(char **args)
{
	struct latency_figures figures;

	run_latency(atoi(args[0]), &figures);
	SHOW(figures, samples);
	SHOW(figures, median_ns);
	SHOW(figures, p999_ns);
	SHOW(figures, worst_ns);
}

static void measure_output(char **args)
{
	show("cycles", atoi(args[0]));
	show("late", run_output_lead(atoi(args[1]) * IOLINK_USEC, atoi(args[0])));
}

static void measure_sync(char **args)
{
	struct sync_figures figures;

	run_sync(seconds(args[0]), &figures);
	SHOW(figures, cycles);
	SHOW(figures, earliest_ns);
	SHOW(figures, latest_ns);
	SHOW(figures, drift_ns);
	SHOW(figures, sync_lost);
}

static void measure_snapshot(char **args)
{
	struct snapshot_figures figures;

	run_snapshot(seconds(args[0]), &figures);
	SHOW(figures, reads);
	SHOW(figures, samples);
	SHOW(figures, torn);
	SHOW(figures, made_system_call);
}

static void measure_economy(char **args)
{
	struct economy_figures figures;

	run_economy(&figures);
	SHOW(figures, startup);
	SHOW(figures, startup_fewest);
	SHOW(figures, write);
	SHOW(figures, write_fewest);
	SHOW(figures, read);
	SHOW(figures, read_fewest);
}

static void measure_memory(char **args)
{
	show("octets_per_port", run_memory(atoi(args[0]), !strcmp(args[1], "gpio")));
}

static const struct measurement {
	const char *name;
	void (*run)(char **args);
	int num_args;
	const char *usage;
} measurements[] = {
	{ "tight", measure_tight, 3, "SECONDS fastest|slowest plain|isdu" },
	{ "cost", measure_cost, 4, "SECONDS PORTS CYCLE_US WATERMARK" },
	{ "peer", measure_peer, 2, "SECONDS COMMAND" },
	{ "simulator", measure_simulator, 2, "SECONDS CYCLE_US" },
	{ "latency", measure_latency, 1, "SAMPLES" },
	{ "output", measure_output, 2, "CYCLES LEAD_US" },
	{ "sync", measure_sync, 1, "SECONDS" },
	{ "snapshot", measure_snapshot, 1, "SECONDS" },
	{ "economy", measure_economy, 0, "" },
	{ "memory", measure_memory, 2, "PORTS plain|gpio" },
	{},
};

int main(int argc, char **argv)
{
	const struct measurement *measurement;

	for (measurement = measurements; measurement->name; measurement++) {
		uint64_t late;

		if (argc != 2 + measurement->num_args || strcmp(argv[1], measurement->name))
			continue;
		if (mlockall(MCL_CURRENT))
			err(1, "mlockall");
		late = rack_model_counter("late_replies");
		measurement->run(argv + 2);
		show("late_replies", rack_model_counter("late_replies") - late);
		return 0;
	}

	for (measurement = measurements; measurement->name; measurement++)
		fprintf(stderr, "usage: measure %s %s\n", measurement->name, measurement->usage);
	return 2;
}
