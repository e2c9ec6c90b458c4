/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SELFTESTS_STRESS_H
#define SELFTESTS_STRESS_H

#include <stdatomic.h>
#include <stdlib.h>
#include <sys/types.h>

#include "stand.h"

#define BOARD "/sys/kernel/config/iolink-sim/default"

/* The ports of two chips have devices. Only those of the second are reconfigured at random. */
#define CHIPS	     2
#define PORTS	     (2 * CHIPS)
#define STEADY_PORTS 2

#define PD_LEN	     2
#define INDEX_ECHO   0x100 /* and the 255 after it: read as their own lower octet, repeated */
#define ECHO_LEN     5
#define INDEX_SLOW   0x200 /* the device stays busy */
#define PATIENCE_SEC 120

#define LEN(array)  (sizeof(array) / sizeof((array)[0]))
#define PICK(array) ((array)[below(LEN(array))])

/* Shared by all processes */
struct tally {
	atomic_uint samples, requests, outputs, changes, lines, notifications;
	atomic_uint bad_ioctls, bad_messages, failed_allocations, failed_probes, kills;
	atomic_uint failures;
};

extern struct tally *tally;

/* support.c */
#define PRINTF_LIKE(n) __attribute__((format(printf, n, n + 1)))
PRINTF_LIKE(1) void fail(const char *format, ...);
/* Write @value to the file. Returns 0 or an errno. */
PRINTF_LIKE(2) int put(const char *value, const char *format, ...);
/* The first word of the file, or "", until the next call. */
PRINTF_LIKE(1) const char *get(const char *format, ...);
uint32_t below(uint32_t limit);
void fill_randomly(void *data, size_t len);
void nap(unsigned int max_ms);
int open_port(uint32_t id, int flags);
/* Run the function in a new process with a random sequence of its own. */
pid_t spawn(void (*function)(uint32_t id), uint32_t id);

/* Each of these does one piece of work on a port, and is called over and over. */

/* clients.c */
void serve_device(uint32_t id);
void read_samples(uint32_t id);
void call_parameters(uint32_t id);
void drive_outputs(uint32_t id);
void use_lines(uint32_t id);

/* control.c */
void keep_operating(uint32_t id);
void reconfigure(uint32_t id);
void watch(uint32_t id);

/* malformed.c */
void send_bad_ioctls(uint32_t id);
void send_bad_messages(uint32_t id);

/* crowd.c */
void crowd_start(void);
void crowd_stop(void);
/* Kill one of the clients wherever it is, and start another. */
void crowd_replace_one(void);
void crowd_fail_allocations(bool fail);

/* shortage.c */
/* With an @n of 0 nothing fails. */
unsigned int fail_nth(unsigned int n, void (*call)(uint32_t id), uint32_t id);
void sweep_calls(uint32_t id);

/* sleepers.c */
void sleepers_start(uint32_t id);
/* They must all wake up with ENODEV, since their port has gone. */
void sleepers_check(void);

/* upheavals.c */
struct upheaval {
	const char *name;
	void (*run)(void);
	unsigned int repeats;
};

extern const struct upheaval upheavals[];
void equip_board(void);

#endif /* SELFTESTS_STRESS_H */
