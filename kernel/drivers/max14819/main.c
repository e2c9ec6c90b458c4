// SPDX-License-Identifier: GPL-2.0
/*
 * MAX14819 dual IO-Link master transceiver: probing and setting up
 */
#include <linux/delay.h>
#include <linux/jiffies.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/pm.h>

#include "max14819.h"

#define MAX14819_CLOCK_SETTLE_MS 100

/* For a supply that has only just been switched on */
#define MAX14819_IDENTIFY_TRIES	   6
#define MAX14819_IDENTIFY_PAUSE_MS 20

/* A running clock is left alone, because it may feed other chips. */
static int max14819_start_clock(struct max14819 *chip)
{
	int value = max14819_read(chip, MAX14819_CLOCK);

	if (value < 0)
		return value;
	if ((value & ~MAX14819_CLOCK_MISSING) == chip->clock)
		return 0;

	chip->clock_settles = get_jiffies_64() + msecs_to_jiffies(MAX14819_CLOCK_SETTLE_MS);

	return max14819_set(chip, MAX14819_CLOCK, chip->clock);
}

static int max14819_reset(struct max14819 *chip)
{
	unsigned int p;
	int err;

	/* This comes first because it also takes the transmitters away from their pins. */
	err = max14819_start_clock(chip);
	if (err)
		return err;

	for (p = 0; p < MAX14819_PORTS; p++) {
		err = max14819_reset_port(chip, p, 0);
		if (err)
			return err;
		chip->ports[p].state = MAX14819_IDLE;
		chip->ports[p].line = IOLINK_LINE_OFF;
	}

	for (p = 0; p < MAX14819_PORTS; p++) {
		err = max14819_apply_line(chip, p, IOLINK_LINE_OFF);
		if (err)
			return err;
	}

	chip->leds = 0;
	err = max14819_set(chip, MAX14819_LEDCTRL, chip->leds);
	if (err)
		return err;

	err = max14819_set_limits(&chip->xcvr);
	if (err)
		return err;

	err = max14819_read(chip, MAX14819_INT);
	if (err < 0)
		return err;
	chip->unserved = 0;

	return max14819_forget_faults(chip);
}

static int max14819_setup(struct iolink_transceiver *xcvr)
{
	struct max14819 *chip = to_max14819(xcvr);
	int err;

	chip->bus.known = 0;
	err = max14819_reset(chip);
	chip->corrupted = err;

	return err;
}

static int max14819_set_led(struct iolink_transceiver *xcvr, unsigned int p, enum iolink_led led,
			    bool on)
{
	u8 bit = led == IOLINK_LED_RED ? MAX14819_LEDCTRL_LD1(p) : MAX14819_LEDCTRL_LD2(p);
	struct max14819 *chip = to_max14819(xcvr);

	chip->leds = on ? chip->leds | bit : chip->leds & ~bit;

	return max14819_set(chip, MAX14819_LEDCTRL, chip->leds);
}

static const struct iolink_transceiver_ops max14819_ops = {
	.setup = max14819_setup,
	.check = max14819_check,
	.set_limits = max14819_set_limits,
	.set_power = max14819_set_power,
	.set_mode = max14819_set_mode,
	.set_pacing = max14819_set_pacing,
	.wake = max14819_wake_up,
	.transmit = max14819_transmit,
	.collect = max14819_collect,
	.set_level = max14819_set_level,
	.read_levels = max14819_read_levels,
	.set_led = max14819_set_led,
};

/* The only time that RevID is read: doing so during traffic can cost port A a received octet. */
static int max14819_identify(struct max14819 *chip)
{
	struct device *dev = chip->xcvr.dev;
	unsigned int try;
	int id;

	for (try = 1;; try++) {
		id = max14819_read(chip, MAX14819_REVID);
		if (id < 0)
			return dev_err_probe(dev, id, "cannot read from the chip\n");
		if (id == MAX14819_REVID_14819 || id == MAX14819_REVID_A)
			break;
		if (try == MAX14819_IDENTIFY_TRIES)
			return dev_err_probe(
				dev, -ENODEV,
				"no chip answers at address %lu (RevID 0x%02x); is 24 V on?\n",
				FIELD_GET(MAX14819_CMD_ADDRESS, chip->bus.address), id);
		msleep(MAX14819_IDENTIFY_PAUSE_MS);
	}
	chip->xcvr.model = id == MAX14819_REVID_A ? "MAX14819A" : "MAX14819";

	return 0;
}

static int max14819_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct iolink_transceiver *xcvr;
	struct max14819 *chip;
	int err;

	if (spi->irq <= 0)
		return dev_err_probe(dev, -EINVAL, "the interrupt is missing\n");

	chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	xcvr = &chip->xcvr;
	xcvr->dev = dev;
	xcvr->irq = spi->irq;
	xcvr->ops = &max14819_ops;
	xcvr->channels = chip->channels;
	xcvr->num_channels = MAX14819_PORTS;
	/* Inserted checksums are reported to be wrong on messages with on-request data. */
	xcvr->default_offloads = IOLINK_OFFLOAD_RATE_SEARCH | IOLINK_OFFLOAD_CYCLE_TIMER;
	xcvr->offloads = xcvr->default_offloads | IOLINK_OFFLOAD_CHECKSUM;
	max14819_init_limits(chip);
	spi_set_drvdata(spi, xcvr);

	err = max14819_read_board(chip);
	if (err)
		return err;

	err = max14819_power_board(chip);
	if (err)
		return err;

	err = max14819_bus_init(chip, spi);
	if (err)
		return err;

	err = max14819_identify(chip);
	if (err)
		return err;

	err = max14819_start_clock(chip);
	if (err)
		return dev_err_probe(dev, err, "cannot start the clock\n");

	err = max14819_provide_clock(chip);
	if (err)
		return err;

	return devm_iolink_transceiver_register(xcvr);
}

static void max14819_shutdown(struct spi_device *spi)
{
	iolink_transceiver_suspend(spi_get_drvdata(spi));
}

static int max14819_suspend(struct device *dev)
{
	iolink_transceiver_suspend(dev_get_drvdata(dev));

	return 0;
}

static int max14819_resume(struct device *dev)
{
	iolink_transceiver_resume(dev_get_drvdata(dev));

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(max14819_pm_ops, max14819_suspend, max14819_resume);

static const struct of_device_id max14819_of_ids[] = { { .compatible = "maxim,max14819" }, {} };
MODULE_DEVICE_TABLE(of, max14819_of_ids);

/* The module is loaded by the first compatible string, even where that has a fallback. */
static const struct spi_device_id max14819_spi_ids[] = { { .name = "max14819" },
							 { .name = "max14819a" },
							 {} };
MODULE_DEVICE_TABLE(spi, max14819_spi_ids);

static struct spi_driver max14819_driver = {
	.driver = {
		.name = "max14819",
		.of_match_table = max14819_of_ids,
		.pm = pm_sleep_ptr(&max14819_pm_ops),
	},
	.id_table = max14819_spi_ids,
	.probe = max14819_probe,
	.shutdown = max14819_shutdown,
};
module_spi_driver(max14819_driver);

MODULE_DESCRIPTION("Maxim MAX14819 dual IO-Link master transceiver");
MODULE_LICENSE("GPL");
