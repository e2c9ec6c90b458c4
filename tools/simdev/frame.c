// SPDX-License-Identifier: GPL-2.0
/* One M-sequence: check the message, serve its channel, build the reply. */
#include <string.h>

#include "core.h"

#define CHECKSUM_SEED 0x52
#define CHECKSUM_BITS 0x3f
#define CKS_EVENT     0x80
#define CKS_INVALID   0x40
#define HEADER_LEN    2
#define MC_EVENT_ACK  MC_DIAGNOSIS

static const struct simdev_format startup_format = { .type = 0, .od = 1 };

/* The checksum of a message whose octet @check is the one that carries it. */
static uint8_t checksum(const uint8_t *msg, size_t len, size_t check)
{
	unsigned int sum = CHECKSUM_SEED ^ (msg[check] & CHECKSUM_BITS);
	unsigned int pairs, alternate;

	for (size_t i = 0; i < len; i++)
		sum ^= msg[i];

	pairs = sum ^ sum >> 1;
	alternate = sum ^ sum >> 4;
	alternate ^= alternate >> 2;
	return (alternate & 3) << 4 | (pairs >> 3 & 8) | (pairs >> 2 & 4) | (pairs >> 1 & 2) |
	       (pairs & 1);
}

void simdev_seal_reply(struct simdev_reply *reply)
{
	size_t last;

	if (!reply->len)
		return;
	last = reply->len - 1;
	reply->data[last] = (reply->data[last] & ~CHECKSUM_BITS) |
			    checksum(reply->data, reply->len, last);
}

static const struct simdev_format *current_format(const struct simdev *dev)
{
	if (dev->mode == SIMDEV_OPERATE)
		return &dev->link.operate;
	if (dev->mode == SIMDEV_PREOPERATE)
		return &dev->link.preoperate;
	return &startup_format;
}

static bool accept_message(struct simdev *dev, const struct simdev_format *format,
			   const uint8_t *msg, size_t len)
{
	size_t expected = HEADER_LEN + format->pd_out;
	bool foreign;

	if (len < HEADER_LEN) {
		violation(dev, SIMDEV_BAD_LENGTH);
		return false;
	}
	if (checksum(msg, len, 1) != (msg[1] & CHECKSUM_BITS)) {
		violation(dev, SIMDEV_BAD_CHECKSUM);
		return false;
	}

	if (!(msg[0] & MC_READ))
		expected += format->od;
	foreign = msg[1] >> 6 != format->type;
	if (!foreign && len == expected)
		return true;

	if (!dev->link.foreign_expected)
		violation(dev, foreign ? SIMDEV_BAD_TYPE : SIMDEV_BAD_LENGTH);
	if (foreign && dev->mode > SIMDEV_STARTUP)
		simdev_enter(dev, SIMDEV_STARTUP);
	return false;
}

static void note_time(struct simdev *dev, uint64_t start)
{
	struct simdev_link *link = &dev->link;
	uint64_t spacing = start - link->last_frame;
	uint64_t cycle = simdev_cycle_ns(dev);

	dev->stats.early_frames += spacing < link->least_spacing;
	dev->stats.late_frames += spacing > link->most_spacing;
	link->last_frame = start;

	if (dev->mode != SIMDEV_OPERATE) {
		link->least_spacing = cycle;
		link->most_spacing = SIMDEV_NEVER;
		return;
	}
	link->least_spacing = cycle - cycle / 100;
	link->most_spacing = cycle + cycle / 10;
	link->watchdog_deadline = start + link->watchdog_ns;
	if (dev->config.watchdog_us)
		link->watchdog_deadline = start + dev->config.watchdog_us * NS_PER_US;
}

static void read_od(struct simdev *dev, const struct simdev_format *format, uint8_t mc, uint8_t *od)
{
	uint8_t address = mc & MC_ADDRESS;

	switch (mc & MC_CHANNEL) {
	case MC_ISDU:
		memset(od, 0, format->od);
		simdev_isdu_read(dev, mc, od, format->od);
		break;
	case MC_PAGE:
		memset(od, dev->faults.read_fill, format->od);
		od[0] = simdev_page_read(dev, address);
		break;
	case MC_DIAGNOSIS:
		memset(od, dev->faults.read_fill, format->od);
		od[0] = simdev_events_read(dev, address);
		break;
	default:
		memset(od, 0, format->od);
		if (format->interleaved)
			simdev_interleave_read(dev, address, od);
		else
			violation(dev, SIMDEV_BAD_CHANNEL);
	}
}

static void check_fill(struct simdev *dev, const uint8_t *od, size_t len)
{
	uint8_t fill = 0;

	for (size_t i = 1; i < len; i++)
		fill |= od[i];
	if (fill)
		violation(dev, SIMDEV_BAD_FILL);
}

static void write_od(struct simdev *dev, const struct simdev_format *format, uint8_t mc,
		     const uint8_t *od)
{
	uint8_t address = mc & MC_ADDRESS;

	switch (mc & MC_CHANNEL) {
	case MC_ISDU:
		simdev_isdu_write(dev, mc, od, format->od);
		break;
	case MC_PAGE:
		check_fill(dev, od, format->od);
		simdev_page_write(dev, address, od[0]);
		break;
	case MC_DIAGNOSIS:
		check_fill(dev, od, format->od);
		if (mc == MC_EVENT_ACK)
			simdev_events_ack(dev);
		break;
	default:
		if (format->interleaved)
			simdev_interleave_write(dev, address, od);
		else
			violation(dev, SIMDEV_BAD_CHANNEL);
	}
}

/* @format stays that of the old mode even if the message changes the mode. */
static void serve(struct simdev *dev, const struct simdev_format *format, const uint8_t *msg,
		  struct simdev_reply *reply)
{
	bool operating = dev->mode == SIMDEV_OPERATE;
	const uint8_t *pd_out = msg + HEADER_LEN;
	uint8_t *to = reply->data;
	uint8_t mc = msg[0];
	uint8_t cks = 0;
	bool had_flag;

	if (format->interleaved)
		simdev_interleave_step(dev, mc);
	/* A retried acknowledgement must not hit events that nobody has read. */
	if (dev->mode >= SIMDEV_PREOPERATE && mc != MC_EVENT_ACK)
		simdev_events_load(dev);
	had_flag = dev->events.flag;

	if (mc & MC_READ) {
		read_od(dev, format, mc, to);
		to += format->od;
	} else {
		write_od(dev, format, mc, pd_out + format->pd_out);
	}

	/* After the command, so data sent along with "invalid" is never used. */
	if (format->pd_out && dev->mode == SIMDEV_OPERATE)
		simdev_take_output(dev, pd_out);
	if (format->pd_in) {
		simdev_sample(dev);
		memcpy(to, dev->pd_in, format->pd_in);
		to += format->pd_in;
	}

	if (dev->events.flag || (had_flag && dev->faults.flag_in_ack))
		cks |= CKS_EVENT;
	if (!dev->pd_in_valid && operating && dev->pd_in_len && !is_legacy(dev))
		cks |= CKS_INVALID;
	*to++ = cks;
	reply->len = to - reply->data;
	simdev_seal_reply(reply);

	if (take_fault(&dev->faults.drop_replies))
		reply->len = 0;
	else if (take_fault(&dev->faults.corrupt_replies))
		reply->data[reply->len - 1] ^= 1;
}

size_t simdev_frame(struct simdev *dev, uint64_t now, uint32_t rate, const uint8_t *msg, size_t len,
		    struct simdev_reply *reply)
{
	const struct simdev_format *format;

	reply->len = 0;
	reply->delay_bits = dev->config.reply_delay_bits;
	reply->gap_bits = dev->config.reply_gap_bits;

	simdev_advance(dev, now);
	if (dev->mode < SIMDEV_AWAKE || rate != dev->config.rate)
		return 0;

	format = current_format(dev);
	if (accept_message(dev, format, msg, len)) {
		if (dev->mode == SIMDEV_AWAKE)
			simdev_enter(dev, SIMDEV_STARTUP);
		dev->link.foreign_expected = false;
		dev->stats.frames++;
		note_time(dev, now);
		serve(dev, format, msg, reply);
	}

	if (dev->ops && dev->ops->reply)
		dev->ops->reply(dev, msg, len, reply);
	return reply->len;
}
