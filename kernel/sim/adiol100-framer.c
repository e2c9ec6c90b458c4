// SPDX-License-Identifier: GPL-2.0
/* ADIOL100 model: the FIFOs, the framer, the cycle timer and the rate search of a port */

#include "adiol100.h"

#define WINDOW_BITS 9
#define GAP_BITS    2

#define START_DELAY_NS 1000
/* Without the right clock, frames leave this fast. */
#define WRONG_RATE_PERCENT 92

static u32 adi_bit_rate(const struct adi_channel *ch, enum sim_com com)
{
	if (adi_has_clock(ch->adi->chip) && !(ch->adi->regs[REG_CLOCKCFG] & CLOCK_DIV))
		return sim_nominal_rate(com);
	return sim_nominal_rate(com) * WRONG_RATE_PERCENT / 100;
}

static void adi_tx_error(struct adi_channel *ch, u16 errors)
{
	PORT_REG(ch, REG_RXFIFOSTAT) |= errors;
	adi_raise(ch, INT_TXERR);
}

static bool adi_is_transmitting(const struct adi_channel *ch)
{
	return ch->phase != PHASE_IDLE && adi_now(ch) < ch->port->line.frame.end_ns;
}

void adi_tx_write(struct adi_channel *ch, u8 value)
{
	if (ch->tx_len < TX_FIFO_SIZE)
		ch->tx_fifo[ch->tx_len++] = value;
}

u8 adi_rx_read(struct adi_channel *ch)
{
	return ch->rx_taken < ch->rx_len ? ch->rx_fifo[ch->rx_taken++] : SIM_JUNK;
}

u8 adi_rx_level(const struct adi_channel *ch)
{
	return max(ch->rx_len - max_t(int, ch->rx_taken, RX_HEADER), 0);
}

/* The FIFO holds one reply, which appears when it has ended. */
static void adi_rx_store(struct adi_channel *ch)
{
	unsigned int i, count = min(ch->rx.count, (u8)(RX_FIFO_SIZE - RX_HEADER));

	ch->rx_fifo[RX_MSGID] = ch->msg_id;
	ch->rx_fifo[RX_BYTESACT] = count;
	for (i = 0; i < count; i++)
		ch->rx_fifo[RX_HEADER + i] = ch->port->line.reply.data[i] ^
					     (ch->rx.garbage ? SIM_JUNK : 0);
	ch->rx_len = RX_HEADER + count;
	ch->rx_taken = 0;
	adi_raise(ch, INT_RXDARDY);
}

static void adi_rx_finish(struct adi_channel *ch)
{
	const struct sim_quirks *quirks = adi_quirks(ch);
	const struct sim_reception *rx = &ch->rx;
	bool faulty = rx->errors || rx->timed_out;

	ch->phase = PHASE_IDLE;
	PORT_REG(ch, REG_RXFIFOSTAT) |= FIELD_PREP(STAT_RX_ERRORS, rx->errors);
	adi_raise(ch, (rx->errors ? INT_RXERR : 0) | (rx->timed_out ? INT_DELAYERR : 0));
	if (faulty && quirks->rx_error_stops_timer)
		ch->tick_at = SIM_NEVER;

	if (ch->wakeup.step == WAKEUP_LISTEN)
		sim_wakeup_probed(&ch->wakeup, !faulty);
	else if (rx->count && !(faulty && quirks->faulty_reply_discarded))
		adi_rx_store(ch);
}

static void adi_plan_reception(struct adi_channel *ch)
{
	u16 control = PORT_REG(ch, REG_FRAMCTRL2);
	const struct sim_receiver receiver = {
		.window_bits = WINDOW_BITS + adi_quirks(ch)->window_from_ten_bits +
			       FIELD_GET(CTRL2_DDELAY, control),
		.gap_bits = GAP_BITS + FIELD_GET(CTRL2_BDELAY, control),
		.checks = true,
		.inverted = PORT_REG(ch, REG_CQSET) & PIN_INVERT,
	};

	sim_reception_plan(&ch->rx, ch->port, &receiver);
	ch->phase = PHASE_RECEIVING;
}

void adi_framer_reply(struct sim_port *port)
{
	struct adi_state *adi = port->chip->state;
	struct adi_channel *ch = &adi->channels[port->index];

	adi_plan_reception(ch);
	sim_postpone(&ch->tick_at,
		     sim_reception_keep_up(&ch->rx, port, min(ch->rx.end_at, ch->tick_at)));
}

static void adi_transmit(struct adi_channel *ch, const u8 *data, u8 len, u8 expected, u32 rate,
			 u64 start)
{
	bool works = adi_driver_works(ch);
	struct sim_port *port = ch->port;
	u16 flags = works ? 0 : IOLINK_SIM_F_DROPPED;

	if (PORT_REG(ch, REG_CQSET) & PIN_INVERT)
		flags |= IOLINK_SIM_F_FRAMING;
	sim_line_send(port, data, len, rate, start, flags);

	if (!works || port->cq_short)
		adi_tx_error(ch, STAT_TRANSMERR);
	if (works && port->cq_short)
		adi_driver_meets_short(ch);

	ch->rx = (struct sim_reception){ .expected = expected };
	ch->phase = PHASE_AWAITING;
	if (!port->line.awaiting)
		adi_plan_reception(ch);
}

/* Returns whether the message may go. */
static bool adi_tx_check(struct adi_channel *ch, const u8 *message, u8 len)
{
	u16 control = PORT_REG(ch, REG_FRAMCTRL2);
	bool dropped = false;

	if (ch->tx_len - TX_HEADER != ch->tx_fifo[TX_TXBYTES]) {
		adi_tx_error(ch, STAT_TSIZEERR);
		dropped = control & CTRL2_TSIZEERRINH;
	}
	if (len >= 2 && !sim_checksum_is_right(message, len, 1)) {
		adi_tx_error(ch, STAT_TCHKSMERR);
		dropped |= !!(control & CTRL2_CKTERRINH);
	}
	return !dropped;
}

static void adi_tx_start(struct adi_channel *ch, u64 start)
{
	u16 control = PORT_REG(ch, REG_FRAMCTRL1);
	u8 message[TX_FIFO_SIZE];
	bool may_go;
	u8 len;

	if (ch->phase != PHASE_IDLE || ch->tx_len <= TX_HEADER || !ch->tx_fifo[TX_TXBYTES]) {
		adi_tx_error(ch, STAT_TERRSEND);
		return;
	}

	len = min_t(u8, ch->tx_fifo[TX_TXBYTES], ch->tx_len - TX_HEADER);
	memcpy(message, ch->tx_fifo + TX_HEADER, len);
	if ((control & CTRL1_INSCHKS) && len >= 2)
		sim_checksum_insert(message, len);
	may_go = adi_tx_check(ch, message, len);
	if (!may_go || !(control & CTRL1_TXKEEPMSG))
		ch->tx_len = 0;
	if (!may_go)
		return;

	ch->msg_id = ch->tx_fifo[TX_MSGID];
	adi_transmit(ch, message, len, ch->tx_fifo[TX_RXBYTES],
		     adi_bit_rate(ch, FIELD_GET(CTRL1_COMRT, control)), start);
}

/* Break off whatever is being sent or received. */
static void adi_abort(struct adi_channel *ch)
{
	if (adi_is_transmitting(ch))
		sim_line_cut(ch->port);
	else if (ch->phase != PHASE_IDLE)
		sim_line_stop_listening(ch->port);
	ch->phase = PHASE_IDLE;
}

static struct adi_channel *to_channel(struct sim_wakeup *wakeup)
{
	return container_of(wakeup, struct adi_channel, wakeup);
}

static bool adi_search_pulse(struct sim_wakeup *wakeup)
{
	struct adi_channel *ch = to_channel(wakeup);

	if (!adi_quirks(ch)->estcom_clean)
		adi_tx_error(ch, STAT_TRANSMERR);
	return adi_driver_works(ch);
}

static u32 adi_search_rate(struct sim_wakeup *wakeup, enum sim_com com)
{
	return adi_bit_rate(to_channel(wakeup), com);
}

static void adi_search_probe(struct sim_wakeup *wakeup, const u8 *data, u8 len, u8 expected,
			     u32 rate)
{
	struct adi_channel *ch = to_channel(wakeup);

	adi_transmit(ch, data, len, expected, rate, adi_now(ch));
}

static void adi_search_finish(struct sim_wakeup *wakeup, enum sim_com com)
{
	struct adi_channel *ch = to_channel(wakeup);

	u16p_replace_bits(&PORT_REG(ch, REG_FRAMCTRL1), com, CTRL1_COMRT);
	PORT_REG(ch, REG_FRAMCTRL1) &= ~CTRL1_ESTCOM;
	adi_raise(ch, com ? INT_ESTCOMSUC : INT_ESTCOMFAIL);
	if (!com)
		return;

	PORT_REG(ch, REG_CYCLTMR) = ch->port->line.reply.data[0];
	if (adi_quirks(ch)->estcom_leaves_reply)
		adi_rx_store(ch);
}

static const struct sim_wakeup_ops adi_search_ops = {
	.pulse = adi_search_pulse,
	.rate = adi_search_rate,
	.probe = adi_search_probe,
	.finish = adi_search_finish,
};

static u64 adi_cycle_ns(const struct adi_channel *ch)
{
	return sim_cycle_ns(ch->adi->chip, PORT_REG(ch, REG_CYCLTMR) & U8_MAX);
}

static void adi_send(struct adi_channel *ch)
{
	u64 start = adi_now(ch) + START_DELAY_NS;

	if (ch->tick_at != SIM_NEVER && adi_quirks(ch)->send_waits_for_timer)
		return;
	if (PORT_REG(ch, REG_FRAMCTRL1) & CTRL1_CYCLETMREN)
		ch->tick_at = start + adi_cycle_ns(ch);
	adi_tx_start(ch, start);
}

void adi_write_ctrl1(struct adi_channel *ch, u16 value)
{
	const struct sim_quirks *quirks = adi_quirks(ch);
	u16 kept = quirks->rate_is_writable ? 0 : CTRL1_COMRT;
	bool on = value & CTRL1_FRAMEREN;
	bool search = on && (value & CTRL1_ESTCOM);

	PORT_REG(ch, REG_FRAMCTRL1) &= kept;
	PORT_REG(ch, REG_FRAMCTRL1) |= value & ~(kept | CTRL1_ESTCOM | CTRL1_WUPULS | CTRL1_CQSEND);
	if (!on || search || !(value & CTRL1_CYCLETMREN))
		ch->tick_at = SIM_NEVER;

	if (ch->wakeup.step && (search || quirks->estcom_unabortable)) {
		PORT_REG(ch, REG_FRAMCTRL1) |= CTRL1_ESTCOM;
		return;
	}
	if (!on || search || ch->wakeup.step)
		adi_abort(ch);
	sim_wakeup_stop(&ch->wakeup);

	if (search) {
		PORT_REG(ch, REG_FRAMCTRL1) |= CTRL1_ESTCOM;
		sim_wakeup_start(&ch->wakeup, &adi_search_ops, ch->port, true);
	} else if (on && (value & CTRL1_CQSEND)) {
		adi_send(ch);
	}
}

void adi_write_ctrl2(struct adi_channel *ch, u16 value)
{
	PORT_REG(ch, REG_FRAMCTRL2) = value & ~(CTRL2_TXFIFORST | CTRL2_RXFIFORST);

	if (value & CTRL2_TXFIFORST) {
		ch->tx_len = 0;
		PORT_REG(ch, REG_RXFIFOSTAT) &= ~STAT_TX_ERRORS;
		if (adi_is_transmitting(ch) && !ch->wakeup.step &&
		    !adi_quirks(ch)->tx_reset_spares_frame)
			adi_abort(ch);
	}
	if (value & CTRL2_RXFIFORST) {
		ch->rx_len = 0;
		PORT_REG(ch, REG_RXFIFOSTAT) &= ~STAT_RX_ERRORS;
	}
}

void adi_framer_run(struct adi_channel *ch)
{
	u64 now = adi_now(ch);

	if (ch->phase == PHASE_RECEIVING && ch->rx.end_at <= now)
		adi_rx_finish(ch);
	if (ch->phase != PHASE_AWAITING && ch->tick_at <= now) {
		ch->tick_at = now + adi_cycle_ns(ch);
		adi_tx_start(ch, now);
	}
	if (ch->wakeup.at <= now)
		sim_wakeup_run(&ch->wakeup);
}

void adi_framer_reset(struct adi_channel *ch)
{
	adi_abort(ch);
	sim_wakeup_stop(&ch->wakeup);
	ch->tick_at = SIM_NEVER;
	ch->tx_len = 0;
	ch->rx_len = 0;
}
