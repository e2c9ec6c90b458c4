// SPDX-License-Identifier: GPL-2.0
/* ADIOL100 model: the SPI interface, registers, interrupts and clock */

#include <linux/sysfs.h>

#include "adiol100.h"

#define REVISION    0x0001
#define ID_ADIOL100 0x0100
#define ID_ADIOL101 0x0101

#define LPLUS_LIMIT_AT_RESET 0x32
#define LED_ALWAYS	     0xffff

void adi_update_pins(struct adi_state *adi)
{
	const u16 *regs = adi->regs;
	unsigned int i;

	sim_irq_set(adi->chip, SIM_PIN_CHIP,
		    regs[REG_INTERRUPTG] & regs[REG_INTERRUPTG_EN] & GLOBAL_FLAGS);
	for (i = 0; i < SIM_CHIP_PORTS; i++, regs += PORT_STRIDE)
		sim_irq_set(adi->chip, SIM_PIN_PORT(i), regs[REG_INTERRUPT] & regs[REG_INTEN]);
}

/* Flags latch whether or not they are enabled. */
void adi_raise(struct adi_channel *ch, u16 flags)
{
	PORT_REG(ch, REG_INTERRUPT) |= flags;
	adi_update_pins(ch->adi);
}

/* Whether there is one at the input that ClockCfg selects. */
bool adi_has_clock(const struct sim_chip *chip)
{
	const struct adi_state *adi = chip->state;
	u16 source = FIELD_GET(CLOCK_SOURCE, adi->regs[REG_CLOCKCFG]);
	const struct sim_chip *feeder;

	if (chip->clock_lost)
		return false;
	if (chip->clock == SIM_CLOCK_CRYSTAL)
		return source == CLOCK_CRYSTAL;

	feeder = chip->board->chips[chip->index - 1];
	return source == CLOCK_EXTERNAL && feeder->model->clock_output(feeder);
}

static bool adi_clock_output(const struct sim_chip *chip)
{
	const struct adi_state *adi = chip->state;

	return (adi->regs[REG_CLOCKCFG] & CLOCK_CLKOEN) && adi_has_clock(chip);
}

/* The values after a reset are not known. These trip a driver that relies on zeros. */
static void adi_reset_port(struct adi_channel *ch)
{
	unsigned int reg;

	adi_framer_reset(ch);
	adi_power_reset(ch);
	for (reg = REG_RXFIFOSTAT; reg <= REG_INTEN; reg++)
		PORT_REG(ch, reg) = 0;
	PORT_REG(ch, REG_FRAMCTRL1) = CTRL1_TXKEEPMSG;
	PORT_REG(ch, REG_CQSET) = PIN_INVERT;
	PORT_REG(ch, REG_DICFG) = PIN_INVERT;
	PORT_REG(ch, REG_LPCFG) = LPLUS_LIMIT_AT_RESET;
	PORT_REG(ch, REG_LPFETPROTECT) = U16_MAX;
	PORT_REG(ch, REG_LPRETRY) = 0;
	ch->adi->regs[REG_BURST_A + ch->index] = 0;
}

/* The red sequence of the LED that the board has at a port. The green one follows. */
static unsigned int adi_led_register(unsigned int port)
{
	return port ? REG_LED3RSEQ : REG_LED1RSEQ;
}

static void adi_reset(struct sim_chip *chip)
{
	struct adi_state *adi = chip->state;
	unsigned int i;

	adi->chip = chip;
	adi->had_power = sim_chip_has_power(chip);
	adi->addressed = false;
	memset(adi->regs, 0, sizeof(adi->regs));
	adi->regs[REG_REVISIONID] = REVISION;
	adi->regs[REG_DEVICEID] = chip->model_id == SIM_ADIOL101 ? ID_ADIOL101 : ID_ADIOL100;

	for (i = 0; i < SIM_CHIP_PORTS; i++) {
		struct adi_channel *ch = &adi->channels[i];

		ch->adi = adi;
		ch->port = &chip->ports[i];
		ch->index = i;
		adi_reset_port(ch);
		adi->regs[adi_led_register(i)] = LED_ALWAYS;
	}
	adi_power_update(adi);
}

static void adi_conditions_changed(struct sim_chip *chip)
{
	struct adi_state *adi = chip->state;

	if (adi->had_power == sim_chip_has_power(chip))
		adi_power_update(adi);
	else
		adi_reset(chip);
}

/* The port that a direct register belongs to, with *@reg made that of port A; or NULL. */
static struct adi_channel *adi_decode(struct adi_state *adi, unsigned int *reg)
{
	unsigned int index = *reg / PORT_STRIDE, own = *reg % PORT_STRIDE;

	if (index >= SIM_CHIP_PORTS || own < REG_RXFIFOSTAT || own > REG_INTEN)
		return NULL;
	*reg = own;
	return &adi->channels[index];
}

static u16 adi_levels(const struct adi_channel *ch)
{
	bool cq = sim_line_cq(ch->port) ^ !!(PORT_REG(ch, REG_CQSET) & PIN_INVERT);
	bool di = sim_line_pin2(ch->port) ^ !!(PORT_REG(ch, REG_DICFG) & PIN_INVERT);

	return (cq ? INT_CQLEVEL : 0) | (di ? INT_DILEVEL : 0);
}

static u16 adi_peek(struct adi_state *adi, unsigned int reg)
{
	u16 value = reg < REG_COUNT ? adi->regs[reg] : 0;
	struct adi_channel *ch = adi_decode(adi, &reg);

	if (ch && reg == REG_RXFIFOSTAT)
		return value | adi_rx_level(ch);
	if (ch && reg == REG_STATUS)
		return value | adi_levels(ch) | (adi_rx_level(ch) ? INT_RXDARDY : 0);
	return value;
}

static u16 adi_read(struct adi_state *adi, unsigned int reg)
{
	const struct sim_quirks *quirks = &adi->chip->quirks;
	struct adi_channel *ch;
	u16 value;

	/* Nothing tells this chip when the one that clocks it changes. */
	if (reg == REG_INTERRUPTG)
		adi_power_update(adi);

	value = adi_peek(adi, reg);
	ch = adi_decode(adi, &reg);
	if (reg == REG_INTERRUPTG)
		adi->regs[reg] &= ~GLOBAL_FLAGS;
	else if (ch && reg == REG_INTERRUPT)
		PORT_REG(ch, reg) = 0;
	else if (ch && reg == REG_RXFIFOSTAT && !quirks->errors_outlast_reading)
		PORT_REG(ch, reg) = 0;

	if (quirks->standing_faults_interrupt)
		adi_power_update(adi);
	else
		adi_update_pins(adi);
	return value;
}

static void adi_write_port(struct adi_channel *ch, unsigned int reg, u16 value)
{
	if (reg == REG_FRAMCTRL1) {
		adi_write_ctrl1(ch, value);
	} else if (reg == REG_FRAMCTRL2 && !(value & CTRL2_CHANRST)) {
		adi_write_ctrl2(ch, value);
	} else if (reg >= REG_FRAMCTRL2) {
		if (reg == REG_FRAMCTRL2)
			adi_reset_port(ch);
		else
			PORT_REG(ch, reg) = value;
		adi_power_update(ch->adi);
	}
}

static void adi_write(struct adi_state *adi, unsigned int reg, u16 value)
{
	struct adi_channel *ch = adi_decode(adi, &reg);

	if (ch) {
		adi_write_port(ch, reg, value);
		return;
	}
	if (reg == REG_INTERRUPTG || reg == REG_REVISIONID || reg == REG_DEVICEID ||
	    reg >= REG_COUNT)
		return;
	adi->regs[reg] = value;
	if (reg == REG_INTERRUPTG_EN || reg == REG_CLOCKCFG)
		adi_power_update(adi);
}

static void adi_go_to(struct adi_state *adi, unsigned int reg)
{
	adi->reg = reg;
	adi->taken = 0;
}

/* A burst stays at a FIFO for the length set for it. Returns its port, or NULL if it is past. */
static struct adi_channel *adi_burst_fifo(struct adi_state *adi)
{
	unsigned int reg = adi->reg;
	struct adi_channel *ch = adi_decode(adi, &reg);
	u16 burst;

	if (!ch || reg != REG_TXRXDATA)
		return NULL;

	burst = adi->regs[REG_BURST_A + ch->index];
	if (adi->taken <
	    (adi->reading ? FIELD_GET(BURST_READ, burst) : FIELD_GET(BURST_WRITE, burst)))
		return ch;
	adi_go_to(adi, adi->reg + 1);
	return NULL;
}

/* One octet after the command. Returns MISO, which is junk unless it is data being read. */
static u8 adi_clock_octet(struct adi_state *adi, u8 mosi)
{
	struct adi_channel *ch = adi_burst_fifo(adi);

	if (ch) {
		adi->taken++;
		if (adi->reading)
			return adi_rx_read(ch);
		adi_tx_write(ch, mosi);
		return SIM_JUNK;
	}
	if (adi->reg == REG_EXTRAPAGE) {
		adi_go_to(adi, REG_PAGED + mosi);
		return SIM_JUNK;
	}

	if (!adi->taken++) {
		adi->word = adi->reading ? adi_read(adi, adi->reg) : mosi << 8;
		return adi->reading ? adi->word >> 8 : SIM_JUNK;
	}
	if (!adi->reading)
		adi_write(adi, adi->reg, adi->word | mosi);
	adi_go_to(adi, adi->reg + 1);
	return adi->reading ? adi->word & U8_MAX : SIM_JUNK;
}

static void adi_transfer(struct sim_chip *chip, const struct sim_transfer *transfer)
{
	struct adi_state *adi = chip->state;
	unsigned int i;

	for (i = 0; i < transfer->len; i++) {
		u8 mosi = transfer->tx ? transfer->tx[i] : 0;
		u8 miso = SIM_JUNK;

		sim_chip_advance(chip, transfer->start + (u64)(i + 1) * transfer->octet_ns);
		if (!transfer->offset && !i) {
			adi->addressed = FIELD_GET(CMD_ADDRESS, mosi) == chip->address;
			adi->reading = mosi & CMD_READ;
			adi_go_to(adi, FIELD_GET(CMD_REGISTER, mosi));
		} else if (adi->addressed) {
			miso = adi_clock_octet(adi, mosi);
		}
		if (adi->addressed && transfer->rx)
			transfer->rx[i] = miso;
	}
}

static void adi_schedule(struct sim_chip *chip)
{
	const u16 endings = INT_DELAYERR | INT_RXERR | INT_RXDARDY;
	struct adi_state *adi = chip->state;
	unsigned int i;

	chip->next = SIM_NEVER;
	chip->wake = SIM_NEVER;
	for (i = 0; i < SIM_CHIP_PORTS; i++) {
		const struct adi_channel *ch = &adi->channels[i];
		u64 end = ch->phase == PHASE_RECEIVING ? ch->rx.end_at : SIM_NEVER;
		u64 wake = min3(ch->wakeup.at, ch->lplus_at, ch->driver_at);

		if (ch->phase != PHASE_AWAITING)
			wake = min(wake, ch->tick_at);
		/* A host that polls for its replies does not need the timer. */
		if (ch->wakeup.step || (PORT_REG(ch, REG_INTEN) & endings))
			wake = min(wake, end);
		chip->wake = min(chip->wake, wake);
		chip->next = min3(chip->next, wake, end);
	}
}

static void adi_run(struct sim_chip *chip)
{
	struct adi_state *adi = chip->state;
	unsigned int i;

	for (i = 0; i < SIM_CHIP_PORTS; i++) {
		adi_power_run(&adi->channels[i]);
		adi_framer_run(&adi->channels[i]);
	}
}

/* Blinking is not modelled: a colour counts as lit if it is so for the whole sequence. */
static unsigned int adi_leds(const struct sim_port *port)
{
	const struct adi_state *adi = port->chip->state;
	const u16 *sequence = &adi->regs[adi_led_register(port->index)];

	return (sequence[0] == LED_ALWAYS) | (sequence[1] == LED_ALWAYS) << 1;
}

static int adi_show_registers(struct sim_chip *chip, char *page)
{
	unsigned int reg;
	int size = 0;

	for (reg = 0; reg < REG_COUNT; reg++)
		size += sysfs_emit_at(page, size, "%04x%c", adi_peek(chip->state, reg),
				      reg == REG_PAGED - 1 || reg == REG_COUNT - 1 ? '\n' : ' ');
	return size;
}

static void adi_describe(const struct sim_chip *chip, struct sim_firmware *firmware)
{
	int i;

	sim_firmware_add_u32(firmware, SIM_FIRMWARE_CHIP, "adi,chip-address", chip->address);
	if (chip->clock == SIM_CLOCK_PREVIOUS)
		sim_firmware_add_flag(firmware, SIM_FIRMWARE_CHIP, "adi,external-clock");
	if (sim_chip_feeds_clock(chip))
		sim_firmware_add_flag(firmware, SIM_FIRMWARE_CHIP, "adi,clock-output");
	if (chip->cq_current_limit_microamp)
		sim_firmware_add_u32(firmware, SIM_FIRMWARE_CHIP, "adi,cq-current-limit-microamp",
				     chip->cq_current_limit_microamp);
	for (i = 0; i < SIM_CHIP_PORTS; i++)
		if (chip->ports[i].leds)
			sim_firmware_add_u32(firmware, i, "adi,led", i ? 3 : 1);
}

static const char *const adi_quirk_names[] = {
	"faulty_reply_discarded",
	"silence_sets_size_error",
	"rx_error_stops_timer",
	"send_waits_for_timer",
	"tx_reset_spares_frame",
	"estcom_leaves_reply",
	"estcom_clean",
	"estcom_slow",
	"estcom_unabortable",
	"miso_floats_high",
	"window_from_ten_bits",
	"rate_is_writable",
	"errors_outlast_reading",
	"standing_faults_interrupt",
	NULL,
};

const struct sim_model sim_adiol100_model = {
	.modalias = "adiol100",
	.quirks = adi_quirk_names,
	.port_pins = true,
	.max_hz = 26000000,
	.state_size = sizeof(struct adi_state),
	.describe = adi_describe,
	.reset = adi_reset,
	.transfer = adi_transfer,
	.run = adi_run,
	.schedule = adi_schedule,
	.reply = adi_framer_reply,
	.conditions_changed = adi_conditions_changed,
	.clock_output = adi_clock_output,
	.leds = adi_leds,
	.show_registers = adi_show_registers,
};
