/* SPDX-License-Identifier: GPL-2.0 */
/* The fixture of most tests: port 0, and a writable file of it besides that of the stand. */
#ifndef SELFTESTS_CORE_FIXTURE_H
#define SELFTESTS_CORE_FIXTURE_H

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>

#include "bench.h"
#include "kselftest_harness.h"

#define PATIENCE_MS 8000

#define EVENTUALLY(condition)                                                                \
	({                                                                                   \
		uint64_t give_up = stand_now_ns() + PATIENCE_MS * IOLINK_MSEC;               \
		bool met;                                                                    \
		for (met = (condition); !met && stand_now_ns() < give_up; met = (condition)) \
			sleep_ms(2 * BENCH_CYCLE_MS);                                        \
		met;                                                                         \
	})

#define AWAIT(condition) ASSERT_TRUE(EVENTUALLY(condition))

/* The harness evaluates a call once, and shows its errno. */
#define EXPECT_ERRNO(expected, call) EXPECT_EQ(expected, (call) < 0 ? errno : 0)

#define BENCH (&self->bench)
#define STAND (&self->bench.stand)

FIXTURE(port) {
	struct bench bench;
	struct bench neighbour;
	int fd;
};

FIXTURE_SETUP(port) {
	ASSERT_EQ(0, stand_open(STAND, 0));
	self->fd = port_open(0, O_RDWR);
	ASSERT_LE(0, self->fd);
}

/* A test that fails must not leave its fault to the next. */
static inline void mend(struct stand *stand)
{
	static const char *const healthy[][2] = {
		{ "plugged", "1" },    { "cq_short", "none" },		{ "lplus_overload", "0" },
		{ "../supply", "ok" }, { "../temperature", "ok" },	{ "../clock_lost", "0" },
		{ "../miso", "ok" },   { "../../fail_transfers", "0" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(healthy); i++)
		stand_sim_set(stand, healthy[i][0], healthy[i][1]);
}

FIXTURE_TEARDOWN(port) {
	mend(STAND);
	close(self->fd);
	if (self->neighbour.stand.ctx)
		stand_close(&self->neighbour.stand);
	stand_close(STAND);
}

#endif /* SELFTESTS_CORE_FIXTURE_H */
