// SPDX-License-Identifier: LGPL-2.1-or-later
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include <zlib.h>

#include "scalar.h"
#include "stamp.h"

#define MARK "\xef\xbb\xbf"

/* What the CRC covers: the file without the digits of the stamp, and then a suffix. */
struct covered {
	struct iol_octets before, after;
	char suffix[sizeof("4294967295")];
};

static uLong add_text(uLong crc, const char *text)
{
	return crc32_z(crc, (const Bytef *)text, strlen(text));
}

/* With a @line_end, as if each line ended so. */
static uLong add_lines(uLong crc, struct iol_octets part, const char *line_end)
{
	const uint8_t *line = part.data, *end = part.data + part.len;

	while (line_end) {
		const uint8_t *feed = memchr(line, '\n', end - line);

		if (!feed)
			break;
		crc = crc32_z(crc, line, feed - line - (feed > line && feed[-1] == '\r'));
		crc = add_text(crc, line_end);
		line = feed + 1;
	}
	return crc32_z(crc, line, end - line);
}

static uint32_t crc_of(const struct covered *covered, bool marked, const char *line_end)
{
	uLong crc = add_text(0, marked ? MARK : "");

	crc = add_lines(crc, covered->before, line_end);
	crc = add_lines(crc, covered->after, line_end);
	return add_text(crc, covered->suffix);
}

uint32_t iol_stated_stamp(const struct iol_node *root)
{
	const char *text = iol_attribute(iol_child(root, "Stamp"), "crc");
	struct iol_integer stamp;

	if (!text || !iol_parse_integer(iol_span_of(text), &stamp) || stamp.magnitude > UINT32_MAX)
		return 0;
	return stamp.magnitude;
}

enum iolink_stamp iol_check_stamp(struct iol_octets file, uint32_t stated,
				  const uint32_t *main_stamp)
{
	static const char opening[] = "<Stamp crc=\"";
	bool marked = file.len >= strlen(MARK) && !memcmp(file.data, MARK, strlen(MARK));
	uint8_t *start = file.data + (marked ? strlen(MARK) : 0), *end = file.data + file.len;
	uint8_t *digits = memmem(start, end - start, opening, strlen(opening));
	uint8_t *quote = NULL;
	struct covered covered = {};

	if (!stated)
		return IOLINK_STAMP_MISSING;
	if (digits) {
		digits += strlen(opening);
		quote = memchr(digits, '"', end - digits);
	}
	if (!quote)
		return IOLINK_STAMP_WRONG;
	covered.before = (struct iol_octets){ start, digits - start };
	covered.after = (struct iol_octets){ quote, end - quote };
	if (main_stamp)
		snprintf(covered.suffix, sizeof(covered.suffix), "%" PRIu32, *main_stamp);

	if (crc_of(&covered, marked, NULL) == stated)
		return IOLINK_STAMP_OK;
	for (int flip = 0; flip < 2; flip++)
		if (crc_of(&covered, marked != flip, "\r\n") == stated ||
		    crc_of(&covered, marked != flip, "\n") == stated)
			return IOLINK_STAMP_CONVERTED;
	return IOLINK_STAMP_WRONG;
}
