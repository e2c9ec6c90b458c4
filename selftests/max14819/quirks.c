// SPDX-License-Identifier: GPL-2.0
/*
 * The driver on each kind of chip and board, and with each behaviour that the chip's documents
 * leave open. With "--full", every quirk is tried on both models and without offloads too.
 */
#include <stdio.h>
#include <unistd.h>

#include "runner.h"
#include "trial.h"

#define MC_START_READ 0xf0

static void work(struct trial *t)
{
	exchange_process_data(t);
	write_and_read_back(t, STAND_INDEX_OCTETS, 0, 9);
}

CASE(startup_cycles_and_isdu, 1, CHIP)
{
	set_lengths(t, 3, 2, 8);
	operate(t);
	work(t);
	CHECK_EQ(counter(t, "startups"), 1);
	CHECK_EQ(counter(t, "bus_errors"), 0);
	CHECK_EQ(counter(t, "transmit"), 0);
}

static void shorten(struct simdev *dev, const uint8_t *msg, size_t len, struct simdev_reply *reply)
{
	unsigned int *left = &((struct trial *)dev->priv)->disturbance.count;

	if (*left) {
		--*left;
		reply->len -= 2;
		reply->data[reply->len - 1] = 0;
	}
}

/* Each fault twice in a row: what is left of one reply must not pass for the next. */
CASE(errors_are_counted_and_repeated, 1, CHIP)
{
	static const struct {
		const char *fault, *counter;
	} faults[] = {
		{ "drop_replies", "no_reply" },
		{ "corrupt_replies", "checksum" },
		{ "garble_replies", "parity" },
		{ "garble_frames", "no_reply" },
	};
	long long retries = 0;

	set_lengths(t, 3, 2, 8);
	t->ops.reply = shorten;
	t->disturbed = true;
	operate(t);
	await_mseqs(t, 3);

	for (size_t i = 0; i < COUNT(faults); i++) {
		long long before = counter(t, faults[i].counter);

		mark_wire(t);
		CHECK(!stand_sim_set(&t->stand, faults[i].fault, "2"));
		expect_wire(t, "f1! f1! f1");
		retries += 2;
		CHECK_EQ(counter(t, faults[i].counter) - before, 2);
		CHECK_EQ(counter(t, "retries"), retries);
	}

	disturb(t, (struct disturbance){ .count = 2 });
	await_mseqs(t, 4);
	CHECK_EQ(counter(t, "retries"), retries + 2);
	work(t);
	CHECK_EQ(counter(t, "retries"), retries + 2);
	CHECK_EQ(counter(t, "link_losses"), 0);
}

CASE(lost_link_comes_back, 1, CHIP)
{
	set_lengths(t, 3, 2, 8);
	disturb(t, (struct disturbance){ SIMDEV_OPERATE, MC_START_READ, 3, SILENCE });
	operate(t);
	CHECK_EQ(try_read(t, STAND_INDEX_VENDOR, 0), 0x1000);
	await_state(t, IOLINK_STATE_OPERATE);
	exchange_process_data(t);
	expect_wire(t, "f0! f0! f0! WU a2 a2");
	CHECK_EQ(counter(t, "startups"), 2);
}

/* What is left of a search would switch an actuator. */
CASE(aborted_search_stays_off_an_output, 1, CHIP)
{
	struct iolink_sim_record record;
	uint64_t output_since;

	t->cut_short = true;
	set_port(t, "mode auto");
	await_pulses(t, 1);
	set_port(t, "mode digital-out");
	await_state(t, IOLINK_STATE_DIGITAL_OUT);
	output_since = stand_now_ns();
	enable_outputs(t, (uint8_t[]){ 1 }, 1);

	while (stand_tap_next(&t->stand, &record, 350))
		if (record.start_ns > output_since)
			CHECK(record.type != IOLINK_SIM_WAKEUP && record.type != IOLINK_SIM_FRAME);
	CHECK_EQ(stand_sim_get(&t->stand, "cq"), 1);
	CHECK_EQ(stand_sim_get(&t->stand, "lplus"), 1);

	CHECK(!iolink_port_unclaim(t->stand.port, IOLINK_CLAIM_OUTPUTS));
	operate(t);
}

CASE(switching_input_has_the_lines_level, 1, ANY_RATE | CHIP)
{
	start(t, "mode digital-in");
	await_state(t, IOLINK_STATE_DIGITAL_IN);
	for (int high = 1; high >= 0; high--) {
		const struct iolink_sample *sample;
		size_t len;

		lock_device(t);
		t->stand.wire.cq = high ? IOLINK_SIM_HIGH : IOLINK_SIM_LOW;
		unlock_device(t);
		usleep(stand_time_is_exact() ? 5000 : 500000);
		sample = iolink_port_read_newest(t->stand.port);
		CHECK(sample);
		CHECK_EQ(*iolink_sample_get_in(sample, &len) & 1, high);
	}
}

CASE(port_recovers_from_undervoltage, 1, CHIP | WHOLE_CHIP)
{
	struct iolink_status *down;

	t->config.identity.min_cycle_us = 32000;
	t->disturbed = true;
	t->cut_short = true;
	operate(t);
	await_mseqs(t, 2);
	CHECK(!stand_sim_set(&t->stand, "../supply", "undervoltage"));
	down = iolink_wait_state(t->stand.ctx, t->stand.id, ~IOLINK_STATE_BIT(IOLINK_STATE_OPERATE),
				 STAND_PATIENCE);
	iolink_status_free(down);
	CHECK(!stand_sim_set(&t->stand, "../supply", "ok"));
	CHECK(down);

	await_state(t, IOLINK_STATE_OPERATE);
	exchange_process_data(t);
}

/* One quirk takes ten seconds to show. */
CASE(supply_stays_on, 1, ANY_RATE)
{
	t->config.identity.min_cycle_us = SIMDEV_CYCLE_MAX_US;
	operate(t);
	await_mseqs(t, 80);
	CHECK_EQ(counter(t, "link_losses") + counter(t, "supply_faults"), 0);
}

static void run_on_model(const char *model, bool each_quirk, bool full)
{
	char name[64];
	struct pass pass = { .name = name };

	set_board("live", "0");
	set_chips("model", model);
	set_board("live", "1");

	for (int offloads = 1; offloads >= 0; offloads--) {
		pass.offloads = offloads ? DEFAULT_OFFLOADS : "none";
		snprintf(name, sizeof(name), "%s, %s offloads", model, offloads ? "usual" : "no");

		pass.flags = CHIP;
		pass.every_rate = full;
		run_pass(&pass);
		pass.every_rate = false;
		if (full || (each_quirk && offloads))
			run_pass_per_quirk(&pass);
		pass.flags = offloads ? 0 : CHIP;
		run_pass_with_all_quirks(&pass);
	}
}

static void run_on_other_board(void)
{
	const struct pass pass = { "chained clocks, addresses 1 to 3", DEFAULT_OFFLOADS, CHIP,
				   true };

	set_board("live", "0");
	set_board("chip1/clock", "previous");
	set_board("chip2/clock", "previous");
	set_chips("address", "1");
	set_board("chip2/address", "2");
	set_board("chip3/address", "3");
	set_board("live", "1");
	run_pass(&pass);

	set_board("live", "0");
	set_chips("clock", "crystal");
	set_chips("address", "0");
	set_board("live", "1");
}

int main(int argc, char **argv)
{
	bool full = runner_begin(argc, argv);

	run_on_model("max14819", false, full);
	run_on_model("max14819a", true, full);
	run_on_other_board();
	return runner_end();
}
