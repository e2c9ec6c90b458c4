/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Buses, and the transceivers on them
 */
#ifndef _IOLINK_CONTROLLER_H
#define _IOLINK_CONTROLLER_H

#include <linux/hrtimer.h>
#include <linux/iolink/driver.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/xarray.h>

#define IOLINK_NEVER U64_MAX

/* What the cycles of all ports may take of a bus, in thousandths. */
#define IOLINK_BUS_LOAD_MAX 850

struct iolink_bus_call;
struct iolink_port;

/**
 * struct iolink_bus - the thread that serves all transceivers of one bus
 * @node: in the list of buses
 * @dev: the device of the bus
 * @users: controllers that use it
 * @thread: the only caller of driver operations
 * @timer: wakes @thread
 * @timer_ns: when @timer expires
 * @wake_ns: how long @thread usually takes to run after @timer has expired
 * @horizon_ns: when the host next has to start a cycle with strict timing on this bus
 * @just_started: the thread has done nothing since it started one
 * @roused: there is work that @thread may not have seen
 * @call_mutex: one call at a time
 * @call: waits to be run by @thread
 * @controllers: those being served
 * @num_controllers: entries in @controllers
 * @active_ports: those of their ports that are switched on
 * @load: estimated share of the bus that cycles take, in thousandths
 * @preload_ns: how long before its deadline a synchronous port loads its message
 *
 * Only @thread changes the fields from @controllers on.
 */
struct iolink_bus {
	struct list_head node;
	struct device *dev;
	unsigned int users;
	struct task_struct *thread;
	struct hrtimer timer;
	u64 timer_ns;
	u32 wake_ns;
	u64 horizon_ns;
	bool just_started;
	atomic_t roused;
	struct mutex call_mutex; /* see above */
	struct iolink_bus_call *call;
	struct list_head controllers;
	unsigned int num_controllers;
	unsigned int active_ports;
	u32 load;
	u32 preload_ns;
};

#define IOLINK_IRQS (IOLINK_IRQ_CHIP + 1)

/* In &iolink_controller.signals: the interrupts that have fired, and are disabled. */
#define IOLINK_SIGNAL_IRQS GENMASK(IOLINK_IRQS - 1, 0)
/* The bit that says that a client has left work for a port. */
#define IOLINK_SIGNAL_KICK IOLINK_IRQS

/**
 * struct iolink_irq - an interrupt of a transceiver
 * @ctrl: whose it is
 * @number: 0 unless it has been requested
 * @fired_ns: when it last fired
 */
struct iolink_irq {
	struct iolink_controller *ctrl;
	int number;
	u64 fired_ns;
};

/**
 * struct iolink_controller - a registered transceiver
 * @id: as netlink shows it
 * @xcvr: the driver's side
 * @bus: that it is on
 * @node: in &iolink_bus.controllers
 * @slot: its position there, which staggers tight cycles
 * @ports: by channel
 * @num_ports: entries in @ports
 * @cyclic_ports: those that exchange messages in a cycle
 * @signals: from other contexts to the thread
 * @irqs_held: the interrupts that are disabled, and that the thread has to enable
 * @guessed: the cause of the transceiver's interrupt was taken for granted, which has not proved right yet
 * @octet_ns: the time of one octet on the bus
 * @due_ns: the earliest time at which a port with strict timing needs the thread
 * @punctual: that is the start of a synchronous cycle
 * @horizon_ns: when the next such cycle has to be loaded or started
 * @lax_ns: the earliest time at which another port needs the thread, which can wait a little
 * @lax_cost_ns: how long that may take
 * @irq_cost_ns: how long an interrupt may take to serve; 0 if it cannot wait
 * @check_ns: when its health is next looked at
 * @sample_ns: when pin 2 of its ports is next read
 * @troubled: a fault stands, whose end no interrupt would tell
 * @broken: an operation has failed for good, and the ports do not know yet
 * @suspended: the host has stopped it
 * @reason: why it cannot work, or none
 * @irqs: by their bits in a mask
 */
struct iolink_controller {
	u32 id;
	struct iolink_transceiver *xcvr;
	struct iolink_bus *bus;
	struct list_head node;
	unsigned int slot;
	struct iolink_port *ports[IOLINK_CHANNELS_MAX];
	unsigned int num_ports;
	unsigned int cyclic_ports;
	unsigned long signals;
	unsigned long irqs_held;
	bool guessed;
	u32 octet_ns;
	u64 due_ns;
	bool punctual;
	u64 horizon_ns;
	u64 lax_ns;
	u32 lax_cost_ns;
	u32 irq_cost_ns;
	u64 check_ns;
	u64 sample_ns;
	bool troubled;
	bool broken;
	bool suspended;
	enum iolink_reason reason;
	struct iolink_irq irqs[IOLINK_IRQS];
};

#define for_each_controller(ctrl, bus) list_for_each_entry(ctrl, &(bus)->controllers, node)

#define for_each_port(port, ctrl)                                                        \
	for (unsigned int __channel = 0;                                                 \
	     __channel < (ctrl)->num_ports && ((port) = (ctrl)->ports[__channel], true); \
	     __channel++)

/* Registered controllers by id. The mutex keeps them from going away. */
extern struct xarray iolink_controllers;
extern struct mutex iolink_controllers_mutex;

/* bus.c */
struct iolink_bus *iolink_bus_get(struct device *dev);
void iolink_bus_put(struct iolink_bus *bus);
void iolink_bus_rouse(struct iolink_bus *bus);
int iolink_bus_call(struct iolink_bus *bus, int (*fn)(void *arg), void *arg);

/* A start that is overdue by this much holds nothing up any more. */
#define IOLINK_YIELD_NS (130 * NSEC_PER_USEC)
/* Work that has found no gap in this long will not find one. */
#define IOLINK_NO_GAP_NS (250 * NSEC_PER_USEC)
/* On an overloaded bus there is never a gap, and a fail-safe must not wait for one. */
#define IOLINK_STARVED_NS NSEC_PER_MSEC
/* Starts that are closer than this are one group, which nothing comes between. */
#define IOLINK_GROUP_NS (30 * NSEC_PER_USEC)

/*
 * When to do work that is ready but can wait. A transfer cannot be interrupted, so one that would
 * delay the start of a cycle gives way to it. One that fits in no gap goes at the beginning of one.
 */
static inline u64 iolink_bus_slot(const struct iolink_bus *bus, u64 ready, u32 cost, u64 now)
{
	if (!cost || ready == IOLINK_NEVER || max(ready, now) + cost <= bus->horizon_ns)
		return ready;
	if (bus->just_started && ready + IOLINK_NO_GAP_NS <= now &&
	    bus->horizon_ns > now + IOLINK_GROUP_NS)
		return ready;
	if (ready + IOLINK_STARVED_NS <= now)
		return ready;
	return max(ready, bus->horizon_ns + IOLINK_YIELD_NS);
}

/* When to serve the interrupts in @fired, which has been read from the signals with acquire. */
static inline u64 iolink_irqs_due(const struct iolink_controller *ctrl, unsigned long fired,
				  u64 now)
{
	u64 first = now;

	for (; fired; fired &= fired - 1)
		first = min(first, ctrl->irqs[__ffs(fired)].fired_ns);
	return iolink_bus_slot(ctrl->bus, first, ctrl->irq_cost_ns, now);
}

/* load.c */
void iolink_bus_survey(struct iolink_bus *bus);

/* exchange.c */
void iolink_controller_serve(struct iolink_controller *ctrl, u64 now);

/* plan.c */
bool iolink_port_is_due(const struct iolink_port *port, u32 *cost_ns, u64 now);
void iolink_controller_plan(struct iolink_controller *ctrl);

/* health.c */

/* Longer than the longest cycle, so that a transceiver that delivers replies is never asked. */
#define IOLINK_CHECK_NS (150 * NSEC_PER_MSEC)

void iolink_controller_check(struct iolink_controller *ctrl);
void iolink_controller_revive(struct iolink_controller *ctrl);
bool iolink_controller_retries(struct iolink_controller *ctrl, unsigned int *attempts);

/* Run an operation that can safely be repeated. If it keeps failing, the controller is broken. */
#define iolink_controller_op(ctrl, op, ...)                                         \
	({                                                                          \
		struct iolink_controller *__ctrl = (ctrl);                          \
		unsigned int __attempts = 0;                                        \
		int __err;                                                          \
		do {                                                                \
			__err = __ctrl->xcvr->ops->op(__ctrl->xcvr, ##__VA_ARGS__); \
		} while (__err && iolink_controller_retries(__ctrl, &__attempts));  \
		__err;                                                              \
	})

#endif /* _IOLINK_CONTROLLER_H */
