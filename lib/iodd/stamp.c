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

/* zlib is slow on short runs, so lines are gathered first. */
struct sum {
	uLong crc;
	size_t len, waiting;
	uint8_t lines[8192];
};

static void flush(struct sum *sum)
{
	sum->crc = crc32_z(sum->crc, sum->lines, sum->waiting);
	sum->waiting = 0;
}

static void add(struct sum *sum, const void *data, size_t len)
{
	sum->len += len;
	if (len > sizeof(sum->lines) - sum->waiting)
		flush(sum);
	if (len > sizeof(sum->lines)) {
		sum->crc = crc32_z(sum->crc, data, len);
	} else {
		memcpy(sum->lines + sum->waiting, data, len);
		sum->waiting += len;
	}
}

/* With a @line_end, as if each line ended so. */
static void add_lines(struct sum *sum, struct iol_octets part, const char *line_end)
{
	const uint8_t *line = part.data, *end = part.data + part.len, *feed;
	size_t end_len = line_end ? strlen(line_end) : 0;

	while (line_end && (feed = memchr(line, '\n', end - line))) {
		add(sum, line, feed - line - (feed > line && feed[-1] == '\r'));
		add(sum, line_end, end_len);
		line = feed + 1;
	}
	add(sum, line, end - line);
}

/* Gives the CRC without and with a byte-order mark. */
static void crc_of(const struct covered *covered, const char *line_end, uLong crc[2])
{
	struct sum sum = {};

	add_lines(&sum, covered->before, line_end);
	add_lines(&sum, covered->after, line_end);
	add(&sum, covered->suffix, strlen(covered->suffix));
	flush(&sum);
	crc[0] = sum.crc;
	crc[1] = crc32_combine(crc32_z(0, (const Bytef *)MARK, strlen(MARK)), sum.crc,
			       (z_off_t)sum.len);
}

/* The stamp stands at the end. */
static uint8_t *find_last(uint8_t *start, uint8_t *end, const char *text)
{
	size_t len = strlen(text);

	for (uint8_t *at = end; (at = memrchr(start, text[0], at - start));)
		if ((size_t)(end - at) >= len && !memcmp(at, text, len))
			return at;
	return NULL;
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
	uint8_t *digits = find_last(start, end, opening);
	uint8_t *quote = NULL;
	struct covered covered = {};
	uLong crc[2];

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

	crc_of(&covered, NULL, crc);
	if (crc[marked] == stated)
		return IOLINK_STAMP_OK;
	if (crc[!marked] != stated)
		crc_of(&covered, memchr(start, '\r', end - start) ? "\n" : "\r\n", crc);
	return crc[0] == stated || crc[1] == stated ? IOLINK_STAMP_CONVERTED : IOLINK_STAMP_WRONG;
}
