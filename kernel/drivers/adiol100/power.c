// SPDX-License-Identifier: GPL-2.0
/*
 * ADIOL100: the L+ switches and the current limits
 *
 * The limits on power and slope, and the voltage thresholds of C/Q, keep the chip's own values.
 */
#include "adiol100.h"

/* The position of a value is its code in the register. */
static const u32 adiol100_cq_limit_ma[] = { 10, 15, 20, 50, 100, 200, 300, 500 };
static const u32 adiol100_cq_blanking_us[] = { 150, 500, 1000, 5000 };
static const u32 adiol100_cq_retry_ms[] = { 5, 10, 50, 100 };

/* A choice among the multiples of the chip's steps */
static const u32 adiol100_lplus_blanking_us[] = { 2000,	 4000,	 6000,	 10000, 20000,
						  50000, 100000, 200000, 500000 };
static const u32 adiol100_lplus_retry_ms[] = { 0, 100, 200, 400, 800, 1575 };

/* What the chip can do, and defaults for a board of which nothing is known */
void adiol100_init_limits(struct adiol100 *chip)
{
	struct iolink_transceiver *xcvr = &chip->xcvr;
	unsigned int p;

	xcvr->cq_limit_steps = IOLINK_STEPS(adiol100_cq_limit_ma);
	xcvr->cq_limit_ma = 100;
	xcvr->cq_blanking_steps = IOLINK_STEPS(adiol100_cq_blanking_us);
	xcvr->cq_blanking_us = 500;
	xcvr->cq_retry_steps = IOLINK_STEPS(adiol100_cq_retry_ms);
	xcvr->cq_retry_ms = 100;

	xcvr->lplus_retry_steps = IOLINK_STEPS(adiol100_lplus_retry_ms);
	xcvr->lplus_blanking_steps = IOLINK_STEPS(adiol100_lplus_blanking_us);
	for (p = 0; p < ADIOL100_PORTS; p++)
		chip->channels[p].lplus_blanking_us = 6000;
}

/* Set a register whose bits in @kept are the chip's own choice. */
static int adiol100_amend(struct adiol100 *chip, u8 reg, u16 kept, u16 value)
{
	int old = test_bit(reg, chip->bus.known) ? chip->bus.shadow[reg] : adiol100_read(chip, reg);

	return old < 0 ? old : adiol100_set(chip, reg, (old & kept) | value);
}

int adiol100_set_limits(struct iolink_transceiver *xcvr)
{
	int retry = iolink_steps_find(&xcvr->cq_retry_steps, xcvr->cq_retry_ms);
	int limit = iolink_steps_find(&xcvr->cq_limit_steps, xcvr->cq_limit_ma);
	int blanking = iolink_steps_find(&xcvr->cq_blanking_steps, xcvr->cq_blanking_us);
	unsigned int p;
	int err = min3(retry, limit, blanking);

	for (p = 0; err >= 0 && p < ADIOL100_PORTS; p++)
		err = adiol100_amend(to_adiol100(xcvr), ADIOL100_LIMIT(p),
				     ADIOL100_LIMIT_THRESHOLDS,
				     FIELD_PREP(ADIOL100_LIMIT_CURRENT, limit) |
					     FIELD_PREP(ADIOL100_LIMIT_BLANKING, blanking) |
					     FIELD_PREP(ADIOL100_LIMIT_OFF_TIME, retry) |
					     ADIOL100_LIMIT_AUTO_RETRY);

	return err;
}

int adiol100_switch_lplus(struct adiol100 *chip, unsigned int p, bool on)
{
	u8 limit = chip->ports[p].lplus_limit;

	return adiol100_amend(chip, ADIOL100_LPLUS(p), limit ? 0 : ADIOL100_LPLUS_LIMIT,
			      limit | (on ? ADIOL100_LPLUS_REVERSE_FET | ADIOL100_LPLUS_ON : 0));
}

static int adiol100_protect_lplus(struct adiol100 *chip, unsigned int p)
{
	const struct iolink_channel *channel = &chip->channels[p];
	u32 timeout = channel->lplus_blanking_us / ADIOL100_PROTECT_STEP_US;
	u32 pause = channel->lplus_retry_ms / ADIOL100_RETRY_STEP_MS;
	/* The nearest to no retry is a single late one, which the driver forestalls. */
	u16 retry = pause ? FIELD_PREP(ADIOL100_RETRY_PAUSE, pause) :
			    ADIOL100_RETRY_PAUSE | FIELD_PREP(ADIOL100_RETRY_COUNT, 1);
	int err;

	err = adiol100_set(chip, ADIOL100_PROTECT(p),
			   FIELD_PREP(ADIOL100_PROTECT_OVERLOAD, timeout) |
				   FIELD_PREP(ADIOL100_PROTECT_LIMITING, timeout));

	return err ?: adiol100_set(chip, ADIOL100_RETRY(p), retry);
}

int adiol100_set_power(struct iolink_transceiver *xcvr, unsigned int p)
{
	const struct iolink_channel *channel = &xcvr->channels[p];
	struct adiol100 *chip = to_adiol100(xcvr);
	struct adiol100_port *port = &chip->ports[p];
	int err;

	if (!channel->power || channel->lplus_retry_ms)
		port->held_off = false;
	if (!channel->power) {
		port->seen = 0;
		return adiol100_switch_lplus(chip, p, false);
	}

	err = adiol100_protect_lplus(chip, p);

	return err ?: adiol100_switch_lplus(chip, p, !port->held_off);
}
