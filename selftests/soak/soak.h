/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SELFTESTS_SOAK_H
#define SELFTESTS_SOAK_H

#include <stdlib.h>

#include "stand.h"

#define CALLERS		 2
#define INPUTS_KEPT	 4096
#define EVENT_CODE_FIRST 0x1800
#define EVENT_CODES	 0x500

enum check {
	CHECK_INPUTS,
	CHECK_OUTPUTS,
	CHECK_REQUESTS,
	CHECK_EVENTS,
	CHECK_RECOVERY,
	CHECK_NEIGHBOURS,
	CHECK_EFFORT,
	CHECKS,
};

struct input {
	uint64_t time_ns;
	uint8_t data[IOLINK_PD_MAX];
};

struct caller {
	struct iolink_port *port;
	uint64_t id; /* 0 while it has no request */
	uint16_t index;
	bool write;
};

/* The events of one round. The device has those from @settled on, and at most one link's. */
struct event_log {
	unsigned int raised, settled;
	uint64_t startups;
	uint64_t reported_lost;
	uint8_t delivered[EVENT_CODES];
	uint32_t lost_with_link[EVENT_CODES]; /* its generation, or 0 if it was acknowledged */
	uint32_t generation;
};

struct tally {
	uint64_t samples, unseen, outputs, requests, events;
};

struct soak_port {
	struct stand stand;
	struct drand48_data random;
	bool faulty; /* in this round; else it has to run undisturbed */
	struct tally tally;

	/* Shared with the thread of the device, under the wire's lock */
	struct input inputs[INPUTS_KEPT];
	uint64_t inputs_sent;
	uint64_t cycle_ns; /* of the last link; the device forgets it */
	struct drand48_data noise;
	unsigned int noise_ppm;

	uint64_t inputs_matched;
	uint64_t last_seq;
	uint32_t generation; /* of the newest sample if that is valid, else 0 */
	uint32_t enabled_generation;
	uint8_t output_number;
	struct caller callers[CALLERS];
	struct event_log events;
};

/* soak.c */
void __attribute__((format(printf, 3, 4)))
fail(enum check check, const struct soak_port *port, const char *format, ...);
uint32_t below(struct drand48_data *random, uint32_t limit);

/* device.c */
int device_plug(struct soak_port *port);
/* Octets that differ from port to port and from key to key. The first is the key's lowest. */
void pattern(const struct soak_port *port, uint32_t key, uint8_t *data, size_t len);
size_t parameter_len(uint16_t index);
/* The ErrorType with which the device answers, or 0. */
uint16_t parameter_refusal(uint16_t index);

/* clients.c */
void check_samples(struct soak_port *port, struct iolink_sample_buffer *buffer);
void write_outputs(struct soak_port *port);
/* Returns whether a request is under way. */
bool run_callers(struct soak_port *port, bool submit);

/* events.c */
/* Returns whether the device still holds events. */
bool run_events(struct soak_port *port, bool raise);
void receive_events(struct iolink_monitor *monitor, struct soak_port *ports);
/* Whether some have neither arrived nor been reported as lost. */
bool events_are_owed(const struct soak_port *port);
void audit_events(struct soak_port *port);

#endif /* SELFTESTS_SOAK_H */
