// SPDX-License-Identifier: LGPL-2.1-or-later
/* The syntax that parameter files and backups share: INI with long lines and quoted values. */
#include <stdlib.h>
#include <string.h>

#include <ini.h>

#include "params.h"

struct reader {
	struct iolink_context *ctx;
	iol_pair_fn take;
	void *user;
	const char *next;
	char line[IOLINK_PARAMS_LINE_MAX + 1];
	unsigned int number;
	unsigned int failed_at;
};

/*
 * inih has short lines and knows no quotes, so it only finds sections and keys. Values come from
 * the whole line. Indentation goes, since it would join a line to the one before.
 */
static char *next_line(char *head, int size, void *stream)
{
	struct reader *reader = stream;
	const char *line = reader->next + strspn(reader->next, " \t");
	size_t len = strcspn(line, "\n");

	if (!*line || reader->failed_at)
		return NULL;
	reader->number++;
	reader->next = line + len + !!line[len];
	if (len > IOLINK_PARAMS_LINE_MAX) {
		iol_fail(reader->ctx, NULL, EBADMSG, "the line is longer than %d octets",
			 IOLINK_PARAMS_LINE_MAX);
		reader->failed_at = reader->number;
		return NULL;
	}
	snprintf(reader->line, sizeof(reader->line), "%.*s", (int)len, line);
	snprintf(head, size, "%.*s\n", (int)len < size - 2 ? (int)len : size - 2, line);
	return head;
}

static int take_pair(void *user, const char *section, const char *key, const char *cut_value)
{
	struct reader *reader = user;
	char *value = iol_take_value(reader->ctx, reader->line + strcspn(reader->line, "=:") + 1);
	int ret = value ? reader->take(reader->user, section, key, value, reader->number) : -1;

	(void)cut_value;
	free(value);
	if (ret)
		reader->failed_at = reader->number;
	return !ret;
}

int iol_read_pairs(struct iolink_context *ctx, const char *name, const char *text, iol_pair_fn take,
		   void *user)
{
	struct reader reader = { .ctx = ctx, .take = take, .user = user, .next = text };
	int line = ini_parse_stream(next_line, &reader, take_pair, &reader);
	char place[sizeof(ctx->error.message)] = "";

	if (line < 0)
		return iol_fail_memory(ctx);
	if (line && (unsigned int)line != reader.failed_at) {
		iol_fail(ctx, NULL, EBADMSG,
			 "this is neither KEY = VALUE, a [section] nor a comment");
		reader.failed_at = line;
	}
	if (!reader.failed_at)
		return 0;
	iol_append(place, sizeof(place), "%s:%u", name, reader.failed_at);
	return iol_fail_within(ctx, place);
}
