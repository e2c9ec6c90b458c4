// SPDX-License-Identifier: GPL-2.0
/*
 * Noticing that a transceiver cannot work, and setting it up again when it can
 */
#include "port.h"

#define ATTEMPTS      3
#define IDLE_CHECK_NS NSEC_PER_SEC

/* An operation has failed. Returns whether to try it again. */
bool iolink_controller_retries(struct iolink_controller *ctrl, unsigned int *attempts)
{
	struct iolink_port *port;

	for_each_port(port, ctrl)
		iolink_count(port, BUS_ERRORS);
	if (++*attempts < ATTEMPTS && !ctrl->broken)
		return true;

	ctrl->broken = true;
	return false;
}

static enum iolink_reason diagnose(struct iolink_controller *ctrl)
{
	struct iolink_transceiver *xcvr = ctrl->xcvr;
	int err = iolink_controller_op(ctrl, check);

	xcvr->attention = false;
	if (err)
		return IOLINK_REASON_BUS_ERROR;

	/* What else a chip in that state says means nothing. */
	if (xcvr->faults & IOLINK_FAULT_RESET) {
		xcvr->faults = IOLINK_FAULT_RESET;
		return IOLINK_REASON_CHIP_SILENT;
	}
	if (xcvr->faults & IOLINK_FAULT_UNDERVOLTAGE)
		return IOLINK_REASON_UNDERVOLTAGE;
	if (xcvr->faults & IOLINK_FAULT_OVERHEATED)
		return IOLINK_REASON_OVERTEMPERATURE;
	if (xcvr->faults & IOLINK_FAULT_NO_CLOCK)
		return IOLINK_REASON_NO_CLOCK;
	return ctrl->broken ? IOLINK_REASON_BUS_ERROR : IOLINK_REASON_NONE;
}

static void switch_all_off(struct iolink_controller *ctrl)
{
	struct iolink_port *port;

	for_each_port(port, ctrl) {
		struct iolink_channel *channel = port->channel;

		channel->power = false;
		channel->line = IOLINK_LINE_OFF;
		channel->out_level = false;
		channel->timer_cycle = 0;
		channel->polled = false;
		channel->faults = 0;
	}
	ctrl->broken = false;
	iolink_controller_op(ctrl, setup);
	for_each_port(port, ctrl)
		iolink_leds_apply(port, true);
	ctrl->sample_ns = ktime_get_ns();
}

static void set_reason(struct iolink_controller *ctrl, enum iolink_reason reason)
{
	struct iolink_port *port;

	WRITE_ONCE(ctrl->reason, reason);
	ctrl->broken = false;
	for_each_port(port, ctrl)
		iolink_link_abandon(port);
}

/* Set a transceiver up, whatever state it is in, and start its ports if it then works. */
void iolink_controller_revive(struct iolink_controller *ctrl)
{
	switch_all_off(ctrl);
	ctrl->check_ns = ktime_get_ns() + IOLINK_CHECK_NS;
	set_reason(ctrl, diagnose(ctrl));
}

static void check_unavailable(struct iolink_controller *ctrl)
{
	enum iolink_reason reason;

	ctrl->broken = false;
	reason = diagnose(ctrl);

	/* Setting up takes the bus from the neighbours, so wait until it can help. */
	if (reason == IOLINK_REASON_NONE || reason == IOLINK_REASON_CHIP_SILENT ||
	    (ctrl->reason == IOLINK_REASON_BUS_ERROR && reason != IOLINK_REASON_BUS_ERROR))
		iolink_controller_revive(ctrl);
	else
		set_reason(ctrl, reason);
}

static void fail(struct iolink_controller *ctrl, enum iolink_reason reason)
{
	struct iolink_port *port;

	if (reason == IOLINK_REASON_CHIP_SILENT) {
		for_each_port(port, ctrl)
			iolink_count(port, CHIP_RESETS);
	}

	/* When the trouble ends, the chip must not drive the old outputs again by itself. */
	switch_all_off(ctrl);
	set_reason(ctrl, reason);
}

static void watch_ports(struct iolink_controller *ctrl, u64 now)
{
	struct iolink_port *port;
	bool in_use = false;

	ctrl->troubled = false;
	for_each_port(port, ctrl) {
		u32 faults = port->supply.faults;

		in_use |= port->link.phase != IOLINK_PHASE_IDLE;
		ctrl->troubled |= iolink_supply_watch(port, now);
		if (faults != port->supply.faults)
			iolink_status_publish(port);
	}
	if (!in_use)
		ctrl->check_ns = now + IDLE_CHECK_NS;
}

void iolink_controller_check(struct iolink_controller *ctrl)
{
	u64 now = ktime_get_ns();
	enum iolink_reason reason;

	if (ctrl->reason == IOLINK_REASON_SUSPENDED) {
		ctrl->check_ns = IOLINK_NEVER;
		ctrl->broken = false;
		return;
	}

	ctrl->check_ns = now + IOLINK_CHECK_NS;
	if (ctrl->reason != IOLINK_REASON_NONE) {
		check_unavailable(ctrl);
		return;
	}

	reason = diagnose(ctrl);
	if (reason == IOLINK_REASON_NONE)
		watch_ports(ctrl, now);
	else
		fail(ctrl, reason);
}
