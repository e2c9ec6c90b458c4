// SPDX-License-Identifier: GPL-2.0
/*
 * ADIOL100: what C/Q is used for, the rate search, pacing and switching inputs
 *
 * Three things are left out because it is not known how they work: the level of a switching
 * output, a pulse and a rate of the host's own choice, and a wider reply window.
 */
#include <linux/timekeeping.h>

#include "adiol100.h"

static_assert(IOLINK_RATE_COM1 == 1 && IOLINK_RATE_COM2 == 2 && IOLINK_RATE_COM3 == 3,
	      "rates are taken from FramCtrl1 as they are");

static const u16 adiol100_cq_settings[] = {
	[IOLINK_LINE_OFF] = 0,
	[IOLINK_LINE_SERIAL] = ADIOL100_PIN_SINK_5MA | ADIOL100_CQ_PUSH_PULL | ADIOL100_CQ_DRIVER,
	[IOLINK_LINE_INPUT] = ADIOL100_PIN_SINK_5MA | ADIOL100_PIN_TYPE3,
};

/* FramCtrl1 at rest. It carries the rate that was found, in case that can be overwritten. */
u16 adiol100_ctrl1(const struct adiol100 *chip, unsigned int p)
{
	if (chip->ports[p].line != IOLINK_LINE_SERIAL)
		return 0;

	return ADIOL100_CTRL1_FRAMER | FIELD_PREP(ADIOL100_CTRL1_RATE, chip->ports[p].rate) |
	       (chip->channels[p].insert_checksum ? ADIOL100_CTRL1_INSERT : 0);
}

int adiol100_set_interrupts(struct adiol100 *chip, unsigned int p)
{
	const struct adiol100_port *port = &chip->ports[p];
	u16 enable = ADIOL100_INT_FAULTS & ~port->muted;

	if (port->state == ADIOL100_SEARCHING)
		enable |= ADIOL100_INT_SEARCHED;
	else if (port->line == IOLINK_LINE_SERIAL && !port->polled)
		enable |= ADIOL100_INT_TX_ERROR | ADIOL100_INT_ENDED;

	return adiol100_set(chip, ADIOL100_INT_EN(p), enable);
}

/*
 * End whatever the port is doing. Its last message may yet be answered. A search might go on, but
 * reaches the line only while that is used for IO-Link: the driver is off otherwise.
 */
static int adiol100_stop(struct adiol100 *chip, unsigned int p)
{
	struct adiol100_port *port = &chip->ports[p];
	int err;

	port->state = ADIOL100_IDLE;
	port->timer = ADIOL100_TIMER_OFF;
	port->polled = false;
	port->burst = 0;

	/* This goes out in one message with the flush. */
	adiol100_queue_write(chip, ADIOL100_CTRL1(p), adiol100_ctrl1(chip, p));
	err = adiol100_flush(chip, p);
	port->dirty = true;

	return err;
}

int adiol100_apply_line(struct adiol100 *chip, unsigned int p, enum iolink_line line)
{
	int err;

	if (line >= ARRAY_SIZE(adiol100_cq_settings))
		return -EOPNOTSUPP;

	/* The driver is only ever on while the framer has it. */
	if (line != IOLINK_LINE_SERIAL) {
		err = adiol100_set(chip, ADIOL100_CQ(p), adiol100_cq_settings[line]);
		if (err)
			return err;
	}
	chip->ports[p].line = line;

	err = adiol100_stop(chip, p);
	if (err)
		return err;

	err = adiol100_set_interrupts(chip, p);

	return err ?: adiol100_set(chip, ADIOL100_CQ(p), adiol100_cq_settings[line]);
}

int adiol100_set_mode(struct iolink_transceiver *xcvr, unsigned int p)
{
	xcvr->channels[p].outcome = IOLINK_OUTCOME_PENDING;

	return adiol100_apply_line(to_adiol100(xcvr), p, xcvr->channels[p].line);
}

int adiol100_set_pacing(struct iolink_transceiver *xcvr, unsigned int p)
{
	const struct iolink_channel *channel = &xcvr->channels[p];
	struct adiol100 *chip = to_adiol100(xcvr);
	int err;

	chip->ports[p].polled = channel->polled;
	err = adiol100_stop_timer(chip, p) ?: adiol100_set_interrupts(chip, p);
	if (err || !channel->timer_cycle)
		return err;

	err = adiol100_set(chip, ADIOL100_CYCLE(p), channel->timer_cycle);
	if (!err)
		chip->ports[p].timer = ADIOL100_TIMER_WANTED;

	return err;
}

int adiol100_search(struct iolink_transceiver *xcvr, unsigned int p, bool search)
{
	struct adiol100 *chip = to_adiol100(xcvr);
	int err;

	if (!search)
		return -EOPNOTSUPP;

	err = adiol100_stop(chip, p);
	if (err)
		return err;

	chip->ports[p].state = ADIOL100_SEARCHING;
	chip->ports[p].rate = IOLINK_RATE_NONE;
	/* A search that succeeds may overwrite the cycle time. */
	__clear_bit(ADIOL100_CYCLE(p), chip->bus.known);
	err = adiol100_set_interrupts(chip, p);
	if (err)
		return err;

	/* The probe is the chip's own message, with no checksum of ours. */
	err = adiol100_write(chip, ADIOL100_CTRL1(p),
			     ADIOL100_CTRL1_FRAMER | ADIOL100_CTRL1_INSERT | ADIOL100_CTRL1_SEARCH);
	xcvr->channels[p].sent_ns = ktime_get_ns();

	return err;
}

int adiol100_end_search(struct adiol100 *chip, unsigned int p, u16 flags)
{
	struct iolink_channel *channel = &chip->channels[p];
	struct adiol100_port *port = &chip->ports[p];
	int ret;

	if (!(flags & ADIOL100_INT_NOT_FOUND)) {
		ret = adiol100_read(chip, ADIOL100_CTRL1(p));
		if (ret < 0)
			return ret;
		port->rate = FIELD_GET(ADIOL100_CTRL1_RATE, ret);
	}

	ret = adiol100_stop(chip, p) ?: adiol100_set_interrupts(chip, p);
	if (ret)
		return ret;

	channel->found_rate = port->rate;
	channel->outcome = port->rate ? IOLINK_OUTCOME_REPLY : IOLINK_OUTCOME_NO_REPLY;

	return 0;
}

int adiol100_read_levels(struct iolink_transceiver *xcvr)
{
	struct adiol100 *chip = to_adiol100(xcvr);
	const u8 *status[ADIOL100_PORTS];
	const u8 *enables;
	unsigned int p;
	int err;

	for (p = 0; p < ADIOL100_PORTS; p++)
		status[p] = adiol100_queue_read(chip, ADIOL100_STATUS(p));
	/* Last, so that it vouches for what came before. */
	enables = adiol100_queue_read(chip, ADIOL100_GLOBAL_EN);
	err = adiol100_run(chip);
	if (err)
		return err;
	if (!adiol100_is_intact(chip, enables))
		return -EIO;

	for (p = 0; p < ADIOL100_PORTS; p++) {
		xcvr->channels[p].cq_level = adiol100_word(status[p]) & ADIOL100_INT_CQ_LEVEL;
		xcvr->channels[p].pin2_level = adiol100_word(status[p]) & ADIOL100_INT_DI_LEVEL;
	}

	return 0;
}
