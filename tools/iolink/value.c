// SPDX-License-Identifier: GPL-2.0
/* Between the octets of a parameter and text. Numbers are big-endian on the wire. */
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "value.h"

static const struct value_type types[] = {
	{ "hex", VALUE_OCTETS, 0 },   { "text", VALUE_TEXT, 0 },    { "u8", VALUE_UNSIGNED, 1 },
	{ "u16", VALUE_UNSIGNED, 2 }, { "u32", VALUE_UNSIGNED, 4 }, { "u64", VALUE_UNSIGNED, 8 },
	{ "s8", VALUE_SIGNED, 1 },    { "s16", VALUE_SIGNED, 2 },   { "s32", VALUE_SIGNED, 4 },
	{ "s64", VALUE_SIGNED, 8 },   { "f32", VALUE_FLOAT, 4 },
};

union float_bits {
	float number;
	uint32_t bits;
};

const struct value_type *value_type_find(const char *name)
{
	char *names = NULL;

	for (size_t i = 0; i < ARRAY_SIZE(types); i++)
		if (!strcasecmp(types[i].name, name))
			return &types[i];
	for (size_t i = 0; i < ARRAY_SIZE(types); i++)
		names = join_text(names, format_text("%s", types[i].name));
	usage_error("type: '%s' is not one of %s", name, names);
}

static uint64_t all_ones(size_t len)
{
	return len < sizeof(uint64_t) ? (UINT64_C(1) << 8 * len) - 1 : UINT64_MAX;
}

static uint64_t parse_signed(const struct value_type *type, const char *text)
{
	int64_t max = (int64_t)(all_ones(type->len) >> 1), number;
	const char *digits = text + (*text == '-');
	char *end;

	errno = 0;
	number = strtoll(text, &end, strncasecmp(digits, "0x", 2) ? 10 : 16);
	if (!isdigit((unsigned char)*digits) || *end)
		usage_error("value: '%s' is not a number", text);
	if (errno || number > max || number < -max - 1)
		usage_error("value: %s is out of range (%" PRId64 " to %" PRId64 ")", text,
			    -max - 1, max);
	return number;
}

static uint32_t parse_float(const char *text)
{
	union float_bits value;
	char *end;

	/* strtof() alone would take spaces, "nan" and hexadecimal, which looks like octets. */
	errno = 0;
	value.number = strtof(text, &end);
	if (end == text || *end || text[strspn(text, "0123456789.eE+-")])
		usage_error("value: '%s' is not a number", text);
	if (errno && (isinf(value.number) || value.number == 0))
		usage_error("value: %s is out of the range of f32", text);
	return value.bits;
}

static uint64_t parse_bits(const struct value_type *type, const char *text)
{
	if (type->kind == VALUE_FLOAT)
		return parse_float(text);
	if (type->kind == VALUE_SIGNED)
		return parse_signed(type, text);
	return parse_number("value", text, 0, all_ones(type->len));
}

void value_parse(struct value *value, const struct value_type *type, const char *text)
{
	if (type->kind == VALUE_OCTETS) {
		value->len = *text ? parse_hex("value", text, value->data, IOLINK_ISDU_MAX) : 0;
	} else if (type->kind == VALUE_TEXT) {
		value->len = strlen(text);
		if (value->len > IOLINK_ISDU_MAX)
			usage_error("value: more than %d octets", IOLINK_ISDU_MAX);
		memcpy(value->data, text, value->len);
	} else {
		uint64_t bits = parse_bits(type, text);

		value->len = type->len;
		for (size_t i = value->len; i--; bits >>= 8)
			value->data[i] = bits;
	}
}

bool value_fits(const struct value *value, const struct value_type *type)
{
	return !type->len || type->len == value->len;
}

static uint64_t get_unsigned(const struct value *value)
{
	uint64_t bits = 0;

	for (size_t i = 0; i < value->len; i++)
		bits = bits << 8 | value->data[i];
	return bits;
}

static int64_t get_signed(const struct value *value)
{
	return (int64_t)(get_unsigned(value) | (value->data[0] & 0x80 ? ~all_ones(value->len) : 0));
}

static float get_float(const struct value *value)
{
	union float_bits wire = { .bits = get_unsigned(value) };

	return wire.number;
}

/* As few digits as read back to the same number: 0.1 rather than 0.100000001. */
static char *format_float(float number)
{
	for (int digits = 6;; digits++) {
		char *text = format_text("%.*g", digits, number);

		if (digits == 9 || strtof(text, NULL) == number)
			return text;
		free(text);
	}
}

char *value_format(const struct value *value, const struct value_type *type)
{
	switch (type->kind) {
	case VALUE_TEXT:
		return text_escape(value->data, text_trim(value->data, value->len));
	case VALUE_UNSIGNED:
		return format_text("%" PRIu64, get_unsigned(value));
	case VALUE_SIGNED:
		return format_text("%" PRId64, get_signed(value));
	case VALUE_FLOAT:
		return format_float(get_float(value));
	default:
		return format_hex(must(malloc(HEX_SIZE(value->len))), value->data, value->len);
	}
}

static void add_float(struct json_object *object, const char *key, float number)
{
	char *text = format_float(number);

	/* JSON has no infinity and no NaN. */
	if (isfinite(number))
		js_add(object, key, json_object_new_double_s(number, text));
	else
		js_null(object, key);
	free(text);
}

void js_value(struct json_object *object, const char *key, const struct value *value,
	      const struct value_type *type)
{
	char *text;

	switch (type->kind) {
	case VALUE_TEXT:
		text = text_to_utf8(value->data, text_trim(value->data, value->len));
		js_string(object, key, text);
		free(text);
		break;
	case VALUE_UNSIGNED:
		js_uint(object, key, get_unsigned(value));
		break;
	case VALUE_SIGNED:
		js_add(object, key, json_object_new_int64(get_signed(value)));
		break;
	case VALUE_FLOAT:
		add_float(object, key, get_float(value));
		break;
	default:
		js_hex(object, key, value->data, value->len);
	}
}
