// SPDX-License-Identifier: GPL-2.0
/*
 * The driver on each kind of board, and with the behaviour that is not known of the chip. With
 * "--full", every quirk is also tried alone.
 */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "runner.h"
#include "trial.h"

CASE(each_error_is_counted_and_repeated, 1, CHIP)
{
	static const char *const faults[][2] = {
		{ "corrupt_replies", "checksum" },
		{ "drop_replies", "no_reply" },
		{ "garble_replies", "parity" },
	};

	t->disturbed = true;
	set_lengths(t, 5, 3, 2);
	operate(t);
	await_mseqs(t, 3);
	for (size_t i = 0; i < COUNT(faults); i++) {
		mark_wire(t);
		CHECK(!stand_sim_set(&t->stand, faults[i][0], "2"));
		expect_wire(t, "f1! f1! f1");
		CHECK_EQ(counter(t, faults[i][1]), 2);
	}
	exchange_process_data(t);
	write_and_read_back(t, STAND_INDEX_OCTETS, 0, 11);
	CHECK_EQ(counter(t, "retries"), 2 * COUNT(faults));
	CHECK_EQ(counter(t, "startups"), 1);
}

/* Two synchronous ports of one chip are polled, and share their transfers. */
CASE(both_ports_keep_in_sync, 1, ANY_RATE | TIMING | CHIP | WHOLE_BOARD)
{
	static const char settings[] = "mode auto sync monotonic sync-base 1ms";
	struct stand *sibling;

	t->neighbours = sibling = calloc(STAND_PORTS - 1, sizeof(*sibling));
	CHECK(sibling && !stand_open(sibling, t->stand.id + 1));
	t->config = stand_config(SIMDEV_COM3, 2, 2);
	t->trace.rate = SIMDEV_COM3;
	CHECK(stand_operate(sibling, &t->config, settings));
	start(t, settings);
	await_state(t, IOLINK_STATE_OPERATE);
	exchange_process_data(t);
	await_mseqs(t, 40);

	CHECK(iolink_sample_get_flags(await_sample(t, IOLINK_VALID, NULL)) & IOLINK_SAMPLE_IN_SYNC);
	CHECK_EQ(stand_counter(sibling, "retries") + stand_counter(sibling, "missed_cycles"), 0);
	CHECK_EQ(counter(t, "missed_cycles"), 0);
}

/* A search cannot be relied on to stop, and its pulses would fight the sensor's output. */
CASE(aborted_search_stays_off_an_input, 1, ANY_RATE | CHIP)
{
	struct iolink_sim_record record;
	uint64_t since;

	t->cut_short = true;
	set_port(t, "mode auto");
	await_pulses(t, 1);
	set_port(t, "mode digital-in");
	await_state(t, IOLINK_STATE_DIGITAL_IN);
	since = stand_now_ns();

	while (stand_tap_next(&t->stand, &record, 150))
		if (record.start_ns > since && !(record.flags & IOLINK_SIM_F_DROPPED))
			CHECK(record.type != IOLINK_SIM_WAKEUP && record.type != IOLINK_SIM_FRAME);
	operate(t);
}

static const char *const unknown[][2] = {
	{ "mode digital-out", "cannot use C/Q as a digital output" },
	{ "offloads cycle-timer", "cannot work without the offload rate-search" },
	{ "slow-device on", "has no such setting" },
};

CASE(what_is_not_known_is_refused, COUNT(unknown), ANY_RATE)
{
	const struct iolink_error *error;

	CHECK(stand_set(&t->stand, unknown[t->variant][0]));
	error = iolink_get_error(t->stand.ctx);
	CHECK_EQ(iolink_error_get_errno(error), EOPNOTSUPP);
	CHECK(strstr(iolink_error_get_message(error), unknown[t->variant][1]));
	CHECK_EQ(iolink_status_get_state(status_now(t)), IOLINK_STATE_OFF);
}

CASE(green_led_shows_a_link, 1, ANY_RATE)
{
	CHECK_EQ(stand_sim_get(&t->stand, "led1") + stand_sim_get(&t->stand, "led2"), 0);
	operate(t);
	for (int tries = 0; tries < 200 && !stand_sim_get(&t->stand, "led2"); tries++)
		usleep(10000);
	CHECK_EQ(stand_sim_get(&t->stand, "led2"), 1);
	CHECK_EQ(stand_sim_get(&t->stand, "led1"), 0);
}

static void rebuild(const char *model, bool other_board)
{
	set_board("live", "0");
	set_chips("port0/leds", strcmp(model, DEFAULT_MODEL) != 0 ? "1" : "0");
	set_chips("port1/leds", strcmp(model, DEFAULT_MODEL) != 0 ? "1" : "0");
	set_chips("join_irqs", other_board ? "1" : "0");
	set_chips("address", other_board ? "2" : "0");
	set_model(model, false);
}

int main(int argc, char **argv)
{
	bool full = runner_begin(argc, argv);
	const struct pass usual = { "usual offloads", DEFAULT_OFFLOADS, 0, full };
	const struct pass on_chip = { "usual offloads", DEFAULT_OFFLOADS, CHIP, false };
	const struct pass other = { "one interrupt, address 2", "checksum," DEFAULT_OFFLOADS, CHIP,
				    full };

	rebuild("adiol100", false);
	run_pass(&usual);
	if (full)
		run_pass_per_quirk(&on_chip);
	rebuild("adiol101", true);
	if (full)
		run_pass(&other);
	run_pass_with_all_quirks(&other);
	rebuild(DEFAULT_MODEL, false);
	return runner_end();
}
