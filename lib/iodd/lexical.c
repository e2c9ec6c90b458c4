// SPDX-License-Identifier: LGPL-2.1-or-later
/* Numbers and octets to and from text, the same in every locale. */
#include <float.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "scalar.h"

/* The C library has this locale built in, so nothing is allocated. */
static locale_t enter_c_locale(void)
{
	return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_c_locale(locale_t previous)
{
	freelocale(uselocale(previous));
}

void iol_write(struct iol_writer *writer, const char *format, ...)
{
	bool has_room = writer->len < writer->size;
	locale_t previous = enter_c_locale();
	va_list args;

	va_start(args, format);
	writer->len += vsnprintf(has_room ? writer->text + writer->len : NULL,
				 has_room ? writer->size - writer->len : 0, format, args);
	va_end(args);
	leave_c_locale(previous);
}

static unsigned int digit_value(char c)
{
	if (c >= '0' && c <= '9')
		return c - '0';
	c |= 0x20;
	return c >= 'a' && c <= 'f' ? c - 'a' + 10 : 16;
}

static struct iol_span skip(struct iol_span span, size_t count)
{
	return (struct iol_span){ span.start + count, span.len - count };
}

static bool has_hex_prefix(struct iol_span span)
{
	return span.len > 2 && span.start[0] == '0' && (span.start[1] | 0x20) == 'x';
}

bool iol_parse_digits(struct iol_span span, unsigned int base, uint64_t *value)
{
	*value = 0;
	for (size_t i = 0; i < span.len; i++)
		if (digit_value(span.start[i]) >= base ||
		    __builtin_mul_overflow(*value, base, value) ||
		    __builtin_add_overflow(*value, digit_value(span.start[i]), value))
			return false;
	return span.len > 0;
}

bool iol_parse_integer(struct iol_span span, struct iol_integer *integer)
{
	integer->negative = span.len && span.start[0] == '-';
	if (integer->negative || (span.len && span.start[0] == '+'))
		span = skip(span, 1);
	if (has_hex_prefix(span))
		return iol_parse_digits(skip(span, 2), 16, &integer->magnitude);
	return iol_parse_digits(span, 10, &integer->magnitude);
}

bool iol_parse_real(struct iol_span span, double *value)
{
	char text[128], *end;
	locale_t previous;
	bool overflows;

	if (!span.len || span.len >= sizeof(text))
		return false;
	memcpy(text, span.start, span.len);
	text[span.len] = '\0';
	previous = enter_c_locale();
	errno = 0;
	*value = strtod(text, &end);
	overflows = errno == ERANGE && isinf(*value);
	leave_c_locale(previous);
	return !*end && !overflows;
}

static bool parse_float(struct iol_span span, uint64_t *bits)
{
	double value;

	if (!iol_parse_real(span, &value))
		return false;
	/* Vendors round the largest float up when they write it, as 3.403E38. */
	if (isfinite(value) && fabs(value) > FLT_MAX)
		value = copysign(FLT_MAX, value);
	*bits = iol_float_bits((float)value);
	return true;
}

bool iol_parse_bits(enum iolink_type kind, struct iol_span span, uint64_t *bits)
{
	struct iol_integer integer;

	switch (kind) {
	case IOLINK_TYPE_BOOLEAN:
		*bits = iol_span_is(span, "true") || iol_span_is(span, "1");
		return *bits || iol_span_is(span, "false") || iol_span_is(span, "0");
	case IOLINK_TYPE_UNSIGNED:
	case IOLINK_TYPE_SIGNED:
		return iol_parse_integer(span, &integer) && iol_integer_bits(kind, integer, bits);
	case IOLINK_TYPE_FLOAT:
		return parse_float(span, bits);
	case IOLINK_TYPE_TIME:
		return iol_parse_time(span, bits);
	case IOLINK_TYPE_TIME_SPAN:
		return iol_parse_time_span(span, bits);
	default:
		return false;
	}
}

int iol_parse_hex(struct iol_span span, uint8_t *data, size_t size)
{
	size_t count = 0;
	uint64_t octet;

	while (span.len && count <= size) {
		if (strchr(", :\t", span.start[0])) {
			span = skip(span, 1);
			continue;
		}
		if (has_hex_prefix(span))
			span = skip(span, 2);
		if (span.len < 2 ||
		    !iol_parse_digits((struct iol_span){ span.start, 2 }, 16, &octet))
			return -1;
		if (count < size)
			data[count] = octet;
		count++;
		span = skip(span, 2);
	}
	return (int)count;
}

size_t iol_utf8_len(const uint8_t *text, size_t len)
{
	static const uint32_t least[] = { [2] = 0x80, [3] = 0x800, [4] = 0x10000 };
	size_t need = text[0] >= 0xf0 ? 4 : text[0] >= 0xe0 ? 3 : 2;
	uint32_t point = text[0] & (0x7f >> need);

	if (text[0] < 0x80)
		return 1;
	if (text[0] < 0xc0 || text[0] > 0xf4 || need > len)
		return 0;
	for (size_t i = 1; i < need; i++) {
		if ((text[i] & 0xc0) != 0x80)
			return 0;
		point = point << 6 | (text[i] & 0x3f);
	}
	if (point < least[need] || point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff))
		return 0;
	return need;
}
