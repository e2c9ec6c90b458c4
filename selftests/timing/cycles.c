// SPDX-License-Identifier: GPL-2.0
/* Free and synchronous cycles, and scheduled outputs, judged by what the devices see. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/timex.h>

#include "kselftest_harness.h"
#include "scenarios.h"

#define US IOLINK_USEC
#define MS IOLINK_MSEC

#define INEXACT "timing needs the exact clock"

/* Takes the difference of two times, whatever their types. */
static int64_t distance(int64_t difference)
{
	return llabs(difference);
}

static void check_periods(struct __test_metadata *_metadata, const struct periods *periods,
			  uint64_t cycle_ns)
{
	EXPECT_GT(periods->count, 10);
	EXPECT_GE(periods->shortest_ns, cycle_ns * 99 / 100);
	EXPECT_LE(periods->longest_ns, cycle_ns * 110 / 100);
}

static void check_rack_periods(struct __test_metadata *_metadata, struct rack *rack,
			       uint64_t cycle_ns)
{
	static struct periods periods;

	gather_periods(rack, &periods);
	check_periods(_metadata, &periods, cycle_ns);
}

/* Until the next call. */
static const struct iolink_timing *timing_of(struct rack_port *port)
{
	static struct iolink_status *status;

	iolink_status_free(status);
	status = iolink_read_status(port->ctx, iolink_port_get_id(port->port));
	rack_require(port, status && iolink_status_get_timing(status));
	return iolink_status_get_timing(status);
}

/* The flags of all queued samples. */
static uint32_t drain_flags(struct rack_port *port)
{
	struct iolink_sample_buffer *buffer = iolink_sample_buffer_new(1024);
	int count = iolink_port_read_samples(port->port, buffer, 0);
	uint32_t flags = 0;

	for (int i = 0; i < count; i++)
		flags |= iolink_sample_get_flags(iolink_sample_buffer_get(buffer, i));
	iolink_sample_buffer_free(buffer);
	return flags;
}

/* Keep the thread of the bus from running, from now until then. */
static void stall_until(uint64_t time_ns)
{
	rack_set_priority(99);
	while (stand_now_ns() < time_ns)
		continue;
	rack_set_priority(0);
}

static void enable_outputs(struct rack_port *port)
{
	rack_require(port, !iolink_port_claim(port->port, IOLINK_CLAIM_OUTPUTS));
	rack_require(port, !iolink_port_enable_outputs(port->port, port->generation, "\0", 1, 0));
}

/* When the first message with this output began, or 0. */
static uint64_t first_with_output(struct rack_port *port, uint8_t output)
{
	for (size_t i = 0, count = rack_noted(port); i < count; i++)
		if (port->messages[i].output == output)
			return port->messages[i].start_ns;
	return 0;
}

TEST(eight_slowest_devices_hold_the_shortest_cycle_under_isdu_traffic) {
	static struct tight_figures figures;

	if (!stand_time_is_exact())
		SKIP(return, INEXACT);
	run_tight(120 * MS, true, true, &figures);
	check_periods(_metadata, &figures.periods, TIGHT_CYCLE_US * US);
	EXPECT_EQ(0, figures.missed_cycles + figures.retries + figures.lost_samples);
	EXPECT_GE(figures.requests, RACK_BOARD_PORTS);
	EXPECT_EQ(0, figures.failed_requests);
}

TEST(a_free_port_runs_on_the_timer_of_the_chip_and_reports_its_real_cycle) {
	struct rack_spec spec = { .ports = 1, .cycle_us = 2000, .in_len = 2, .history = 100 };
	struct iolink_sample_buffer *buffer = iolink_sample_buffer_new(20);
	struct rack rack;

	if (!stand_time_is_exact())
		SKIP(return, INEXACT);
	rack_up(&rack, &spec);
	rack_begin(&rack, 20, 20);
	ASSERT_EQ(20, iolink_port_read_samples(rack.ports->port, buffer, IOLINK_FOREVER));
	EXPECT_EQ(IOLINK_PACING_CHIP, iolink_timing_get_pacing(timing_of(rack.ports)));
	EXPECT_LT(abs((int)iolink_timing_get_period_ns(timing_of(rack.ports)) - 2080000), 2000);

	/* A sample says when its message began, when the reply ended and when the next begins. */
	for (size_t i = 2, m = 0; i < 19; i++) {
		const struct iolink_sample *sample = iolink_sample_buffer_get(buffer, i);
		const struct rack_message *noted = rack.ports->messages;
		int64_t start = iolink_sample_get_start_ns(sample);

		while (noted[m].start_ns + MS < start)
			m++;
		EXPECT_LT(distance(start - (int64_t)noted[m].start_ns), 10 * US);
		EXPECT_LT(distance(iolink_sample_get_end_ns(sample) - noted[m].start_ns - 291 * US),
			  10 * US);
		EXPECT_LT(distance(iolink_sample_get_next_ns(sample) - noted[m + 1].start_ns),
			  10 * US);
	}
	rack_down(&rack);
}

TEST(the_host_takes_a_tight_cycle_over_when_more_ports_are_switched_on) {
	struct rack_spec spec = { .ports = 1, .cycle_us = 400, .in_len = 2, .history = 2000 };
	struct rack_port other = { .ctx = iolink_context_new() };
	struct rack rack;

	if (!stand_time_is_exact())
		SKIP(return, INEXACT);
	rack_up(&rack, &spec);
	EXPECT_EQ(IOLINK_PACING_CHIP, iolink_timing_get_pacing(timing_of(rack.ports)));
	rack_begin(&rack, 0, 0);
	for (uint32_t id = 1; id < 2 * RACK_BOARD_PORTS; id++) {
		if (id == RACK_BOARD_PORTS) {
			usleep(400000);
			EXPECT_EQ(IOLINK_PACING_HOST,
				  iolink_timing_get_pacing(timing_of(rack.ports)));
			check_rack_periods(_metadata, &rack, 400 * US);
			continue;
		}
		other.port = iolink_port_open(other.ctx, id % RACK_BOARD_PORTS, IOLINK_OPEN_WRITE);
		rack_configure(&other, id < RACK_BOARD_PORTS ? "mode auto" : "mode off");
		iolink_port_close(other.port);
	}
	rack_down(&rack);
}

TEST(a_stalled_host_reports_the_cycles_that_it_missed) {
	struct rack_spec spec = { .ports = 1, .cycle_us = 2000, .in_len = 2 };
	struct rack rack;

	if (!stand_time_is_exact())
		SKIP(return, INEXACT);
	rack_up(&rack, &spec);
	rack_begin(&rack, 100, 1);
	usleep(10000);
	EXPECT_FALSE(drain_flags(rack.ports) & IOLINK_SAMPLE_MISSED);
	stall_until(stand_now_ns() + 11 * MS);
	usleep(10000);
	EXPECT_TRUE(drain_flags(rack.ports) & IOLINK_SAMPLE_MISSED);
	EXPECT_GE(rack_counter(&rack, "missed_cycles"), 4);
	EXPECT_LE(rack_counter(&rack, "missed_cycles"), 6);
	EXPECT_EQ(0, rack_counter(&rack, "link_losses"));
	rack_down(&rack);
}

TEST(eight_synchronous_ports_start_on_their_deadlines) {
	struct sync_figures figures;

	if (!stand_time_is_exact())
		SKIP(return, INEXACT);
	run_sync(60 * MS, &figures);
	EXPECT_GE(figures.earliest_ns, -25 * US);
	EXPECT_LE(figures.latest_ns, 25 * US);
	EXPECT_EQ(0, figures.sync_lost);
}

TEST(a_synchronous_port_takes_the_least_multiple_that_fits_and_keeps_its_offset) {
	struct rack_spec spec = {
		.ports = 1,
		.cycle_us = 2300,
		.in_len = 2,
		.settings = "sync monotonic sync-multiple 2 sync-offset 1250us",
		.history = 30,
	};
	struct sync_figures figures;
	struct rack rack;

	if (!stand_time_is_exact())
		SKIP(return, INEXACT);
	rack_up(&rack, &spec);
	rack_begin(&rack, 100, 1);
	usleep(100000);
	EXPECT_EQ(3, iolink_timing_get_multiple(timing_of(rack.ports)));
	EXPECT_TRUE(iolink_timing_is_in_sync(timing_of(rack.ports)));
	EXPECT_TRUE(drain_flags(rack.ports) & IOLINK_SAMPLE_IN_SYNC);
	gather_deviations(&rack, 3 * MS, 1250 * US, &figures);
	EXPECT_GE(figures.earliest_ns, -10 * US);
	EXPECT_LE(figures.latest_ns, 10 * US);
	rack_down(&rack);
}

static int64_t tai_offset_ns(void)
{
	struct timespec tai;

	clock_gettime(CLOCK_TAI, &tai);
	return tai.tv_sec * IOLINK_SEC + tai.tv_nsec - stand_now_ns();
}

TEST(a_port_follows_clock_tai_through_a_step) {
	struct rack_spec spec = {
		.ports = 1,
		.cycle_us = 2000,
		.in_len = 2,
		.settings = "sync tai",
		.history = 200,
	};
	struct timex step = { .modes = ADJ_SETOFFSET | ADJ_NANO, .time = { 3, 700 * US } };
	const struct iolink_sample *newest;
	struct sync_figures figures;
	struct rack rack;

	if (!stand_time_is_exact())
		SKIP(return, INEXACT);
	rack_up(&rack, &spec);
	rack_begin(&rack, 0, 0);
	usleep(10000);
	ASSERT_GE(adjtimex(&step), 0);
	usleep(200000);
	EXPECT_EQ(1, rack_counter(&rack, "sync_lost"));
	check_rack_periods(_metadata, &rack, 2 * MS);

	rack_begin(&rack, 0, 0);
	usleep(50000);
	gather_deviations(&rack, 2 * MS, 2 * MS - tai_offset_ns() % (2 * MS), &figures);
	EXPECT_GE(figures.earliest_ns, -10 * US);
	EXPECT_LE(figures.latest_ns, 10 * US);
	newest = iolink_port_read_newest(rack.ports->port);
	EXPECT_TRUE(iolink_sample_get_flags(newest) & IOLINK_SAMPLE_TAI);
	EXPECT_EQ(0, iolink_sample_get_next_ns(newest) % (2 * MS));
	EXPECT_LT(distance(iolink_sample_get_start_ns(newest) - tai_offset_ns() - stand_now_ns()),
		  3 * MS);
	rack_down(&rack);
}

TEST(a_late_start_is_caught_up_without_a_short_period) {
	struct rack_spec spec = {
		.ports = 1,
		.cycle_us = 1000,
		.in_len = 2,
		.settings = "sync monotonic",
		.history = 200,
	};
	static const uint64_t delays[] = { 70 * US, 400 * US, 900 * US };
	static struct periods periods;
	struct rack rack;

	if (!stand_time_is_exact())
		SKIP(return, INEXACT);
	rack_up(&rack, &spec);
	for (size_t i = 0; i < ARRAY_SIZE(delays); i++) {
		uint64_t deadline;

		rack_begin(&rack, 0, 0);
		deadline = (stand_now_ns() / MS + 5) * MS;
		rack_sleep_until(deadline - 300 * US);
		stall_until(deadline + delays[i]);
		usleep(100000);

		gather_periods(&rack, &periods);
		EXPECT_GE(periods.shortest_ns, 990 * US);
		EXPECT_EQ(1, rack_counter(&rack, "sync_lost"));
		EXPECT_TRUE(iolink_timing_is_in_sync(timing_of(rack.ports)));
		EXPECT_LT((rack.ports->messages[periods.count].start_ns + 10 * US) % MS, 20 * US);
	}
	rack_down(&rack);
}

TEST(an_output_written_150_us_ahead_leaves_in_that_cycle) {
	if (!stand_time_is_exact())
		SKIP(return, INEXACT);
	EXPECT_EQ(0, run_output_lead(150 * US, 50));
	/* The same count has to notice one that is too late. */
	EXPECT_EQ(20, run_output_lead(10 * US, 20));
}

/* These cases ask in which cycle of 2 ms an output leaves, not how punctual that is. */
#define SAME_CYCLE_NS (200 * US)

FIXTURE(actuators) {
	struct rack rack;
};

FIXTURE_SETUP(actuators) {
	struct rack_spec spec = {
		.ports = 4,
		.cycle_us = 2000,
		.out_len = 1,
		.settings = "sync monotonic",
		.history = 100,
	};

	if (!stand_time_is_exact())
		SKIP(return, INEXACT);
	rack_up(&self->rack, &spec);
	for (unsigned int i = 0; i < spec.ports; i++)
		enable_outputs(&self->rack.ports[i]);
	usleep(10000);
	rack_begin(&self->rack, 100, 1);
}

FIXTURE_TEARDOWN(actuators) {
	rack_down(&self->rack);
}

TEST_F(actuators, outputs_of_several_ports_leave_in_the_same_cycle) {
	struct rack_port *ports = self->rack.ports;
	struct iolink_port *const handles[] = { ports[0].port, ports[1].port, ports[3].port };
	const void *const data[] = { "\x11", "\x22", "\x44" };
	const size_t lens[] = { 1, 1, 1 };
	int64_t time = iolink_sample_get_next_ns(iolink_port_read_newest(ports->port)) + 10 * MS;

	ASSERT_EQ(0, iolink_ports_schedule_outputs(handles, data, lens, 3, time));
	usleep(20000);
	EXPECT_LT(distance(first_with_output(&ports[0], 0x11) - time), SAME_CYCLE_NS);
	EXPECT_LT(distance(first_with_output(&ports[1], 0x22) - time), SAME_CYCLE_NS);
	EXPECT_LT(distance(first_with_output(&ports[3], 0x44) - time), SAME_CYCLE_NS);
	EXPECT_EQ(IOLINK_SAMPLE_OUT_NEW,
		  drain_flags(ports) & (IOLINK_SAMPLE_OUT_NEW | IOLINK_SAMPLE_OUT_LATE |
					IOLINK_SAMPLE_OUT_OVERRUN));
}

TEST_F(actuators, a_scheduled_output_that_cannot_leave_in_time_is_reported) {
	struct rack_port *port = self->rack.ports;
	uint64_t time = iolink_sample_get_next_ns(iolink_port_read_newest(port->port));

	EXPECT_EQ(-1, iolink_port_schedule_outputs(port->port, "\1", 1, time - 2 * MS));
	EXPECT_EQ(ETIME, errno);

	ASSERT_EQ(0, iolink_port_schedule_outputs(port->port, "\2", 1, time + 3 * MS));
	ASSERT_EQ(0, iolink_port_schedule_outputs(port->port, "\3", 1, time + 4 * MS));
	usleep(10000);
	EXPECT_EQ(0, first_with_output(port, 2));
	EXPECT_LT(distance(first_with_output(port, 3) - time - 4 * MS), SAME_CYCLE_NS);
	EXPECT_EQ(IOLINK_SAMPLE_OUT_OVERRUN,
		  drain_flags(port) & (IOLINK_SAMPLE_OUT_OVERRUN | IOLINK_SAMPLE_OUT_LATE));

	time = stand_now_ns() + 3 * MS;
	ASSERT_EQ(0, iolink_port_schedule_outputs(port->port, "\4", 1, time));
	stall_until(time + 5 * MS);
	usleep(10000);
	EXPECT_NE(0, first_with_output(port, 4));
	EXPECT_TRUE(drain_flags(port) & IOLINK_SAMPLE_OUT_LATE);
}

TEST(the_mapped_sample_needs_no_system_call) {
	struct snapshot_figures figures;

	if (!can_forbid_system_calls())
		SKIP(return, "this kernel has no seccomp");
	run_snapshot(5 * MS, &figures);
	EXPECT_FALSE(figures.made_system_call);
	EXPECT_EQ(5, figures.samples);
}

TEST(the_mapped_sample_is_never_torn) {
	struct snapshot_figures figures;

	run_snapshot(30 * MS, &figures);
	EXPECT_EQ(30, figures.samples);
	EXPECT_EQ(0, figures.torn);
}

TEST(start_up_and_long_parameters_waste_no_messages) {
	struct economy_figures figures;

	if (!stand_time_is_exact())
		SKIP(return, INEXACT);
	run_economy(&figures);
	EXPECT_EQ(figures.startup_fewest, figures.startup);
	EXPECT_LE(figures.write, figures.write_fewest + 2);
	EXPECT_LE(figures.read, figures.read_fewest + 2);
}

/* Last, because it leaves the board slow. */
TEST(a_bus_that_cannot_carry_its_cycles_says_so) {
	struct rack_spec spec = { .ports = 4, .cycle_us = 400, .in_len = 2 };
	struct rack_port other = { .ctx = iolink_context_new() };
	struct rack rack;

	if (!stand_time_is_exact())
		SKIP(return, INEXACT);
	rack_write("0", RACK_BOARDS "/default/live");
	rack_write("1000000", RACK_BOARDS "/default/bus_hz");
	rack_write("1", RACK_BOARDS "/default/live");
	rack_up(&rack, &spec);
	EXPECT_TRUE(iolink_timing_is_bus_overloaded(timing_of(rack.ports)));
	EXPECT_GT(rack_counter(&rack, "missed_cycles"), 0);

	/* A port that can wait for a gap in the cycles is served although there is none. */
	other.port = iolink_port_open(other.ctx, RACK_BOARD_PORTS - 1, IOLINK_OPEN_WRITE);
	rack_configure(&other, "mode digital-in");
	usleep(100000);
	EXPECT_GT(iolink_sample_get_seq(iolink_port_read_newest(other.port)), 20);
	rack_configure(&other, "mode off");

	for (unsigned int i = 1; i < spec.ports; i++)
		rack_configure(&rack.ports[i], "mode off");
	EXPECT_FALSE(iolink_timing_is_bus_overloaded(timing_of(rack.ports)));
	rack_down(&rack);
}

TEST_HARNESS_MAIN
