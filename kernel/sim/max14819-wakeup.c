// SPDX-License-Identifier: GPL-2.0
/* MAX14819 model: the wake-up pulse (WuPuls) and the search for a device's rate (EstCom) */

#include "max14819.h"

static struct max_channel *to_channel(struct sim_wakeup *wakeup)
{
	return container_of(wakeup, struct max_channel, wakeup);
}

static bool max_wakeup_pulse(struct sim_wakeup *wakeup)
{
	struct max_channel *ch = to_channel(wakeup);

	/* Seen on real chips although the line was clean. */
	if (wakeup->searching && !max_quirks(ch)->estcom_clean)
		max_tx_error(ch, CQERR_TRANSM);
	/* With TxEn or Tx left set there is no pulse. */
	return max_driver_works(ch) && !ch->needs_reset && !max_static_controls(ch);
}

static u32 max_wakeup_rate(struct sim_wakeup *wakeup, enum sim_com com)
{
	return max_bit_rate(to_channel(wakeup), com);
}

static void max_wakeup_probe(struct sim_wakeup *wakeup, const u8 *data, u8 len, u8 expected,
			     u32 rate)
{
	struct max_channel *ch = to_channel(wakeup);

	max_rx_reset(ch);
	ch->tx_start = max_now(ch);
	max_framer_transmit(ch, data, len, expected, rate);
}

static void max_wakeup_finish(struct sim_wakeup *wakeup, enum sim_com com)
{
	struct max_channel *ch = to_channel(wakeup);

	PORT_REG(ch, REG_CQCTRL) &= ~(CQCTRL_ESTCOM | CQCTRL_WUPULS);
	if (!wakeup->searching)
		return;

	u8p_replace_bits(&PORT_REG(ch, REG_CQCTRL), com, CQCTRL_COMRT);
	if (com)
		PORT_REG(ch, REG_CYCLTMR) = ch->port->line.reply.data[0];
	if (com && max_quirks(ch)->estcom_leaves_reply)
		max_change_flags(ch->max, 0, INT_RXREADY(ch->index));
	else
		max_rx_reset(ch);
	max_change_flags(ch->max, 0, INT_WURQ);
}

static const struct sim_wakeup_ops max_wakeup_ops = {
	.pulse = max_wakeup_pulse,
	.rate = max_wakeup_rate,
	.probe = max_wakeup_probe,
	.finish = max_wakeup_finish,
};

void max_wakeup_start(struct max_channel *ch, u8 strobe)
{
	if (ch->wakeup.step)
		return;
	if (strobe == CQCTRL_ESTCOM && !(PORT_REG(ch, REG_CHANSTAT) & CHANSTAT_FRAMEREN))
		return;

	max_framer_abort(ch);
	ch->tick_at = SIM_NEVER;
	PORT_REG(ch, REG_CQCTRL) |= strobe;
	sim_wakeup_start(&ch->wakeup, &max_wakeup_ops, ch->port, strobe == CQCTRL_ESTCOM);
}

void max_wakeup_abort(struct max_channel *ch)
{
	if (ch->wakeup.step == WAKEUP_LISTEN)
		max_framer_abort(ch);
	PORT_REG(ch, REG_CQCTRL) &= ~(CQCTRL_ESTCOM | CQCTRL_WUPULS);
	sim_wakeup_stop(&ch->wakeup);
}
