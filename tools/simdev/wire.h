/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SIMDEV_WIRE_H
#define SIMDEV_WIRE_H

#include <pthread.h>

#include <linux/iolink_sim.h>

#include "simdev.h"

/**
 * DOC: A device on a wire
 *
 * Serves one wire file of the kernel's simulator with a &struct simdev, in a
 * thread of its own::
 *
 *	simdev_init(&dev, &config);
 *	simdev_wire_open(&wire, &dev, "/dev/iolink-sim/spi0.0-0");
 *	simdev_wire_start(&wire);
 *	...
 *	simdev_wire_lock(&wire);
 *	simdev_raise_event(&dev, 0x54, 0x1800);
 *	simdev_wire_unlock(&wire);
 *	...
 *	simdev_wire_close(&wire);
 *	simdev_destroy(&dev);
 *
 * The wire powers the device. Its callbacks run with the lock held. The thread
 * is interrupted with %SIMDEV_WIRE_SIGNAL, whose handler is replaced.
 */

/* Below the kernel's bus and interrupt threads, which run at 50. */
#define SIMDEV_WIRE_PRIORITY 40
#define SIMDEV_WIRE_SIGNAL   SIGURG

/**
 * struct simdev_wire - a device plugged into a port
 * @dev: the device
 * @cq: what it drives on C/Q while in SIO mode; released at first
 * @pin2: what it drives on pin 2 while it has power; released at first
 * @restart: set it to make the device reboot once no ISDU transfer is open
 * @master_cq: what the master drives on C/Q; read-only
 * @realtime: the thread runs under SCHED_FIFO; read-only
 * @done_fd: an eventfd that becomes readable when the thread has ended
 * @error: then why, as a negative errno; -ENODEV if the board is gone
 *
 * The first four are protected by the lock.
 */
struct simdev_wire {
	struct simdev *dev;
	enum iolink_sim_level cq;
	enum iolink_sim_level pin2;
	bool restart;
	enum iolink_sim_level master_cq;
	bool realtime;
	int done_fd;
	int error;

	/* private: */
	int fd;
	enum iolink_sim_level driven_cq;
	enum iolink_sim_level driven_pin2;
	pthread_mutex_t lock;
	pthread_t thread;
	uint64_t locked_deadline;
	bool started;
	bool stop;
};

/* Plug in. Returns 0 or a negative errno: -EBUSY if it is taken, -ENOTTY if it is no wire. */
int simdev_wire_open(struct simdev_wire *wire, struct simdev *dev, const char *path);
/* Start the thread, under SCHED_FIFO if permitted. 0 or a negative errno. */
int simdev_wire_start(struct simdev_wire *wire);
/* Stop the thread and unplug, which leaves the device unpowered. */
void simdev_wire_close(struct simdev_wire *wire);
/* Bracket every use of the device. Locking brings it up to the present. */
void simdev_wire_lock(struct simdev_wire *wire);
void simdev_wire_unlock(struct simdev_wire *wire);

#endif /* SIMDEV_WIRE_H */
