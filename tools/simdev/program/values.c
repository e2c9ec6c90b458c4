// SPDX-License-Identifier: GPL-2.0
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include <iolink.h>

#include "values.h"

#define TIME_MAX_NS (3600 * IOLINK_SEC)

bool refuse(struct why *why, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(why->text, sizeof(why->text), format, args);
	va_end(args);
	return false;
}

void refuse_also(struct why *why, const char *format, ...)
{
	size_t len = strlen(why->text), room = sizeof(why->text) - len;
	static const char cut[] = " ...";
	char more[sizeof(why->text)];
	va_list args;

	va_start(args, format);
	vsnprintf(more, sizeof(more), format, args);
	va_end(args);
	if (len < strlen(cut) || strcmp(why->text + len - strlen(cut), cut) != 0)
		snprintf(why->text + len, room, "%s",
			 strlen(more) + strlen(cut) < room ? more : cut);
}

bool value_number(struct why *why, const char *text, uint32_t min, uint32_t max, uint32_t *value)
{
	if (iolink_parse_number(NULL, text, max, value) || *value < min)
		return refuse(why, "'%.64s' is not a number from %u to %u", text, min, max);
	return true;
}

bool value_signed(struct why *why, const char *text, int min, int max, int *value)
{
	bool negative = *text == '-';
	uint32_t magnitude;

	if (!iolink_parse_number(NULL, text + negative, INT32_MAX, &magnitude)) {
		*value = negative ? -(int)magnitude : (int)magnitude;
		if (*value >= min && *value <= max)
			return true;
	}
	return refuse(why, "'%.64s' is not a number from %d to %d", text, min, max);
}

bool value_time_us(struct why *why, const char *text, uint32_t *us)
{
	int64_t ns;

	if (iolink_parse_time(NULL, text, &ns) || ns < 0 || ns > TIME_MAX_NS || ns % IOLINK_USEC)
		return refuse(why, "'%.64s' is not a time such as 400us, 2.3ms or 5s, up to 1h",
			      text);
	*us = ns / IOLINK_USEC;
	return true;
}

bool value_switch(struct why *why, const char *text, bool *on)
{
	static const char *const words[] = { "off", "on", "no", "yes", "0", "1", NULL };
	int word = value_word(text, words);

	if (word < 0)
		return refuse(why, "'%.64s' is neither on nor off", text);
	*on = word % 2;
	return true;
}

bool value_octets(struct why *why, const char *text, uint8_t *data, size_t size, size_t *len)
{
	int count = *text ? iolink_parse_octets(NULL, text, data, size) : 0;

	if (count < 0)
		return refuse(why, "'%.64s' is not up to %zu octets in hexadecimal", text, size);
	*len = count;
	return true;
}

int value_word(const char *text, const char *const *words)
{
	for (int i = 0; words[i]; i++)
		if (!strcasecmp(text, words[i]))
			return i;
	return -1;
}
