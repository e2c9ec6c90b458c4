// SPDX-License-Identifier: LGPL-2.1-or-later
/* Items as text (Table 2). */
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "layout.h"

#define REPLACEMENT "\xef\xbf\xbd"

static void write_string(struct iol_writer *writer, const uint8_t *text, size_t len)
{
	char valid[3 * IOLINK_ISDU_MAX + 1], *end = valid;

	for (size_t i = 0, step; i < len; i += step ?: 1) {
		step = iol_utf8_len(text + i, len - i);
		end = step ? mempcpy(end, text + i, step) : stpcpy(end, REPLACEMENT);
	}
	*end = '\0';
	iol_write(writer, "%s", valid);
}

static void write_octets(struct iol_writer *writer, const struct iolink_item *item, bool plain)
{
	uint8_t octets[IOLINK_ISDU_MAX];
	size_t len = iol_item_octets(item, item->layout->data, octets);

	if (item->type->kind == IOLINK_TYPE_STRING)
		write_string(writer, octets, len);
	else
		for (size_t i = 0; i < len; i++)
			iol_write(writer, plain ? "%02x" : i ? ",0x%02X" : "0x%02X", octets[i]);
}

static void write_real(struct iol_writer *writer, double value, int digits)
{
	if (isnan(value))
		iol_write(writer, "NaN");
	else if (isinf(value))
		iol_write(writer, value < 0 ? "-INF" : "INF");
	else
		iol_write(writer, "%.*g", digits, value);
}

static void write_raw(struct iol_writer *writer, const struct iolink_item *item, uint64_t bits)
{
	static const struct iol_scale none = { .gradient = 1 };
	const struct iolink_item plain = { .type = item->type, .scale = &none };

	switch (item->type->kind) {
	case IOLINK_TYPE_BOOLEAN:
		iol_write(writer, bits ? "true" : "false");
		break;
	case IOLINK_TYPE_SIGNED:
		iol_write(writer, "%" PRId64, (int64_t)bits);
		break;
	case IOLINK_TYPE_FLOAT:
		write_real(writer, iol_item_scale(&plain, bits), FLT_DECIMAL_DIG);
		break;
	case IOLINK_TYPE_TIME:
		iol_write_time(writer, bits, true);
		break;
	case IOLINK_TYPE_TIME_SPAN:
		iol_write_time_span(writer, bits, true);
		break;
	default:
		iol_write(writer, "%" PRIu64, bits);
	}
}

/* Twelve digits hide that a gradient such as 0.000166666666666667 is itself rounded. */
static void write_value(struct iol_writer *writer, const struct iolink_item *item, uint64_t bits)
{
	if (iol_item_is_scaled(item))
		write_real(writer, iol_item_scale(item, bits), 12);
	else
		write_raw(writer, item, bits);
}

static void write_decimals(struct iol_writer *writer, const struct iolink_item *item, uint64_t bits)
{
	int decimals = (int)item->scale->decimals;
	double value = iol_item_scale(item, bits), power = pow(10, decimals);

	if (iol_is_integer(item->type) && !iol_item_is_scaled(item)) {
		write_raw(writer, item, bits);
		iol_write(writer, "%.*s", decimals ? decimals + 1 : 0, ".000000000");
	} else if (!isfinite(value)) {
		write_real(writer, value, 0);
	} else if (fabs(value) >= 1e15) {
		iol_write(writer, "%.*e", decimals, value);
	} else {
		/* Away from zero, also where the double lies just short of the midpoint. */
		value = round(value * power * (1 + 2 * DBL_EPSILON)) / power;
		iol_write(writer, "%.*f", decimals, value == 0 ? 0 : value);
	}
}

static void write_pattern(struct iol_writer *writer, const struct iolink_item *item, uint64_t bits)
{
	bool hex = item->scale->display == IOLINK_DISPLAY_HEX;

	for (int shift = 8 * (int)iol_lone_size(item->type) - 4; shift >= 0; shift -= 4) {
		unsigned int nibble = bits >> shift & 0xf;

		if (hex)
			iol_write(writer, "%X", nibble);
		else
			iol_write(writer, "%u%u%u%u%s", nibble >> 3, nibble >> 2 & 1,
				  nibble >> 1 & 1, nibble & 1, shift ? " " : "");
	}
	iol_write(writer, hex ? "h" : "b");
}

static void write_display(struct iol_writer *writer, const struct iolink_item *item, uint64_t bits)
{
	enum iolink_display display = item->scale->display;

	if (item->type->kind == IOLINK_TYPE_TIME)
		iol_write_time(writer, bits, false);
	else if (item->type->kind == IOLINK_TYPE_TIME_SPAN)
		iol_write_time_span(writer, bits, false);
	else if (item->type->kind == IOLINK_TYPE_BOOLEAN && display == IOLINK_DISPLAY_DECIMAL)
		iol_write(writer, "%" PRIu64, bits);
	else if (iol_is_integer(item->type) && !iol_item_is_scaled(item) &&
		 (display == IOLINK_DISPLAY_HEX || display == IOLINK_DISPLAY_BINARY))
		write_pattern(writer, item, bits);
	else if (item->scale->decimals >= 0)
		write_decimals(writer, item, bits);
	else
		write_value(writer, item, bits);
}

static void write_unit(struct iol_writer *writer, const struct iolink_item *item)
{
	if (item->unit && item->unit[0])
		iol_write(writer, " %s", item->unit);
}

static bool reads_back(const struct iolink_item *item, const char *text, uint64_t bits)
{
	uint64_t parsed;

	return !iol_item_parse(item, iol_span_of(text), &parsed) && parsed == bits;
}

static void write_exact(struct iol_writer *writer, const struct iolink_item *item, uint64_t bits)
{
	const char *name = iolink_item_get_text(item);
	char text[64];

	if (name && strlen(name) < IOLINK_ITEM_TEXT_SIZE && reads_back(item, name, bits)) {
		iol_write(writer, "%s", name);
		return;
	}
	write_value(&(struct iol_writer){ text, sizeof(text), 0 }, item, bits);
	if (!name && reads_back(item, text, bits)) {
		iol_write(writer, "%s", text);
		return;
	}
	iol_write(writer, "raw:");
	if (item->type->kind == IOLINK_TYPE_FLOAT)
		iol_write(writer, "0x%08" PRIx64, bits);
	else
		write_raw(writer, item, bits);
}

static void write_range(struct iol_writer *writer, const struct iolink_item *item, uint64_t low,
			uint64_t high)
{
	bool falls = item->scale->gradient < 0;

	write_value(writer, item, falls ? high : low);
	if (low != high) {
		iol_write(writer, " to ");
		write_value(writer, item, falls ? low : high);
	}
	write_unit(writer, item);
}

static void write_choices(struct iol_writer *writer, const struct iolink_item *item)
{
	const struct iol_type *type = item->type;
	const char *separator = "";

	/* Ranges come first, so that they are not lost when a long list is cut. */
	for (size_t i = 0; i < 2 * (size_t)type->count; i++) {
		const struct iolink_choice *choice = &type->choices[i % type->count];

		if (choice->is_range != (i < type->count))
			continue;
		iol_write(writer, "%s", separator);
		separator = ", ";
		if (!choice->is_range && choice->name[0])
			iol_write(writer, "%s", choice->name);
		else
			write_range(writer, item, iol_unorder(type->kind, choice->low),
				    iol_unorder(type->kind, choice->high));
	}
}

void iol_write_allowed(struct iol_writer *writer, const struct iolink_item *item)
{
	const struct iol_type *type = item->type;

	if (type->count) {
		write_choices(writer, item);
	} else if (type->restricted) {
		iol_write(writer, "nothing");
	} else if (iol_is_integer(type)) {
		write_range(writer, item, iol_type_min(type), iol_type_max(type));
	} else if (type->kind == IOLINK_TYPE_FLOAT) {
		write_range(writer, item, iol_float_bits(-FLT_MAX), iol_float_bits(FLT_MAX));
	} else if (type->kind == IOLINK_TYPE_BOOLEAN) {
		iol_write(writer, "false, true");
	} else if (type->kind == IOLINK_TYPE_STRING) {
		iol_write(writer, "up to %d octets of %s", type->bits / 8,
			  type->ascii ? "ASCII" : "UTF-8");
	} else if (type->kind == IOLINK_TYPE_OCTETS) {
		iol_write(writer, "%d octets in hexadecimal", type->bits / 8);
	} else if (type->kind == IOLINK_TYPE_TIME) {
		iol_write(writer, "1984-01-01 00:00:00 to 2120-02-07 06:28:15");
	} else {
		iol_write(writer, "-24855 03:14:08 to 24855 03:14:07, or seconds");
	}
}

static void write_item(struct iol_writer *writer, const struct iolink_item *item,
		       enum iolink_format format)
{
	const char *name = iolink_item_get_text(item);
	uint64_t bits = iol_item_bits(item);

	if (format == IOLINK_FORMAT_ALLOWED) {
		iol_write_allowed(writer, item);
	} else if (iol_is_octets(item->type)) {
		write_octets(writer, item, format >= IOLINK_FORMAT_EXACT);
	} else if (format == IOLINK_FORMAT_EXACT) {
		write_exact(writer, item, bits);
	} else if (format == IOLINK_FORMAT_RAW || (format == IOLINK_FORMAT_VALUE && name)) {
		write_raw(writer, item, bits);
	} else if (format == IOLINK_FORMAT_VALUE) {
		write_value(writer, item, bits);
	} else if (name) {
		iol_write(writer, "%s", name);
	} else {
		write_display(writer, item, bits);
		if (format == IOLINK_FORMAT_WITH_UNIT)
			write_unit(writer, item);
	}
}

/* Leaves no half of a character at the end of a text that was cut. */
static void cut_whole(char *text, size_t len)
{
	size_t last = len;

	while (last && (text[--last] & 0xc0) == 0x80)
		;
	if (len && !iol_utf8_len((const uint8_t *)text + last, len - last))
		text[last] = '\0';
}

/**
 * iolink_item_format() - write an item as text
 * @item: an item
 * @format: what to write
 * @text: takes valid UTF-8, the same in every locale; may be NULL if @size is 0
 * @size: the room there
 *
 * A float can be "NaN", "INF" or "-INF". Octets of a string that are not UTF-8 become U+FFFD.
 * Nothing is allocated.
 *
 * Return: the length of the whole text, as snprintf() has it; or -1 with EINVAL for no format.
 */
int iolink_item_format(const struct iolink_item *item, enum iolink_format format, char *text,
		       size_t size)
{
	struct iol_writer writer = { text, size, 0 };

	if ((size_t)format > IOLINK_FORMAT_ALLOWED)
		return iol_fail(item->layout->ctx, NULL, EINVAL, "unknown format %d", format);
	write_item(&writer, item, format);
	if (size && writer.len >= size)
		cut_whole(text, size - 1);
	return (int)writer.len;
}
