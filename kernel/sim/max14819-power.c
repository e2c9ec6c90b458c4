// SPDX-License-Identifier: GPL-2.0
/* MAX14819 model: the supply, the L+ switches, the C/Q drivers and their protection */

#include "max14819.h"

#define LPLUS_FILTER_US	 200
#define DROPOUT_AFTER_US 10000000
#define DROPOUT_US	 600000

static const u32 lplus_blanking_us[] = { 5500, 16500, 55000, 165000 };
static const u32 lplus_retry_us[] = { 0, 400000, 4000000, 12000000 };
static const u32 driver_blanking_us[] = { 128, 500, 1000, 5000 };
static const u32 driver_off_us[] = { 50000, 100000, 200000, 500000 };

static u64 max_after_us(const struct max_channel *ch, u32 us)
{
	return max_now(ch) + (u64)us * NSEC_PER_USEC;
}

/* The latched bits that hold StatusInt. */
static bool max_has_unread_status(const struct max_state *max)
{
	u8 status = FIELD_GET(STATUS_COR, max->regs[REG_STATUS]);

	if (!(max->regs[REG_CLOCK] & CLOCK_VCCWARNEN))
		status &= ~STATUS_VCCWARN;
	return status || ((max->regs[REG_CHANSTAT] | max->regs[REG_CHANSTAT + 1]) & CHANSTAT_COR);
}

static void max_raise_status(struct max_state *max)
{
	if (!max_has_unread_status(max) || max->chip->quirks.errors_always_rearm)
		max_change_flags(max, 0, INT_STATUS);
}

static void max_latch_port_faults(struct max_channel *ch, u8 faults)
{
	max_raise_status(ch->max);
	PORT_REG(ch, REG_CHANSTAT) |= FIELD_PREP(CHANSTAT_COR, faults);
}

static void max_update_status(struct max_state *max)
{
	const struct sim_chip *chip = max->chip;
	u8 old = max->regs[REG_STATUS];
	u8 live = 0, risen;
	unsigned int i;

	if (chip->supply >= SIM_SUPPLY_LOW)
		live |= STATUS_VCCWARN;
	if (chip->supply >= SIM_SUPPLY_UNDERVOLTAGE)
		live |= STATUS_VCCUV;
	if (chip->temperature >= SIM_TEMP_WARNING)
		live |= STATUS_THWARN;
	if (chip->temperature >= SIM_TEMP_SHUTDOWN)
		live |= STATUS_THSHDN;

	risen = live & ~old;
	if ((risen & ~STATUS_VCCWARN) || (risen && (max->regs[REG_CLOCK] & CLOCK_VCCWARNEN)))
		max_raise_status(max);
	max->regs[REG_STATUS] = (old & STATUS_COR) | FIELD_PREP(STATUS_COR, risen) | live;

	if ((old & ~live & STATUS_VCCUV) && chip->quirks.late_supply_needs_reset)
		for (i = 0; i < SIM_CHIP_PORTS; i++)
			max->channels[i].needs_reset = true;
}

static bool max_lplus_is_overloaded(const struct max_channel *ch)
{
	return ch->port->lplus_overload && !(PORT_REG(ch, REG_LPCNFG) & LPCNFG_CLIMDIS) &&
	       ch->max->chip->supply < SIM_SUPPLY_UNDERVOLTAGE;
}

static void max_lplus_set(struct max_channel *ch, enum max_lplus state, u32 for_us)
{
	ch->lplus = state;
	ch->lplus_at = for_us ? max_after_us(ch, for_us) : SIM_NEVER;
}

static void max_update_lplus(struct max_channel *ch)
{
	u8 config = PORT_REG(ch, REG_LPCNFG);
	u32 blanking_us = lplus_blanking_us[FIELD_GET(LPCNFG_BLANKING, config)];

	if (!!(config & LPCNFG_EN) == (ch->lplus != LPLUS_OFF))
		ch->lplus_switch_at = SIM_NEVER;
	else if (ch->lplus_switch_at == SIM_NEVER)
		ch->lplus_switch_at = max_after_us(ch, LPLUS_FILTER_US);

	/* The overload pulls L+ below 9 V, where dynamic blanking is a quarter. */
	if (ch->lplus == LPLUS_ON && max_lplus_is_overloaded(ch))
		max_lplus_set(ch, LPLUS_LIMITING, blanking_us / (config & LPCNFG_DYNBL ? 4 : 1));
	else if (ch->lplus == LPLUS_LIMITING && !max_lplus_is_overloaded(ch))
		max_lplus_set(ch, LPLUS_ON, 0);

	sim_line_set_lplus(ch->port, ch->lplus == LPLUS_ON && !ch->lplus_dropped_out &&
					     ch->max->chip->supply < SIM_SUPPLY_UNDERVOLTAGE);
}

static void max_run_lplus(struct max_channel *ch)
{
	u8 config = PORT_REG(ch, REG_LPCNFG);
	bool drops_out = max_quirks(ch)->unlimited_lplus_drops_out;
	u64 now = max_now(ch);

	if (ch->lplus_switch_at <= now) {
		max_lplus_set(ch, config & LPCNFG_EN ? LPLUS_ON : LPLUS_OFF, 0);
		ch->lplus_dropped_out = false;
		ch->dropout_at = ch->lplus && drops_out ? max_after_us(ch, DROPOUT_AFTER_US) :
							  SIM_NEVER;
	}

	if (ch->lplus_at <= now && ch->lplus == LPLUS_LIMITING)
		max_lplus_set(ch, LPLUS_TRIPPED, lplus_retry_us[FIELD_GET(LPCNFG_RETRY, config)]);
	else if (ch->lplus_at <= now)
		max_lplus_set(ch, LPLUS_ON, 0);

	if (ch->dropout_at <= now) {
		ch->lplus_dropped_out = !ch->lplus_dropped_out && (config & LPCNFG_CLIMDIS);
		ch->dropout_at = ch->lplus_dropped_out ? max_after_us(ch, DROPOUT_US) : SIM_NEVER;
	}
}

/* TxEn and Tx as they act. The pins of those names are tied low. */
u8 max_static_controls(const struct max_channel *ch)
{
	if (!(ch->max->regs[REG_CLOCK] & CLOCK_TXTXENDIS))
		return 0;
	return PORT_REG(ch, REG_IOSTCFG) & (IOSTCFG_TXEN | IOSTCFG_TX);
}

bool max_driver_works(const struct max_channel *ch)
{
	return !(PORT_REG(ch, REG_CQCFG) & CQCFG_DRVDIS) && ch->driver != DRIVER_RESTING &&
	       !(ch->max->regs[REG_STATUS] & (STATUS_VCCUV | STATUS_THSHDN));
}

static enum iolink_sim_level max_static_level(const struct max_channel *ch)
{
	u8 controls = max_static_controls(ch);
	u8 config = PORT_REG(ch, REG_CQCFG);
	bool high = !(controls & IOSTCFG_TX) == !(PORT_REG(ch, REG_MSGCTRL) & MSGCTRL_INVCQ);

	if (!(controls & IOSTCFG_TXEN) || !max_driver_works(ch))
		return IOLINK_SIM_RELEASED;
	if (!(config & CQCFG_PUSHPUL) && high == !!(config & CQCFG_NPN))
		return IOLINK_SIM_RELEASED;
	return high ? IOLINK_SIM_HIGH : IOLINK_SIM_LOW;
}

static u32 max_driver_blanking_us(const struct max_channel *ch)
{
	return driver_blanking_us[FIELD_GET(CURRLIM_BLANKING, ch->max->regs[REG_DRVRCURRLIM])];
}

static void max_driver_set(struct max_channel *ch, enum max_driver state, u32 for_us)
{
	ch->driver = state;
	ch->driver_at = for_us ? max_after_us(ch, for_us) : SIM_NEVER;
}

static void max_update_driver(struct max_channel *ch)
{
	enum iolink_sim_level level = max_static_level(ch);
	u8 config = PORT_REG(ch, REG_CQCFG);
	struct sim_port *port = ch->port;
	bool limiting = level != IOLINK_SIM_RELEASED && port->cq_short &&
			level != (port->cq_short == SIM_SHORT_SUPPLY) &&
			!(ch->max->regs[REG_DRVRCURRLIM] & CURRLIM_CLDIS);

	if (limiting && ch->driver == DRIVER_OK)
		max_driver_set(ch, DRIVER_LIMITING, max_driver_blanking_us(ch));
	else if (!limiting && ch->driver != DRIVER_RESTING)
		max_driver_set(ch, DRIVER_OK, 0);

	port->line.cq_pull_up = (config & CQCFG_SINKSEL) && (config & CQCFG_SOURCE);
	port->line.pin2_pull_up = PORT_REG(ch, REG_IOSTCFG) & IOSTCFG_DICSOURCE;
	sim_line_drive_cq(port, level);
}

static void max_driver_trip(struct max_channel *ch)
{
	u8 config = ch->max->regs[REG_DRVRCURRLIM];

	if (config & CURRLIM_AREN)
		max_driver_set(ch, DRIVER_RESTING,
			       driver_off_us[FIELD_GET(CURRLIM_OFF_TIME, config)]);
	else
		max_driver_set(ch, DRIVER_FAULT, 0);
}

/* A frame raises CQFault only if it fights the short for longer than the blanking time. */
void max_driver_meets_short(struct max_channel *ch)
{
	if ((ch->max->regs[REG_DRVRCURRLIM] & CURRLIM_CLDIS) ||
	    sim_fight_ns(ch->port) < max_driver_blanking_us(ch) * NSEC_PER_USEC)
		return;
	max_latch_port_faults(ch, CHANSTAT_CQFAULT);
	max_driver_trip(ch);
	max_power_update(ch->max);
}

static void max_update_chanstat(struct max_channel *ch)
{
	u8 old = PORT_REG(ch, REG_CHANSTAT);
	u8 live = 0;

	/* A fault stands through a retry that meets it again. */
	if (ch->lplus == LPLUS_TRIPPED || (ch->lplus == LPLUS_LIMITING && (old & CHANSTAT_LPCLIM)))
		live |= CHANSTAT_LPCLIM;
	if (ch->driver >= DRIVER_FAULT ||
	    (ch->driver == DRIVER_LIMITING && (old & CHANSTAT_CQFAULT)))
		live |= CHANSTAT_CQFAULT;
	if (!ch->port->line.lplus || ch->max->chip->supply != SIM_SUPPLY_OK)
		live |= CHANSTAT_UVLP;

	PORT_REG(ch, REG_CHANSTAT) = (old & ~CHANSTAT_LIVE) | live;
	if (live & ~old)
		max_latch_port_faults(ch, live & ~old);
}

/* Work out the consequences of a register or a condition that has changed. */
void max_power_update(struct max_state *max)
{
	unsigned int i;

	max_update_status(max);
	max->power_at = SIM_NEVER;
	for (i = 0; i < SIM_CHIP_PORTS; i++) {
		struct max_channel *ch = &max->channels[i];

		max_update_lplus(ch);
		max_update_driver(ch);
		max_update_chanstat(ch);
		max->power_at = min3(max->power_at, ch->lplus_switch_at, ch->lplus_at);
		max->power_at = min3(max->power_at, ch->dropout_at, ch->driver_at);
	}
}

void max_power_run(struct max_state *max)
{
	unsigned int i;

	for (i = 0; i < SIM_CHIP_PORTS; i++) {
		struct max_channel *ch = &max->channels[i];

		max_run_lplus(ch);
		if (ch->driver_at > max_now(ch))
			continue;
		if (ch->driver == DRIVER_LIMITING)
			max_driver_trip(ch);
		else
			max_driver_set(ch, DRIVER_OK, 0);
	}
	max_power_update(max);
}

void max_power_reset(struct max_channel *ch)
{
	max_lplus_set(ch, LPLUS_OFF, 0);
	max_driver_set(ch, DRIVER_OK, 0);
	ch->lplus_switch_at = SIM_NEVER;
	ch->dropout_at = SIM_NEVER;
	ch->lplus_dropped_out = false;
	ch->needs_reset = false;
	/* A reset latches L+ faults that never happened. */
	PORT_REG(ch, REG_CHANSTAT) = FIELD_PREP(CHANSTAT_COR, CHANSTAT_LPCLIM | CHANSTAT_UVLP) |
				     CHANSTAT_UVLP;
}
