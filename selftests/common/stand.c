// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "stand.h"

#define SIM_PORT "/sys/kernel/config/iolink-sim/default/chip%u/port%u/%s"

#define DEFAULTS                                                                          \
	"mode off cycle auto power on vendor-id any device-id any revision any gate off " \
	"failsafe off failsafe-pattern none page2 none isdu-timeout 5s slow-device off "  \
	"lplus-blanking 5.5ms lplus-retry never input-filter off "                        \
	"offloads rate-search,cycle-timer sync free sync-base 1ms sync-multiple auto sync-offset 0"

static int complain(const struct stand *stand)
{
	fprintf(stderr, "# %s\n", iolink_error_get_message(iolink_get_error(stand->ctx)));
	return -1;
}

static int complain_of(const char *path, int err)
{
	fprintf(stderr, "# %s: %s\n", path, strerror(err));
	return -1;
}

/* The first line, until the thread's next call. */
static const char *read_line(const char *path)
{
	static __thread char line[256];
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	ssize_t len = fd < 0 ? -1 : read(fd, line, sizeof(line) - 1);

	if (fd >= 0)
		close(fd);
	line[len < 0 ? 0 : len] = '\0';
	line[strcspn(line, "\n")] = '\0';
	return line;
}

static long long number(const char *text)
{
	return *text ? strtoll(text, NULL, 0) : LLONG_MIN;
}

static void sim_path(const struct stand *stand, const char *file, char path[PATH_MAX])
{
	snprintf(path, PATH_MAX, SIM_PORT, stand->id / 2, stand->id % 2, file);
}

static void wire_path(const struct stand *stand, const char *suffix, char path[PATH_MAX])
{
	sim_path(stand, "wire_name", path);
	snprintf(path, PATH_MAX, IOLINK_SIM_DEV_DIR "/%s%s", read_line(path), suffix);
}

static int configure(struct stand *stand, const char *settings, unsigned int flags)
{
	struct iolink_config *config = iolink_config_new(stand->ctx);
	char *words = strdupa(settings), *key, *rest;
	int ret = config ? 0 : -1;

	for (key = strtok_r(words, " ", &rest); key && !ret; key = strtok_r(NULL, " ", &rest))
		ret = iolink_config_set_text(config, key, strtok_r(NULL, " ", &rest) ?: "");
	if (!ret && stand->port)
		ret = iolink_port_configure(stand->port, config, flags);
	else if (!ret)
		ret = iolink_configure(stand->ctx, stand->id, config, flags);
	iolink_config_free(config);
	return ret ? complain(stand) : 0;
}

int stand_open(struct stand *stand, uint32_t id)
{
	*stand = (struct stand){ .id = id, .ctx = iolink_context_new(), .tap = -1 };
	if (!stand->ctx)
		return complain_of("context", errno);

	/* A test that has failed may have left anything. */
	stand->port = iolink_port_open(stand->ctx, id, IOLINK_OPEN_WRITE);
	if (!stand->port)
		return complain(stand);
	if (configure(stand, DEFAULTS, IOLINK_CHANGE_FORCE))
		return -1;
	return iolink_port_act(stand->port, IOLINK_ACTION_CLEAR_STATS, 0, 0) ? complain(stand) : 0;
}

void stand_close(struct stand *stand)
{
	iolink_port_close(stand->port);
	stand->port = NULL;
	if (stand->ctx)
		configure(stand, DEFAULTS, IOLINK_CHANGE_FORCE);
	stand_unplug(stand);
	if (stand->has_device)
		simdev_destroy(&stand->dev);
	if (stand->ctx && stand->tap >= 0)
		close(stand->tap);
	iolink_context_free(stand->ctx);
	*stand = (struct stand){ .tap = -1 };
}

struct simdev_config stand_config(uint32_t rate, unsigned int in_octets, unsigned int out_octets)
{
	struct simdev_config config;

	simdev_config_defaults(&config);
	config.rate = rate;
	config.identity.min_cycle_us = 0;
	config.identity.pd_in_bits = 8 * in_octets;
	config.identity.pd_out_bits = 8 * out_octets;
	return config;
}

int stand_make(struct stand *stand, const struct simdev_config *config)
{
	struct simdev *dev = &stand->dev;
	const char *impossible = simdev_config_check(config);

	if (impossible)
		return complain_of(impossible, EINVAL);

	stand_unplug(stand);
	if (stand->has_device)
		simdev_destroy(dev);
	stand->has_device = !simdev_init(dev, config);
	if (!stand->has_device ||
	    !simdev_add_string(dev, STAND_INDEX_VENDOR, SIMDEV_RO, STAND_VENDOR_NAME, 64) ||
	    !simdev_add_octets(dev, STAND_INDEX_OCTETS, SIMDEV_RW, NULL, 0, SIMDEV_DATA_MAX))
		return complain_of("device", ENOMEM);
	return 0;
}

int stand_plug(struct stand *stand)
{
	char path[PATH_MAX];
	int err;

	wire_path(stand, "", path);
	err = simdev_wire_open(&stand->wire, &stand->dev, path);
	stand->plugged = !err;
	if (!err)
		err = simdev_wire_start(&stand->wire);
	return err ? complain_of(path, -err) : 0;
}

void stand_unplug(struct stand *stand)
{
	if (stand->plugged)
		simdev_wire_close(&stand->wire);
	stand->plugged = false;
}

int stand_set(struct stand *stand, const char *settings)
{
	return configure(stand, settings, 0);
}

uint32_t stand_await(struct stand *stand, enum iolink_state state)
{
	struct iolink_status *status = iolink_wait_state(stand->ctx, stand->id,
							 IOLINK_STATE_BIT(state), STAND_PATIENCE);
	uint32_t generation = status ? iolink_status_get_generation(status) : 0;

	if (!status)
		complain(stand);
	iolink_status_free(status);
	return generation;
}

uint32_t stand_operate(struct stand *stand, const struct simdev_config *config,
		       const char *settings)
{
	if (stand_make(stand, config) || stand_plug(stand) || stand_set(stand, settings))
		return 0;
	return stand_await(stand, IOLINK_STATE_OPERATE);
}

const char *stand_sysfs(const struct stand *stand, const char *file)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "/sys/class/iolink/iolink%u/%s", stand->id, file);
	return read_line(path);
}

long long stand_counter(const struct stand *stand, const char *name)
{
	char file[NAME_MAX];

	snprintf(file, sizeof(file), "statistics/%s", name);
	return number(stand_sysfs(stand, file));
}

int stand_sim_set(const struct stand *stand, const char *file, const char *value)
{
	char path[PATH_MAX];
	int fd, err;

	sim_path(stand, file, path);
	fd = open(path, O_WRONLY | O_CLOEXEC);
	if (fd < 0)
		return complain_of(path, errno);
	err = write(fd, value, strlen(value)) < 0 ? errno : 0;
	close(fd);
	return err ? complain_of(path, err) : 0;
}

const char *stand_sim_text(const struct stand *stand, const char *file)
{
	char path[PATH_MAX];

	sim_path(stand, file, path);
	return read_line(path);
}

long long stand_sim_get(const struct stand *stand, const char *file)
{
	return number(stand_sim_text(stand, file));
}

int stand_tap(struct stand *stand)
{
	char path[PATH_MAX];

	if (stand->tap >= 0)
		close(stand->tap);
	wire_path(stand, IOLINK_SIM_TAP_SUFFIX, path);
	stand->tap = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	return stand->tap < 0 ? complain_of(path, errno) : 0;
}

int stand_tap_next(struct stand *stand, struct iolink_sim_record *record, int timeout_ms)
{
	struct pollfd tap = { .fd = stand->tap, .events = POLLIN };

	if (read(stand->tap, record, sizeof(*record)) == sizeof(*record))
		return 1;
	return poll(&tap, 1, timeout_ms) == 1 &&
	       read(stand->tap, record, sizeof(*record)) == sizeof(*record);
}

uint64_t stand_now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * IOLINK_SEC + now.tv_nsec;
}

bool stand_time_is_exact(void)
{
	return !strcmp(getenv("IOLINK_VM_TIME") ?: "", "exact");
}
