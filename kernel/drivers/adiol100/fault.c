// SPDX-License-Identifier: GPL-2.0
/*
 * ADIOL100: faults of the supply, the ports and the chip itself
 *
 * It is not known whether a fault that stands sets its flag again. So one that has interrupted is
 * muted until a check finds it gone.
 */
#include "adiol100.h"

/*
 * The watchdog and the CRC are off, so enabling their interrupts does nothing. It gives the
 * register a value that tells a chip which is set up from a stuck line, and from a reset.
 */
#define ADIOL100_GLOBAL_MARK (ADIOL100_GLOBAL_WATCHDOG | ADIOL100_GLOBAL_CRC)

int adiol100_set_global_interrupts(struct adiol100 *chip)
{
	u8 enable = ADIOL100_GLOBAL_MARK | (ADIOL100_GLOBAL_FAULTS & ~chip->muted);
	const u8 *before;
	int err;

	/* A write must not wipe out the evidence of a reset. */
	if (!chip->lost) {
		if (enable ==
		    FIELD_GET(ADIOL100_GLOBAL_FLAGS, chip->bus.shadow[ADIOL100_GLOBAL_EN]))
			return 0;
		before = adiol100_queue_read(chip, ADIOL100_GLOBAL_EN);
		err = adiol100_run(chip);
		if (err)
			return err;
		chip->lost = !adiol100_is_intact(chip, before);
	}

	err = adiol100_set(chip, ADIOL100_GLOBAL_EN, FIELD_PREP(ADIOL100_GLOBAL_FLAGS, enable));
	if (err)
		chip->lost = true;

	return err;
}

bool adiol100_is_intact(const struct adiol100 *chip, const u8 *global_enables)
{
	return !chip->lost && adiol100_word(global_enables) == chip->bus.shadow[ADIOL100_GLOBAL_EN];
}

int adiol100_note_global_faults(struct adiol100 *chip, u16 global)
{
	u8 faults = FIELD_GET(ADIOL100_GLOBAL_FLAGS, global) & ADIOL100_GLOBAL_FAULTS;

	if (!faults)
		return 0;

	chip->seen |= faults;
	chip->xcvr.attention |= !!(faults & ~chip->muted);
	chip->muted |= faults;

	return adiol100_set_global_interrupts(chip);
}

/* The chip cannot be told never to retry, so the driver does not let it. */
static int adiol100_hold_off(struct adiol100 *chip, unsigned int p, u16 faults)
{
	const struct iolink_channel *channel = &chip->channels[p];

	if (!(faults & ADIOL100_INT_LPLUS_ERROR) || !channel->power || channel->lplus_retry_ms)
		return 0;
	chip->ports[p].held_off = true;

	return adiol100_switch_lplus(chip, p, false);
}

/* For whoever has read, and so cleared, the flags of a port */
int adiol100_note_port_faults(struct adiol100 *chip, unsigned int p, u16 flags)
{
	struct adiol100_port *port = &chip->ports[p];
	u16 faults = flags & ADIOL100_INT_FAULTS;

	if (likely(!faults))
		return 0;

	port->seen |= faults;
	chip->xcvr.attention |= !!(faults & ~port->muted);
	port->muted |= faults;

	return adiol100_hold_off(chip, p, faults) ?: adiol100_set_interrupts(chip, p);
}

static int adiol100_check_port(struct adiol100 *chip, unsigned int p, u16 status)
{
	struct iolink_channel *channel = &chip->channels[p];
	struct adiol100_port *port = &chip->ports[p];
	u16 bits = port->seen | status;

	channel->faults = 0;
	if ((bits & ADIOL100_INT_LPLUS_ERROR) || port->held_off)
		channel->faults |= IOLINK_FAULT_LPLUS_OVERLOAD;
	if (bits & ADIOL100_INT_LPLUS_LOW)
		channel->faults |= IOLINK_FAULT_LPLUS_LOW;
	if (bits & ADIOL100_INT_CQ_ERROR)
		channel->faults |= IOLINK_FAULT_CQ_SHORT;

	port->muted = status & ADIOL100_INT_FAULTS;

	return adiol100_hold_off(chip, p, status) ?: adiol100_set_interrupts(chip, p);
}

static int adiol100_check_chip(struct adiol100 *chip, u16 global)
{
	u8 states = FIELD_GET(ADIOL100_GLOBAL_STATES, global);
	u32 faults = 0;
	u8 bits;

	chip->seen |= FIELD_GET(ADIOL100_GLOBAL_FLAGS, global);
	bits = chip->seen | states;
	if (bits & ADIOL100_GLOBAL_SUPPLY_LOW)
		faults |= IOLINK_FAULT_SUPPLY_LOW;
	if (bits & ADIOL100_GLOBAL_UNDERVOLTAGE)
		faults |= IOLINK_FAULT_UNDERVOLTAGE;
	if (bits & ADIOL100_GLOBAL_HOT)
		faults |= IOLINK_FAULT_HOT;
	if (bits & ADIOL100_GLOBAL_OVERHEATED)
		faults |= IOLINK_FAULT_OVERHEATED;
	/* A crystal that is starting may set the flag. */
	if (states & ADIOL100_GLOBAL_NO_CLOCK)
		faults |= IOLINK_FAULT_NO_CLOCK;
	chip->xcvr.faults = faults;

	chip->muted = states & ADIOL100_GLOBAL_FAULTS;

	return adiol100_set_global_interrupts(chip);
}

int adiol100_check(struct iolink_transceiver *xcvr)
{
	struct adiol100 *chip = to_adiol100(xcvr);
	const u8 *global = adiol100_queue_read(chip, ADIOL100_GLOBAL);
	const u8 *status_a = adiol100_queue_read(chip, ADIOL100_STATUS(0));
	const u8 *status_b = adiol100_queue_read(chip, ADIOL100_STATUS(1));
	const u8 *enables = adiol100_queue_read(chip, ADIOL100_GLOBAL_EN);
	u16 status[ADIOL100_PORTS];
	unsigned int p;
	int err;

	err = adiol100_run(chip);
	if (err)
		return err;

	if (!adiol100_is_intact(chip, enables)) {
		/* Whatever else was read from such a chip means nothing. */
		chip->lost = true;
		xcvr->faults = IOLINK_FAULT_RESET;
		for (p = 0; p < ADIOL100_PORTS; p++)
			xcvr->channels[p].faults = 0;
		return 0;
	}

	status[0] = adiol100_word(status_a);
	status[1] = adiol100_word(status_b);
	err = adiol100_check_chip(chip, adiol100_word(global));
	for (p = 0; !err && p < ADIOL100_PORTS; p++)
		err = adiol100_check_port(chip, p, status[p]);
	if (err)
		return err;

	chip->seen = 0;
	for (p = 0; p < ADIOL100_PORTS; p++)
		chip->ports[p].seen = 0;

	return 0;
}
