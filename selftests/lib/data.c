// SPDX-License-Identifier: GPL-2.0
/* Process data in both directions, with outputs judged at the device. */
#include <signal.h>
#include <sys/wait.h>

#include "check.h"
#include "rig.h"

#define BATCH	    16
#define WATCHDOG_US 200000

FIXTURE(data) {
	struct iolink_context *ctx;
	struct iolink_port *port;
	struct iolink_sample_buffer *buffer;
	struct rig_device device;
	uint32_t ids[RIG_PORTS];
	uint32_t generation;
};

FIXTURE_SETUP(data) {
	self->ctx = iolink_context_new();
	self->buffer = iolink_sample_buffer_new(BATCH);
	ASSERT_OK(rig_up(self->ctx, self->ids));
	self->generation = rig_operate(self->ctx, self->ids[0], &self->device, 0);
	ASSERT_NE(0, self->generation);
	self->port = iolink_port_open(self->ctx, self->ids[0], IOLINK_OPEN_WRITE);
	ASSERT_MADE(self->port);
}

FIXTURE_TEARDOWN_PARENT(data)
{
	rig_down();
}

#define EXPECT_OUTPUTS(device, is_valid, number)                   \
	do {                                                       \
		struct rig_outputs outputs_ = rig_outputs(device); \
		EXPECT_EQ(is_valid, outputs_.valid);               \
		EXPECT_EQ(number, outputs_.value);                 \
	} while (0)

static int own_outputs(struct iolink_port *port, uint32_t generation, uint32_t watchdog_us)
{
	if (iolink_port_claim(port, IOLINK_CLAIM_OUTPUTS))
		return -1;
	return iolink_port_enable_outputs(port, generation, "\x12\x34", 2, watchdog_us);
}

TEST_F(data, every_sample_comes_in_order) {
	uint64_t seq = 0;

	for (int total = 0; total < 100;) {
		int count = iolink_port_read_samples(self->port, self->buffer, RIG_PATIENCE);

		ASSERT_GT(count, 0);
		for (int i = 0; i < count; i++, total++) {
			const struct iolink_sample *sample = iolink_sample_buffer_get(self->buffer,
										      i);
			size_t len;

			if (seq)
				ASSERT_EQ(seq + 1, iolink_sample_get_seq(sample));
			seq = iolink_sample_get_seq(sample);
			ASSERT_EQ(IOLINK_VALID, iolink_sample_get_validity(sample));
			ASSERT_EQ(self->generation, iolink_sample_get_generation(sample));
			ASSERT_EQ(0, memcmp("\xbe\xef", iolink_sample_get_in(sample, &len), 2));
			ASSERT_EQ(2, len);
			ASSERT_LT(iolink_sample_get_start_ns(sample),
				  iolink_sample_get_end_ns(sample));
		}
	}
}

TEST_F(data, the_queue_has_a_watermark_and_tells_of_losses) {
	/* The first sample of a link changes the validity, which overrides any watermark. */
	ASSERT_GT(iolink_port_read_samples(self->port, self->buffer, RIG_PATIENCE), 0);
	ASSERT_OK(iolink_port_set_queue(self->port, BATCH, BATCH));
	EXPECT_EQ(BATCH, iolink_port_read_samples(self->port, self->buffer, RIG_PATIENCE));
	usleep(4 * BATCH * RIG_CYCLE_US);
	EXPECT_TRUE(rig_readable(iolink_port_get_sample_fd(self->port), 0));
	ASSERT_EQ(BATCH, iolink_port_read_samples(self->port, self->buffer, 0));
	EXPECT_TRUE(iolink_sample_get_flags(iolink_sample_buffer_get(self->buffer, 0)) &
		    IOLINK_SAMPLE_OVERRUN);

	ASSERT_OK(iolink_port_set_queue(self->port, IOLINK_QUEUE_MAX, IOLINK_QUEUE_MAX));
	EXPECT_GT(iolink_port_read_samples(self->port, self->buffer, 50 * IOLINK_MSEC), 0);
	EXPECT_FAILS(iolink_port_set_queue(self->port, 4, 5), ERANGE, "watermark");
	EXPECT_FAILS(iolink_port_set_queue(self->port, IOLINK_QUEUE_MAX + 1, 1), ERANGE, "16384");
}

TEST_F(data, the_newest_sample_of_each_port) {
	struct iolink_port *ports[] = { iolink_port_open(self->ctx, self->ids[1], 0), self->port };
	const struct iolink_sample *sample;
	uint64_t before;

	ASSERT_MADE(ports[0]);
	before = iolink_sample_get_seq(iolink_port_read_newest(self->port));
	usleep(10 * RIG_CYCLE_US);
	ASSERT_OK(iolink_ports_read_newest(ports, 2, self->buffer));
	EXPECT_EQ(IOLINK_INVALID_NO_LINK,
		  iolink_sample_get_validity(iolink_sample_buffer_get(self->buffer, 0)));
	sample = iolink_sample_buffer_get(self->buffer, 1);
	EXPECT_EQ(IOLINK_VALID, iolink_sample_get_validity(sample));
	EXPECT_GT(iolink_sample_get_seq(sample), before);
}

static void ignore(int signal)
{
}

TEST_F(data, a_wait_ends_by_time_signal_or_removal) {
	struct iolink_port *idle = iolink_port_open(self->ctx, self->ids[1], 0);
	struct sigaction action = { .sa_handler = ignore, .sa_flags = SA_RESTART };

	ASSERT_MADE(idle);
	EXPECT_EQ(0, iolink_port_read_samples(idle, self->buffer, 10 * IOLINK_MSEC));
	sigaction(SIGALRM, &action, NULL);
	alarm(1);
	EXPECT_FAILS(iolink_port_read_samples(idle, self->buffer, IOLINK_FOREVER), EINTR, "signal");

	ASSERT_EQ(0, rig_write("live", "0"));
	EXPECT_FAILS(iolink_port_read_samples(idle, self->buffer, IOLINK_FOREVER), ENODEV, "gone");
	EXPECT_NONE(iolink_port_read_info(self->port), ENODEV, "gone");
	EXPECT_EQ(IOLINK_INVALID_NO_LINK,
		  iolink_sample_get_validity(iolink_port_read_newest(self->port)));
}

TEST_F(data, outputs_reach_the_device_until_the_port_is_closed) {
	EXPECT_OUTPUTS(&self->device, false, 0);
	ASSERT_OK(own_outputs(self->port, self->generation, 0));
	EXPECT_OUTPUTS(&self->device, true, 0x1234);
	ASSERT_OK(iolink_port_write_outputs(self->port, "\x56\x78", 2));
	EXPECT_OUTPUTS(&self->device, true, 0x5678);

	ASSERT_OK(iolink_port_disable_outputs(self->port));
	EXPECT_FAILS(iolink_port_write_outputs(self->port, "\x56\x78", 2), EPIPE, "enabled");
	EXPECT_OUTPUTS(&self->device, false, 0);
	ASSERT_OK(iolink_port_enable_outputs(self->port, self->generation, "\0\1", 2, 0));
	EXPECT_OUTPUTS(&self->device, true, 1);

	/* Neither the mapping nor a descriptor for the event loop may keep the file open. */
	ASSERT_GE(iolink_port_get_reply_fd(self->port), 0);
	iolink_port_close(self->port);
	EXPECT_OUTPUTS(&self->device, false, 0);
}

TEST_F(data, a_child_neither_ends_the_outputs_nor_keeps_them) {
	pid_t child;

	ASSERT_OK(own_outputs(self->port, self->generation, 0));
	child = fork();
	ASSERT_LE(0, child);
	if (!child) {
		iolink_port_close(self->port);
		_exit(0);
	}
	waitpid(child, NULL, 0);
	EXPECT_OUTPUTS(&self->device, true, 0x1234);

	child = fork();
	ASSERT_LE(0, child);
	while (!child)
		pause();
	iolink_port_close(self->port);
	EXPECT_OUTPUTS(&self->device, false, 0);
	kill(child, SIGKILL);
	waitpid(child, NULL, 0);
}

TEST_F(data, wrong_outputs_are_refused) {
	static const uint8_t out[258] = { 0xff, 0xff };

	EXPECT_FAILS(iolink_port_write_outputs(self->port, out, 2), EACCES, "claimed");
	ASSERT_OK(iolink_port_claim(self->port, IOLINK_CLAIM_OUTPUTS));
	EXPECT_FAILS(iolink_port_write_outputs(self->port, out, 2), EPIPE, "enabled");
	EXPECT_FAILS(iolink_port_enable_outputs(self->port, 0, out, 2, 0), EINVAL, "generation");
	EXPECT_FAILS(iolink_port_enable_outputs(self->port, self->generation + 1, out, 2, 0),
		     ESTALE, "anew");
	EXPECT_FAILS(iolink_port_enable_outputs(self->port, self->generation, out, 2, UINT32_MAX),
		     ERANGE, "watchdog");
	EXPECT_OUTPUTS(&self->device, false, 0);

	ASSERT_OK(own_outputs(self->port, self->generation, 0));
	EXPECT_FAILS(iolink_port_write_outputs(self->port, out, 1), EMSGSIZE, "2 octets, not 1");
	EXPECT_FAILS(iolink_port_write_outputs(self->port, out, sizeof(out)), EMSGSIZE, "not 258");
	EXPECT_OUTPUTS(&self->device, true, 0x1234);
}

TEST_F(data, a_port_without_a_link_says_why) {
	struct iolink_port *idle = iolink_port_open(self->ctx, self->ids[1], IOLINK_OPEN_WRITE);

	ASSERT_MADE(idle);
	EXPECT_FAILS(own_outputs(idle, iolink_info_get_generation(iolink_port_read_info(idle)), 0),
		     ENOTCONN, "switched off");
	EXPECT_EQ(IOLINK_REASON_PORT_OFF, iolink_error_get_reason(LAST_ERROR));
}

TEST_F(data, outputs_have_one_owner) {
	struct iolink_port *other = iolink_port_open(self->ctx, self->ids[0], IOLINK_OPEN_WRITE);
	struct iolink_config *config = iolink_config_new(self->ctx);
	struct iolink_status *status;

	ASSERT_MADE(other);
	ASSERT_OK(own_outputs(self->port, self->generation, 0));
	EXPECT_FAILS(iolink_port_claim(other, IOLINK_CLAIM_OUTPUTS), EBUSY,
		     "another client holds the outputs");
	status = iolink_read_status(self->ctx, self->ids[0]);
	ASSERT_MADE(status);
	EXPECT_EQ(getpid(), iolink_status_get_owner_pid(status));
	EXPECT_TRUE(iolink_status_has_outputs_enabled(status));

	ASSERT_OK(iolink_config_set_text(config, "failsafe", "zero"));
	EXPECT_FAILS(iolink_configure(self->ctx, self->ids[0], config, 0), EBUSY, "iolink");
	ASSERT_OK(iolink_port_configure(self->port, config, 0));
	ASSERT_OK(iolink_port_unclaim(self->port, IOLINK_CLAIM_OUTPUTS));
	EXPECT_OUTPUTS(&self->device, true, 0);

	ASSERT_OK(own_outputs(other, self->generation, 0));
	ASSERT_OK(iolink_config_set_text(config, "mode", "off"));
	EXPECT_FAILS(iolink_port_configure(self->port, config, 0), EBUSY, "iolink");
	ASSERT_OK(iolink_port_configure(self->port, config, IOLINK_CHANGE_FORCE));
}

TEST_F(data, a_missed_watchdog_stays_in_force) {
	ASSERT_OK(own_outputs(self->port, self->generation, WATCHDOG_US));
	for (int i = 0; i < 8; i++) {
		usleep(WATCHDOG_US / 4);
		ASSERT_OK(iolink_port_write_outputs(self->port, "\x56\x78", 2));
	}
	EXPECT_OUTPUTS(&self->device, true, 0x5678);
	usleep(WATCHDOG_US);
	EXPECT_FAILS(iolink_port_write_outputs(self->port, "\x56\x78", 2), EPIPE, "fail-safe");
	EXPECT_OUTPUTS(&self->device, false, 0);
}

TEST_F(data, writing_on_does_not_move_a_new_device) {
	uint32_t generation;

	ASSERT_OK(own_outputs(self->port, self->generation, 0));
	rig_unplug(&self->device);
	ASSERT_NE(0, rig_await(self->ctx, self->ids[0], IOLINK_STATE_NO_DEVICE));
	EXPECT_FAILS(iolink_port_write_outputs(self->port, "\x56\x78", 2), ENOTCONN, "device");

	ASSERT_EQ(0, rig_plug(&self->device, 0));
	generation = rig_await(self->ctx, self->ids[0], IOLINK_STATE_OPERATE);
	ASSERT_GT(generation, self->generation);
	ASSERT_MADE(iolink_port_read_info(self->port));
	EXPECT_FAILS(iolink_port_write_outputs(self->port, "\x56\x78", 2), ESTALE,
		     "another device");
	EXPECT_OUTPUTS(&self->device, false, 0);
	ASSERT_OK(iolink_port_enable_outputs(self->port, generation, "\x56\x78", 2, 0));
	EXPECT_OUTPUTS(&self->device, true, 0x5678);
}

TEST_F(data, several_ports_are_scheduled_all_or_none) {
	struct iolink_port *ports[] = { self->port, iolink_port_open(self->ctx, self->ids[1],
								     IOLINK_OPEN_WRITE) };
	const void *const out[] = { "\0\1", "\0\2" };
	struct rig_device second;
	size_t lens[] = { 2, 1 };
	/* The device has to be looked at before the time has come. */
	uint64_t lead_ns = stand_time_is_exact() ? 200 * IOLINK_MSEC : 5 * IOLINK_SEC, time_ns;

	ASSERT_MADE(ports[1]);
	ASSERT_OK(own_outputs(ports[0], self->generation, 0));
	ASSERT_OK(own_outputs(ports[1], rig_operate(self->ctx, self->ids[1], &second, 1), 0));

	time_ns = stand_now_ns() + lead_ns;
	EXPECT_FAILS(iolink_ports_schedule_outputs(ports, out, lens, 2, time_ns), EMSGSIZE,
		     "not 1");
	EXPECT_FAILS(iolink_port_unschedule_outputs(ports[0], time_ns), ENOENT, "scheduled");
	lens[1] = 2;
	ASSERT_OK(iolink_ports_schedule_outputs(ports, out, lens, 2, time_ns));
	EXPECT_OUTPUTS(&self->device, true, 0x1234);
	usleep(lead_ns / IOLINK_USEC);
	EXPECT_OUTPUTS(&self->device, true, 1);
	EXPECT_OUTPUTS(&second, true, 2);
	EXPECT_FAILS(iolink_port_schedule_outputs(ports[0], out[0], 2, time_ns), ETIME, "too late");
}

TEST_HARNESS_MAIN
