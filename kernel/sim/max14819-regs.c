// SPDX-License-Identifier: GPL-2.0
/* MAX14819 model: the SPI interface, registers, interrupts and clock */

#include <linux/sysfs.h>

#include "max14819.h"

#define REVID_MAX14819	0x0a
#define REVID_MAX14819A 0x0e

#define FIRST_OCTET_JUNK    0xa0
#define FIRST_OCTET_IRQ	    BIT(4)
#define FIRST_OCTET_RERR(p) BIT(1 + 2 * (p))
#define FIRST_OCTET_RRDY(p) BIT(2 * (p))

#define CLOCK_SETTLE_NS (100 * NSEC_PER_MSEC)
#define CLKI_HZ		(SIM_CRYSTAL_HZ / 4)
/* The internal oscillator is too coarse for IO-Link. */
#define OSCILLATOR_PERCENT 92

void max_change_flags(struct max_state *max, u8 clear, u8 set)
{
	u8 *regs = max->regs;

	regs[REG_INTERRUPT] = (regs[REG_INTERRUPT] & ~clear) | set;
	sim_irq_set(max->chip, SIM_PIN_CHIP, regs[REG_INTERRUPT] & regs[REG_INTERRUPTEN]);
}

void max_tx_error(struct max_channel *ch, u8 errors)
{
	bool unread = PORT_REG(ch, REG_CQERR) & CQERR_TX_MASK;

	PORT_REG(ch, REG_CQERR) |= errors;
	if (!unread || max_quirks(ch)->errors_always_rearm)
		max_change_flags(ch->max, 0, INT_TXERROR(ch->index));
}

void max_rx_error(struct max_channel *ch, u8 errors, bool timed_out)
{
	bool unread = (PORT_REG(ch, REG_CQERR) & CQERR_RX_MASK) ||
		      (PORT_REG(ch, REG_DEVICEDLY) & DEVICEDLY_DELAYERR);

	PORT_REG(ch, REG_CQERR) |= errors;
	if (timed_out)
		PORT_REG(ch, REG_DEVICEDLY) |= DEVICEDLY_DELAYERR;
	if (!unread || max_quirks(ch)->errors_always_rearm)
		max_change_flags(ch->max, 0, INT_RXERROR(ch->index));
}

/* The frequency at the input that the Clock register selects, or 0 if nothing is there. */
static u32 max_input_hz(const struct sim_chip *chip)
{
	const struct max_state *max = chip->state;
	u8 source = max->regs[REG_CLOCK] & CLOCK_SOURCE;
	const struct sim_chip *feeder;

	if (chip->clock_lost)
		return 0;
	if (chip->clock == SIM_CLOCK_CRYSTAL)
		return source == CLOCK_XTALEN ? SIM_CRYSTAL_HZ : 0;

	feeder = chip->board->chips[chip->index - 1];
	return source == CLOCK_EXTCLKEN && feeder->model->clock_output(feeder) ? CLKI_HZ : 0;
}

static bool max_clock_output(const struct sim_chip *chip)
{
	const struct max_state *max = chip->state;

	return (max->regs[REG_CLOCK] & CLOCK_CLKOEN) && max_input_hz(chip);
}

/* The rate that really goes out, which is the nominal one only with the right clock. */
u32 max_bit_rate(const struct max_channel *ch, enum sim_com com)
{
	unsigned int divider = min_t(u8, FIELD_GET(CLOCK_DIV, ch->max->regs[REG_CLOCK]), 2);
	u32 hz = max_input_hz(ch->max->chip);

	if (!hz)
		return sim_nominal_rate(com) * OSCILLATOR_PERCENT / 100;
	return (sim_nominal_rate(com) << divider) / (SIM_CRYSTAL_HZ / hz);
}

static bool max_clock_is_missing(const struct max_state *max)
{
	return (max->regs[REG_CLOCK] & CLOCK_SOURCE) && max->chip->now >= max->clock_valid_at &&
	       !max_input_hz(max->chip);
}

static void max_reset_port(struct max_channel *ch)
{
	static const u8 registers[] = { REG_CQCTRL, REG_CQERR,	 REG_MSGCTRL,	REG_CHANSTAT,
					REG_CQCFG,  REG_CYCLTMR, REG_DEVICEDLY, REG_TRIGASSGN,
					REG_LPCNFG, REG_IOSTCFG };
	unsigned int i;

	max_wakeup_abort(ch);
	max_framer_reset(ch);
	for (i = 0; i < ARRAY_SIZE(registers); i++)
		PORT_REG(ch, registers[i]) = 0;
	max_power_reset(ch);
}

static void max_reset(struct sim_chip *chip)
{
	struct max_state *max = chip->state;
	unsigned int i;

	max->chip = chip;
	max->had_power = sim_chip_has_power(chip);
	max->addressed = false;
	memset(max->regs, 0, sizeof(max->regs));
	max->regs[REG_REVID] = chip->model_id == SIM_MAX14819A ? REVID_MAX14819A : REVID_MAX14819;

	for (i = 0; i < SIM_CHIP_PORTS; i++) {
		struct max_channel *ch = &max->channels[i];

		ch->max = max;
		ch->port = &chip->ports[i];
		ch->index = i;
		max_reset_port(ch);
	}
	max_power_update(max);
	max_change_flags(max, U8_MAX, 0);
}

static void max_conditions_changed(struct sim_chip *chip)
{
	struct max_state *max = chip->state;

	if (max->had_power != sim_chip_has_power(chip))
		max_reset(chip);
	else
		max_power_update(max);
}

static u8 max_peek(struct max_state *max, unsigned int reg)
{
	struct max_channel *ch = &max->channels[reg & 1];
	u8 value = max->regs[reg];
	bool cq;

	switch (reg) {
	case REG_RXFIFOLVL ... REG_RXFIFOLVL + 1:
		return max_rx_level(ch);
	case REG_IOSTCFG ... REG_IOSTCFG + 1:
		cq = sim_line_cq(ch->port);
		if (max_quirks(ch)->invcq_inverts_level)
			cq ^= !!(PORT_REG(ch, REG_MSGCTRL) & MSGCTRL_INVCQ);
		return value | (cq ? IOSTCFG_CQLEVEL : 0) |
		       (sim_line_pin2(ch->port) ? IOSTCFG_DILEVEL : 0);
	case REG_CLOCK:
		return value | (max_clock_is_missing(max) ? CLOCK_EXTCLKMIS : 0);
	default:
		return value;
	}
}

static u8 max_read(struct max_state *max, unsigned int reg)
{
	u8 value;

	if (reg <= REG_TXRXDATA + 1)
		return max_rx_read(&max->channels[reg]);

	value = max_peek(max, reg);
	switch (reg) {
	case REG_INTERRUPT:
		if (max->chip->quirks.irq_read_clears_ready)
			max_change_flags(max, value, 0);
		else
			max_change_flags(max, value & ~INT_RXREADY_ALL, 0);
		break;
	case REG_CQERR ... REG_CQERR + 1:
		max->regs[reg] = 0;
		break;
	case REG_CHANSTAT ... REG_CHANSTAT + 1:
		max->regs[reg] &= ~CHANSTAT_COR;
		break;
	case REG_DEVICEDLY ... REG_DEVICEDLY + 1:
		max->regs[reg] &= ~DEVICEDLY_DELAYERR;
		break;
	case REG_STATUS:
		max->regs[reg] &= ~STATUS_COR;
		break;
	case REG_REVID:
		/* A documented fault of the chip. */
		max_rx_lose_octet(&max->channels[0]);
		break;
	}
	return value;
}

static void max_store(struct max_state *max, unsigned int reg, u8 value, u8 writable)
{
	max->regs[reg] = (max->regs[reg] & ~writable) | (value & writable);
}

static void max_write_cqctrl(struct max_channel *ch, u8 value)
{
	const struct sim_quirks *quirks = max_quirks(ch);
	bool send = value & CQCTRL_CQSEND;

	max_store(ch->max, REG_CQCTRL + ch->index, value, CQCTRL_COMRT | CQCTRL_CYCLETMREN);
	if (!(value & CQCTRL_CYCLETMREN))
		ch->tick_at = SIM_NEVER;
	if ((PORT_REG(ch, REG_CQCTRL) & ~value & CQCTRL_ESTCOM) && !quirks->estcom_unabortable)
		max_wakeup_abort(ch);
	if (quirks->send_waits_for_timer && ch->tick_at != SIM_NEVER)
		send = false;

	if (send && quirks->send_before_reset)
		max_framer_send(ch);
	if (value & CQCTRL_TXFIFORST)
		max_tx_reset(ch);
	if (value & CQCTRL_RXFIFORST)
		max_rx_reset(ch);
	if (send && !quirks->send_before_reset)
		max_framer_send(ch);

	if (value & CQCTRL_ESTCOM)
		max_wakeup_start(ch, CQCTRL_ESTCOM);
	else if (value & CQCTRL_WUPULS)
		max_wakeup_start(ch, CQCTRL_WUPULS);
}

static void max_write_chanstat(struct max_channel *ch, u8 value)
{
	if (value & CHANSTAT_RST) {
		max_reset_port(ch);
		max_power_update(ch->max);
		/* The false L+ flags count as a fault. */
		max_change_flags(ch->max, INT_TXERROR(ch->index) | INT_RXERROR(ch->index),
				 INT_STATUS);
		return;
	}
	if (PORT_REG(ch, REG_CHANSTAT) & ~value & CHANSTAT_FRAMEREN) {
		max_wakeup_abort(ch);
		max_framer_abort(ch);
		ch->tick_at = SIM_NEVER;
	}
	max_store(ch->max, REG_CHANSTAT + ch->index, value, CHANSTAT_FRAMEREN);
}

static void max_trigger(struct max_state *max, u8 value)
{
	u8 number = FIELD_GET(TRIGGER_NUMBER, value);
	unsigned int i;

	for (i = 0; i < SIM_CHIP_PORTS; i++) {
		u8 assigned = max->regs[REG_TRIGASSGN + i];

		if ((assigned & TRIGASSGN_TRIGEN) &&
		    (!number || number == FIELD_GET(TRIGASSGN_NUMBER, assigned)))
			max_framer_send(&max->channels[i]);
	}
}

static void max_write(struct max_state *max, unsigned int reg, u8 value, bool in_burst)
{
	struct max_channel *ch = &max->channels[reg & 1];

	switch (reg) {
	case REG_TXRXDATA ... REG_TXRXDATA + 1:
		max_tx_write(ch, value, in_burst);
		break;
	case REG_INTERRUPTEN:
		max->regs[reg] = value;
		max_change_flags(max, 0, 0);
		break;
	case REG_CQCTRL ... REG_CQCTRL + 1:
		max_write_cqctrl(ch, value);
		break;
	case REG_CHANSTAT ... REG_CHANSTAT + 1:
		max_write_chanstat(ch, value);
		break;
	case REG_TRIGGER:
		max_trigger(max, value);
		break;
	case REG_LEDCTRL:
	case REG_CYCLTMR ... REG_CYCLTMR + 1:
		max->regs[reg] = value;
		break;
	case REG_DEVICEDLY ... REG_DEVICEDLY + 1:
		max_store(max, reg, value, U8_MAX ^ DEVICEDLY_DELAYERR);
		break;
	case REG_TRIGASSGN ... REG_TRIGASSGN + 1:
		max_store(max, reg, value, TRIGASSGN_NUMBER | TRIGASSGN_TRIGEN);
		break;
	case REG_IOSTCFG ... REG_IOSTCFG + 1:
		max_store(max, reg, value, U8_MAX ^ (IOSTCFG_DILEVEL | IOSTCFG_CQLEVEL));
		max_power_update(max);
		break;
	case REG_CLOCK:
		if ((max->regs[reg] ^ value) & CLOCK_SOURCE)
			max->clock_valid_at = max->chip->now + CLOCK_SETTLE_NS;
		max_store(max, reg, value, U8_MAX ^ CLOCK_EXTCLKMIS);
		max_power_update(max);
		break;
	case REG_MSGCTRL ... REG_MSGCTRL + 1:
	case REG_CQCFG ... REG_CQCFG + 1:
	case REG_LPCNFG ... REG_LPCNFG + 1:
	case REG_DRVRCURRLIM:
		if (max->regs[reg] == value)
			break;
		max->regs[reg] = value;
		max_power_update(max);
		break;
	}
}

static u8 max_first_octet(const struct max_state *max)
{
	u8 value = FIRST_OCTET_JUNK | (max->chip->irq_pins ? FIRST_OCTET_IRQ : 0);
	u8 flags = max->regs[REG_INTERRUPT];
	unsigned int i;

	for (i = 0; i < SIM_CHIP_PORTS; i++) {
		if (!(max->regs[REG_MSGCTRL + i] & MSGCTRL_RMESSGRDYEN))
			continue;
		if (flags & INT_RXREADY(i))
			value |= FIRST_OCTET_RRDY(i);
		if (flags & INT_RXERROR(i))
			value |= FIRST_OCTET_RERR(i);
	}
	return value;
}

/* One octet of a command, at @position since chip select. Returns MISO, or -1 if not driven. */
static int max_clock_octet(struct max_state *max, unsigned int position, u8 mosi)
{
	unsigned int reg = max->address;
	u8 echo = max->last_mosi;

	max->last_mosi = mosi;
	if (!position) {
		max->command = mosi;
		max->address = FIELD_GET(CMD_REGISTER, mosi);
		max->addressed = FIELD_GET(CMD_ADDRESS, mosi) == max->chip->address;
		return max->addressed ? max_first_octet(max) : -1;
	}

	if (!max->addressed) {
		if (position == 1 && (max->command & ~CMD_ADDRESS) == REG_TRIGGER)
			max_trigger(max, mosi);
		return -1;
	}

	if (reg == REG_COUNT - 1 && max->chip->quirks.burst_wraps)
		max->address = 0;
	else if (reg > REG_TXRXDATA + 1 && reg < REG_COUNT)
		max->address++;

	if (max->command & CMD_READ)
		return reg < REG_COUNT ? max_read(max, reg) : 0;
	max_write(max, reg, mosi, position > 1);
	return echo;
}

static void max_schedule(struct sim_chip *chip)
{
	struct max_state *max = chip->state;
	u64 next = max->power_at, wake = max->power_at;
	unsigned int i;

	for (i = 0; i < SIM_CHIP_PORTS; i++) {
		const struct max_channel *ch = &max->channels[i];

		wake = min(wake, ch->wakeup.at);
		if (ch->phase != PHASE_AWAITING)
			wake = min(wake, ch->tick_at);

		/* A host that polls for its replies does not need the timer. */
		if (ch->phase == PHASE_RECEIVING && !ch->wakeup.step &&
		    !(max->regs[REG_INTERRUPTEN] & (INT_RXREADY(i) | INT_RXERROR(i))))
			next = min(next, ch->framer_at);
		else
			wake = min(wake, ch->framer_at);
	}
	chip->next = min(next, wake);
	chip->wake = wake;
}

static void max_transfer(struct sim_chip *chip, const struct sim_transfer *transfer)
{
	struct max_state *max = chip->state;
	u64 time = transfer->start;
	unsigned int i;

	for (i = 0; i < transfer->len; i++) {
		u8 mosi = transfer->tx ? transfer->tx[i] : 0;
		int miso;

		time += transfer->octet_ns;
		sim_chip_advance(chip, time);
		miso = max_clock_octet(max, transfer->offset + i, mosi);
		if (miso >= 0 && transfer->rx)
			transfer->rx[i] = miso;
	}
}

static void max_run(struct sim_chip *chip)
{
	struct max_state *max = chip->state;
	unsigned int i;

	if (max->power_at <= chip->now)
		max_power_run(max);
	for (i = 0; i < SIM_CHIP_PORTS; i++) {
		struct max_channel *ch = &max->channels[i];

		max_framer_run(ch);
		if (ch->wakeup.at <= chip->now)
			sim_wakeup_run(&ch->wakeup);
	}
}

static unsigned int max_leds(const struct sim_port *port)
{
	const struct max_state *max = port->chip->state;
	u8 control = max->regs[REG_LEDCTRL] >> (4 * port->index);
	u8 flags = max->regs[REG_INTERRUPT];
	bool ld1 = control & LEDCTRL_LEDEN1;
	bool ld2 = control & LEDCTRL_LEDEN2;

	if (control & LEDCTRL_RXRDYEN)
		ld1 = flags & INT_RXREADY(port->index);
	if (control & LEDCTRL_RXERREN)
		ld2 = flags & INT_RXERROR(port->index);
	return ld1 | ld2 << 1;
}

static int max_show_registers(struct sim_chip *chip, char *page)
{
	u8 values[REG_COUNT];
	unsigned int reg;

	for (reg = 0; reg < REG_COUNT; reg++)
		values[reg] = max_peek(chip->state, reg);
	return sysfs_emit(page, "%*ph\n", REG_COUNT, values);
}

static void max_describe(const struct sim_chip *chip, struct sim_firmware *firmware)
{
	int i;

	sim_firmware_add_u32(firmware, SIM_FIRMWARE_CHIP, "maxim,chip-address", chip->address);
	if (chip->clock == SIM_CLOCK_CRYSTAL)
		sim_firmware_add_u32(firmware, SIM_FIRMWARE_CHIP, "maxim,crystal-frequency",
				     SIM_CRYSTAL_HZ);
	if (sim_chip_feeds_clock(chip))
		sim_firmware_add_flag(firmware, SIM_FIRMWARE_CHIP, "maxim,clock-output");
	if (chip->cq_current_limit_microamp)
		sim_firmware_add_u32(firmware, SIM_FIRMWARE_CHIP, "maxim,cq-current-limit-microamp",
				     chip->cq_current_limit_microamp);
	for (i = 0; i < SIM_CHIP_PORTS; i++)
		if (chip->ports[i].leds)
			sim_firmware_add_flag(firmware, i, "maxim,leds");
}

static const char *const max_quirk_names[] = {
	"irq_read_clears_ready",
	"faulty_reply_discarded",
	"silence_leaves_length",
	"reply_replaces_unread",
	"message_replaces_kept",
	"silence_sets_size_error",
	"rx_error_stops_timer",
	"send_waits_for_timer",
	"tx_reset_spares_frame",
	"send_before_reset",
	"estcom_leaves_reply",
	"estcom_clean",
	"estcom_slow",
	"estcom_unabortable",
	"errors_always_rearm",
	"invcq_inverts_level",
	"burst_wraps",
	"miso_floats_high",
	"window_from_ten_bits",
	"level_off_by_one",
	"wrong_inserted_checksum",
	"unlimited_lplus_drops_out",
	"late_supply_needs_reset",
	NULL,
};

const struct sim_model sim_max14819_model = {
	.modalias = "max14819",
	.quirks = max_quirk_names,
	.max_hz = 20000000,
	.state_size = sizeof(struct max_state),
	.describe = max_describe,
	.reset = max_reset,
	.transfer = max_transfer,
	.run = max_run,
	.schedule = max_schedule,
	.reply = max_framer_reply,
	.conditions_changed = max_conditions_changed,
	.clock_output = max_clock_output,
	.leds = max_leds,
	.show_registers = max_show_registers,
};
