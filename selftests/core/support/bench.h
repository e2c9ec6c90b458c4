/* SPDX-License-Identifier: GPL-2.0 */
/* A stand whose device remembers what was done to it, and a port through its bare interfaces. */
#ifndef SELFTESTS_CORE_BENCH_H
#define SELFTESTS_CORE_BENCH_H

#include "stand.h"

#define BENCH_AUTO     "mode auto cycle 20ms"
#define BENCH_DIGITAL  "mode digital-out cycle 20ms"
#define BENCH_CYCLE_MS 20

/* Added to the two output octets while the device takes them as valid. */
#define VALID 0x10000

/* A write of one octet, as it is logged. */
#define COMMAND(index, value) ((index) << 8 | (value))

struct seen {
	unsigned int outputs; /* the last ones in OPERATE */
	unsigned int times_valid;
	unsigned int num_commands;
	unsigned int commands[16];
};

struct bench {
	struct stand stand;
	struct seen seen;
	uint32_t generation;
};

/* Two octets each way, and a watchdog too slow to do the master's work. */
struct simdev_config bench_config(void);
int bench_plug(struct bench *bench, const struct simdev_config *config);
/* Apply settings and await a state. Returns the generation, or 0. */
uint32_t bench_reach(struct bench *bench, const char *settings, enum iolink_state state);
/* Plug the usual device in, and bring it to OPERATE. */
uint32_t bench_operate(struct bench *bench);
struct seen bench_seen(struct bench *bench);
/* A copy of the device, until the next call. */
const struct simdev *bench_device(struct bench *bench);
void bench_raise(struct bench *bench, uint8_t qualifier, uint16_t code);
/* The qualifier of a standing fault, or 0. */
uint8_t bench_fault(struct bench *bench, uint16_t code);
bool bench_shows(struct bench *bench, const char *file, const char *value);
/* Records of a type that the tap has gathered since the last call. */
unsigned int bench_count(struct bench *bench, enum iolink_sim_type type);

void sleep_ms(unsigned int ms);
int write_file(const char *path, const char *text);
/* The driver's "bind" or "unbind", for the chip of ports 0 and 1. */
int driver_do(const char *verb);

/* These return 0 or a negative errno, apart from the descriptor of the first. */
int port_open(uint32_t id, int flags);
int port_ioctl(int fd, unsigned long request, const void *arg);
int port_claim(int fd, uint32_t claims);
int port_enable(int fd, uint32_t generation, size_t len, uint16_t value, uint32_t watchdog_us);
int port_write(int fd, uint32_t generation, size_t len, uint16_t value);
int port_schedule(int fd, uint32_t generation, uint16_t value, uint64_t time_ns);
/* Submit, and wait for the result. */
int port_transfer(int fd, struct iolink_cdev_request *request);
/* What poll() reports within the time. */
int port_poll(int fd, short events, int timeout_ms);

#endif /* SELFTESTS_CORE_BENCH_H */
