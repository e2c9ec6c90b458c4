// SPDX-License-Identifier: LGPL-2.1-or-later
/* The values of the variables that select layouts and menus. */
#include <stdlib.h>
#include <string.h>

#include "layout.h"

struct iolink_conditions {
	struct iolink_context *ctx;
	const struct iolink_iodd *iodd;
	int64_t values[];
};

int64_t iol_selector_value(const struct iol_selector *selector,
			   const struct iolink_conditions *conditions)
{
	if (!conditions || conditions->iodd != selector->variable->iodd)
		return selector->preset;
	return conditions->values[selector->position];
}

bool iol_condition_holds(const struct iol_condition *condition,
			 const struct iolink_conditions *conditions)
{
	return !condition->selector ||
	       iol_selector_value(condition->selector, conditions) == condition->value;
}

int iol_conditions_match(struct iolink_context *ctx, const struct iolink_conditions *conditions,
			 const struct iolink_iodd *iodd)
{
	if (conditions && conditions->iodd != iodd)
		return iol_fail(ctx, NULL, EINVAL,
				"the conditions are those of another description");
	return 0;
}

/**
 * iolink_conditions_new() - start a record of the settings that select layouts, menus and units
 * @ctx: takes its errors, or NULL
 * @iodd: a description
 *
 * Return: conditions that hold the defaults, or NULL.
 */
struct iolink_conditions *iolink_conditions_new(struct iolink_context *ctx,
						const struct iolink_iodd *iodd)
{
	struct iolink_conditions *conditions =
		iol_alloc(ctx, sizeof(*conditions) + iodd->selector_count * sizeof(int64_t));

	if (!conditions)
		return NULL;
	conditions->ctx = iol_context_get(ctx);
	conditions->iodd = iodd;
	for (const struct iol_selector *each = iodd->selectors; each; each = each->next)
		conditions->values[each->position] = each->preset;
	return conditions;
}

/**
 * iolink_conditions_free() - free conditions
 * @conditions: conditions, or NULL. Layouts that were made with them live on.
 */
void iolink_conditions_free(struct iolink_conditions *conditions)
{
	if (conditions)
		iolink_context_free(conditions->ctx);
	free(conditions);
}

/* A subindex of 0 takes all items. */
static int take(struct iolink_conditions *conditions, const struct iolink_variable *variable,
		uint8_t subindex, struct iolink_layout *layout)
{
	int changed = 0;

	for (const struct iol_selector *each = variable->iodd->selectors; each; each = each->next) {
		int64_t value;

		if (each->variable != variable || (subindex && each->subindex != subindex))
			continue;
		value = (int64_t)iol_item_bits(iolink_layout_get_subindex(layout, each->subindex));
		changed |= conditions->values[each->position] != value;
		conditions->values[each->position] = value;
	}
	return changed;
}

/**
 * iolink_conditions_set_data() - note what a variable holds
 * @conditions: conditions
 * @variable: any variable of their description
 * @data: the octets of the whole variable
 * @len: their number
 *
 * Return: 1 if a condition has changed, so that layouts have to be made again; 0; or -1 with
 * EMSGSIZE for a wrong length.
 */
int iolink_conditions_set_data(struct iolink_conditions *conditions,
			       const struct iolink_variable *variable, const void *data, size_t len)
{
	struct iolink_layout *layout = iolink_layout_new_variable(conditions->ctx, variable, 0,
								  conditions);
	int ret = layout ? iolink_layout_decode(layout, data, len) : -1;

	if (!ret)
		ret = take(conditions, variable, 0, layout);
	iolink_layout_free(layout);
	return ret;
}

/* As in a description, a number is the raw value. */
static int assign(struct iolink_layout *layout, const char *text)
{
	struct iolink_item *item = iolink_layout_get_subindex(layout, 0);
	struct iol_integer integer;

	if (item && iol_is_integer(item->type) && iol_parse_integer(iol_span_of(text), &integer))
		return iol_item_set_integer(item, integer);
	if (!item && layout->count == 1)
		item = &layout->items[0];
	return item ? iolink_item_set_text(item, text) :
		      iol_fail(layout->ctx, iol_layout_label(layout), EINVAL,
			       "name one of its items, as in %s.1", layout->id);
}

/**
 * iolink_conditions_set_text() - note a setting that a person states
 * @conditions: conditions
 * @assignment: a name as for iolink_iodd_find_variable(), "=", and a raw number or a value's name
 *
 * Return: 1 if a condition has changed, 0, or -1.
 */
int iolink_conditions_set_text(struct iolink_conditions *conditions, const char *assignment)
{
	const char *equals = strchr(assignment, '=');
	const struct iolink_variable *variable;
	struct iolink_layout *layout = NULL;
	uint8_t subindex;
	char *name;
	int ret;

	if (!equals)
		return iol_fail(conditions->ctx, NULL, EINVAL, "\"%s\" is not VARIABLE=VALUE",
				iol_excerpt(iol_span_of(assignment)).text);
	name = strndup(assignment, equals - assignment);
	if (!name)
		return iol_fail_memory(conditions->ctx);
	variable = iolink_iodd_find_variable(conditions->ctx, conditions->iodd, name, &subindex);
	free(name);
	if (variable)
		layout = iolink_layout_new_variable(conditions->ctx, variable, subindex,
						    conditions);
	ret = layout ? assign(layout, equals + 1) : -1;
	if (!ret)
		ret = take(conditions, variable, subindex, layout);
	iolink_layout_free(layout);
	return ret;
}
