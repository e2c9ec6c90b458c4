/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Many ports with equal devices, each of which notes when its messages began on the wire. Nothing
 * can be measured once set-up has failed, so these functions then end the process.
 */
#ifndef SELFTESTS_RACK_H
#define SELFTESTS_RACK_H

#include <iolink.h>

#include "../common/stand.h"

#define RACK_BOARDS	  "/sys/kernel/config/iolink-sim"
#define RACK_BOARD_PORTS  8
#define RACK_INDEX_OCTETS 0x40

/* COM3 devices; whatever is left at 0 is the least. */
struct rack_spec {
	unsigned int ports;
	unsigned int cycle_us;
	unsigned int in_len;
	unsigned int out_len;
	bool slowest; /* every gap of a reply at its legal limit */
	const char *settings; /* besides "mode auto" */
	size_t history; /* messages to note */
};

struct rack_message {
	uint64_t start_ns;
	uint8_t output; /* its first octet */
};

struct rack_port {
	struct iolink_context *ctx;
	struct iolink_port *port;
	uint32_t generation;
	struct simdev dev; /* each octet of its input is the low one of its message count */
	struct simdev_wire wire;
	struct rack_message *messages;
	size_t capacity;
	size_t count;
};

struct rack {
	struct rack_spec spec;
	struct rack_port *ports;
};

void rack_write(const char *value, const char *path_format, ...)
	__attribute__((format(printf, 2, 3)));
uint64_t rack_read(const char *path_format, ...) __attribute__((format(printf, 1, 2)));
/* Ends the process with the library's message unless @ok. */
void rack_require(const struct rack_port *port, bool ok);

/* Further boards of eight, with or without GPIO lines, until there are this many ports. */
void rack_add_boards(unsigned int ports, bool gpio);
/* The sum of a counter over all boards, and a setting for all of them. */
uint64_t rack_model_counter(const char *name);
void rack_set_boards(const char *file, const char *value);

void rack_plug(struct rack_port *port, const struct rack_spec *spec, const char *wire);
void rack_configure(struct rack_port *port, const char *settings);
/* Ports 0 to N - 1, all operating. */
void rack_up(struct rack *rack, const struct rack_spec *spec);
void rack_down(struct rack *rack);
/* Forget the messages so far, the counters and the queued samples. */
void rack_begin(struct rack *rack, uint32_t depth, uint32_t watermark);
uint64_t rack_counter(const struct rack *rack, const char *name);
/* A copy of the count, up to which the notes no longer change. */
size_t rack_noted(struct rack_port *port);

void rack_sleep_until(uint64_t time_ns);
void rack_set_priority(int priority);

#endif /* SELFTESTS_RACK_H */
