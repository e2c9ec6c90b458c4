// SPDX-License-Identifier: LGPL-2.1-or-later
/* Words, numbers, times and octets as people write them, in any locale. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "internal.h"

/* From the largest down, and of one size the usual spelling first. */
static const struct {
	const char *name;
	uint64_t ns;
} units[] = {
	{ "s", IOLINK_SEC },
	{ "ms", IOLINK_MSEC },
	{ "us", IOLINK_USEC },
	{ "\xc2\xb5s", IOLINK_USEC }, /* micro sign */
	{ "\xce\xbcs", IOLINK_USEC }, /* Greek mu */
	{ "ns", 1 },
};

static bool is_space(char c)
{
	return c == ' ' || (c >= '\t' && c <= '\r');
}

static int fold(char c)
{
	if (c >= 'A' && c <= 'Z')
		return c - 'A' + 'a';
	return c == '_' ? '-' : c;
}

/* The value of a hexadecimal digit, or 16. */
static unsigned int digit_value(char c)
{
	if (c >= '0' && c <= '9')
		return c - '0';
	return fold(c) >= 'a' && fold(c) <= 'f' ? fold(c) - 'a' + 10 : 16;
}

static size_t count_digits(const char *text, unsigned int base)
{
	size_t count = 0;

	while (digit_value(text[count]) < base)
		count++;
	return count;
}

/* Saturates, so that the caller's range check catches an overflow. */
static uint64_t digits_value(const char *text, size_t count, unsigned int base)
{
	uint64_t value = 0;

	for (size_t i = 0; i < count; i++)
		if (__builtin_mul_overflow(value, base, &value) ||
		    __builtin_add_overflow(value, digit_value(text[i]), &value))
			return UINT64_MAX;
	return value;
}

static bool has_hex_prefix(const char *text)
{
	return text[0] == '0' && fold(text[1]) == 'x';
}

struct iol_span iol_trim(const char *start, size_t len)
{
	for (; len && is_space(*start); len--)
		start++;
	while (len && is_space(start[len - 1]))
		len--;
	return (struct iol_span){ start, len };
}

struct iol_span iol_span_of(const char *text)
{
	return iol_trim(text, strlen(text));
}

struct iol_excerpt iol_excerpt(struct iol_span span)
{
	struct iol_excerpt excerpt;
	size_t room = sizeof(excerpt.text) - sizeof("...");

	snprintf(excerpt.text, sizeof(excerpt.text), "%.*s%s",
		 (int)(span.len < room ? span.len : room), span.start,
		 span.len > room ? "..." : "");
	return excerpt;
}

bool iol_span_is(struct iol_span span, const char *word)
{
	if (strlen(word) != span.len)
		return false;
	for (size_t i = 0; i < span.len; i++)
		if (fold(span.start[i]) != fold(word[i]))
			return false;
	return true;
}

void iol_append(char *text, size_t size, const char *format, ...)
{
	size_t len = strlen(text);
	va_list args;

	va_start(args, format);
	vsnprintf(text + len, size - len, format, args);
	va_end(args);
}

void iol_append_time(char *text, size_t size, uint64_t ns)
{
	size_t unit = 0;
	uint64_t rest;

	if (!ns) {
		iol_append(text, size, "0");
		return;
	}
	while (ns < units[unit].ns)
		unit++;
	iol_append(text, size, "%" PRIu64, ns / units[unit].ns);
	rest = ns % units[unit].ns;
	if (rest)
		iol_append(text, size, ".");
	for (uint64_t place = units[unit].ns / 10; rest && place; rest %= place, place /= 10)
		iol_append(text, size, "%" PRIu64, rest / place);
	iol_append(text, size, "%s", units[unit].name);
}

int iol_parse_name(struct iolink_context *ctx, enum iolink_enum type, struct iol_span span,
		   uint32_t *value)
{
	char choices[384] = "";
	uint32_t candidate;

	for (size_t i = 0; !iolink_enum_at(type, i, &candidate); i++) {
		const char *name = iolink_enum_name(type, candidate);

		if (iol_span_is(span, name)) {
			*value = candidate;
			return 0;
		}
		iol_append(choices, sizeof(choices), "%s%s", i ? ", " : "", name);
	}
	return iol_fail(ctx, NULL, EINVAL, "'%s' is not one of %s", iol_excerpt(span).text,
			choices);
}

/**
 * iolink_parse_enum() - read the name of a value
 * @ctx: takes the error; may be NULL
 * @type: the enumeration
 * @text: what to parse
 * @value: takes the value
 *
 * Letter case and surrounding white space make no difference, nor does '_' for '-'.
 *
 * Return: 0, or -1 with EINVAL and a message that lists the names.
 */
int iolink_parse_enum(struct iolink_context *ctx, enum iolink_enum type, const char *text,
		      uint32_t *value)
{
	return iol_parse_name(ctx, type, iol_span_of(text), value);
}

/**
 * iolink_parse_number() - read a whole number
 * @ctx: takes the error; may be NULL
 * @text: decimal, or hexadecimal after "0x"; a leading zero does not make it octal
 * @max: the greatest one to accept
 * @value: takes the number
 *
 * Return: 0, or -1 with EINVAL for what is no number and ERANGE for one that is negative or
 * above @max.
 */
int iolink_parse_number(struct iolink_context *ctx, const char *text, uint32_t max, uint32_t *value)
{
	struct iol_span span = iol_span_of(text);
	bool negative = *span.start == '-';
	const char *digits = span.start + negative;
	unsigned int base = 10;
	uint64_t number;
	size_t count;

	if (has_hex_prefix(digits)) {
		base = 16;
		digits += 2;
	}
	count = count_digits(digits, base);
	if (!count || digits + count != span.start + span.len)
		return iol_fail(ctx, NULL, EINVAL, "'%s' is not a whole number",
				iol_excerpt(span).text);
	number = digits_value(digits, count, base);
	if (negative || number > max)
		return iol_fail(ctx, NULL, ERANGE, "%s is out of range (0 to %u)",
				iol_excerpt(span).text, max);
	*value = number;
	return 0;
}

/* In nanoseconds; 0 for what is no unit. */
static uint64_t unit_value(struct iol_span span)
{
	for (size_t i = 0; i < ARRAY_SIZE(units); i++)
		if (iol_span_is(span, units[i].name))
			return units[i].ns;
	return 0;
}

/**
 * iolink_parse_time() - read a duration
 * @ctx: takes the error; may be NULL
 * @text: a decimal number and one of s, ms, us and ns, such as "2.3ms"; only "0" needs no unit
 * @ns: takes the nanoseconds, which are exact
 *
 * Return: 0, or -1 with EINVAL for what is no time and ERANGE for one that is too long or finer
 * than a nanosecond.
 */
int iolink_parse_time(struct iolink_context *ctx, const char *text, int64_t *ns)
{
	struct iol_span span = iol_span_of(text);
	size_t whole = count_digits(span.start, 10);
	const char *fraction = span.start + whole + (span.start[whole] == '.');
	size_t places = count_digits(fraction, 10);
	uint64_t unit = iol_span_is(span, "0") ? 1 : unit_value(iol_span_of(fraction + places));
	uint64_t part = 0;
	int64_t total;

	if (!unit || !(whole + places))
		return iol_fail(ctx, NULL, EINVAL,
				"'%s' is not a time with a unit, such as 400us, 2.3ms or 5s",
				iol_excerpt(span).text);
	for (uint64_t i = 0, place = unit / 10; i < places; i++, place /= 10) {
		if (!place && fraction[i] != '0')
			return iol_fail(ctx, NULL, ERANGE, "%s is finer than a nanosecond",
					iol_excerpt(span).text);
		part += place * digit_value(fraction[i]);
	}
	if (__builtin_mul_overflow(digits_value(span.start, whole, 10), unit, &total) ||
	    __builtin_add_overflow(total, part, &total))
		return iol_fail(ctx, NULL, ERANGE, "%s is too long a time", iol_excerpt(span).text);
	*ns = total;
	return 0;
}

static const char *skip_separators(const char *text)
{
	while (is_space(*text) || *text == ':' || *text == ',')
		text++;
	return text;
}

/* Returns the number of octets, or -1. @data may be NULL. */
static long scan_octets(const char *text, uint8_t *data)
{
	long len = 0;

	for (text = skip_separators(text); *text; text = skip_separators(text)) {
		size_t count;

		if (has_hex_prefix(text))
			text += 2;
		count = count_digits(text, 16);
		if (!count || count % 2)
			return -1;
		for (; count; count -= 2, text += 2, len++)
			if (data)
				data[len] = digits_value(text, 2, 16);
	}
	return len;
}

/**
 * iolink_parse_octets() - read octets
 * @ctx: takes the error; may be NULL
 * @text: pairs of hexadecimal digits, such as "01ff", "0x01ff", "01 ff", "01:ff" or "0x01,
 *	0xff"; empty for none
 * @data: takes the octets; untouched on failure
 * @size: room in @data
 *
 * Return: the number of octets, or -1 with EINVAL for other text and EMSGSIZE for more than
 * @size octets.
 */
int iolink_parse_octets(struct iolink_context *ctx, const char *text, uint8_t *data, size_t size)
{
	struct iol_span span = iol_span_of(text);
	long len = scan_octets(text, NULL);

	if (len < 0)
		return iol_fail(ctx, NULL, EINVAL,
				"'%s' is not pairs of hexadecimal digits, such as 01ff",
				iol_excerpt(span).text);
	if ((size_t)len > size || len > INT32_MAX)
		return iol_fail(ctx, NULL, EMSGSIZE, "%ld octets are too many (at most %zu)", len,
				size);
	return (int)scan_octets(text, data);
}
