// SPDX-License-Identifier: LGPL-2.1-or-later
/* The fields of the profiles' parameters. */
#include "record.h"

#define FIELDS_MAX 6

enum meaning {
	PLAIN,
	NAMED,
	SIGNED,
	LEVEL, /* a place on the channel's scale; a float if the measurement is one */
	WIDTH, /* coded like a level, but its unit is the vendor's */
};

struct item {
	const char *id;
	uint8_t offset, bits;
	enum meaning meaning;
	enum iolink_profile_enum names;
};

/* clang-format off */
#define ITEM(id, offset, bits, meaning) { id, offset, bits, meaning, 0 }

static const struct item command[] = {
	{ "command", 0, 8, NAMED, IOLINK_PROFILE_ENUM_COMMAND }, { 0 } };
static const struct item device_status[] = {
	{ "device_status", 0, 8, NAMED, IOLINK_PROFILE_ENUM_DEVICE_STATUS }, { 0 } };
static const struct item lone_param[] = { ITEM("sp", 0, 16, SIGNED), { 0 } };
static const struct item lone_config[] = {
	{ "logic", 0, 8, NAMED, IOLINK_PROFILE_ENUM_LOGIC }, { 0 } };
static const struct item lone_result[] = {
	{ "state", 0, 4, NAMED, IOLINK_PROFILE_ENUM_TEACH_STATE },
	ITEM("sp1_tp1", 4, 1, PLAIN), ITEM("sp1_tp2", 5, 1, PLAIN), { 0 } };
static const struct item multi_param[] = {
	ITEM("sp1", 32, 32, LEVEL), ITEM("sp2", 0, 32, LEVEL), { 0 } };
static const struct item multi_config[] = {
	{ "logic", 40, 8, NAMED, IOLINK_PROFILE_ENUM_LOGIC },
	{ "mode", 32, 8, NAMED, IOLINK_PROFILE_ENUM_MODE },
	ITEM("hysteresis", 0, 32, WIDTH), { 0 } };
static const struct item multi_result[] = {
	{ "state", 0, 4, NAMED, IOLINK_PROFILE_ENUM_TEACH_STATE },
	ITEM("sp1_tp1", 4, 1, PLAIN), ITEM("sp1_tp2", 5, 1, PLAIN),
	ITEM("sp2_tp1", 6, 1, PLAIN), ITEM("sp2_tp2", 7, 1, PLAIN), { 0 } };
static const struct item teach_select[] = { ITEM("signal", 0, 8, PLAIN), { 0 } };
static const struct item window_size[] = { ITEM("window_size", 0, 32, WIDTH), { 0 } };
static const struct item mdc_descriptor[] = {
	ITEM("lower", 56, 32, SIGNED), ITEM("upper", 24, 32, SIGNED),
	ITEM("unit", 8, 16, PLAIN), ITEM("scale", 0, 8, SIGNED), { 0 } };

/* clang-format on */

static const struct item *items_of(const struct iolink_profile *profile,
				   const struct iolink_object *object)
{
	if (object->signal)
		return object->index % 2 ? multi_config : multi_param;
	if (object->index >= IOLINK_INDEX_MDC_DESCRIPTOR)
		return mdc_descriptor;
	switch (object->index) {
	case IOLINK_INDEX_SYSTEM_COMMAND:
		return command;
	case IOLINK_INDEX_DEVICE_STATUS:
		return device_status;
	case IOLINK_INDEX_SSC_PARAM:
		return lone_param;
	case IOLINK_INDEX_SSC_CONFIG:
		return lone_config;
	case IOLINK_INDEX_TEACH_SELECT:
		return teach_select;
	case IOLINK_INDEX_TEACH_RESULT:
		return iolink_profile_has(profile, IOL_CLASS_MULTI) ? multi_result : lone_result;
	case IOLINK_INDEX_WINDOW_SIZE:
		return window_size;
	default:
		return NULL;
	}
}

/* An object goes after those that the record has. Its length counts them all already. */
static void add_part(struct iolink_record *record, const struct iolink_profile *profile,
		     const struct iolink_object *object, size_t start)
{
	bool floats = profile->ssp && iol_id_contains(profile->ssp->id, IOL_CLASS_FLOAT);
	unsigned int base = 8 * (record->len - start - object->max_len);
	unsigned int block = iol_signal_block(object->signal);

	record->parts[record->part_count++] = (struct iol_part){ *object, start };
	for (const struct item *item = items_of(profile, object); item->id; item++) {
		struct iolink_field *field = iol_record_add(record, IOLINK_FIELD_PARAMETER,
							    base + item->offset, item->bits, "%s",
							    item->id);

		field->signal = record->signal ? record->signal : object->signal;
		field->named = item->meaning == NAMED;
		field->names = item->names;
		field->never_negative = item->meaning == WIDTH;
		if (item->meaning >= SIGNED)
			field->coding = floats && item->bits == 32 ? IOL_FLOAT : IOL_SIGNED;
		if (item->meaning == LEVEL && block <= iolink_profile_get_channel_count(profile)) {
			field->channel = block;
			field->measure = profile->measures[block - 1];
		}
	}
}

/**
 * iolink_profile_new_parameter() - make a record for a parameter of a profile
 * @profile: a profile
 * @index: from 0x38 on; or that of the system command or the device status
 *
 * Setpoints have the unit and scale of their channel, if @profile knows its descriptor.
 *
 * Return: a record; or NULL, with ENOENT if the profile has no such index, and EINVAL for a text
 * or a list.
 */
struct iolink_record *iolink_profile_new_parameter(const struct iolink_profile *profile,
						   uint16_t index)
{
	const struct iolink_object *object = iolink_profile_find_object(profile, index);
	struct iolink_record *record;

	if (!object)
		return NULL;
	if (!items_of(profile, object)) {
		iol_fail(profile->ctx, NULL, EINVAL, "%s is a text or a list, and has no fields",
			 object->name);
		return NULL;
	}
	record = iol_record_new(profile->ctx, object->max_len, FIELDS_MAX);
	if (!record)
		return NULL;
	iol_append(record->label, sizeof(record->label), "%s", object->name);
	add_part(record, profile, object, 0);
	return record;
}

/* 0 unless there is exactly one. */
static uint16_t scheme_of(const struct iolink_profile *profile)
{
	uint16_t scheme = 0;

	for (unsigned int class_id = IOL_CLASS_OBJECT; class_id <= IOL_CLASS_ABSOLUTE; class_id++) {
		if (!iolink_profile_has(profile, class_id))
			continue;
		if (scheme)
			return 0;
		scheme = class_id;
	}
	return scheme;
}

/**
 * iolink_profile_new_switching() - make a record for all parameters of a switching signal
 * @profile: a profile
 * @signal: one of its signals
 *
 * The fields are "sp1", "sp2", "logic", "mode" and "hysteresis", and with window teach
 * "window_size", which all signals share. SSP 2.1 to 2.6 have "sp" and "logic"; SSP 1 has "logic".
 * The octets are those of the setpoints, the configuration and the window size in a row.
 *
 * Return: a record; or NULL, with ENOTSUP if the profile lacks the signal.
 */
struct iolink_record *iolink_profile_new_switching(const struct iolink_profile *profile,
						   unsigned int signal)
{
	const uint16_t indexes[IOL_PARTS_MAX] = {
		iolink_profile_get_param_index(profile, signal),
		iolink_profile_get_config_index(profile, signal),
		iolink_profile_has(profile, IOL_CLASS_WINDOW) ? IOLINK_INDEX_WINDOW_SIZE : 0,
	};
	const struct iolink_object *objects[IOL_PARTS_MAX];
	struct iolink_record *record;
	size_t count = 0, len = 0;

	if (!iol_profile_has_signal(profile, signal)) {
		iol_fail_signal(profile, signal);
		return NULL;
	}
	for (size_t i = 0; i < IOL_PARTS_MAX; i++) {
		if (!indexes[i])
			continue;
		objects[count] = iolink_profile_find_object(profile, indexes[i]);
		len += objects[count++]->max_len;
	}
	record = iol_record_new(profile->ctx, len, FIELDS_MAX);
	if (!record)
		return NULL;
	record->signal = signal;
	record->scheme = scheme_of(profile);
	iol_append(record->label, sizeof(record->label), "ssc%u.%u", iol_signal_block(signal),
		   iol_signal_number(signal));
	for (size_t i = 0, start = 0; i < count; start += objects[i++]->max_len)
		add_part(record, profile, objects[i], start);
	return record;
}
