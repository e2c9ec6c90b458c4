// SPDX-License-Identifier: GPL-2.0
/*
 * Changes and actions that userspace asks of a port
 */
#include <linux/netlink.h>

#include "port.h"

/* Long enough for the switch to notice, and so to let go of its latch. */
#define UNLATCH_NS (10 * NSEC_PER_MSEC)

struct order {
	struct iolink_port *port;
	const struct iolink_requester *requester;
	const struct iolink_config *config;
	enum iolink_action action;
	u32 argument;
};

/* Get the outputs out of the way of a change, if the requester may. Needs the lock. */
static int disturb_outputs(struct iolink_port *port, const struct iolink_requester *requester)
{
	const void *owner = port->outputs.owner;

	if (!owner || owner == requester->client)
		return 0;
	if (!requester->force) {
		NL_SET_ERR_MSG(requester->extack,
			       "another client owns the outputs; the change has to be forced");
		return -EBUSY;
	}
	iolink_outputs_fail_safe(port);
	return 0;
}

static int call_configure(void *arg)
{
	const struct order *order = arg;
	struct iolink_port *port = order->port;
	u32 effects = iolink_config_effects(&port->config, order->config);
	bool latched = (port->supply.faults & IOLINK_FAULT_LPLUS_OVERLOAD) &&
		       !port->config.lplus_retry_ms;
	int err = 0;

	spin_lock(&port->lock);
	if (effects & IOLINK_EFFECT_DISTURB)
		err = disturb_outputs(port, order->requester);
	if (!err && effects) {
		port->config = *order->config;
		if ((effects & IOLINK_EFFECT_FAILSAFE) && !port->outputs.enabled)
			iolink_outputs_fail_safe(port);
		iolink_status_changed(port);
	}
	spin_unlock(&port->lock);
	if (err)
		return err;

	port->engine.isdu_timeout_ms = port->config.isdu_timeout_ms;
	if (effects & IOLINK_EFFECT_POWER)
		iolink_supply_tune(port);
	/* A switch that has latched off does not begin to retry by itself. */
	if (latched && port->config.lplus_retry_ms) {
		port->supply.cycle_ns = UNLATCH_NS;
		effects |= IOLINK_EFFECT_RESTART;
	}
	if (effects & IOLINK_EFFECT_RESTART)
		iolink_link_restart(port);
	return 0;
}

static int restart(const struct order *order, u64 off_ns)
{
	struct iolink_port *port = order->port;
	int err;

	spin_lock(&port->lock);
	err = disturb_outputs(port, order->requester);
	spin_unlock(&port->lock);
	if (err)
		return err;

	port->supply.cycle_ns = off_ns;
	iolink_link_restart(port);
	return 0;
}

static int release(const struct order *order)
{
	struct netlink_ext_ack *extack = order->requester->extack;
	struct iolink_port *port = order->port;
	u64 now = ktime_get_ns();

	if (order->argument != port->status.generation) {
		NL_SET_ERR_MSG(extack, "that link generation is over");
		return -ESTALE;
	}
	if (port->status.reason != IOLINK_REASON_GATE || port->link.leaving) {
		NL_SET_ERR_MSG(extack, "the link is not waiting at the gate");
		return -EALREADY;
	}

	iolink_link_news(port, iolink_engine_release(&port->engine) | IOLINK_NEWS_STATUS, now);
	iolink_link_attend(port, now);
	return 0;
}

static int call_act(void *arg)
{
	const struct order *order = arg;
	struct iolink_port *port = order->port;

	switch (order->action) {
	case IOLINK_ACTION_RESTART:
		return restart(order, 0);
	case IOLINK_ACTION_POWER_CYCLE:
		return restart(order, (u64)order->argument * NSEC_PER_MSEC);
	case IOLINK_ACTION_CLEAR_OVERLOAD:
		if (port->supply.faults & IOLINK_FAULT_LPLUS_OVERLOAD)
			return restart(order, UNLATCH_NS);
		return 0;
	case IOLINK_ACTION_CLEAR_STATS:
		for (unsigned int i = 0; i < ARRAY_SIZE(port->stats); i++)
			atomic64_set(&port->stats[i], 0);
		return 0;
	case IOLINK_ACTION_RELEASE:
		return release(order);
	}
	return -EOPNOTSUPP;
}

/* When this returns, the status no longer shows the link that the order has ended. */
static int carry_out(int (*call)(void *arg), struct order *order)
{
	struct iolink_port *port = order->port;
	int err;

	lockdep_assert_held(&port->mutex);
	err = iolink_bus_call(port->ctrl->bus, call, order);
	if (!err)
		iolink_link_wait_left(port, true);
	iolink_class_b_update(port);
	return err;
}

int iolink_port_configure(struct iolink_port *port, const struct iolink_config *config,
			  const struct iolink_requester *requester)
{
	struct order order = { .port = port, .requester = requester, .config = config };

	return carry_out(call_configure, &order);
}

/* @argument is the off time of a power cycle in milliseconds, or the generation to release. */
int iolink_port_act(struct iolink_port *port, enum iolink_action action, u32 argument,
		    const struct iolink_requester *requester)
{
	struct order order = {
		.port = port,
		.requester = requester,
		.action = action,
		.argument = argument,
	};

	if (action == IOLINK_ACTION_POWER_CYCLE && !(port->caps & IOLINK_CAP_POWER)) {
		NL_SET_ERR_MSG(requester->extack, "the port cannot switch its power");
		return -EOPNOTSUPP;
	}
	return carry_out(call_act, &order);
}
