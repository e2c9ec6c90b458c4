// SPDX-License-Identifier: GPL-2.0
/*
 * MAX14819: faults of the supply, the ports and the chip itself
 *
 * A fault interrupts when it begins, but its end has to be polled for. A reset and a missing
 * clock never interrupt.
 */
#include <linux/jiffies.h>

#include "max14819.h"

#define MAX14819_FAULT_PASSES 3

static int max14819_read_port_faults(struct max14819 *chip, unsigned int p, bool *latched)
{
	struct max14819_port *port = &chip->ports[p];
	int value = max14819_read(chip, MAX14819_CHANSTAT(p));
	u8 seen;

	if (value < 0)
		return value;

	port->live = FIELD_GET(MAX14819_CHANSTAT_LIVE, value);
	seen = port->live | FIELD_GET(MAX14819_CHANSTAT_LATCHED, value);
	port->seen |= seen;
	*latched |= value & MAX14819_CHANSTAT_LATCHED;

	/* No current flows once the switch has opened, but the overload is why L+ is down. */
	if (!(port->live & MAX14819_CHANSTAT_LPLUS_LOW))
		port->tripped = false;
	else if ((seen & MAX14819_CHANSTAT_OVERLOAD) && chip->channels[p].power)
		port->tripped = true;

	return 0;
}

static int max14819_read_chip_faults(struct max14819 *chip, bool *latched)
{
	/* On its own, so that no burst comes near RevID. */
	int value = max14819_read(chip, MAX14819_STATUS);

	if (value < 0)
		return value;

	chip->live = FIELD_GET(MAX14819_STATUS_LIVE, value);
	chip->seen |= chip->live | FIELD_GET(MAX14819_STATUS_LATCHED, value);
	*latched |= value & MAX14819_STATUS_LATCHED;

	return 0;
}

/*
 * Gather the faults for the next check. A new one may not interrupt while an older one is unread,
 * so go on until a pass finds nothing latched.
 */
int max14819_read_faults(struct max14819 *chip)
{
	unsigned int pass, p;
	bool latched = true;
	int err;

	chip->faults_stale = true;

	for (pass = 0; latched && pass < MAX14819_FAULT_PASSES; pass++) {
		latched = false;
		for (p = 0; p < MAX14819_PORTS; p++) {
			err = max14819_read_port_faults(chip, p, &latched);
			if (err)
				return err;
		}
		err = max14819_read_chip_faults(chip, &latched);
		if (err)
			return err;
	}
	chip->faults_stale = latched;

	return 0;
}

/* Drop what is past. The next check finds what is still there. */
int max14819_forget_faults(struct max14819 *chip)
{
	int err = max14819_read_faults(chip);
	unsigned int p;

	for (p = 0; p < MAX14819_PORTS; p++) {
		chip->ports[p].seen = 0;
		chip->ports[p].tripped = false;
	}
	chip->seen = 0;
	chip->faults_stale = true;

	return err;
}

static bool max14819_fault_may_end(const struct max14819 *chip)
{
	unsigned int p;

	for (p = 0; p < MAX14819_PORTS; p++) {
		u8 live = chip->ports[p].live;

		if (!chip->channels[p].power)
			live &= ~MAX14819_CHANSTAT_LPLUS_LOW;
		if (live)
			return true;
	}

	return chip->live;
}

static u32 max14819_take_port_faults(struct max14819_port *port)
{
	u8 bits = port->seen | port->live;
	u32 faults = 0;

	if ((bits & MAX14819_CHANSTAT_OVERLOAD) || port->tripped)
		faults |= IOLINK_FAULT_LPLUS_OVERLOAD;
	if (bits & MAX14819_CHANSTAT_LPLUS_LOW)
		faults |= IOLINK_FAULT_LPLUS_LOW;
	if (bits & MAX14819_CHANSTAT_CQ_FAULT)
		faults |= IOLINK_FAULT_CQ_SHORT;
	port->seen = 0;

	return faults;
}

static u32 max14819_take_chip_faults(struct max14819 *chip)
{
	u8 bits = chip->seen | chip->live;
	u32 faults = 0;

	if (bits & MAX14819_STATUS_SUPPLY_LOW)
		faults |= IOLINK_FAULT_SUPPLY_LOW;
	if (bits & MAX14819_STATUS_UNDERVOLTAGE)
		faults |= IOLINK_FAULT_UNDERVOLTAGE;
	if (bits & MAX14819_STATUS_HOT)
		faults |= IOLINK_FAULT_HOT;
	if (bits & MAX14819_STATUS_OVERHEATED)
		faults |= IOLINK_FAULT_OVERHEATED;
	chip->seen = 0;

	return faults;
}

int max14819_check(struct iolink_transceiver *xcvr)
{
	struct max14819 *chip = to_max14819(xcvr);
	unsigned int p;
	int clock, err;

	/* This value is neither that after a reset nor that of a stuck line. */
	clock = max14819_read(chip, MAX14819_CLOCK);
	if (clock < 0)
		return clock;

	if ((clock & ~MAX14819_CLOCK_MISSING) != chip->clock || chip->corrupted) {
		/* Whatever else was read from such a chip means nothing. */
		xcvr->faults = IOLINK_FAULT_RESET;
		for (p = 0; p < MAX14819_PORTS; p++)
			xcvr->channels[p].faults = 0;
		chip->corrupted = true;
		chip->bus.known = 0;
		return 0;
	}

	/* With attention set, the interrupt has just read them. */
	if (chip->faults_stale || (!xcvr->attention && max14819_fault_may_end(chip))) {
		err = max14819_read_faults(chip);
		if (err)
			return err;
	}

	for (p = 0; p < MAX14819_PORTS; p++)
		xcvr->channels[p].faults = max14819_take_port_faults(&chip->ports[p]);
	xcvr->faults = max14819_take_chip_faults(chip);
	if ((clock & MAX14819_CLOCK_MISSING) && time_is_before_jiffies64(chip->clock_settles))
		xcvr->faults |= IOLINK_FAULT_NO_CLOCK;

	return 0;
}
