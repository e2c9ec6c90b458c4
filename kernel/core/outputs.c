// SPDX-License-Identifier: GPL-2.0
/*
 * The outputs of a port, their owner and their fail-safe
 */
#include <linux/pid.h>
#include <linux/sched.h>

#include "port.h"

static bool is_digital(const struct iolink_port *port)
{
	return port->status.state == IOLINK_STATE_DIGITAL_OUT;
}

static void mark_changed(struct iolink_port *port)
{
	port->outputs.changed = true;
	/* A link takes them with its next cycle; a switching output need not wait for one. */
	if (is_digital(port) && !port->gone)
		iolink_port_kick(port);
}

static void disable(struct iolink_outputs *outputs)
{
	outputs->enabled = false;
	outputs->written = false;
	outputs->watchdog_ns = 0;
	outputs->num_scheduled = 0;
}

/* For a new link, which starts with invalid zeros. The owner keeps its claim. */
void iolink_outputs_reset(struct iolink_port *port)
{
	struct iolink_outputs *outputs = &port->outputs;

	disable(outputs);
	outputs->closed = false;
	outputs->valid = false;
	outputs->changed = false;
	outputs->committed_ns = 0;
	memset(outputs->data, 0, sizeof(outputs->data));
}

static bool pattern_fits(const struct iolink_port *port)
{
	const struct iolink_octets *pattern = &port->config.pattern;

	return pattern->len == port->status.out_len && (!is_digital(port) || pattern->data[0] <= 1);
}

/* Outputs that are not valid never become so here: only an owner can move an actuator first. */
void iolink_outputs_fail_safe(struct iolink_port *port)
{
	struct iolink_outputs *outputs = &port->outputs;
	enum iolink_failsafe failsafe = port->config.failsafe;

	disable(outputs);
	if (!port->status.out_len)
		return;

	if (failsafe == IOLINK_FAILSAFE_PATTERN && (!outputs->valid || !pattern_fits(port)))
		failsafe = IOLINK_FAILSAFE_OFF;
	if (failsafe == IOLINK_FAILSAFE_OFF || failsafe == IOLINK_FAILSAFE_INVALID)
		outputs->valid = false;
	if (failsafe == IOLINK_FAILSAFE_OFF || failsafe == IOLINK_FAILSAFE_ZERO)
		memset(outputs->data, 0, sizeof(outputs->data));
	if (failsafe == IOLINK_FAILSAFE_PATTERN)
		memcpy(outputs->data, port->config.pattern.data, port->config.pattern.len);
	mark_changed(port);
}

void iolink_outputs_claim(struct iolink_port *port, const void *owner)
{
	port->outputs.owner = owner;
	port->outputs.owner_pid = get_pid(task_tgid(current));
}

void iolink_outputs_unclaim(struct iolink_port *port)
{
	struct iolink_outputs *outputs = &port->outputs;

	iolink_outputs_fail_safe(port);
	put_pid(outputs->owner_pid);
	outputs->owner_pid = NULL;
	outputs->owner = NULL;
}

static void run_watchdog(struct iolink_port *port, u64 now)
{
	if (!port->outputs.watchdog_ns || now <= port->outputs.expires_ns)
		return;

	iolink_outputs_fail_safe(port);
	iolink_count(port, WATCHDOG_TRIPS);
	iolink_status_changed(port);
}

static int schedule_output(struct iolink_outputs *outputs, const struct iolink_cdev_output *output)
{
	unsigned int i = outputs->num_scheduled;

	if (output->time_ns <= outputs->committed_ns)
		return -ETIME;
	if (outputs->num_scheduled == IOLINK_SCHEDULED_MAX)
		return -ENOSPC;

	for (; i && outputs->scheduled[i - 1].time_ns > output->time_ns; i--)
		outputs->scheduled[i] = outputs->scheduled[i - 1];
	outputs->scheduled[i].time_ns = output->time_ns;
	memcpy(outputs->scheduled[i].data, output->data, output->len);
	outputs->num_scheduled++;
	return 0;
}

static int check_write(const struct iolink_port *port, const void *owner,
		       const struct iolink_cdev_output *output)
{
	const struct iolink_status *status = &port->status;

	if (port->outputs.owner != owner)
		return -EACCES;
	if (!status->exchanging || port->outputs.closed)
		return -ENOTCONN;
	if (output->generation != status->generation)
		return -ESTALE;
	if (!status->out_len)
		return -ENODATA;
	if (output->len != status->out_len)
		return -EMSGSIZE;
	if (output->watchdog_us > IOLINK_WATCHDOG_MAX_US ||
	    (is_digital(port) && output->data[0] > 1))
		return -ERANGE;
	return 0;
}

int iolink_outputs_write(struct iolink_port *port, const void *owner,
			 const struct iolink_cdev_output *output)
{
	struct iolink_outputs *outputs = &port->outputs;
	int err = check_write(port, owner, output);
	u64 now = ktime_get_ns();

	if (err)
		return err;

	/* A write that comes too late must not hide the fact from a port with a long cycle. */
	run_watchdog(port, now);
	if (output->flags & IOLINK_OUTPUT_ENABLE) {
		outputs->enabled = true;
		outputs->valid = true;
		outputs->watchdog_ns = (u64)output->watchdog_us * NSEC_PER_USEC;
	}
	if (!outputs->enabled)
		return -EPIPE;

	if (output->flags & IOLINK_OUTPUT_SCHEDULED) {
		err = schedule_output(outputs, output);
		if (err)
			return err;
	} else {
		memcpy(outputs->data, output->data, output->len);
		outputs->written = true;
		mark_changed(port);
	}
	outputs->expires_ns = now + outputs->watchdog_ns;
	return 0;
}

int iolink_outputs_unschedule(struct iolink_port *port, u64 time_ns)
{
	struct iolink_outputs *outputs = &port->outputs;
	unsigned int kept = 0, before = outputs->num_scheduled;

	for (unsigned int i = 0; time_ns && i < before; i++)
		if (outputs->scheduled[i].time_ns != time_ns)
			outputs->scheduled[kept++] = outputs->scheduled[i];
	outputs->num_scheduled = kept;
	return time_ns && kept == before ? -ENOENT : 0;
}

static u32 take_scheduled(struct iolink_port *port, u64 start, u32 period_ns)
{
	struct iolink_outputs *outputs = &port->outputs;
	const struct iolink_scheduled *last;
	unsigned int due = 0;
	u32 flags;

	while (due < outputs->num_scheduled && outputs->scheduled[due].time_ns <= start)
		due++;
	if (!due)
		return 0;

	last = &outputs->scheduled[due - 1];
	flags = (due > 1 ? IOLINK_SAMPLE_OUT_OVERRUN : 0) |
		(start - last->time_ns >= period_ns ? IOLINK_SAMPLE_OUT_LATE : 0);
	memcpy(outputs->data, last->data, port->status.out_len);
	outputs->written = true;
	outputs->changed = true;

	outputs->num_scheduled -= due;
	memmove(outputs->scheduled, last + 1, outputs->num_scheduled * sizeof(*last));
	return flags;
}

/* Decide the outputs of the cycle that begins at @start. Returns flags for its sample. */
u32 iolink_outputs_settle(struct iolink_port *port, u64 now, u64 start, u32 period_ns)
{
	struct iolink_outputs *outputs = &port->outputs;
	u32 flags = 0;

	run_watchdog(port, now);
	outputs->committed_ns = start + iolink_port_clock_offset(port);
	if (outputs->num_scheduled)
		flags = take_scheduled(port, outputs->committed_ns, period_ns);

	if (outputs->enabled)
		flags |= IOLINK_SAMPLE_OUT_ENABLED;
	if (outputs->written)
		flags |= IOLINK_SAMPLE_OUT_NEW;
	outputs->written = false;
	return flags;
}
