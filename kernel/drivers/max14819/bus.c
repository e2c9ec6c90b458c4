// SPDX-License-Identifier: GPL-2.0
/*
 * MAX14819: SPI messages and register access
 *
 * There is no regmap: the first octet of each answer is status that the driver needs, every
 * write is echoed, and a third of the registers change when they are read.
 */
#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "max14819.h"

#define MAX14819_SPI_MAX_HZ 20000000

static void max14819_drop_batch(struct max14819_bus *bus, unsigned int slot)
{
	if (bus->shapes[slot])
		spi_unoptimize_message(&bus->batches[slot].message);
	bus->shapes[slot] = 0;
}

static noinline int max14819_build_and_run(struct max14819_bus *bus, u64 shape)
{
	unsigned int slot = bus->oldest, count = 0, frame;
	struct max14819_batch *batch = &bus->batches[slot];
	int err;

	bus->oldest = (slot + 1) % MAX14819_BATCHES;
	max14819_drop_batch(bus, slot);

	for (frame = 0; frame < MAX14819_FRAMES; frame++) {
		u8 len = shape >> (BITS_PER_BYTE * frame);

		if (!len)
			continue;
		batch->transfers[count++] = (struct spi_transfer){
			.tx_buf = bus->frames[frame].tx,
			.rx_buf = bus->frames[frame].rx,
			.len = len,
			.cs_change = 1,
			/* The chip needs 10 ns. With the default unit, 0 would mean 10 us. */
			.cs_change_delay.unit = SPI_DELAY_UNIT_NSECS,
		};
	}
	batch->transfers[count - 1].cs_change = 0;
	spi_message_init_with_transfers(&batch->message, batch->transfers, count);

	err = spi_optimize_message(bus->spi, &batch->message);
	if (err)
		return err;
	bus->shapes[slot] = shape;

	return spi_sync(bus->spi, &batch->message);
}

/* Run one to four frames as one message, which is only built if its shape is new. */
int max14819_run(struct max14819 *chip, u64 shape)
{
	struct max14819_bus *bus = &chip->bus;
	unsigned int slot;

	for (slot = 0; slot < MAX14819_BATCHES; slot++)
		if (bus->shapes[slot] == shape)
			return spi_sync(bus->spi, &bus->batches[slot].message);

	return max14819_build_and_run(bus, shape);
}

/* The chip returns what is written one octet later, so the last octet has no echo. */
int max14819_check_echo(struct max14819 *chip, unsigned int frame, unsigned int len)
{
	const struct max14819_frame *buffers = &chip->bus.frames[frame];

	if (unlikely(buffers->rx[1] != buffers->tx[0])) {
		/* With a damaged command, the data may have gone to any register. */
		chip->corrupted = true;
		chip->xcvr.attention = true;
		return -EIO;
	}

	return len > 2 && memcmp(&buffers->rx[2], &buffers->tx[1], len - 2) ? -EIO : 0;
}

static u64 max14819_fill(struct max14819 *chip, unsigned int frame, u8 command, u8 value)
{
	u8 *tx = chip->bus.frames[frame].tx;

	tx[0] = chip->bus.address | command;
	tx[1] = value;

	return MAX14819_SHAPE(frame, 2);
}

/* Returns the value or a negative errno. */
int max14819_read(struct max14819 *chip, u8 reg)
{
	u64 shape = max14819_fill(chip, MAX14819_FRAME_REG, MAX14819_CMD_READ | reg, 0);

	return max14819_run(chip, shape) ?: chip->bus.frames[MAX14819_FRAME_REG].rx[1];
}

/* Two reads in one message. Returns 0 or a negative errno. */
int max14819_read_two(struct max14819 *chip, u8 reg, u8 *value, u8 reg2, u8 *value2)
{
	u64 shape = max14819_fill(chip, MAX14819_FRAME_REG, MAX14819_CMD_READ | reg, 0) |
		    max14819_fill(chip, MAX14819_FRAME_REG2, MAX14819_CMD_READ | reg2, 0);
	int err = max14819_run(chip, shape);

	*value = chip->bus.frames[MAX14819_FRAME_REG].rx[1];
	*value2 = chip->bus.frames[MAX14819_FRAME_REG2].rx[1];

	return err;
}

int max14819_write(struct max14819 *chip, u8 reg, u8 value)
{
	u64 shape = max14819_fill(chip, MAX14819_FRAME_REG, reg, value);

	return max14819_run(chip, shape) ?: max14819_check_echo(chip, MAX14819_FRAME_REG, 2);
}

/* Two writes in one message, so that no other traffic comes between them */
int max14819_write_two(struct max14819 *chip, u8 reg, u8 value, u8 reg2, u8 value2)
{
	u64 shape = max14819_fill(chip, MAX14819_FRAME_REG, reg, value) |
		    max14819_fill(chip, MAX14819_FRAME_REG2, reg2, value2);
	int err;

	err = max14819_run(chip, shape);
	if (err)
		return err;

	err = max14819_check_echo(chip, MAX14819_FRAME_REG, 2);

	return err ?: max14819_check_echo(chip, MAX14819_FRAME_REG2, 2);
}

/* The bits by which a write can be verified; none where reading would swallow a fault. */
static u8 max14819_readback_mask(u8 reg)
{
	switch (reg) {
	case MAX14819_CHANSTAT(0):
	case MAX14819_CHANSTAT(1):
	case MAX14819_DELAY(0):
	case MAX14819_DELAY(1):
		return 0;
	case MAX14819_IO(0):
	case MAX14819_IO(1):
		return U8_MAX ^ (MAX14819_IO_DI_LEVEL | MAX14819_IO_CQ_LEVEL);
	case MAX14819_CLOCK:
		return U8_MAX ^ MAX14819_CLOCK_MISSING;
	default:
		return U8_MAX;
	}
}

/* Give a setting its value, unless it is known to have it, and see that it has arrived. */
int max14819_set(struct max14819 *chip, u8 reg, u8 value)
{
	struct max14819_bus *bus = &chip->bus;
	u8 mask = max14819_readback_mask(reg);
	int ret;

	if ((bus->known & BIT(reg)) && bus->shadow[reg] == value)
		return 0;

	bus->known &= ~BIT(reg);
	bus->shadow[reg] = value;

	ret = max14819_write(chip, reg, value);
	if (ret)
		return ret;

	if (mask) {
		ret = max14819_read(chip, reg);
		if (ret < 0)
			return ret;
		if ((ret ^ value) & mask)
			return -EIO;
	}
	bus->known |= BIT(reg);

	return 0;
}

static void max14819_bus_release(void *data)
{
	struct max14819_bus *bus = data;
	unsigned int slot;

	for (slot = 0; slot < MAX14819_BATCHES; slot++)
		max14819_drop_batch(bus, slot);
	kfree(bus->frames);
}

int max14819_bus_init(struct max14819 *chip, struct spi_device *spi)
{
	struct max14819_bus *bus = &chip->bus;
	unsigned int p;
	int err;

	if (spi->controller->flags & SPI_CONTROLLER_HALF_DUPLEX)
		return dev_err_probe(&spi->dev, -EINVAL, "the SPI controller is not full duplex\n");
	if (spi->mode & SPI_MODE_X_MASK)
		return dev_err_probe(&spi->dev, -EINVAL, "the chip only works in SPI mode 0\n");

	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, (u32)MAX14819_SPI_MAX_HZ);
	spi->bits_per_word = 8;
	spi->rt = true;
	err = spi_setup(spi);
	if (err)
		return dev_err_probe(&spi->dev, err, "cannot set up SPI\n");

	bus->spi = spi;
	bus->octet_ns = BITS_PER_BYTE * (NSEC_PER_SEC / spi->max_speed_hz);
	chip->xcvr.bus = &spi->controller->dev;
	chip->xcvr.bus_hz = spi->max_speed_hz;
	chip->xcvr.costs = (struct iolink_costs){ .load = 3, .send = 2, .fetch = 2 };

	/* Managed memory need not start on a cache line. */
	bus->frames = kcalloc(MAX14819_FRAMES, sizeof(*bus->frames), GFP_KERNEL);
	if (!bus->frames)
		return -ENOMEM;

	for (p = 0; p < MAX14819_PORTS; p++) {
		max14819_fill(chip, MAX14819_FRAME_LOAD(p), MAX14819_FIFO(p), 0);
		max14819_fill(chip, MAX14819_FRAME_SEND(p), MAX14819_CQCTRL(p), 0);
		max14819_fill(chip, MAX14819_FRAME_READ(p), MAX14819_CMD_READ | MAX14819_FIFO(p),
			      0);
	}

	return devm_add_action_or_reset(&spi->dev, max14819_bus_release, bus);
}
