// SPDX-License-Identifier: GPL-2.0
/* A smart sensor's switching signals (A.1, B.8) and their parameters (D.4, D.5). */
#include <math.h>

#include "smart.h"

#define INDEX_SINGLE_PARAM 0x38
#define INDEX_FIRST_PARAM  0x3c
#define INDEX_PARAM_BASE   0x3fea

enum config_octet {
	CONFIG_LOGIC,
	CONFIG_MODE,
	CONFIG_HYSTERESIS,
};

struct settings {
	enum switch_mode mode;
	double sp1;
	double sp2;
	double hysteresis;
};

static bool is_multi(const struct smart *smart)
{
	return smart_has(smart, CLASS(MULTI_SIGNAL));
}

static double share_of_range(const struct smart *smart, const struct channel *channel, double share)
{
	return smart_round(smart, channel->low + share * (channel->high - channel->low));
}

/* What a profile gives the master no say in is a single point at half of the range. */
static struct settings settings_of(const struct smart *smart, const struct signal *signal)
{
	const uint8_t *config = signal->config->value.data;
	struct settings settings = { .mode = MODE_SINGLE_POINT };

	settings.sp1 = signal->param ? smart_get_number(smart, signal->param->value.data) :
				       share_of_range(smart, signal->channel, 0.5);
	if (is_multi(smart)) {
		settings.mode = config[CONFIG_MODE];
		settings.sp2 = smart_get_number(smart, &signal->param->value.data[4]);
		settings.hysteresis = smart_get_number(smart, &config[CONFIG_HYSTERESIS]);
	}
	return settings;
}

/* Whether a rising value activates, where @setpoint decides for the absolute scheme. */
static bool on_rising(const struct smart *smart, double setpoint)
{
	return smart_has(smart, CLASS(QUANTITY)) ||
	       (smart_has(smart, CLASS(ABSOLUTE)) && setpoint >= 0);
}

static bool is_active(const struct smart *smart, const struct settings *set, double value,
		      bool was_active)
{
	double margin = was_active ? set->hysteresis : 0;
	double low = set->sp1 < set->sp2 ? set->sp1 : set->sp2;
	double high = set->sp1 < set->sp2 ? set->sp2 : set->sp1;

	switch (set->mode) {
	case MODE_SINGLE_POINT:
		return on_rising(smart, set->sp1) ? value >= set->sp1 - margin :
						    value <= set->sp1 + margin;
	case MODE_WINDOW:
		return value >= low - margin && value <= high + margin;
	case MODE_TWO_POINT:
		if (on_rising(smart, fabs(set->sp2) > fabs(set->sp1) ? set->sp2 : set->sp1))
			return value >= high || (was_active && value > low);
		return value <= low || (was_active && value < high);
	default:
		return false;
	}
}

void smart_switch(const struct smart *smart, struct signal *signal)
{
	enum value_status status = smart_status(signal->channel);
	struct settings settings = settings_of(smart, signal);
	double value = signal->channel->value;

	if (status == VALUE_ABOVE || status == VALUE_BELOW)
		value = status == VALUE_ABOVE ? INFINITY : -INFINITY;
	signal->active = status != VALUE_NO_DATA &&
			 is_active(smart, &settings, value, signal->active);
}

unsigned int smart_levels(const struct smart *smart, const struct channel *channel)
{
	bool has_logic = !has_flaw(smart->flaws, FLAW_LOGIC_IGNORED);
	unsigned int bits = 0;

	for (unsigned int n = 0; n < smart->profile.type->signals; n++) {
		const struct signal *signal = &channel->signals[n];
		bool inverted = has_logic && signal->config->value.data[CONFIG_LOGIC];

		bits |= (signal->active != inverted) << n;
	}
	return bits;
}

/* 0 is allowed too: masters write it for a setpoint that the mode does not use. */
static int check_param(const struct simdev_object *obj, const uint8_t *data)
{
	const struct signal *signal = obj->priv;
	const struct channel *channel = signal->channel;

	for (size_t at = 0; at < obj->max_len; at += smart_number_len(signal->smart)) {
		double setpoint = smart_get_number(signal->smart, &data[at]);

		if (isnan(setpoint))
			return SIMDEV_ERR_RANGE;
		if (setpoint > channel->high)
			return SIMDEV_ERR_TOO_HIGH;
		if (setpoint < channel->low && setpoint != 0)
			return SIMDEV_ERR_TOO_LOW;
	}
	return 0;
}

static int check_config(const struct simdev_object *obj, const uint8_t *data)
{
	const struct signal *signal = obj->priv;
	double hysteresis;

	if (data[CONFIG_LOGIC] > 1)
		return SIMDEV_ERR_RANGE;
	if (!is_multi(signal->smart))
		return 0;
	hysteresis = smart_get_number(signal->smart, &data[CONFIG_HYSTERESIS]);
	if (data[CONFIG_MODE] > MODE_TWO_POINT || isnan(hysteresis))
		return SIMDEV_ERR_RANGE;
	if (hysteresis > signal->channel->high - signal->channel->low)
		return SIMDEV_ERR_TOO_HIGH;
	return hysteresis < 0 ? SIMDEV_ERR_TOO_LOW : 0;
}

/* @m and @n count from 1. SSCConfig is at the next index. */
static uint16_t param_index(const struct smart *smart, unsigned int m, unsigned int n)
{
	if (!is_multi(smart))
		return INDEX_SINGLE_PARAM;
	return m == 1 ? INDEX_FIRST_PARAM + 2 * (n - 1) : INDEX_PARAM_BASE + 16 * m + 2 * n;
}

static struct simdev_object *add_setting(struct signal *signal, struct simdev_object *object,
					 size_t len)
{
	object->rights = SIMDEV_RW;
	object->min_len = len;
	object->max_len = len;
	object->value.len = len;
	object->priv = signal;
	return simdev_add_object(&signal->smart->model.dev, object);
}

static bool add_signal(struct smart *smart, unsigned int m, unsigned int n)
{
	struct simdev_object param = { .index = param_index(smart, m, n), .check = check_param };
	struct simdev_object config = { .index = param.index + 1, .check = check_config };
	struct channel *channel = &smart->channels[m - 1];
	struct signal *signal = &channel->signals[n - 1];
	size_t excess = has_flaw(smart->flaws, FLAW_CONFIG_SIZE);
	bool multi = is_multi(smart);

	*signal = (struct signal){ .smart = smart, .channel = channel };
	smart_put_number(smart, param.value.data, share_of_range(smart, channel, 0.5));
	if (multi) {
		smart_put_number(smart, &param.value.data[4], share_of_range(smart, channel, 0.75));
		config.value.data[CONFIG_MODE] = MODE_SINGLE_POINT;
	}
	signal->config = add_setting(signal, &config, (multi ? 6 : 1) + excess);
	if (smart_has(smart, CLASS(FIXED_SIGNAL)))
		return signal->config;
	signal->param = add_setting(signal, &param, multi ? 8 : 2);
	return signal->config && signal->param;
}

bool smart_add_signals(struct smart *smart)
{
	for (unsigned int m = 1; m <= smart->profile.type->channels; m++)
		for (unsigned int n = 1; n <= smart->profile.type->signals; n++)
			if (!add_signal(smart, m, n))
				return false;
	return true;
}
