// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * TimeT and TimeSpanT count 2^-32 s. A TimeT counts from 1900 and wraps in 2036: what would lie
 * before 1984 lies after the wrap. The calendar is done here because time_t may have 32 bits.
 */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "scalar.h"

#define TICKS	     4294967296.0
#define WRAP	     (UINT64_C(1) << 32)
#define SECONDS_1970 UINT64_C(2208988800)
#define SECONDS_1984 UINT64_C(0x9dff4400)
#define DAY	     86400

static unsigned int days_of_month(uint64_t year, uint64_t month)
{
	static const uint8_t days[] = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };

	return days[month - 1] + (month == 2 && !(year % 4) && (year % 100 || !(year % 400)));
}

static unsigned int days_of_year(uint64_t year)
{
	return 365 - 28 + days_of_month(year, 2);
}

static uint64_t seconds_since_1900(uint64_t bits)
{
	return (bits >> 32) + (bits >> 32 < SECONDS_1984 ? WRAP : 0);
}

static bool take(struct iol_span *span, const char *characters)
{
	if (!span->len || !strchr(characters, span->start[0]))
		return false;
	span->start++;
	span->len--;
	return true;
}

static struct iol_span take_digits(struct iol_span *span)
{
	struct iol_span digits = { span->start, 0 };

	while (take(span, "0123456789"))
		digits.len++;
	return digits;
}

static bool take_number(struct iol_span *span, uint64_t max, uint64_t *value)
{
	return iol_parse_digits(take_digits(span), 10, value) && *value <= max;
}

/* The ticks can round up to a whole second. */
static bool take_fraction(struct iol_span *span, uint64_t *ticks)
{
	struct iol_span digits;
	uint64_t value;

	*ticks = 0;
	if (!take(span, "."))
		return true;
	digits = take_digits(span);
	if (!iol_parse_digits(digits, 10, &value))
		return false;
	*ticks = llround((double)value / pow(10, (double)digits.len) * TICKS);
	return true;
}

static bool take_clock(struct iol_span *span, uint64_t *seconds)
{
	uint64_t hour, minute, second;

	if (!take_number(span, 23, &hour) || !take(span, ":") || !take_number(span, 59, &minute) ||
	    !take(span, ":") || !take_number(span, 59, &second))
		return false;
	*seconds += (hour * 60 + minute) * 60 + second;
	return true;
}

static bool make_time(uint64_t seconds, uint64_t ticks, uint64_t *bits)
{
	seconds += ticks >> 32;
	*bits = seconds << 32 | (uint32_t)ticks;
	return seconds >= SECONDS_1984 && seconds < SECONDS_1984 + WRAP;
}

bool iol_parse_time(struct iol_span span, uint64_t *bits)
{
	uint64_t year, month, day, seconds, ticks = 0;

	if (!take_number(&span, 9999, &year) || !take(&span, "-") ||
	    !take_number(&span, 12, &month) || !month || !take(&span, "-") ||
	    !take_number(&span, days_of_month(year, month), &day) || !day)
		return false;
	while (--month)
		day += days_of_month(year, month);
	while (year > 1900)
		day += days_of_year(--year);
	seconds = (day - 1) * DAY;
	if (take(&span, "T ") && (!take_clock(&span, &seconds) || !take_fraction(&span, &ticks)))
		return false;
	take(&span, "Z");
	return !span.len && make_time(seconds, ticks, bits);
}

/* As "PT90.5S", "90.5", "00:01:30.5" or "2 00:01:30.5", with or without a sign. */
bool iol_parse_time_span(struct iol_span span, uint64_t *bits)
{
	struct iol_integer span_ticks = { .negative = take(&span, "-") };
	uint64_t seconds = 0, ticks;

	if (!span_ticks.negative)
		take(&span, "+");
	if (memchr(span.start, ':', span.len)) {
		if (memchr(span.start, ' ', span.len) &&
		    (!take_number(&span, INT32_MAX, &seconds) || !take(&span, " ")))
			return false;
		seconds *= DAY;
		if (!take_clock(&span, &seconds))
			return false;
	} else if ((take(&span, "P") && !take(&span, "T")) ||
		   !take_number(&span, UINT32_MAX, &seconds)) {
		return false;
	}
	if (!take_fraction(&span, &ticks) || seconds > WRAP / 2)
		return false;
	take(&span, "Ss");
	span_ticks.magnitude = (seconds << 32) + ticks;
	return !span.len && iol_integer_bits(IOLINK_TYPE_SIGNED, span_ticks, bits);
}

struct decimal_time {
	uint64_t seconds, fraction;
	int digits;
};

static struct decimal_time to_decimal(uint64_t seconds, uint32_t ticks, bool exact)
{
	uint64_t ms = llround(ticks / TICKS * 1000);

	if (exact && llround((double)ms / 1000 * TICKS) != ticks)
		return (struct decimal_time){ seconds, llround(ticks / TICKS * 1e10), 10 };
	return (struct decimal_time){ seconds + ms / 1000, ms % 1000, 3 };
}

static void write_clock(struct iol_writer *writer, struct decimal_time time)
{
	unsigned int seconds = time.seconds % DAY;

	iol_write(writer, "%02u:%02u:%02u.%0*" PRIu64, seconds / 3600, seconds / 60 % 60,
		  seconds % 60, time.digits, time.fraction);
}

void iol_write_time(struct iol_writer *writer, uint64_t bits, bool exact)
{
	struct decimal_time time = to_decimal(seconds_since_1900(bits), bits, exact);
	unsigned int day = time.seconds / DAY, year = 1900, month = 1;

	while (day >= days_of_year(year))
		day -= days_of_year(year++);
	while (day >= days_of_month(year, month))
		day -= days_of_month(year, month++);
	iol_write(writer, "%u-%02u-%02u ", year, month, day + 1);
	write_clock(writer, time);
}

void iol_write_time_span(struct iol_writer *writer, uint64_t bits, bool exact)
{
	bool negative = (int64_t)bits < 0;
	uint64_t magnitude = negative ? -bits : bits;
	struct decimal_time time = to_decimal(magnitude >> 32, magnitude, exact);

	iol_write(writer, "%s", negative ? "-" : "");
	if (time.seconds >= DAY)
		iol_write(writer, "%" PRIu64 " ", time.seconds / DAY);
	write_clock(writer, time);
}

double iol_time_to_seconds(enum iolink_type kind, uint64_t bits)
{
	if (kind == IOLINK_TYPE_TIME_SPAN)
		return (double)(int64_t)bits / TICKS;
	return (double)(seconds_since_1900(bits) - SECONDS_1970) + (uint32_t)bits / TICKS;
}

bool iol_time_from_seconds(enum iolink_type kind, double seconds, uint64_t *bits)
{
	if (kind == IOLINK_TYPE_TIME_SPAN) {
		if (!(seconds >= -TICKS / 2 && seconds < TICKS / 2))
			return false;
		*bits = llround(seconds * TICKS);
		return true;
	}
	return seconds >= 0 && seconds < 2 * TICKS &&
	       make_time((uint64_t)seconds + SECONDS_1970, llround(fmod(seconds, 1) * TICKS), bits);
}
