// SPDX-License-Identifier: GPL-2.0
/* Each fault is named as the reason, and the port comes back when it ends. */
#include <unistd.h>

#include "trial.h"

#define SLOW_CYCLE_US 32000
#define POLL_US	      50000

static void set_sim(struct trial *t, const char *file, const char *value)
{
	CHECK(!stand_sim_set(&t->stand, file, value));
}

static void operate_slowly(struct trial *t, const char *settings)
{
	t->config.identity.min_cycle_us = SLOW_CYCLE_US;
	t->disturbed = true;
	t->cut_short = true;
	start(t, settings);
	await_state(t, IOLINK_STATE_OPERATE);
	await_mseqs(t, 2);
}

static enum iolink_reason reason_now(struct trial *t)
{
	return iolink_status_get_reason(status_now(t));
}

/* Gives the last reason if the wanted one does not come. */
static enum iolink_reason await_reason(struct trial *t, enum iolink_reason reason)
{
	uint64_t end = stand_now_ns() + STAND_PATIENCE / 4;

	while (reason_now(t) != reason && stand_now_ns() < end)
		usleep(POLL_US);
	return iolink_status_get_reason(t->status);
}

static const struct {
	const char *file, *fault, *cure;
	enum iolink_reason reason;
} faults[] = {
	{ "lplus_overload", "1", "0", IOLINK_REASON_LPLUS_OVERLOAD },
	{ "cq_short", "ground", "none", IOLINK_REASON_CQ_SHORT },
	{ "../supply", "undervoltage", "ok", IOLINK_REASON_UNDERVOLTAGE },
	{ "../supply", "absent", "ok", IOLINK_REASON_CHIP_SILENT },
	{ "../temperature", "shutdown", "ok", IOLINK_REASON_OVERTEMPERATURE },
	{ "../clock_lost", "1", "0", IOLINK_REASON_NO_CLOCK },
	{ "../miso", "high", "ok", IOLINK_REASON_CHIP_SILENT },
	{ "../miso", "low", "ok", IOLINK_REASON_CHIP_SILENT },
};

CASE(fault_is_named_and_ends, COUNT(faults), ANY_RATE | CHIP | WHOLE_CHIP)
{
	enum iolink_reason reason;

	operate_slowly(t, "mode auto lplus-retry 100ms");
	set_sim(t, faults[t->variant].file, faults[t->variant].fault);
	reason = await_reason(t, faults[t->variant].reason);
	set_sim(t, faults[t->variant].file, faults[t->variant].cure);
	CHECK_EQ(reason, faults[t->variant].reason);

	await_state(t, IOLINK_STATE_OPERATE);
	exchange_process_data(t);
}

CASE(reset_is_noticed, 1, ANY_RATE | CHIP | WHOLE_CHIP)
{
	operate_slowly(t, "mode auto");
	set_sim(t, "../reset", "1");
	await_pulses(t, 2);
	await_state(t, IOLINK_STATE_OPERATE);
	exchange_process_data(t);
	CHECK_EQ(counter(t, "chip_resets"), 1);
}

/* The chip by itself would try again after 1.6 s. */
CASE(overloaded_supply_stays_off, 1, ANY_RATE | CHIP)
{
	enum iolink_reason reason;

	operate_slowly(t, "mode auto");
	set_sim(t, "lplus_overload", "1");
	reason = await_reason(t, IOLINK_REASON_LPLUS_OVERLOAD);
	set_sim(t, "lplus_overload", "0");
	CHECK_EQ(reason, IOLINK_REASON_LPLUS_OVERLOAD);

	sleep(2);
	CHECK_EQ(stand_sim_get(&t->stand, "lplus"), 0);
	CHECK_EQ(reason_now(t), IOLINK_REASON_LPLUS_OVERLOAD);

	set_port(t, "power off");
	set_port(t, "power on");
	await_state(t, IOLINK_STATE_OPERATE);
}

static const char *const warnings[][2] = { { "../temperature", "warning" },
					   { "../supply", "low" } };

CASE(warning_comes_and_goes_without_a_lost_cycle, COUNT(warnings), ANY_RATE | CHIP | WHOLE_CHIP)
{
	size_t standing;

	operate_slowly(t, "mode auto");
	set_sim(t, warnings[t->variant][0], warnings[t->variant][1]);
	await_mseqs(t, 8);
	standing = iolink_status_get_fault_count(status_now(t));
	set_sim(t, warnings[t->variant][0], "ok");
	CHECK_EQ(standing, 1);

	await_mseqs(t, 20);
	expect_faults(t, "");
	CHECK_EQ(counter(t, "supply_faults"), 1);
	CHECK_EQ(counter(t, "retries"), 0);
}
