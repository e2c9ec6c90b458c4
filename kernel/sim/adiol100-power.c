// SPDX-License-Identifier: GPL-2.0
/* ADIOL100 model: the supply, the L+ switches, the C/Q drivers and their protection */

#include "adiol100.h"

#define LPLUS_TIMEOUT_STEP_NS (2 * NSEC_PER_MSEC)
#define LPLUS_RETRY_STEP_NS   (25 * NSEC_PER_MSEC)

static const u32 driver_blanking_us[] = { 150, 500, 1000, 5000 };
static const u32 driver_off_ms[] = { 5, 10, 50, 100 };

/* The live states that latch their flags now. */
static u16 adi_latching(const struct sim_chip *chip, u16 live, u16 old)
{
	return chip->quirks.standing_faults_interrupt ? live : live & ~old;
}

static void adi_update_global(struct adi_state *adi)
{
	const struct sim_chip *chip = adi->chip;
	u16 old = adi->regs[REG_INTERRUPTG];
	u16 live = 0;

	if (adi->regs[REG_CLOCKCFG] & CLOCK_SOURCE)
		live = adi_has_clock(chip) ? GLOBAL_EXTCLKOK : GLOBAL_EXTCLKMIS;
	live |= (chip->supply >= SIM_SUPPLY_LOW ? GLOBAL_V24WARN : 0) |
		(chip->supply >= SIM_SUPPLY_UNDERVOLTAGE ? GLOBAL_V24ERR : 0) |
		(chip->temperature >= SIM_TEMP_WARNING ? GLOBAL_THWARN : 0) |
		(chip->temperature >= SIM_TEMP_SHUTDOWN ? GLOBAL_THSHDN : 0);

	adi->regs[REG_INTERRUPTG] = (old & GLOBAL_FLAGS) | live |
				    FIELD_PREP(GLOBAL_FLAGS, adi_latching(chip, live, old));
}

static bool adi_outputs_work(const struct adi_channel *ch)
{
	return !(ch->adi->regs[REG_INTERRUPTG] & (GLOBAL_V24ERR | GLOBAL_THSHDN));
}

static void adi_lplus_set(struct adi_channel *ch, enum adi_lplus state, u64 until)
{
	ch->lplus = state;
	ch->lplus_at = until;
}

static void adi_update_lplus(struct adi_channel *ch)
{
	u64 timeout = FIELD_GET(LPPROTECT_CLTIMOUT, PORT_REG(ch, REG_LPFETPROTECT));
	bool overloaded = ch->port->lplus_overload && adi_outputs_work(ch);

	if (!(PORT_REG(ch, REG_LPCFG) & LPCFG_LPEN)) {
		adi_lplus_set(ch, LPLUS_OFF, SIM_NEVER);
		ch->lplus_trips = 0;
	} else if (ch->lplus != LPLUS_TRIPPED && !overloaded) {
		adi_lplus_set(ch, LPLUS_ON, SIM_NEVER);
		ch->lplus_trips = 0;
	} else if (ch->lplus < LPLUS_LIMITING) {
		adi_lplus_set(ch, LPLUS_LIMITING, adi_now(ch) + timeout * LPLUS_TIMEOUT_STEP_NS);
	}

	sim_line_set_lplus(ch->port, ch->lplus == LPLUS_ON && adi_outputs_work(ch) &&
					     (PORT_REG(ch, REG_LPCFG) & LPCFG_FETREVEN));
}

static void adi_lplus_trip(struct adi_channel *ch)
{
	u16 retry = PORT_REG(ch, REG_LPRETRY);
	u64 pause = (u64)FIELD_GET(LPRETRY_TIME, retry) * LPLUS_RETRY_STEP_NS;
	unsigned int count = FIELD_GET(LPRETRY_COUNT, retry);
	bool spent = ++ch->lplus_trips > count && count;

	/* Time has to move on, even if both the timeout and the pause are 0. */
	pause = max_t(u64, pause, NSEC_PER_MSEC);
	adi_lplus_set(ch, LPLUS_TRIPPED, spent ? SIM_NEVER : adi_now(ch) + pause);
}

/* A frame needs both sides of the driver, and the transmitter left to the framer. */
bool adi_driver_works(const struct adi_channel *ch)
{
	u16 config = PORT_REG(ch, REG_CQSET) & (CQSET_PUSHPUL | CQSET_DRVEN | CQSET_TXEN);

	return config == (CQSET_PUSHPUL | CQSET_DRVEN) && !ch->driver_tripped &&
	       adi_outputs_work(ch);
}

void adi_driver_meets_short(struct adi_channel *ch)
{
	u16 config = PORT_REG(ch, REG_CQCURLIM);
	u64 blanking_ns = driver_blanking_us[FIELD_GET(CURLIM_CLBL, config)] * NSEC_PER_USEC;
	u64 off_ns = driver_off_ms[FIELD_GET(CURLIM_ARTTMO, config)] * NSEC_PER_MSEC;

	adi_raise(ch, INT_CQCURLIM);
	if (sim_fight_ns(ch->port) < blanking_ns)
		return;
	ch->driver_tripped = true;
	ch->driver_at = config & CURLIM_ARTEN ? adi_now(ch) + off_ns : SIM_NEVER;
	adi_power_update(ch->adi);
}

static bool adi_pulls_up(u16 config)
{
	return (config & PIN_SINKSEL) && (config & PIN_SOURCE);
}

static void adi_update_port(struct adi_channel *ch)
{
	struct sim_line *line = &ch->port->line;
	u16 old = PORT_REG(ch, REG_STATUS), live = 0;

	adi_update_lplus(ch);
	if (!(PORT_REG(ch, REG_CQSET) & CQSET_DRVEN))
		ch->driver_tripped = false;
	line->cq_pull_up = adi_pulls_up(PORT_REG(ch, REG_CQSET));
	line->pin2_pull_up = adi_pulls_up(PORT_REG(ch, REG_DICFG));

	if (ch->lplus == LPLUS_TRIPPED)
		live |= INT_LPERR;
	if (!line->lplus || ch->adi->chip->supply != SIM_SUPPLY_OK)
		live |= INT_LPUV;
	if (ch->driver_tripped)
		live |= INT_CQDRVERR;
	PORT_REG(ch, REG_STATUS) = live;
	PORT_REG(ch, REG_INTERRUPT) |= adi_latching(ch->adi->chip, live, old);
}

/* Work out the consequences of a register or a condition that has changed. */
void adi_power_update(struct adi_state *adi)
{
	unsigned int i;

	adi_update_global(adi);
	for (i = 0; i < SIM_CHIP_PORTS; i++)
		adi_update_port(&adi->channels[i]);
	adi_update_pins(adi);
}

void adi_power_run(struct adi_channel *ch)
{
	u64 now = adi_now(ch);

	if (min(ch->lplus_at, ch->driver_at) > now)
		return;

	if (ch->lplus_at <= now && ch->lplus == LPLUS_LIMITING)
		adi_lplus_trip(ch);
	else if (ch->lplus_at <= now)
		adi_lplus_set(ch, LPLUS_ON, SIM_NEVER);
	if (ch->driver_at <= now) {
		ch->driver_tripped = false;
		ch->driver_at = SIM_NEVER;
	}
	adi_power_update(ch->adi);
}

void adi_power_reset(struct adi_channel *ch)
{
	adi_lplus_set(ch, LPLUS_OFF, SIM_NEVER);
	ch->driver_tripped = false;
	ch->driver_at = SIM_NEVER;
}
