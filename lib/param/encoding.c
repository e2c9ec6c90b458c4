// SPDX-License-Identifier: LGPL-2.1-or-later
/* Parameter files as editors save them. */
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "params.h"

#define UTF8_MARK "\xef\xbb\xbf"
/* One octet of Windows-1252 becomes up to three. */
#define GROWTH 3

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

static void unify(char *text)
{
	const char *in = text;

	while (!strncmp(in, UTF8_MARK, strlen(UTF8_MARK)))
		in += strlen(UTF8_MARK);
	for (; *in; in++) {
		if (*in != '\r')
			*text++ = *in;
		else if (in[1] != '\n')
			*text++ = '\n';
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
	if (size < 0 && !wide && !memmem(data, len, UTF8_MARK, strlen(UTF8_MARK)))
		size = convert("WINDOWS-1252", data, len, text);
	if (size < 0 || memchr(text, '\0', size)) {
		free(text);
		iol_fail(ctx, name, EBADMSG, "this is not text in UTF-8, UTF-16 or Windows-1252");
		return NULL;
	}
	text[size] = '\0';
	unify(text);
	return text;
}
