// SPDX-License-Identifier: GPL-2.0
/*
 * ADIOL100: the board around the chip, from firmware properties
 */
#include <linux/device.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "adiol100.h"

static const u32 adiol100_two_bits[] = { 0, 1, 2, 3 };
static const u32 adiol100_led_numbers[] = { 1, 2, 3, 4 };

static int adiol100_read_irq(struct adiol100 *chip, unsigned int p)
{
	struct iolink_channel *channel = &chip->channels[p];
	const struct fwnode_handle *node = channel->fwnode;
	u32 number;

	/* A software node cannot refer to an interrupt controller, so it gives the number. */
	if (is_software_node(node) && !fwnode_property_read_u32(node, "linux,irq", &number))
		channel->irq = number;
	else if (fwnode_property_present(node, "interrupts") ||
		 fwnode_property_present(node, "interrupts-extended"))
		channel->irq = fwnode_irq_get(node, 0) ?: -EINVAL;

	if (channel->irq < 0)
		return dev_err_probe(chip->xcvr.dev, channel->irq,
				     "%pfwP: cannot get its interrupt\n", node);

	return 0;
}

static int adiol100_read_lplus_limit(struct adiol100 *chip, unsigned int p)
{
	const u32 step = ADIOL100_LPLUS_LIMIT_STEP_UV, most = step * ADIOL100_LPLUS_LIMIT;
	static const char name[] = "adi,lplus-limit-microvolt";
	const struct fwnode_handle *node = chip->channels[p].fwnode;
	u32 microvolt;

	if (!fwnode_property_present(node, name))
		return 0;
	if (fwnode_property_read_u32(node, name, &microvolt) || !microvolt || microvolt > most ||
	    microvolt % step)
		return dev_err_probe(chip->xcvr.dev, -EINVAL,
				     "%pfwP: %s must be %u to %u, in steps of %u\n", node, name,
				     step, most, step);
	chip->ports[p].lplus_limit = microvolt / step;

	return 0;
}

static int adiol100_read_port(struct adiol100 *chip, unsigned int p)
{
	struct iolink_transceiver *xcvr = &chip->xcvr;
	struct iolink_channel *channel = &xcvr->channels[p];
	const struct fwnode_handle *node = channel->fwnode;
	struct adiol100_port *port = &chip->ports[p];
	int err;

	err = iolink_property_read_step(xcvr->dev, node, "adi,led",
					&IOLINK_STEPS(adiol100_led_numbers), &port->led);
	if (err)
		return err;
	if (port->led && port->led == chip->ports[!p].led)
		return dev_err_probe(xcvr->dev, -EINVAL, "both ports have LED %u\n", port->led);

	if (port->led)
		channel->caps |= IOLINK_CAP_LEDS;
	if (fwnode_property_read_bool(node, "iolink,class-b"))
		channel->caps &= ~IOLINK_CAP_PIN2_IN;

	err = iolink_property_read_step(xcvr->dev, node, "adi,lplus-blanking-us",
					&xcvr->lplus_blanking_steps, &channel->lplus_blanking_us);
	if (err)
		return err;

	err = iolink_property_read_step(xcvr->dev, node, "adi,lplus-retry-ms",
					&xcvr->lplus_retry_steps, &channel->lplus_retry_ms);
	if (err)
		return err;

	return adiol100_read_lplus_limit(chip, p) ?: adiol100_read_irq(chip, p);
}

static int adiol100_read_ports(struct adiol100 *chip)
{
	int err = devm_iolink_transceiver_find_ports(&chip->xcvr);
	unsigned int p;

	for (p = 0; !err && p < ADIOL100_PORTS; p++) {
		struct iolink_channel *channel = &chip->channels[p];

		channel->caps = IOLINK_CAP_POWER | IOLINK_CAP_DIGITAL_IN | IOLINK_CAP_PIN2_IN |
				IOLINK_CAP_LPLUS_TUNING | IOLINK_CAP_CQ_TUNING;
		if (channel->fwnode)
			err = adiol100_read_port(chip, p);
		if (!channel->irq)
			chip->joined |= BIT(p);
	}

	return err;
}

int adiol100_read_board(struct adiol100 *chip)
{
	const struct iolink_steps codes = IOLINK_STEPS(adiol100_two_bits);
	struct device *dev = chip->xcvr.dev;
	u32 address = 0, divider = 0;
	int err;

	err = iolink_property_read_step(dev, dev_fwnode(dev), "adi,chip-address", &codes, &address);
	if (err)
		return err;
	chip->bus.address = FIELD_PREP(ADIOL100_CMD_ADDRESS, address);

	err = iolink_property_read_step(dev, dev_fwnode(dev), "adi,clock-divider-code", &codes,
					&divider);
	if (err)
		return err;
	chip->clock = FIELD_PREP(ADIOL100_CLOCK_DIVIDER, divider);
	if (device_property_read_bool(dev, "adi,external-clock"))
		chip->clock |= ADIOL100_CLOCK_EXTERNAL;
	else
		chip->clock |= ADIOL100_CLOCK_CRYSTAL;
	if (device_property_read_bool(dev, "adi,clock-output"))
		chip->clock |= ADIOL100_CLOCK_OUTPUT;

	err = iolink_transceiver_limit_cq(&chip->xcvr, "adi,cq-current-limit-microamp");

	return err ?: adiol100_read_ports(chip);
}

/* Switch on what the chip needs, as far as the board gives control over it. */
int adiol100_power_board(struct adiol100 *chip)
{
	static const char *const supplies[] = { "v24", "ldoin", "vl", NULL };
	struct device *dev = chip->xcvr.dev;
	const char *const *name;
	int err;

	for (name = supplies; *name; name++) {
		err = devm_regulator_get_enable_optional(dev, *name);
		if (err && err != -ENODEV)
			return dev_err_probe(dev, err, "cannot enable %s-supply\n", *name);
	}

	err = PTR_ERR_OR_ZERO(devm_iolink_enable_clock(dev));

	return err ? dev_err_probe(dev, err, "cannot get the external clock\n") : 0;
}
