// SPDX-License-Identifier: LGPL-2.1-or-later
/* Parameter files as editors save them. */
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "params.h"

#define UTF8_MARK "\xef\xbb\xbf"
/* One octet of Windows-1252 becomes up to three. */
#define GROWTH 3

#define WESTERN_RUN_MAX 3

/* A file starts with ASCII, so its zeros tell as much as a byte-order mark. */
static const char *wide_encoding(const uint8_t *data, size_t len)
{
	if (len < 4)
		return NULL;
	if (!data[2] && !data[3] && data[0])
		return "UTF-32LE";
	if (!data[0] && !data[1])
		return "UTF-32BE";
	if (!data[1] || (data[0] == 0xff && data[1] == 0xfe))
		return "UTF-16LE";
	if (!data[0] || (data[0] == 0xfe && data[1] == 0xff))
		return "UTF-16BE";
	return NULL;
}

/* Returns the length of @text, or -1. */
static ssize_t convert(const char *encoding, const void *data, size_t len, char *text)
{
	iconv_t converter = iconv_open("UTF-8", encoding);
	char *in = (char *)data, *out = text;
	size_t room = GROWTH * len, ret;

	if ((intptr_t)converter == -1)
		return -1;
	ret = iconv(converter, &in, &len, &out, &room);
	iconv_close(converter);
	return ret == (size_t)-1 ? -1 : out - text;
}

/* Not if it is damaged UTF-8, or has whole words above ASCII as other code pages give them. */
static bool may_be_western(const uint8_t *data, size_t len)
{
	size_t run = 0;

	for (size_t i = 0; i < len; i++) {
		run = data[i] < 0x80 ? 0 : run + 1;
		if (run > WESTERN_RUN_MAX ||
		    (run > 1 && data[i] < 0xc0 && data[i - 1] >= 0xc2 && data[i - 1] <= 0xef))
			return false;
	}
	return true;
}

static bool skip(const char **text, const char *what)
{
	if (strncmp(*text, what, strlen(what)) != 0)
		return false;
	*text += strlen(what);
	return true;
}

/* No-break spaces come with text from a web page. Within quotes they are meant. */
static void unify(char *text)
{
	const char *in = text;
	bool quoted = false;

	while (skip(&in, UTF8_MARK))
		;
	while (*in) {
		if (skip(&in, "\r\n") || skip(&in, "\r") || skip(&in, "\n")) {
			*text++ = '\n';
			quoted = false;
		} else if (!quoted && skip(&in, IOL_NO_BREAK_SPACE)) {
			*text++ = ' ';
		} else {
			quoted |= *in == '"';
			*text++ = *in++;
		}
	}
	*text = '\0';
}

char *iol_params_decode(struct iolink_context *ctx, const char *name, const void *data, size_t len)
{
	const char *wide = wide_encoding(data, len);
	char *text = iol_alloc(ctx, GROWTH * len + 1);
	ssize_t size;

	if (!text)
		return NULL;
	size = convert(wide ? wide : "UTF-8", data, len, text);
	if (size < 0 && !wide && may_be_western(data, len))
		size = convert("WINDOWS-1252", data, len, text);
	if (size < 0 || memchr(text, '\0', size)) {
		free(text);
		iol_fail(ctx, name, EBADMSG,
			 "this is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8");
		return NULL;
	}
	text[size] = '\0';
	unify(text);
	return text;
}
