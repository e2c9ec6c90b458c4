// SPDX-License-Identifier: GPL-2.0
/* A smart sensor's numbers, its process data (Annex C), and the objects that describe them. */
#include "smart.h"

#define INDEX_INPUT_DESCRIPTOR	0x0e
#define INDEX_OUTPUT_DESCRIPTOR 0x0f
#define INDEX_MDC_DESCRIPTOR	0x4080

enum descriptor_type {
	TYPE_BOOLEANS = 1,
	TYPE_FLOAT = 4,
	TYPE_MDC32 = 128,
	TYPE_MDC48,
	TYPE_MSDC32,
	TYPE_MSDC48,
};

/* Table B.9, for floats, 16 bits and 32 bits. */
static const uint32_t substitutes[][3] = {
	[VALUE_NO_DATA] = { 0x7f7843b0, 0x7ffc, 0x7ffffffc },
	[VALUE_ABOVE] = { 0x7f475d25, 0x7ff8, 0x7ffffff8 },
	[VALUE_BELOW] = { 0xff475d25, 0x8008, 0x80000008 },
};

union word {
	uint32_t bits;
	int32_t integer;
	float real;
};

size_t smart_number_len(const struct smart *smart)
{
	return smart_has(smart, CLASS(FIXED_SIGNAL) | CLASS(ADJUSTABLE_SIGNAL)) ? 2 : 4;
}

size_t smart_integer_len(const struct smart *smart)
{
	if (smart_has(smart, CLASS(FLOAT)))
		return 0;
	return smart_has(smart, CLASS(INT16)) ? 2 : smart_number_len(smart);
}

void smart_put(uint8_t *data, uint32_t value, size_t len)
{
	for (size_t i = 0; i < len; i++)
		data[i] = value >> 8 * (len - 1 - i);
}

double smart_round(const struct smart *smart, double number)
{
	if (smart_has(smart, CLASS(FLOAT)))
		return (float)number;
	return (double)(int64_t)(number < 0 ? number - 0.5 : number + 0.5);
}

double smart_steps(double number, int scale)
{
	for (; scale < 0; scale++)
		number *= 10;
	for (; scale > 0; scale--)
		number /= 10;
	return number;
}

static uint32_t bits_of(const struct smart *smart, double number)
{
	union word word;

	if (smart_has(smart, CLASS(FLOAT)))
		word.real = (float)number;
	else
		word.integer = (int32_t)smart_round(smart, number);
	return word.bits;
}

void smart_put_number(const struct smart *smart, uint8_t *data, double number)
{
	smart_put(data, bits_of(smart, number), smart_number_len(smart));
}

double smart_get_number(const struct smart *smart, const uint8_t *data)
{
	union word word = { .bits = data[0] & 0x80 ? UINT32_MAX : 0 };

	for (size_t i = 0; i < smart_number_len(smart); i++)
		word.bits = word.bits << 8 | data[i];
	return smart_has(smart, CLASS(FLOAT)) ? (double)word.real : word.integer;
}

static uint32_t measurement(const struct smart *smart, const struct channel *channel)
{
	enum value_status status = smart_status(channel);

	if (status == VALUE_GOOD)
		return bits_of(smart, channel->value);
	return substitutes[status][smart_integer_len(smart) / 2];
}

/* Channel 1 has the first float, but the lowest flags. */
static void measure_floats(const struct smart *smart, uint8_t *data)
{
	size_t count = smart->profile.type->channels;
	unsigned int flags = 0;

	for (size_t m = 0; m < count; m++) {
		const struct channel *channel = &smart->channels[m];

		smart_put(&data[4 * m], measurement(smart, channel), 4);
		flags |= smart_levels(smart, channel) << 2 * m | channel->uncertain
									 << (2 * count + m);
	}
	smart_put(&data[4 * count], flags, 2);
}

void smart_measure(struct model *model, uint8_t *data)
{
	const struct smart *smart = (struct smart *)model;
	const struct profile_type *type = smart->profile.type;
	size_t len = smart_integer_len(smart);

	if (type->measures && !len) {
		measure_floats(smart, data);
		return;
	}
	for (unsigned int m = 0; m < type->channels; m++) {
		const struct channel *channel = &smart->channels[m];

		if (type->measures) {
			smart_put(data, measurement(smart, channel), len);
			data += len;
			*data++ = channel->scale;
		}
		*data++ = smart_levels(smart, channel) | channel->uncertain << type->signals;
	}
}

static void describe(struct simdev_value *list, enum descriptor_type type, unsigned int bits,
		     unsigned int offset)
{
	smart_put(&list->data[list->len], type << 16 | bits << 8 | offset, 3);
	list->len += 3;
}

static void describe_input(const struct smart *smart, struct simdev_value *list)
{
	const struct profile_type *type = smart->profile.type;
	bool uncertainty = smart_has(smart, CLASS(UNCERTAINTY));
	size_t len = smart_integer_len(smart);
	unsigned int bits = 8 * len + 16;

	if (!type->measures || !len) {
		describe(list, TYPE_BOOLEANS, (type->signals + uncertainty) * type->channels, 0);
		for (unsigned int m = 0; type->measures && m < type->channels; m++)
			describe(list, TYPE_FLOAT, 32, 16 + 32 * m);
		return;
	}
	for (unsigned int m = 0; m < type->channels; m++) {
		describe(list, (type->signals ? TYPE_MSDC32 : TYPE_MDC32) + (len == 4), bits,
			 m * bits);
		if (uncertainty)
			describe(list, TYPE_BOOLEANS, 1, m * bits + type->signals);
	}
}

static bool add_constant(struct smart *smart, uint16_t index, const struct simdev_value *value)
{
	return simdev_add_octets(&smart->model.dev, index, SIMDEV_RO, value->data, value->len,
				 value->len);
}

/* The flaws are in the last channel, where a careless test does not look. */
static bool add_mdc_descriptor(struct smart *smart, unsigned int which)
{
	uint32_t flaws = which + 1 == smart->profile.type->channels ? smart->flaws : 0;
	const struct channel *channel = &smart->channels[which];
	bool swapped = has_flaw(flaws, FLAW_RANGE);
	struct simdev_value value = { .len = 11 };

	smart_put_number(smart, &value.data[0], swapped ? channel->high : channel->low);
	smart_put_number(smart, &value.data[4], swapped ? channel->low : channel->high);
	smart_put(&value.data[8], channel->unit, 2);
	value.data[10] = channel->scale + has_flaw(flaws, FLAW_SCALE);
	return add_constant(smart, INDEX_MDC_DESCRIPTOR + which, &value);
}

bool smart_add_descriptors(struct smart *smart)
{
	const struct profile_type *type = smart->profile.type;
	struct simdev_value input = {}, output = {};

	for (unsigned int m = 0; type->measures && m < type->channels; m++)
		if (!add_mdc_descriptor(smart, m))
			return false;
	if (has_flaw(smart->flaws, FLAW_MISSING_OBJECTS))
		return true;

	describe_input(smart, &input);
	describe(&output, TYPE_BOOLEANS, type->channels, 0);
	return add_constant(smart, INDEX_INPUT_DESCRIPTOR, &input) &&
	       (!smart_has(smart, CLASSES_CONTROL) ||
		add_constant(smart, INDEX_OUTPUT_DESCRIPTOR, &output));
}
