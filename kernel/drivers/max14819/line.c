// SPDX-License-Identifier: GPL-2.0
/*
 * MAX14819: what C/Q is used for, wake-ups, pacing and switching signals
 *
 * InvCQ is never set. A wake-up needs it clear, and nothing says whether it affects CQLevel.
 * The price is that Tx is the inverse of an output.
 */
#include <linux/timekeeping.h>

#include "max14819.h"

/* From the command to the pulse, while the chip samples the line */
#define MAX14819_WAKE_DELAY_NS (80 * NSEC_PER_USEC)

/* The standard asks a master for a load of at least 5 mA on C/Q. */
static const u8 max14819_cqcfg[] = {
	[IOLINK_LINE_OFF] = MAX14819_CQCFG_DRIVER_OFF,
	[IOLINK_LINE_SERIAL] = MAX14819_CQCFG_PUSH_PULL | MAX14819_CQCFG_SINK_5MA,
	[IOLINK_LINE_INPUT] = MAX14819_CQCFG_DRIVER_OFF | MAX14819_CQCFG_SINK_5MA |
			      MAX14819_CQCFG_FILTER,
	[IOLINK_LINE_OUTPUT] = MAX14819_CQCFG_PUSH_PULL,
};

static int max14819_set_interrupts(struct max14819 *chip)
{
	u8 enable = MAX14819_INT_STATUS | MAX14819_INT_WURQ;
	unsigned int p;

	for (p = 0; p < MAX14819_PORTS; p++) {
		const struct max14819_port *port = &chip->ports[p];

		if (port->line != IOLINK_LINE_SERIAL || port->state == MAX14819_SEARCHING)
			continue;
		/* A destroyed message or a missed cycle does not show in the status octet. */
		enable |= MAX14819_INT_TX_ERROR(p);
		if (!port->polled)
			enable |= MAX14819_INT_RX_ERROR(p) | MAX14819_INT_RX_READY(p);
	}

	return max14819_set(chip, MAX14819_INT_EN, enable);
}

/* How the framer treats messages, and which of its flags interrupt */
static int max14819_set_framer(struct max14819 *chip, unsigned int p)
{
	const u8 offload = MAX14819_MSGCTRL_INSERT | MAX14819_MSGCTRL_RX_CHECKSUM;
	u8 value = MAX14819_MSGCTRL_WHOLE_REPLY;

	/* The probe of a search is the chip's own message, with no checksum of ours to check. */
	if (chip->ports[p].state == MAX14819_SEARCHING)
		value |= offload;
	else
		value |= MAX14819_MSGCTRL_TX_CHECKSUM | MAX14819_MSGCTRL_TX_SIZE |
			 MAX14819_MSGCTRL_DESTROY |
			 (chip->channels[p].insert_checksum ? offload : 0);

	return max14819_set(chip, MAX14819_MSGCTRL(p), value) ?: max14819_set_interrupts(chip);
}

/* The response timer is always on: without it the MAX14819A waits for a reply for ever. */
static u8 max14819_reply_window(const struct iolink_channel *channel)
{
	if (channel->slow_device)
		return MAX14819_DELAY_TIMER | MAX14819_DELAY_GAP | MAX14819_DELAY_RESPONSE;

	return MAX14819_DELAY_TIMER | FIELD_PREP(MAX14819_DELAY_GAP, 1) |
	       FIELD_PREP(MAX14819_DELAY_RESPONSE, 1);
}

static int max14819_set_io(struct max14819 *chip, unsigned int p, enum iolink_line line)
{
	u8 value = 0;

	if (chip->ports[p].pin2_input)
		value |= MAX14819_IO_DI_SINK | MAX14819_IO_DI_TYPE3 | MAX14819_IO_DI_FILTER;
	if (line == IOLINK_LINE_OUTPUT)
		value |= MAX14819_IO_TX_EN | (chip->channels[p].out_level ? 0 : MAX14819_IO_TX);

	return max14819_set(chip, MAX14819_IO(p), value);
}

/* Reset a port's registers but for L+, whose switch ignores a gap of under 200 us. */
int max14819_reset_port(struct max14819 *chip, unsigned int p, u8 lplus)
{
	int ret;

	chip->bus.known = 0;
	chip->bus.shadow[MAX14819_LPLUS(p)] = lplus;
	chip->faults_stale = true;

	ret = max14819_write_two(chip, MAX14819_CHANSTAT(p), MAX14819_CHANSTAT_RESET,
				 MAX14819_LPLUS(p), lplus);
	if (ret)
		return ret;

	/* A reset latches L+ faults that have not happened. */
	ret = max14819_read(chip, MAX14819_CHANSTAT(p));

	return min(ret, 0);
}

/* Clearing EstCom is not documented to end a search, whose pulses must not reach an output. */
static int max14819_abort_search(struct max14819 *chip, unsigned int p)
{
	int ret;

	ret = max14819_write(chip, MAX14819_CQCTRL(p), 0);
	if (ret)
		return ret;

	ret = max14819_read(chip, MAX14819_CQCTRL(p));
	if (ret < 0)
		return ret;
	if (!(ret & MAX14819_CQCTRL_ESTCOM))
		return 0;

	return max14819_reset_port(chip, p, chip->bus.shadow[MAX14819_LPLUS(p)]);
}

/* End whatever the port is doing. Its last message may yet be answered. */
static int max14819_stop(struct max14819 *chip, unsigned int p)
{
	struct max14819_port *port = &chip->ports[p];
	int err;

	if (port->state == MAX14819_SEARCHING) {
		err = max14819_abort_search(chip, p);
		if (err)
			return err;
	}

	port->ctrl &= MAX14819_CQCTRL_RATE;
	port->timer_running = false;
	port->suspect = true;
	err = max14819_flush(chip, p);
	port->dirty = true;

	return err;
}

int max14819_apply_line(struct max14819 *chip, unsigned int p, enum iolink_line line)
{
	struct max14819_port *port = &chip->ports[p];
	int err;

	err = max14819_stop(chip, p);
	if (err)
		return err;

	/* No state on the way from one use to another may reach the line. */
	if (line != port->line) {
		err = max14819_set(chip, MAX14819_CQCFG(p), MAX14819_CQCFG_DRIVER_OFF);
		if (err)
			return err;
	}
	port->line = line;
	port->polled = false;

	err = max14819_set(chip, MAX14819_CHANSTAT(p),
			   line == IOLINK_LINE_SERIAL ? MAX14819_CHANSTAT_FRAMER : 0);
	if (err)
		return err;

	err = max14819_set(chip, MAX14819_DELAY(p), max14819_reply_window(&chip->channels[p]));
	if (err)
		return err;

	err = max14819_set_framer(chip, p);
	if (err)
		return err;

	err = max14819_set_io(chip, p, line);

	return err ?: max14819_set(chip, MAX14819_CQCFG(p), max14819_cqcfg[line]);
}

int max14819_set_mode(struct iolink_transceiver *xcvr, unsigned int p)
{
	struct iolink_channel *channel = &xcvr->channels[p];

	channel->outcome = IOLINK_OUTCOME_PENDING;

	return max14819_apply_line(to_max14819(xcvr), p, channel->line);
}

int max14819_set_pacing(struct iolink_transceiver *xcvr, unsigned int p)
{
	const struct iolink_channel *channel = &xcvr->channels[p];
	struct max14819 *chip = to_max14819(xcvr);
	struct max14819_port *port = &chip->ports[p];
	int err;

	port->polled = channel->polled;
	err = max14819_set_interrupts(chip);
	if (err)
		return err;

	err = max14819_stop_timer(chip, p);
	if (err || !channel->timer_cycle)
		return err;

	err = max14819_set(chip, MAX14819_CYCLE(p), channel->timer_cycle);
	if (err)
		return err;

	/* This only arms the timer. */
	port->ctrl |= MAX14819_CQCTRL_TIMER;
	/* The flush before the next load does so too, and a repetition has no time to spare. */
	if (port->dirty)
		return 0;

	return max14819_write(chip, MAX14819_CQCTRL(p), port->ctrl);
}

int max14819_wake_up(struct iolink_transceiver *xcvr, unsigned int p, bool search)
{
	struct max14819 *chip = to_max14819(xcvr);
	struct max14819_port *port = &chip->ports[p];
	int err;

	err = max14819_stop(chip, p);
	if (err)
		return err;

	if (search) {
		port->state = MAX14819_SEARCHING;
		/* A search that succeeds overwrites the cycle time. */
		chip->bus.known &= ~BIT(MAX14819_CYCLE(p));
	}
	err = max14819_set_framer(chip, p);
	if (err)
		return err;

	err = max14819_write(chip, MAX14819_CQCTRL(p),
			     search ? MAX14819_CQCTRL_ESTCOM :
				      port->ctrl | MAX14819_CQCTRL_WU_PULSE);
	xcvr->channels[p].sent_ns = ktime_get_ns() + MAX14819_WAKE_DELAY_NS;

	return err;
}

/* One flag stands for the searches of both ports, so this one may still be running. */
int max14819_end_search(struct max14819 *chip, unsigned int p)
{
	struct iolink_channel *channel = &chip->channels[p];
	struct max14819_port *port = &chip->ports[p];
	int ret;

	ret = max14819_read(chip, MAX14819_CQCTRL(p));
	if (ret < 0)
		return ret;
	if (ret & MAX14819_CQCTRL_ESTCOM)
		return 0;

	port->ctrl = ret & MAX14819_CQCTRL_RATE;
	channel->found_rate = FIELD_GET(MAX14819_CQCTRL_RATE, port->ctrl);

	ret = max14819_flush(chip, p) ?: max14819_set_framer(chip, p);
	if (ret)
		channel->outcome = IOLINK_OUTCOME_BUS;
	else
		channel->outcome = port->ctrl ? IOLINK_OUTCOME_REPLY : IOLINK_OUTCOME_NO_REPLY;

	return ret;
}

int max14819_set_level(struct iolink_transceiver *xcvr, unsigned int p)
{
	struct max14819 *chip = to_max14819(xcvr);

	return max14819_set_io(chip, p, chip->ports[p].line);
}

int max14819_read_levels(struct iolink_transceiver *xcvr)
{
	struct max14819 *chip = to_max14819(xcvr);
	struct max14819_frame *frame = &chip->bus.frames[MAX14819_FRAME_REG];
	unsigned int p;
	int err;

	frame->tx[0] = chip->bus.address | MAX14819_CMD_READ | MAX14819_IO(0);
	err = max14819_run(chip, MAX14819_SHAPE(MAX14819_FRAME_REG, 1 + MAX14819_PORTS));
	if (err)
		return err;

	for (p = 0; p < MAX14819_PORTS; p++) {
		const u8 levels = MAX14819_IO_DI_LEVEL | MAX14819_IO_CQ_LEVEL;
		u8 value = frame->rx[1 + p];

		/* The other bits are ours, and expose a chip that has reset or is silent. */
		if ((chip->bus.known & BIT(MAX14819_IO(p))) &&
		    (value & ~levels) != chip->bus.shadow[MAX14819_IO(p)])
			return -EIO;

		xcvr->channels[p].cq_level = value & MAX14819_IO_CQ_LEVEL;
		xcvr->channels[p].pin2_level = value & MAX14819_IO_DI_LEVEL;
	}

	return 0;
}
