// SPDX-License-Identifier: GPL-2.0
/* Each fail-safe, for each way in which outputs can lose their owner, as the device sees it. */
#include <signal.h>
#include <sys/epoll.h>
#include <sys/mman.h>
#include <sys/syscall.h>

#include "support/fixture.h"

#define OCTETS	    0xa55a
#define WATCHDOG_MS 300

FIXTURE(failsafe) {
	struct bench link; /* port 0 */
	struct bench digital; /* port 1, on the same chip */
	int link_fd;
	int digital_fd;
};

FIXTURE_VARIANT(failsafe) {
	const char *name;
	unsigned int outputs;
	bool level_before;
	bool level;
};

FIXTURE_VARIANT_ADD(failsafe, off) {
	"off", 0, true, false
};
FIXTURE_VARIANT_ADD(failsafe, invalid) {
	"invalid", OCTETS, true, true
};
FIXTURE_VARIANT_ADD(failsafe, zero) {
	"zero", VALID, true, false
};
FIXTURE_VARIANT_ADD(failsafe, hold) {
	"hold", VALID | OCTETS, true, true
};
FIXTURE_VARIANT_ADD(failsafe, pattern) {
	"pattern", VALID | 0x1234, false, true
};

FIXTURE_SETUP(failsafe) {
	char settings[64];

	ASSERT_EQ(0, stand_open(&self->link.stand, 0));
	ASSERT_EQ(0, stand_open(&self->digital.stand, 1));
	sprintf(settings, "failsafe %s failsafe-pattern 1234", variant->name);
	ASSERT_EQ(0, stand_set(&self->link.stand, settings));
	sprintf(settings, "failsafe %s failsafe-pattern 01", variant->name);
	ASSERT_EQ(0, stand_set(&self->digital.stand, settings));
	ASSERT_NE(0, bench_operate(&self->link));
	ASSERT_NE(0, bench_reach(&self->digital, BENCH_DIGITAL, IOLINK_STATE_DIGITAL_OUT));
	self->link_fd = port_open(0, O_RDWR);
	self->digital_fd = port_open(1, O_RDWR);
}

FIXTURE_TEARDOWN(failsafe) {
	close(self->link_fd);
	close(self->digital_fd);
	stand_close(&self->link.stand);
	stand_close(&self->digital.stand);
}

/* What the harness gives a test: FIXTURE_DATA() and FIXTURE_VARIANT(), spelt out for checkpatch. */
#define CONTEXT                                                              \
	struct __test_metadata *_metadata, struct _test_data_failsafe *self, \
		const struct _fixture_variant_failsafe *variant

static bool level(struct bench *bench)
{
	return stand_sim_get(&bench->stand, "cq");
}

static void enable(CONTEXT, uint32_t watchdog_us)
{
	ASSERT_EQ(0, port_enable(self->link_fd, self->link.generation, 2, OCTETS, watchdog_us));
	ASSERT_EQ(0, port_enable(self->digital_fd, self->digital.generation, 1,
				 variant->level_before, watchdog_us));
}

static void drive(CONTEXT)
{
	ASSERT_EQ(0, port_claim(self->link_fd, IOLINK_CLAIM_OUTPUTS));
	ASSERT_EQ(0, port_claim(self->digital_fd, IOLINK_CLAIM_OUTPUTS));
	enable(_metadata, self, variant, 0);
	AWAIT(bench_seen(&self->link).outputs == (VALID | OCTETS));
	ASSERT_EQ(variant->level_before, level(&self->digital));
}

static void expect_fail_safe(CONTEXT)
{
	sleep_ms(4 * BENCH_CYCLE_MS);
	if (!stand_time_is_exact())
		EVENTUALLY(bench_seen(&self->link).outputs == variant->outputs);
	EXPECT_EQ(variant->outputs, bench_seen(&self->link).outputs);
	EXPECT_EQ(variant->level, level(&self->digital));
	EXPECT_EQ(0, simdev_violations(bench_device(&self->link)));
}

static void reopen(struct _test_data_failsafe *self)
{
	close(self->link_fd);
	close(self->digital_fd);
	self->link_fd = port_open(0, O_RDWR);
	self->digital_fd = port_open(1, O_RDWR);
}

TEST_F(failsafe, owner_closes_is_killed_or_misses_its_watchdog) {
	pid_t owner;

	/* No fail-safe may make outputs valid that never were. */
	ASSERT_EQ(0, port_claim(self->link_fd, IOLINK_CLAIM_OUTPUTS));
	ASSERT_EQ(0, port_claim(self->digital_fd, IOLINK_CLAIM_OUTPUTS));
	reopen(self);
	sleep_ms(4 * BENCH_CYCLE_MS);
	EXPECT_EQ(0, bench_seen(&self->link).times_valid);
	EXPECT_FALSE(level(&self->digital));

	drive(_metadata, self, variant);
	/* A mapping outlives the descriptor, but the claim must not. */
	ASSERT_NE(MAP_FAILED, mmap(NULL, 1, PROT_READ, MAP_SHARED, self->link_fd, 0));
	reopen(self);
	expect_fail_safe(_metadata, self, variant);

	drive(_metadata, self, variant);
	owner = fork();
	ASSERT_LE(0, owner);
	while (!owner)
		pause();
	reopen(self);
	EXPECT_EQ(-EBUSY, port_claim(self->link_fd, IOLINK_CLAIM_OUTPUTS));
	kill(owner, SIGKILL);
	waitpid(owner, NULL, 0);
	expect_fail_safe(_metadata, self, variant);

	drive(_metadata, self, variant);
	enable(_metadata, self, variant, WATCHDOG_MS * 1000);
	sleep_ms(WATCHDOG_MS);
	expect_fail_safe(_metadata, self, variant);
	EXPECT_EQ(1, stand_counter(&self->link.stand, "watchdog_trips"));
	EXPECT_EQ(1, stand_counter(&self->digital.stand, "watchdog_trips"));
	EXPECT_EQ(-EPIPE, port_write(self->link_fd, self->link.generation, 2, 0xffff));
	EXPECT_EQ(-EPIPE, port_write(self->digital_fd, self->digital.generation, 1, 0));
	expect_fail_safe(_metadata, self, variant);
	drive(_metadata, self, variant);
}

static void expect_stopped(CONTEXT)
{
	ASSERT_EQ(0, stand_tap(&self->link.stand));
	expect_fail_safe(_metadata, self, variant);
	EXPECT_EQ(0, bench_count(&self->link, IOLINK_SIM_FRAME));
	EXPECT_EQ(!!(variant->outputs & VALID), stand_sim_get(&self->link.stand, "lplus"));
	EXPECT_EQ(variant->level, stand_sim_get(&self->digital.stand, "lplus"));
	EXPECT_EQ(-ENODEV, port_write(self->link_fd, self->link.generation, 2, OCTETS));
}

TEST_F(failsafe, driver_is_unbound) {
	drive(_metadata, self, variant);
	ASSERT_EQ(0, driver_do("unbind"));
	expect_stopped(_metadata, self, variant);
	ASSERT_EQ(0, driver_do("bind"));
	sleep_ms(1);
	EXPECT_FALSE(level(&self->digital));
	EXPECT_EQ(0, stand_sim_get(&self->link.stand, "lplus"));
}

TEST_F(failsafe, driver_is_unloaded) {
	drive(_metadata, self, variant);
	ASSERT_EQ(0, syscall(SYS_delete_module, "max14819", O_NONBLOCK));
	expect_stopped(_metadata, self, variant);
	ASSERT_EQ(0, system("exec modprobe max14819"));
}

/*
 * The file systems of the virtual machine do not survive a suspend, but they come after the
 * transceivers. So the last sample of @fd is made a wake-up event, which turns the suspend back.
 */
static int suspend_until_sample(int fd)
{
	struct iolink_cdev_queue queue = { .depth = 4096, .watermark = 4096 };
	struct epoll_event event = { .events = EPOLLIN | EPOLLWAKEUP };
	int counter = open("/sys/power/wakeup_count", O_RDONLY);
	int epoll = epoll_create1(0);
	char count[32] = "";
	int err;

	if (port_ioctl(fd, IOLINK_IOC_QUEUE, &queue) ||
	    epoll_ctl(epoll, EPOLL_CTL_ADD, fd, &event) ||
	    read(counter, count, sizeof(count) - 1) <= 0)
		err = -errno;
	else
		err = write_file("/sys/power/wakeup_count", count) ?:
			      write_file("/sys/power/state", "freeze");
	close(epoll);
	close(counter);
	return err;
}

/* Whether a message has told the device of these outputs. */
static bool conveys(const struct iolink_sim_record *frame, unsigned int outputs)
{
	/* The first of two messages is a write of DeviceOperate, and the device cannot answer it. */
	if (!(outputs & VALID))
		return frame->data[0] == 0x20 && frame->data[4] == 0x99;
	return (frame->data[2] << 8 | frame->data[3]) == (outputs & ~VALID);
}

TEST_F(failsafe, host_suspends) {
	struct iolink_sim_record record, frame = { 0 };
	bool levels[2] = { variant->level_before, variant->level_before };
	struct iolink_cdev_sample sample;
	uint32_t old;

	if (write_file("/sys/power/pm_test", "devices"))
		SKIP(return, "the kernel has no pm_test");
	ASSERT_EQ(0, write_file("/sys/power/pm_async", "0"));
	ASSERT_EQ(0, write_file("/sys/power/sync_on_suspend", "0"));
	old = bench_reach(&self->link, "cycle 128ms", IOLINK_STATE_OPERATE);
	drive(_metadata, self, variant);

	/* The device is frozen like any process, so begin just after it has answered. */
	ASSERT_EQ(0, port_ioctl(self->link_fd, IOLINK_IOC_QUEUE,
				&(struct iolink_cdev_queue){ .depth = 1 }));
	ASSERT_EQ(sizeof(sample), read(self->link_fd, &sample, sizeof(sample)));
	ASSERT_EQ(0, stand_tap(&self->link.stand));
	ASSERT_EQ(0, stand_tap(&self->digital.stand));
	ASSERT_EQ(-EBUSY, suspend_until_sample(self->digital_fd));

	while (stand_tap_next(&self->link.stand, &record, 0))
		if (record.type == IOLINK_SIM_FRAME)
			frame = record;
	if (stand_time_is_exact() && variant->outputs != (VALID | OCTETS))
		EXPECT_TRUE(conveys(&frame, variant->outputs));

	/* The level with which the port stopped, and the one with which it has resumed. */
	while (stand_tap_next(&self->digital.stand, &record, 0)) {
		if (record.type != IOLINK_SIM_MASTER_CQ)
			continue;
		levels[0] |= record.level == IOLINK_SIM_HIGH;
		levels[1] = record.level == IOLINK_SIM_HIGH;
	}
	EXPECT_EQ(variant->level || variant->level_before, levels[0]);
	EXPECT_FALSE(levels[1]);

	EXPECT_LT(old, bench_reach(&self->link, NULL, IOLINK_STATE_OPERATE));
	EXPECT_EQ(-ESTALE, port_write(self->link_fd, old, 2, OCTETS));
	EXPECT_EQ(-ESTALE, port_write(self->digital_fd, self->digital.generation, 1, 1));
	sleep_ms(3 * 128);
	EXPECT_EQ(0, bench_seen(&self->link).outputs);
}

TEST_HARNESS_MAIN
