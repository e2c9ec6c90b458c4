// SPDX-License-Identifier: LGPL-2.1-or-later
/* Names and texts of profiles, function classes, commands and states. */
#include <ctype.h>
#include <string.h>

#include "profile.h"

struct word {
	uint32_t value;
	const char *name;
	const char *text;
};

/* clang-format off */
static const struct word ids[] = {
	{ 0x0001, "smart-sensor", "generic smart sensor of the first edition" },
	{ 0x0002, "ssp-1.1", "fixed switching sensor" },
	{ 0x0003, "ssp-1.2", "fixed switching sensor with sensor control" },
	{ 0x0004, "ssp-2.1", "adjustable switching sensor, single value teach" },
	{ 0x0005, "ssp-2.2", "adjustable switching sensor, two value teach" },
	{ 0x0006, "ssp-2.3", "adjustable switching sensor, dynamic teach" },
	{ 0x0007, "ssp-2.4", "adjustable switching sensor, single value teach, sensor control" },
	{ 0x0008, "ssp-2.5", "adjustable switching sensor, two value teach, sensor control" },
	{ 0x0009, "ssp-2.6", "adjustable switching sensor, dynamic teach, sensor control" },
	{ 0x000a, "ssp-3.1", "measuring sensor, 16 bit" },
	{ 0x000b, "ssp-3.2", "measuring sensor, 32 bit" },
	{ 0x000c, "ssp-3.3", "measuring sensor, 16 bit, sensor control" },
	{ 0x000d, "ssp-3.4", "measuring sensor, 32 bit, sensor control" },
	{ 0x000e, "ssp-2.7", "adjustable switching sensor, 2 signals" },
	{ 0x0010, "ssp-4.1.1", "measuring and switching sensor, 16 bit, 1 channel" },
	{ 0x0011, "ssp-4.1.2", "measuring and switching sensor, 16 bit, 2 channels" },
	{ 0x0012, "ssp-4.1.3", "measuring and switching sensor, 16 bit, 3 channels" },
	{ 0x0013, "ssp-4.1.4", "measuring and switching sensor, 16 bit, 4 channels" },
	{ 0x0014, "ssp-4.2.1", "measuring and switching sensor, 32 bit, 1 channel" },
	{ 0x0015, "ssp-4.2.2", "measuring and switching sensor, 32 bit, 2 channels" },
	{ 0x0016, "ssp-4.2.3", "measuring and switching sensor, 32 bit, 3 channels" },
	{ 0x0017, "ssp-4.2.4", "measuring and switching sensor, 32 bit, 4 channels" },
	{ 0x0018, "ssp-4.3.1", "measuring and switching sensor, float, 1 channel" },
	{ 0x0019, "ssp-4.3.2", "measuring and switching sensor, float, 2 channels" },
	{ 0x001a, "ssp-4.3.3", "measuring and switching sensor, float, 3 channels" },
	{ 0x001b, "ssp-4.3.4", "measuring and switching sensor, float, 4 channels" },
	{ 0x001c, "ssp-2.8", "teach-only switching sensor, integer" },
	{ 0x001d, "ssp-2.9", "teach-only switching sensor, float" },
	{ 0x0030, "blob", "transfer of large objects" },
	{ 0x0031, "firmware-update", "firmware update" },
	{ 0x4000, "common", "identification and diagnosis" },
	{ 0x8000, "identification", "device identification" },
	{ 0x8001, "binary-channel", "switching signal of the first edition" },
	{ 0x8002, "pd-mapping", "process data mapping" },
	{ 0x8003, "diagnosis", "device diagnosis" },
	{ 0x8004, "teach-channel", "teach channel of the first edition" },
	{ 0x8005, "fixed-switching", "fixed switching signal" },
	{ 0x8006, "adjustable-switching", "adjustable switching signal" },
	{ 0x8007, "teach-single", "single value teach" },
	{ 0x8008, "teach-two-value", "two value teach" },
	{ 0x8009, "teach-dynamic", "dynamic teach" },
	{ 0x800a, "measurement-16", "measurement of 16 bits" },
	{ 0x800b, "measurement-32", "measurement of 32 bits" },
	{ 0x800c, "sensor-control", "sensor control in one octet" },
	{ 0x800d, "multi-switching", "several adjustable switching signals" },
	{ 0x800e, "measurement-float", "measurement in floating point" },
	{ 0x800f, "sensor-control-wide", "sensor control in two octets" },
	{ 0x8010, "multi-teach-single", "single value teach of several signals" },
	{ 0x8011, "multi-teach-two-value", "two value teach of several signals" },
	{ 0x8012, "multi-teach-dynamic", "dynamic teach of several signals" },
	{ 0x8013, "object-detection", "signals are active below the setpoint" },
	{ 0x8014, "quantity-detection", "signals are active above the setpoint" },
	{ 0x8015, "absolute-detection", "signals are active beyond the setpoint, seen from zero" },
	{ 0x8016, "teach-window", "window teach" },
	{ 0x8017, "uncertainty", "uncertainty indication" },
	{ 0x8100, "extended-identification", "extended identification" },
	{ 0x8101, "locator", "the device can flash to be found" },
	{ 0x8102, "product-uri", "product URI" },
	{ 0x8103, "teach-recommended", "teach again after a replacement" },
	{ 0 },
};

/* clang-format on */

/* What the profiles were called before their release. */
static const struct word draft_ids[] = {
	{ 0x001c, "ssp-5.1", "" },
	{ 0x001d, "ssp-5.2", "" },
	{ 0 },
};

static const struct word commands[] = {
	{ 0x40, "teach_apply", "make the setpoint from both points" },
	{ 0x41, "teach_sp1", "teach SP1 from the present value" },
	{ 0x42, "teach_sp2", "teach SP2 from the present value" },
	{ 0x43, "teach_sp1_tp1", "take the first point for SP1" },
	{ 0x44, "teach_sp1_tp2", "take the second point for SP1" },
	{ 0x45, "teach_sp2_tp1", "take the first point for SP2" },
	{ 0x46, "teach_sp2_tp2", "take the second point for SP2" },
	{ 0x47, "teach_sp1_start", "start a dynamic teach of SP1" },
	{ 0x48, "teach_sp1_stop", "stop a dynamic teach of SP1" },
	{ 0x49, "teach_sp2_start", "start a dynamic teach of SP2" },
	{ 0x4a, "teach_sp2_stop", "stop a dynamic teach of SP2" },
	{ 0x4b, "teach_window", "teach a window around the present value" },
	{ 0x4f, "teach_cancel", "cancel the teach" },
	{ 0x7e, "locator_start", "start to flash" },
	{ 0x7f, "locator_stop", "stop flashing" },
	{ 0 },
};

static const struct word kinds[] = {
	{ IOLINK_FIELD_MEASUREMENT, "measurement", "measurement" },
	{ IOLINK_FIELD_SIGNAL, "signal", "switching signal" },
	{ IOLINK_FIELD_UNCERTAINTY, "uncertainty", "the sensor works at its margin" },
	{ IOLINK_FIELD_CONTROL, "control", "the sensing element is switched off" },
	{ IOLINK_FIELD_VENDOR, "vendor", "bits of the vendor's" },
	{ IOLINK_FIELD_PARAMETER, "parameter", "parameter" },
	{ 0 },
};

static const struct word statuses[] = {
	{ IOLINK_FIELD_OK, "ok", "valid" },
	{ IOLINK_FIELD_INVALID, "pd_invalid", "invalid data" },
	{ IOLINK_FIELD_NO_DATA, "no_data", "no data" },
	{ IOLINK_FIELD_ABOVE_RANGE, "oor_pos", "above the range" },
	{ IOLINK_FIELD_BELOW_RANGE, "oor_neg", "below the range" },
	{ IOLINK_FIELD_NOT_PERMITTED, "not_permitted", "a value that the profile forbids" },
	{ 0 },
};

static const struct word logics[] = {
	{ 0, "high", "high active" },
	{ 1, "low", "low active" },
	{ 0 },
};

static const struct word modes[] = {
	{ 0, "deactivated", "never active" },
	{ 1, "single_point", "switches at SP1" },
	{ 2, "window", "active between SP1 and SP2" },
	{ 3, "two_point", "switches on at one setpoint and off at the other" },
	{ 0 },
};

static const struct word teach_states[] = {
	{ IOLINK_TEACH_IDLE, "idle", "no teach has run" },
	{ IOLINK_TEACH_SUCCESS, "success", "SP1 is taught" },
	{ IOLINK_TEACH_SP2_SUCCESS, "sp2_success", "SP2 is taught" },
	{ IOLINK_TEACH_SP12_SUCCESS, "sp12_success", "SP1 and SP2 are taught" },
	{ IOLINK_TEACH_WAITING, "wait_for_command", "waiting for the next step" },
	{ IOLINK_TEACH_BUSY, "busy", "a step runs" },
	{ IOLINK_TEACH_ERROR, "error", "the teach has failed" },
	{ 0 },
};

static const struct word methods[] = {
	{ IOLINK_TEACH_SINGLE, "single", "single value teach" },
	{ IOLINK_TEACH_TWO_VALUE, "two_value", "two value teach" },
	{ IOLINK_TEACH_DYNAMIC, "dynamic", "dynamic teach" },
	{ IOLINK_TEACH_SINGLE_SP2, "single_sp2", "single value teach of SP2" },
	{ IOLINK_TEACH_TWO_VALUE_SP2, "two_value_sp2", "two value teach of SP2" },
	{ IOLINK_TEACH_DYNAMIC_SP2, "dynamic_sp2", "dynamic teach of SP2" },
	{ IOLINK_TEACH_WINDOW, "window", "window teach" },
	{ 0 },
};

static const struct word steps[] = {
	{ IOLINK_TEACH_FIRST, "first", "take the value or the first point, or start" },
	{ IOLINK_TEACH_SECOND, "second", "take the second point, or stop" },
	{ IOLINK_TEACH_APPLY, "apply", "make the setpoint from both points" },
	{ IOLINK_TEACH_CANCEL, "cancel", "leave the setpoints as they were" },
	{ 0 },
};

static const struct word activities[] = {
	{ IOLINK_SENSOR_IDLE, "idle", "idle" },
	{ IOLINK_SENSOR_READING, "reading", "reading" },
	{ IOLINK_SENSOR_WRITING, "writing", "writing" },
	{ IOLINK_SENSOR_TEACHING, "teaching", "teaching" },
	{ IOLINK_SENSOR_WAITING, "waiting", "waiting for the next step of a teach" },
	{ IOLINK_SENSOR_APPLYING, "applying", "applying a teach" },
	{ IOLINK_SENSOR_CANCELLING, "cancelling", "cancelling a teach" },
	{ IOLINK_SENSOR_BACKING_UP, "backing_up", "asking for a backup" },
	{ 0 },
};

static const struct word device_statuses[] = {
	{ 0, "ok", "the device works properly" },
	{ 1, "maintenance", "maintenance is required" },
	{ 2, "out_of_specification", "the device works outside its specification" },
	{ 3, "functional_check", "a functional check runs; the data is invalid for now" },
	{ 4, "failure", "the device has failed; the data is invalid" },
	{ 0 },
};

static const struct vocabulary {
	const char *what;
	const struct word *words;
	uint32_t max;
	uint32_t first_vendor, vendor_count;
} vocabularies[] = {
	[IOLINK_PROFILE_ENUM_ID] = { "profile or function class", ids, UINT16_MAX, 0, 0 },
	[IOLINK_PROFILE_ENUM_COMMAND] = { "command", commands, UINT8_MAX, 0x4c, 3 },
	[IOLINK_PROFILE_ENUM_FIELD_KIND] = { "kind", kinds, IOLINK_FIELD_PARAMETER, 0, 0 },
	[IOLINK_PROFILE_ENUM_FIELD_STATUS] = { "status", statuses, IOLINK_FIELD_NOT_PERMITTED, 0,
					       0 },
	[IOLINK_PROFILE_ENUM_LOGIC] = { "logic", logics, UINT8_MAX, 0x80, 0x80 },
	[IOLINK_PROFILE_ENUM_MODE] = { "mode", modes, UINT8_MAX, 0x80, 0x80 },
	[IOLINK_PROFILE_ENUM_TEACH_STATE] = { "teach state", teach_states, 15, 12, 4 },
	[IOLINK_PROFILE_ENUM_TEACH_METHOD] = { "teach method", methods, IOLINK_TEACH_WINDOW, 0, 0 },
	[IOLINK_PROFILE_ENUM_TEACH_STEP] = { "teach step", steps, IOLINK_TEACH_CANCEL, 0, 0 },
	[IOLINK_PROFILE_ENUM_ACTIVITY] = { "activity", activities, IOLINK_SENSOR_BACKING_UP, 0, 0 },
	[IOLINK_PROFILE_ENUM_DEVICE_STATUS] = { "device status", device_statuses, UINT8_MAX, 0, 0 },
};

static const struct vocabulary *vocabulary_of(enum iolink_profile_enum type)
{
	static const struct word end;
	static const struct vocabulary empty = { .what = "name", .words = &end };

	return (size_t)type < ARRAY_SIZE(vocabularies) ? &vocabularies[type] : &empty;
}

static const struct word *word_for(enum iolink_profile_enum type, uint32_t value)
{
	static const struct word vendor = { 0, "vendor", "defined by the vendor" };
	static const struct word unknown = { 0, "unknown", "unknown" };
	const struct vocabulary *vocabulary = vocabulary_of(type);

	for (const struct word *word = vocabulary->words; word->name; word++)
		if (word->value == value)
			return word;
	return value - vocabulary->first_vendor < vocabulary->vendor_count ? &vendor : &unknown;
}

const char *iol_id_name(uint16_t id)
{
	return word_for(IOLINK_PROFILE_ENUM_ID, id)->name;
}

/**
 * iolink_profile_enum_name() - get the word for a value of the profiles
 * @type: the enumeration
 * @value: one of its values, or one of its bits
 *
 * Return: a word that scripts can rely on; "vendor" in a vendor's range, or "unknown".
 */
const char *iolink_profile_enum_name(enum iolink_profile_enum type, uint32_t value)
{
	return word_for(type, value)->name;
}

/**
 * iolink_profile_enum_text() - get the meaning of a value of the profiles
 * @type: the enumeration
 * @value: one of its values, or one of its bits
 *
 * Return: a phrase for people, whose wording may change, or "unknown".
 */
const char *iolink_profile_enum_text(enum iolink_profile_enum type, uint32_t value)
{
	return word_for(type, value)->text;
}

/**
 * iolink_profile_enum_at() - walk through an enumeration of the profiles
 * @type: the enumeration
 * @index: from 0
 * @value: takes the value at @index
 *
 * Return: 0, or -1 with ENOENT past the last value.
 */
int iolink_profile_enum_at(enum iolink_profile_enum type, size_t index, uint32_t *value)
{
	const struct word *word = vocabulary_of(type)->words;

	while (word->name && index--)
		word++;
	if (!word->name)
		return iol_fail(NULL, NULL, ENOENT, "no such value");
	*value = word->value;
	return 0;
}

/* Without @prefix and any separator after it. */
static struct iol_span after(struct iol_span span, const char *prefix)
{
	size_t len = strlen(prefix);

	if (span.len <= len || !iol_span_is((struct iol_span){ span.start, len }, prefix))
		return span;
	if (strchr("-_ ", span.start[len]))
		len++;
	return (struct iol_span){ span.start + len, span.len - len };
}

static bool look_up(const struct word *words, struct iol_span span, uint32_t *value)
{
	for (const struct word *word = words; word->name; word++) {
		if (iol_span_is(after(span, "ssp"), after(iol_span_of(word->name), "ssp").start)) {
			*value = word->value;
			return true;
		}
	}
	return false;
}

/**
 * iolink_profile_parse_enum() - read a value of the profiles as a person writes it
 * @ctx: takes the error; may be NULL
 * @type: the enumeration
 * @text: a name or a number. A profile may be "SSP 4.1.1" or "4.1.1" too.
 * @value: takes the value. A number need not have a name.
 *
 * Return: 0; or -1 with EINVAL for an unknown name, or ERANGE for too large a number.
 */
int iolink_profile_parse_enum(struct iolink_context *ctx, enum iolink_profile_enum type,
			      const char *text, uint32_t *value)
{
	const struct vocabulary *vocabulary = vocabulary_of(type);
	struct iol_span span = iol_span_of(text);
	bool is_id = type == IOLINK_PROFILE_ENUM_ID;
	char known[320] = "";

	if (look_up(vocabulary->words, span, value) || (is_id && look_up(draft_ids, span, value)))
		return 0;
	if (span.len && isdigit((unsigned char)*span.start) && !strchr(text, '.'))
		return iolink_parse_number(ctx, text, vocabulary->max, value);
	for (const struct word *word = vocabulary->words; word->name && !is_id; word++)
		iol_append(known, sizeof(known), "%s%s", *known ? ", " : "", word->name);
	return iol_fail(ctx, NULL, EINVAL, "\"%s\" is no %s (%s)", iol_excerpt(span).text,
			vocabulary->what, is_id ? "such as ssp-4.1.1 or 0x0010" : known);
}

static bool is_digit_within(char digit, unsigned int max)
{
	return digit >= '1' && (unsigned int)(digit - '0') <= max;
}

/**
 * iolink_profile_parse_signal() - read the name of a switching signal
 * @ctx: takes the error; may be NULL
 * @text: as "ssc2.1" or "2.1"; "2" and "ssc.2" are SSC1.2. Also "default" and "all".
 * @signal: takes its number
 *
 * Return: 0, or -1 with EINVAL.
 */
int iolink_profile_parse_signal(struct iolink_context *ctx, const char *text, unsigned int *signal)
{
	struct iol_span span = after(after(iol_span_of(text), "ssc"), ".");
	const char *digits = span.start;

	if (iol_span_is(span, "default"))
		*signal = IOLINK_SIGNAL_DEFAULT;
	else if (iol_span_is(span, "all"))
		*signal = IOLINK_SIGNAL_ALL;
	else if (span.len == 1 && is_digit_within(digits[0], IOL_SIGNALS_IN_BLOCK))
		*signal = digits[0] - '0';
	else if (span.len == 3 && is_digit_within(digits[0], IOL_CHANNELS_MAX) &&
		 digits[1] == '.' && is_digit_within(digits[2], IOL_SIGNALS_IN_BLOCK))
		*signal = IOLINK_SIGNAL(digits[0] - '0', digits[2] - '0');
	else
		return iol_fail(ctx, NULL, EINVAL,
				"\"%s\" is no switching signal (1.1 to 4.8, default, all)",
				iol_excerpt(iol_span_of(text)).text);
	return 0;
}
