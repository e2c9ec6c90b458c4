// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <linux/seccomp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "clients.h"
#include "scenarios.h"

#define SYNC_CYCLE_NS IOLINK_MSEC

/* An ordinary reader shares the CPU with the hog, so its queue has to outlast a time slice. */
#define READER_DEPTH 512

/* Above the simulated devices, below the thread of the bus. */
#define CONTROL_PRIORITY 45

void gather_periods(struct rack *rack, struct periods *periods)
{
	*periods = (struct periods){ .shortest_ns = UINT64_MAX };
	for (struct rack_port *port = rack->ports; port < rack->ports + rack->spec.ports; port++) {
		size_t count = rack_noted(port);

		for (size_t i = 1; i < count; i++) {
			uint64_t ns = port->messages[i].start_ns - port->messages[i - 1].start_ns;

			periods->count++;
			periods->shortest_ns = MIN(periods->shortest_ns, ns);
			periods->longest_ns = MAX(periods->longest_ns, ns);
			periods->histogram[MIN(ns / IOLINK_USEC, HISTOGRAM_BINS - 1)]++;
		}
	}
}

void run_tight(uint64_t duration_ns, bool slowest, bool isdu, struct tight_figures *figures)
{
	struct rack_spec spec = {
		.ports = RACK_BOARD_PORTS,
		.cycle_us = TIGHT_CYCLE_US,
		.in_len = 2,
		.slowest = slowest,
		.history = duration_ns / (TIGHT_CYCLE_US * IOLINK_USEC),
	};
	struct client reader, hog, requester = {};
	struct rack rack;

	rack_up(&rack, &spec);
	client_start(&hog, &rack, CLIENT_HOG);
	if (isdu)
		client_start(&requester, &rack, CLIENT_ISDU);
	rack_begin(&rack, READER_DEPTH, 1);
	client_start(&reader, &rack, CLIENT_READER);
	rack_sleep_until(stand_now_ns() + duration_ns);

	figures->missed_cycles = rack_counter(&rack, "missed_cycles");
	figures->retries = rack_counter(&rack, "retries");
	client_stop(&hog);
	client_stop(&reader);
	if (isdu)
		client_stop(&requester);
	gather_periods(&rack, &figures->periods);
	figures->samples = reader.done;
	figures->lost_samples = reader.lost;
	figures->requests = requester.done;
	figures->failed_requests = requester.lost;
	rack_down(&rack);
}

/* Message N of a port is due N periods after the first, so a skipped cycle shows in full. */
void gather_deviations(struct rack *rack, uint64_t period_ns, int64_t phase_ns,
		       struct sync_figures *figures)
{
	*figures = (struct sync_figures){ .earliest_ns = INT64_MAX, .latest_ns = INT64_MIN };
	figures->sync_lost = rack_counter(rack, "sync_lost");

	for (struct rack_port *port = rack->ports; port < rack->ports + rack->spec.ports; port++) {
		int64_t count = rack_noted(port), tenth = count / 10, drift = 0;
		uint64_t first = port->messages[0].start_ns + period_ns / 2;

		if (!tenth)
			errx(1, "only %d messages were noted", (int)count);
		first -= (first - phase_ns) % period_ns;
		for (int64_t i = 0; i < count; i++) {
			int64_t late = port->messages[i].start_ns - (first + i * period_ns);

			figures->earliest_ns = MIN(figures->earliest_ns, late);
			figures->latest_ns = MAX(figures->latest_ns, late);
			drift += i < tenth ? -late : i >= count - tenth ? late : 0;
		}
		if (llabs(drift / tenth) > llabs(figures->drift_ns))
			figures->drift_ns = drift / tenth;
		figures->cycles += count;
	}
}

void run_sync(uint64_t duration_ns, struct sync_figures *figures)
{
	struct rack_spec spec = {
		.ports = RACK_BOARD_PORTS,
		.cycle_us = SYNC_CYCLE_NS / IOLINK_USEC,
		.in_len = 2,
		.settings = "sync monotonic",
		.history = duration_ns / SYNC_CYCLE_NS,
	};
	struct client reader, hog;
	struct rack rack;

	rack_up(&rack, &spec);
	client_start(&hog, &rack, CLIENT_HOG);
	rack_begin(&rack, READER_DEPTH, 1);
	client_start(&reader, &rack, CLIENT_READER);
	rack_sleep_until(stand_now_ns() + duration_ns);
	client_stop(&hog);
	client_stop(&reader);
	gather_deviations(&rack, SYNC_CYCLE_NS, 0, figures);
	rack_down(&rack);
}

/* Each cycle is sent the low octet of its own number. */
unsigned int run_output_lead(uint64_t lead_ns, unsigned int cycles)
{
	struct rack_spec spec = {
		.ports = 1,
		.cycle_us = SYNC_CYCLE_NS / IOLINK_USEC,
		.in_len = 2,
		.out_len = 2,
		.settings = "sync monotonic",
		.history = cycles + 20,
	};
	unsigned int on_time = 0;
	uint8_t output[2] = {};
	struct rack_port *port;
	struct rack rack;
	uint64_t first;

	rack_up(&rack, &spec);
	port = rack.ports;
	rack_require(port, !iolink_port_claim(port->port, IOLINK_CLAIM_OUTPUTS));
	rack_require(port, !iolink_port_enable_outputs(port->port, port->generation, output, 2, 0));
	rack_begin(&rack, 0, 0);
	rack_set_priority(CONTROL_PRIORITY);

	first = stand_now_ns() / SYNC_CYCLE_NS + 5;
	for (uint64_t cycle = first; cycle < first + cycles; cycle++) {
		rack_sleep_until(cycle * SYNC_CYCLE_NS - lead_ns);
		output[0] = cycle;
		rack_require(port, !iolink_port_write_outputs(port->port, output, 2));
	}
	rack_set_priority(0);
	usleep(2 * spec.cycle_us);

	for (size_t i = 0, count = rack_noted(port); i < count; i++) {
		uint64_t cycle = (port->messages[i].start_ns + SYNC_CYCLE_NS / 2) / SYNC_CYCLE_NS;

		on_time += cycle - first < cycles && port->messages[i].output == (uint8_t)cycle;
	}
	rack_down(&rack);
	return cycles - on_time;
}

bool can_forbid_system_calls(void)
{
	return prctl(PR_GET_SECCOMP) >= 0;
}

/* Any system call but read, write and exit kills this process, and it uses neither of the two. */
static void watch_snapshot(struct iolink_port *port, uint64_t samples,
			   struct snapshot_figures *figures)
{
	uint64_t last_seq = 0;
	uint8_t offset = 0;

	if (can_forbid_system_calls() && prctl(PR_SET_SECCOMP, SECCOMP_MODE_STRICT))
		_exit(1);

	while (figures->samples < samples) {
		const struct iolink_sample *sample = iolink_port_read_newest(port);
		uint64_t seq = iolink_sample_get_seq(sample);
		size_t len;
		const uint8_t *in = iolink_sample_get_in(sample, &len);

		/* The input counts along with the sequence number, in every octet. */
		if (!last_seq)
			offset = in[0] - seq;
		figures->torn += (uint8_t)(in[0] - seq) != offset || in[len - 1] != in[0];
		figures->samples += seq != last_seq;
		figures->reads++;
		last_seq = seq;
	}
	syscall(SYS_exit, 0);
}

void run_snapshot(uint64_t duration_ns, struct snapshot_figures *figures)
{
	struct rack_spec spec = { .ports = 1, .cycle_us = 1000, .in_len = 8 };
	struct snapshot_figures *shared = mmap(NULL, sizeof(*shared), PROT_READ | PROT_WRITE,
					       MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	struct rack rack;
	int status;
	pid_t child;

	if (shared == MAP_FAILED)
		err(1, "mmap");
	rack_up(&rack, &spec);
	child = fork();
	if (!child)
		watch_snapshot(rack.ports->port, duration_ns / IOLINK_MSEC, shared);
	if (child < 0 || waitpid(child, &status, 0) < 0 || (WIFEXITED(status) && status))
		errx(1, "cannot run a process without system calls");

	*figures = *shared;
	figures->made_system_call = WIFSIGNALED(status);
	munmap(shared, sizeof(*shared));
	rack_down(&rack);
}

/* Those of the device's messages that began before @time_ns. */
static unsigned int messages_before(struct rack_port *port, uint64_t time_ns)
{
	size_t count = rack_noted(port), i = 0;

	while (i < count && port->messages[i].start_ns < time_ns)
		i++;
	return i;
}

static unsigned int count_transfer(struct rack *rack, bool write)
{
	struct rack_port *port = rack->ports;
	uint8_t data[IOLINK_ISDU_MAX] = {};
	uint64_t start;
	int ret;

	rack_begin(rack, 0, 0);
	start = stand_now_ns();
	if (write)
		ret = iolink_port_write_parameter(port->port, RACK_INDEX_OCTETS, 0, data,
						  sizeof(data), IOLINK_FOREVER);
	else
		ret = iolink_port_read_parameter(port->port, RACK_INDEX_OCTETS, 0, data,
						 sizeof(data), IOLINK_FOREVER);
	rack_require(port, ret == (write ? 0 : IOLINK_ISDU_MAX));
	return messages_before(port, stand_now_ns()) - messages_before(port, start);
}

void run_economy(struct economy_figures *figures)
{
	struct rack_spec spec = { .ports = 1, .cycle_us = 2000, .in_len = 2, .history = 1000 };
	struct iolink_sample_buffer *buffer = iolink_sample_buffer_new(1);
	const struct iolink_sample *first;
	struct rack rack;

	rack_up(&rack, &spec);
	rack_require(rack.ports, iolink_port_read_samples(rack.ports->port, buffer, 0) == 1);
	first = iolink_sample_buffer_get(buffer, 0);
	if (iolink_sample_get_validity(first) != IOLINK_VALID ||
	    iolink_sample_get_flags(first) & IOLINK_SAMPLE_OVERRUN)
		errx(1, "the first sample is not valid, or was dropped");
	figures->startup = messages_before(rack.ports, iolink_sample_get_end_ns(first));
	/*
	 * The probe, five parameters, MasterIdent, seven octets of identity, DevicePreoperate,
	 * MasterCycleTime, DeviceOperate, and the first cycle.
	 */
	figures->startup_fewest = 1 + 5 + 1 + 7 + 1 + 1 + 1 + 1;

	/* One octet an M-sequence: service, length, index, data and check, then the other way. */
	figures->write = count_transfer(&rack, true);
	figures->write_fewest = (3 + IOLINK_ISDU_MAX + 1) + 2;
	figures->read = count_transfer(&rack, false);
	figures->read_fewest = 3 + (2 + IOLINK_ISDU_MAX + 1);

	iolink_sample_buffer_free(buffer);
	rack_down(&rack);
}
