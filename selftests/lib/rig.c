// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "rig.h"

#define BOARD "/sys/kernel/config/iolink-sim/libiolink"

static const char *const labels[RIG_PORTS] = { "Lib-A", "Lib-B" };

int rig_write(const char *file, const char *value)
{
	char path[PATH_MAX];
	ssize_t len;
	int fd;

	snprintf(path, sizeof(path), BOARD "/%s", file);
	fd = open(path, O_WRONLY | O_CLOEXEC);
	if (fd < 0)
		return -1;
	len = write(fd, value, strlen(value));
	close(fd);
	return len < 0 ? -1 : 0;
}

int rig_up(struct iolink_context *ctx, uint32_t ids[RIG_PORTS])
{
	rig_down();
	if (mkdir(BOARD, 0755) || mkdir(BOARD "/chip0", 0755) ||
	    rig_write("chip0/port0/label", labels[0]) ||
	    rig_write("chip0/port1/label", labels[1]) || rig_write("live", "1")) {
		perror("# " BOARD);
		return -1;
	}
	for (int i = 0; i < RIG_PORTS; i++)
		if (iolink_find_port(ctx, labels[i], &ids[i]))
			return -1;
	return 0;
}

void rig_down(void)
{
	rmdir(BOARD "/chip0");
	rmdir(BOARD);
}

static int wire_path(int channel, char path[PATH_MAX])
{
	char name[64];
	FILE *file;
	int found;

	snprintf(path, PATH_MAX, BOARD "/chip0/port%d/wire_name", channel);
	file = fopen(path, "re");
	if (!file)
		return -1;
	found = fscanf(file, "%63s", name);
	fclose(file);
	if (found != 1)
		return -1;
	snprintf(path, PATH_MAX, "/dev/iolink-sim/%s", name);
	return 0;
}

int rig_plug(struct rig_device *device, int channel)
{
	struct simdev *dev = &device->dev;
	struct simdev_config config;
	char path[PATH_MAX];

	simdev_config_defaults(&config);
	config.rate = SIMDEV_COM3;
	config.vendor_id = RIG_VENDOR_ID;
	config.identity.device_id = RIG_DEVICE_ID;
	config.identity.min_cycle_us = RIG_CYCLE_US;
	config.identity.pd_in_bits = 16;
	config.identity.pd_out_bits = 16;
	if (wire_path(channel, path) || simdev_init(dev, &config) ||
	    !simdev_add_string(dev, RIG_INDEX_VENDOR_NAME, SIMDEV_RO, RIG_VENDOR_NAME, 64) ||
	    !simdev_add_number(dev, RIG_INDEX_PERCENT, SIMDEV_RW, 1, 50, 0, 100) ||
	    !simdev_add_octets(dev, RIG_INDEX_OCTETS, SIMDEV_RW, NULL, 0, SIMDEV_DATA_MAX))
		return -1;
	simdev_set_input(dev, (const uint8_t *)"\xbe\xef");
	return simdev_wire_open(&device->wire, dev, path) || simdev_wire_start(&device->wire) ? -1 :
												0;
}

void rig_unplug(struct rig_device *device)
{
	simdev_wire_close(&device->wire);
	simdev_destroy(&device->dev);
}

static uint64_t frames_of(struct rig_device *device)
{
	uint64_t frames;

	simdev_wire_lock(&device->wire);
	frames = device->dev.stats.frames;
	simdev_wire_unlock(&device->wire);
	return frames;
}

struct rig_outputs rig_outputs(struct rig_device *device)
{
	uint64_t enough = frames_of(device) + 10, end = stand_now_ns() + IOLINK_SEC;
	struct rig_outputs outputs;

	/* Cycles are counted, because on a slow machine they take longer. */
	while (frames_of(device) < enough && stand_now_ns() < end)
		usleep(RIG_CYCLE_US);
	simdev_wire_lock(&device->wire);
	outputs.valid = device->dev.pd_out_valid;
	outputs.value = device->dev.pd_out[0] << 8 | device->dev.pd_out[1];
	simdev_wire_unlock(&device->wire);
	return outputs;
}

int rig_set(struct iolink_context *ctx, uint32_t id, const char *key, const char *value)
{
	struct iolink_config *config = iolink_config_new(ctx);
	int ret = config ? iolink_config_set_text(config, key, value) : -1;

	if (!ret)
		ret = iolink_configure(ctx, id, config, 0);
	iolink_config_free(config);
	return ret;
}

uint32_t rig_await(struct iolink_context *ctx, uint32_t id, enum iolink_state state)
{
	struct iolink_status *status = iolink_wait_state(ctx, id, IOLINK_STATE_BIT(state),
							 RIG_PATIENCE);
	uint32_t generation = status ? iolink_status_get_generation(status) : 0;

	if (!status)
		fprintf(stderr, "# %s\n", iolink_error_get_message(iolink_get_error(ctx)));
	iolink_status_free(status);
	return generation;
}

uint32_t rig_operate(struct iolink_context *ctx, uint32_t id, struct rig_device *device,
		     int channel)
{
	if (rig_plug(device, channel) || rig_set(ctx, id, "mode", "auto"))
		return 0;
	return rig_await(ctx, id, IOLINK_STATE_OPERATE);
}

bool rig_readable(int fd, int timeout_ms)
{
	struct pollfd watched = { .fd = fd, .events = POLLIN };

	return poll(&watched, 1, timeout_ms) == 1;
}
