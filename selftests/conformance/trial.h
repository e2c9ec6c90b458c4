/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A trial is one variant of a case at one rate, on whichever port is free. Eight run at once, which
 * the kselftest harness cannot do. Everything here ends the trial if it fails.
 */
#ifndef SELFTESTS_TRIAL_H
#define SELFTESTS_TRIAL_H

#include <string.h>

#include "stand.h"
#include "trace.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define MC_IDLE	     0xf1
#define MC_READ_NEXT 0xe1

/* Spoil @count replies, beginning with that to the first message with this MC in this mode. */
struct disturbance {
	enum simdev_mode mode;
	uint8_t mc;
	unsigned int count;
	enum {
		BAD_CHECKSUM,
		SILENCE
	} kind;
	bool begun;
};

struct trial {
	struct stand stand;
	struct stand *neighbours; /* STAND_PORTS - 1 of them, closed and freed at the end */
	uint32_t rate;
	unsigned int variant;
	const char *offloads;
	struct simdev_config config; /* at first a V1.1 device with one octet each way */
	struct simdev_ops ops;
	struct disturbance disturbance;
	bool disturbed; /* failed M-sequences are part of the case */
	bool cut_short; /* the case may end a message in mid-transmission */
	uint32_t generation;
	struct trace trace;
	struct iolink_monitor *monitor;
	struct iolink_status *status;
	struct simdev seen;
	void *priv; /* freed at the end */
};

enum case_flag {
	ANY_RATE = 1 << 0, /* no device takes part, or it has a rate of its own */
	TIMING = 1 << 1, /* there is nothing to judge unless time is exact */
	CHIP = 1 << 2, /* it depends on how the transceiver behaves */
	WHOLE_CHIP = 1 << 3, /* it disturbs the other port of the chip */
	WHOLE_BOARD = 1 << 4, /* it runs on port 0, and decides what the others do */
};

struct test_case {
	const char *name;
	void (*run)(struct trial *t);
	unsigned int variants;
	unsigned int flags;
	struct test_case *next;
};

void register_case(struct test_case *test_case);

#define CASE(name, variants, flags)                                               \
	static void name(struct trial *t);                                        \
	static void __attribute__((constructor)) register_##name(void)            \
	{                                                                         \
		static struct test_case entry = { #name, name, variants, flags }; \
		register_case(&entry);                                            \
	}                                                                         \
	static void name(struct trial *t)

_Noreturn __attribute__((format(printf, 1, 2))) void fail(const char *format, ...);
_Noreturn void skip(const char *reason);
/* The transceiver cannot do something: a skip where set_model() expects that, else a failure. */
_Noreturn void lack(const char *message);
void check_range(const char *file, int line, const char *what, long long value, long long least,
		 long long most);

#define CHECK_RANGE(value, least, most) check_range(__FILE__, __LINE__, #value, value, least, most)
#define CHECK_EQ(value, expected)	check_range(__FILE__, __LINE__, #value, value, expected, expected)
#define CHECK(condition)		check_range(__FILE__, __LINE__, #condition, !!(condition), 1, 1)

/* The frame of a trial. The audit holds the whole wire against the rules that always apply. */
void trial_begin(struct trial *t, uint32_t port);
void trial_audit(struct trial *t);
void trial_end(struct trial *t);

/* The device: make it from t->config, change it in t->stand.dev, then start. */
void set_lengths(struct trial *t, unsigned int in, unsigned int out, unsigned int od);
void make_device(struct trial *t);
void start(struct trial *t, const char *settings);
struct simdev *lock_device(struct trial *t);
void unlock_device(struct trial *t);
const struct simdev *device_now(struct trial *t);
void disturb(struct trial *t, struct disturbance disturbance);
void fill(uint8_t *data, size_t len, unsigned int seed);

/* The port. A status lasts until the next one. */
void set_port(struct trial *t, const char *settings);
const struct iolink_status *await_state(struct trial *t, enum iolink_state state);
const struct iolink_status *status_now(struct trial *t);
void operate(struct trial *t);
void hold_in_preoperate(struct trial *t);
long long counter(struct trial *t, const char *name);

/* The wire, in the notation of trace.h. The first waits for the pattern. */
void expect_wire(struct trial *t, const char *pattern);
void refute_wire(struct trial *t, const char *pattern);
void mark_wire(struct trial *t);
void await_mseqs(struct trial *t, size_t count);
void await_pulses(struct trial *t, size_t count);
long long bits_ns(long long bits, uint32_t rate);

/* Process data. The sample lasts until the next one. */
const struct iolink_sample *await_sample(struct trial *t, enum iolink_validity validity,
					 const uint8_t *in);
void enable_outputs(struct trial *t, const uint8_t *data, size_t len);
void exchange_process_data(struct trial *t);

/* Parameters. The two that are "tried" return the ErrorType, or 0 for success. */
void write_parameter(struct trial *t, uint16_t index, uint8_t subindex, const void *data,
		     size_t len);
void expect_parameter(struct trial *t, uint16_t index, uint8_t subindex, const void *data,
		      size_t len);
void write_and_read_back(struct trial *t, uint16_t index, uint8_t subindex, size_t len);
uint16_t try_read(struct trial *t, uint16_t index, uint8_t subindex);
uint16_t try_write(struct trial *t, uint16_t index, uint8_t subindex, size_t len);

/* Events, and the list of standing faults as "qualifier:code qualifier:code" */
void listen_for_events(struct trial *t);
void expect_event(struct trial *t, uint8_t qualifier, uint16_t code);
void expect_faults(struct trial *t, const char *faults);

#endif /* SELFTESTS_TRIAL_H */
