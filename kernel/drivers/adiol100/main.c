// SPDX-License-Identifier: GPL-2.0
/*
 * ADIOL100 dual IO-Link master transceiver: probing and setting up
 *
 * The values of the registers after a reset are not known, so all that matter are written.
 */
#include <linux/delay.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/pm.h>

#include "adiol100.h"

/* For a supply that has only just been switched on */
#define ADIOL100_IDENTIFY_PAUSES   5
#define ADIOL100_IDENTIFY_PAUSE_MS 20

/* A running clock is left alone, because it may feed other chips. */
static int adiol100_start_clock(struct adiol100 *chip)
{
	int value = adiol100_read(chip, ADIOL100_CLOCK);

	if (value < 0 || value == chip->clock)
		return min(value, 0);

	return adiol100_set(chip, ADIOL100_CLOCK, chip->clock);
}

static int adiol100_set_led(struct iolink_transceiver *xcvr, unsigned int p, enum iolink_led colour,
			    bool on)
{
	struct adiol100 *chip = to_adiol100(xcvr);
	unsigned int led = chip->ports[p].led - 1;

	return adiol100_set(chip,
			    colour == IOLINK_LED_RED ? ADIOL100_LED_RED(led) :
						       ADIOL100_LED_GREEN(led),
			    on ? U16_MAX : 0);
}

static int adiol100_reset_leds(struct adiol100 *chip)
{
	unsigned int led;
	int err = 0;

	for (led = 0; !err && led < ADIOL100_LEDS; led++) {
		adiol100_queue_write(chip, ADIOL100_LED_RED(led), 0);
		adiol100_queue_write(chip, ADIOL100_LED_GREEN(led), 0);
		err = adiol100_set(chip, ADIOL100_LED_BRIGHTNESS(led), U16_MAX) ?:
										  adiol100_run(chip);
	}

	return err ?: adiol100_set(chip, ADIOL100_LED_MODES, 0);
}

static int adiol100_reset_port(struct adiol100 *chip, unsigned int p)
{
	bool pin2_input = chip->channels[p].caps & IOLINK_CAP_PIN2_IN;
	struct adiol100_port *port = &chip->ports[p];
	int err;

	port->held_off = false;
	port->muted = 0;

	err = adiol100_write(chip, ADIOL100_CTRL2(p), ADIOL100_CTRL2_RESET);
	if (err)
		return err;

	err = adiol100_switch_lplus(chip, p, false);
	if (err)
		return err;

	err = adiol100_set(chip, ADIOL100_TRIGGER(p), 0);
	if (err)
		return err;

	err = adiol100_set(chip, ADIOL100_DI(p),
			   pin2_input ? ADIOL100_PIN_TYPE3 | ADIOL100_PIN_SINK_2MA : 0);
	if (err)
		return err;

	err = adiol100_apply_line(chip, p, IOLINK_LINE_OFF);
	port->seen = 0;

	return err;
}

static int adiol100_reset(struct adiol100 *chip)
{
	unsigned int p;
	int err;

	/* First, so that the next check notices a reset in the middle of this. */
	chip->seen = 0;
	chip->muted = 0;
	err = adiol100_set_global_interrupts(chip);

	for (p = 0; !err && p < ADIOL100_PORTS; p++)
		err = adiol100_reset_port(chip, p);
	if (err)
		return err;

	err = adiol100_start_clock(chip) ?: adiol100_set_limits(&chip->xcvr);
	if (err)
		return err;

	err = adiol100_reset_leds(chip);
	if (err)
		return err;

	/* What the watchdog does when it expires is not known. Reading forgets old faults. */
	adiol100_queue_write(chip, ADIOL100_WATCHDOG, 0);
	adiol100_queue_read(chip, ADIOL100_GLOBAL);

	return adiol100_run(chip);
}

static int adiol100_setup(struct iolink_transceiver *xcvr)
{
	struct adiol100 *chip = to_adiol100(xcvr);
	int err;

	chip->lost = true;
	bitmap_zero(chip->bus.known, ADIOL100_REGS);
	err = adiol100_reset(chip);
	chip->lost = err;

	return err;
}

static const struct iolink_transceiver_ops adiol100_ops = {
	.setup = adiol100_setup,
	.check = adiol100_check,
	.set_limits = adiol100_set_limits,
	.set_power = adiol100_set_power,
	.set_mode = adiol100_set_mode,
	.set_pacing = adiol100_set_pacing,
	.wake = adiol100_search,
	.transmit = adiol100_transmit,
	.collect = adiol100_collect,
	.read_levels = adiol100_read_levels,
	.set_led = adiol100_set_led,
};

static int adiol100_identify(struct adiol100 *chip)
{
	struct device *dev = chip->xcvr.dev;
	unsigned int pauses = 0;
	int id;

	while (true) {
		const u8 *revision = adiol100_queue_read(chip, ADIOL100_REVISION);

		id = adiol100_read(chip, ADIOL100_ID);
		if (id < 0)
			return dev_err_probe(dev, id, "cannot read from the chip\n");
		if (adiol100_word(revision) && (id == ADIOL100_ID_100 || id == ADIOL100_ID_101))
			break;
		if (pauses++ == ADIOL100_IDENTIFY_PAUSES)
			return dev_err_probe(
				dev, -ENODEV,
				"no chip answers at address %lu (DeviceID 0x%04x); is 24 V on?\n",
				FIELD_GET(ADIOL100_CMD_ADDRESS, chip->bus.address), id);
		msleep(ADIOL100_IDENTIFY_PAUSE_MS);
	}
	chip->xcvr.model = id == ADIOL100_ID_101 ? "ADIOL101" : "ADIOL100";

	return 0;
}

static int adiol100_probe(struct spi_device *spi)
{
	struct adiol100 *chip = devm_kzalloc(&spi->dev, sizeof(*chip), GFP_KERNEL);
	int err;

	if (!chip)
		return -ENOMEM;
	if (spi->irq <= 0)
		return dev_err_probe(&spi->dev, -EINVAL, "the global interrupt is missing\n");

	chip->xcvr = (struct iolink_transceiver){
		.dev = &spi->dev,
		.irq = spi->irq,
		.ops = &adiol100_ops,
		.channels = chip->channels,
		.num_channels = ADIOL100_PORTS,
		.offloads = IOLINK_OFFLOAD_RATE_SEARCH | IOLINK_OFFLOAD_CYCLE_TIMER |
			    IOLINK_OFFLOAD_CHECKSUM,
		/* An inserted checksum would vouch for a message that was damaged on the bus. */
		.default_offloads = IOLINK_OFFLOAD_RATE_SEARCH | IOLINK_OFFLOAD_CYCLE_TIMER,
		.required_offloads = IOLINK_OFFLOAD_RATE_SEARCH,
	};
	adiol100_init_limits(chip);
	spi_set_drvdata(spi, &chip->xcvr);

	err = adiol100_read_board(chip) ?: adiol100_power_board(chip);
	if (err)
		return err;

	err = adiol100_bus_init(chip, spi) ?: adiol100_identify(chip);

	return err ?: devm_iolink_transceiver_register(&chip->xcvr);
}

static void adiol100_shutdown(struct spi_device *spi)
{
	iolink_transceiver_suspend(spi_get_drvdata(spi));
}

static int adiol100_suspend(struct device *dev)
{
	adiol100_shutdown(to_spi_device(dev));

	return 0;
}

static int adiol100_resume(struct device *dev)
{
	iolink_transceiver_resume(dev_get_drvdata(dev));

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(adiol100_pm_ops, adiol100_suspend, adiol100_resume);

static const struct of_device_id adiol100_of_ids[] = { { .compatible = "adi,adiol100" }, {} };
MODULE_DEVICE_TABLE(of, adiol100_of_ids);

/* The module is loaded by the first compatible string, even where that has a fallback. */
static const struct spi_device_id adiol100_spi_ids[] = { { .name = "adiol100" },
							 { .name = "adiol101" },
							 {} };
MODULE_DEVICE_TABLE(spi, adiol100_spi_ids);

static struct spi_driver adiol100_driver = {
	.driver = {
		.name = "adiol100",
		.of_match_table = adiol100_of_ids,
		.pm = pm_sleep_ptr(&adiol100_pm_ops),
	},
	.id_table = adiol100_spi_ids,
	.probe = adiol100_probe,
	.shutdown = adiol100_shutdown,
};
module_spi_driver(adiol100_driver);

MODULE_DESCRIPTION("Analog Devices ADIOL100 dual IO-Link master transceiver");
MODULE_LICENSE("GPL");
