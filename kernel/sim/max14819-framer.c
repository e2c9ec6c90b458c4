// SPDX-License-Identifier: GPL-2.0
/* MAX14819 model: the FIFOs, the framer and the cycle timer of a port */

#include "max14819.h"

#define CHECKSUM_SEED 0x52
#define CHECKSUM_MASK GENMASK(5, 0)
#define MC_READ	      BIT(7)

#define WINDOW_BITS	  9
#define PROBE_WINDOW_BITS 10
#define GAP_BITS	  2
#define TURNAROUND_NS	  3000
#define JUNK		  0xa5

/* The checksum of a message that holds it in the octet at @position. */
static u8 max_checksum(const u8 *data, unsigned int len, unsigned int position)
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

static bool max_checksum_is_right(const u8 *data, unsigned int len, unsigned int position)
{
	return (data[position] & CHECKSUM_MASK) == max_checksum(data, len, position);
}

static bool max_framer_is_on(const struct max_channel *ch)
{
	return PORT_REG(ch, REG_CHANSTAT) & CHANSTAT_FRAMEREN;
}

static bool max_is_probing(const struct max_channel *ch)
{
	return ch->wakeup_step == WAKEUP_LISTEN;
}

static bool max_is_transmitting(const struct max_channel *ch)
{
	return ch->phase == PHASE_STREAMING ||
	       (ch->phase != PHASE_IDLE && max_now(ch) < ch->port->line.frame.end_ns);
}

/* Without its response timer the MAX14819A waits for ever. */
static bool max_is_patient(const struct max_channel *ch)
{
	return ch->max->chip->model_id == SIM_MAX14819A && !max_is_probing(ch) &&
	       !(PORT_REG(ch, REG_DEVICEDLY) & DEVICEDLY_RSPNSTMREN);
}

static bool max_is_stuck(const struct max_channel *ch)
{
	return ch->phase == PHASE_RECEIVING && ch->rx.end_at == SIM_NEVER;
}

static u32 max_port_rate(const struct max_channel *ch)
{
	return max_bit_rate(ch, FIELD_GET(CQCTRL_COMRT, PORT_REG(ch, REG_CQCTRL)));
}

static u8 max_rx_used(const struct max_channel *ch)
{
	return ch->rx_head - ch->rx_tail;
}

static bool max_rx_push(struct max_channel *ch, u16 entry)
{
	if (max_rx_used(ch) == RX_FIFO_SIZE)
		return false;
	ch->rx_fifo[ch->rx_head++ % RX_RING_SIZE] = entry;
	return true;
}

static void max_rx_begin(struct max_channel *ch)
{
	if (max_quirks(ch)->reply_replaces_unread)
		ch->rx_tail = ch->rx_head;
	ch->rx.length_at = ch->rx_head;
	ch->rx.has_length = max_rx_push(ch, RX_IS_LENGTH);
}

static void max_rx_store(struct max_channel *ch, u8 count)
{
	const u8 *data = ch->port->line.reply.data;
	struct max_reception *rx = &ch->rx;

	if (count <= rx->stored)
		return;
	if (!rx->stored)
		max_rx_begin(ch);

	for (; rx->stored < count; rx->stored++) {
		if (!rx->lose_one)
			max_rx_push(ch, data[rx->stored] ^ (rx->garbage ? JUNK : 0));
		rx->lose_one = false;
	}
	if (rx->has_length)
		ch->rx_fifo[rx->length_at % RX_RING_SIZE] = RX_IS_LENGTH | count;
}

static bool max_is_receiving(const struct max_channel *ch)
{
	return ch->phase == PHASE_RECEIVING && ch->rx.count && max_now(ch) >= ch->rx.first_at;
}

/* Characters reach the FIFO only when somebody looks, or at the end. */
static void max_rx_catch_up(struct max_channel *ch)
{
	const struct iolink_sim_record *reply = &ch->port->line.reply;
	u64 count;

	if (!max_is_receiving(ch))
		return;
	count = 1 + div64_u64(max_now(ch) - ch->rx.first_at,
			      sim_octets_ns(1, reply->rate, 0) + reply->gap_ns);
	max_rx_store(ch, min_t(u64, count, ch->rx.count));
}

u8 max_rx_read(struct max_channel *ch)
{
	max_rx_catch_up(ch);
	if (ch->max->regs[REG_INTERRUPT] & INT_RXREADY(ch->index))
		max_change_flags(ch->max, INT_RXREADY(ch->index), 0);
	if (!max_rx_used(ch) || !max_framer_is_on(ch))
		return JUNK ^ ch->rx_head;
	return ch->rx_fifo[ch->rx_tail++ % RX_RING_SIZE];
}

u8 max_rx_level(struct max_channel *ch)
{
	u8 at, level = 0;

	max_rx_catch_up(ch);
	for (at = ch->rx_tail; at != ch->rx_head; at++)
		level += !(ch->rx_fifo[at % RX_RING_SIZE] & RX_IS_LENGTH);
	return level + (max_quirks(ch)->level_off_by_one && max_is_receiving(ch));
}

void max_rx_lose_octet(struct max_channel *ch)
{
	max_rx_catch_up(ch);
	if (max_rx_used(ch))
		ch->rx_tail++;
	else if (ch->phase != PHASE_IDLE)
		ch->rx.lose_one = true;
}

void max_rx_reset(struct max_channel *ch)
{
	max_rx_catch_up(ch);
	ch->rx_tail = ch->rx_head;
	max_change_flags(ch->max, INT_RXREADY(ch->index), 0);
	if (ch->phase != PHASE_IDLE && max_is_patient(ch) && !max_is_transmitting(ch) &&
	    !max_is_receiving(ch))
		max_framer_abort(ch);
}

/* Take back what is still unread of the reply just received. */
static void max_rx_discard(struct max_channel *ch)
{
	ch->rx_head -= min_t(u8, ch->rx_head - ch->rx.length_at, max_rx_used(ch));
}

static void max_rx_finish(struct max_channel *ch)
{
	const struct sim_quirks *quirks = max_quirks(ch);
	struct max_reception *rx = &ch->rx;
	bool faulty = rx->errors || rx->timed_out;

	ch->phase = PHASE_IDLE;
	ch->framer_at = SIM_NEVER;

	max_rx_store(ch, rx->count);
	if (rx->count && faulty && quirks->faulty_reply_discarded)
		max_rx_discard(ch);
	else if (!rx->count && rx->expected && quirks->silence_leaves_length)
		max_rx_begin(ch);

	if (faulty) {
		max_rx_error(ch, rx->errors, rx->timed_out);
		if (quirks->rx_error_stops_timer)
			ch->tick_at = SIM_NEVER;
	}

	if (max_is_probing(ch))
		max_wakeup_probed(ch, rx->count && !faulty);
	else if (rx->count && !faulty && (PORT_REG(ch, REG_MSGCTRL) & MSGCTRL_RMESSGRDYEN))
		max_change_flags(ch->max, 0, INT_RXREADY(ch->index));
}

/* A limit in bit times, with the sixteenth of a bit that sampling adds. */
static u64 max_limit_ns(u32 bits, u32 rate)
{
	return sim_bits_ns(16 * bits + 1, 16 * rate);
}

static u64 max_window_ns(const struct max_channel *ch, u32 rate)
{
	u32 bits = WINDOW_BITS + max_quirks(ch)->window_from_ten_bits +
		   FIELD_GET(DEVICEDLY_DDELAY, PORT_REG(ch, REG_DEVICEDLY));

	if (max_is_probing(ch))
		bits = max_t(u32, bits, PROBE_WINDOW_BITS);
	return max_limit_ns(bits, rate);
}

static bool max_reply_is_heard(const struct max_channel *ch)
{
	const struct sim_line *line = &ch->port->line;

	/* The master's own driver, if it was left on, is the stronger. */
	if (!line->reply.len || line->master_cq != IOLINK_SIM_RELEASED)
		return false;
	return line->reply.delay_ns <= max_window_ns(ch, line->frame.rate) || max_is_patient(ch);
}

static void max_plan_silence(struct max_channel *ch)
{
	const struct iolink_sim_record *frame = &ch->port->line.frame;
	struct max_reception *rx = &ch->rx;

	if (max_is_patient(ch)) {
		rx->end_at = SIM_NEVER;
		return;
	}
	rx->end_at = frame->end_ns + max_window_ns(ch, frame->rate);
	rx->timed_out = true;
	if (max_quirks(ch)->silence_sets_size_error)
		rx->errors = CQERR_RSIZE;
}

static void max_plan_reply(struct max_channel *ch)
{
	u32 gap_bits = GAP_BITS + FIELD_GET(DEVICEDLY_BDELAY, PORT_REG(ch, REG_DEVICEDLY));
	const struct iolink_sim_record *reply = &ch->port->line.reply;
	u8 control = PORT_REG(ch, REG_MSGCTRL);
	u32 rate = ch->port->line.frame.rate;
	u64 gap_limit = max_limit_ns(gap_bits + max_is_probing(ch), rate);
	struct max_reception *rx = &ch->rx;

	rx->count = reply->gap_ns > gap_limit ? 1 : min(reply->len, rx->expected);
	rx->first_at = reply->start_ns + sim_octets_ns(1, rate, 0);
	rx->end_at = reply->start_ns + sim_octets_ns(rx->count, rate, reply->gap_ns);
	rx->garbage = reply->rate != rate || reply->delay_ns < TURNAROUND_NS ||
		      (control & MSGCTRL_INVCQ);

	if (rx->garbage)
		rx->errors |= CQERR_FRAME;
	if (reply->bad_octet < rx->count && (reply->flags & IOLINK_SIM_F_PARITY))
		rx->errors |= CQERR_PARITY;
	if (reply->bad_octet < rx->count && (reply->flags & IOLINK_SIM_F_FRAMING))
		rx->errors |= CQERR_FRAME;

	if (rx->count < rx->expected) {
		rx->end_at += gap_limit;
		rx->errors |= CQERR_RSIZE;
		rx->timed_out = true;
	} else if (((control & MSGCTRL_RCHKSEN) || max_is_probing(ch)) &&
		   !max_checksum_is_right(reply->data, rx->count, rx->count - 1)) {
		rx->errors |= CQERR_RCHKSM;
	}
}

static void max_plan_reception(struct max_channel *ch)
{
	struct sim_line *line = &ch->port->line;
	struct max_reception *rx = &ch->rx;

	if (!rx->expected)
		rx->end_at = line->frame.end_ns;
	else if (max_reply_is_heard(ch))
		max_plan_reply(ch);
	else
		max_plan_silence(ch);

	if (!(PORT_REG(ch, REG_DEVICEDLY) & DEVICEDLY_RSPNSTMREN))
		rx->timed_out = false;
	if (rx->count < line->reply.len)
		line->reply.flags |= IOLINK_SIM_F_UNHEARD;

	ch->phase = PHASE_RECEIVING;
	ch->framer_at = rx->end_at;
	if (rx->count && !(PORT_REG(ch, REG_MSGCTRL) & MSGCTRL_RMESSGRDYEN) && !max_is_probing(ch))
		ch->framer_at = rx->first_at;
}

static void max_postpone(u64 *time, u64 by)
{
	if (*time != SIM_NEVER)
		*time += by;
}

void max_framer_reply(struct sim_port *port)
{
	struct max_state *max = port->chip->state;
	struct max_channel *ch = &max->channels[port->index];
	u64 due, late;

	max_plan_reception(ch);
	due = min(ch->framer_at, ch->tick_at);
	if (due >= max_now(ch))
		return;

	late = max_now(ch) - due;
	sim_line_stood_still(port, late);
	max_postpone(&ch->rx.first_at, late);
	max_postpone(&ch->rx.end_at, late);
	max_postpone(&ch->framer_at, late);
	max_postpone(&ch->tick_at, late);
}

/* Send from &max_channel.tx_start on, and listen for @expected characters. */
void max_framer_transmit(struct max_channel *ch, const u8 *data, u8 len, u8 expected, u32 rate)
{
	struct sim_port *port = ch->port;
	u16 flags = 0;

	if (PORT_REG(ch, REG_MSGCTRL) & MSGCTRL_INVCQ)
		flags |= IOLINK_SIM_F_FRAMING;
	if (!max_driver_works(ch) || ch->needs_reset)
		flags |= IOLINK_SIM_F_DROPPED;
	sim_line_send(port, data, len, rate, ch->tx_start, flags);

	if ((flags & IOLINK_SIM_F_DROPPED) || port->cq_short)
		max_tx_error(ch, CQERR_TRANSM);
	if (!(flags & IOLINK_SIM_F_DROPPED) && port->cq_short)
		max_driver_meets_short(ch, &port->line.frame);

	ch->rx = (struct max_reception){ .expected = expected };
	ch->phase = PHASE_AWAITING;
	ch->framer_at = SIM_NEVER;
	if (!port->line.awaiting)
		max_plan_reception(ch);
}

static u8 max_tx_loaded(const struct max_channel *ch)
{
	return ch->tx_len - TX_HEADER;
}

static void max_tx_send_fifo(struct max_channel *ch, bool insert_checksum)
{
	u8 len = min(ch->tx_fifo[1], max_tx_loaded(ch));
	u8 message[TX_FIFO_SIZE];

	memcpy(message, ch->tx_fifo + TX_HEADER, len);
	if (insert_checksum && len >= 2) {
		message[1] = (message[1] & ~CHECKSUM_MASK) | max_checksum(message, len, 1);
		if (max_quirks(ch)->wrong_inserted_checksum && !(message[0] & MC_READ))
			message[1] ^= 1;
	}
	max_framer_transmit(ch, message, len, ch->tx_fifo[0], max_port_rate(ch));

	ch->tx_was_sent = PORT_REG(ch, REG_MSGCTRL) & MSGCTRL_TXKEEPMSG;
	if (!ch->tx_was_sent)
		ch->tx_len = 0;
}

/* The wire takes a frame whole, so this one is held until it is complete or the FIFO runs dry. */
static void max_tx_stream(struct max_channel *ch)
{
	if (max_tx_loaded(ch) >= ch->tx_fifo[1]) {
		max_tx_send_fifo(ch, false);
		return;
	}
	ch->phase = PHASE_STREAMING;
	ch->framer_at = ch->tx_start + sim_octets_ns(max_tx_loaded(ch), max_port_rate(ch), 0);
}

/* Returns whether the message may go. */
static bool max_tx_check(struct max_channel *ch)
{
	u8 control = PORT_REG(ch, REG_MSGCTRL);
	u8 len = ch->tx_fifo[1], errors = 0;

	if ((control & MSGCTRL_TSIZEEN) && max_tx_loaded(ch) != len)
		errors |= CQERR_TSIZE;
	if ((control & MSGCTRL_SPICHKS) && len >= 2 && max_tx_loaded(ch) >= len &&
	    !max_checksum_is_right(ch->tx_fifo + TX_HEADER, len, 1))
		errors |= CQERR_TCHKSM;
	if (!errors)
		return true;

	max_tx_error(ch, errors);
	if ((control & MSGCTRL_TXERDESTROY) ||
	    ((errors & CQERR_TCHKSM) && ch->tick_at != SIM_NEVER)) {
		ch->tx_len = 0;
		return false;
	}
	return true;
}

static void max_tx_start(struct max_channel *ch, u64 start)
{
	if (ch->tx_len <= TX_HEADER || !ch->tx_fifo[1]) {
		max_tx_error(ch, CQERR_TCYCL);
		return;
	}
	if (!max_tx_check(ch))
		return;

	ch->tx_start = start;
	if (max_tx_loaded(ch) >= ch->tx_fifo[1]) {
		max_tx_send_fifo(ch, PORT_REG(ch, REG_MSGCTRL) & MSGCTRL_INSCHKS);
	} else {
		max_framer_abort(ch);
		max_tx_stream(ch);
	}
}

void max_tx_write(struct max_channel *ch, u8 value, bool in_burst)
{
	if (!max_framer_is_on(ch))
		return;
	if (ch->tx_was_sent && max_quirks(ch)->message_replaces_kept)
		ch->tx_len = 0;
	ch->tx_was_sent = false;
	if (ch->tx_len < TX_FIFO_SIZE)
		ch->tx_fifo[ch->tx_len++] = value;

	if (ch->phase != PHASE_STREAMING)
		return;
	if (in_burst)
		max_tx_error(ch, CQERR_TCYCL);
	max_tx_stream(ch);
}

/* Break off whatever is being sent or received. */
void max_framer_abort(struct max_channel *ch)
{
	if (ch->phase == PHASE_STREAMING)
		max_tx_send_fifo(ch, false);

	if (max_is_transmitting(ch)) {
		sim_line_cut(ch->port);
	} else if (ch->phase != PHASE_IDLE) {
		max_rx_catch_up(ch);
		sim_line_stop_listening(ch->port);
	}
	ch->phase = PHASE_IDLE;
	ch->framer_at = SIM_NEVER;
}

void max_tx_reset(struct max_channel *ch)
{
	if (ch->phase == PHASE_STREAMING)
		max_tx_send_fifo(ch, false);
	ch->tx_len = 0;

	if (!max_is_transmitting(ch) || max_is_probing(ch) || max_quirks(ch)->tx_reset_spares_frame)
		return;
	/* The receiver listens as usual, but no device answers half a message. */
	sim_line_cut(ch->port);
	ch->port->line.reply.len = 0;
	ch->rx = (struct max_reception){ .expected = ch->rx.expected };
	max_plan_reception(ch);
}

static u64 max_cycle_ns(const struct max_channel *ch)
{
	u32 multiplier = FIELD_GET(CYCLTMR_MULTIPLIER, PORT_REG(ch, REG_CYCLTMR));
	u32 us;

	switch (FIELD_GET(CYCLTMR_BASE, PORT_REG(ch, REG_CYCLTMR))) {
	case 0:
		us = 100 * max(multiplier, 4U);
		break;
	case 1:
		us = 6400 + 400 * multiplier;
		break;
	default:
		us = 32000 + 1600 * multiplier;
	}
	return div_u64((u64)us * (SIM_PPM + ch->max->chip->cycle_stretch_ppm), MSEC_PER_SEC);
}

/* CQSend or a trigger. */
void max_framer_send(struct max_channel *ch)
{
	u64 start;

	if (!max_framer_is_on(ch) || ch->wakeup_step || max_is_stuck(ch))
		return;
	if (max_is_transmitting(ch)) {
		max_tx_error(ch, CQERR_TCYCL);
		return;
	}

	/* The start bit follows after 3/16 to 4/16 of a bit. */
	start = max_now(ch) + sim_bits_ns(7, 32 * max_port_rate(ch));
	if (PORT_REG(ch, REG_CQCTRL) & CQCTRL_CYCLETMREN)
		ch->tick_at = start + max_cycle_ns(ch);
	max_rx_catch_up(ch);
	max_tx_start(ch, start);
}

static void max_tick(struct max_channel *ch)
{
	ch->tick_at = max_now(ch) + max_cycle_ns(ch);
	if (ch->phase == PHASE_IDLE)
		max_tx_start(ch, max_now(ch));
	else if (!max_is_patient(ch))
		max_tx_error(ch, CQERR_TCYCL);
}

void max_framer_run(struct max_channel *ch)
{
	u64 now = max_now(ch);

	if (ch->framer_at <= now && ch->phase == PHASE_STREAMING)
		max_tx_send_fifo(ch, false);

	if (ch->framer_at <= now && ch->rx.count && !max_is_probing(ch) &&
	    ch->framer_at == ch->rx.first_at && !(PORT_REG(ch, REG_MSGCTRL) & MSGCTRL_RMESSGRDYEN))
		max_change_flags(ch->max, 0, INT_RXREADY(ch->index));
	if (ch->framer_at <= now) {
		ch->framer_at = ch->rx.end_at;
		if (ch->framer_at <= now)
			max_rx_finish(ch);
	}

	if (ch->tick_at <= now && ch->phase != PHASE_AWAITING)
		max_tick(ch);
}

void max_framer_reset(struct max_channel *ch)
{
	max_framer_abort(ch);
	ch->tick_at = SIM_NEVER;
	ch->tx_len = 0;
	max_rx_reset(ch);
}
