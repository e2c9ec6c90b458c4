// SPDX-License-Identifier: GPL-2.0
/* Events and changes, and what a listener learns of those that it has missed. */
#include <sched.h>

#include "check.h"
#include "rig.h"

#define FLOOD 200
/* Less than the kernel lets a real-time task starve the others. */
#define SPIN_NS	 (500 * IOLINK_MSEC)
#define ATTEMPTS 5

FIXTURE(monitor) {
	struct iolink_context *ctx;
	struct iolink_monitor *monitor;
	struct rig_device device;
	uint32_t ids[RIG_PORTS];
};

FIXTURE_SETUP(monitor) {
	self->ctx = iolink_context_new();
	ASSERT_OK(rig_up(self->ctx, self->ids));
	self->monitor = iolink_monitor_open(self->ctx);
	ASSERT_MADE(self->monitor);
}

FIXTURE_TEARDOWN_PARENT(monitor)
{
	rig_down();
}

/* The next of this kind about the first port, or NULL. */
static const struct iolink_notification *next(struct _test_data_monitor *self,
					      enum iolink_notification_kind kind)
{
	const struct iolink_notification *ntf;

	while (iolink_monitor_read(self->monitor, &ntf, RIG_PATIENCE) > 0)
		if (iolink_notification_get_kind(ntf) == kind &&
		    (kind == IOLINK_MONITOR_OVERRUN ||
		     iolink_notification_get_port_id(ntf) == self->ids[0]))
			return ntf;
	return NULL;
}

static int post(struct _test_data_monitor *self, uint32_t generation)
{
	return iolink_post_event(self->ctx, self->ids[0], generation,
				 iolink_port_qualifier(IOLINK_EVENT_SINGLE,
						       IOLINK_EVENT_NOTIFICATION),
				 0xff27);
}

TEST_F(monitor, ports_change_go_and_come) {
	const struct iolink_notification *ntf;
	const struct iolink_status *status;

	ASSERT_OK(rig_set(self->ctx, self->ids[0], "failsafe", "hold"));
	EXPECT_TRUE(rig_readable(iolink_monitor_get_fd(self->monitor), 10000));
	ntf = next(self, IOLINK_PORT_CHANGED);
	ASSERT_MADE(ntf);
	status = iolink_notification_get_status(ntf);
	EXPECT_EQ(IOLINK_FAILSAFE_HOLD,
		  iolink_config_get(iolink_status_get_config(status), IOLINK_KEY_FAILSAFE));
	EXPECT_EQ(NULL, iolink_notification_get_event(ntf));

	ASSERT_EQ(0, rig_write("live", "0"));
	ntf = next(self, IOLINK_PORT_REMOVED);
	ASSERT_MADE(ntf);
	EXPECT_STREQ("Lib-A", iolink_status_get_label(iolink_notification_get_status(ntf)));
	ASSERT_OK(rig_up(self->ctx, self->ids));
	ASSERT_MADE(next(self, IOLINK_PORT_ADDED));
}

TEST_F(monitor, an_event_of_the_device_is_reported_and_stands) {
	uint32_t generation = rig_operate(self->ctx, self->ids[0], &self->device, 0);
	const struct iolink_notification *ntf;
	const struct iolink_event *event;
	struct iolink_status *status;
	uint64_t start = stand_now_ns();

	ASSERT_NE(0, generation);
	simdev_wire_lock(&self->device.wire);
	simdev_raise_event(&self->device.dev, 0xe4, 0x4210);
	simdev_wire_unlock(&self->device.wire);
	do {
		ntf = next(self, IOLINK_PORT_EVENT);
		ASSERT_MADE(ntf);
		event = iolink_notification_get_event(ntf);
	} while (iolink_event_get_source(event) != IOLINK_EVENT_FROM_DEVICE);
	EXPECT_EQ(0xe4, iolink_event_get_qualifier(event));
	EXPECT_EQ(0x4210, iolink_event_get_code(event));
	EXPECT_EQ(generation, iolink_event_get_generation(event));
	EXPECT_GT(iolink_event_get_time_ns(event), start);
	EXPECT_EQ(0, iolink_notification_get_lost(ntf));

	status = iolink_read_status(self->ctx, self->ids[0]);
	ASSERT_MADE(status);
	ASSERT_EQ(1, iolink_status_get_fault_count(status));
	EXPECT_EQ(0x4210, iolink_event_get_code(iolink_status_get_fault(status, 0)));
}

TEST_F(monitor, losses_are_reported_in_their_place_and_counted) {
	uint32_t generation = rig_operate(self->ctx, self->ids[0], &self->device, 0);
	const struct iolink_notification *ntf;
	int received = 0;

	/* What happened before a monitor was opened is no loss. */
	ASSERT_OK(post(self, generation));
	usleep(100000);
	self->monitor = iolink_monitor_open(self->ctx);
	ASSERT_MADE(self->monitor);
	ASSERT_OK(iolink_monitor_set_buffer_size(self->monitor, 8192));
	for (int i = 0; i < FLOOD; i++) {
		ASSERT_OK(post(self, generation));
		usleep(1000);
	}
	usleep(100000);

	/* As an event loop would: one read for each time that it is readable. */
	do {
		ASSERT_TRUE(rig_readable(iolink_monitor_get_fd(self->monitor), 0));
		ASSERT_EQ(1, iolink_monitor_read(self->monitor, &ntf, 0));
		ASSERT_EQ(0, iolink_notification_get_lost(ntf));
		received += iolink_notification_get_kind(ntf) == IOLINK_PORT_EVENT;
	} while (iolink_notification_get_kind(ntf) != IOLINK_MONITOR_OVERRUN);
	EXPECT_GT(received, 0);
	EXPECT_EQ(0, iolink_monitor_read(self->monitor, &ntf, IOLINK_MSEC));

	ASSERT_OK(post(self, generation));
	ntf = next(self, IOLINK_PORT_EVENT);
	ASSERT_MADE(ntf);
	EXPECT_EQ(FLOOD - received, iolink_notification_get_lost(ntf));
}

/* Never sleeps, like a control loop or the thread of a full bus. */
static bool event_comes_while_spinning(struct _test_data_monitor *self)
{
	uint64_t end = stand_now_ns() + SPIN_NS;
	const struct iolink_notification *ntf;

	while (stand_now_ns() < end)
		if (iolink_monitor_read(self->monitor, &ntf, 0) > 0 &&
		    iolink_notification_get_kind(ntf) == IOLINK_PORT_EVENT)
			return true;
	return false;
}

TEST_F(monitor, a_busy_cpu_does_not_hold_its_events_back) {
	struct sched_param priority = { .sched_priority = 1 };
	uint32_t generation;
	cpu_set_t cpus;

	if (sysconf(_SC_NPROCESSORS_ONLN) < 2)
		SKIP(return, "needs two CPUs");
	ASSERT_OK(rig_set(self->ctx, self->ids[0], "cycle", "128ms"));
	generation = rig_operate(self->ctx, self->ids[0], &self->device, 0);
	ASSERT_NE(0, generation);
	CPU_ZERO(&cpus);
	CPU_SET(0, &cpus);
	ASSERT_EQ(0, sched_setaffinity(0, sizeof(cpus), &cpus));
	ASSERT_EQ(0, sched_setscheduler(0, SCHED_FIFO, &priority));

	for (int i = 0; i < ATTEMPTS; i++) {
		sleep(1);
		self->monitor = iolink_monitor_open(self->ctx);
		ASSERT_MADE(self->monitor);
		ASSERT_OK(post(self, generation));
		if (event_comes_while_spinning(self))
			return;
	}
	ASSERT_TRUE(false) TH_LOG("events wait for the CPU that has raised them");
}

TEST_F(monitor, it_and_the_context_outlast_a_reload_of_the_modules) {
	rig_down();
	ASSERT_EQ(0, system("rmmod $(printf '%s\\n' $IOLINK_VM_MODULES | tac)"));
	ASSERT_EQ(0, system("modprobe -a max14819 iolink-sim"));
	ASSERT_OK(rig_up(self->ctx, self->ids));
	ASSERT_MADE(next(self, IOLINK_MONITOR_OVERRUN));
	ASSERT_OK(rig_set(self->ctx, self->ids[0], "failsafe", "hold"));
	ASSERT_MADE(next(self, IOLINK_PORT_CHANGED));
}

TEST_HARNESS_MAIN
