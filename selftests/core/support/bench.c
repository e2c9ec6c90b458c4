// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "bench.h"

#define FIRST_CHIP "spi0.0"

static void note_outputs(struct simdev *dev)
{
	struct seen *seen = dev->priv;

	if (dev->mode != SIMDEV_OPERATE)
		return;
	seen->outputs = (dev->pd_out_valid ? VALID : 0) | dev->pd_out[0] << 8 | dev->pd_out[1];
	seen->times_valid += dev->pd_out_valid;
}

static int note_command(struct simdev *dev, struct simdev_request *req)
{
	struct seen *seen = dev->priv;

	if (!req->write || req->len != 1 ||
	    seen->num_commands == sizeof(seen->commands) / sizeof(*seen->commands))
		return SIMDEV_PASS;
	seen->commands[seen->num_commands++] = COMMAND(req->index, req->data[0]);
	return 0;
}

static const struct simdev_ops ops = { .output = note_outputs, .request = note_command };

struct simdev_config bench_config(void)
{
	struct simdev_config config = stand_config(SIMDEV_COM2, 2, 2);

	config.identity.operate_od = 8;
	config.identity.preoperate_od = 8;
	config.identity.sio = true;
	config.watchdog_us = 60000000;
	return config;
}

int bench_plug(struct bench *bench, const struct simdev_config *config)
{
	if (stand_make(&bench->stand, config))
		return -1;
	bench->seen = (struct seen){ 0 };
	bench->stand.dev.ops = &ops;
	bench->stand.dev.priv = &bench->seen;
	return stand_plug(&bench->stand);
}

uint32_t bench_reach(struct bench *bench, const char *settings, enum iolink_state state)
{
	if (settings && stand_set(&bench->stand, settings))
		return 0;
	bench->generation = stand_await(&bench->stand, state);
	return bench->generation;
}

uint32_t bench_operate(struct bench *bench)
{
	struct simdev_config config = bench_config();

	return bench_plug(bench, &config) ? 0 :
					    bench_reach(bench, BENCH_AUTO, IOLINK_STATE_OPERATE);
}

struct seen bench_seen(struct bench *bench)
{
	struct seen seen;

	simdev_wire_lock(&bench->stand.wire);
	seen = bench->seen;
	simdev_wire_unlock(&bench->stand.wire);
	return seen;
}

const struct simdev *bench_device(struct bench *bench)
{
	static struct simdev copy;

	simdev_wire_lock(&bench->stand.wire);
	copy = bench->stand.dev;
	simdev_wire_unlock(&bench->stand.wire);
	return &copy;
}

void bench_raise(struct bench *bench, uint8_t qualifier, uint16_t code)
{
	simdev_wire_lock(&bench->stand.wire);
	simdev_raise_event(&bench->stand.dev, qualifier, code);
	simdev_wire_unlock(&bench->stand.wire);
}

uint8_t bench_fault(struct bench *bench, uint16_t code)
{
	struct iolink_status *status = iolink_read_status(bench->stand.ctx, bench->stand.id);
	uint8_t qualifier = 0;

	for (size_t i = 0; i < iolink_status_get_fault_count(status); i++) {
		const struct iolink_event *fault = iolink_status_get_fault(status, i);

		if (iolink_event_get_code(fault) == code)
			qualifier = iolink_event_get_qualifier(fault);
	}
	iolink_status_free(status);
	return qualifier;
}

bool bench_shows(struct bench *bench, const char *file, const char *value)
{
	return !strcmp(stand_sysfs(&bench->stand, file), value);
}

unsigned int bench_count(struct bench *bench, enum iolink_sim_type type)
{
	struct iolink_sim_record record;
	unsigned int count = 0;

	while (stand_tap_next(&bench->stand, &record, 0))
		count += record.type == type;
	return count;
}

void sleep_ms(unsigned int ms)
{
	struct timespec time = { ms / 1000, ms % 1000 * IOLINK_MSEC };

	while (nanosleep(&time, &time))
		;
}

int write_file(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY | O_CLOEXEC);
	int err;

	if (fd < 0)
		return -errno;
	err = write(fd, text, strlen(text)) < 0 ? -errno : 0;
	close(fd);
	return err;
}

int driver_do(const char *verb)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "/sys/bus/spi/drivers/max14819/%s", verb);
	return write_file(path, FIRST_CHIP);
}

int port_open(uint32_t id, int flags)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "/dev/iolink%u", id);
	fd = open(path, flags | O_CLOEXEC);
	return fd < 0 ? -errno : fd;
}

int port_ioctl(int fd, unsigned long request, const void *arg)
{
	return ioctl(fd, request, arg) ? -errno : 0;
}

int port_claim(int fd, uint32_t claims)
{
	return port_ioctl(fd, IOLINK_IOC_CLAIM, &claims);
}

static int output(int fd, struct iolink_cdev_output output, size_t len, uint16_t value)
{
	output.len = len;
	output.data[0] = len == 1 ? value : value >> 8;
	output.data[1] = len == 1 ? 0 : value;
	return port_ioctl(fd, IOLINK_IOC_OUTPUT, &output);
}

int port_enable(int fd, uint32_t generation, size_t len, uint16_t value, uint32_t watchdog_us)
{
	struct iolink_cdev_output how = {
		.generation = generation,
		.flags = IOLINK_OUTPUT_ENABLE,
		.watchdog_us = watchdog_us,
	};

	return output(fd, how, len, value);
}

int port_write(int fd, uint32_t generation, size_t len, uint16_t value)
{
	return output(fd, (struct iolink_cdev_output){ .generation = generation }, len, value);
}

int port_schedule(int fd, uint32_t generation, uint16_t value, uint64_t time_ns)
{
	struct iolink_cdev_output how = {
		.generation = generation,
		.flags = IOLINK_OUTPUT_SCHEDULED,
		.time_ns = time_ns,
	};

	return output(fd, how, 2, value);
}

int port_transfer(int fd, struct iolink_cdev_request *request)
{
	int err = port_ioctl(fd, IOLINK_IOC_SUBMIT, request);

	request->flags |= IOLINK_REQUEST_WAIT;
	return err ?: port_ioctl(fd, IOLINK_IOC_RESULT, request);
}

int port_poll(int fd, short events, int timeout_ms)
{
	struct pollfd file = { .fd = fd, .events = events };

	return poll(&file, 1, timeout_ms) < 0 ? -errno : file.revents;
}
