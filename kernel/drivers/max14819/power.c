// SPDX-License-Identifier: GPL-2.0
/*
 * MAX14819: the L+ switches and the current limits
 *
 * The bits that turn a limit off are never set: nothing else protects the board, and L+ has been
 * seen to drop out with L+CLimDis.
 */
#include <linux/kernel.h>

#include "max14819.h"

/* The position of a value is its code in the register. */
static const u32 max14819_lplus_blanking_us[] = { 5500, 16500, 55000, 165000 };
static const u32 max14819_lplus_retry_ms[] = { 0, 400, 4000, 12000 };
static const u32 max14819_cq_limit_ma[] = { 100, 200, 300, 500 };
static const u32 max14819_cq_blanking_us[] = { 128, 500, 1000, 5000 };
static const u32 max14819_cq_retry_ms[] = { 50, 100, 200, 500 };

/* What the chip can do, and defaults for a board of which nothing is known */
void max14819_init_limits(struct max14819 *chip)
{
	struct iolink_transceiver *xcvr = &chip->xcvr;
	unsigned int p;

	xcvr->lplus_blanking_steps = IOLINK_STEPS(max14819_lplus_blanking_us);
	xcvr->lplus_retry_steps = IOLINK_STEPS(max14819_lplus_retry_ms);
	xcvr->cq_limit_steps = IOLINK_STEPS(max14819_cq_limit_ma);
	xcvr->cq_blanking_steps = IOLINK_STEPS(max14819_cq_blanking_us);
	xcvr->cq_retry_steps = IOLINK_STEPS(max14819_cq_retry_ms);

	xcvr->cq_limit_ma = 100;
	xcvr->cq_blanking_us = 500;
	xcvr->cq_retry_ms = 100;

	for (p = 0; p < MAX14819_PORTS; p++) {
		chip->channels[p].lplus_blanking_us = 5500;
		chip->channels[p].lplus_retry_ms = 0;
	}
}

int max14819_set_limits(struct iolink_transceiver *xcvr)
{
	int limit = iolink_steps_find(&xcvr->cq_limit_steps, xcvr->cq_limit_ma);
	int blanking = iolink_steps_find(&xcvr->cq_blanking_steps, xcvr->cq_blanking_us);
	int retry = iolink_steps_find(&xcvr->cq_retry_steps, xcvr->cq_retry_ms);
	u8 value;

	if (limit < 0 || blanking < 0 || retry < 0)
		return -EINVAL;

	/* Without automatic retry, a shorted driver heats the chip until both ports shut down. */
	value = FIELD_PREP(MAX14819_LIMIT_CURRENT, limit) |
		FIELD_PREP(MAX14819_LIMIT_BLANKING, blanking) |
		FIELD_PREP(MAX14819_LIMIT_OFF_TIME, retry) | MAX14819_LIMIT_AUTO_RETRY;

	return max14819_set(to_max14819(xcvr), MAX14819_LIMIT, value);
}

int max14819_set_power(struct iolink_transceiver *xcvr, unsigned int p)
{
	const struct iolink_channel *channel = &xcvr->channels[p];
	int blanking = iolink_steps_find(&xcvr->lplus_blanking_steps, channel->lplus_blanking_us);
	int retry = iolink_steps_find(&xcvr->lplus_retry_steps, channel->lplus_retry_ms);
	struct max14819 *chip = to_max14819(xcvr);
	u8 value;

	if (blanking < 0 || retry < 0)
		return -EINVAL;

	value = FIELD_PREP(MAX14819_LPLUS_BLANKING, blanking) |
		FIELD_PREP(MAX14819_LPLUS_RETRY, retry);
	if (chip->ports[p].lplus_doubling)
		value |= MAX14819_LPLUS_DOUBLE;
	if (channel->power)
		value |= MAX14819_LPLUS_ON;
	else
		chip->ports[p].tripped = false;

	chip->faults_stale = true;

	return max14819_set(chip, MAX14819_LPLUS(p), value);
}
