// SPDX-License-Identifier: GPL-2.0
/* MAX14819 model: the FIFOs, the framer and the cycle timer of a port */

#include "max14819.h"

#define MC_READ BIT(7)

#define WINDOW_BITS	  9
#define PROBE_WINDOW_BITS 10
#define GAP_BITS	  2

static bool max_framer_is_on(const struct max_channel *ch)
{
	return PORT_REG(ch, REG_CHANSTAT) & CHANSTAT_FRAMEREN;
}

static bool max_is_probing(const struct max_channel *ch)
{
	return ch->wakeup.step == WAKEUP_LISTEN;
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
	ch->intake.length_at = ch->rx_head;
	ch->intake.has_length = max_rx_push(ch, RX_IS_LENGTH);
}

static void max_rx_store(struct max_channel *ch, u8 count)
{
	const u8 *data = ch->port->line.reply.data;
	struct max_intake *intake = &ch->intake;

	if (count <= intake->stored)
		return;
	if (!intake->stored)
		max_rx_begin(ch);

	for (; intake->stored < count; intake->stored++) {
		if (!intake->lose_one)
			max_rx_push(ch, data[intake->stored] ^ (ch->rx.garbage ? SIM_JUNK : 0));
		intake->lose_one = false;
	}
	if (intake->has_length)
		ch->rx_fifo[intake->length_at % RX_RING_SIZE] = RX_IS_LENGTH | count;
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
		return SIM_JUNK ^ ch->rx_head;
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
		ch->intake.lose_one = true;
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
	ch->rx_head -= min_t(u8, ch->rx_head - ch->intake.length_at, max_rx_used(ch));
}

static void max_rx_finish(struct max_channel *ch)
{
	const struct sim_quirks *quirks = max_quirks(ch);
	struct sim_reception *rx = &ch->rx;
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
		sim_wakeup_probed(&ch->wakeup, rx->count && !faulty);
	else if (rx->count && !faulty && (PORT_REG(ch, REG_MSGCTRL) & MSGCTRL_RMESSGRDYEN))
		max_change_flags(ch->max, 0, INT_RXREADY(ch->index));
}

static void max_plan_reception(struct max_channel *ch)
{
	u8 control = PORT_REG(ch, REG_MSGCTRL), delay = PORT_REG(ch, REG_DEVICEDLY);
	bool probing = max_is_probing(ch);
	struct sim_receiver receiver = {
		.window_bits = WINDOW_BITS + max_quirks(ch)->window_from_ten_bits +
			       FIELD_GET(DEVICEDLY_DDELAY, delay),
		.gap_bits = GAP_BITS + FIELD_GET(DEVICEDLY_BDELAY, delay) + probing,
		.patient = max_is_patient(ch),
		.checks = (control & MSGCTRL_RCHKSEN) || probing,
		.inverted = control & MSGCTRL_INVCQ,
	};
	struct sim_reception *rx = &ch->rx;

	if (probing)
		receiver.window_bits = max_t(u32, receiver.window_bits, PROBE_WINDOW_BITS);
	sim_reception_plan(rx, ch->port, &receiver);
	if (!(delay & DEVICEDLY_RSPNSTMREN))
		rx->timed_out = false;

	ch->phase = PHASE_RECEIVING;
	ch->framer_at = rx->end_at;
	if (rx->count && !(control & MSGCTRL_RMESSGRDYEN) && !probing)
		ch->framer_at = rx->first_at;
}

static void max_expect(struct max_channel *ch, u8 expected)
{
	ch->rx = (struct sim_reception){ .expected = expected };
	ch->intake = (struct max_intake){};
}

void max_framer_reply(struct sim_port *port)
{
	struct max_state *max = port->chip->state;
	struct max_channel *ch = &max->channels[port->index];
	u64 late;

	max_plan_reception(ch);
	late = sim_reception_keep_up(&ch->rx, port, min(ch->framer_at, ch->tick_at));
	sim_postpone(&ch->framer_at, late);
	sim_postpone(&ch->tick_at, late);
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
		max_driver_meets_short(ch);

	max_expect(ch, expected);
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
		sim_checksum_insert(message, len);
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
	    !sim_checksum_is_right(ch->tx_fifo + TX_HEADER, len, 1))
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
	max_expect(ch, ch->rx.expected);
	max_plan_reception(ch);
}

static u64 max_cycle_ns(const struct max_channel *ch)
{
	return sim_cycle_ns(ch->max->chip, PORT_REG(ch, REG_CYCLTMR));
}

/* CQSend or a trigger. */
void max_framer_send(struct max_channel *ch)
{
	u64 start;

	if (!max_framer_is_on(ch) || ch->wakeup.step || max_is_stuck(ch))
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
