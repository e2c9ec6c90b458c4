// SPDX-License-Identifier: GPL-2.0
/*
 * When the ports of a transceiver need the thread, and whether their work fits on the bus now
 */
#include <linux/interrupt.h>

#include "port.h"

/* What a call of the driver takes of the host's time. */
#define CALL_NS (4 * NSEC_PER_USEC)

/* What a call of the driver puts on the bus besides the data, at most. */
static u32 command_octets(const struct iolink_controller *ctrl)
{
	const struct iolink_costs *costs = &ctrl->xcvr->costs;

	return max_t(u32, costs->load + costs->send, costs->fetch) + 1;
}

/* The longest that fetching a port's reply, or else loading its next message, may take. */
static u32 step_cost_ns(const struct iolink_port *port)
{
	const struct iolink_identity *identity = &port->engine.identity;
	u32 od_len = port->pacing.running ? identity->operate_od_len : identity->preoperate_od_len;
	u32 octets = od_len + port->status.out_len;

	if (iolink_port_awaits_outcome(port))
		octets = port->channel->msg.reply_len;

	return CALL_NS + (command_octets(port->ctrl) + octets) * port->ctrl->octet_ns;
}

/* *@cost_ns sums up what is to go into one call of the driver, all of which has to fit. */
bool iolink_port_is_due(const struct iolink_port *port, u32 *cost_ns, u64 now)
{
	u32 cost;

	if (port->link.due_ns > now)
		return false;
	if (iolink_pacing_is_strict(&port->pacing))
		return true;

	cost = *cost_ns + step_cost_ns(port);
	if (iolink_bus_slot(port->ctrl->bus, port->link.due_ns, cost, now) > now)
		return false;
	*cost_ns = cost;
	return true;
}

static void plan_strict_port(struct iolink_controller *ctrl, const struct iolink_port *port)
{
	bool loaded = port->link.stage == IOLINK_STAGE_LOADED;

	if (port->link.due_ns < ctrl->due_ns) {
		ctrl->due_ns = port->link.due_ns;
		ctrl->punctual = loaded;
	}
	ctrl->horizon_ns = min(ctrl->horizon_ns,
			       loaded ? port->link.due_ns : iolink_pacing_load_time(port));
}

static void plan_ports(struct iolink_controller *ctrl)
{
	u32 reply_octets = command_octets(ctrl);
	struct iolink_port *port;
	bool irq_urgent = false;

	ctrl->due_ns = IOLINK_NEVER;
	ctrl->horizon_ns = IOLINK_NEVER;
	ctrl->lax_ns = IOLINK_NEVER;
	for_each_port(port, ctrl) {
		bool interrupts = iolink_port_awaits_outcome(port) && !port->channel->polled;

		if (iolink_pacing_is_strict(&port->pacing)) {
			plan_strict_port(ctrl, port);
			irq_urgent |= interrupts;
			continue;
		}
		if (interrupts)
			reply_octets += port->channel->msg.reply_len;
		if (port->link.due_ns < ctrl->lax_ns) {
			ctrl->lax_ns = port->link.due_ns;
			ctrl->lax_cost_ns = step_cost_ns(port);
		}
	}
	ctrl->irq_cost_ns = irq_urgent ? 0 : CALL_NS + reply_octets * ctrl->octet_ns;
}

/* Find out when a controller is next due. Whatever has touched its ports ends with this. */
void iolink_controller_plan(struct iolink_controller *ctrl)
{
	if (unlikely(ctrl->broken))
		iolink_controller_check(ctrl);
	else if (unlikely(ctrl->xcvr->attention) && ctrl->reason == IOLINK_REASON_NONE)
		ctrl->check_ns = min_t(u64, ctrl->check_ns, ktime_get_ns());

	/* A transceiver that cannot be served might never release the line. */
	while (ctrl->irqs_held && ctrl->reason == IOLINK_REASON_NONE) {
		enable_irq(ctrl->irqs[__ffs(ctrl->irqs_held)].number);
		ctrl->irqs_held &= ctrl->irqs_held - 1;
	}
	plan_ports(ctrl);
}
