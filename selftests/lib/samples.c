// SPDX-License-Identifier: GPL-2.0
/* Reading samples, with a pipe for the queue and a thread for the kernel. */
#include <fcntl.h>
#include <pthread.h>

#include "check.h"
#include "port.h"

#define CHANGES 300

FIXTURE(samples) {
	struct iolink_context *ctx;
	struct iolink_sample_buffer *buffer;
	struct iolink_cdev_snapshot snapshot;
	struct iolink_port port;
	int pipe[2];
	bool stop;
};

FIXTURE_SETUP(samples) {
	self->ctx = iolink_context_new();
	self->buffer = iolink_sample_buffer_new(2);
	ASSERT_EQ(0, pipe2(self->pipe, O_NONBLOCK));
	self->port = (struct iolink_port){
		.ctx = self->ctx,
		.name = "iolink0",
		.fd = self->pipe[0],
		.snapshot = &self->snapshot,
		.sample_size = sizeof(struct iolink_cdev_sample),
	};
}

FIXTURE_TEARDOWN(samples) {
	iolink_sample_buffer_free(self->buffer);
	iolink_context_free(self->ctx);
}

TEST_F(samples, records_of_a_later_kernel_may_be_longer) {
	struct {
		struct iolink_cdev_sample known;
		uint64_t appended[3];
	} records[3] = { { .known.seq = 1 }, { .known.seq = 2 }, { .known.seq = 3 } };

	self->port.sample_size = sizeof(records[0]);
	ASSERT_EQ(sizeof(records), write(self->pipe[1], records, sizeof(records)));
	ASSERT_EQ(2, iolink_port_read_samples(&self->port, self->buffer, IOLINK_FOREVER));
	EXPECT_EQ(2, iolink_sample_get_seq(iolink_sample_buffer_get(self->buffer, 1)));
	ASSERT_EQ(1, iolink_port_read_samples(&self->port, self->buffer, INT64_MAX));
	EXPECT_EQ(3, iolink_sample_get_seq(iolink_sample_buffer_get(self->buffer, 0)));
	EXPECT_EQ(NULL, iolink_sample_buffer_get(self->buffer, 1));
	EXPECT_EQ(0, iolink_port_read_samples(&self->port, self->buffer, IOLINK_MSEC));
	EXPECT_EQ(0, iolink_sample_buffer_get_count(self->buffer));
}

static void *publish(void *data)
{
	struct _test_data_samples *self = data;
	struct iolink_cdev_snapshot *snapshot = &self->snapshot;

	for (uint64_t seq = 1; !__atomic_load_n(&self->stop, __ATOMIC_RELAXED); seq++) {
		__atomic_add_fetch(&snapshot->lock, 1, __ATOMIC_SEQ_CST);
		__atomic_store_n(&snapshot->sample.seq, seq, __ATOMIC_SEQ_CST);
		/* Let the reader see it half done, even on one CPU. */
		usleep(1);
		__atomic_store_n(&snapshot->sample.next_ns, seq, __ATOMIC_SEQ_CST);
		__atomic_add_fetch(&snapshot->lock, 1, __ATOMIC_SEQ_CST);
		usleep(100);
	}
	return NULL;
}

TEST_F(samples, the_newest_is_never_torn) {
	pthread_t thread;
	uint64_t seq = 0;

	ASSERT_EQ(0, pthread_create(&thread, NULL, publish, self));
	while (seq < CHANGES) {
		const struct iolink_sample *sample = iolink_port_read_newest(&self->port);

		/* A busy host can keep the thread from running for longer than the reader waits. */
		if (!sample)
			continue;
		seq = iolink_sample_get_seq(sample);
		ASSERT_EQ(seq, iolink_sample_get_next_ns(sample));
	}
	__atomic_store_n(&self->stop, true, __ATOMIC_RELAXED);
	pthread_join(thread, NULL);
}

TEST_F(samples, a_stuck_update_does_not_hang_the_reader) {
	self->snapshot.lock = 1;
	EXPECT_NONE(iolink_port_read_newest(&self->port), EAGAIN, "newest sample");
}

TEST_F(samples, buffers_have_limits) {
	struct iolink_port *ports[] = { &self->port, &self->port, &self->port };

	EXPECT_EQ(NULL, iolink_sample_buffer_new(0));
	EXPECT_EQ(NULL, iolink_sample_buffer_new(IOLINK_QUEUE_MAX + 1));
	EXPECT_FAILS(iolink_ports_read_newest(ports, 3, self->buffer), ENOBUFS, "3 ports");
}

TEST_HARNESS_MAIN
