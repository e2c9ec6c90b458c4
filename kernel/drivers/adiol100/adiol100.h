/* SPDX-License-Identifier: GPL-2.0 */
/*
 * ADIOL100 dual IO-Link master transceiver
 */
#ifndef _ADIOL100_H
#define _ADIOL100_H

#include <linux/bitfield.h>
#include <linux/cache.h>
#include <linux/iolink/driver.h>
#include <linux/spi/spi.h>

#include "regs.h"

#define ADIOL100_PORTS 2

/* A frame is one assertion of chip select. The longest is a command and a load. */
#define ADIOL100_FRAME_MAX (1 + ADIOL100_TX_HEADER + IOLINK_MESSAGE_MAX)
/* For each port: the burst lengths, a load, arming the timer and sending */
#define ADIOL100_FRAMES (4 * ADIOL100_PORTS)
/* A command and a word */
#define ADIOL100_ACCESS_LEN 3

struct adiol100_frame {
	u8 tx[ADIOL100_FRAME_MAX] ____cacheline_aligned;
	u8 rx[ADIOL100_FRAME_MAX] ____cacheline_aligned;
};

/**
 * struct adiol100_bus - the way to the chip
 * @spi: its device
 * @frames: %ADIOL100_FRAMES buffers, safe for DMA
 * @address: its address, placed as in a command
 * @octet_ns: clock time of one octet
 * @count: frames that wait for adiol100_run()
 * @octets: their total length
 * @transfers: one for each frame
 * @message: made of them
 * @known: the registers that hold their value in @shadow
 * @shadow: what was last given to adiol100_set()
 */
struct adiol100_bus {
	struct spi_device *spi;
	struct adiol100_frame *frames;
	u8 address;
	u32 octet_ns;
	unsigned int count;
	unsigned int octets;
	struct spi_transfer transfers[ADIOL100_FRAMES];
	struct spi_message message;
	DECLARE_BITMAP(known, ADIOL100_REGS);
	u16 shadow[ADIOL100_REGS];
};

enum adiol100_state {
	ADIOL100_IDLE,
	ADIOL100_LOADED, /* a message waits to be sent by the host */
	ADIOL100_EXCHANGING, /* it is sent, or the cycle timer will send it */
	ADIOL100_SEARCHING,
};

enum adiol100_timer {
	ADIOL100_TIMER_OFF,
	ADIOL100_TIMER_WANTED, /* the next message that is sent starts it */
	ADIOL100_TIMER_RUNNING,
};

/**
 * struct adiol100_port - the driver's own knowledge of a channel
 * @state: what the framer is doing
 * @timer: what the cycle timer is doing
 * @line: as last applied
 * @rate: that the last search has found
 * @polled: as last applied
 * @dirty: FIFOs or flags may hold leftovers; flush before the next load
 * @errors: those in RxFIFOStat, gathered over this exchange
 * @burst: the lengths that the chip has, or 0 if they are not known
 * @msg_id: of the last message
 * @seen: the faults that have been flagged since the last check
 * @muted: faults that stand, and so must not interrupt
 * @held_off: the driver has switched L+ off after an overload
 * @lplus_limit: for LPCfg, if the board gives one
 * @led: 1 to 4, or 0 for none
 */
struct adiol100_port {
	enum adiol100_state state;
	enum adiol100_timer timer;
	enum iolink_line line;
	enum iolink_rate rate;
	bool polled;
	bool dirty;
	u16 errors;
	u16 burst;
	u8 msg_id;

	u16 seen;
	u16 muted;
	bool held_off;

	u8 lplus_limit;
	u32 led;
};

/**
 * struct adiol100 - one chip
 * @xcvr: as the core sees it
 * @channels: its ports, as the core sees them
 * @ports: the same, as the driver does
 * @joined: mask of the ports whose pins are joined to the global interrupt
 * @clock: the value of ClockCfg on this board
 * @seen: the global faults that have been flagged since the last check
 * @muted: those that stand, and so must not interrupt
 * @lost: its registers cannot be trusted until it is set up again
 * @bus: the way to it
 */
struct adiol100 {
	struct iolink_transceiver xcvr;
	struct iolink_channel channels[ADIOL100_PORTS];
	struct adiol100_port ports[ADIOL100_PORTS];
	unsigned long joined;
	u16 clock;
	u8 seen;
	u8 muted;
	bool lost;
	struct adiol100_bus bus;
};

static inline struct adiol100 *to_adiol100(struct iolink_transceiver *xcvr)
{
	return container_of(xcvr, struct adiol100, xcvr);
}

static inline u16 adiol100_word(const u8 *octets)
{
	return octets[0] << 8 | octets[1];
}

/* board.c */
int adiol100_read_board(struct adiol100 *chip);
int adiol100_power_board(struct adiol100 *chip);

/* bus.c */
int adiol100_bus_init(struct adiol100 *chip, struct spi_device *spi);
u8 *adiol100_queue_out(struct adiol100 *chip, u8 reg, unsigned int len);
const u8 *adiol100_queue_in(struct adiol100 *chip, u8 reg, unsigned int len);
void adiol100_queue_write(struct adiol100 *chip, u8 reg, u16 value);
int adiol100_run(struct adiol100 *chip);
int adiol100_read(struct adiol100 *chip, u8 reg);
int adiol100_write(struct adiol100 *chip, u8 reg, u16 value);
int adiol100_set(struct adiol100 *chip, u8 reg, u16 value);

/* For adiol100_word(), once the message has run */
static inline const u8 *adiol100_queue_read(struct adiol100 *chip, u8 reg)
{
	return adiol100_queue_in(chip, reg, sizeof(u16));
}

/* exchange.c */
int adiol100_flush(struct adiol100 *chip, unsigned int p);
int adiol100_stop_timer(struct adiol100 *chip, unsigned int p);
int adiol100_transmit(struct iolink_transceiver *xcvr, unsigned long load, unsigned long send);
int adiol100_collect(struct iolink_transceiver *xcvr, unsigned long ended);

/* fault.c */
int adiol100_set_global_interrupts(struct adiol100 *chip);
int adiol100_note_global_faults(struct adiol100 *chip, u16 global);
int adiol100_note_port_faults(struct adiol100 *chip, unsigned int p, u16 flags);
bool adiol100_is_intact(const struct adiol100 *chip, const u8 *global_enables);
int adiol100_check(struct iolink_transceiver *xcvr);

/* line.c */
u16 adiol100_ctrl1(const struct adiol100 *chip, unsigned int p);
int adiol100_set_interrupts(struct adiol100 *chip, unsigned int p);
int adiol100_apply_line(struct adiol100 *chip, unsigned int p, enum iolink_line line);
int adiol100_end_search(struct adiol100 *chip, unsigned int p, u16 flags);
int adiol100_set_mode(struct iolink_transceiver *xcvr, unsigned int p);
int adiol100_set_pacing(struct iolink_transceiver *xcvr, unsigned int p);
int adiol100_search(struct iolink_transceiver *xcvr, unsigned int p, bool search);
int adiol100_read_levels(struct iolink_transceiver *xcvr);

/* power.c */
void adiol100_init_limits(struct adiol100 *chip);
int adiol100_set_limits(struct iolink_transceiver *xcvr);
int adiol100_switch_lplus(struct adiol100 *chip, unsigned int p, bool on);
int adiol100_set_power(struct iolink_transceiver *xcvr, unsigned int p);

#endif /* _ADIOL100_H */
