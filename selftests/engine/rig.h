/* SPDX-License-Identifier: GPL-2.0 */
/* The engine and a simulated device on one wire, in virtual time */
#ifndef ENGINE_RIG_H
#define ENGINE_RIG_H

#include <linux/kernel.h>
#include <string.h>

#include "engine.h"
#include "require.h"
#include "simdev.h"

#define US 1000ULL
#define MS 1000000ULL

#define RIG_LOG_MAX    1024
#define RIG_EVENTS_MAX 32

/* Objects of the device that take 0 to 232 octets */
#define RIG_INDEX8  100
#define RIG_INDEX16 16004

/* What a V1.1 device is asked before it is identified, in the form of rig_trace() */
#define RIG_PARAMETERS "A2 A3 A4 A5 A6"
#define RIG_IDENTITY   "A7 A8 A9 AA AB AC AD"

struct rig_entry {
	u64 start;
	enum iolink_job job;
	struct iolink_message msg;
	u8 od; /* the first on-request octet of a write */
};

struct rig {
	/* Set between rig_reset() and rig_start() */
	struct iolink_engine_config config;
	struct simdev_config device;

	/* Set at any time */
	u64 latency;
	int lose_messages; /* before they reach the device */
	void (*in_flight)(void); /* called between a build and its report */

	struct iolink_engine engine;
	struct simdev dev;
	u64 now;
	u64 next_cycle;
	struct iolink_message msg; /* the latest */
	bool repeating;

	/* Since rig_mark() */
	u32 news;
	unsigned int samples;
	unsigned int logged;
	struct rig_entry log[RIG_LOG_MAX];
	unsigned int num_events;
	struct iolink_device_event events[RIG_EVENTS_MAX];
};

extern struct rig rig;
extern const u32 rig_bauds[IOLINK_RATE_COM3 + 1];

/* The default device of the test specification, on a port that takes any. */
void rig_reset(void);
/* Make the device one of V1.0, with this much process data. */
void rig_legacy(unsigned int in_bits, unsigned int out_bits);
void rig_start(void);
void rig_mark(void);

/* Carry out one job, or many. All return the news that they have caused. */
u32 rig_step(void);
u32 rig_steps(unsigned int count);
u32 rig_run(u64 duration);
u32 rig_until(u32 news);
/* Until the link takes transfers: in OPERATE, at the gate or with a fault. */
u32 rig_settle(void);
/* Start, settle and mark. */
void rig_connect(void);

/* With @data NULL, a read. */
u32 rig_submit(u16 index, u8 subindex, const void *data, unsigned int len);
enum iolink_result rig_transfer(u16 index, u8 subindex, const void *data, unsigned int len);

/* The MC of each message since the mark, with "=" and the first OD octet of a write; "!" a pulse */
const char *rig_trace(void);
/* The events since the mark, as "qualifier:code" */
const char *rig_event_list(void);
/* Whether the device has found no fault with the master's messages or their spacing. */
bool rig_conforms(void);

#endif
