// SPDX-License-Identifier: GPL-2.0
/*
 * MAX14819: the board around the chip, from firmware properties
 */
#include <linux/clk-provider.h>
#include <linux/clk.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "max14819.h"

/* Both CLKI and CLKO */
#define MAX14819_CHAIN_HZ 3686400

/* The position of a value is its code in the register. */
static const u32 max14819_addresses[] = { 0, 1, 2, 3 };
static const u32 max14819_crystal_hz[] = { 14745600, 7372800, 3686400 };

static int max14819_read_clock(struct max14819 *chip)
{
	const struct iolink_steps steps = { max14819_crystal_hz, ARRAY_SIZE(max14819_crystal_hz) };
	struct device *dev = chip->xcvr.dev;
	int ret;

	/* The driver works the transmitters through registers, whatever TX and TXEN are tied to. */
	chip->clock = MAX14819_CLOCK_VCC_WARN | MAX14819_CLOCK_NO_TX_PINS;
	if (device_property_read_bool(dev, "maxim,clock-output"))
		chip->clock |= MAX14819_CLOCK_OUTPUT;

	ret = iolink_property_find_step(dev, dev_fwnode(dev), "maxim,crystal-frequency", &steps, 1);
	if (ret == -ENOENT) {
		chip->clock |= MAX14819_CLOCK_EXTERNAL | MAX14819_CLOCK_DIVIDER;
		return 0;
	}
	if (ret < 0)
		return ret;
	if (device_property_present(dev, "clocks"))
		return dev_err_probe(dev, -EINVAL,
				     "maxim,crystal-frequency and clocks exclude each other\n");

	chip->clock |= MAX14819_CLOCK_CRYSTAL | FIELD_PREP(MAX14819_CLOCK_DIVIDER, ret);

	return 0;
}

static int max14819_read_port(struct max14819 *chip, unsigned int p)
{
	struct iolink_channel *channel = &chip->channels[p];
	const struct fwnode_handle *node = channel->fwnode;
	struct iolink_transceiver *xcvr = &chip->xcvr;
	struct device *dev = xcvr->dev;
	int err;

	channel->caps = IOLINK_CAP_POWER | IOLINK_CAP_DIGITAL_IN | IOLINK_CAP_DIGITAL_OUT |
			IOLINK_CAP_PIN2_IN | IOLINK_CAP_LPLUS_TUNING | IOLINK_CAP_CQ_TUNING |
			IOLINK_CAP_SLOW_DEVICE;
	chip->ports[p].pin2_input = true;
	if (!node)
		return 0;

	if (fwnode_property_read_bool(node, "maxim,leds"))
		channel->caps |= IOLINK_CAP_LEDS;
	if (fwnode_property_read_bool(node, "iolink,class-b")) {
		channel->caps &= ~IOLINK_CAP_PIN2_IN;
		chip->ports[p].pin2_input = false;
	}
	chip->ports[p].lplus_doubling = fwnode_property_read_bool(node,
								  "maxim,lplus-current-doubling");

	err = iolink_property_read_step(dev, node, "maxim,lplus-blanking-us",
					&xcvr->lplus_blanking_steps, &channel->lplus_blanking_us);
	if (err)
		return err;

	return iolink_property_read_step(dev, node, "maxim,lplus-retry-ms",
					 &xcvr->lplus_retry_steps, &channel->lplus_retry_ms);
}

static int max14819_read_ports(struct max14819 *chip)
{
	int err = devm_iolink_transceiver_find_ports(&chip->xcvr);
	unsigned int p;

	for (p = 0; !err && p < MAX14819_PORTS; p++)
		err = max14819_read_port(chip, p);

	return err;
}

int max14819_read_board(struct max14819 *chip)
{
	const struct iolink_steps steps = { max14819_addresses, ARRAY_SIZE(max14819_addresses) };
	struct device *dev = chip->xcvr.dev;
	u32 address = 0;
	int err;

	err = iolink_property_read_step(dev, dev_fwnode(dev), "maxim,chip-address", &steps,
					&address);
	if (err)
		return err;
	chip->bus.address = FIELD_PREP(MAX14819_CMD_ADDRESS, address);

	err = max14819_read_clock(chip);
	if (err)
		return err;

	err = iolink_transceiver_limit_cq(&chip->xcvr, "maxim,cq-current-limit-microamp");

	return err ?: max14819_read_ports(chip);
}

static int max14819_get_clki(struct device *dev)
{
	struct clk *clki = devm_iolink_enable_clock(dev);
	unsigned long rate;

	if (IS_ERR(clki))
		return dev_err_probe(dev, PTR_ERR(clki), "cannot get the clock for CLKI\n");
	if (!clki)
		return 0;

	/* A tenth of a percent is what the standard allows the bit rate. */
	rate = clk_get_rate(clki);
	if (abs((long)rate - MAX14819_CHAIN_HZ) > MAX14819_CHAIN_HZ / 1000)
		return dev_err_probe(dev, -EINVAL, "CLKI is %lu Hz, but must be %u Hz\n", rate,
				     MAX14819_CHAIN_HZ);

	return 0;
}

/* Switch on what the chip needs, as far as the board gives control over it. */
int max14819_power_board(struct max14819 *chip)
{
	static const char *const supplies[] = { "vcc", "v5", "vl" };
	struct device *dev = chip->xcvr.dev;
	struct gpio_desc *enable;
	unsigned int i;
	int err;

	for (i = 0; i < ARRAY_SIZE(supplies); i++) {
		err = devm_regulator_get_enable_optional(dev, supplies[i]);
		if (err && err != -ENODEV)
			return dev_err_probe(dev, err, "cannot enable %s-supply\n", supplies[i]);
	}

	enable = devm_gpiod_get_optional(dev, "enable", GPIOD_OUT_HIGH);
	if (IS_ERR(enable))
		return dev_err_probe(dev, PTR_ERR(enable), "cannot get enable-gpios\n");

	return max14819_get_clki(dev);
}

static void max14819_unregister_clock(void *clko)
{
	clk_hw_unregister_fixed_rate(clko);
}

/* CLKO has no gate, since the chips that it feeds must not lose it when this one is unbound. */
int max14819_provide_clock(struct max14819 *chip)
{
	struct device *dev = chip->xcvr.dev;
	const char *name = dev_name(dev);
	struct clk_hw *clko;
	int err;

	if (!IS_ENABLED(CONFIG_COMMON_CLK) || !device_property_present(dev, "#clock-cells"))
		return 0;
	if (!(chip->clock & MAX14819_CLOCK_OUTPUT))
		return dev_err_probe(dev, -EINVAL, "#clock-cells needs maxim,clock-output\n");

	device_property_read_string(dev, "clock-output-names", &name);
	/* With a device, the chip that is fed would pin this module, which could never unload. */
	clko = clk_hw_register_fixed_rate(NULL, name, NULL, 0, MAX14819_CHAIN_HZ);
	if (IS_ERR(clko))
		return dev_err_probe(dev, PTR_ERR(clko), "cannot register CLKO\n");

	err = devm_add_action_or_reset(dev, max14819_unregister_clock, clko);
	if (err)
		return err;

	err = devm_of_clk_add_hw_provider(dev, of_clk_hw_simple_get, clko);

	return err ? dev_err_probe(dev, err, "cannot provide CLKO\n") : 0;
}
