// SPDX-License-Identifier: GPL-2.0
/* Modes, and what changes them: power, wake-up, commands and time. */
#include <string.h>

#include "core.h"

enum master_command {
	FALLBACK = 0x5a,
	MASTER_IDENT = 0x95,
	DEVICE_IDENT = 0x96,
	DEVICE_STARTUP = 0x97,
	OUTPUT_OPERATE = 0x98,
	DEVICE_OPERATE = 0x99,
	DEVICE_PREOPERATE = 0x9a,
};

/* The message and two retries must fit in before a timer gives up on it. */
#define PATIENCE_CYCLES	  4
#define FALLBACK_LEAST_NS (50 * NS_PER_MS)
#define FALLBACK_MOST_NS  (500 * NS_PER_MS)
#define WATCHDOG_LEAST_NS (100 * NS_PER_MS)

/* MasterCycleTime in OPERATE, otherwise T_initcyc. */
uint64_t simdev_cycle_ns(const struct simdev *dev)
{
	unsigned int bits = 100;

	if (dev->mode == SIMDEV_OPERATE)
		return dev->master_cycle_us * NS_PER_US;
	if (dev->mode == SIMDEV_PREOPERATE && dev->link.preoperate.od > 2)
		bits = dev->link.preoperate.od == 8 ? 210 : 550;
	return bits * NS_PER_S / dev->config.rate;
}

static uint64_t patience_ns(const struct simdev *dev, uint64_t least)
{
	uint64_t ns = PATIENCE_CYCLES * simdev_cycle_ns(dev);

	return ns > least ? ns : least;
}

static void schedule_sample(struct simdev *dev)
{
	dev->link.sample_deadline = SIMDEV_NEVER;
	if (dev->mode == SIMDEV_SIO && dev->config.sio_sample_us)
		dev->link.sample_deadline = dev->now + dev->config.sio_sample_us * NS_PER_US;
}

void simdev_enter(struct simdev *dev, enum simdev_mode mode)
{
	struct simdev_link *link = &dev->link;
	enum simdev_mode old = dev->mode;

	dev->mode = mode;
	link->mode_deadline = SIMDEV_NEVER;
	link->watchdog_deadline = SIMDEV_NEVER;
	schedule_sample(dev);

	if (old == SIMDEV_OPERATE) {
		link->outputs_enabled = false;
		link->outputs_expired = false;
		simdev_drop_output(dev);
	}
	if (old >= SIMDEV_PREOPERATE && mode < SIMDEV_PREOPERATE) {
		memset(&dev->isdu, 0, sizeof(dev->isdu));
		simdev_events_restart(dev);
		simdev_enter_block(dev, SIMDEV_BLOCK_NONE);
	}
	if (mode < SIMDEV_STARTUP) {
		link->least_spacing = 0;
		link->most_spacing = SIMDEV_NEVER;
		link->page1[PAGE_MASTER_CYCLE] = 0;
		dev->master_cycle_us = 0;
	}

	switch (mode) {
	case SIMDEV_OFF:
		link->box = SIMDEV_BOX_OPEN;
		memset(&dev->events, 0, sizeof(dev->events));
		simdev_assume(dev, &dev->config.identity);
		break;
	case SIMDEV_BOOTING:
		link->mode_deadline = dev->now + dev->config.boot_us * NS_PER_US;
		break;
	case SIMDEV_AWAKE:
		link->mode_deadline = dev->now + dev->config.dsio_us * NS_PER_US;
		break;
	case SIMDEV_STARTUP:
		dev->stats.startups++;
		break;
	case SIMDEV_OPERATE:
		memset(&dev->interleave, 0, sizeof(dev->interleave));
		link->watchdog_ns = patience_ns(dev, WATCHDOG_LEAST_NS);
		break;
	default:
		break;
	}

	if (mode != old && dev->ops && dev->ops->mode)
		dev->ops->mode(dev, old);
}

void simdev_advance(struct simdev *dev, uint64_t now)
{
	struct simdev_link *link = &dev->link;

	if (now > dev->now)
		dev->now = now;

	if (now >= link->watchdog_deadline) {
		link->watchdog_deadline = SIMDEV_NEVER;
		link->outputs_expired = dev->pd_out_len;
		dev->stats.watchdog_trips += dev->pd_out_valid;
		simdev_drop_output(dev);
	}
	/* The master is to learn that "back to box" has succeeded. */
	if (link->box == SIMDEV_BOX_CLOSING && dev->isdu.state == SIMDEV_ISDU_IDLE) {
		link->box = SIMDEV_BOX_CLOSED;
		simdev_enter(dev, SIMDEV_SIO);
	}
	simdev_storage_advance(dev);
	/* Booting, T_DSIO and T_FBD all end in SIO mode. */
	if (now >= link->mode_deadline)
		simdev_enter(dev, SIMDEV_SIO);
	if (now >= link->sample_deadline) {
		schedule_sample(dev);
		simdev_sample(dev);
	}
}

uint64_t simdev_deadline(const struct simdev *dev)
{
	if (dev->link.mode_deadline < dev->link.sample_deadline)
		return dev->link.mode_deadline;
	return dev->link.sample_deadline;
}

void simdev_power(struct simdev *dev, uint64_t now, bool on)
{
	simdev_advance(dev, now);
	if (on == (dev->mode != SIMDEV_OFF))
		return;
	if (!on)
		simdev_enter(dev, SIMDEV_OFF);
	else
		simdev_enter(dev, dev->config.boot_us ? SIMDEV_BOOTING : SIMDEV_SIO);
}

void simdev_wakeup(struct simdev *dev, uint64_t now)
{
	simdev_advance(dev, now);
	if (dev->mode < SIMDEV_SIO || dev->link.box == SIMDEV_BOX_CLOSED)
		return;

	if (take_fault(&dev->faults.ignore_wakeups) ||
	    (dev->mode > SIMDEV_AWAKE && dev->faults.deaf_when_communicating)) {
		/* The master cannot know, and rightly goes on with TYPE_0. */
		dev->link.foreign_expected = true;
		return;
	}
	dev->stats.wakeups++;
	simdev_enter(dev, SIMDEV_AWAKE);
}

static void fall_back(struct simdev *dev)
{
	uint64_t delay = patience_ns(dev, FALLBACK_LEAST_NS);

	if (delay > FALLBACK_MOST_NS)
		delay = FALLBACK_MOST_NS;
	if (dev->config.fallback_us)
		delay = dev->config.fallback_us * NS_PER_US;
	if (dev->link.mode_deadline == SIMDEV_NEVER)
		dev->link.mode_deadline = dev->now + delay;
	simdev_enable_output(dev, false);
}

static void change_mode(struct simdev *dev, enum simdev_mode mode)
{
	if (dev->mode == mode)
		return;
	simdev_enter(dev, mode);
	/* If the reply is lost, the retry comes in the old mode's type. */
	dev->link.foreign_expected = true;
}

static void operate(struct simdev *dev)
{
	if (dev->mode == SIMDEV_OPERATE) {
		simdev_enable_output(dev, false);
		return;
	}
	if (!dev->master_cycle_us || dev->master_cycle_us < dev->identity.min_cycle_us)
		violation(dev, SIMDEV_BAD_CYCLE);
	change_mode(dev, SIMDEV_OPERATE);
}

static bool command_allowed(const struct simdev *dev, uint8_t command)
{
	/* A device that only poses as V1.0 can be told to stop that. */
	bool modern = dev->config.identity.revision != SIMDEV_V1_0;

	switch (command) {
	case FALLBACK:
	case DEVICE_STARTUP:
	case DEVICE_OPERATE:
		return true;
	case MASTER_IDENT:
	case DEVICE_IDENT:
		return modern && dev->mode == SIMDEV_STARTUP;
	case DEVICE_PREOPERATE:
		return !is_legacy(dev) && dev->mode != SIMDEV_OPERATE;
	case OUTPUT_OPERATE:
		return dev->mode == SIMDEV_OPERATE;
	default:
		return false;
	}
}

void simdev_command(struct simdev *dev, uint8_t command)
{
	if (!command_allowed(dev, command)) {
		violation(dev, SIMDEV_BAD_COMMAND);
		return;
	}

	switch (command) {
	case FALLBACK:
		fall_back(dev);
		break;
	case DEVICE_IDENT:
		simdev_reidentify(dev);
		break;
	case DEVICE_STARTUP:
		change_mode(dev, SIMDEV_STARTUP);
		break;
	case DEVICE_PREOPERATE:
		change_mode(dev, SIMDEV_PREOPERATE);
		break;
	case DEVICE_OPERATE:
		operate(dev);
		break;
	case OUTPUT_OPERATE:
		simdev_enable_output(dev, true);
		break;
	default:
		break;
	}
}
