// SPDX-License-Identifier: GPL-2.0
/*
 * ADIOL100: SPI messages and register access
 *
 * There is no regmap, because a cycle needs registers and FIFOs of both ports in one message.
 * Frames are queued, then run. Each holds one register: what follows it in a burst is not known.
 */
#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/slab.h>

#include "adiol100.h"

#define ADIOL100_SPI_MAX_HZ 26000000
/* The least time for which chip select has to be released is not known. This is 13 clocks. */
#define ADIOL100_DESELECT_NS 500

/* Returns the frame, and in *@at where its @len octets of data begin. */
static struct adiol100_frame *adiol100_queue(struct adiol100_bus *bus, u8 reg, u8 direction,
					     unsigned int len, unsigned int *at)
{
	struct adiol100_frame *frame = &bus->frames[bus->count];
	bool paged = reg >= ADIOL100_PAGED(0);

	frame->tx[0] = bus->address | direction |
		       FIELD_PREP(ADIOL100_CMD_REG, paged ? ADIOL100_GATEWAY : reg);
	frame->tx[1] = reg - ADIOL100_PAGED(0);
	*at = 1 + paged;

	bus->transfers[bus->count++] = (struct spi_transfer){
		.tx_buf = frame->tx,
		.rx_buf = direction ? frame->rx : NULL,
		.len = *at + len,
		.cs_change = 1,
		.cs_change_delay = { ADIOL100_DESELECT_NS, SPI_DELAY_UNIT_NSECS },
	};
	bus->octets += *at + len;

	return frame;
}

/* Returns where to put the data. */
u8 *adiol100_queue_out(struct adiol100 *chip, u8 reg, unsigned int len)
{
	unsigned int at;
	struct adiol100_frame *frame = adiol100_queue(&chip->bus, reg, 0, len, &at);

	return frame->tx + at;
}

/* Returns where the data will be, from adiol100_run() until the next frame is queued. */
const u8 *adiol100_queue_in(struct adiol100 *chip, u8 reg, unsigned int len)
{
	unsigned int at;
	struct adiol100_frame *frame = adiol100_queue(&chip->bus, reg, ADIOL100_CMD_READ, len, &at);

	memset(frame->tx + at, 0, len);

	return frame->rx + at;
}

void adiol100_queue_write(struct adiol100 *chip, u8 reg, u16 value)
{
	u8 *data = adiol100_queue_out(chip, reg, sizeof(value));

	data[0] = value >> 8;
	data[1] = value & U8_MAX;
}

/* Run what is queued as one message. */
int adiol100_run(struct adiol100 *chip)
{
	struct adiol100_bus *bus = &chip->bus;

	if (!bus->count)
		return 0;

	bus->transfers[bus->count - 1].cs_change = 0;
	spi_message_init_with_transfers(&bus->message, bus->transfers, bus->count);
	bus->count = 0;
	bus->octets = 0;

	return spi_sync(bus->spi, &bus->message);
}

/* Returns the value or a negative errno. */
int adiol100_read(struct adiol100 *chip, u8 reg)
{
	const u8 *value = adiol100_queue_read(chip, reg);

	return adiol100_run(chip) ?: adiol100_word(value);
}

int adiol100_write(struct adiol100 *chip, u8 reg, u16 value)
{
	adiol100_queue_write(chip, reg, value);

	return adiol100_run(chip);
}

/* Give a setting its value, unless it is known to have it, and see that it has arrived. */
int adiol100_set(struct adiol100 *chip, u8 reg, u16 value)
{
	struct adiol100_bus *bus = &chip->bus;
	int ret;

	if (test_bit(reg, bus->known) && bus->shadow[reg] == value)
		return 0;

	__clear_bit(reg, bus->known);
	bus->shadow[reg] = value;

	adiol100_queue_write(chip, reg, value);
	ret = adiol100_read(chip, reg);
	if (ret != value)
		return ret < 0 ? ret : -EIO;
	__set_bit(reg, bus->known);

	return 0;
}

static void adiol100_free_frames(void *frames)
{
	kfree(frames);
}

int adiol100_bus_init(struct adiol100 *chip, struct spi_device *spi)
{
	struct adiol100_bus *bus = &chip->bus;
	int err;

	if ((spi->controller->flags & SPI_CONTROLLER_HALF_DUPLEX) || (spi->mode & SPI_MODE_X_MASK))
		return dev_err_probe(&spi->dev, -EINVAL, "SPI has to be full duplex, in mode 0\n");

	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, (u32)ADIOL100_SPI_MAX_HZ);
	spi->bits_per_word = BITS_PER_BYTE;
	spi->rt = true;
	err = spi_setup(spi);
	if (err)
		return dev_err_probe(&spi->dev, err, "cannot set up SPI\n");

	bus->spi = spi;
	bus->octet_ns = BITS_PER_BYTE * (NSEC_PER_SEC / spi->max_speed_hz);
	chip->xcvr.bus = &spi->controller->dev;
	chip->xcvr.bus_hz = spi->max_speed_hz;
	chip->xcvr.costs = (struct iolink_costs){
		.load = 1 + ADIOL100_TX_HEADER,
		.send = ADIOL100_ACCESS_LEN,
		.fetch = 2 * ADIOL100_ACCESS_LEN + 1 + ADIOL100_RX_HEADER,
	};

	/* Managed memory need not start on a cache line. */
	bus->frames = kcalloc(ADIOL100_FRAMES, sizeof(*bus->frames), GFP_KERNEL);
	if (!bus->frames)
		return -ENOMEM;

	return devm_add_action_or_reset(&spi->dev, adiol100_free_frames, bus->frames);
}
