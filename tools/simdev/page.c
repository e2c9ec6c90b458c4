// SPDX-License-Identifier: GPL-2.0
/* The two direct parameter pages. */
#include "core.h"

uint8_t simdev_page_read(const struct simdev *dev, uint8_t address)
{
	if (address >= SIMDEV_PAGE_SIZE)
		return dev->page2[address - SIMDEV_PAGE_SIZE];
	if (dev->faults.page1_mask & 1U << address)
		return dev->faults.page1[address];
	return dev->link.page1[address];
}

/* The page offers no way to return the result. */
static void system_command(struct simdev *dev, uint8_t command)
{
	struct simdev_request req = {
		.write = true,
		.index = SIMDEV_INDEX_COMMAND,
		.len = 1,
		.data = { command },
	};

	simdev_access(dev, &req);
}

void simdev_page_write(struct simdev *dev, uint8_t address, uint8_t value)
{
	if (address >= SIMDEV_PAGE_SIZE) {
		dev->page2[address - SIMDEV_PAGE_SIZE] = value;
		return;
	}

	switch (address) {
	case PAGE_MASTER_COMMAND:
		simdev_command(dev, value);
		break;
	case PAGE_MASTER_CYCLE:
		dev->link.page1[address] = value;
		dev->master_cycle_us = simdev_cycle_us(value);
		break;
	case PAGE_REVISION:
	case PAGE_DEVICE_ID:
	case PAGE_DEVICE_ID + 1:
	case PAGE_DEVICE_ID + 2:
		if (dev->config.identity.revision == SIMDEV_V1_0 || dev->mode != SIMDEV_STARTUP)
			violation(dev, SIMDEV_BAD_PAGE_WRITE);
		else
			dev->link.page1[address] = value;
		break;
	case PAGE_SYSTEM_COMMAND:
		system_command(dev, value);
		break;
	default:
		violation(dev, SIMDEV_BAD_PAGE_WRITE);
	}
}

static const struct simdev_identity *find_identity(const struct simdev_config *config,
						   uint8_t revision, uint32_t device_id)
{
	if (config->identity.revision == revision && config->identity.device_id == device_id)
		return &config->identity;

	for (unsigned int i = 0; i < config->compatible_count; i++)
		if (config->compatible[i].revision == revision &&
		    config->compatible[i].device_id == device_id)
			return &config->compatible[i];
	return NULL;
}

/* Take on the IDs that were written, or show the real ones again. */
void simdev_reidentify(struct simdev *dev)
{
	const uint8_t *page = dev->link.page1;
	const struct simdev_identity *identity;

	identity = find_identity(&dev->config, page[PAGE_REVISION],
				 get_be(&page[PAGE_DEVICE_ID], 3));
	simdev_assume(dev, identity ? identity : &dev->config.identity);
}
