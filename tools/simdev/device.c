// SPDX-License-Identifier: GPL-2.0
/* Making and unmaking a device, and the names of what it reports. */
#include <errno.h>
#include <string.h>

#include "core.h"

int simdev_init(struct simdev *dev, const struct simdev_config *config)
{
	int err;

	if (simdev_config_check(config))
		return -EINVAL;

	memset(dev, 0, sizeof(*dev));
	dev->config = *config;
	dev->pd_in_valid = true;
	simdev_enter(dev, SIMDEV_OFF);

	err = simdev_add_status_objects(dev);
	if (err)
		simdev_destroy(dev);
	return err;
}

void simdev_destroy(struct simdev *dev)
{
	while (dev->objects)
		simdev_remove_index(dev, dev->objects->index);
}

uint64_t simdev_violations(const struct simdev *dev)
{
	uint64_t sum = 0;

	for (int kind = 0; kind < SIMDEV_VIOLATION_KINDS; kind++)
		sum += dev->stats.violations[kind];
	return sum;
}

const char *simdev_violation_name(enum simdev_violation kind)
{
	static const char *const names[SIMDEV_VIOLATION_KINDS] = {
		[SIMDEV_BAD_CHECKSUM] = "checksum",
		[SIMDEV_BAD_LENGTH] = "length",
		[SIMDEV_BAD_TYPE] = "type",
		[SIMDEV_BAD_CHANNEL] = "channel",
		[SIMDEV_BAD_FILL] = "fill",
		[SIMDEV_BAD_INTERLEAVE] = "interleave",
		[SIMDEV_BAD_PAGE_WRITE] = "page_write",
		[SIMDEV_BAD_COMMAND] = "command",
		[SIMDEV_BAD_CYCLE] = "cycle_time",
		[SIMDEV_BAD_FLOW] = "flow_control",
		[SIMDEV_NO_IDLE] = "no_idle",
		[SIMDEV_BAD_ISDU] = "isdu_format",
		[SIMDEV_NO_ISDU] = "isdu_unavailable",
		[SIMDEV_EVENT_UNREAD] = "event_unread",
		[SIMDEV_BAD_STORAGE] = "storage_command",
		[SIMDEV_STORAGE_FOREIGN] = "storage_foreign",
		[SIMDEV_STORAGE_INCOMPLETE] = "storage_incomplete",
	};

	return names[kind];
}

const char *simdev_mode_name(enum simdev_mode mode)
{
	static const char *const names[] = {
		[SIMDEV_OFF] = "off",	      [SIMDEV_BOOTING] = "booting",
		[SIMDEV_SIO] = "sio",	      [SIMDEV_AWAKE] = "awake",
		[SIMDEV_STARTUP] = "startup", [SIMDEV_PREOPERATE] = "preoperate",
		[SIMDEV_OPERATE] = "operate",
	};

	return names[mode];
}
