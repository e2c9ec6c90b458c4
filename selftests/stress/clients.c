// SPDX-License-Identifier: GPL-2.0
/*
 * The devices, and the clients of the character device and of the lines. Any call may fail at any
 * time. What succeeds has to be right.
 */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/gpio.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "stress.h"

/* Long, since an M-sequence takes milliseconds under the checkers. */
#define CYCLE_US   40000
#define EVENT_CODE 0x1800

/* Process data is an octet and its complement, both ways. */
static bool is_whole(const uint8_t *data)
{
	return (data[0] ^ data[1]) == 0xff;
}

static void make_data(uint8_t *data)
{
	data[0] = below(256);
	data[1] = ~data[0];
}

static void make_input(struct simdev *dev)
{
	uint8_t input[PD_LEN];

	make_data(input);
	simdev_set_input(dev, input);
	if (!below(100))
		simdev_raise_event(dev, (1 + below(3)) << 6 | SIMDEV_EVENT_WARNING,
				   EVENT_CODE + below(4));
}

static int answer(struct simdev *dev, struct simdev_request *req)
{
	dev->config.busy_us = req->index == INDEX_SLOW ? 2000000 : 0;
	if (!req->write) {
		req->len = ECHO_LEN;
		memset(req->data, req->index, req->len);
	}
	return 0;
}

void serve_device(uint32_t id)
{
	static const struct simdev_ops ops = { .sample = make_input, .request = answer };
	struct simdev_config config = stand_config(SIMDEV_COM3, PD_LEN, PD_LEN);
	struct simdev_wire wire;
	struct simdev dev;
	char path[300];

	config.identity.min_cycle_us = CYCLE_US;
	config.identity.operate_od = 8;
	config.boot_us = 0;
	config.watchdog_us = 2000000;
	if (simdev_init(&dev, &config)) {
		fail("no device: %s", simdev_config_check(&config) ?: "out of memory");
		return;
	}
	dev.ops = &ops;

	snprintf(path, sizeof(path), IOLINK_SIM_DEV_DIR "/%s",
		 get(BOARD "/chip%u/port%u/wire_name", id / 2, id % 2));
	if (!simdev_wire_open(&wire, &dev, path)) {
		if (!simdev_wire_start(&wire))
			poll(&(struct pollfd){ .fd = wire.done_fd, .events = POLLIN }, 1, -1);
		simdev_wire_close(&wire);
	}
	simdev_destroy(&dev);
}

static bool check_sample(const struct iolink_cdev_sample *sample)
{
	/* The digital modes have one octet. */
	if (sample->validity != IOLINK_VALID || sample->in_len == 1)
		return false;
	if (sample->in_len != PD_LEN || !is_whole(sample->in))
		fail("a valid sample has %u octets: %02x %02x", sample->in_len, sample->in[0],
		     sample->in[1]);
	return true;
}

static void check_snapshot(const struct iolink_cdev_snapshot *snapshot)
{
	uint32_t lock = __atomic_load_n(&snapshot->lock, __ATOMIC_ACQUIRE);
	struct iolink_cdev_sample sample = snapshot->sample;

	__atomic_thread_fence(__ATOMIC_ACQUIRE);
	if (!(lock & 1) && lock == __atomic_load_n(&snapshot->lock, __ATOMIC_RELAXED))
		check_sample(&sample);
}

void read_samples(uint32_t id)
{
	struct iolink_cdev_queue queue = { .depth = 8 << below(8), .watermark = 1 + below(8) };
	struct iolink_cdev_sample samples[8];
	int fd = open_port(id, O_RDONLY);
	void *map;

	if (fd < 0)
		return;
	map = mmap(NULL, getpagesize(), PROT_READ, MAP_SHARED, fd, 0);
	ioctl(fd, IOLINK_IOC_QUEUE, &queue);

	for (int left = below(100); left; left--) {
		ssize_t len;

		if (below(2))
			poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, -1);
		len = read(fd, samples, sizeof(samples));
		if (len < 0)
			break;
		for (size_t i = 0; i < len / sizeof(*samples); i++)
			tally->samples += check_sample(&samples[i]);
		if (map != MAP_FAILED)
			check_snapshot(map);
	}

	/* The mapping outlives the file, and perhaps the port. */
	close(fd);
	if (map != MAP_FAILED) {
		nap(100);
		check_snapshot(map);
		munmap(map, getpagesize());
	}
}

static void check_result(const struct iolink_cdev_request *sent,
			 const struct iolink_cdev_request *result)
{
	uint8_t expected[ECHO_LEN];

	memset(expected, sent->index, sizeof(expected));
	if (result->id != sent->id || result->index != sent->index)
		fail("index %#x got the result of %#x", sent->index, result->index);
	else if (result->result != IOLINK_RESULT_OK)
		return;
	else if (!(sent->flags & IOLINK_REQUEST_WRITE) &&
		 (result->len != ECHO_LEN || memcmp(result->data, expected, ECHO_LEN)))
		fail("index %#x read as %u octets of %02x", sent->index, result->len,
		     result->data[0]);
	else
		tally->requests++;
}

void call_parameters(uint32_t id)
{
	struct iolink_cdev_request requests[4] = {};
	uint32_t lock = IOLINK_CLAIM_PARAMETERS;
	int fd = open_port(id, O_RDWR);
	size_t count = 0;

	if (fd < 0)
		return;
	if (!below(4))
		ioctl(fd, IOLINK_IOC_CLAIM, &lock);

	for (; count < LEN(requests); count++) {
		struct iolink_cdev_request *request = &requests[count];

		request->index = INDEX_ECHO + below(256);
		if (!below(3)) {
			request->flags = IOLINK_REQUEST_WRITE;
			request->len = 1 + below(20);
		}
		if (ioctl(fd, IOLINK_IOC_SUBMIT, request))
			break;
	}

	/* At times some are left to close(). */
	for (size_t i = 0; i < count && below(16); i++) {
		struct iolink_cdev_request result = { .id = requests[i].id,
						      .flags = IOLINK_REQUEST_WAIT };

		if (!below(8))
			ioctl(fd, IOLINK_IOC_CANCEL, &requests[i].id);
		else if (!ioctl(fd, IOLINK_IOC_RESULT, &result))
			check_result(&requests[i], &result);
	}
	close(fd);
}

void drive_outputs(uint32_t id)
{
	uint32_t claims = IOLINK_CLAIM_OUTPUTS | (below(2) ? IOLINK_CLAIM_SUPERVISOR : 0);
	struct iolink_cdev_info info = {};
	int fd = open_port(id, O_RDWR);

	if (fd < 0)
		return;
	if (ioctl(fd, IOLINK_IOC_CLAIM, &claims) || ioctl(fd, IOLINK_IOC_INFO, &info)) {
		close(fd);
		return;
	}

	for (int i = 0; i < 8; i++) {
		struct iolink_cdev_output output = { .generation = info.generation,
						     .len = info.out_len };

		make_data(output.data);
		if (info.out_len == 1)
			output.data[0] &= 1;
		if (!i) {
			output.flags = IOLINK_OUTPUT_ENABLE;
			output.watchdog_us = below(2) * 200000;
		} else if (below(2)) {
			output.flags = IOLINK_OUTPUT_SCHEDULED;
			output.time_ns = stand_now_ns() + below(500) * IOLINK_MSEC;
		}
		tally->outputs += !ioctl(fd, IOLINK_IOC_OUTPUT, &output);
		nap(250);
	}
	if (!below(3))
		ioctl(fd, IOLINK_IOC_DISABLE);
	if (!below(3))
		ioctl(fd, IOLINK_IOC_UNCLAIM, &claims);
	close(fd);
}

/* One of the paths that match, or "". */
static const char *any_path(const char *format, uint32_t id)
{
	static char path[256];
	glob_t found;

	snprintf(path, sizeof(path), format, id);
	if (glob(path, 0, NULL, &found))
		return "";
	snprintf(path, sizeof(path), "%s", found.gl_pathv[below(found.gl_pathc)]);
	globfree(&found);
	return path;
}

void use_lines(uint32_t id)
{
	static const uint64_t uses[] = {
		GPIO_V2_LINE_FLAG_OUTPUT,
		GPIO_V2_LINE_FLAG_INPUT,
		GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_EDGE_RISING |
			GPIO_V2_LINE_FLAG_EDGE_FALLING,
	};
	struct gpio_v2_line_request request = { .num_lines = 1 };
	struct gpio_v2_line_values values = { .mask = 1, .bits = below(2) };
	char path[300];
	int chip;

	put(below(2) ? "1" : "0", "%s", any_path("/sys/class/leds/iolink%u:*/brightness", id));

	snprintf(path, sizeof(path), "/dev/%s",
		 basename(any_path("/sys/class/iolink/iolink%u/gpiochip*", id)));
	chip = open(path, O_RDWR | O_CLOEXEC);
	if (chip < 0)
		return;
	request.offsets[0] = below(2);
	request.config.flags = PICK(uses);
	if (!ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request)) {
		tally->lines++;
		poll(&(struct pollfd){ .fd = request.fd, .events = POLLIN }, 1, below(3000));
		ioctl(request.fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &values);
		ioctl(request.fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &values);
		close(request.fd);
	}
	close(chip);
}
