// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading and saving parameter files. What their values mean is left to resolve.c. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

#include <ini.h>

#include "params.h"

#define VENDOR_ID_MAX 0xffff
#define DEVICE_ID_MAX 0xffffff

enum head_key {
	HEAD_FORMAT,
	HEAD_VENDOR_ID,
	HEAD_DEVICE_ID,
	HEAD_LANGUAGE, /* the first that may be missing */
};

static const char *const head_keys[] = { "format", "vendor-id", "device-id", "language" };

struct parser {
	struct iolink_params *params;
	const char *next;
	char line[IOLINK_PARAMS_LINE_MAX + 1];
	unsigned int number;
	unsigned int failed_at;
	bool seen[ARRAY_SIZE(head_keys)];
};

/*
 * inih has short lines and knows no quotes, so it only finds sections and keys. Values come from
 * the whole line. Indentation goes, since it would join a line to the one before.
 */
static char *next_line(char *head, int size, void *stream)
{
	struct parser *parser = stream;
	const char *line = parser->next + strspn(parser->next, " \t");
	size_t len = strcspn(line, "\n");

	if (!*line || parser->failed_at)
		return NULL;
	parser->number++;
	parser->next = line + len + !!line[len];
	if (len > IOLINK_PARAMS_LINE_MAX) {
		iol_fail(parser->params->ctx, NULL, EBADMSG, "the line is longer than %d octets",
			 IOLINK_PARAMS_LINE_MAX);
		parser->failed_at = parser->number;
		return NULL;
	}
	snprintf(parser->line, sizeof(parser->line), "%.*s", (int)len, line);
	snprintf(head, size, "%.*s\n", (int)len < size - 2 ? (int)len : size - 2, line);
	return head;
}

static int take_head(struct parser *parser, const char *key, const char *value)
{
	struct iolink_params *params = parser->params;
	struct iolink_context *ctx = params->ctx;
	uint32_t format;
	size_t which = 0;

	while (which < ARRAY_SIZE(head_keys) && !iol_span_is(iol_span_of(key), head_keys[which]))
		which++;
	if (which == ARRAY_SIZE(head_keys))
		return iol_fail(ctx, NULL, EBADMSG,
				"'%s' is not a key of [%s]; values go under [%s]", key,
				IOL_PARAMS_HEAD_SECTION, IOL_PARAMS_SECTION);
	if (parser->seen[which])
		return iol_fail(ctx, NULL, EBADMSG, "%s is given twice", head_keys[which]);
	parser->seen[which] = true;

	switch (which) {
	case HEAD_VENDOR_ID:
		return iolink_parse_number(ctx, value, VENDOR_ID_MAX, &params->vendor_id);
	case HEAD_DEVICE_ID:
		return iolink_parse_number(ctx, value, DEVICE_ID_MAX, &params->device_id);
	case HEAD_LANGUAGE:
		params->language = strdup(value);
		return params->language ? 0 : iol_fail_memory(ctx);
	default:
		if (iolink_parse_number(ctx, value, UINT32_MAX, &format))
			return -1;
		if (format != IOL_PARAMS_FORMAT)
			return iol_fail(ctx, NULL, EPROTONOSUPPORT,
					"the file has format %u, and this version reads format %d",
					format, IOL_PARAMS_FORMAT);
		return 0;
	}
}

static int take_assignment(struct parser *parser, const char *key, const char *value)
{
	struct iolink_params *params = parser->params;
	struct iol_assignment *assignment = iol_push(params->ctx, &params->assignments,
						     &params->count, sizeof(*assignment));

	if (!assignment)
		return -1;
	*assignment = (struct iol_assignment){ strdup(key), strdup(value), parser->number };
	return assignment->key && assignment->value ? 0 : iol_fail_memory(params->ctx);
}

static int take_pair(void *user, const char *section, const char *key, const char *cut_value)
{
	struct parser *parser = user;
	struct iolink_context *ctx = parser->params->ctx;
	char *value = iol_take_value(ctx, parser->line + strcspn(parser->line, "=:") + 1);
	int ret;

	(void)cut_value;
	if (!value)
		ret = -1;
	else if (iol_span_is(iol_span_of(section), IOL_PARAMS_HEAD_SECTION))
		ret = take_head(parser, key, value);
	else if (iol_span_is(iol_span_of(section), IOL_PARAMS_SECTION))
		ret = take_assignment(parser, key, value);
	else
		ret = iol_fail(ctx, NULL, EBADMSG, "'%s' stands neither under [%s] nor under [%s]",
			       key, IOL_PARAMS_HEAD_SECTION, IOL_PARAMS_SECTION);
	free(value);
	if (ret)
		parser->failed_at = parser->number;
	return !ret;
}

static int parse(struct iolink_params *params)
{
	struct parser parser = { .params = params, .next = params->text };
	int line = ini_parse_stream(next_line, &parser, take_pair, &parser);
	char place[sizeof(params->ctx->error.message)] = "";

	if (line < 0)
		return iol_fail_memory(params->ctx);
	if (line && (unsigned int)line != parser.failed_at) {
		iol_fail(params->ctx, NULL, EBADMSG,
			 "this is neither KEY = VALUE, a [section] nor a comment");
		parser.failed_at = line;
	}
	if (parser.failed_at) {
		iol_append(place, sizeof(place), "%s:%u", params->name, parser.failed_at);
		return iol_fail_within(params->ctx, place);
	}
	for (size_t i = 0; i < HEAD_LANGUAGE; i++)
		if (!parser.seen[i])
			return iol_fail(params->ctx, params->name, EBADMSG,
					"not a parameter file: [%s] has no %s",
					IOL_PARAMS_HEAD_SECTION, head_keys[i]);
	return 0;
}

/**
 * iolink_params_parse() - read a parameter file from memory
 * @ctx: takes the errors of the set; may be NULL
 * @name: what messages call the file
 * @data: UTF-8, UTF-16 or Windows-1252, with any line ends
 * @len: up to %IOLINK_PARAMS_SIZE_MAX octets
 *
 * This checks the syntax. Names and values need a description: see iolink_params_check().
 *
 * Return: a set; or NULL, with EFBIG, EPROTONOSUPPORT for a later format, and else a message that
 * names the line and the cause.
 */
struct iolink_params *iolink_params_parse(struct iolink_context *ctx, const char *name,
					  const void *data, size_t len)
{
	struct iolink_params *params;

	if (len > IOLINK_PARAMS_SIZE_MAX) {
		iol_fail(ctx, name, EFBIG, "a parameter file has at most %d MiB",
			 IOLINK_PARAMS_SIZE_MAX >> 20);
		return NULL;
	}
	params = iol_params_new(ctx, name);
	if (!params)
		return NULL;
	params->text = iol_params_decode(params->ctx, name, data, len);
	if (params->text && !parse(params))
		return params;
	iolink_params_free(params);
	return NULL;
}

/**
 * iolink_params_load() - read a parameter file
 * @ctx: takes the errors of the set; may be NULL
 * @path: a file or a pipe
 *
 * Return: as iolink_params_parse(), or NULL with the errno of opening or reading.
 */
struct iolink_params *iolink_params_load(struct iolink_context *ctx, const char *path)
{
	struct iolink_params *params = NULL;
	FILE *file = fopen(path, "re");
	size_t len;
	char *data;

	if (!file) {
		iol_fail_errno(ctx, path, "cannot open");
		return NULL;
	}
	data = iol_alloc(ctx, IOLINK_PARAMS_SIZE_MAX + 1);
	if (data) {
		len = fread(data, 1, IOLINK_PARAMS_SIZE_MAX + 1, file);
		if (ferror(file))
			iol_fail_errno(ctx, path, "cannot read");
		else
			params = iolink_params_parse(ctx, path, data, len);
	}
	free(data);
	fclose(file);
	return params;
}

/* Closes @fd. */
static int write_text(int fd, const char *text, bool sync)
{
	size_t left = strlen(text);
	ssize_t len = 0;
	int errnum;

	for (; left && (len = write(fd, text, left)) > 0; left -= len)
		text += len;
	if (!left && !(sync && fsync(fd)))
		return close(fd);
	errnum = errno;
	close(fd);
	errno = errnum;
	return -1;
}

static int replace(const char *path, const struct stat *old, const char *text)
{
	char *temporary;
	uint32_t salt;
	int fd, ret;

	if (getrandom(&salt, sizeof(salt), 0) < 0 ||
	    asprintf(&temporary, "%s.%08x", path, salt) < 0)
		return -1;
	fd = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
	if (fd >= 0 && old)
		fchmod(fd, old->st_mode & ACCESSPERMS);
	ret = fd < 0 || write_text(fd, text, true) ? -1 : rename(temporary, path);
	if (ret && fd >= 0) {
		int errnum = errno;

		unlink(temporary);
		errno = errnum;
	}
	free(temporary);
	return ret;
}

/**
 * iolink_params_save() - write a set to a file
 * @params: a set
 * @path: a file, which is replaced wholly or not at all; or a pipe or terminal
 *
 * Return: 0, or -1 with the errno of the file system.
 */
int iolink_params_save(const struct iolink_params *params, const char *path)
{
	struct stat old;
	char *target;
	int ret;

	if (stat(path, &old)) {
		ret = replace(path, NULL, params->text);
	} else if (S_ISREG(old.st_mode)) {
		target = realpath(path, NULL);
		ret = !target || access(target, W_OK) ? -1 : replace(target, &old, params->text);
		free(target);
	} else {
		ret = open(path, O_WRONLY | O_CLOEXEC);
		ret = ret < 0 ? -1 : write_text(ret, params->text, false);
	}
	return ret ? iol_fail_errno(params->ctx, path, "cannot write") : 0;
}
