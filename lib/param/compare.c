// SPDX-License-Identifier: LGPL-2.1-or-later
/* Where a parameter set differs from a device or from another set: by octets, not by text. */
#include <stdlib.h>
#include <string.h>

#include "params.h"

/* Returns false if memory has run out. */
static bool describe(char **text, const struct iolink_item *item)
{
	char value[IOL_VALUE_SIZE];

	if (!item)
		return true;
	iol_format_exact(item, value);
	*text = strdup(value);
	return *text;
}

static int add_difference(struct iolink_params *params, struct iolink_context *ctx,
			  const struct iolink_variable *variable, const struct iolink_item *ours,
			  const struct iolink_item *theirs)
{
	uint8_t subindex = iolink_item_get_subindex(ours ? ours : theirs);
	struct iolink_difference *difference;
	struct iol_label key = { "" };
	char **texts;

	difference = iol_push(ctx, &params->differences, &params->difference_count,
			      sizeof(*difference));
	if (!difference)
		return -1;
	iol_append(key.text, sizeof(key.text), "%s", iolink_variable_get_id(variable));
	if (subindex)
		iol_append(key.text, sizeof(key.text), ".%u", subindex);
	texts = difference->texts;
	texts[IOLINK_DIFFERENCE_KEY] = strdup(key.text);
	texts[IOLINK_DIFFERENCE_NAME] = strdup(iol_label(variable, subindex).text);
	if (!texts[IOLINK_DIFFERENCE_KEY] || !texts[IOLINK_DIFFERENCE_NAME] ||
	    !describe(&texts[IOLINK_DIFFERENCE_OURS], ours) ||
	    !describe(&texts[IOLINK_DIFFERENCE_THEIRS], theirs))
		return iol_fail_memory(ctx);
	return 0;
}

static const struct iolink_item *given_item(const struct iol_setting *setting, size_t index)
{
	const struct iolink_item *item;

	if (!setting)
		return NULL;
	item = iolink_layout_get_item(setting->layout, index);
	return iol_setting_has(setting, item) ? item : NULL;
}

/* Either side may be NULL. */
static int compare_settings(struct iolink_params *params, struct iolink_context *ctx,
			    const struct iol_setting *ours, const struct iol_setting *theirs)
{
	const struct iol_setting *either = ours ? ours : theirs;

	for (size_t i = 0; i < iolink_layout_get_count(either->layout); i++) {
		const struct iolink_item *a = given_item(ours, i), *b = given_item(theirs, i);

		if (a && b ? iol_items_equal(a, b) : a == b)
			continue;
		if (add_difference(params, ctx, either->variable, a, b))
			return -1;
	}
	return 0;
}

/**
 * iolink_params_compare() - compare two parameter sets
 * @params: a set, which takes the differences
 * @other: another set
 * @iodd: the description of their device
 *
 * A value that only one of them has is a difference.
 *
 * Return: the number of differences; or -1 as iolink_params_check() fails for either set.
 */
int iolink_params_compare(struct iolink_params *params, struct iolink_params *other,
			  const struct iolink_iodd *iodd)
{
	struct iol_settings ours, theirs = { 0 };
	int ret = iol_params_resolve(params, &ours, iodd, IOLINK_ROLE_SPECIALIST, NULL);

	if (!ret && iol_params_resolve(other, &theirs, iodd, IOLINK_ROLE_SPECIALIST, NULL)) {
		params->ctx->error = other->ctx->error;
		ret = -1;
	}
	for (size_t i = 0; !ret && i < ours.count; i++)
		ret = compare_settings(params, params->ctx, &ours.list[i],
				       iol_settings_find(&theirs, ours.list[i].variable));
	for (size_t i = 0; !ret && i < theirs.count; i++)
		if (!iol_settings_find(&ours, theirs.list[i].variable))
			ret = compare_settings(params, params->ctx, NULL, &theirs.list[i]);
	iol_settings_clear(&theirs);
	iol_settings_clear(&ours);
	return ret ? -1 : (int)params->difference_count;
}

static int compare_present(struct iolink_params *params, struct iolink_binding *binding,
			   const struct iol_setting *ours)
{
	struct iol_setting theirs;
	int ret = 0;

	if (iol_setting_init(binding->ctx, &theirs, ours->variable, binding->conditions))
		return -1;
	if (!iol_fetch(binding, ours->variable, 0, theirs.layout))
		memcpy(theirs.given, ours->given, sizeof(theirs.given));
	else if (errno == EREMOTEIO || errno == EMSGSIZE)
		ret = iol_params_note(params, binding->ctx, 0);
	else
		ret = -1;
	if (!ret)
		ret = compare_settings(params, binding->ctx, ours, &theirs);
	iolink_layout_free(theirs.layout);
	return ret;
}

/**
 * iolink_params_compare_device() - compare a parameter set with the device
 * @params: a set, which takes the differences
 * @binding: a binding in the set's language; if its port is open for writing, the reads form one
 *	block
 * @progress: called before each variable and after the last; may be NULL
 * @user: for @progress
 *
 * Only what the set names is compared. A variable that the device refuses to give is a difference,
 * and iolink_params_get_problem() has the cause.
 *
 * Return: the number of differences; or -1 with the error in the context of @binding: as
 * iolink_params_check() or a request fails, or ECANCELED.
 */
int iolink_params_compare_device(struct iolink_params *params, struct iolink_binding *binding,
				 iolink_progress_fn progress, void *user)
{
	struct iol_settings ours;
	int ret;

	iol_params_restart(params);
	if (iolink_binding_begin_upload(binding))
		return -1;
	binding->known = 0;
	ret = iol_params_resolve(params, &ours, binding->iodd, IOLINK_ROLE_SPECIALIST, binding);
	if (!ret)
		ret = iol_need_conditions(binding, IOLINK_VARIABLE_SELECTS_MENU);
	for (size_t i = 0; !ret && i <= ours.count; i++) {
		ret = iol_progress(binding->ctx, progress, user, i, ours.count,
				   i < ours.count ? ours.list[i].variable : NULL);
		if (!ret && i < ours.count)
			ret = compare_present(params, binding, &ours.list[i]);
	}
	iol_settings_clear(&ours);
	return iol_finish_upload(binding, ret ? -1 : (int)params->difference_count);
}

/**
 * iolink_params_get_difference() - list what the newest comparison has found
 * @params: a set
 * @index: from 0
 *
 * Return: a difference that lasts until the next call that checks, compares or downloads @params;
 * NULL past the last one.
 */
const struct iolink_difference *iolink_params_get_difference(const struct iolink_params *params,
							     size_t index)
{
	return index < params->difference_count ? &params->differences[index] : NULL;
}

/**
 * iolink_difference_get_text() - describe a difference
 * @difference: a difference
 * @which: what to tell
 *
 * Return: UTF-8, to be escaped for display; NULL for a side that has no value.
 */
const char *iolink_difference_get_text(const struct iolink_difference *difference,
				       enum iolink_difference_text which)
{
	return (size_t)which < ARRAY_SIZE(difference->texts) ? difference->texts[which] : NULL;
}
