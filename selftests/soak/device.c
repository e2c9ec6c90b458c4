// SPDX-License-Identifier: GPL-2.0
/* The devices: each remembers what it sent, and knows what it may be sent. */
#include <string.h>

#include "soak.h"

#define PPM 1000000

static const struct kind {
	uint32_t rate, cycle_us;
	unsigned int in, out, od;
	uint8_t revision;
} kinds[STAND_PORTS] = {
	{ SIMDEV_COM3, 1000, 2, 2, 1, SIMDEV_V1_1 }, { SIMDEV_COM2, 0, 4, 1, 2, SIMDEV_V1_1 },
	{ SIMDEV_COM3, 2000, 4, 0, 8, SIMDEV_V1_1 }, { SIMDEV_COM1, 0, 1, 1, 1, SIMDEV_V1_1 },
	{ SIMDEV_COM3, 0, 32, 32, 32, SIMDEV_V1_1 }, { SIMDEV_COM2, 0, 2, 0, 1, SIMDEV_V1_1 },
	{ SIMDEV_COM2, 0, 4, 3, 2, SIMDEV_V1_0 },    { SIMDEV_COM3, 1600, 6, 4, 2, SIMDEV_V1_1 },
};

void pattern(const struct soak_port *port, uint32_t key, uint8_t *data, size_t len)
{
	unsigned short state[3] = { key, key >> 16, port->stand.id + 1 };

	for (size_t i = 0; i < len; i++)
		data[i] = i ? (uint32_t)nrand48(state) >> 23 : key;
}

size_t parameter_len(uint16_t index)
{
	return 3 + index % (index % 16 ? 13 : 61);
}

uint16_t parameter_refusal(uint16_t index)
{
	return index % 7 ? 0 : 0x8100 | (index & 0xff);
}

static struct input *newest_input(struct soak_port *port)
{
	return &port->inputs[(port->inputs_sent - 1) % INPUTS_KEPT];
}

static void make_input(struct simdev *dev)
{
	struct soak_port *port = dev->priv;
	struct input *input;

	port->cycle_ns = dev->master_cycle_us * IOLINK_USEC;
	port->inputs_sent++;
	input = newest_input(port);
	input->time_ns = dev->now;
	pattern(port, port->inputs_sent, input->data, dev->pd_in_len);
	simdev_set_input(dev, input->data);
}

static void check_output(struct simdev *dev)
{
	struct soak_port *port = dev->priv;
	uint8_t expected[IOLINK_PD_MAX];

	if (!dev->pd_out_valid || !dev->pd_out_len)
		return;
	pattern(port, dev->pd_out[0], expected, dev->pd_out_len);
	if (memcmp(expected, dev->pd_out, dev->pd_out_len))
		fail(CHECK_OUTPUTS, port,
		     "the device acts on %02x %02x %02x..., which nobody wrote (%d violations)",
		     dev->pd_out[0], dev->pd_out[1], dev->pd_out[2], (int)simdev_violations(dev));
	port->tally.outputs++;
}

static int answer(struct simdev *dev, struct simdev_request *req)
{
	struct soak_port *port = dev->priv;
	size_t len = parameter_len(req->index);
	uint8_t data[SIMDEV_DATA_MAX];

	pattern(port, req->index, data, len);
	if (req->write && (req->len != len || memcmp(req->data, data, len)))
		fail(CHECK_REQUESTS, port, "index %#x got the data of another", req->index);
	if (!req->write) {
		memcpy(req->data, data, len);
		req->len = len;
	}
	return parameter_refusal(req->index);
}

/*
 * The simulated wire flips single bits, which the checksum always shows. This flips two in one
 * input octet, which parity misses. If the checksum misses them too, they count as sent.
 */
static void add_noise(struct simdev *dev, const uint8_t *msg, size_t len,
		      struct simdev_reply *reply)
{
	struct soak_port *port = dev->priv;
	struct simdev_reply resealed;
	unsigned int octet, first, second;
	uint8_t mask;

	if (!port->noise_ppm || !reply->len || !port->inputs_sent ||
	    dev->identity.revision == SIMDEV_V1_0 || newest_input(port)->time_ns != dev->now ||
	    below(&port->noise, PPM) >= port->noise_ppm)
		return;

	octet = below(&port->noise, dev->pd_in_len);
	first = below(&port->noise, 8);
	second = (first + 1 + below(&port->noise, 7)) % 8;
	mask = 1 << first | 1 << second;
	reply->data[reply->len - 1 - dev->pd_in_len + octet] ^= mask;

	/* One pair in one octet always shows. The same pair in a second octet hides it again. */
	if (dev->pd_in_len > 1 && below(&port->noise, 2)) {
		unsigned int other = (octet + 1) % dev->pd_in_len;

		reply->data[reply->len - 1 - dev->pd_in_len + other] ^= mask;
	}

	resealed = *reply;
	simdev_seal_reply(&resealed);
	if (resealed.data[reply->len - 1] != reply->data[reply->len - 1])
		return;
	memcpy(newest_input(port)->data, &reply->data[reply->len - 1 - dev->pd_in_len],
	       dev->pd_in_len);
	port->tally.unseen++;
}

int device_plug(struct soak_port *port)
{
	static const struct simdev_ops ops = {
		.sample = make_input,
		.output = check_output,
		.request = answer,
		.reply = add_noise,
	};
	const struct kind *kind = &kinds[port->stand.id];
	struct simdev_config config = stand_config(kind->rate, kind->in, kind->out);

	config.identity.min_cycle_us = kind->cycle_us;
	config.identity.operate_od = kind->od;
	config.identity.revision = kind->revision;
	config.v1_0_event_details = true;
	if (stand_make(&port->stand, &config))
		return -1;
	port->stand.dev.ops = &ops;
	port->stand.dev.priv = port;
	return stand_plug(&port->stand);
}
