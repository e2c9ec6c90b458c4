// SPDX-License-Identifier: GPL-2.0
/* The SPI controller of a board */

#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/sched.h>
#include <linux/spi/spi.h>

#include "sim.h"

/* What the SPI core puts between two commands of a message unless it is told otherwise. */
#define SIM_DEFAULT_CS_CHANGE_NS 10000
/* A wait that is longer gives other tasks their turn. */
#define SIM_LONG_WAIT_NS NSEC_PER_MSEC

struct sim_bus {
	struct sim_board *board;
	int selected; /* the active chip select, or -1 */
	unsigned int offset; /* octets since it became active */
};

/* The progress of a message. The model's own work overlaps the clocks of the next transfer. */
struct sim_progress {
	u64 bus_free_at;
	u64 accounted_until;
};

static u64 sim_timer_ns(struct sim_board *board)
{
	/* Only statistics depend on it, which is not worth the lock. */
	return data_race(board->stats.timer_ns);
}

/* Returns the time that the wait has cost, without that of the board's timer. */
static u64 sim_spi_wait(struct sim_board *board, const struct sim_progress *progress)
{
	u64 timer_ns = sim_timer_ns(board);
	s64 left = progress->bus_free_at - progress->accounted_until;
	s64 cost = left;

	/* No cpu_relax(): it makes an emulator leave its fast loop. */
	for (; left > 0; left = progress->bus_free_at - ktime_get_ns())
		if (left > SIM_LONG_WAIT_NS)
			cond_resched();

	cost -= sim_timer_ns(board) - timer_ns;
	return max_t(s64, cost, 0);
}

static void sim_spi_clock_chips(struct sim_chip *first, const struct sim_transfer *transfer, u32 hz)
{
	struct sim_chip *chip;

	if (transfer->rx && transfer->rx != transfer->tx)
		memset(transfer->rx, first->quirks.miso_floats_high ? 0xff : 0, transfer->len);

	for (chip = first; chip; chip = chip->next_on_select) {
		if (!sim_chip_has_power(chip) || chip->miso != SIM_MISO_OK ||
		    hz > chip->model->max_hz)
			continue;
		chip->model->transfer(chip, transfer);
		sim_chip_schedule(chip);
	}

	for (chip = first; chip && transfer->rx; chip = chip->next_on_select) {
		if (!chip->present)
			continue;
		if (chip->miso != SIM_MISO_OK)
			memset(transfer->rx, chip->miso == SIM_MISO_HIGH ? 0xff : 0, transfer->len);
		else if (chip->supply == SIM_SUPPLY_ABSENT && !first->next_on_select)
			memset(transfer->rx, 0, transfer->len);
	}
}

/* MISO may go to the buffer that MOSI comes from, and several chips have to hear all of it. */
static void sim_spi_clock_in_place(struct sim_chip *first, struct sim_transfer *transfer, u32 hz)
{
	unsigned int left = transfer->len;
	u8 mosi[IOLINK_SIM_MAX_OCTETS];

	for (transfer->tx = mosi; left; left -= transfer->len) {
		transfer->len = min_t(unsigned int, left, sizeof(mosi));
		memcpy(mosi, transfer->rx, transfer->len);
		sim_spi_clock_chips(first, transfer, hz);
		transfer->rx += transfer->len;
		transfer->offset += transfer->len;
		transfer->start += (u64)transfer->len * transfer->octet_ns;
	}
}

static int sim_spi_transfer(struct sim_bus *bus, struct spi_transfer *xfer, bool last,
			    struct sim_progress *progress)
{
	struct sim_board *board = bus->board;
	struct sim_chip *first = board->on_select[bus->selected];
	u64 clock_ns = sim_bits_ns(xfer->len * BITS_PER_BYTE, xfer->speed_hz);
	struct sim_transfer transfer = {
		.tx = xfer->tx_buf,
		.rx = xfer->rx_buf,
		.len = xfer->len,
		.offset = bus->offset,
	};
	unsigned long flags;
	u64 now, waited = 0;
	int err = 0;

	xfer->effective_speed_hz = xfer->speed_hz;
	if (READ_ONCE(board->spi_timing)) {
		transfer.octet_ns = sim_bits_ns(BITS_PER_BYTE, xfer->speed_hz);
		progress->bus_free_at += clock_ns;
		waited = sim_spi_wait(board, progress);
	}

	raw_spin_lock_irqsave(&board->lock, flags);
	now = ktime_get_ns();
	transfer.start = now - (u64)transfer.len * transfer.octet_ns;
	if (board->fail_transfers) {
		if (board->fail_transfers > 0)
			board->fail_transfers--;
		err = -EIO;
	} else if (transfer.rx && transfer.rx == transfer.tx) {
		sim_spi_clock_in_place(first, &transfer, xfer->speed_hz);
	} else {
		sim_spi_clock_chips(first, &transfer, xfer->speed_hz);
	}
	sim_clock_commit(board);

	bus->offset += xfer->len;
	progress->bus_free_at = now;
	progress->accounted_until = ktime_get_ns();
	board->stats.spi_messages += last || err;
	board->stats.spi_transfers++;
	board->stats.spi_octets += xfer->len;
	board->stats.spi_clock_ns += clock_ns;
	board->stats.spi_ns += waited + progress->accounted_until - now;
	raw_spin_unlock_irqrestore(&board->lock, flags);
	return err;
}

static u32 sim_spi_delay_ns(struct spi_delay *delay, struct spi_transfer *xfer)
{
	return delay->value ? max(spi_delay_to_ns(delay, xfer), 0) : 0;
}

static u32 sim_spi_cs_change_ns(struct spi_transfer *xfer)
{
	struct spi_delay *delay = &xfer->cs_change_delay;

	if (!delay->value && delay->unit == SPI_DELAY_UNIT_USECS)
		return SIM_DEFAULT_CS_CHANGE_NS;
	return sim_spi_delay_ns(delay, xfer);
}

static int sim_spi_transfer_message(struct spi_controller *controller, struct spi_message *message)
{
	struct sim_bus *bus = spi_controller_get_devdata(controller);
	int select = spi_get_chipselect(message->spi, 0);
	bool timed = READ_ONCE(bus->board->spi_timing);
	struct sim_progress progress = {};
	struct spi_transfer *xfer;
	int err = 0;

	if (timed) {
		progress.bus_free_at = ktime_get_ns();
		progress.accounted_until = progress.bus_free_at;
	}

	list_for_each_entry(xfer, &message->transfers, transfer_list) {
		bool last = list_is_last(&xfer->transfer_list, &message->transfers);

		if (bus->selected != select) {
			bus->selected = select;
			bus->offset = 0;
		}
		err = sim_spi_transfer(bus, xfer, last, &progress);
		/* On the last transfer cs_change means the opposite: stay selected. */
		if (err || xfer->cs_change != last)
			bus->selected = -1;
		if (err)
			break;
		message->actual_length += xfer->len;

		progress.bus_free_at += sim_spi_delay_ns(&xfer->delay, xfer);
		if (xfer->cs_change && !last)
			progress.bus_free_at += sim_spi_cs_change_ns(xfer);
	}
	if (timed)
		sim_spi_wait(bus->board, &progress);

	message->status = err;
	spi_finalize_current_message(controller);
	/* The status tells of a failure; an error from here would also fill the log. */
	return 0;
}

/* Newer kernels name a device after its software node. Keep the usual name, as the wires do. */
static int sim_spi_setup(struct spi_device *spi)
{
	if (device_is_registered(&spi->dev))
		return 0;
	return dev_set_name(&spi->dev, "%s.%u", dev_name(&spi->controller->dev),
			    spi_get_chipselect(spi, 0));
}

int sim_spi_create(struct sim_board *board)
{
	struct spi_controller *controller;
	struct sim_bus *bus;
	int err;

	controller = spi_alloc_host(&board->pdev->dev, sizeof(*bus));
	if (!controller)
		return -ENOMEM;

	bus = spi_controller_get_devdata(controller);
	bus->board = board;
	bus->selected = -1;

	device_set_node(&controller->dev, of_fwnode_handle(board->of_bus));
	controller->bus_num = -1;
	controller->num_chipselect = SIM_MAX_CHIPS;
	controller->bits_per_word_mask = SPI_BPW_MASK(8);
	controller->min_speed_hz = 1000;
	controller->max_speed_hz = board->bus_hz;
	controller->setup = sim_spi_setup;
	controller->transfer_one_message = sim_spi_transfer_message;

	err = spi_register_controller(controller);
	if (err) {
		spi_controller_put(controller);
		return err;
	}
	board->controller = controller;
	return 0;
}

void sim_spi_destroy(struct sim_board *board)
{
	spi_unregister_controller(board->controller);
	board->controller = NULL;
}
