// SPDX-License-Identifier: GPL-2.0
/* MAX14819 model: the wake-up pulse (WuPuls) and the search for a device's rate (EstCom) */

#include "max14819.h"

#define PULSE_DELAY_NS (80 * NSEC_PER_USEC)
#define PULSE_NS       (80 * NSEC_PER_USEC)
#define PULSE_TAIL_NS  (100 * NSEC_PER_USEC)
#define ATTEMPTS       3

/* T_REN, T_DMT and T_DWU of the standard. */
#define RECEIVE_ENABLE_NS (500 * NSEC_PER_USEC)
#define PAUSE_BITS	  28
#define SLOW_PAUSE_BITS	  37
#define RETRY_NS	  (30 * NSEC_PER_MSEC)
#define SLOW_RETRY_NS	  (50 * NSEC_PER_MSEC)
#define SLOW_FAILURE_NS	  (290 * NSEC_PER_MSEC)

#define PROBE_REPLY_LEN 2

static void max_wakeup_next(struct max_channel *ch, enum max_wakeup_step step, u64 time)
{
	ch->wakeup_step = step;
	ch->wakeup_at = time;
}

static bool max_is_establishing(const struct max_channel *ch)
{
	return PORT_REG(ch, REG_CQCTRL) & CQCTRL_ESTCOM;
}

void max_wakeup_start(struct max_channel *ch, u8 strobe)
{
	if (ch->wakeup_step)
		return;
	if (strobe == CQCTRL_ESTCOM && !(PORT_REG(ch, REG_CHANSTAT) & CHANSTAT_FRAMEREN))
		return;

	max_framer_abort(ch);
	ch->tick_at = SIM_NEVER;
	PORT_REG(ch, REG_CQCTRL) |= strobe;
	ch->wakeup_attempts = 0;
	ch->wakeup_start = max_now(ch);
	ch->pulse_high = !sim_line_cq(ch->port);
	max_wakeup_next(ch, WAKEUP_PULSE, max_now(ch) + PULSE_DELAY_NS);
}

void max_wakeup_abort(struct max_channel *ch)
{
	if (ch->wakeup_step == WAKEUP_LISTEN)
		max_framer_abort(ch);
	PORT_REG(ch, REG_CQCTRL) &= ~(CQCTRL_ESTCOM | CQCTRL_WUPULS);
	max_wakeup_next(ch, WAKEUP_IDLE, SIM_NEVER);
}

static void max_wakeup_finish(struct max_channel *ch, enum max_com com)
{
	PORT_REG(ch, REG_CQCTRL) &= ~(CQCTRL_COMRT | CQCTRL_ESTCOM);
	PORT_REG(ch, REG_CQCTRL) |= FIELD_PREP(CQCTRL_COMRT, com);
	max_wakeup_next(ch, WAKEUP_IDLE, SIM_NEVER);

	if (com && max_quirks(ch)->estcom_leaves_reply)
		max_change_flags(ch->max, 0, INT_RXREADY(ch->index));
	else
		max_rx_reset(ch);
	max_change_flags(ch->max, 0, INT_WURQ);
}

static void max_wakeup_plan_probe(struct max_channel *ch, enum max_com com, u64 pause_from)
{
	u32 bits = max_quirks(ch)->estcom_slow ? SLOW_PAUSE_BITS : PAUSE_BITS;

	ch->probe_com = com;
	max_wakeup_next(ch, WAKEUP_PROBE, pause_from + sim_bits_ns(bits, max_bit_rate(ch, com)));
}

static void max_wakeup_pulse(struct max_channel *ch)
{
	if (ch->wakeup_attempts++)
		ch->pulse_high = !sim_line_cq(ch->port);
	ch->pulse_start = max_now(ch);
	/* With TxEn or Tx left set there is no pulse. */
	if (max_driver_works(ch) && !ch->needs_reset && !max_static_controls(ch))
		sim_line_wakeup(ch->port, ch->pulse_high, PULSE_NS);

	if (!max_is_establishing(ch)) {
		max_wakeup_next(ch, WAKEUP_PULSE_OVER, ch->pulse_start + PULSE_NS + PULSE_TAIL_NS);
		return;
	}
	/* Seen on real chips although the line was clean. */
	if (!max_quirks(ch)->estcom_clean)
		max_tx_error(ch, CQERR_TRANSM);
	max_wakeup_plan_probe(ch, COM3, ch->pulse_start + RECEIVE_ENABLE_NS);
}

static void max_wakeup_probe(struct max_channel *ch)
{
	static const u8 read_min_cycle_time[] = { 0xa2, 0x00 };

	max_wakeup_next(ch, WAKEUP_LISTEN, SIM_NEVER);
	max_rx_reset(ch);
	ch->tx_start = max_now(ch);
	max_framer_transmit(ch, read_min_cycle_time, sizeof(read_min_cycle_time), PROBE_REPLY_LEN,
			    max_bit_rate(ch, ch->probe_com));
}

void max_wakeup_probed(struct max_channel *ch, bool answered)
{
	const struct sim_line *line = &ch->port->line;
	bool slow = max_quirks(ch)->estcom_slow;

	if (answered) {
		PORT_REG(ch, REG_CYCLTMR) = line->reply.data[0];
		max_wakeup_finish(ch, ch->probe_com);
	} else if (ch->probe_com > COM1) {
		max_wakeup_plan_probe(ch, ch->probe_com - 1, line->frame.end_ns);
	} else if (ch->wakeup_attempts < ATTEMPTS) {
		max_wakeup_next(ch, WAKEUP_PULSE,
				ch->pulse_start + (slow ? SLOW_RETRY_NS : RETRY_NS));
	} else {
		max_wakeup_next(ch, WAKEUP_FAIL, ch->wakeup_start + (slow ? SLOW_FAILURE_NS : 0));
	}
}

void max_wakeup_run(struct max_channel *ch)
{
	switch (ch->wakeup_step) {
	case WAKEUP_PULSE:
		max_wakeup_pulse(ch);
		break;
	case WAKEUP_PROBE:
		max_wakeup_probe(ch);
		break;
	case WAKEUP_FAIL:
		max_wakeup_finish(ch, COM_NONE);
		break;
	default:
		max_wakeup_abort(ch);
	}
}
