// SPDX-License-Identifier: LGPL-2.1-or-later
/* Values and comments in a parameter file. Foreign text never becomes a line of its own. */
#include <stdlib.h>
#include <string.h>

#include "params.h"

#define BLANKS	   " \t"
#define HEX_DIGITS "0123456789abcdefABCDEF"

/* Octets of a character that a terminal would act on: C0, C1, separators and direction marks. */
static size_t control_size(const char *text)
{
	const uint8_t *c = (const uint8_t *)text;

	if (c[0] < 0x20 || c[0] == 0x7f)
		return 1;
	if ((c[0] == 0xc2 && c[1] >= 0x80 && c[1] <= 0x9f) || (c[0] == 0xd8 && c[1] == 0x9c))
		return 2;
	if (c[0] == 0xe2 && c[1] == 0x80)
		return c[2] == 0x8e || c[2] == 0x8f || (c[2] >= 0xa8 && c[2] <= 0xae) ? 3 : 0;
	return c[0] == 0xe2 && c[1] == 0x81 && c[2] >= 0xa6 && c[2] <= 0xa9 ? 3 : 0;
}

static bool needs_quotes(const char *value)
{
	if (!*value || *value == ' ' || value[strlen(value) - 1] == ' ' ||
	    strpbrk(value, "#;\"\\") || strstr(value, IOL_NO_BREAK_SPACE))
		return true;
	while (*value && !control_size(value))
		value++;
	return *value;
}

void iol_put_value(FILE *file, const char *value, bool quoted)
{
	if (!quoted && !needs_quotes(value)) {
		fputs(value, file);
		return;
	}
	fputc('"', file);
	while (*value) {
		size_t size = control_size(value);

		if (*value == '"' || *value == '\\')
			fputc('\\', file);
		if (!size)
			fputc(*value++, file);
		while (size--)
			fprintf(file, "\\x%02x", (uint8_t)*value++);
	}
	fputc('"', file);
}

void iol_put_comment(FILE *file, const char *text)
{
	while (*text) {
		size_t size = control_size(text);

		fputc(size ? ' ' : *text, file);
		text += size ? size : 1;
	}
}

static const char *unquote(const char *text, char *value)
{
	for (; *text != '"'; text++) {
		if (!*text)
			return "the closing quote is missing";
		if (*text != '\\') {
			*value++ = *text;
		} else if (text[1] == '"' || text[1] == '\\') {
			*value++ = *++text;
		} else if (text[1] == 'x' && strspn(text + 2, HEX_DIGITS) >= 2) {
			*value = (char)strtoul((char[]){ text[2], text[3], '\0' }, NULL, 16);
			if (!*value++)
				return "a text cannot hold \\x00";
			text += 3;
		} else {
			return "within quotes a backslash is written \\\\";
		}
	}
	text += 1 + strspn(text + 1, BLANKS);
	return *text && !strchr("#;", *text) ? "there is more after the closing quote" : NULL;
}

char *iol_take_value(struct iolink_context *ctx, const char *text)
{
	char *value = iol_alloc(ctx, strlen(text) + 1);
	const char *fault;
	size_t len = 0;

	if (!value)
		return NULL;
	text += strspn(text, BLANKS);
	if (*text != '"') {
		while (text[len] &&
		       !(strchr("#;", text[len]) && (!len || strchr(BLANKS, text[len - 1]))))
			len++;
		while (len && strchr(BLANKS, text[len - 1]))
			len--;
		return memcpy(value, text, len);
	}
	fault = unquote(text + 1, value);
	if (!fault)
		return value;
	free(value);
	iol_fail(ctx, NULL, EBADMSG, "%s", fault);
	return NULL;
}
