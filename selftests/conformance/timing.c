// SPDX-License-Identifier: GPL-2.0
/* Wake-up and the times on the wire: clause 9.2 of the test specification */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "trial.h"

#define T_REN_NS (500 * IOLINK_USEC)

static long long pulse_distance(const struct trial *t, size_t first, size_t second)
{
	return t->trace.pulses[second].start_ns - t->trace.pulses[first].start_ns;
}

CASE(pulse_opposes_the_line, 2, ANY_RATE | CHIP)
{
	const struct iolink_sim_record *pulse = t->trace.pulses;
	bool line_high = t->variant;

	make_device(t);
	CHECK(!stand_plug(&t->stand));
	lock_device(t);
	t->stand.wire.cq = line_high ? IOLINK_SIM_HIGH : IOLINK_SIM_LOW;
	unlock_device(t);
	set_port(t, "mode auto");

	await_state(t, IOLINK_STATE_OPERATE);
	await_pulses(t, 1);
	CHECK_RANGE(pulse->end_ns - pulse->start_ns, 75 * IOLINK_USEC, 85 * IOLINK_USEC);
	CHECK_EQ(pulse->level, line_high ? IOLINK_SIM_LOW : IOLINK_SIM_HIGH);
}

static void check_probes(struct trial *t)
{
	static const uint32_t rates[] = { SIMDEV_COM3, SIMDEV_COM2, SIMDEV_COM1 };

	/* That a probe went unanswered is known once the next has been sent. */
	await_pulses(t, 3);
	while (t->trace.num_mseqs < 8)
		await_mseqs(t, 1);
	for (size_t i = 0; i < 9; i++) {
		const struct iolink_sim_record *probe = &t->trace.mseqs[i].frame;
		uint64_t pause_from = i % 3 ? t->trace.mseqs[i - 1].frame.end_ns :
					      t->trace.pulses[i / 3].start_ns + T_REN_NS;

		CHECK_EQ(probe->rate, rates[i % 3]);
		CHECK(probe->len == 2 && !memcmp(probe->data, "\xa2\x00", 2));
		CHECK_RANGE(probe->start_ns - pause_from, bits_ns(27, probe->rate),
			    bits_ns(37, probe->rate) + 1);
	}
}

CASE(probes_follow_each_pulse, 1, ANY_RATE | TIMING | CHIP)
{
	set_port(t, "mode auto");
	check_probes(t);
}

CASE(pulses_come_in_bursts_of_three, 1, ANY_RATE | TIMING | CHIP)
{
	set_port(t, "mode auto");
	await_pulses(t, 7);
	for (size_t first = 0; first < 6; first += 3) {
		CHECK_RANGE(pulse_distance(t, first, first + 1), 30 * IOLINK_MSEC,
			    50 * IOLINK_MSEC);
		CHECK_RANGE(pulse_distance(t, first + 1, first + 2), 30 * IOLINK_MSEC,
			    50 * IOLINK_MSEC);
		CHECK_RANGE(pulse_distance(t, first, first + 3), 500 * IOLINK_MSEC, IOLINK_SEC);
	}
}

CASE(device_that_wakes_late_operates, 2, CHIP)
{
	int ignored = t->variant ? 7 : 2;

	make_device(t);
	t->stand.dev.faults.ignore_wakeups = ignored;
	operate(t);
	expect_wire(t, "WU a2! WU a2 a2 a3");
	CHECK_EQ(t->trace.num_pulses, ignored + 1);
}

/* Returns how many distances there were from a message in @mode to the next. */
static int check_distances(struct trial *t, enum trace_mode mode, long long least, long long most)
{
	const struct mseq *mseq = t->trace.mseqs;
	int count = 0;

	for (size_t i = 1; i < t->trace.num_mseqs; i++, mseq++) {
		long long distance = mseq[1].frame.start_ns - mseq->frame.start_ns;

		if (mseq->mode != mode)
			continue;
		if (distance < least || distance > most)
			fail("message %zu comes after %lld ns, not %lld to %lld%s", i, distance,
			     least, most, mseq->good ? "" : ", and is a repetition");
		count++;
	}
	return count;
}

CASE(startup_messages_keep_their_distance, 1, TIMING)
{
	operate(t);
	await_mseqs(t, 1);
	CHECK_EQ(check_distances(t, TRACE_STARTUP, bits_ns(100, t->rate), LLONG_MAX), 14);
}

static const struct {
	unsigned int od, bits;
} preoperate_types[] = { { 1, 100 }, { 2, 100 }, { 8, 210 }, { 32, 550 } };

CASE(preoperate_messages_keep_their_distance, COUNT(preoperate_types), TIMING)
{
	long long least = bits_ns(preoperate_types[t->variant].bits, t->rate);

	t->config.identity.preoperate_od = preoperate_types[t->variant].od;
	hold_in_preoperate(t);
	expect_parameter(t, STAND_INDEX_VENDOR, 0, STAND_VENDOR_NAME, strlen(STAND_VENDOR_NAME));
	CHECK(!iolink_port_act(t->stand.port, IOLINK_ACTION_RELEASE, t->generation, 0));
	expect_wire(t, "20=99 f1");
	CHECK_RANGE(check_distances(t, TRACE_PREOPERATE, least, LLONG_MAX), 5, INT_MAX);
}

/* Every period, of at least @count, against the MasterCycleTime that the device was told */
static void check_periods(struct trial *t, int count)
{
	long long told = device_now(t)->master_cycle_us * IOLINK_USEC;

	await_mseqs(t, count + 1);
	CHECK_RANGE(check_distances(t, TRACE_OPERATE, told - told / 100, told + told / 10), count,
		    INT_MAX);
}

CASE(impossible_min_cycle_is_raised, 2, TIMING)
{
	/* By variant, then for COM1, COM2 and COM3 */
	static const uint8_t least_codes[][3] = { { 0x5b, 0x16, 0x04 }, { 0x53, 0x12, 0x04 } };
	int com = (t->rate > SIMDEV_COM1) + (t->rate > SIMDEV_COM2);

	t->config.identity.min_cycle_us = 0;
	make_device(t);
	t->stand.dev.faults.page1_mask = 1 << 2;
	t->stand.dev.faults.page1[2] = t->variant ? 0x01 : 0;
	operate(t);
	CHECK_RANGE(device_now(t)->master_cycle_us, simdev_cycle_us(least_codes[t->variant][com]),
		    SIMDEV_CYCLE_MAX_US);
	check_periods(t, 10);
}

static const uint8_t cycle_codes[] = { 0x3f, 0x40, 0x7f, 0x80, 0xbf };

CASE(period_at_the_ends_of_each_time_base, COUNT(cycle_codes), TIMING)
{
	uint32_t cycle_us = simdev_cycle_us(cycle_codes[t->variant]);

	/* No M-sequence at COM1 fits into the first two, so the device gets the next that does. */
	if (t->rate == SIMDEV_COM1 && cycle_us < 18000)
		cycle_us = 18000 + 400 * t->variant;
	t->config.identity.min_cycle_us = cycle_us;
	operate(t);
	CHECK_EQ(device_now(t)->master_cycle_us, cycle_us);
	check_periods(t, 12);
}

/* They are meant to be a little long, also before the timer's period has been measured. */
static void check_repetitions_have_margin(struct trial *t)
{
	long long told = device_now(t)->master_cycle_us * IOLINK_USEC;
	const struct mseq *mseq = t->trace.mseqs;

	for (size_t i = 1; i < t->trace.num_mseqs; i++, mseq++)
		if (mseq->mode == TRACE_OPERATE && !mseq->good)
			CHECK_RANGE(mseq[1].frame.start_ns - mseq->frame.start_ns, told, LLONG_MAX);
}

/* The transceiver's timer is stopped for a repetition, and the host takes over. */
CASE(repetitions_keep_the_period, 2, TIMING | CHIP | WHOLE_BOARD)
{
	operate(t);
	for (unsigned int round = 0; round < 6; round++) {
		await_mseqs(t, 2 + round % 3);
		mark_wire(t);
		disturb(t, (struct disturbance){ SIMDEV_OPERATE, MC_IDLE, 1 + round % 2,
						 t->variant ? SILENCE : BAD_CHECKSUM });
		expect_wire(t, "f1! f1");
	}
	check_periods(t, 2);
	if (t->rate != SIMDEV_COM3 && strstr(t->offloads, "cycle-timer"))
		check_repetitions_have_margin(t);
}

/* The first shares the chip. The last one's port is empty, and searches. */
static const struct {
	uint32_t rate;
	unsigned int in, out, od;
} neighbours[STAND_PORTS - 1] = {
	{ SIMDEV_COM3, 4, 2, 2 }, { SIMDEV_COM3, 32, 32, 32 }, { SIMDEV_COM2, 1, 1, 1 },
	{ SIMDEV_COM1, 2, 0, 1 }, { SIMDEV_COM2, 8, 8, 8 },    { SIMDEV_COM3, 16, 0, 8 },
};

static void start_neighbours(struct trial *t)
{
	char settings[96];

	t->neighbours = calloc(COUNT(neighbours), sizeof(*t->neighbours));
	CHECK(t->neighbours);
	snprintf(settings, sizeof(settings), "mode auto gate on offloads %s", t->offloads);

	for (size_t i = 0; i < COUNT(neighbours); i++) {
		struct simdev_config config = stand_config(neighbours[i].rate, neighbours[i].in,
							   neighbours[i].out);
		struct stand *stand = &t->neighbours[i];

		config.identity.operate_od = neighbours[i].od;
		CHECK(!stand_open(stand, 1 + i));
		if (config.rate)
			CHECK(!stand_make(stand, &config) && !stand_plug(stand));
		CHECK(!stand_set(stand, settings));
	}
}

static void keep_neighbours_busy(struct trial *t)
{
	static const uint8_t data[IOLINK_ISDU_MAX];

	for (struct stand *stand = t->neighbours; stand->plugged; stand++)
		CHECK(stand_await(stand, IOLINK_STATE_PREOPERATE));
	for (struct stand *stand = t->neighbours; stand->plugged; stand++) {
		uint32_t generation = stand_await(stand, IOLINK_STATE_PREOPERATE);

		CHECK(!iolink_port_act(stand->port, IOLINK_ACTION_RELEASE, generation, 0));
	}
	for (struct stand *stand = t->neighbours; stand->plugged; stand++) {
		uint64_t id;

		CHECK(stand_await(stand, IOLINK_STATE_OPERATE));
		for (int i = 0; i < 16; i++)
			CHECK(!iolink_port_submit_write(stand->port, STAND_INDEX_OCTETS, 0, data,
							sizeof(data), &id));
	}
}

/* The periods count from before the other ports enter OPERATE. */
CASE(period_holds_beside_busy_ports, 1, TIMING | WHOLE_BOARD)
{
	set_lengths(t, 2, 2, 1);
	start_neighbours(t);
	operate(t);
	keep_neighbours_busy(t);
	exchange_process_data(t);
	/* Short cycles meet the others at their worst only now and then. */
	check_periods(t, t->rate == SIMDEV_COM1 ? 10 : t->rate == SIMDEV_COM2 ? 50 : 500);
}

/* Switching a port takes many transfers, on the same chip or on another. */
CASE(period_holds_while_other_ports_switch, 2, TIMING | WHOLE_BOARD)
{
	bool has_output = iolink_status_get_caps(status_now(t)) & IOLINK_CAP_DIGITAL_OUT;
	const char *on = has_output ? "mode digital-out" : "mode digital-in";

	t->neighbours = calloc(STAND_PORTS - 1, sizeof(*t->neighbours));
	CHECK(t->neighbours);
	CHECK(!stand_open(t->neighbours, 1 + t->variant));
	operate(t);

	for (int round = 0; round < 16; round++) {
		await_mseqs(t, 2);
		usleep(round * t->stand.dev.master_cycle_us / 16);
		CHECK(!stand_set(t->neighbours, round % 2 ? "mode off" : on));
	}
	check_periods(t, 2);
}

CASE(probes_hold_beside_busy_ports, 1, ANY_RATE | TIMING | WHOLE_BOARD)
{
	start_neighbours(t);
	keep_neighbours_busy(t);
	set_port(t, "mode auto");
	check_probes(t);
}

static const struct {
	unsigned int delay, gap;
} reply_timings[] = { { 1, 0 }, { 5, 0 }, { 10, 0 }, { 1, 1 }, { 1, 2 }, { 1, 3 } };

static void tolerate(struct trial *t, unsigned int delay, unsigned int gap)
{
	const struct mseq *last;

	t->config.reply_delay_bits = delay;
	t->config.reply_gap_bits = gap;
	set_lengths(t, 4, 1, 2);
	operate(t);
	exchange_process_data(t);
	expect_parameter(t, STAND_INDEX_VENDOR, 0, STAND_VENDOR_NAME, strlen(STAND_VENDOR_NAME));
	await_mseqs(t, 1);

	/* The device was as slow as it was meant to be, and nothing was repeated. */
	last = &t->trace.mseqs[t->trace.num_mseqs - 1];
	if (stand_time_is_exact()) {
		long long bits = delay + (11 + gap) * last->reply.len - gap;

		CHECK_RANGE(last->reply.end_ns - last->frame.end_ns, bits_ns(bits, t->rate) - 100,
			    bits_ns(bits, t->rate) + 100);
	}
	CHECK_EQ(counter(t, "retries"), 0);
}

CASE(legal_reply_timing_causes_no_retry, COUNT(reply_timings), 0)
{
	tolerate(t, reply_timings[t->variant].delay, reply_timings[t->variant].gap);
}

CASE(slowest_legal_reply_causes_no_retry, 1, CHIP)
{
	tolerate(t, 10, 3);
}

/* The audit measures every message; this makes the longest one that there is. */
CASE(longest_message_has_no_gaps, 1, CHIP)
{
	bool seen = false;

	set_lengths(t, 0, t->rate == SIMDEV_COM1 ? 16 : 32, 32);
	operate(t);
	write_and_read_back(t, STAND_INDEX_OCTETS, 0, 40);
	await_mseqs(t, 1);
	for (size_t i = 0; i < t->trace.num_mseqs; i++)
		seen |= t->trace.mseqs[i].frame.len == 2 + t->trace.out_len + 32;
	CHECK(seen);
}
