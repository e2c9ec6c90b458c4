// SPDX-License-Identifier: GPL-2.0
/* Process data and its validity, whole or interleaved. */
#include <string.h>

#include "core.h"

#define SEGMENT 2

void simdev_set_input(struct simdev *dev, const uint8_t *data)
{
	memcpy(dev->pd_in, data, dev->pd_in_len);
}

void simdev_set_input_valid(struct simdev *dev, bool valid)
{
	dev->pd_in_valid = valid;
}

void simdev_sample(struct simdev *dev)
{
	if (dev->ops && dev->ops->sample)
		dev->ops->sample(dev);
}

static void output_changed(struct simdev *dev)
{
	if (dev->ops && dev->ops->output)
		dev->ops->output(dev);
}

void simdev_take_output(struct simdev *dev, const uint8_t *data)
{
	memcpy(dev->pd_out, data, dev->pd_out_len);
	dev->link.outputs_expired = false;
	dev->pd_out_valid = dev->link.outputs_enabled;
	output_changed(dev);
}

void simdev_enable_output(struct simdev *dev, bool enable)
{
	/*
	 * Unless it is interleaved, the message that enables outputs brings
	 * data of its own, and what came before it must not become valid.
	 * Nor must the zeros that the watchdog has left.
	 */
	bool valid = enable && !dev->link.operate.pd_out && !dev->link.outputs_expired;

	dev->link.outputs_enabled = enable;
	if (dev->pd_out_valid == valid || (enable && !valid))
		return;
	dev->pd_out_valid = valid;
	output_changed(dev);
}

void simdev_drop_output(struct simdev *dev)
{
	memset(dev->pd_out, 0, sizeof(dev->pd_out));
	dev->pd_out_valid = false;
	output_changed(dev);
}

static uint8_t first_segment(const struct simdev *dev)
{
	return dev->pd_in_len ? MC_READ : 0;
}

/* The MC that follows @mc: all input is read, then all output written. */
static uint8_t next_segment(const struct simdev *dev, uint8_t mc)
{
	size_t offset = (mc & MC_ADDRESS) + SEGMENT;

	if (offset < (mc & MC_READ ? dev->pd_in_len : dev->pd_out_len))
		return mc + SEGMENT;
	return mc & MC_READ && dev->pd_out_len ? 0 : first_segment(dev);
}

/* Check the order of the messages. A retry repeats the MC. */
void simdev_interleave_step(struct simdev *dev, uint8_t mc)
{
	struct simdev_interleave *il = &dev->interleave;
	bool was_pd = (il->last_mc & MC_CHANNEL) == MC_PROCESS;
	bool is_pd = (mc & MC_CHANNEL) == MC_PROCESS;

	if (il->started && mc == il->last_mc)
		return;
	if ((il->started && is_pd == was_pd) ||
	    (is_pd && mc != il->next_mc && mc != first_segment(dev)))
		violation(dev, SIMDEV_BAD_INTERLEAVE);

	if (is_pd)
		il->next_mc = next_segment(dev, mc);
	else if (!il->started)
		il->next_mc = first_segment(dev);
	il->started = true;
	il->last_mc = mc;
}

void simdev_interleave_read(struct simdev *dev, uint8_t offset, uint8_t *data)
{
	/* All segments come from one sample. */
	if (!offset) {
		simdev_sample(dev);
		memcpy(dev->interleave.in, dev->pd_in, dev->pd_in_len);
	}
	for (size_t i = 0; i < SEGMENT && offset + i < dev->pd_in_len; i++)
		data[i] = dev->interleave.in[offset + i];
}

void simdev_interleave_write(struct simdev *dev, uint8_t offset, const uint8_t *data)
{
	size_t end = (size_t)offset + SEGMENT;

	if (offset >= dev->pd_out_len)
		return;

	dev->interleave.out[offset] = data[0];
	if (end <= dev->pd_out_len)
		dev->interleave.out[offset + 1] = data[1];
	else if (data[1])
		violation(dev, SIMDEV_BAD_FILL);

	if (end >= dev->pd_out_len)
		simdev_take_output(dev, dev->interleave.out);
}
