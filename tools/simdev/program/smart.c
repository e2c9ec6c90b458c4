// SPDX-License-Identifier: GPL-2.0
/* Building a smart sensor, its sensing elements, and the Common Profile. */
#include <errno.h>
#include <stdio.h>

#include "smart.h"

#define NS_PER_US  1000ULL
#define NS_PER_S   1000000000ULL
#define SWEEP_NS   (10 * NS_PER_S)
#define LOCATOR_NS (600 * NS_PER_S)

#define INDEX_PROFILES	  0x0d
#define INDEX_PRODUCT_URI 0x1b
#define URI_MAX		  100

#define COMMAND_LOCATOR_START 0x7e
#define COMMAND_LOCATOR_STOP  0x7f

/* In the unit. The scales are for 16 and for 32 bits. */
static const struct {
	uint16_t unit;
	const char *symbol;
	int scales[2];
	double low;
	double high;
	double start;
} quantities[PROFILE_CHANNELS_MAX] = {
	{ 1010, "m", { -3, -6 }, 0.05, 4, 1 },
	{ 1001, "°C", { -1, -3 }, -40, 150, 25 },
	{ 1130, "Pa", { 3, 0 }, 0, 1000000, 500000 },
	{ 1342, "%", { -2, -4 }, 0, 100, 50 },
};

static void init_channel(struct smart *smart, unsigned int which)
{
	size_t len = smart_integer_len(smart);
	int scale = len ? quantities[which].scales[len == 4] : 0;

	smart->channels[which] = (struct channel){
		.unit = quantities[which].unit,
		.symbol = quantities[which].symbol,
		.scale = scale,
		.low = smart_round(smart, smart_steps(quantities[which].low, scale)),
		.high = smart_round(smart, smart_steps(quantities[which].high, scale)),
		.value = smart_round(smart, smart_steps(quantities[which].start, scale)),
	};
}

/* Invalid outputs turn the element on, as Table B.11 and the test of G.3.10 have it. */
static void follow_control(const struct smart *smart, struct channel *channel, unsigned int which)
{
	const struct simdev *dev = &smart->model.dev;

	if (!smart_has(smart, CLASSES_CONTROL) || has_flaw(smart->flaws, FLAW_CONTROL_IGNORED))
		return;
	if (dev->pd_out_valid)
		channel->disabled = dev->pd_out[dev->pd_out_len - 1] & 1U << which;
	else if (!has_flaw(smart->flaws, FLAW_CONTROL_STICKS))
		channel->disabled = false;
}

static void update(struct model *model)
{
	struct smart *smart = (struct smart *)model;
	const struct profile_type *type = smart->profile.type;
	unsigned int levels;

	if (model->dev.mode < SIMDEV_SIO)
		return;

	for (unsigned int m = 0; m < type->channels; m++) {
		struct channel *channel = &smart->channels[m];

		if (channel->sweeps)
			channel->value = smart_round(smart,
						     model_sweep(model->dev.now, SWEEP_NS,
								 channel->low, channel->high));
		follow_control(smart, channel, m);
		for (unsigned int n = 0; n < type->signals; n++)
			smart_switch(smart, &channel->signals[n]);
	}
	smart_teach_update(smart);

	levels = smart_levels(smart, &smart->channels[0]);
	if (type->signals && model->dev.identity.sio)
		model->wire.cq = levels & 1 ? IOLINK_SIM_HIGH : IOLINK_SIM_LOW;
	if (type->signals > 1)
		model->wire.pin2 = levels & 2 ? IOLINK_SIM_HIGH : IOLINK_SIM_LOW;
}

static void mode_changed(struct model *model, enum simdev_mode old)
{
	struct smart *smart = (struct smart *)model;

	(void)old;
	if (model->dev.mode < SIMDEV_PREOPERATE) {
		smart->locator_end = 0;
		smart_teach_restart(smart);
	}
	for (int m = 0; model->dev.mode == SIMDEV_OFF && m < PROFILE_CHANNELS_MAX; m++) {
		smart->channels[m].disabled = false;
		for (int n = 0; n < PROFILE_SIGNALS_MAX; n++)
			smart->channels[m].signals[n].active = false;
	}
}

static int system_command(struct simdev *dev, struct simdev_object *obj, const uint8_t *data,
			  size_t len)
{
	struct smart *smart = dev->priv;

	(void)obj;
	(void)len;
	switch (data[0]) {
	case COMMAND_LOCATOR_START:
	case COMMAND_LOCATOR_STOP:
		smart->locator_end = data[0] == COMMAND_LOCATOR_START ? dev->now + LOCATOR_NS : 0;
		return 0;
	case SIMDEV_DEVICE_RESET:
		smart->model.wire.restart = true;
		return 0;
	case SIMDEV_APPLICATION_RESET:
	case SIMDEV_FACTORY_RESET:
	case SIMDEV_BACK_TO_BOX:
		smart_teach_restart(smart);
		return simdev_reset(dev, data[0]);
	default:
		return smart_teach_command(smart, data[0]);
	}
}

static bool add_identification(struct smart *smart, const struct spec *spec)
{
	uint16_t ids[PROFILE_LIST_MAX];
	size_t count = profile_list(&smart->profile, smart->flaws, ids);
	char id[SPEC_NAME_MAX], text[SPEC_NAME_MAX], uri[URI_MAX];
	struct simdev *dev = &smart->model.dev;
	uint8_t list[sizeof(ids)];

	for (size_t i = 0; i < count; i++)
		smart_put(&list[2 * i], ids[i], 2);
	snprintf(id, sizeof(id), "SIM-SSP-%s", smart->profile.type->name);
	snprintf(text, sizeof(text), "Smart Sensor Profile, type %s", smart->profile.type->name);
	snprintf(uri, sizeof(uri), "https://example.org/%s", id);

	return model_add_texts(&smart->model, spec, "Simulated smart sensor", id, text) &&
	       simdev_add_octets(dev, INDEX_PROFILES, SIMDEV_RO, list, 2 * count, 2 * count) &&
	       (!smart_has(smart, CLASS(PRODUCT_URI)) ||
		simdev_add_string(dev, INDEX_PRODUCT_URI, SIMDEV_RO, uri, URI_MAX));
}

static bool add_objects(struct smart *smart, const struct spec *spec)
{
	struct simdev *dev = &smart->model.dev;

	if (!add_identification(smart, spec) || !smart_add_descriptors(smart) ||
	    !smart_add_signals(smart) || !smart_add_teach(smart) ||
	    simdev_add_commands(dev, system_command))
		return false;
	if (has_flaw(smart->flaws, FLAW_MISSING_OBJECTS)) {
		simdev_remove_index(dev, SIMDEV_INDEX_FUNCTION_TAG);
		simdev_remove_index(dev, SIMDEV_INDEX_LOCATION_TAG);
		simdev_remove_index(dev, SIMDEV_INDEX_DETAILED_STATUS);
	}
	return !model_enable(&smart->model, spec, MODEL_FEATURES);
}

int smart_init(struct smart *smart, const struct spec *spec)
{
	static const struct model_ops ops = {
		.update = update,
		.measure = smart_measure,
		.mode = mode_changed,
		.parse = smart_parse,
		.apply = smart_apply,
		.values = smart_values,
	};
	int err;

	*smart = (struct smart){
		.profile = spec->profile,
		.flaws = spec->flaws,
		.teach.step_ns = spec->teach_us * NS_PER_US,
	};
	err = model_init(&smart->model, &ops, spec);
	if (err)
		return err;
	for (unsigned int m = 0; m < smart->profile.type->channels; m++)
		init_channel(smart, m);
	if (!add_objects(smart, spec)) {
		model_destroy(&smart->model);
		return -ENOMEM;
	}
	return 0;
}
