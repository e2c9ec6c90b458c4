// SPDX-License-Identifier: LGPL-2.1-or-later
/* The parameter set as an object, with the problems that a call has found. */
#include <stdlib.h>
#include <string.h>

#include "params.h"

void *iol_push(struct iolink_context *ctx, void *array, size_t *count, size_t size)
{
	char *elements;

	memcpy(&elements, array, sizeof(elements));
	/* The room doubles whenever the count reaches a power of two. */
	if (!(*count & (*count - 1)))
		elements = reallocarray(elements, *count ? 2 * *count : 1, size);
	if (!elements) {
		iol_fail_memory(ctx);
		return NULL;
	}
	memcpy(array, &elements, sizeof(elements));
	return memset(elements + size * (*count)++, 0, size);
}

struct iolink_params *iol_params_new(struct iolink_context *ctx, const char *name)
{
	struct iolink_params *params = iol_alloc(ctx, sizeof(*params));

	if (!params)
		return NULL;
	params->ctx = ctx ? iol_context_get(ctx) : iolink_context_new();
	params->name = strdup(name);
	if (params->ctx && params->name)
		return params;
	iolink_params_free(params);
	iol_fail_memory(ctx);
	return NULL;
}

void iol_params_restart(struct iolink_params *params)
{
	for (size_t i = 0; i < params->problem_count; i++)
		free(params->problems[i]);
	for (size_t i = 0; i < params->difference_count; i++)
		for (size_t text = 0; text < ARRAY_SIZE(params->differences->texts); text++)
			free(params->differences[i].texts[text]);
	params->problem_count = 0;
	params->difference_count = 0;
}

int iol_params_note(struct iolink_params *params, struct iolink_context *ctx, unsigned int line)
{
	char place[sizeof(ctx->error.message)] = "", *text, **slot;

	if (ctx->error.errnum == ENOMEM)
		return -1;
	if (line) {
		iol_append(place, sizeof(place), "%s:%u", params->name, line);
		iol_fail_within(ctx, place);
	}
	text = strdup(ctx->error.message);
	if (!text)
		return iol_fail_memory(ctx);
	slot = iol_push(ctx, &params->problems, &params->problem_count, sizeof(text));
	if (!slot) {
		free(text);
		return -1;
	}
	*slot = text;
	return 0;
}

int iol_progress(struct iolink_context *ctx, iolink_progress_fn progress, void *user, size_t done,
		 size_t total, const struct iolink_variable *variable)
{
	if (progress && progress(user, done, total, variable))
		return iol_fail(ctx, NULL, ECANCELED, "the transfer was cancelled");
	return 0;
}

int iol_finish_upload(struct iolink_binding *binding, int ret)
{
	struct iolink_error error = binding->ctx->error;

	if (ret >= 0)
		return iolink_binding_end_upload(binding) ? -1 : ret;
	iolink_binding_end_upload(binding);
	binding->ctx->error = error;
	errno = error.errnum;
	return ret;
}

/**
 * iolink_params_free() - free a parameter set
 * @params: a set, or NULL
 */
void iolink_params_free(struct iolink_params *params)
{
	if (!params)
		return;
	iol_params_restart(params);
	for (size_t i = 0; i < params->count; i++) {
		free(params->assignments[i].key);
		free(params->assignments[i].value);
	}
	free(params->assignments);
	free(params->problems);
	free(params->differences);
	free(params->language);
	free(params->text);
	free(params->name);
	iolink_context_free(params->ctx);
	free(params);
}

/**
 * iolink_params_get_vendor_id() - tell whose device a set is for
 * @params: a set
 *
 * Return: the vendor ID.
 */
uint32_t iolink_params_get_vendor_id(const struct iolink_params *params)
{
	return params->vendor_id;
}

/**
 * iolink_params_get_device_id() - tell which device a set is for
 * @params: a set
 *
 * Return: the device ID.
 */
uint32_t iolink_params_get_device_id(const struct iolink_params *params)
{
	return params->device_id;
}

/**
 * iolink_params_get_language() - tell in which language a set names its values
 * @params: a set
 *
 * Return: the language in which to load the description, or NULL for the primary one.
 */
const char *iolink_params_get_language(const struct iolink_params *params)
{
	return params->language;
}

/**
 * iolink_params_get_count() - count the values of a set
 * @params: a set
 *
 * Return: the number of lines that give a value.
 */
size_t iolink_params_get_count(const struct iolink_params *params)
{
	return params->count;
}

/**
 * iolink_params_get_text() - get a set as a file
 * @params: a set
 *
 * Return: UTF-8 that lasts as long as @params.
 */
const char *iolink_params_get_text(const struct iolink_params *params)
{
	return params->text;
}

/**
 * iolink_params_get_problem() - list what the newest call has found wrong
 * @params: a set
 * @index: from 0
 *
 * A problem is a bad line, with file and line number, or a variable that the device has refused.
 *
 * Return: one line of printable ASCII that lasts until the next call that checks, compares or
 * downloads @params; NULL past the last one.
 */
const char *iolink_params_get_problem(const struct iolink_params *params, size_t index)
{
	return index < params->problem_count ? params->problems[index] : NULL;
}
