// SPDX-License-Identifier: GPL-2.0
/* For all models: checksums, cycle times, and what a receiver makes of a reply */

#include <linux/bitfield.h>
#include <linux/bitops.h>

#include "framer.h"

#define CHECKSUM_SEED 0x52
#define CHECKSUM_MASK GENMASK(5, 0)

#define CYCLE_BASE	 GENMASK(7, 6)
#define CYCLE_MULTIPLIER GENMASK(5, 0)

#define TURNAROUND_NS 3000

/* The checksum of a message that holds it in the octet at @position. */
static u8 sim_checksum(const u8 *data, unsigned int len, unsigned int position)
{
	u8 sum = CHECKSUM_SEED ^ (data[position] & CHECKSUM_MASK);
	u8 pairs, result;

	while (len--)
		sum ^= data[len];

	pairs = sum ^ (sum >> 1);
	result = (pairs & 1) | (pairs >> 1 & 2) | (pairs >> 2 & 4) | (pairs >> 3 & 8);
	sum ^= sum >> 4;
	sum ^= sum >> 2;
	return result | (sum & 3) << 4;
}

bool sim_checksum_is_right(const u8 *data, unsigned int len, unsigned int position)
{
	return (data[position] & CHECKSUM_MASK) == sim_checksum(data, len, position);
}

void sim_checksum_insert(u8 *message, unsigned int len)
{
	message[1] = (message[1] & ~CHECKSUM_MASK) | sim_checksum(message, len, 1);
}

/* A chip that has no rate yet sends at COM3. */
u32 sim_nominal_rate(enum sim_com com)
{
	if (com == COM1)
		return IOLINK_SIM_COM1;
	return com == COM2 ? IOLINK_SIM_COM2 : IOLINK_SIM_COM3;
}

/* The period of a chip's cycle timer, from a value coded as MasterCycleTime. */
u64 sim_cycle_ns(const struct sim_chip *chip, u8 code)
{
	u32 multiplier = FIELD_GET(CYCLE_MULTIPLIER, code);
	u32 us;

	switch (FIELD_GET(CYCLE_BASE, code)) {
	case 0:
		us = 100 * max(multiplier, 4U);
		break;
	case 1:
		us = 6400 + 400 * multiplier;
		break;
	default:
		us = 32000 + 1600 * multiplier;
	}
	return div_u64((u64)us * (SIM_PPM + chip->cycle_stretch_ppm), MSEC_PER_SEC);
}

/* The longest that the present frame drives C/Q against its short. C/Q is the UART's inverse. */
u64 sim_fight_ns(const struct sim_port *port)
{
	const struct iolink_sim_record *frame = &port->line.frame;
	bool high = port->cq_short == SIM_SHORT_GROUND;
	u32 i, bit, run = 0, longest = 0;

	for (i = 0; i < frame->len; i++) {
		u32 character = frame->data[i] << 1 | (hweight8(frame->data[i]) & 1) << 9 | BIT(10);

		for (bit = 0; bit < IOLINK_SIM_CHAR_BITS; bit++) {
			run = !(character & BIT(bit)) == high ? run + 1 : 0;
			longest = max(longest, run);
		}
	}
	return sim_bits_ns(longest, frame->rate);
}

/* A limit in bit times, with the sixteenth of a bit that sampling adds. */
static u64 sim_limit_ns(const struct sim_line *line, u32 bits)
{
	return sim_bits_ns(16 * bits + 1, 16 * line->frame.rate);
}

static bool sim_reply_is_heard(const struct sim_line *line, const struct sim_receiver *receiver)
{
	/* The master's own driver, if it was left on, is the stronger. */
	if (!line->reply.len || line->master_cq != IOLINK_SIM_RELEASED)
		return false;
	return receiver->patient ||
	       line->reply.delay_ns <= sim_limit_ns(line, receiver->window_bits);
}

static void sim_plan_silence(struct sim_reception *rx, const struct sim_port *port,
			     const struct sim_receiver *receiver)
{
	if (receiver->patient) {
		rx->end_at = SIM_NEVER;
		return;
	}
	rx->end_at = port->line.frame.end_ns + sim_limit_ns(&port->line, receiver->window_bits);
	rx->timed_out = true;
	if (port->chip->quirks.silence_sets_size_error)
		rx->errors = SIM_RX_SIZE;
}

static void sim_plan_reply(struct sim_reception *rx, const struct sim_line *line,
			   const struct sim_receiver *receiver)
{
	u64 gap_limit = sim_limit_ns(line, receiver->gap_bits);
	const struct iolink_sim_record *reply = &line->reply;
	u32 rate = line->frame.rate;

	rx->count = reply->gap_ns > gap_limit ? 1 : min(reply->len, rx->expected);
	rx->first_at = reply->start_ns + sim_octets_ns(1, rate, 0);
	rx->end_at = reply->start_ns + sim_octets_ns(rx->count, rate, reply->gap_ns);
	rx->garbage = reply->rate != rate || reply->delay_ns < TURNAROUND_NS || receiver->inverted;

	if (rx->garbage)
		rx->errors |= SIM_RX_FRAME;
	if (reply->bad_octet < rx->count && (reply->flags & IOLINK_SIM_F_PARITY))
		rx->errors |= SIM_RX_PARITY;
	if (reply->bad_octet < rx->count && (reply->flags & IOLINK_SIM_F_FRAMING))
		rx->errors |= SIM_RX_FRAME;

	if (rx->count < rx->expected) {
		rx->end_at += gap_limit;
		rx->errors |= SIM_RX_SIZE;
		rx->timed_out = true;
	} else if (receiver->checks &&
		   !sim_checksum_is_right(reply->data, rx->count, rx->count - 1)) {
		rx->errors |= SIM_RX_CHECKSUM;
	}
}

/* Fill in @rx, which is zero but for the expected length, once the line has the answer. */
void sim_reception_plan(struct sim_reception *rx, struct sim_port *port,
			const struct sim_receiver *receiver)
{
	struct sim_line *line = &port->line;

	if (!rx->expected)
		rx->end_at = line->frame.end_ns;
	else if (sim_reply_is_heard(line, receiver))
		sim_plan_reply(rx, line, receiver);
	else
		sim_plan_silence(rx, port, receiver);

	if (rx->count < line->reply.len)
		line->reply.flags |= IOLINK_SIM_F_UNHEARD;
}

/*
 * The port stands still if the device's process answers after the chip's next event was @due.
 * Returns by how much the model has to postpone its other times.
 */
u64 sim_reception_keep_up(struct sim_reception *rx, struct sim_port *port, u64 due)
{
	u64 late;

	if (due >= port->chip->now)
		return 0;

	late = port->chip->now - due;
	sim_line_stood_still(port, late);
	sim_postpone(&rx->first_at, late);
	sim_postpone(&rx->end_at, late);
	return late;
}
