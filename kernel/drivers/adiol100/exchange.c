// SPDX-License-Identifier: GPL-2.0
/*
 * ADIOL100: messages and replies, the cyclic path
 *
 * TxKeepMsg and MsgRepeat are never set, so one load gives one message and at most one reply.
 * A reply is only read once the flags have announced it and the FIFO has its length. While
 * exchanges succeed nothing has to be reset. Anything else makes the port dirty.
 */
#include <linux/string.h>
#include <linux/timekeeping.h>

#include "adiol100.h"

/* What the chip's maker uses. The unit of the second is not known. */
#define ADIOL100_EXTRA_GAP	3
#define ADIOL100_EXTRA_RESPONSE 8

#define ADIOL100_CKT	      1
#define ADIOL100_CKT_CHECKSUM GENMASK(5, 0)

#define ADIOL100_STAT_DROPPED \
	(ADIOL100_STAT_NOT_SENT | ADIOL100_STAT_TX_CHECKSUM | ADIOL100_STAT_TX_SIZE)

static void adiol100_abandon(struct adiol100_port *port)
{
	port->state = ADIOL100_IDLE;
	port->dirty = true;
}

/* Empty both FIFOs, and forget all flags but the faults. */
int adiol100_flush(struct adiol100 *chip, unsigned int p)
{
	u16 ctrl = ADIOL100_CTRL2_TX_RESET | ADIOL100_CTRL2_RX_RESET |
		   ADIOL100_CTRL2_DROP_BAD_SIZE |
		   FIELD_PREP(ADIOL100_CTRL2_GAP, ADIOL100_EXTRA_GAP) |
		   FIELD_PREP(ADIOL100_CTRL2_RESPONSE, ADIOL100_EXTRA_RESPONSE);
	struct adiol100_port *port = &chip->ports[p];
	int ret;

	adiol100_abandon(port);
	if (!chip->channels[p].insert_checksum)
		ctrl |= ADIOL100_CTRL2_DROP_BAD_CHECKSUM;
	adiol100_queue_write(chip, ADIOL100_CTRL2(p), ctrl);
	adiol100_queue_read(chip, ADIOL100_STAT(p));
	ret = adiol100_read(chip, ADIOL100_INT(p));
	if (ret < 0)
		return ret;

	port->errors = 0;
	port->dirty = false;

	return adiol100_note_port_faults(chip, p, ret);
}

int adiol100_stop_timer(struct adiol100 *chip, unsigned int p)
{
	struct adiol100_port *port = &chip->ports[p];
	int err;

	if (port->timer == ADIOL100_TIMER_RUNNING) {
		/* It may have complained of an empty FIFO. */
		port->dirty = true;
		err = adiol100_write(chip, ADIOL100_CTRL1(p), adiol100_ctrl1(chip, p));
		if (err)
			return err;
	}
	port->timer = ADIOL100_TIMER_OFF;

	return 0;
}

static int adiol100_prepare(struct adiol100 *chip, unsigned int p, bool send)
{
	struct adiol100_port *port = &chip->ports[p];
	int err;

	if (chip->channels[p].msg.rate != port->rate)
		return -EINVAL;

	/* What CQSend does to a running timer is not known. A stopped one it starts. */
	if (send && port->timer == ADIOL100_TIMER_RUNNING) {
		err = adiol100_stop_timer(chip, p);
		if (err)
			return err;
		port->timer = ADIOL100_TIMER_WANTED;
	}

	return port->dirty || port->state != ADIOL100_IDLE ? adiol100_flush(chip, p) : 0;
}

static void adiol100_queue_load(struct adiol100 *chip, unsigned int p)
{
	const struct iolink_message *msg = &chip->channels[p].msg;
	struct adiol100_port *port = &chip->ports[p];
	u16 burst = FIELD_PREP(ADIOL100_BURST_READ, ADIOL100_RX_HEADER + msg->reply_len) |
		    FIELD_PREP(ADIOL100_BURST_WRITE, ADIOL100_TX_HEADER + msg->len);
	u8 *data;

	if (burst != port->burst)
		adiol100_queue_write(chip, ADIOL100_BURST(p), burst);
	port->burst = burst;

	data = adiol100_queue_out(chip, ADIOL100_FIFO(p), ADIOL100_TX_HEADER + msg->len);
	*data++ = ++port->msg_id;
	*data++ = msg->reply_len;
	*data++ = msg->len;
	memcpy(data, msg->data, msg->len);
	if (chip->channels[p].insert_checksum)
		data[ADIOL100_CKT] &= ~ADIOL100_CKT_CHECKSUM;

	port->state = port->timer == ADIOL100_TIMER_RUNNING ? ADIOL100_EXCHANGING : ADIOL100_LOADED;
}

static void adiol100_queue_send(struct adiol100 *chip, unsigned int p)
{
	struct adiol100_port *port = &chip->ports[p];
	u16 ctrl = adiol100_ctrl1(chip, p);

	if (port->timer == ADIOL100_TIMER_WANTED) {
		ctrl |= ADIOL100_CTRL1_TIMER;
		adiol100_queue_write(chip, ADIOL100_CTRL1(p), ctrl);
		port->timer = ADIOL100_TIMER_RUNNING;
	}
	adiol100_queue_write(chip, ADIOL100_CTRL1(p), ctrl | ADIOL100_CTRL1_SEND);
	port->state = ADIOL100_EXCHANGING;
}

/* If this fails, the core sets the mode of each port involved, which flushes it. */
int adiol100_transmit(struct iolink_transceiver *xcvr, unsigned long load, unsigned long send)
{
	struct adiol100 *chip = to_adiol100(xcvr);
	unsigned int sent_at[ADIOL100_PORTS];
	unsigned int p, octets;
	u64 now;
	int err;

	for (p = 0; p < ADIOL100_PORTS; p++) {
		/* A failure since the load has cost the message its place in the FIFO. */
		if (chip->ports[p].state != ADIOL100_LOADED)
			load |= send & BIT(p);
		err = load & BIT(p) ? adiol100_prepare(chip, p, send & BIT(p)) : 0;
		if (err)
			return err;
	}

	for (p = 0; p < ADIOL100_PORTS; p++) {
		if (load & BIT(p))
			adiol100_queue_load(chip, p);
		if (send & BIT(p))
			adiol100_queue_send(chip, p);
		sent_at[p] = chip->bus.octets;
	}
	octets = chip->bus.octets;

	err = adiol100_run(chip);
	if (err || !send)
		return err;

	now = ktime_get_ns();
	for (p = 0; p < ADIOL100_PORTS; p++)
		if (send & BIT(p))
			chip->channels[p].sent_ns = now -
						    (octets - sent_at[p]) * chip->bus.octet_ns;

	return 0;
}

static enum iolink_outcome adiol100_judge(const struct adiol100 *chip, unsigned int p, u16 flags,
					  u8 level)
{
	u16 errors = chip->ports[p].errors;

	if (flags & ADIOL100_INT_TX_ERROR) {
		if (errors & ADIOL100_STAT_TRANSMIT)
			return IOLINK_OUTCOME_TRANSMIT;
		if (errors & ADIOL100_STAT_DROPPED)
			return IOLINK_OUTCOME_BUS;
	}
	if (!(flags & ADIOL100_INT_ENDED))
		return IOLINK_OUTCOME_PENDING;

	if (errors & ADIOL100_STAT_PARITY)
		return IOLINK_OUTCOME_PARITY;
	if (errors & ADIOL100_STAT_FRAME)
		return IOLINK_OUTCOME_FRAMING;
	if (flags & ADIOL100_INT_TIMEOUT)
		return level ? IOLINK_OUTCOME_LATE : IOLINK_OUTCOME_NO_REPLY;
	if (errors & ADIOL100_STAT_RX_CHECKSUM)
		return IOLINK_OUTCOME_CHECKSUM;
	if ((flags & ADIOL100_INT_RX_ERROR) || level != chip->channels[p].msg.reply_len)
		return IOLINK_OUTCOME_LENGTH;

	return IOLINK_OUTCOME_REPLY;
}

static int adiol100_fail(struct adiol100 *chip, unsigned int p, enum iolink_outcome outcome)
{
	bool over = outcome == IOLINK_OUTCOME_NO_REPLY || outcome == IOLINK_OUTCOME_CHECKSUM;
	int err;

	/* The cause may be burst lengths that were damaged on the bus. */
	if (outcome == IOLINK_OUTCOME_BUS)
		chip->ports[p].burst = 0;
	chip->channels[p].outcome = outcome;
	adiol100_abandon(&chip->ports[p]);

	/* Nothing says that the timer goes on after an error, so have the core send the retry. */
	chip->channels[p].timer_cycle = 0;
	err = adiol100_stop_timer(chip, p);

	/* A repetition has no time to spare, so flush now unless more may arrive. */
	return err || !over ? err : adiol100_flush(chip, p);
}

/* Deal with what the registers of a port say. Returns 1 if a reply is ready, 0 or an errno. */
static int adiol100_serve_port(struct adiol100 *chip, unsigned int p, u16 flags, u16 stat)
{
	struct adiol100_port *port = &chip->ports[p];
	enum iolink_outcome outcome;
	int err;

	err = adiol100_note_port_faults(chip, p, flags);
	if (err)
		return err;

	/* A healthy search raises errors and may leave a reply. */
	if (port->state == ADIOL100_SEARCHING)
		return flags & ADIOL100_INT_SEARCHED ? adiol100_end_search(chip, p, flags) : 0;

	/* A cause may be read before its flag. A cycle without a message is no error. */
	port->errors |= stat & ADIOL100_STAT_ERRORS;
	if (port->timer == ADIOL100_TIMER_RUNNING)
		port->errors &= ~ADIOL100_STAT_NOT_SENT;

	if (port->state != ADIOL100_EXCHANGING) {
		if (port->errors || (flags & ADIOL100_INT_ENDED))
			adiol100_abandon(port);
		return 0;
	}

	outcome = adiol100_judge(chip, p, flags, FIELD_GET(ADIOL100_STAT_LEVEL, stat));
	if (outcome == IOLINK_OUTCOME_REPLY || outcome == IOLINK_OUTCOME_PENDING)
		return outcome == IOLINK_OUTCOME_REPLY;

	return adiol100_fail(chip, p, outcome);
}

static int adiol100_fetch(struct adiol100 *chip, unsigned long ready)
{
	const u8 *fifo[ADIOL100_PORTS];
	unsigned long damaged = 0;
	unsigned int p;
	int err;

	for_each_set_bit(p, &ready, ADIOL100_PORTS)
		fifo[p] = adiol100_queue_in(chip, ADIOL100_FIFO(p),
					    ADIOL100_RX_HEADER + chip->channels[p].msg.reply_len);
	err = adiol100_run(chip);
	if (err)
		return err;

	for_each_set_bit(p, &ready, ADIOL100_PORTS) {
		struct iolink_channel *channel = &chip->channels[p];

		if (fifo[p][ADIOL100_RX_HEADER - 1] != channel->msg.reply_len) {
			damaged |= BIT(p);
			continue;
		}
		memcpy(channel->reply, fifo[p] + ADIOL100_RX_HEADER, channel->msg.reply_len);
		channel->outcome = IOLINK_OUTCOME_REPLY;
		chip->ports[p].state = ADIOL100_IDLE;
		chip->ports[p].dirty |= !!chip->ports[p].errors;
	}

	/* Only now, because it takes the buffers. */
	for_each_set_bit(p, &damaged, ADIOL100_PORTS)
		err = adiol100_fail(chip, p, IOLINK_OUTCOME_BUS) ?: err;

	return err;
}

int adiol100_collect(struct iolink_transceiver *xcvr, unsigned long ended)
{
	bool global = !ended && (xcvr->fired & BIT(IOLINK_IRQ_CHIP));
	struct adiol100 *chip = to_adiol100(xcvr);
	unsigned long ports = ended ?: xcvr->fired | (global ? chip->joined : 0);
	const u8 *flags_at[ADIOL100_PORTS], *stat_at[ADIOL100_PORTS], *global_at = NULL;
	u16 flags[ADIOL100_PORTS], stat[ADIOL100_PORTS];
	unsigned long ready = 0;
	unsigned int p;
	int ret;

	for_each_set_bit(p, &ports, ADIOL100_PORTS) {
		flags_at[p] = adiol100_queue_read(chip, ADIOL100_INT(p));
		stat_at[p] = adiol100_queue_read(chip, ADIOL100_STAT(p));
	}
	if (global)
		global_at = adiol100_queue_read(chip, ADIOL100_GLOBAL);
	ret = adiol100_run(chip);
	if (ret)
		return ret;

	for_each_set_bit(p, &ports, ADIOL100_PORTS) {
		flags[p] = adiol100_word(flags_at[p]);
		stat[p] = adiol100_word(stat_at[p]);
	}
	ret = global ? adiol100_note_global_faults(chip, adiol100_word(global_at)) : 0;
	if (ret)
		return ret;

	for_each_set_bit(p, &ports, ADIOL100_PORTS) {
		ret = adiol100_serve_port(chip, p, flags[p], stat[p]);
		if (ret < 0)
			return ret;
		ready |= ret << p;
	}

	return adiol100_fetch(chip, ready);
}
