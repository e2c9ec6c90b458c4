// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading the fields of a record. Nothing here allocates. */
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../iodd/scalar.h"
#include "record.h"

#define FLOAT_SIGN 0x80000000
/* Beyond this, a number is written with an exponent. */
#define PLAIN_SCALE_MAX 15

/* Limits of the magnitude; for floats, of its bit pattern. */
struct limits {
	uint32_t valid;
	uint32_t first_beyond, last_beyond;
	uint32_t first_no_data, last_no_data;
};

static const struct limits int16_limits = { 32000, 32760, 32760, 32764, 32764 };
static const struct limits int32_limits = { 2147482880, 2147483640, 2147483640, 2147483644,
					    2147483644 };
static const struct limits float_limits = { 0x7f000000, 0x7f400000, 0x7f4fffff, 0x7f700000,
					    0x7f7fffff };

uint32_t iol_field_bits(const struct iolink_field *field)
{
	return iol_get_bits(field->record->octets, field->record->len, field->offset, field->bits);
}

void iol_field_put(struct iolink_field *field, uint32_t bits)
{
	iol_put_bits(field->record->octets, field->record->len, field->offset, field->bits, bits);
	field->set = true;
}

static int64_t integer_of(const struct iolink_field *field)
{
	int64_t bits = iol_field_bits(field);

	if (field->coding == IOL_SIGNED && bits >> (field->bits - 1))
		bits -= INT64_C(1) << field->bits;
	return bits;
}

/* A negative power of ten is inexact, so this divides: 2345 and -2 give the 23.45 of a compiler. */
double iol_apply_scale(double number, int scale)
{
	return scale < 0 ? number / pow(10, -scale) : number * pow(10, scale);
}

static enum iolink_field_status classify(const struct limits *limits, uint32_t magnitude,
					 bool negative)
{
	if (magnitude <= limits->valid)
		return IOLINK_FIELD_OK;
	if (magnitude >= limits->first_beyond && magnitude <= limits->last_beyond)
		return negative ? IOLINK_FIELD_BELOW_RANGE : IOLINK_FIELD_ABOVE_RANGE;
	if (!negative && magnitude >= limits->first_no_data && magnitude <= limits->last_no_data)
		return IOLINK_FIELD_NO_DATA;
	return IOLINK_FIELD_NOT_PERMITTED;
}

/**
 * iolink_field_get_status() - tell whether a field has a value
 * @field: a field
 *
 * Return: %IOLINK_FIELD_OK, or why not. Invalid data overrides all other reasons.
 */
enum iolink_field_status iolink_field_get_status(const struct iolink_field *field)
{
	uint32_t bits = iol_field_bits(field);
	int64_t number = integer_of(field);

	if (!field->record->valid && !field->set)
		return IOLINK_FIELD_INVALID;
	if (field->absent)
		return IOLINK_FIELD_NO_DATA;
	if (!field->has_substitutes)
		return isfinite(iolink_field_get_raw(field)) ? IOLINK_FIELD_OK :
							       IOLINK_FIELD_NOT_PERMITTED;
	if (field->coding == IOL_FLOAT)
		return classify(&float_limits, bits & ~FLOAT_SIGN, bits & FLOAT_SIGN);
	return classify(field->bits == 16 ? &int16_limits : &int32_limits, llabs(number),
			number < 0);
}

/**
 * iolink_field_get_raw() - get the number of a field as it is sent
 * @field: a field
 *
 * Return: the number, exactly and whatever the status: it may be a code for "no data".
 */
double iolink_field_get_raw(const struct iolink_field *field)
{
	if (field->coding == IOL_FLOAT)
		return iol_bits_to_double(IOLINK_TYPE_FLOAT, iol_field_bits(field));
	return (double)integer_of(field);
}

/**
 * iolink_field_get_scale() - get the power of ten between a field's raw number and its value
 * @field: a field
 *
 * Return: -128 to 127. That of a measurement travels with it; that of a setpoint is its channel's.
 */
int iolink_field_get_scale(const struct iolink_field *field)
{
	const struct iolink_record *record = field->record;

	if (field->scale_follows)
		return (int8_t)iol_get_bits(record->octets, record->len,
					    field->offset - IOL_SCALE_BITS, IOL_SCALE_BITS);
	return field->coding == IOL_FLOAT ? 0 : field->measure.scale;
}

/**
 * iolink_field_get_value() - get the value of a field, in its unit
 * @field: a field
 *
 * Return: the value, or NaN unless the status is ok. A signal gives 0 or 1.
 */
double iolink_field_get_value(const struct iolink_field *field)
{
	return iolink_field_get_value_or(field, NAN);
}

/**
 * iolink_field_get_value_or() - get the value of a field, or a substitute
 * @field: a field
 * @substitute: for any status but ok; it is not scaled
 *
 * Return: the value in the field's unit, or @substitute.
 */
double iolink_field_get_value_or(const struct iolink_field *field, double substitute)
{
	if (iolink_field_get_status(field) != IOLINK_FIELD_OK)
		return substitute;
	return iol_apply_scale(iolink_field_get_raw(field), iolink_field_get_scale(field));
}

/**
 * iolink_field_get_raw_or() - get the raw number of a field, or a substitute
 * @field: a field
 * @substitute: for any status but ok
 *
 * Return: the number as it is sent, or @substitute.
 */
double iolink_field_get_raw_or(const struct iolink_field *field, double substitute)
{
	return iolink_field_get_status(field) == IOLINK_FIELD_OK ? iolink_field_get_raw(field) :
								   substitute;
}

/**
 * iolink_field_get_text() - get the name of a field's value
 * @field: a field
 *
 * Return: as iolink_profile_enum_name() for a logic, mode, state or command that is ok; else NULL.
 */
const char *iolink_field_get_text(const struct iolink_field *field)
{
	if (!field->named || iolink_field_get_status(field) != IOLINK_FIELD_OK)
		return NULL;
	return iolink_profile_enum_name(field->names, iol_field_bits(field));
}

static void write_decimal(struct iol_writer *writer, int64_t number, int scale)
{
	char digits[IOLINK_FIELD_TEXT_SIZE] = "";
	int whole;

	if (abs(scale) > PLAIN_SCALE_MAX) {
		iol_write(writer, "%llde%d", (long long)number, scale);
		return;
	}
	if (scale >= 0) {
		iol_write(writer, "%lld%.*d", (long long)number, number ? scale : 0, 0);
		return;
	}
	iol_append(digits, sizeof(digits), "%0*lld", 1 - scale, llabs(number));
	whole = (int)strlen(digits) + scale;
	iol_write(writer, "%s%.*s.%s", number < 0 ? "-" : "", whole, digits, digits + whole);
}

/* With the fewest digits that give this float again. */
static void write_float(struct iol_writer *writer, double number)
{
	int digits = FLT_DIG;

	for (; digits < FLT_DECIMAL_DIG; digits++) {
		char text[32];
		struct iol_writer trial = { .text = text, .size = sizeof(text) };
		double again;

		iol_write(&trial, "%.*g", digits, number);
		if (iol_parse_real(iol_span_of(text), &again) && (float)again == (float)number)
			break;
	}
	iol_write(writer, "%.*g", digits, number);
}

/**
 * iolink_field_format() - write the value of a field
 * @field: a field
 * @text: takes a number such as "23.45", a name such as "low", or the name of the status
 * @size: room in @text; %IOLINK_FIELD_TEXT_SIZE is enough for any
 *
 * A number has the decimals of its scale, in any locale. iolink_record_set_text() takes it back.
 *
 * Return: the length, or -1 with ENOBUFS for too little room.
 */
int iolink_field_format(const struct iolink_field *field, char *text, size_t size)
{
	enum iolink_field_status status = iolink_field_get_status(field);
	const char *name = iolink_field_get_text(field);
	struct iol_writer writer = { .text = text, .size = size };
	uint32_t value;

	if (status != IOLINK_FIELD_OK)
		iol_write(&writer, "%s",
			  iolink_profile_enum_name(IOLINK_PROFILE_ENUM_FIELD_STATUS, status));
	else if (name && !iolink_profile_parse_enum(NULL, field->names, name, &value))
		iol_write(&writer, "%s", name);
	else if (field->coding == IOL_FLOAT)
		write_float(&writer, iolink_field_get_raw(field));
	else
		write_decimal(&writer, integer_of(field), iolink_field_get_scale(field));
	if (writer.len >= size)
		return iol_fail(field->record->ctx, NULL, ENOBUFS,
				"%s has %zu characters, and there is room for %zu", field->id,
				writer.len, size);
	return (int)writer.len;
}

/**
 * iolink_field_get_id() - get the name of a field
 * @field: a field
 *
 * Return: a word that scripts can rely on, as "mdc1", "ssc1.2" or "hysteresis".
 */
const char *iolink_field_get_id(const struct iolink_field *field)
{
	return field->id;
}

/**
 * iolink_field_get_kind() - tell what a field holds
 * @field: a field
 *
 * Return: the kind.
 */
enum iolink_field_kind iolink_field_get_kind(const struct iolink_field *field)
{
	return field->kind;
}

/**
 * iolink_field_get_channel() - tell which sensing element a field belongs to
 * @field: a field
 *
 * Return: 1 to 4, or 0 for none.
 */
unsigned int iolink_field_get_channel(const struct iolink_field *field)
{
	return field->channel;
}

/**
 * iolink_field_get_signal() - tell which switching signal a field belongs to
 * @field: a field
 *
 * Return: the signal's number, or 0 for none.
 */
unsigned int iolink_field_get_signal(const struct iolink_field *field)
{
	return field->signal;
}

/**
 * iolink_field_get_bit_offset() - tell where a field is
 * @field: a field
 *
 * Return: the place of its lowest bit; 0 is the lowest bit of the last octet.
 */
uint32_t iolink_field_get_bit_offset(const struct iolink_field *field)
{
	return field->offset;
}

/**
 * iolink_field_get_bit_length() - tell how wide a field is
 * @field: a field
 *
 * Return: 1 to 32 bits, without those of a scale.
 */
uint32_t iolink_field_get_bit_length(const struct iolink_field *field)
{
	return field->bits;
}

/**
 * iolink_field_is_float() - tell how a field is coded
 * @field: a field
 *
 * Return: true for a float of 32 bits, false for an integer.
 */
bool iolink_field_is_float(const struct iolink_field *field)
{
	return field->coding == IOL_FLOAT;
}

/**
 * iolink_field_get_unit_code() - get the code of a field's unit
 * @field: a field
 *
 * Return: as 1001 for °C; or 0 if it has none, or the channel's descriptor is not known.
 */
uint32_t iolink_field_get_unit_code(const struct iolink_field *field)
{
	return field->measure.unit_code;
}

/**
 * iolink_field_get_unit() - get the symbol of a field's unit
 * @field: a field
 *
 * Return: the symbol in UTF-8; or NULL without a unit, or for an unknown code.
 */
const char *iolink_field_get_unit(const struct iolink_field *field)
{
	const char *symbol = iolink_unit_symbol(field->measure.unit_code);

	return symbol && *symbol ? symbol : NULL;
}
