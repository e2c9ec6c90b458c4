// SPDX-License-Identifier: GPL-2.0
/* Numbers, times and octets on the command line. */
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include <iolink.h>

#include "cli.h"

#define DIGITS "0123456789"

static const char *skip_hex_prefix(const char *text)
{
	return strncasecmp(text, "0x", 2) ? text : text + 2;
}

uint64_t parse_number(const char *what, const char *text, uint64_t min, uint64_t max)
{
	const char *digits = skip_hex_prefix(text);
	bool hex = digits != text;
	uint64_t value;

	/* strtoull() alone would take signs and spaces, and a leading zero as octal. */
	if (!*digits || digits[strspn(digits, hex ? DIGITS "abcdefABCDEF" : DIGITS)])
		usage_error("%s: '%s' is not a number", what, text);
	errno = 0;
	value = strtoull(digits, NULL, hex ? 16 : 10);
	if (errno || value < min || value > max)
		usage_error("%s: %s is out of range (%" PRIu64 " to %" PRIu64 ")", what, text, min,
			    max);
	return value;
}

static uint64_t time_unit(const char *name)
{
	static const struct {
		const char *name;
		uint64_t ns;
	} units[] = {
		{ "ns", 1 },	       { "us", NSEC_PER_USEC },	     { "ms", NSEC_PER_MSEC },
		{ "s", NSEC_PER_SEC }, { "min", 60 * NSEC_PER_SEC }, { "h", 3600 * NSEC_PER_SEC },
	};

	for (size_t i = 0; i < ARRAY_SIZE(units); i++)
		if (!strcmp(units[i].name, name))
			return units[i].ns;
	return 0;
}

uint64_t parse_time(const char *what, const char *text, uint64_t min_ns, uint64_t max_ns)
{
	size_t whole = strspn(text, DIGITS);
	const char *fraction = text + whole + (text[whole] == '.');
	size_t decimals = strspn(fraction, DIGITS);
	uint64_t unit = time_unit(fraction + decimals);
	char low[TIME_SIZE], high[TIME_SIZE];
	uint64_t ns, part = 0;

	if (!strcmp(text, "0"))
		unit = 1;
	if (!unit || !(whole + decimals))
		usage_error("%s: '%s' is not a time such as 400us, 2.3ms or 5s", what, text);

	/* In integers, so that 2.3ms is exact. */
	while (decimals--)
		part = (part + (fraction[decimals] - '0') * unit) / 10;
	errno = 0;
	ns = whole ? strtoull(text, NULL, 10) : 0;
	if (errno || __builtin_mul_overflow(ns, unit, &ns) ||
	    __builtin_add_overflow(ns, part, &ns) || ns < min_ns || ns > max_ns)
		usage_error("%s: %s is out of range (%s to %s)", what, text,
			    format_time(low, min_ns), format_time(high, max_ns));
	return ns;
}

size_t parse_hex(const char *what, const char *text, uint8_t *octets, size_t max)
{
	struct iolink_context *ctx = must(iolink_context_new());
	int len = iolink_parse_octets(ctx, text, octets, max);

	if (len < 0)
		usage_error("%s: %s", what, iolink_error_get_message(iolink_get_error(ctx)));
	if (!len)
		usage_error("%s: there are no octets in '%s'", what, text);
	iolink_context_free(ctx);
	return len;
}

void parse_index(const char *text, uint16_t *index, uint8_t *subindex)
{
	const char *dot = strchrnul(text, '.');
	char *first = must(strndup(text, dot - text));

	*index = parse_number("index", first, 0, UINT16_MAX);
	*subindex = *dot ? parse_number("subindex", dot + 1, 0, UINT8_MAX) : 0;
	free(first);
}
