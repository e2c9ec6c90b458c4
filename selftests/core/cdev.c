// SPDX-License-Identifier: GPL-2.0
/* The character device without the library: samples, limits, bad input, and removal. */
#include <pthread.h>
#include <sys/mman.h>

#include "support/fixture.h"

#define SAMPLE sizeof(struct iolink_cdev_sample)

#define QUEUE(fd, ...) port_ioctl(fd, IOLINK_IOC_QUEUE, &(struct iolink_cdev_queue){ __VA_ARGS__ })
#define SUBMIT(fd, ...) \
	port_ioctl(fd, IOLINK_IOC_SUBMIT, &(struct iolink_cdev_request){ __VA_ARGS__ })
#define RESULT(fd, ...) \
	port_ioctl(fd, IOLINK_IOC_RESULT, &(struct iolink_cdev_request){ __VA_ARGS__ })
#define OUTPUT(fd, ...) \
	port_ioctl(fd, IOLINK_IOC_OUTPUT, &(struct iolink_cdev_output){ __VA_ARGS__ })
#define NUMBER(fd, request, number) port_ioctl(fd, request, &(uint64_t){ number })

static const volatile struct iolink_cdev_snapshot *map(int fd)
{
	return mmap(NULL, sizeof(struct iolink_cdev_snapshot), PROT_READ, MAP_SHARED, fd, 0);
}

TEST_F(port, a_slow_reader_learns_of_the_gap) {
	struct iolink_cdev_sample first, samples[8];

	ASSERT_NE(0, bench_operate(BENCH));
	ASSERT_EQ(0, QUEUE(self->fd, .depth = 4));
	ASSERT_EQ(SAMPLE, read(self->fd, &first, SAMPLE));
	sleep_ms(12 * BENCH_CYCLE_MS);
	ASSERT_LE(4 * SAMPLE, read(self->fd, samples, sizeof(samples)));
	EXPECT_LT(first.seq + 1, samples[0].seq);
	for (int i = 0; i < 4; i++) {
		EXPECT_EQ(samples[0].seq + i, samples[i].seq);
		EXPECT_EQ(!i, samples[i].flags & IOLINK_SAMPLE_OVERRUN);
	}

	/* So does one whose buffer was bad. */
	EXPECT_ERRNO(EFAULT, read(self->fd, (void *)map(self->fd), SAMPLE));
	ASSERT_EQ(SAMPLE, read(self->fd, &first, SAMPLE));
	EXPECT_TRUE(first.flags & IOLINK_SAMPLE_OVERRUN);
}

TEST_F(port, the_watermark_holds_back_all_but_a_change_of_validity) {
	struct iolink_cdev_sample samples[64];
	ssize_t size;

	ASSERT_NE(0, bench_operate(BENCH));
	sleep_ms(3 * BENCH_CYCLE_MS);
	ASSERT_EQ(0, QUEUE(self->fd, .depth = 64, .watermark = 10));
	EXPECT_EQ(0, port_poll(self->fd, POLLIN, 0));
	EXPECT_EQ(POLLIN, port_poll(self->fd, POLLIN, PATIENCE_MS));
	EXPECT_LE(10 * SAMPLE, read(self->fd, samples, sizeof(samples)));
	EXPECT_LE(10 * SAMPLE, read(self->fd, samples, sizeof(samples)));

	ASSERT_EQ(0, QUEUE(self->fd, .depth = IOLINK_QUEUE_MAX, .watermark = IOLINK_QUEUE_MAX));
	EXPECT_EQ(2 * SAMPLE, read(self->fd, samples, 3 * SAMPLE - 1));
	stand_unplug(STAND);
	size = read(self->fd, samples, sizeof(samples));
	ASSERT_LE((ssize_t)SAMPLE, size);
	EXPECT_EQ(IOLINK_INVALID_NO_LINK, samples[size / SAMPLE - 1].validity);
	EXPECT_EQ(0, samples[size / SAMPLE - 1].in_len);
	EXPECT_EQ(0, port_poll(self->fd, POLLIN, 0));
}

TEST_F(port, the_snapshot_is_the_newest_sample) {
	const volatile struct iolink_cdev_snapshot *snapshot = map(self->fd);

	ASSERT_NE(MAP_FAILED, snapshot);
	EXPECT_EQ(IOLINK_INVALID_NO_LINK, snapshot->sample.validity);
	ASSERT_NE(0, bench_operate(BENCH));
	simdev_wire_lock(&STAND->wire);
	simdev_set_input(&STAND->dev, (uint8_t[]){ 0x12, 0x34 });
	simdev_wire_unlock(&STAND->wire);
	AWAIT(snapshot->sample.in[0] == 0x12 && snapshot->sample.in[1] == 0x34);
	EXPECT_EQ(IOLINK_VALID, snapshot->sample.validity);
	EXPECT_EQ(BENCH->generation, snapshot->sample.generation);

	stand_unplug(STAND);
	AWAIT(snapshot->sample.validity == IOLINK_INVALID_NO_LINK);
	sleep_ms(1);
	EXPECT_EQ(0, snapshot->sample.in[0]);
	EXPECT_EQ(2 * snapshot->sample.seq, snapshot->lock);
	EXPECT_ERRNO(EACCES, mprotect((void *)snapshot, 1, PROT_READ | PROT_WRITE));
}

TEST_F(port, limits_refuse_and_then_recover) {
	uint64_t later = stand_now_ns() + 1000 * IOLINK_SEC;
	int fds[IOLINK_FILES_MAX], count = 0;

	/* The fixture has two. */
	while ((fds[count] = port_open(0, O_RDONLY)) >= 0)
		ASSERT_GT(IOLINK_FILES_MAX, ++count);
	EXPECT_EQ(-EMFILE, fds[count]);
	EXPECT_EQ(IOLINK_FILES_MAX - 2, count);
	while (count)
		close(fds[--count]);

	EXPECT_EQ(-ERANGE, QUEUE(self->fd, .depth = IOLINK_QUEUE_MAX + 1));
	EXPECT_EQ(-ERANGE, QUEUE(self->fd, .depth = 4, .watermark = 5));

	ASSERT_NE(0, bench_operate(BENCH));
	for (int i = 0; i < IOLINK_REQUESTS_MAX; i++)
		ASSERT_EQ(0, SUBMIT(self->fd, .index = STAND_INDEX_VENDOR));
	EXPECT_EQ(-EAGAIN, SUBMIT(self->fd, .index = STAND_INDEX_VENDOR));
	EXPECT_EQ(0, RESULT(self->fd, .flags = IOLINK_REQUEST_WAIT));
	EXPECT_EQ(0, SUBMIT(self->fd, .index = STAND_INDEX_VENDOR));

	ASSERT_EQ(0, port_claim(self->fd, IOLINK_CLAIM_OUTPUTS));
	EXPECT_EQ(-ERANGE,
		  port_enable(self->fd, BENCH->generation, 2, 0, IOLINK_WATCHDOG_MAX_US + 1));
	ASSERT_EQ(0, port_enable(self->fd, BENCH->generation, 2, 0, IOLINK_WATCHDOG_MAX_US));
	for (int i = 0; i < IOLINK_SCHEDULED_MAX; i++)
		ASSERT_EQ(0, port_schedule(self->fd, BENCH->generation, i, later + i));
	EXPECT_EQ(-ENOSPC, port_schedule(self->fd, BENCH->generation, 0, later));
	EXPECT_EQ(0, NUMBER(self->fd, IOLINK_IOC_UNSCHEDULE, later));
	EXPECT_EQ(-ENOENT, NUMBER(self->fd, IOLINK_IOC_UNSCHEDULE, later));
	EXPECT_EQ(0, port_schedule(self->fd, BENCH->generation, 0, later));
}

TEST_F(port, bad_calls_are_refused) {
	int reader = port_open(0, O_RDONLY | O_NONBLOCK), fd = self->fd;
	long page = sysconf(_SC_PAGESIZE);
	char buffer[SAMPLE] = "";

	EXPECT_ERRNO(EAGAIN, read(reader, buffer, SAMPLE));
	EXPECT_ERRNO(EINVAL, read(reader, buffer, SAMPLE - 1));
	EXPECT_ERRNO(EINVAL, write(fd, buffer, 2));
	EXPECT_ERRNO(ESPIPE, lseek(fd, 0, SEEK_SET));
	EXPECT_ERRNO(EPERM, (long)mmap(NULL, page, PROT_WRITE, MAP_SHARED, fd, 0));
	EXPECT_ERRNO(EINVAL, (long)mmap(NULL, page + 1, PROT_READ, MAP_SHARED, fd, 0));
	EXPECT_ERRNO(EINVAL, (long)mmap(NULL, page, PROT_READ, MAP_SHARED, fd, page));

	EXPECT_EQ(-ENOTTY, port_ioctl(fd, TCGETS, buffer));
	EXPECT_EQ(-ENOTTY, port_ioctl(fd, _IO(IOLINK_IOC_MAGIC, 0x7f), NULL));
	EXPECT_EQ(-ENOTTY, port_ioctl(fd, _IOR(IOLINK_IOC_MAGIC, 0, char[4096]), buffer));
	EXPECT_EQ(-ENOTTY, port_ioctl(fd, _IOR(IOLINK_IOC_MAGIC, 0, char[4]), buffer));
	EXPECT_EQ(-EFAULT, port_ioctl(fd, IOLINK_IOC_INFO, NULL));
	EXPECT_EQ(-EFAULT, port_ioctl(fd, IOLINK_IOC_OUTPUT, NULL));
	EXPECT_EQ(-EINVAL, QUEUE(fd, .depth = 1, .reserved[1] = 1));
	EXPECT_EQ(-EINVAL, port_claim(fd, IOLINK_CLAIM_SUPERVISOR << 1));
	EXPECT_EQ(-EINVAL, port_ioctl(fd, IOLINK_IOC_UNCLAIM, &(uint32_t){ ~0U }));
	EXPECT_EQ(-EBADF, port_claim(reader, IOLINK_CLAIM_OUTPUTS));
	EXPECT_EQ(-EACCES, NUMBER(fd, IOLINK_IOC_UNSCHEDULE, 0));
	close(reader);
}

TEST_F(port, bad_outputs_are_refused_and_never_sent) {
	struct simdev_config sensor = stand_config(SIMDEV_COM2, 2, 0);
	uint32_t enable = IOLINK_OUTPUT_ENABLE, link;
	int fd = self->fd;

	EXPECT_EQ(-EACCES, port_enable(fd, 1, 2, 1, 0));
	ASSERT_EQ(0, port_claim(fd, IOLINK_CLAIM_OUTPUTS));
	EXPECT_EQ(-ENOTCONN, port_enable(fd, 1, 2, 1, 0));

	ASSERT_EQ(0, port_ioctl(fd, IOLINK_IOC_UNCLAIM, &(uint32_t){ IOLINK_CLAIM_OUTPUTS }));
	link = bench_operate(BENCH);
	ASSERT_EQ(0, port_claim(fd, IOLINK_CLAIM_OUTPUTS));
	EXPECT_EQ(-ESTALE, port_enable(fd, 0, 2, 1, 0));
	EXPECT_EQ(-ESTALE, port_enable(fd, link + 1, 2, 1, 0));
	EXPECT_EQ(-EMSGSIZE, port_enable(fd, link, 1, 1, 0));
	EXPECT_EQ(-EMSGSIZE, port_enable(fd, link, 255, 1, 0));
	EXPECT_EQ(-EPIPE, port_write(fd, link, 2, 1));
	EXPECT_EQ(-EINVAL, OUTPUT(fd, link, .len = 2, .flags = 4));
	EXPECT_EQ(-EINVAL, OUTPUT(fd, link, .len = 2, .flags = enable | IOLINK_OUTPUT_SCHEDULED));
	EXPECT_EQ(-EINVAL, OUTPUT(fd, link, .len = 2, .flags = enable, .time_ns = 1));
	EXPECT_EQ(-EINVAL, OUTPUT(fd, link, .len = 2, .flags = enable, .reserved[10] = 1));
	EXPECT_EQ(-EINVAL, OUTPUT(fd, link, .len = 2, .watchdog_us = 1));
	sleep_ms(4 * BENCH_CYCLE_MS);
	EXPECT_EQ(0, bench_seen(BENCH).times_valid);
	EXPECT_EQ(0, bench_seen(BENCH).outputs);

	ASSERT_EQ(0, port_enable(fd, link, 2, 1, 0));
	EXPECT_EQ(-ETIME, port_schedule(fd, link, 2, 1));

	ASSERT_EQ(0, bench_plug(BENCH, &sensor));
	AWAIT(bench_shows(BENCH, "pdout_len", "0"));
	EXPECT_EQ(-ENODATA, port_enable(fd, stand_await(STAND, IOLINK_STATE_OPERATE), 0, 0, 0));
}

TEST_F(port, bad_requests_are_refused_and_never_sent) {
	struct iolink_cdev_request request = { .index = STAND_INDEX_VENDOR };
	struct simdev_config config = bench_config();
	int reader = port_open(0, O_RDONLY), fd = self->fd;
	uint32_t write = IOLINK_REQUEST_WRITE;

	EXPECT_EQ(-ENOTCONN, SUBMIT(fd, .index = 0x10));
	config.busy_us = 500000;
	ASSERT_EQ(0, bench_plug(BENCH, &config));
	ASSERT_NE(0, bench_reach(BENCH, BENCH_AUTO, IOLINK_STATE_OPERATE));

	EXPECT_EQ(-EBADF, SUBMIT(reader, .index = 0x40, .flags = write, .len = 1));
	EXPECT_EQ(-EINVAL, SUBMIT(fd, .index = 0x10, .flags = IOLINK_REQUEST_WAIT));
	EXPECT_EQ(-EINVAL, SUBMIT(fd, .index = 0x10, .reserved[3] = 1));
	EXPECT_EQ(-ESTALE, SUBMIT(fd, .index = 0x10, .generation = BENCH->generation + 1));
	EXPECT_EQ(-EMSGSIZE, SUBMIT(fd, .index = 0x10, .len = 1));
	EXPECT_EQ(-EMSGSIZE, SUBMIT(fd, .index = 0x40, .flags = write, .len = IOLINK_ISDU_MAX + 1));
	EXPECT_EQ(-EMSGSIZE, SUBMIT(fd, .index = 1, .flags = write, .len = 15));
	EXPECT_EQ(-EMSGSIZE, SUBMIT(fd, .index = 1, .subindex = 16, .flags = write, .len = 2));
	EXPECT_EQ(-ERANGE, SUBMIT(fd, .index = 1, .subindex = 17));
	/* This would be a MasterCommand. */
	EXPECT_EQ(-EROFS, SUBMIT(fd, .subindex = 1, .flags = write, .len = 1, .data = { 0x98 }));
	EXPECT_EQ(-EACCES, SUBMIT(fd, .index = 3));
	EXPECT_EQ(-EINVAL, RESULT(fd, .flags = 4));
	EXPECT_EQ(-ENOENT, RESULT(fd, .flags = IOLINK_REQUEST_WAIT));
	EXPECT_EQ(-ENOENT, NUMBER(fd, IOLINK_IOC_CANCEL, 0));
	sleep_ms(4 * BENCH_CYCLE_MS);
	EXPECT_EQ(0, bench_device(BENCH)->stats.requests);

	ASSERT_EQ(0, port_ioctl(reader, IOLINK_IOC_SUBMIT, &request));
	EXPECT_EQ(-EINPROGRESS, RESULT(reader, .id = request.id));
	EXPECT_EQ(-ENOENT, RESULT(fd, .id = request.id));
	EXPECT_EQ(-ENOENT, NUMBER(fd, IOLINK_IOC_CANCEL, request.id));
	EXPECT_EQ(0, NUMBER(reader, IOLINK_IOC_CANCEL, request.id));
	EXPECT_EQ(-ENOENT, RESULT(reader, .id = request.id));
	close(reader);
}

static void *read_until_it_fails(void *fd)
{
	struct iolink_cdev_sample sample;

	while (read(*(int *)fd, &sample, SAMPLE) == SAMPLE)
		;
	return (void *)(intptr_t)errno;
}

static void *await_result(void *fd)
{
	struct iolink_cdev_request request = { .index = STAND_INDEX_VENDOR };

	return (void *)(intptr_t)(port_transfer(*(int *)fd, &request) ?: request.result);
}

TEST_F(port, a_port_is_removed_under_its_clients) {
	const volatile struct iolink_cdev_snapshot *snapshot = map(self->fd);
	struct simdev_config config = bench_config();
	struct iolink_cdev_info info;
	pthread_t reader, asker;
	void *result;

	config.busy_us = 4000000;
	ASSERT_EQ(0, bench_plug(BENCH, &config));
	ASSERT_NE(0, bench_reach(BENCH, BENCH_AUTO, IOLINK_STATE_OPERATE));
	ASSERT_EQ(0, port_claim(self->fd, IOLINK_CLAIM_OUTPUTS | IOLINK_CLAIM_PARAMETERS |
						  IOLINK_CLAIM_SUPERVISOR));
	ASSERT_EQ(0, pthread_create(&reader, NULL, read_until_it_fails, &self->fd));
	ASSERT_EQ(0, pthread_create(&asker, NULL, await_result, &self->fd));
	AWAIT(bench_device(BENCH)->stats.requests);

	ASSERT_EQ(0, driver_do("unbind"));
	EXPECT_EQ(-ENOENT, port_open(0, O_RDONLY));
	ASSERT_EQ(0, driver_do("bind"));

	pthread_join(reader, &result);
	EXPECT_EQ(ENODEV, (intptr_t)result);
	pthread_join(asker, &result);
	EXPECT_EQ(IOLINK_RESULT_LINK_LOST, (intptr_t)result);

	/* The new port of the same number is none of the old file's business. */
	EXPECT_EQ(POLLHUP | POLLERR, port_poll(self->fd, POLLIN, 0));
	EXPECT_EQ(-ENODEV, port_ioctl(self->fd, IOLINK_IOC_INFO, &info));
	EXPECT_EQ(-ENODEV, SUBMIT(self->fd, .index = 0x10));
	EXPECT_ERRNO(ENODEV, (long)map(self->fd));
	EXPECT_ERRNO(EPERM, iolink_port_act(STAND->port, IOLINK_ACTION_RESTART, 0, 0));
	close(self->fd);
	self->fd = port_open(0, O_RDWR);
	EXPECT_EQ(0, port_claim(self->fd, IOLINK_CLAIM_OUTPUTS));
	EXPECT_EQ(IOLINK_INVALID_NO_LINK, snapshot->sample.validity);
}

TEST_HARNESS_MAIN
