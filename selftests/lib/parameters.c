// SPDX-License-Identifier: GPL-2.0
/* Parameter requests, blocking and asynchronous. */
#include <sys/resource.h>

#include "check.h"
#include "rig.h"

FIXTURE(parameters) {
	struct iolink_context *ctx;
	struct iolink_port *port;
	struct rig_device device;
	uint32_t ids[RIG_PORTS];
	uint32_t generation;
	uint8_t data[IOLINK_ISDU_MAX + 1];
};

FIXTURE_SETUP(parameters) {
	self->ctx = iolink_context_new();
	ASSERT_OK(rig_up(self->ctx, self->ids));
	self->generation = rig_operate(self->ctx, self->ids[0], &self->device, 0);
	ASSERT_NE(0, self->generation);
	self->port = iolink_port_open(self->ctx, self->ids[0], IOLINK_OPEN_WRITE);
	ASSERT_MADE(self->port);
}

FIXTURE_TEARDOWN_PARENT(parameters)
{
	rig_down();
}

static int read_index(struct _test_data_parameters *self, uint16_t index, uint8_t subindex)
{
	return iolink_port_read_parameter(self->port, index, subindex, self->data,
					  sizeof(self->data), RIG_PATIENCE);
}

static int write_index(struct _test_data_parameters *self, uint16_t index, const void *data,
		       size_t len)
{
	return iolink_port_write_parameter(self->port, index, 0, data, len, IOLINK_FOREVER);
}

static void stay_busy(struct rig_device *device, int replies)
{
	simdev_wire_lock(&device->wire);
	device->dev.faults.busy_replies = replies;
	simdev_wire_unlock(&device->wire);
}

TEST_F(parameters, what_is_written_is_read) {
	static const size_t lens[] = { 1, 13, 14, IOLINK_ISDU_MAX, 0 };
	uint8_t octets[IOLINK_ISDU_MAX];

	for (size_t i = 0; i < ARRAY_SIZE(lens); i++) {
		for (size_t k = 0; k < lens[i]; k++)
			octets[k] = 7 * k + i;
		ASSERT_OK(write_index(self, RIG_INDEX_OCTETS, octets, lens[i]));
		ASSERT_EQ(lens[i], read_index(self, RIG_INDEX_OCTETS, 0));
		EXPECT_EQ(0, memcmp(octets, self->data, lens[i]));
	}
	ASSERT_EQ(IOLINK_PAGE_LEN, read_index(self, 0, 0));
	EXPECT_EQ(RIG_VENDOR_ID, self->data[7] << 8 | self->data[8]);
}

TEST_F(parameters, a_refusal_has_both_octets_and_their_meaning) {
	EXPECT_FAILS(read_index(self, 0x99, 2), EREMOTEIO,
		     "cannot read index 0x99.2: the device refuses with 0x8011 (no such index)");
	EXPECT_FAILS(write_index(self, RIG_INDEX_PERCENT, "\xff", 1), EREMOTEIO, "too high");
	EXPECT_EQ(IOLINK_RESULT_REFUSED, iolink_error_get_result(LAST_ERROR));
	EXPECT_EQ(0x8031, iolink_error_get_error_type(LAST_ERROR));
	EXPECT_EQ(IOLINK_REASON_NONE, iolink_error_get_reason(LAST_ERROR));
}

TEST_F(parameters, wrong_requests_name_their_fault) {
	EXPECT_FAILS(write_index(self, RIG_INDEX_OCTETS, self->data, sizeof(self->data)), EMSGSIZE,
		     "at most 232");
	EXPECT_FAILS(write_index(self, 0, self->data, IOLINK_PAGE_LEN), EROFS, "read-only");
	EXPECT_FAILS(read_index(self, 1, 17), ERANGE, "up to 16");
	EXPECT_FAILS(read_index(self, 3, 0), EACCES, "lock");
	EXPECT_FAILS(iolink_port_read_parameter(self->port, RIG_INDEX_VENDOR_NAME, 0, self->data, 7,
						RIG_PATIENCE),
		     ENOBUFS, "8 octets");
	self->port = iolink_port_open(self->ctx, self->ids[0], 0);
	EXPECT_FAILS(write_index(self, RIG_INDEX_PERCENT, "\1", 1), EBADF, "not open for writing");
	self->port = iolink_port_open(self->ctx, self->ids[1], 0);
	EXPECT_FAILS(read_index(self, RIG_INDEX_PERCENT, 0), ENOTCONN, "switched off");
}

TEST_F(parameters, replies_wake_an_event_loop) {
	int fd = iolink_port_get_reply_fd(self->port);
	const struct iolink_reply *reply;
	uint64_t good, bad;
	size_t len;

	/* Samples keep coming, and must not count. */
	EXPECT_FALSE(rig_readable(fd, 20));
	ASSERT_OK(iolink_port_submit_read(self->port, RIG_INDEX_VENDOR_NAME, 0, &good));
	ASSERT_OK(iolink_port_submit_write(self->port, RIG_INDEX_VENDOR_NAME, 0, "x", 1, &bad));

	ASSERT_TRUE(rig_readable(fd, 10000));
	ASSERT_EQ(1, iolink_port_read_reply(self->port, 0, &reply, 0));
	ASSERT_OK(iolink_reply_check(reply));
	EXPECT_EQ(good, iolink_reply_get_id(reply));
	EXPECT_EQ(self->generation, iolink_reply_get_generation(reply));
	EXPECT_EQ(0, memcmp(RIG_VENDOR_NAME, iolink_reply_get_data(reply, &len), 8));
	EXPECT_EQ(8, len);

	ASSERT_TRUE(rig_readable(fd, 10000));
	ASSERT_EQ(1, iolink_port_read_reply(self->port, bad, &reply, 0));
	EXPECT_TRUE(iolink_reply_is_write(reply));
	EXPECT_FAILS(iolink_reply_check(reply), EREMOTEIO, "cannot write index 0x10");
	EXPECT_FALSE(rig_readable(fd, 0));
	EXPECT_EQ(0, iolink_port_read_reply(self->port, 0, &reply, IOLINK_FOREVER));
	EXPECT_FAILS(iolink_port_read_reply(self->port, bad, &reply, 0), ENOENT, "no request");
}

TEST_F(parameters, a_blocking_call_sleeps_beside_a_waiting_reply) {
	const struct iolink_reply *reply;
	struct rusage before, after;
	uint64_t id;

	ASSERT_OK(iolink_port_submit_read(self->port, RIG_INDEX_VENDOR_NAME, 0, &id));
	ASSERT_TRUE(rig_readable(iolink_port_get_reply_fd(self->port), 10000));
	stay_busy(&self->device, 100);
	getrusage(RUSAGE_THREAD, &before);
	ASSERT_EQ(1, read_index(self, RIG_INDEX_PERCENT, 0));
	getrusage(RUSAGE_THREAD, &after);
	EXPECT_EQ(50, self->data[0]);
	/* It has neither spun, nor woken for each of the hundred samples. */
	EXPECT_GT(after.ru_nvcsw, before.ru_nvcsw);
	EXPECT_LT(after.ru_nvcsw + after.ru_nivcsw, before.ru_nvcsw + before.ru_nivcsw + 50);
	ASSERT_EQ(1, iolink_port_read_reply(self->port, 0, &reply, 0));
	EXPECT_EQ(id, iolink_reply_get_id(reply));
}

TEST_F(parameters, a_timeout_cancels_the_request) {
	const struct iolink_reply *reply;

	stay_busy(&self->device, SIMDEV_FOREVER);
	EXPECT_FAILS(iolink_port_write_parameter(self->port, RIG_INDEX_PERCENT, 0, "\1", 1,
						 50 * IOLINK_MSEC),
		     ETIMEDOUT, "may have taken");
	EXPECT_EQ(0, iolink_port_read_reply(self->port, 0, &reply, RIG_PATIENCE));

	ASSERT_OK(rig_set(self->ctx, self->ids[0], "isdu-timeout", "100ms"));
	EXPECT_FAILS(read_index(self, RIG_INDEX_VENDOR_NAME, 0), ETIME, "0x1100");
	stay_busy(&self->device, 0);
	EXPECT_EQ(8, read_index(self, RIG_INDEX_VENDOR_NAME, 0));
}

TEST_F(parameters, requests_are_limited_and_can_be_cancelled) {
	uint64_t id;

	for (int i = 0; i < IOLINK_REQUESTS_MAX; i++)
		ASSERT_OK(iolink_port_submit_read(self->port, RIG_INDEX_PERCENT, 0, &id));
	EXPECT_FAILS(read_index(self, RIG_INDEX_VENDOR_NAME, 0), EAGAIN, "64 requests");
	ASSERT_OK(iolink_port_cancel(self->port, id));
	EXPECT_FAILS(iolink_port_cancel(self->port, id), ENOENT, "no request");
	EXPECT_EQ(8, read_index(self, RIG_INDEX_VENDOR_NAME, 0));
}

TEST_F(parameters, the_lock_keeps_others_out) {
	struct iolink_port *holder = iolink_port_open(self->ctx, self->ids[0], IOLINK_OPEN_WRITE);

	ASSERT_MADE(holder);
	ASSERT_OK(iolink_port_claim(holder, IOLINK_CLAIM_PARAMETERS));
	EXPECT_FAILS(read_index(self, RIG_INDEX_PERCENT, 0), EBUSY, "parameter lock");
	iolink_port_close(holder);
	EXPECT_EQ(1, read_index(self, RIG_INDEX_PERCENT, 0));
}

TEST_F(parameters, pinned_requests_stop_at_a_new_device) {
	const struct iolink_reply *reply;

	iolink_port_pin_requests(self->port, self->generation);
	stay_busy(&self->device, SIMDEV_FOREVER);
	ASSERT_OK(iolink_port_submit_read(self->port, RIG_INDEX_PERCENT, 0, NULL));
	rig_unplug(&self->device);
	ASSERT_EQ(1, iolink_port_read_reply(self->port, 0, &reply, RIG_PATIENCE));
	EXPECT_FAILS(iolink_reply_check(reply), ENOLINK, "link ended");

	ASSERT_EQ(0, rig_plug(&self->device, 0));
	ASSERT_GT(rig_await(self->ctx, self->ids[0], IOLINK_STATE_OPERATE), self->generation);
	EXPECT_FAILS(write_index(self, RIG_INDEX_PERCENT, "\1", 1), ESTALE, "another device");
	iolink_port_pin_requests(self->port, 0);
	ASSERT_EQ(1, read_index(self, RIG_INDEX_PERCENT, 0));
	EXPECT_EQ(50, self->data[0]);
}

TEST_HARNESS_MAIN
