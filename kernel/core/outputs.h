/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The outputs of a port, their owner and their fail-safe
 */
#ifndef _IOLINK_OUTPUTS_H
#define _IOLINK_OUTPUTS_H

#include <linux/iolink.h>

struct iolink_port;
struct pid;

struct iolink_scheduled {
	u64 time_ns;
	u8 data[IOLINK_PD_MAX];
};

/**
 * struct iolink_outputs - what a port is to send
 * @owner: an open file or a GPIO line; only ever compared
 * @owner_pid: the process that made the claim
 * @closed: the link is about to end, and takes no more writes
 * @enabled: @data is the owner's
 * @valid: the device is to use @data
 * @changed: @data or @valid has, since the thread last took them
 * @written: by the owner, since then
 * @watchdog_ns: the longest time between writes, or 0
 * @expires_ns: when that runs out
 * @committed_ns: start of the latest cycle whose outputs are settled, on the clock of the samples
 * @data: in wire order
 * @num_scheduled: entries in @scheduled
 * @scheduled: by time
 */
struct iolink_outputs {
	const void *owner;
	struct pid *owner_pid;
	bool closed;
	bool enabled;
	bool valid;
	bool changed;
	bool written;
	u64 watchdog_ns;
	u64 expires_ns;
	u64 committed_ns;
	u8 data[IOLINK_PD_MAX];
	unsigned int num_scheduled;
	struct iolink_scheduled scheduled[IOLINK_SCHEDULED_MAX];
};

/* All of these need the port's lock. */
void iolink_outputs_claim(struct iolink_port *port, const void *owner);
void iolink_outputs_unclaim(struct iolink_port *port);
int iolink_outputs_write(struct iolink_port *port, const void *owner,
			 const struct iolink_cdev_output *output);
int iolink_outputs_unschedule(struct iolink_port *port, u64 time_ns);
void iolink_outputs_fail_safe(struct iolink_port *port);
void iolink_outputs_reset(struct iolink_port *port);
u32 iolink_outputs_settle(struct iolink_port *port, u64 now, u64 start, u32 period_ns);

#endif /* _IOLINK_OUTPUTS_H */
