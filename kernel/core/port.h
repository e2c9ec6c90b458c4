/* SPDX-License-Identifier: GPL-2.0 */
/*
 * An IO-Link master port
 *
 * A port has two sides. The thread of its bus owns the link: engine, pacing, supply and the
 * channel of the driver. Clients never touch those; they meet the thread in what the spinlock
 * protects, or have it run a function with iolink_bus_call().
 */
#ifndef _IOLINK_PORT_H
#define _IOLINK_PORT_H

#include <linux/cdev.h>
#include <linux/device.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "config.h"
#include "controller.h"
#include "engine/engine.h"
#include "events.h"
#include "lines.h"
#include "outputs.h"
#include "pacing.h"
#include "requests.h"

#define IOLINK_PORTS_MAX 1024

struct iolink_class_b;
struct iolink_file;
struct iolink_gpio;
struct iolink_leds;

/**
 * struct iolink_status - what clients see of a link
 * @state: of the port
 * @reason: why it is not operating
 * @step: of start-up
 * @generation: of the link or digital mode
 * @powered: L+ is on
 * @takes_requests: parameter requests can be queued
 * @exchanging: process data or a digital level is being exchanged
 * @in_len: input octets, while @exchanging
 * @out_len: output octets, likewise
 * @cycle_us: cycle or sampling period, likewise
 * @told_us: the cycle that the device was told, while @exchanging with one
 * @multiple: of the base period, likewise
 * @identity: of the device
 */
struct iolink_status {
	enum iolink_state state;
	enum iolink_reason reason;
	enum iolink_step step;
	u32 generation;
	bool powered;
	bool takes_requests;
	bool exchanging;
	u8 in_len;
	u8 out_len;
	u32 cycle_us;
	u32 told_us;
	u32 multiple;
	struct iolink_identity identity;
};

/* What the thread is doing with a port. */
enum iolink_phase {
	IOLINK_PHASE_IDLE, /* off or unavailable */
	IOLINK_PHASE_WAITING, /* for power, or for the device to boot or fall back */
	IOLINK_PHASE_LINK, /* the engine runs */
	IOLINK_PHASE_DIGITAL,
};

/* How far the present job of the engine has come. */
enum iolink_stage {
	IOLINK_STAGE_IDLE,
	IOLINK_STAGE_LOADED, /* the message waits in the transceiver for the host to send it */
	IOLINK_STAGE_FLYING, /* its outcome is awaited */
	IOLINK_STAGE_SEARCHING,
};

/**
 * struct iolink_link - the thread's side of a port
 * @phase: what it is doing
 * @stage: of the job under way
 * @due_ns: when the port next needs the thread, interrupts apart
 * @stall_ns: when to give up waiting for an outcome
 * @quiet_ns: until when a device that was told to fall back may still be in communication
 * @access_ns: until when a digital input stays in communication for further requests
 * @generation: counts links and digital modes
 * @leaving: the engine is ending the link
 * @falling_back: and sending the device to its switching mode
 * @retrying: the next message is a repetition
 * @keep_outputs: the port is stopping with a fail-safe state that has to last
 * @sample_flags: gathered for the next sample
 */
struct iolink_link {
	enum iolink_phase phase;
	enum iolink_stage stage;
	u64 due_ns;
	u64 stall_ns;
	u64 quiet_ns;
	u64 access_ns;
	u32 generation;
	bool leaving;
	bool falling_back;
	bool retrying;
	bool keep_outputs;
	u32 sample_flags;
};

/**
 * struct iolink_supply - L+ and the faults of the line
 * @ready_ns: when the device has had its boot time
 * @cycle_ns: off time of a power cycle that waits for the link to end
 * @off_until_ns: the end of a power cycle
 * @short_ns: until when a short circuit of C/Q counts as standing
 * @low_ns: since when L+ has been low for no known cause; 0 while it is not
 * @faults: &enum iolink_fault that have been reported
 */
struct iolink_supply {
	u64 ready_ns;
	u64 cycle_ns;
	u64 off_until_ns;
	u64 short_ns;
	u64 low_ns;
	u32 faults;
};

/**
 * struct iolink_input - a digital input behind its filter
 * @known: it has been sampled
 * @level: as filtered
 * @since_ns: when it was first seen at the other level; 0 while it is not
 */
struct iolink_input {
	bool known;
	bool level;
	u64 since_ns;
};

/**
 * struct iolink_port - a port
 * @link: see above; the thread's, as are the fields up to @kicked
 * @pacing: the timing of its cycles
 * @engine: the protocol
 * @supply: its power
 * @cq: the level of C/Q in a digital mode
 * @kicked: a client has left work
 * @ctrl: its transceiver. Clients may use it until @gone, under @lock or @mutex.
 * @channel: the driver's side, likewise
 * @index: of @channel
 * @id: N of iolinkN
 * @controller_id: of @ctrl
 * @caps: &enum iolink_cap
 * @offloads: &enum iolink_offload that the transceiver has
 * @class_b: it has a second supply on pins 2 and 5
 * @label: from the board description, or NULL
 * @path: of the hardware
 * @gpio: its lines, with CONFIG_IOLINK_GPIO
 * @leds: its triggers and LEDs, with CONFIG_IOLINK_LEDS
 * @class_b_supply: where the board can switch that, or NULL
 * @lock: protects the fields from @config to @snapshot
 * @config: changed only by the thread, which can therefore read it freely
 * @status: likewise
 * @outputs: and their owner
 * @requests: for parameters
 * @events: not yet sent, and standing faults
 * @files: that are open
 * @num_files: entries in @files
 * @supervisor: the file with that claim
 * @notices: &enum iolink_notice for it
 * @bus_overloaded: the bus cannot carry the cycles of all its ports
 * @changed: a notification is owed
 * @snapshot: the newest sample, in a page of its own
 * @gone: not yet added, or removed; written under both @mutex and @lock
 * @mutex: one change of configuration at a time
 * @settled: woken when a link has been left
 * @stats: by netlink attribute
 * @work: sends notifications
 * @announced: generation of the device that the latest uevent told of, or 0
 * @dev: in the class
 * @cdev: the character device
 */
struct iolink_port {
	struct iolink_link link;
	struct iolink_pace pacing;
	struct iolink_engine engine;
	struct iolink_supply supply;
	struct iolink_input cq;
	atomic_t kicked;

	struct iolink_controller *ctrl;
	struct iolink_channel *channel;
	unsigned int index;
	u32 id;
	u32 controller_id;
	u32 caps;
	u32 offloads;
	bool class_b;
	const char *label;
	const char *path;
	struct iolink_gpio *gpio;
	struct iolink_leds *leds;
	struct iolink_class_b *class_b_supply;

	spinlock_t lock; /* see above */
	struct iolink_config config;
	struct iolink_status status;
	struct iolink_outputs outputs;
	struct iolink_requests requests;
	struct iolink_events events;
	struct list_head files;
	unsigned int num_files;
	struct iolink_file *supervisor;
	u32 notices;
	bool bus_overloaded;
	bool changed;
	struct iolink_cdev_snapshot *snapshot;

	bool gone;
	struct mutex mutex; /* see above */
	wait_queue_head_t settled;
	atomic64_t stats[IOLINK_A_STATS_MAX + 1];
	struct work_struct work;
	u32 announced;
	struct device dev;
	struct cdev cdev;
};

#define to_iolink_port(device)	 container_of(device, struct iolink_port, dev)
#define iolink_count(port, what) atomic64_inc(&(port)->stats[IOLINK_A_STATS_##what])

/* main.c */
extern struct class iolink_class;
extern dev_t iolink_devt;

/* port.c */
struct iolink_port *iolink_port_create(struct iolink_controller *ctrl, unsigned int index);
int iolink_port_add(struct iolink_port *port);
void iolink_port_remove(struct iolink_port *port);
void iolink_port_destroy(struct iolink_port *port);
struct iolink_port *iolink_port_get_next(unsigned long *id);
void iolink_port_kick(struct iolink_port *port);

static inline void iolink_port_put(struct iolink_port *port)
{
	put_device(&port->dev);
}

/* status.c */
void iolink_status_publish(struct iolink_port *port);
enum iolink_state iolink_status_state(const struct iolink_port *port, enum iolink_reason *reason);
void iolink_status_get(struct iolink_port *port, struct iolink_status *status);
void iolink_status_queue_work(struct iolink_port *port);
void iolink_status_changed(struct iolink_port *port);
void iolink_status_work(struct work_struct *work);
int iolink_status_uevent(class_const struct device *dev, struct kobj_uevent_env *env);

/* link.c; only for the thread */
void iolink_link_begin(struct iolink_port *port);
void iolink_link_restart(struct iolink_port *port);
void iolink_link_abandon(struct iolink_port *port);
bool iolink_link_wait_left(struct iolink_port *port, bool killable);
void iolink_link_set_line(struct iolink_port *port, enum iolink_line line);
void iolink_link_attend(struct iolink_port *port, u64 now);
void iolink_link_news(struct iolink_port *port, u32 news, u64 now);

static inline bool iolink_port_awaits_outcome(const struct iolink_port *port)
{
	return port->link.stage >= IOLINK_STAGE_FLYING;
}

/* digital.c; only for the thread */
void iolink_digital_begin(struct iolink_port *port);
void iolink_digital_drive(struct iolink_port *port, u64 now);
void iolink_digital_sample(struct iolink_port *port, u64 now);
u32 iolink_digital_period_us(const struct iolink_port *port);
bool iolink_input_filter(struct iolink_input *input, bool level, u32 filter_us, u64 now);

/* supply.c; only for the thread */
void iolink_supply_switch(struct iolink_port *port, bool on, u64 now);
void iolink_supply_tune(struct iolink_port *port);
bool iolink_supply_watch(struct iolink_port *port, u64 now);
enum iolink_reason iolink_supply_reason(const struct iolink_port *port);

/* samples.c */
void iolink_samples_queue(struct iolink_port *port, struct iolink_cdev_sample *sample);
void iolink_samples_publish(struct iolink_port *port, struct iolink_cdev_sample *sample);

/* names.c */
const char *iolink_mode_name(enum iolink_mode mode);
const char *iolink_state_name(enum iolink_state state);
const char *iolink_reason_name(enum iolink_reason reason);
const char *iolink_step_name(enum iolink_step step);
const char *iolink_rate_name(enum iolink_rate rate);

/* sysfs.c */
extern const struct attribute_group *iolink_port_groups[];

/* The configured clock of a port's samples, less CLOCK_MONOTONIC. */
static inline s64 iolink_port_clock_offset(const struct iolink_port *port)
{
	return port->config.sync == IOLINK_SYNC_TAI ? ktime_mono_to_any(0, TK_OFFS_TAI) : 0;
}

#endif /* _IOLINK_PORT_H */
