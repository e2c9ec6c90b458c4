// SPDX-License-Identifier: GPL-2.0
/* What all models have in common: the sources of input, the serial number and a periodic event. */
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "model.h"

#define NS_PER_US  1000ULL
#define EVENT_PING 0x1800
#define TAG_LEN	   32
/* One more than a master has to have room for. */
#define OVERSIZE 2049

void model_ping(struct model *model)
{
	simdev_raise_event(&model->dev,
			   SIMDEV_EVENT_SINGLE | SIMDEV_EVENT_NOTIFICATION |
				   SIMDEV_EVENT_APPLICATION,
			   EVENT_PING);
}

double model_sweep(uint64_t time, uint64_t period, double low, double high)
{
	uint64_t phase = time % period;

	if (phase > period / 2)
		phase = period - phase;
	return low + (double)(2 * phase) * (high - low) / (double)period;
}

void model_update(struct model *model)
{
	struct simdev *dev = &model->dev;

	model->ops->update(model);
	if (model->event_period && dev->mode == SIMDEV_OPERATE && dev->now >= model->next_event) {
		model->next_event = dev->now + model->event_period;
		model_ping(model);
	}
}

static void sample(struct simdev *dev)
{
	unsigned int odd_bits = dev->identity.pd_in_bits % 8;
	uint8_t data[SIMDEV_PD_MAX] = {};
	struct model *model = dev->priv;

	model_update(model);
	model->count++;

	switch (model->input.source) {
	case INPUT_SENSOR:
		model->ops->measure(model, data);
		break;
	case INPUT_COUNTER:
		for (size_t i = 0; i < dev->pd_in_len; i++)
			data[i] = model->count + i;
		break;
	case INPUT_MIRROR:
		if (dev->pd_out_valid)
			memcpy(data, dev->pd_out, dev->pd_out_len);
		break;
	case INPUT_FIXED:
		memcpy(data, model->input.fixed, sizeof(data));
		break;
	}
	if (odd_bits)
		data[0] &= (1U << odd_bits) - 1;
	simdev_set_input(dev, data);
}

static void mode_changed(struct simdev *dev, enum simdev_mode old)
{
	struct model *model = dev->priv;

	if (model->ops->mode)
		model->ops->mode(model, old);
	model->next_event = dev->now + model->event_period;
	model_update(model);
}

static int request(struct simdev *dev, struct simdev_request *req)
{
	struct model *model = dev->priv;

	return model->ops->request ? model->ops->request(model, req) : SIMDEV_PASS;
}

/* Without input, nothing is sampled in OPERATE, yet the events have to go on. */
static void replied(struct simdev *dev, const uint8_t *msg, size_t len, struct simdev_reply *reply)
{
	(void)msg;
	(void)len;
	(void)reply;
	if (!dev->pd_in_len || dev->mode != SIMDEV_OPERATE)
		model_update(dev->priv);
}

/* From the clock, since random numbers can take seconds to come after boot. */
static void make_serial(char *serial, size_t size)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	snprintf(serial, size, "%08X%05X", (uint32_t)now.tv_sec, (uint32_t)(now.tv_nsec / 1000));
}

int model_init(struct model *model, const struct model_ops *ops, const struct spec *spec)
{
	static const struct simdev_ops device_ops = {
		.sample = sample,
		.mode = mode_changed,
		.request = request,
		.reply = replied,
	};
	int err;

	*model = (struct model){
		.ops = ops,
		.input = spec->input,
		.event_period = spec->event_period_us * NS_PER_US,
	};
	if (spec->serial)
		snprintf(model->serial, sizeof(model->serial), "%s", spec->serial);
	else
		make_serial(model->serial, sizeof(model->serial));

	err = simdev_init(&model->dev, &spec->config);
	model->dev.ops = &device_ops;
	model->dev.priv = model;
	return err;
}

bool model_add_texts(struct model *model, const struct spec *spec, const char *product_name,
		     const char *product_id, const char *product_text)
{
	const struct {
		uint16_t index;
		const char *text;
	} texts[] = {
		{ SIMDEV_INDEX_VENDOR_NAME, spec->vendor_name ?: "IO-Link for Linux" },
		{ SIMDEV_INDEX_VENDOR_TEXT, "Simulator" },
		{ SIMDEV_INDEX_PRODUCT_NAME, spec->product_name ?: product_name },
		{ SIMDEV_INDEX_PRODUCT_ID, product_id },
		{ SIMDEV_INDEX_PRODUCT_TEXT, product_text },
		{ SIMDEV_INDEX_SERIAL, model->serial },
		{ SIMDEV_INDEX_HARDWARE_REVISION, "1" },
		{ SIMDEV_INDEX_FIRMWARE_REVISION, "1.0" },
	};

	for (size_t i = 0; i < sizeof(texts) / sizeof(*texts); i++)
		if (!simdev_add_string(&model->dev, texts[i].index, SIMDEV_RO, texts[i].text,
				       SPEC_NAME_MAX))
			return false;
	for (int index = SIMDEV_INDEX_APPLICATION_TAG; index <= SIMDEV_INDEX_LOCATION_TAG; index++)
		if (!simdev_add_string(&model->dev, index, SIMDEV_RW, "***", TAG_LEN))
			return false;
	return true;
}

int model_enable(struct model *model, const struct spec *spec, unsigned int features)
{
	struct simdev_faults *faults = &model->dev.faults;

	faults->storage_list = has_flaw(spec->flaws, FLAW_STORAGE_LIST) ? SIMDEV_FOREVER : 0;
	faults->storage_read = has_flaw(spec->flaws, FLAW_STORAGE_READ) ? 2 : 0;
	faults->storage_write = has_flaw(spec->flaws, FLAW_STORAGE_WRITE) ? 2 : 0;
	faults->storage_size = has_flaw(spec->flaws, FLAW_STORAGE_SIZE) ? OVERSIZE : 0;
	faults->storage_locked = has_flaw(spec->flaws, FLAW_STORAGE_LOCKED);
	if (spec->no_storage)
		features &= ~(SIMDEV_STORAGE | SIMDEV_LOCK_STORAGE);
	return simdev_enable(&model->dev, features);
}

void model_destroy(struct model *model)
{
	simdev_destroy(&model->dev);
	if (model->ops->release)
		model->ops->release(model);
}
