/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the framers of all chips have in common, because the standard asks it of them
 *
 * All of it runs under the board's lock, at the time of the port's chip.
 */
#ifndef _IOLINK_SIM_FRAMER_H
#define _IOLINK_SIM_FRAMER_H

#include "sim.h"

/* What a reply at a wrong rate turns into, and what an empty FIFO gives. */
#define SIM_JUNK 0xa5

#define SIM_RX_CHECKSUM BIT(3)
#define SIM_RX_SIZE	BIT(2)
#define SIM_RX_FRAME	BIT(1)
#define SIM_RX_PARITY	BIT(0)

enum sim_com {
	COM_NONE,
	COM1,
	COM2,
	COM3
};

/* How a chip listens for a reply. */
struct sim_receiver {
	u32 window_bits; /* before the first character */
	u32 gap_bits; /* between two */
	bool patient; /* the window never closes */
	bool checks; /* it verifies the checksum */
	bool inverted;
};

/* What it will get, worked out as soon as the reply is known. */
struct sim_reception {
	u8 expected;
	u8 count;
	u8 errors;
	bool timed_out;
	bool garbage;
	u64 first_at; /* end of the first character */
	u64 end_at;
};

enum sim_wakeup_step {
	WAKEUP_IDLE,
	WAKEUP_PULSE,
	WAKEUP_PULSE_OVER,
	WAKEUP_PROBE,
	WAKEUP_LISTEN,
	WAKEUP_FAIL,
};

struct sim_wakeup;

/**
 * struct sim_wakeup_ops - the chip's part in a wake-up
 * @pulse: one is due; returns whether the driver can send it
 * @rate: the bit rate that the chip makes for a transmission rate
 * @probe: send a message now, and call sim_wakeup_probed() when its reply has ended
 * @finish: it is over, with the rate of the device or %COM_NONE
 */
struct sim_wakeup_ops {
	bool (*pulse)(struct sim_wakeup *wakeup);
	u32 (*rate)(struct sim_wakeup *wakeup, enum sim_com com);
	void (*probe)(struct sim_wakeup *wakeup, const u8 *data, u8 len, u8 expected, u32 rate);
	void (*finish)(struct sim_wakeup *wakeup, enum sim_com com);
};

/* A single pulse, or a search for a device's rate. Its next step is due @at. */
struct sim_wakeup {
	const struct sim_wakeup_ops *ops;
	struct sim_port *port;
	enum sim_wakeup_step step;
	bool searching;
	u8 attempts;
	enum sim_com com;
	bool pulse_high;
	u64 start, pulse_start;
	u64 at;
};

static inline void sim_postpone(u64 *time, u64 by)
{
	if (*time != SIM_NEVER)
		*time += by;
}

/* framer.c */
bool sim_checksum_is_right(const u8 *data, unsigned int len, unsigned int position);
void sim_checksum_insert(u8 *message, unsigned int len);
u32 sim_nominal_rate(enum sim_com com);
u64 sim_cycle_ns(const struct sim_chip *chip, u8 code);
u64 sim_fight_ns(const struct sim_port *port);
void sim_reception_plan(struct sim_reception *rx, struct sim_port *port,
			const struct sim_receiver *receiver);
u64 sim_reception_keep_up(struct sim_reception *rx, struct sim_port *port, u64 due);

/* wakeup.c */
void sim_wakeup_start(struct sim_wakeup *wakeup, const struct sim_wakeup_ops *ops,
		      struct sim_port *port, bool search);
void sim_wakeup_stop(struct sim_wakeup *wakeup);
void sim_wakeup_probed(struct sim_wakeup *wakeup, bool answered);
void sim_wakeup_run(struct sim_wakeup *wakeup);

#endif /* _IOLINK_SIM_FRAMER_H */
