// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading and saving parameter files. What their values mean is left to resolve.c. */
#include <stdlib.h>
#include <string.h>

#include "../file.h"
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
	bool seen[ARRAY_SIZE(head_keys)];
};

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

static int take_assignment(struct parser *parser, const char *key, const char *value,
			   unsigned int line)
{
	struct iolink_params *params = parser->params;
	struct iol_assignment *assignment = iol_push(params->ctx, &params->assignments,
						     &params->count, sizeof(*assignment));

	if (!assignment)
		return -1;
	*assignment = (struct iol_assignment){ strdup(key), strdup(value), line };
	return assignment->key && assignment->value ? 0 : iol_fail_memory(params->ctx);
}

static int take_pair(void *user, const char *section, const char *key, const char *value,
		     unsigned int line)
{
	struct parser *parser = user;

	if (iol_span_is(iol_span_of(section), IOL_PARAMS_HEAD_SECTION))
		return take_head(parser, key, value);
	if (iol_span_is(iol_span_of(section), IOL_PARAMS_SECTION))
		return take_assignment(parser, key, value, line);
	return iol_fail(parser->params->ctx, NULL, EBADMSG,
			"'%s' stands neither under [%s] nor under [%s]", key,
			IOL_PARAMS_HEAD_SECTION, IOL_PARAMS_SECTION);
}

static int parse(struct iolink_params *params)
{
	struct parser parser = { .params = params };

	if (iol_read_pairs(params->ctx, params->name, params->text, take_pair, &parser))
		return -1;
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
	size_t len;
	char *data = iol_file_read(ctx, path, IOLINK_PARAMS_SIZE_MAX, &len);
	struct iolink_params *params = data ? iolink_params_parse(ctx, path, data, len) : NULL;

	free(data);
	return params;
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
	return iol_file_save(params->ctx, path, params->text);
}
