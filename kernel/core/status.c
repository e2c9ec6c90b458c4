// SPDX-License-Identifier: GPL-2.0
/*
 * What clients see of a port, and telling them when it changes
 */
#include "file.h"
#include "netlink.h"
#include "trace.h"

static void describe_link(const struct iolink_port *port, struct iolink_status *status)
{
	const struct iolink_engine *engine = &port->engine;
	bool access = port->config.mode == IOLINK_MODE_DIGITAL_IN_ACCESS;

	status->state = engine->state;
	status->reason = engine->reason;
	status->step = engine->step;
	if (engine->identity.known)
		status->identity = engine->identity;

	/* Nobody is asked to release a link that is only up for requests. */
	if (access && engine->reason == IOLINK_REASON_GATE)
		status->reason = IOLINK_REASON_NONE;
	if (port->link.leaving || access)
		return;

	/* From the gate to OPERATE, requests wait. */
	status->takes_requests = iolink_engine_takes_transfers(engine) ||
				 (engine->identity.known && port->status.takes_requests);
	if (engine->state != IOLINK_STATE_OPERATE)
		return;

	status->exchanging = true;
	status->in_len = engine->identity.pdin_len;
	status->out_len = engine->identity.pdout_len;
	status->cycle_us = engine->cycle.period_us;
	status->told_us = engine->cycle.told_us;
	status->multiple = engine->cycle.multiple;
}

static void describe_digital(const struct iolink_port *port, struct iolink_status *status)
{
	bool output = port->channel->line == IOLINK_LINE_OUTPUT;

	status->state = output ? IOLINK_STATE_DIGITAL_OUT : IOLINK_STATE_DIGITAL_IN;
	status->exchanging = true;
	status->in_len = 1;
	status->out_len = output;
	status->cycle_us = iolink_digital_period_us(port);
}

static void describe_rest(const struct iolink_port *port, struct iolink_status *status)
{
	const struct iolink_controller *ctrl = port->ctrl;

	if (port->config.mode == IOLINK_MODE_OFF) {
		status->reason = IOLINK_REASON_PORT_OFF;
	} else if (ctrl->suspended || ctrl->reason != IOLINK_REASON_NONE) {
		status->state = IOLINK_STATE_UNAVAILABLE;
		status->reason = ctrl->suspended ? IOLINK_REASON_SUSPENDED : ctrl->reason;
	} else if (!port->channel->power) {
		status->reason = IOLINK_REASON_POWER_OFF;
	} else {
		status->state = IOLINK_STATE_NO_DEVICE;
		status->reason = IOLINK_REASON_STARTING;
		status->step = port->link.quiet_ns ? IOLINK_STEP_FALLBACK : IOLINK_STEP_POWER_UP;
	}
}

static void describe(const struct iolink_port *port, struct iolink_status *status)
{
	enum iolink_reason electrical = iolink_supply_reason(port);
	enum iolink_phase phase = port->link.phase;

	*status = (struct iolink_status){
		.state = IOLINK_STATE_OFF,
		.generation = port->link.generation,
		.powered = port->channel->power || !(port->caps & IOLINK_CAP_POWER),
	};
	if (phase == IOLINK_PHASE_LINK)
		describe_link(port, status);
	else if (phase == IOLINK_PHASE_DIGITAL)
		describe_digital(port, status);
	else
		describe_rest(port, status);

	if (port->config.mode == IOLINK_MODE_DIGITAL_IN_ACCESS)
		status->takes_requests = phase != IOLINK_PHASE_IDLE;
	if (electrical != IOLINK_REASON_NONE &&
	    (status->state == IOLINK_STATE_NO_DEVICE || phase == IOLINK_PHASE_DIGITAL))
		status->reason = electrical;
}

/* Whatever is left of a link must neither look fresh nor reach the next device. */
static void end_exchange(struct iolink_port *port)
{
	u64 now = ktime_get_ns();
	struct iolink_cdev_sample last = {
		.validity = IOLINK_INVALID_NO_LINK,
		.start_ns = now,
		.end_ns = now,
	};

	iolink_samples_queue(port, &last);
	iolink_outputs_reset(port);
}

/* The thread makes what it has done to a port visible. */
void iolink_status_publish(struct iolink_port *port)
{
	struct iolink_status *status = &port->status;
	struct iolink_status next;
	bool other_link, exchange_ended, gated;

	describe(port, &next);
	other_link = next.generation != status->generation;
	exchange_ended = status->exchanging && (!next.exchanging || other_link);
	gated = next.reason == IOLINK_REASON_GATE && status->reason != IOLINK_REASON_GATE;
	if (next.state != status->state || next.reason != status->reason ||
	    next.step != status->step)
		trace_iolink_state(port->id, &next);

	spin_lock(&port->lock);
	if (exchange_ended)
		end_exchange(port);
	if (next.state != status->state || next.reason != status->reason || other_link ||
	    next.identity.known != status->identity.known)
		iolink_status_changed(port);
	*status = next;
	if (gated)
		iolink_notify_supervisor(port, IOLINK_NOTICE_GATE);
	spin_unlock(&port->lock);
}

/* State and reason, with what clients have added to a gate. Needs the lock. */
enum iolink_state iolink_status_state(const struct iolink_port *port, enum iolink_reason *reason)
{
	*reason = port->status.reason;
	if (*reason != IOLINK_REASON_GATE)
		return port->status.state;

	if (iolink_events_hold_gate(port)) {
		*reason = IOLINK_REASON_POSTED_FAULT;
		return IOLINK_STATE_FAULT;
	}
	if (!port->supervisor)
		*reason = IOLINK_REASON_GATE_UNATTENDED;
	return port->status.state;
}

void iolink_status_get(struct iolink_port *port, struct iolink_status *status)
{
	spin_lock(&port->lock);
	*status = port->status;
	status->state = iolink_status_state(port, &status->reason);
	spin_unlock(&port->lock);
}

/* On any CPU, since the thread of the bus or a control loop may leave this one no time. */
void iolink_status_queue_work(struct iolink_port *port)
{
	queue_work(system_dfl_wq, &port->work);
}

/* Have a notification sent. Needs the lock. */
void iolink_status_changed(struct iolink_port *port)
{
	if (port->gone)
		return;
	port->changed = true;
	iolink_status_queue_work(port);
}

static void send_uevent(struct iolink_port *port, bool attached)
{
	char *envp[2] = {};

	envp[0] = attached ? "IOLINK_DEVICE=attached" : "IOLINK_DEVICE=detached";
	kobject_uevent_env(&port->dev.kobj, KOBJ_CHANGE, envp);
}

static void announce_device(struct iolink_port *port)
{
	struct iolink_status status;
	u32 present;

	iolink_status_get(port, &status);
	present = status.identity.known ? status.generation : 0;
	if (present == port->announced)
		return;

	if (port->announced)
		send_uevent(port, false);
	if (present)
		send_uevent(port, true);
	port->announced = present;
}

/* Everything that allocates or may take long is done here, away from the cycles. */
void iolink_status_work(struct work_struct *work)
{
	struct iolink_port *port = container_of(work, struct iolink_port, work);
	struct iolink_event event;
	bool changed;

	iolink_leds_update(port);
	iolink_class_b_update(port);
	while (iolink_events_take(port, &event))
		iolink_nl_notify_event(port, &event);

	spin_lock(&port->lock);
	changed = port->changed;
	port->changed = false;
	spin_unlock(&port->lock);
	if (!changed)
		return;

	iolink_nl_notify_port(port, IOLINK_CMD_PORT_CHANGE_NTF);
	announce_device(port);
}

int iolink_status_uevent(class_const struct device *dev, struct kobj_uevent_env *env)
{
	struct iolink_port *port = to_iolink_port(dev);
	struct iolink_status status;

	iolink_status_get(port, &status);
	if (add_uevent_var(env, "IOLINK_PATH=%s", port->path) ||
	    add_uevent_var(env, "IOLINK_STATE=%s", iolink_state_name(status.state)))
		return -ENOMEM;
	if (port->label && add_uevent_var(env, "IOLINK_LABEL=%s", port->label))
		return -ENOMEM;
	if (status.identity.known &&
	    (add_uevent_var(env, "IOLINK_VENDOR_ID=%u", status.identity.vendor_id) ||
	     add_uevent_var(env, "IOLINK_DEVICE_ID=%u", status.identity.device_id)))
		return -ENOMEM;
	return 0;
}
