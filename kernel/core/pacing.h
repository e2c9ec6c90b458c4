/* SPDX-License-Identifier: GPL-2.0 */
/*
 * When the cycles of an operating port start
 */
#ifndef _IOLINK_PACING_H
#define _IOLINK_PACING_H

#include <linux/types.h>

struct iolink_port;

/**
 * struct iolink_pace - the timing of a port's cycles, on CLOCK_MONOTONIC
 * @running: the port has cycles
 * @by_chip: the transceiver's timer starts them
 * @sync: they follow absolute deadlines
 * @in_sync: the latest one met its deadline
 * @chip_settled: @measured_ns is the period of that timer
 * @aligned: the latest cycle began together with those that timers start on this bus
 * @aligning: cycles that the port has spent on getting there
 * @calibrated: @dawdle_ns has been measured
 * @told_ns: the cycle that the device was told; periods stay within -1 % and +10 % of it
 * @period_ns: the period aimed at
 * @measured_ns: the period, averaged over recent cycles
 * @dawdle_ns: how much longer than the fastest legal one this device takes for an M-sequence
 * @send_ns: the least time seen from a call of the driver to the first start bit
 * @sends: how often the host has sent, counted only until @send_ns can be trusted
 * @advance_ns: how long before its deadline a synchronous port is started
 * @start_ns: of the latest cycle; 0 before the first
 * @next_ns: when the next one is due to start
 * @earliest_ns: the driver must not be told to send before this, or the period would be short
 *
 * Others may read @by_chip, @in_sync and @measured_ns, with READ_ONCE().
 */
struct iolink_pace {
	bool running;
	bool by_chip;
	bool sync;
	bool in_sync;
	bool chip_settled;
	bool aligned;
	u8 aligning;
	bool calibrated;
	u32 told_ns;
	u32 period_ns;
	u32 measured_ns;
	u32 dawdle_ns;
	u32 send_ns;
	u8 sends;
	u32 advance_ns;
	u64 start_ns;
	u64 next_ns;
	u64 earliest_ns;
};

/* From here on, the 10 % that a period may be long outlast any wait for the bus. */
#define IOLINK_LAX_CYCLE_NS 2000000

/* Whether a short delay of the host would take a cycle out of its tolerance. */
static inline bool iolink_pacing_is_strict(const struct iolink_pace *pacing)
{
	return pacing->running && !pacing->by_chip &&
	       (pacing->sync || pacing->told_ns < IOLINK_LAX_CYCLE_NS);
}

void iolink_pacing_survey(struct iolink_port *port);
void iolink_pacing_start(struct iolink_port *port, u64 earliest);
void iolink_pacing_stop(struct iolink_port *port);
void iolink_pacing_choose(struct iolink_port *port);
u64 iolink_pacing_load_time(const struct iolink_port *port);
u64 iolink_pacing_send_time(const struct iolink_port *port);
u64 iolink_pacing_loading(struct iolink_port *port, u64 now);
u64 iolink_pacing_poll_time(const struct iolink_port *port);
bool iolink_pacing_reply_due(const struct iolink_port *port, u64 now);
void iolink_pacing_sent(struct iolink_port *port, u64 served, u64 called);
void iolink_pacing_ended(struct iolink_port *port, bool replied, u64 end, u64 now);

#endif /* _IOLINK_PACING_H */
