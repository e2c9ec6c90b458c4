/* SPDX-License-Identifier: GPL-2.0 */
/*
 * MAX14819 dual IO-Link master transceiver
 */
#ifndef _MAX14819_H
#define _MAX14819_H

#include <linux/bitfield.h>
#include <linux/cache.h>
#include <linux/iolink/driver.h>
#include <linux/spi/spi.h>

#include "regs.h"

#define MAX14819_PORTS 2

/* A command, the two lengths and the longest message */
#define MAX14819_LOAD_HEADER 3
#define MAX14819_FRAME_MAX   (MAX14819_LOAD_HEADER + IOLINK_MESSAGE_MAX)

/*
 * A frame is one assertion of chip select, and each use has buffers of its own. A shape says
 * which frames make up an SPI message: octet N is the length of frame N, or 0 to leave it out.
 */
#define MAX14819_FRAME_LOAD(p) (2 * (p))
#define MAX14819_FRAME_SEND(p) (2 * (p) + 1)
#define MAX14819_FRAME_READ(p) (4 + (p))
#define MAX14819_FRAME_REG     6
#define MAX14819_FRAME_REG2    7
#define MAX14819_FRAMES	       8

#define MAX14819_SHAPE(frame, len) ((u64)(len) << (BITS_PER_BYTE * (frame)))

/* Two ports that each alternate between reading and writing, and register access */
#define MAX14819_BATCHES      10
#define MAX14819_BATCH_FRAMES 4

struct max14819_frame {
	u8 tx[MAX14819_FRAME_MAX] ____cacheline_aligned;
	u8 rx[MAX14819_FRAME_MAX] ____cacheline_aligned;
};

struct max14819_batch {
	struct spi_message message;
	struct spi_transfer transfers[MAX14819_BATCH_FRAMES];
};

/**
 * struct max14819_bus - the way to the chip
 * @spi: its device
 * @frames: %MAX14819_FRAMES buffers, safe for DMA
 * @address: its address, placed as in a command
 * @octet_ns: clock time of one octet
 * @known: mask of the registers that hold their value in @shadow
 * @shadow: what was last given to max14819_set()
 * @oldest: the batch to be replaced next
 * @shapes: of @batches; 0 for one that is not built
 * @batches: the messages used lately, ready to be run again
 */
struct max14819_bus {
	struct spi_device *spi;
	struct max14819_frame *frames;
	u8 address;
	u32 octet_ns;
	unsigned long known;
	u8 shadow[MAX14819_REGS];
	unsigned int oldest;
	u64 shapes[MAX14819_BATCHES];
	struct max14819_batch batches[MAX14819_BATCHES];
};

enum max14819_state {
	MAX14819_IDLE,
	MAX14819_LOADED, /* a message waits to be sent by the host */
	MAX14819_EXCHANGING, /* it is sent, or the cycle timer will send it */
	MAX14819_SEARCHING,
};

/**
 * struct max14819_port - the driver's own knowledge of a channel
 * @state: what the framer is doing
 * @line: as last applied
 * @ctrl: rate and timer enable, which every write to CQCtrl has to carry
 * @timer_running: the cycle timer has been started
 * @polled: as last applied
 * @dirty: the FIFOs or the error registers may hold leftovers; flush before the next load
 * @suspect: the receive FIFO may hold more or less than one reply; measure before believing it
 * @partial: a direct read has found part of a reply
 * @errors: CQErr, gathered over this exchange
 * @timed_out: likewise DelayErr
 * @live: the faults in ChanStat when it was last read
 * @seen: those since the last check
 * @tripped: an overload has taken L+ down, and it has not come back
 * @lplus_doubling: the board allows twice the L+ current
 * @pin2_input: pin 2 is an input rather than the supply of class B
 */
struct max14819_port {
	enum max14819_state state;
	enum iolink_line line;
	u8 ctrl;
	bool timer_running;
	bool polled;
	bool dirty;
	bool suspect;
	bool partial;
	u8 errors;
	bool timed_out;

	u8 live;
	u8 seen;
	bool tripped;

	bool lplus_doubling;
	bool pin2_input;
};

/**
 * struct max14819 - one chip
 * @xcvr: as the core sees it
 * @channels: its ports, as the core sees them
 * @ports: the same, as the driver does
 * @unserved: interrupt flags that a failed transfer may have swallowed
 * @clock: the value of the Clock register on this board; never 0
 * @clock_settles: in jiffies, from when the chip knows whether its clock is missing
 * @leds: the value of LEDCtrl
 * @live: the faults in Status when it was last read
 * @seen: those since the last check
 * @faults_stale: the faults may have changed without an interrupt
 * @corrupted: its registers cannot be trusted until it is set up again
 * @bus: the way to it
 */
struct max14819 {
	struct iolink_transceiver xcvr;
	struct iolink_channel channels[MAX14819_PORTS];
	struct max14819_port ports[MAX14819_PORTS];
	u8 unserved;
	u8 clock;
	u64 clock_settles;
	u8 leds;
	u8 live;
	u8 seen;
	bool faults_stale;
	bool corrupted;
	struct max14819_bus bus;
};

static inline struct max14819 *to_max14819(struct iolink_transceiver *xcvr)
{
	return container_of(xcvr, struct max14819, xcvr);
}

/* board.c */
int max14819_read_board(struct max14819 *chip);
int max14819_power_board(struct max14819 *chip);
int max14819_provide_clock(struct max14819 *chip);

/* bus.c */
int max14819_bus_init(struct max14819 *chip, struct spi_device *spi);
int max14819_run(struct max14819 *chip, u64 shape);
int max14819_check_echo(struct max14819 *chip, unsigned int frame, unsigned int len);
int max14819_read(struct max14819 *chip, u8 reg);
int max14819_read_two(struct max14819 *chip, u8 reg, u8 *value, u8 reg2, u8 *value2);
int max14819_write(struct max14819 *chip, u8 reg, u8 value);
int max14819_write_two(struct max14819 *chip, u8 reg, u8 value, u8 reg2, u8 value2);
int max14819_set(struct max14819 *chip, u8 reg, u8 value);

/* The status octet that came with the last register access */
static inline u8 max14819_spi_status(const struct max14819 *chip)
{
	return chip->bus.frames[MAX14819_FRAME_REG].rx[0];
}

/* exchange.c */
int max14819_flush(struct max14819 *chip, unsigned int p);
int max14819_stop_timer(struct max14819 *chip, unsigned int p);
int max14819_transmit(struct iolink_transceiver *xcvr, unsigned long load, unsigned long send);
int max14819_collect(struct iolink_transceiver *xcvr, unsigned long ended);

/* fault.c */
int max14819_read_faults(struct max14819 *chip);
int max14819_forget_faults(struct max14819 *chip);
int max14819_check(struct iolink_transceiver *xcvr);

/* line.c */
int max14819_reset_port(struct max14819 *chip, unsigned int p, u8 lplus);
int max14819_apply_line(struct max14819 *chip, unsigned int p, enum iolink_line line);
int max14819_end_search(struct max14819 *chip, unsigned int p);
int max14819_set_mode(struct iolink_transceiver *xcvr, unsigned int p);
int max14819_set_pacing(struct iolink_transceiver *xcvr, unsigned int p);
int max14819_wake_up(struct iolink_transceiver *xcvr, unsigned int p, bool search);
int max14819_set_level(struct iolink_transceiver *xcvr, unsigned int p);
int max14819_read_levels(struct iolink_transceiver *xcvr);

/* power.c */
void max14819_init_limits(struct max14819 *chip);
int max14819_set_limits(struct iolink_transceiver *xcvr);
int max14819_set_power(struct iolink_transceiver *xcvr, unsigned int p);

#endif /* _MAX14819_H */
