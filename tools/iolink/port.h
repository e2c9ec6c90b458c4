/* SPDX-License-Identifier: GPL-2.0 */
/* What the verbs share that deal with ports through libiolink. */
#ifndef IOLINK_PORT_H
#define IOLINK_PORT_H

#include <iolink-iodd.h>

#include "cli.h"

#define TIME_MAX_NS (NSEC_PER_SEC * 3600 * 24 * 366)

/* port.c: finding ports. What cannot be found or opened ends the program with its cause. */

struct iolink_context *context(void);
/* The library's newest error, with its units and names readable. It lasts until the next call. */
const char *library_message(void);
/* As notice(), for a warning or problem that the library has listed. */
void notice_library(const char *prefix, const char *message);
/* These two report the library's newest error, and return EXIT_FAILURE or exit with it. */
int fail_library(void);
void die_library(void) __noreturn;
/* A name of @type; otherwise a usage error that lists them. */
uint32_t parse_enum(const char *what, enum iolink_enum type, const char *text);

uint32_t port_find(const char *text);
struct iolink_status *port_status(uint32_t id);
uint32_t port_generation(uint32_t id);
struct iolink_port *port_open(uint32_t id, unsigned int flags);
/* Reports that the port @problem, with its state and the reason. Returns EXIT_FAILURE. */
int fail_port(uint32_t id, const char *problem);

struct selection {
	struct iolink_status_list *all;
	const struct iolink_status **ports; /* each once, in the order given */
	size_t count;
};

/* A word is a port, ports with commas between, or "all". No word at all means all. */
void select_ports(struct selection *selection, int count, char *const *words);
bool selection_has(const struct selection *selection, uint32_t id);
void selection_free(struct selection *selection);

/* describe.c: ports and events, for people and as JSON. Texts are to free(). */

/* Why the port is not operating and at which step; empty if it is. */
char *describe_reason(const struct iolink_status *status);
/* The state, followed by the reason or the device. */
char *describe_state(const struct iolink_status *status);
/* The description of the port's device may be NULL. */
char *describe_event(const struct iolink_event *event, const struct iolink_iodd *iodd);
/* The names of the bits with commas between; empty for none. */
char *describe_bits(enum iolink_enum type, uint32_t bits);

void js_enum(struct json_object *object, const char *key, enum iolink_enum type, uint32_t value);
void js_bits(struct json_object *object, const char *key, enum iolink_enum type, uint32_t bits);
/* An object with the number, name and label of the port. */
struct json_object *js_port(const struct iolink_status *status);
/* The same with all that "iolink list" tells. */
struct json_object *js_summary(const struct iolink_status *status);
/* Adds the event's keys to @object, and returns that. */
struct json_object *js_event(struct json_object *object, const struct iolink_event *event,
			     const struct iolink_iodd *iodd);

/* settings.c: the keys of ports, or of controllers */

/* Takes all remaining operands as KEY VALUE pairs. */
struct iolink_config *parse_settings(int argc, char **argv, bool controller);
void print_keys(bool controller);
/* A row of two cells for each key that is set. */
void table_settings(struct table *table, const struct iolink_config *config);
struct json_object *js_settings(const struct iolink_config *config);

/* stream.c: verbs that run until they are interrupted */

#define NEVER UINT64_MAX

uint64_t now_ns(void);
/* From here on SIGINT, SIGTERM, SIGHUP and a closed stdout only make stream_stopped() true. */
void stream_start(void);
bool stream_stopped(void);
/* Keeps those signals back, while a device is put in order. */
void stream_hold(bool hold);
/*
 * Flushes stdout, and sleeps until @fd (if not -1) is readable, @deadline_ns has come or the
 * stream is stopped. Returns true for the first.
 */
bool stream_wait(int fd, uint64_t deadline_ns);

#endif /* IOLINK_PORT_H */
