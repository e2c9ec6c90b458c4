// SPDX-License-Identifier: GPL-2.0
/*
 * The L+ supply of a port, and the electrical faults that become its events
 */
#include "port.h"

/* T_RDL: from power-up until a device has to notice a wake-up; and time for L+ to rise. */
#define BOOT_NS ((300 + 5) * NSEC_PER_MSEC)

/* A short circuit shows only while C/Q is driven, which on an empty port is once a second. */
#define SHORT_HOLD_NS (1500 * NSEC_PER_MSEC)

/* Not a fault that a driver reports: a short circuit of C/Q while it is a switching output. */
#define FAULT_OUTPUT_SHORT BIT(31)

static const struct fault_event {
	u32 fault;
	u16 code;
	u8 type;
} fault_events[] = {
	{ IOLINK_FAULT_LPLUS_OVERLOAD, IOLINK_CODE_LPLUS_SHORT, IOLINK_EVENT_ERROR },
	{ IOLINK_FAULT_CQ_SHORT, IOLINK_CODE_CQ_SHORT, IOLINK_EVENT_ERROR },
	{ FAULT_OUTPUT_SHORT, IOLINK_CODE_OUTPUT_SHORT, IOLINK_EVENT_ERROR },
	{ IOLINK_FAULT_SUPPLY_LOW, IOLINK_CODE_SUPPLY_LOW, IOLINK_EVENT_WARNING },
	{ IOLINK_FAULT_UNDERVOLTAGE, IOLINK_CODE_SUPPLY_FAULT, IOLINK_EVENT_ERROR },
	{ IOLINK_FAULT_HOT, IOLINK_CODE_HOT, IOLINK_EVENT_WARNING },
	{ IOLINK_FAULT_OVERHEATED, IOLINK_CODE_OVERHEATED, IOLINK_EVENT_ERROR },
};

void iolink_supply_tune(struct iolink_port *port)
{
	struct iolink_channel *channel = port->channel;

	channel->lplus_blanking_us = port->config.lplus_blanking_us;
	channel->lplus_retry_ms = port->config.lplus_retry_ms;
	if ((port->caps & IOLINK_CAP_POWER) && port->ctrl->reason == IOLINK_REASON_NONE)
		iolink_controller_op(port->ctrl, set_power, port->index);
}

void iolink_supply_switch(struct iolink_port *port, bool on, u64 now)
{
	struct iolink_channel *channel = port->channel;

	if (channel->power == on)
		return;

	channel->power = on;
	channel->faults = 0;
	port->supply.short_ns = 0;
	port->supply.low_ns = 0;
	if (!(port->caps & IOLINK_CAP_POWER))
		return;

	iolink_supply_tune(port);
	port->supply.ready_ns = now + BOOT_NS;
	port->link.quiet_ns = 0;
	port->ctrl->check_ns = min(port->ctrl->check_ns, now + IOLINK_CHECK_NS);
}

/* L+ also sags while an overload is being blanked, so one sighting does not blame the supply. */
static bool stays_low(struct iolink_port *port, bool low, u64 now)
{
	struct iolink_supply *supply = &port->supply;
	u64 blanking_ns = (u64)port->config.lplus_blanking_us * NSEC_PER_USEC;

	if (!low || now <= supply->ready_ns)
		supply->low_ns = 0;
	else if (!supply->low_ns)
		supply->low_ns = now;
	return supply->low_ns && now - supply->low_ns > blanking_ns + IOLINK_CHECK_NS;
}

static u32 channel_faults(struct iolink_port *port, u64 now)
{
	struct iolink_channel *channel = port->channel;
	struct iolink_supply *supply = &port->supply;
	bool low = channel->faults & IOLINK_FAULT_LPLUS_LOW;
	u32 faults = channel->faults & IOLINK_FAULT_LPLUS_OVERLOAD;

	if (!channel->power)
		return 0;

	/* A switch that has tripped carries no current, so the overload no longer shows. */
	if (low || !port->config.lplus_retry_ms)
		faults |= supply->faults & IOLINK_FAULT_LPLUS_OVERLOAD;
	if (stays_low(port, low && !faults, now))
		faults |= IOLINK_FAULT_SUPPLY_LOW;

	if (channel->faults & IOLINK_FAULT_CQ_SHORT)
		supply->short_ns = now + SHORT_HOLD_NS;
	channel->faults &= ~IOLINK_FAULT_CQ_SHORT;
	if (now < supply->short_ns)
		faults |= channel->line == IOLINK_LINE_OUTPUT ? FAULT_OUTPUT_SHORT :
								IOLINK_FAULT_CQ_SHORT;
	return faults;
}

/* Turn what the latest check has found into events. Returns whether the port needs watching. */
bool iolink_supply_watch(struct iolink_port *port, u64 now)
{
	u32 faults = 0, changed;

	if (port->config.mode != IOLINK_MODE_OFF)
		faults = channel_faults(port, now) | port->ctrl->xcvr->faults;
	changed = faults ^ port->supply.faults;
	port->supply.faults = faults;

	for (unsigned int i = 0; i < ARRAY_SIZE(fault_events); i++) {
		const struct fault_event *event = &fault_events[i];

		if (!(changed & event->fault))
			continue;
		if (faults & event->fault)
			iolink_count(port, SUPPLY_FAULTS);
		iolink_events_set_fault(port, IOLINK_ORIGIN_PORT, event->type, event->code,
					faults & event->fault);
	}
	return faults || port->supply.low_ns ||
	       (port->channel->power && now <= port->supply.ready_ns);
}

/* What explains a silent device or a dead line better than "no reply" does, or none. */
enum iolink_reason iolink_supply_reason(const struct iolink_port *port)
{
	if (port->supply.faults & IOLINK_FAULT_LPLUS_OVERLOAD)
		return IOLINK_REASON_LPLUS_OVERLOAD;
	if (port->supply.faults & (IOLINK_FAULT_CQ_SHORT | FAULT_OUTPUT_SHORT))
		return IOLINK_REASON_CQ_SHORT;
	if (port->supply.faults & IOLINK_FAULT_SUPPLY_LOW && port->link.phase == IOLINK_PHASE_LINK)
		return IOLINK_REASON_UNDERVOLTAGE;
	return IOLINK_REASON_NONE;
}
