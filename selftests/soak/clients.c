// SPDX-License-Identifier: GPL-2.0
/* The clients of a port: a reader of samples, the owner of the outputs, and callers of ISDUs. */
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "soak.h"

#define INDEX_FIRST 0x100
#define INDEXES	    0x3f00
/* The M-sequences of the interleaved device's process data cycle, each with two retries. */
#define INTERLEAVED_SPAN (8 * 3)

static const char *last_error(const struct soak_port *port)
{
	return iolink_error_get_message(iolink_get_error(port->stand.ctx));
}

/* The device must have sent these octets in this very cycle, and after those of the last sample. */
static void check_input(struct soak_port *port, const struct iolink_sample *sample)
{
	const struct simdev *dev = &port->stand.dev;
	uint64_t slack = port->cycle_ns / 2;
	uint64_t start = iolink_sample_get_start_ns(sample), end = iolink_sample_get_end_ns(sample);
	const struct input *untimely = NULL;
	size_t len;
	const uint8_t *in = iolink_sample_get_in(sample, &len);

	if (dev->identity.revision == SIMDEV_V1_0)
		slack *= 2 * INTERLEAVED_SPAN;

	for (uint64_t n = port->inputs_matched; n < port->inputs_sent; n++) {
		const struct input *input = &port->inputs[n % INPUTS_KEPT];

		if (len != dev->pd_in_len || memcmp(in, input->data, len))
			continue;
		if ((input->time_ns + slack >= start && input->time_ns <= end) ||
		    !stand_time_is_exact()) {
			port->inputs_matched = n + 1;
			return;
		}
		untimely = input;
	}

	if (untimely)
		fail(CHECK_INPUTS, port,
		     "sample %" PRIu64 " of %" PRIu64 " to %" PRIu64 " ns was sent at %" PRIu64,
		     port->last_seq, start, end, untimely->time_ns);
	else
		fail(CHECK_INPUTS, port, "sample %" PRIu64 " was never sent", port->last_seq);
}

static void check_sample(struct soak_port *port, const struct iolink_sample *sample)
{
	bool valid = iolink_sample_get_validity(sample) == IOLINK_VALID;
	uint64_t seq = iolink_sample_get_seq(sample);

	if (port->last_seq && seq != port->last_seq + 1)
		fail(CHECK_INPUTS, port, "sample %" PRIu64 " follows %" PRIu64, seq,
		     port->last_seq);
	port->last_seq = seq;
	port->generation = valid ? iolink_sample_get_generation(sample) : 0;
	port->tally.samples += valid;

	if (valid)
		check_input(port, sample);
	if (!valid && !port->faulty && stand_time_is_exact())
		fail(CHECK_NEIGHBOURS, port, "sample %" PRIu64 " is invalid", seq);
}

void check_samples(struct soak_port *port, struct iolink_sample_buffer *buffer)
{
	int count = iolink_port_read_samples(port->stand.port, buffer, 0);

	if (count < 0)
		fail(CHECK_INPUTS, port, "%s", last_error(port));
	simdev_wire_lock(&port->stand.wire);
	for (int i = 0; i < count; i++)
		check_sample(port, iolink_sample_buffer_get(buffer, i));
	simdev_wire_unlock(&port->stand.wire);
}

void write_outputs(struct soak_port *port)
{
	size_t len = port->stand.dev.config.identity.pd_out_bits / 8;
	uint8_t data[IOLINK_PD_MAX];
	int ret;

	if (!len || !port->generation)
		return;
	pattern(port, ++port->output_number, data, len);
	if (port->enabled_generation == port->generation)
		ret = iolink_port_write_outputs(port->stand.port, data, len);
	else
		ret = iolink_port_enable_outputs(port->stand.port, port->generation, data, len, 0);
	if (!ret)
		port->enabled_generation = port->generation;
	else if (errno != ENOTCONN && errno != ESTALE)
		fail(CHECK_OUTPUTS, port, "%s", last_error(port));
}

static void check_reply(struct soak_port *port, const struct caller *caller,
			const struct iolink_reply *reply)
{
	enum iolink_result result = iolink_reply_get_result(reply);
	uint16_t refusal = parameter_refusal(caller->index);
	uint8_t expected[IOLINK_ISDU_MAX];
	size_t len;
	const uint8_t *data = iolink_reply_get_data(reply, &len);

	if (iolink_reply_get_id(reply) != caller->id ||
	    iolink_reply_get_index(reply) != caller->index) {
		fail(CHECK_REQUESTS, port, "index %#x got the result of another", caller->index);
		return;
	}
	if (result == IOLINK_RESULT_LINK_LOST && (port->faulty || !stand_time_is_exact()))
		return;

	pattern(port, caller->index, expected, parameter_len(caller->index));
	if (result != (refusal ? IOLINK_RESULT_REFUSED : IOLINK_RESULT_OK) ||
	    iolink_reply_get_error_type(reply) != refusal)
		fail(CHECK_REQUESTS, port, "index %#x ended as %s, %#x", caller->index,
		     iolink_enum_name(IOLINK_ENUM_RESULT, result),
		     iolink_reply_get_error_type(reply));
	else if (!refusal && !caller->write &&
		 (len != parameter_len(caller->index) || memcmp(data, expected, len)))
		fail(CHECK_REQUESTS, port, "index %#x read as other octets", caller->index);
	else
		port->tally.requests++;
}

static void submit_request(struct soak_port *port, struct caller *caller)
{
	uint8_t data[IOLINK_ISDU_MAX];
	size_t len;
	int ret;

	caller->index = INDEX_FIRST + below(&port->random, INDEXES);
	caller->write = !below(&port->random, 3);
	len = parameter_len(caller->index);
	pattern(port, caller->index, data, len);
	if (caller->write)
		ret = iolink_port_submit_write(caller->port, caller->index, 0, data, len,
					       &caller->id);
	else
		ret = iolink_port_submit_read(caller->port, caller->index, 0, &caller->id);
	if (ret && errno != ENOTCONN)
		fail(CHECK_REQUESTS, port, "%s", last_error(port));
	if (ret)
		caller->id = 0;
}

bool run_callers(struct soak_port *port, bool submit)
{
	bool busy = false;

	for (struct caller *caller = port->callers; caller < port->callers + CALLERS; caller++) {
		const struct iolink_reply *reply;

		if (caller->id && iolink_port_read_reply(caller->port, 0, &reply, 0) == 1) {
			check_reply(port, caller, reply);
			caller->id = 0;
		}
		/* The response to a cancelled request is the likeliest one to go astray. */
		if (caller->id && submit && !below(&port->random, 40)) {
			if (iolink_port_cancel(caller->port, caller->id))
				fail(CHECK_REQUESTS, port, "%s", last_error(port));
			caller->id = 0;
		}
		if (!caller->id && submit && port->generation)
			submit_request(port, caller);
		busy |= caller->id != 0;
	}
	return busy;
}
