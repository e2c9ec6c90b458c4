// SPDX-License-Identifier: GPL-2.0
/*
 * C/Q as a switching input or output
 *
 * A change of level raises no interrupt, so the line is sampled. Each sampling period counts as a
 * cycle, and clients see it through the same samples and outputs as process data.
 */
#include "port.h"

#define DEFAULT_PERIOD_US 1000

u32 iolink_digital_period_us(const struct iolink_port *port)
{
	return port->config.cycle_us ?: DEFAULT_PERIOD_US;
}

/* Take a new reading of an input, and return whether its filtered level has changed. */
bool iolink_input_filter(struct iolink_input *input, bool level, u32 filter_us, u64 now)
{
	if (!input->known)
		*input = (struct iolink_input){ .known = true, .level = level };
	if (level == input->level) {
		input->since_ns = 0;
		return false;
	}

	if (!input->since_ns)
		input->since_ns = now;
	if (now - input->since_ns < (u64)filter_us * NSEC_PER_USEC)
		return false;

	input->level = level;
	input->since_ns = 0;
	return true;
}

void iolink_digital_begin(struct iolink_port *port)
{
	bool output = port->config.mode == IOLINK_MODE_DIGITAL_OUT;

	port->cq.known = false;
	port->channel->out_level = false;
	iolink_link_set_line(port, output ? IOLINK_LINE_OUTPUT : IOLINK_LINE_INPUT);

	/* Requests may have come while the device was falling back. */
	iolink_port_kick(port);
}

/* Bring the line to the level of the outputs. */
void iolink_digital_drive(struct iolink_port *port, u64 now)
{
	struct iolink_channel *channel = port->channel;
	u32 period_ns = iolink_digital_period_us(port) * NSEC_PER_USEC;
	bool level;

	if (channel->line != IOLINK_LINE_OUTPUT)
		return;

	spin_lock(&port->lock);
	port->link.sample_flags &= ~(IOLINK_SAMPLE_OUT_ENABLED | IOLINK_SAMPLE_OUT_VALID);
	port->link.sample_flags |= iolink_outputs_settle(port, now, now, period_ns);
	if (port->outputs.valid)
		port->link.sample_flags |= IOLINK_SAMPLE_OUT_VALID;
	port->outputs.changed = false;
	level = port->outputs.data[0];
	spin_unlock(&port->lock);

	if (level == channel->out_level)
		return;
	channel->out_level = level;
	iolink_controller_op(port->ctrl, set_level, port->index);
}

static void plan_next_sample(struct iolink_port *port, u64 now)
{
	u32 period_ns = iolink_digital_period_us(port) * NSEC_PER_USEC;
	u32 phase;

	/* On a common grid, one wake-up samples all ports that have the same period. */
	div_u64_rem(now, period_ns, &phase);
	port->link.due_ns = now - phase + period_ns;
}

void iolink_digital_sample(struct iolink_port *port, u64 now)
{
	struct iolink_channel *channel = port->channel;
	struct iolink_cdev_sample sample = { .validity = IOLINK_VALID, .start_ns = now };

	iolink_digital_drive(port, now);
	plan_next_sample(port, now);
	if (iolink_controller_op(port->ctrl, read_levels))
		return;
	iolink_input_filter(&port->cq, channel->cq_level, port->config.input_filter_us, now);
	iolink_gpio_cq_sampled(port, now);

	if (channel->line == IOLINK_LINE_INPUT &&
	    (port->supply.faults & IOLINK_FAULT_LPLUS_OVERLOAD))
		sample.validity = IOLINK_INVALID_NO_SUPPLY;
	sample.in[0] = port->cq.level;
	sample.out[0] = channel->line == IOLINK_LINE_OUTPUT && channel->out_level;
	sample.flags = port->link.sample_flags;
	sample.end_ns = ktime_get_ns();
	sample.next_ns = port->link.due_ns;
	port->link.sample_flags = 0;
	iolink_samples_publish(port, &sample);
}
