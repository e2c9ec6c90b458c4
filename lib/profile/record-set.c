// SPDX-License-Identifier: LGPL-2.1-or-later
/* Setting the fields of a record. A refused value leaves it as it was. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "../iodd/scalar.h"
#include "record.h"

#define RAW_PREFIX "raw:"

static struct iolink_field *field_of(struct iolink_record *record, const char *id)
{
	const struct iolink_field *field = iolink_record_find_field(record, id);

	return field ? &record->fields[field - record->fields] : NULL;
}

static int fail_range(const struct iolink_field *field, double least, double most)
{
	int scale = iolink_field_get_scale(field);
	char range[80];
	struct iol_writer writer = { .text = range, .size = sizeof(range) };

	iol_write(&writer, "%.10g to %.10g", iol_apply_scale(least, scale),
		  iol_apply_scale(most, scale));
	return iol_fail(field->record->ctx, NULL, ERANGE, "%s takes %s", field->id, range);
}

static int put_raw(struct iolink_field *field, double raw)
{
	struct iolink_context *ctx = field->record->ctx;
	double most = ldexp(1, field->bits - (field->coding == IOL_SIGNED)) - 1;
	double least = field->coding == IOL_SIGNED ? -most - 1 : 0;

	if (field->coding == IOL_FLOAT) {
		most = FLT_MAX;
		least = -FLT_MAX;
	}
	if (field->never_negative)
		least = 0;
	if (!(raw >= least && raw <= most))
		return fail_range(field, least, most);
	if (field->coding == IOL_FLOAT) {
		iol_field_put(field, iol_float_bits((float)raw));
		return 0;
	}
	if (raw != floor(raw))
		return iol_fail(ctx, NULL, EINVAL, "%s takes whole numbers", field->id);
	if (field->named && field->names != IOLINK_PROFILE_ENUM_COMMAND &&
	    strcmp(iolink_profile_enum_name(field->names, (uint32_t)raw), "unknown") == 0)
		return iol_fail(ctx, NULL, ERANGE, "%s %u is reserved", field->id, (uint32_t)raw);
	iol_field_put(field, (uint32_t)(int64_t)raw);
	return 0;
}

static int put_value(struct iolink_field *field, double value)
{
	int scale = iolink_field_get_scale(field);
	double raw = iol_apply_scale(value, -scale);
	bool is_physical = scale || field->measure.unit_code;

	return put_raw(field, is_physical && field->coding != IOL_FLOAT ? round(raw) : raw);
}

/**
 * iolink_record_set_raw() - set a field to a number as it is sent
 * @record: a record
 * @id: the field's
 * @raw: the number
 *
 * Return: 0; or -1 with ENOENT for an unknown field, ERANGE for a number that it cannot hold or
 * that is reserved, and EINVAL for a fraction in an integer.
 */
int iolink_record_set_raw(struct iolink_record *record, const char *id, double raw)
{
	struct iolink_field *field = field_of(record, id);

	return field ? put_raw(field, raw) : -1;
}

/**
 * iolink_record_set_value() - set a field to a value in its unit
 * @record: a record
 * @id: the field's
 * @value: with a unit or a scale, it is rounded to the nearest step
 *
 * Return: 0, or -1 as iolink_record_set_raw() fails.
 */
int iolink_record_set_value(struct iolink_record *record, const char *id, double value)
{
	struct iolink_field *field = field_of(record, id);

	return field ? put_value(field, value) : -1;
}

static bool parse_number(struct iol_span span, double *number)
{
	struct iol_integer integer;

	if (!iol_parse_integer(span, &integer))
		return iol_parse_real(span, number);
	*number = integer.negative ? -(double)integer.magnitude : (double)integer.magnitude;
	return true;
}

/* Units differ by their case, as mPa and MPa do. */
static struct iol_span without_unit(struct iol_span span, const char *unit)
{
	size_t len = unit ? strlen(unit) : 0;

	if (!len || span.len <= len || memcmp(span.start + span.len - len, unit, len) != 0)
		return span;
	return iol_trim(span.start, span.len - len);
}

/**
 * iolink_record_set_text() - set a field to a value as a person writes it
 * @record: a record
 * @id: the field's
 * @text: a name such as "low"; a number with or without the field's unit; "raw:" and a number as it
 *	is sent; or for a single bit "true" or "false"
 *
 * Return: 0; or -1 with EINVAL for any other text, or as iolink_record_set_raw() fails.
 */
int iolink_record_set_text(struct iolink_record *record, const char *id, const char *text)
{
	struct iolink_field *field = field_of(record, id);
	struct iol_span span = iol_span_of(text);
	size_t prefix = strlen(RAW_PREFIX);
	const char *unit;
	uint32_t value;
	double number;

	if (!field)
		return -1;
	unit = iolink_field_get_unit(field);
	if (strncmp(span.start, RAW_PREFIX, prefix) == 0 &&
	    parse_number(iol_span_of(span.start + prefix), &number))
		return put_raw(field, number);
	if (parse_number(without_unit(span, unit), &number))
		return put_value(field, number);
	if (field->named)
		return iolink_profile_parse_enum(record->ctx, field->names, text, &value) ?
			       -1 :
			       put_raw(field, value);
	if (field->bits == 1 && (iol_span_is(span, "true") || iol_span_is(span, "false")))
		return put_raw(field, iol_span_is(span, "true"));
	return iol_fail(record->ctx, NULL, EINVAL, "%s takes a number%s%s, not \"%s\"", field->id,
			unit ? " in " : "", unit ? unit : "", iol_excerpt(span).text);
}
