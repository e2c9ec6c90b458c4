// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: soak [M-SEQUENCES [SEED]]
 *
 * Eight busy ports, in rounds. In each round one port of every chip has a bad wire, and its
 * neighbour must not notice. Then the wires are mended, and every port has to recover unaided.
 */
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "kselftest.h"
#include "soak.h"

#define DEFAULT_MSEQS	 20000
#define TICK_US		 20000
#define FAULTY_TICKS	 40
#define RECOVERY_NS	 (15 * IOLINK_SEC)
#define QUEUE_DEPTH	 1024
#define MESSAGES_MAX	 10
#define PROGRESS_MSEQS	 50000
#define FAULT_PPM_MAX	 10000
#define NOISE_PPM	 10000
#define ARRAY_LEN(a)	 (sizeof(a) / sizeof((a)[0]))
#define for_each_port(p) for (struct soak_port *p = ports; p < ports + STAND_PORTS; p++)

static const char *const check_names[CHECKS] = {
	[CHECK_INPUTS] = "valid samples are what the device sent",
	[CHECK_OUTPUTS] = "valid outputs are what the owner wrote",
	[CHECK_REQUESTS] = "each ISDU result reaches its own caller",
	[CHECK_EVENTS] = "no event is lost unreported",
	[CHECK_RECOVERY] = "every port recovers",
	[CHECK_NEIGHBOURS] = "a faulty port costs its neighbours no cycle",
	[CHECK_EFFORT] = "every port had faults, samples, ISDUs and events",
};

static const char *const random_faults[] = {
	"drop_replies_ppm", "corrupt_replies_ppm", "garble_replies_ppm", "delay_replies_ppm",
	"drop_frames_ppm",  "corrupt_frames_ppm",  "garble_frames_ppm",	 "delay_frames_ppm",
};

/* Each of these ends the link. */
static const struct outage {
	const char *file, *begin, *end;
} outages[] = {
	{ "plugged", "0", "1" },	  { "drop_replies", "-1", "0" },
	{ "corrupt_frames", "3", "0" },	  { "garble_replies", "-1", "0" },
	{ "cq_short", "ground", "none" },
};

static struct soak_port ports[STAND_PORTS];
static struct iolink_sample_buffer *samples;
static struct iolink_monitor *monitor;
static _Atomic unsigned int failures[CHECKS];
static unsigned int round_number;

void fail(enum check check, const struct soak_port *port, const char *format, ...)
{
	char text[256];
	va_list args;

	if (failures[check]++ >= MESSAGES_MAX)
		return;
	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	ksft_print_msg("round %u, port %u: %s\n", round_number, port->stand.id, text);
}

uint32_t below(struct drand48_data *random, uint32_t limit)
{
	double fraction;

	drand48_r(random, &fraction);
	return fraction * limit;
}

static void set_wire(struct soak_port *port, const char *file, const char *value)
{
	if (stand_sim_set(&port->stand, file, value))
		ksft_exit_fail_msg("the simulator refuses %s\n", file);
}

static void set_wire_number(struct soak_port *port, const char *file, uint32_t value)
{
	char text[16];

	snprintf(text, sizeof(text), "%u", value);
	set_wire(port, file, text);
}

static void set_random_faults(struct soak_port *port, bool on)
{
	for (size_t i = 0; i < ARRAY_LEN(random_faults); i++)
		set_wire_number(port, random_faults[i],
				on ? below(&port->random, FAULT_PPM_MAX) : 0);
	simdev_wire_lock(&port->stand.wire);
	port->noise_ppm = on ? NOISE_PPM : 0;
	simdev_wire_unlock(&port->stand.wire);
}

/* Returns a port that does not operate or has work left, if there is one. */
static struct soak_port *tick(bool new_work)
{
	struct soak_port *unsettled = NULL;

	usleep(TICK_US);
	for_each_port(port) {
		bool busy;

		check_samples(port, samples);
		write_outputs(port);
		busy = run_callers(port, new_work);
		if (run_events(port, new_work) || busy || !port->generation)
			unsettled = port;
	}
	receive_events(monitor, ports);
	return unsettled;
}

static void await_recovery(void)
{
	uint64_t deadline = stand_now_ns() + RECOVERY_NS * (stand_time_is_exact() ? 1 : 10);
	struct soak_port *port;

	/* A link takes three M-sequences to fail, which at COM1 is three ticks. */
	for (int calm = 0; calm < 4; calm = port ? 0 : calm + 1) {
		port = tick(false);
		if (port && stand_now_ns() > deadline) {
			fail(CHECK_RECOVERY, port, "not back at work: %s",
			     stand_sysfs(&port->stand, "reason"));
			return;
		}
	}
}

/* Where time is not exact, the bus can take all of the machine, and notifications come late. */
static void await_events(void)
{
	uint64_t deadline = stand_now_ns() + (stand_time_is_exact() ? 0 : RECOVERY_NS);

	for_each_port(port)
		while (events_are_owed(port) && stand_now_ns() < deadline)
			tick(false);
}

/* What the master admits to, and what the device has seen for itself. */
static uint64_t disturbances(struct soak_port *port)
{
	struct stand *stand = &port->stand;
	uint64_t sum;

	simdev_wire_lock(&stand->wire);
	sum = stand->dev.stats.late_frames + stand->dev.stats.startups;
	simdev_wire_unlock(&stand->wire);
	return sum + stand_counter(stand, "missed_cycles") + stand_counter(stand, "retries");
}

static void run_round(void)
{
	const struct outage *outage[STAND_PORTS] = {};
	unsigned int outage_tick[STAND_PORTS] = {};
	uint64_t before[STAND_PORTS];

	for_each_port(port) {
		uint32_t id = port->stand.id;

		port->faulty = (id + id / 2 + round_number) % 2;
		before[id] = disturbances(port);
		if (!port->faulty)
			continue;
		set_random_faults(port, true);
		/* Chance alone could spare a slow port. */
		set_wire(port, "corrupt_replies", "1");
		/* The first two rounds take every link down once. */
		if (round_number < 2 || !below(&port->random, 3)) {
			outage[id] = &outages[below(&port->random, ARRAY_LEN(outages))];
			outage_tick[id] = FAULTY_TICKS / 2 + below(&port->random, FAULTY_TICKS / 3);
		}
	}

	for (unsigned int now = 0; now < FAULTY_TICKS; now++) {
		for (uint32_t id = 0; id < STAND_PORTS; id++)
			if (outage[id] && outage_tick[id] == now)
				set_wire(&ports[id], outage[id]->file, outage[id]->begin);
		tick(true);
	}

	for (uint32_t id = 0; id < STAND_PORTS; id++) {
		if (ports[id].faulty)
			set_random_faults(&ports[id], false);
		if (outage[id])
			set_wire(&ports[id], outage[id]->file, outage[id]->end);
	}
	await_recovery();
	await_events();

	for_each_port(port) {
		uint64_t count = disturbances(port) - before[port->stand.id];

		audit_events(port);
		if (count && !port->faulty && stand_time_is_exact())
			fail(CHECK_NEIGHBOURS, port,
			     "%" PRIu64 " late, missed or repeated cycles (missed so far: %lld)",
			     count, stand_counter(&port->stand, "missed_cycles"));
	}
}

static int set_up(struct soak_port *port, uint32_t id, uint32_t seed)
{
	struct stand *stand = &port->stand;

	srand48_r(seed * STAND_PORTS + id, &port->random);
	srand48_r(below(&port->random, UINT32_MAX), &port->noise);
	/* Until it has started, nothing is expected of it. */
	port->faulty = true;
	if (stand_open(stand, id) || device_plug(port))
		return -1;
	set_wire_number(port, "seed", below(&port->random, INT32_MAX));

	for (int i = 0; i < CALLERS; i++) {
		port->callers[i].port = iolink_port_open(stand->ctx, id, IOLINK_OPEN_WRITE);
		if (!port->callers[i].port || iolink_port_set_queue(port->callers[i].port, 0, 0))
			return -1;
	}
	return stand_set(stand, "mode auto") ||
	       iolink_port_set_queue(stand->port, QUEUE_DEPTH, 1) ||
	       iolink_port_claim(stand->port, IOLINK_CLAIM_OUTPUTS);
}

static uint64_t total(const char *counter)
{
	uint64_t sum = 0;

	for_each_port(port)
		sum += stand_counter(&port->stand, counter);
	return sum;
}

static void report(const struct soak_port *port)
{
	const struct tally *tally = &port->tally;
	long long faults = stand_sim_get(&port->stand, "injected_faults");
	long long losses = stand_counter(&port->stand, "link_losses");

	ksft_print_msg("%4u %8lld %7lld %6lld %8" PRIu64 " %6" PRIu64 " %8" PRIu64 " %6" PRIu64
		       " %6" PRIu64 "\n",
		       port->stand.id, stand_counter(&port->stand, "mseqs"), faults, losses,
		       tally->samples, tally->unseen, tally->outputs, tally->requests,
		       tally->events);
	if (!faults || !losses || !tally->samples || !tally->requests || !tally->events ||
	    (port->stand.dev.pd_out_len && !tally->outputs))
		fail(CHECK_EFFORT, port, "too little has happened");
}

static uint32_t argument(int argc, char **argv, int index, uint32_t value)
{
	if (index < argc && iolink_parse_number(NULL, argv[index], UINT32_MAX, &value))
		ksft_exit_fail_msg("\"%s\" is not a number; usage: soak [M-SEQUENCES [SEED]]\n",
				   argv[index]);
	return value;
}

int main(int argc, char **argv)
{
	uint32_t wanted = argument(argc, argv, 1, DEFAULT_MSEQS), seed = argument(argc, argv, 2, 1);
	uint64_t done = 0, shown = 0;

	ksft_print_header();
	ksft_set_plan(CHECKS);
	for (uint32_t id = 0; id < STAND_PORTS; id++)
		if (set_up(&ports[id], id, seed))
			ksft_exit_fail_msg("port %u cannot be set up\n", id);
	samples = iolink_sample_buffer_new(QUEUE_DEPTH);
	monitor = iolink_monitor_open(ports[0].stand.ctx);
	if (!samples || !monitor)
		ksft_exit_fail_msg("no monitor: %m\n");
	await_recovery();

	for (; (done < wanted || round_number < 2) && !failures[CHECK_RECOVERY]; round_number++) {
		run_round();
		done = total("mseqs");
		if (done / PROGRESS_MSEQS > shown / PROGRESS_MSEQS) {
			ksft_print_msg("%" PRIu64 " M-sequences\n", done);
			shown = done;
		}
	}

	ksft_print_msg("seed %u: %" PRIu64 " M-sequences in %u rounds\n", seed, done, round_number);
	ksft_print_msg("port    mseqs  faults losses    valid unseen  outputs  ISDUs events\n");
	for_each_port(port)
		report(port);
	for (int check = 0; check < CHECKS; check++)
		if (check == CHECK_NEIGHBOURS && !stand_time_is_exact())
			ksft_test_result_skip("%s: needs exact time\n", check_names[check]);
		else
			ksft_test_result(!failures[check], "%s\n", check_names[check]);
	ksft_finished();
}
