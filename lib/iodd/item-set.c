// SPDX-License-Identifier: LGPL-2.1-or-later
/* Changing an item: from what a person writes to bits that its description allows. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "layout.h"

/* A unit may be typed without the signs that many keyboards lack. */
static void spell_out(char *to, size_t size, const char *from)
{
	static const struct {
		const char *sign, *word;
	} signs[] = {
		{ "\xc2\xb0", "deg" }, { "\xc2\xb5", "u" },  { "\xce\xbc", "u" },
		{ "\xc2\xb2", "^2" },  { "\xc2\xb3", "^3" }, { "\xce\xa9", "Ohm" },
	};
	struct iol_writer writer = { to, size, 0 };

	for (*to = '\0'; *from;) {
		size_t i = 0;

		while (i < ARRAY_SIZE(signs) && strncmp(from, signs[i].sign, 2) != 0)
			i++;
		if (i < ARRAY_SIZE(signs))
			iol_write(&writer, "%s", signs[i].word);
		else
			iol_write(&writer, "%c", *from);
		from += i < ARRAY_SIZE(signs) ? 2 : 1;
	}
}

static int refuse(const struct iolink_item *item, int errnum, const char *given)
{
	char allowed[384] = "";
	struct iol_writer writer = { allowed, sizeof(allowed), 0 };
	const char *fault = errnum == ERANGE   ? "is out of range" :
			    errnum == EDOM     ? "has a fraction, but a whole number is needed" :
			    errnum == ENOTUNIQ ? "names several values, so give raw:NUMBER" :
						 "is not one of its values";

	iol_write_allowed(&writer, item);
	return iol_fail(item->layout->ctx, iol_item_label(item), errnum == ERANGE ? ERANGE : EINVAL,
			"\"%s\" %s; allowed: %s%s", iol_excerpt(iol_span_of(given)).text, fault,
			allowed, writer.len < sizeof(allowed) ? "" : "...");
}

/* @error is 0 or a negative errno. */
static int store(struct iolink_item *item, int error, uint64_t bits, const char *given)
{
	if (!error && !iol_is_allowed(item->type, bits))
		error = -ERANGE;
	if (error)
		return refuse(item, -error, given);
	iol_item_put_bits(item, bits);
	return 0;
}

static int from_value(const struct iolink_item *item, double value, uint64_t *bits)
{
	enum iolink_type kind = item->type->kind;
	double raw = iol_item_unscale(item, value), whole = round(raw);
	bool is_rounded = fabs(raw - whole) > 1e-6;
	const struct iolink_choice *single;

	if (isnan(value) || iol_is_octets(item->type))
		return -EINVAL;
	if (kind == IOLINK_TYPE_TIME || kind == IOLINK_TYPE_TIME_SPAN)
		return iol_time_from_seconds(kind, value, bits) ? 0 : -ERANGE;
	if (kind == IOLINK_TYPE_FLOAT) {
		*bits = iol_float_bits((float)raw);
		return isinf((float)raw) && !isinf(value) ? -ERANGE : 0;
	}
	if (!(fabs(whole) < 0x1p64) ||
	    !iol_integer_bits(kind, (struct iol_integer){ (uint64_t)fabs(whole), whole < 0 }, bits))
		return -ERANGE;
	if (is_rounded && !iol_item_is_scaled(item))
		return -EDOM;
	/* Rounding must not turn a small number into a state such as "off". */
	single = iol_find_single(item->type, *bits);
	return is_rounded && single && single->name[0] ? -ERANGE : 0;
}

static int from_integer(const struct iolink_item *item, struct iol_integer integer, uint64_t *bits)
{
	if (item->type->kind == IOLINK_TYPE_FLOAT) {
		*bits = iol_float_bits((integer.negative ? -1.0F : 1.0F) *
				       (float)integer.magnitude);
		return 0;
	}
	if (!iol_is_integer(item->type) && item->type->kind != IOLINK_TYPE_BOOLEAN)
		return -EINVAL;
	return iol_integer_bits(item->type->kind, integer, bits) ? 0 : -ERANGE;
}

static int parse_name(const struct iol_type *type, struct iol_span text, uint64_t *bits)
{
	for (int exact = 1; text.len && exact >= 0; exact--) {
		size_t matches = 0;

		for (size_t i = 0; i < type->count; i++) {
			const struct iolink_choice *choice = &type->choices[i];

			if (choice->is_range || !iol_span_is(text, choice->name) ||
			    (exact && memcmp(text.start, choice->name, text.len) != 0))
				continue;
			*bits = iol_unorder(type->kind, choice->low);
			matches++;
		}
		if (matches)
			return matches > 1 ? -ENOTUNIQ : 0;
	}
	return -ENOENT;
}

static bool strip_prefix(struct iol_span *text, const char *prefix)
{
	size_t len = strlen(prefix);

	if (text->len <= len || memcmp(text->start, prefix, len) != 0)
		return false;
	*text = iol_trim(text->start + len, text->len - len);
	return true;
}

static bool strip_suffix(struct iol_span *text, const char *suffix)
{
	size_t len = suffix ? strlen(suffix) : 0;

	if (!len || text->len <= len || memcmp(text->start + text->len - len, suffix, len) != 0)
		return false;
	*text = iol_trim(text->start, text->len - len);
	return true;
}

static int parse_raw(const struct iolink_item *item, struct iol_span text, uint64_t *bits)
{
	struct iol_integer integer;
	double real;

	/* The pattern of a float, for what no decimal number says. */
	if (item->type->kind == IOLINK_TYPE_FLOAT && strip_prefix(&text, "0x"))
		return iol_parse_digits(text, 16, bits) ? 0 : -EINVAL;
	if (item->type->kind != IOLINK_TYPE_FLOAT && iol_parse_integer(text, &integer))
		return from_integer(item, integer, bits);
	if (iol_is_integer(item->type) && iol_parse_real(text, &real) && isfinite(real) &&
	    real != round(real))
		return -EDOM;
	return iol_parse_bits(item->type->kind, text, bits) ? 0 : -EINVAL;
}

/* As the display format writes it: "FB2Eh" or "0101 1010b". */
static bool parse_pattern(const struct iolink_item *item, struct iol_span text, uint64_t *bits)
{
	bool hex = item->scale->display == IOLINK_DISPLAY_HEX;
	struct iol_type container = *item->type;
	struct iol_span packed = {};
	char digits[64];

	if ((!hex && item->scale->display != IOLINK_DISPLAY_BINARY) ||
	    !strip_suffix(&text, hex ? "h" : "b"))
		return false;
	for (size_t i = 0; i < text.len; i++) {
		if (text.start[i] == ' ')
			continue;
		if (packed.len == sizeof(digits))
			return false;
		digits[packed.len++] = text.start[i];
	}
	packed.start = digits;
	container.bits = 8 * iol_lone_size(item->type);
	if (!iol_parse_digits(packed, hex ? 16 : 2, bits) ||
	    (container.bits < 64 && *bits >> container.bits))
		return false;
	*bits = iol_from_wire(&container, *bits);
	return true;
}

static int parse_number(const struct iolink_item *item, struct iol_span text, uint64_t *bits)
{
	struct iol_integer integer;
	char plain_unit[32];
	double value;

	spell_out(plain_unit, sizeof(plain_unit), item->unit ?: "");
	if (!strip_suffix(&text, item->unit))
		strip_suffix(&text, plain_unit);
	if (iol_is_integer(item->type) && !iol_item_is_scaled(item)) {
		if (parse_pattern(item, text, bits))
			return 0;
		/* A double would lose the low bits of a long one. */
		if (iol_parse_integer(text, &integer))
			return from_integer(item, integer, bits);
	}
	return iol_parse_real(text, &value) ? from_value(item, value, bits) : -EINVAL;
}

int iol_item_parse(const struct iolink_item *item, struct iol_span text, uint64_t *bits)
{
	int error;

	if (strip_prefix(&text, "raw:"))
		return parse_raw(item, text, bits);
	error = parse_name(item->type, text, bits);
	if (error != -ENOENT)
		return error;
	if (iol_is_number(item->type))
		return parse_number(item, text, bits);
	if (item->type->kind == IOLINK_TYPE_BOOLEAN && !item->type->count &&
	    (iol_span_is(text, "on") || iol_span_is(text, "off"))) {
		*bits = iol_span_is(text, "on");
		return 0;
	}
	return iol_parse_bits(item->type->kind, text, bits) ? 0 : -EINVAL;
}

static int set_octets(struct iolink_item *item, const char *text)
{
	size_t size = item->type->bits / 8, len = strlen(text);
	uint8_t octets[IOLINK_ISDU_MAX];
	int count;

	if (item->type->kind == IOLINK_TYPE_STRING) {
		if (len > size || !iol_string_is_valid(item->type, (const uint8_t *)text, len))
			return refuse(item, len > size ? ERANGE : EINVAL, text);
		iol_item_put_octets(item, (const uint8_t *)text, len);
		return 0;
	}
	count = iol_parse_hex(iol_span_of(text), octets, size);
	if (count != (int)size)
		return refuse(item, count < 0 ? EINVAL : ERANGE, text);
	iol_item_put_octets(item, octets, size);
	return 0;
}

/**
 * iolink_item_set_text() - set an item from what a person writes
 * @item: an item
 * @text: a value's name; a scaled number, with or without the unit; "raw:" and an unscaled number;
 *	or a string, octets or a time as iolink_item_format() writes them
 *
 * A name wins over a number that is spelt the same. A scaled number is rounded to the nearest raw
 * value, but never to a named one.
 *
 * Return: 0; or -1 with ERANGE or EINVAL, what is allowed in the message, and nothing changed.
 */
int iolink_item_set_text(struct iolink_item *item, const char *text)
{
	uint64_t bits = 0;
	int error;

	if (iol_is_octets(item->type))
		return set_octets(item, text);
	error = iol_item_parse(item, iol_span_of(text), &bits);
	return store(item, error, bits, text);
}

/**
 * iolink_item_set_value() - set an item to a measurement
 * @item: an item
 * @value: in the item's unit; seconds for a time
 *
 * Return: as iolink_item_set_text().
 */
int iolink_item_set_value(struct iolink_item *item, double value)
{
	uint64_t bits = 0;
	int error = from_value(item, value, &bits);
	char given[32] = "";

	if (error || !iol_is_allowed(item->type, bits))
		iol_write(&(struct iol_writer){ given, sizeof(given), 0 }, "%.15g", value);
	return store(item, error, bits, given);
}

int iol_item_set_integer(struct iolink_item *item, struct iol_integer integer)
{
	uint64_t bits = 0;
	int error = from_integer(item, integer, &bits);
	char given[32] = "";

	if (error || !iol_is_allowed(item->type, bits))
		iol_append(given, sizeof(given), "raw:%s%" PRIu64, integer.negative ? "-" : "",
			   integer.magnitude);
	return store(item, error, bits, given);
}

/**
 * iolink_item_set_unsigned() - set the raw value of a number or a boolean
 * @item: an item
 * @raw: the value, unscaled
 *
 * Return: as iolink_item_set_text().
 */
int iolink_item_set_unsigned(struct iolink_item *item, uint64_t raw)
{
	return iol_item_set_integer(item, (struct iol_integer){ raw, false });
}

/**
 * iolink_item_set_signed() - set the raw value of a number, which may be negative
 * @item: an item
 * @raw: the value, unscaled
 *
 * Return: as iolink_item_set_text().
 */
int iolink_item_set_signed(struct iolink_item *item, int64_t raw)
{
	uint64_t magnitude = raw < 0 ? -(uint64_t)raw : (uint64_t)raw;

	return iol_item_set_integer(item, (struct iol_integer){ magnitude, raw < 0 });
}
