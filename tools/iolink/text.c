// SPDX-License-Identifier: GPL-2.0
/* Makes foreign text harmless, and writes octets and times for people. */
#include <inttypes.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>
#include <wchar.h>

#include "cli.h"

#define REPLACEMENT "\xef\xbf\xbd"

/* Devices and JSON use UTF-8 whatever the user's locale is. */
static locale_t enter_utf8(void)
{
	static locale_t utf8;
	static bool tried;

	if (!tried)
		utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
	tried = true;
	return uselocale(utf8);
}

/* Octets of the first character, or 0 if it is NUL or not UTF-8. */
static size_t decode(const char *text, size_t len, wchar_t *character)
{
	mbstate_t state = {};
	locale_t previous;
	size_t size;

	*character = (unsigned char)*text;
	if (*character < 0x80)
		return *character ? 1 : 0;
	previous = enter_utf8();
	size = mbrtowc(character, text, len, &state);
	uselocale(previous);
	return size <= len && *character <= 0x10ffff ? size : 0;
}

/* Includes the line separators, and the marks that reorder the text around them. */
static bool is_control(wchar_t c)
{
	return c < 0x20 || (c >= 0x7f && c <= 0x9f) || c == 0x61c || c == 0x200e || c == 0x200f ||
	       (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
}

static size_t printable_size(const char *text, size_t len)
{
	wchar_t character;
	size_t size = decode(text, len, &character);

	return size && !is_control(character) ? size : 0;
}

char *text_escape(const void *text, size_t len)
{
	char *copy = must(malloc(4 * len + 1)), *out = copy;
	const char *in = text, *end = in + len;

	while (in < end) {
		size_t size = printable_size(in, end - in);

		if (size) {
			out = mempcpy(out, in, size);
			in += size;
		} else {
			out = format_hex(stpcpy(out, "\\x"), in++, 1) + 2;
		}
	}
	*out = '\0';
	return copy;
}

char *text_to_utf8(const void *text, size_t len)
{
	char *copy = must(malloc(strlen(REPLACEMENT) * len + 1)), *out = copy;
	const char *in = text, *end = in + len;

	while (in < end) {
		wchar_t character;
		size_t size = decode(in, end - in, &character);

		out = size ? mempcpy(out, in, size) : stpcpy(out, REPLACEMENT);
		in += size ? size : 1;
	}
	*out = '\0';
	return copy;
}

char *text_escape_json(const char *json)
{
	const char *end = json + strlen(json);
	char *copy = must(malloc(strlen("\\u007f") * (end - json) + 1)), *out = copy;

	while (json < end) {
		wchar_t character;
		size_t size = decode(json, end - json, &character);

		if (size && is_control(character)) {
			uint8_t code[] = { character >> 8, character };

			out = format_hex(stpcpy(out, "\\u"), code, sizeof(code)) + 4;
		} else {
			out = size ? mempcpy(out, json, size) : stpcpy(out, REPLACEMENT);
		}
		json += size ? size : 1;
	}
	*out = '\0';
	return copy;
}

char *text_unescape(const char *message)
{
	char *copy = must(malloc(strlen(message) + 1)), *out = copy;

	while (*message) {
		if (!strncmp(message, "\\x", 2) && strspn(message + 2, "89abcdef") &&
		    strspn(message + 3, "0123456789abcdef")) {
			*out++ = (char)strtoul((char[]){ message[2], message[3], '\0' }, NULL, 16);
			message += strlen("\\xff");
		} else {
			*out++ = *message++;
		}
	}
	*out = '\0';
	return copy;
}

size_t text_trim(const void *text, size_t len)
{
	const char *octets = text;

	while (len && !octets[len - 1])
		len--;
	return len;
}

bool text_is_printable(const void *text, size_t len)
{
	const char *in = text, *end = in + len;
	size_t size = 0;

	for (; in < end; in += size) {
		size = printable_size(in, end - in);
		if (!size)
			break;
	}
	return size != 0;
}

size_t text_width(const char *text)
{
	const char *end = text + strlen(text);
	size_t width = 0;

	while (text < end) {
		wchar_t character;
		size_t size = decode(text, end - text, &character);
		int columns = 1;

		if (size > 1) {
			locale_t previous = enter_utf8();

			columns = wcwidth(character);
			uselocale(previous);
		}
		width += columns < 0 ? 1 : columns;
		text += size ? size : 1;
	}
	return width;
}

char *format_hex(char *buffer, const void *octets, size_t len)
{
	static const char digits[] = "0123456789abcdef";
	const uint8_t *in = octets;

	for (size_t i = 0; i < len; i++) {
		buffer[2 * i] = digits[in[i] >> 4];
		buffer[2 * i + 1] = digits[in[i] & 0xf];
	}
	buffer[2 * len] = '\0';
	return buffer;
}

char *format_time(char buffer[TIME_SIZE], uint64_t ns)
{
	double value = (double)ns;

	/* Cycles are known in milliseconds, down to 0.4 ms. */
	if (ns < 100 * NSEC_PER_USEC)
		snprintf(buffer, TIME_SIZE, "%g us", value / NSEC_PER_USEC);
	else if (ns < NSEC_PER_SEC)
		snprintf(buffer, TIME_SIZE, "%g ms", value / NSEC_PER_MSEC);
	else if (ns < 3600 * NSEC_PER_SEC)
		snprintf(buffer, TIME_SIZE, "%g s", value / NSEC_PER_SEC);
	else
		snprintf(buffer, TIME_SIZE, "%g h", value / NSEC_PER_SEC / 3600);
	return buffer;
}

char *format_timestamp(char buffer[TIME_SIZE], uint64_t ns)
{
	snprintf(buffer, TIME_SIZE, "%llu.%06llu", ns / NSEC_PER_SEC,
		 ns % NSEC_PER_SEC / NSEC_PER_USEC);
	return buffer;
}

char *join_text(char *list, char *item)
{
	char *joined;

	if (!list)
		return item;
	joined = format_text("%s, %s", list, item);
	free(list);
	free(item);
	return joined;
}
