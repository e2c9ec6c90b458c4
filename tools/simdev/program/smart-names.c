// SPDX-License-Identifier: GPL-2.0
/* A smart sensor's values by name, for a user. */
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "smart.h"

#define RAW_PREFIX "raw:"

/* The parts of a change. The first four are the values of enum value_status. */
enum part {
	PART_SWEEP = VALUE_BELOW + 1,
	PART_UNCERTAIN,
};

static const char *const part_names[] = { "", "no-data", "above", "below", "auto", NULL };

/* The channel of "STEM" or "STEM1" to "STEM4", or NULL. */
static struct channel *channel_of(struct smart *smart, const char *name, const char *stem)
{
	size_t len = strlen(stem);
	unsigned int which;

	if (strncasecmp(name, stem, len) != 0 || (name[len] && name[len + 1]))
		return NULL;
	which = name[len] ? name[len] - '1' : 0;
	return which < smart->profile.type->channels ? &smart->channels[which] : NULL;
}

/* A raw value may be one that the profile forbids, so long as it fits on the wire. */
static bool parse_measurement(const struct smart *smart, struct why *why, const char *text,
			      struct change *change)
{
	static const double valid[] = { 0x1p127, 32000, 2147482880 };
	static const double fitting[] = { FLT_MAX, INT16_MAX, INT32_MAX };
	bool raw = !strncasecmp(text, RAW_PREFIX, strlen(RAW_PREFIX));
	const char *digits = raw ? text + strlen(RAW_PREFIX) : text;
	double limit = (raw ? fitting : valid)[smart_integer_len(smart) / 2];
	const struct channel *channel = change->target;
	int scale = raw ? 0 : channel->scale;
	double number;
	char *end;

	change->part = value_word(text, part_names);
	if (change->part > 0)
		return true;
	number = smart_steps(strtod(digits, &end), scale);
	end += end == digits ? 0 : strspn(end, " ");
	if (end == digits || isnan(number) || (*end && (raw || strcmp(end, channel->symbol) != 0)))
		return refuse(why,
			      "'%.64s' is not a number in %s, no-data, above, below, auto or raw:N",
			      text, channel->symbol);
	if (fabs(number) > limit)
		return refuse(why, "the input holds at most %.10g either side of 0, in %s",
			      smart_steps(limit, -scale), raw ? "steps" : channel->symbol);
	change->part = VALUE_GOOD;
	change->number = smart_round(smart, number);
	return true;
}

bool smart_parse(struct model *model, struct why *why, const char *name, const char *text,
		 struct change *change)
{
	struct smart *smart = (struct smart *)model;
	unsigned int channels = smart->profile.type->channels;
	bool on = false;

	change->target = channel_of(smart, name, "measurement");
	if (change->target)
		return parse_measurement(smart, why, text, change);

	change->target = channel_of(smart, name, "uncertain");
	if (!change->target) {
		refuse(why, "not measurement, uncertain, input, valid or INDEX[.SUBINDEX]");
		if (channels > 1)
			refuse_also(
				why,
				"; the first two take a channel from 1 to %u, as in measurement2",
				channels);
		return false;
	}
	if (!smart_has(smart, CLASS(UNCERTAINTY)))
		return refuse(why, "the device was added without --class uncertainty");
	if (!value_switch(why, text, &on))
		return false;
	change->part = PART_UNCERTAIN;
	change->number = on;
	return true;
}

void smart_apply(struct model *model, const struct change *change)
{
	struct channel *channel = change->target;

	model->input.source = INPUT_SENSOR;
	if (change->part == PART_UNCERTAIN) {
		channel->uncertain = change->number != 0;
		return;
	}
	channel->sweeps = change->part == PART_SWEEP;
	channel->status = channel->sweeps ? VALUE_GOOD : change->part;
	if (change->part == VALUE_GOOD)
		channel->value = change->number;
}

static void show_channel(const struct smart *smart, unsigned int m, unsigned int levels,
			 reading_fn take, void *to)
{
	const struct channel *channel = &smart->channels[m];
	char name[32], text[48], suffix[16] = "";

	if (m)
		snprintf(suffix, sizeof(suffix), "%u", m + 1);
	snprintf(name, sizeof(name), "measurement%s", suffix);
	snprintf(text, sizeof(text), "%.*g %s", smart_integer_len(smart) ? 10 : FLT_DIG,
		 smart_steps(channel->value, -channel->scale), channel->symbol);
	take(to,
	     &(struct reading){ name, 0, channel->status ? part_names[channel->status] : text });

	for (unsigned int n = 0; n < smart->profile.type->signals; n++) {
		snprintf(name, sizeof(name), "SSC%u.%u", m + 1, n + 1);
		take(to, &(struct reading){ name, levels >> n & 1, NULL });
	}
	snprintf(name, sizeof(name), "uncertain%s", suffix);
	if (smart_has(smart, CLASS(UNCERTAINTY)))
		take(to, &(struct reading){ name, channel->uncertain, NULL });
	snprintf(name, sizeof(name), "disabled%s", suffix);
	if (smart_has(smart, CLASSES_CONTROL))
		take(to, &(struct reading){ name, channel->disabled, NULL });
}

void smart_values(struct model *model, reading_fn take, void *to)
{
	const struct smart *smart = (struct smart *)model;
	unsigned int channels = smart->profile.type->channels, levels[PROFILE_CHANNELS_MAX];
	struct smart copy;

	simdev_wire_lock(&model->wire);
	copy = *smart;
	for (unsigned int m = 0; m < channels; m++)
		levels[m] = smart_levels(smart, &smart->channels[m]);
	simdev_wire_unlock(&model->wire);

	for (unsigned int m = 0; m < channels; m++)
		show_channel(&copy, m, levels[m], take, to);
	if (smart_has(smart, CLASSES_TEACH))
		take(to, &(struct reading){ "teach", 0, smart_teach_name(&copy.teach) });
	take(to, &(struct reading){ "locator", copy.model.dev.now < copy.locator_end, NULL });
}
