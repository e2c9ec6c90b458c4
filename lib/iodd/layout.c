// SPDX-License-Identifier: LGPL-2.1-or-later
/* Making layouts from a description, and filling them. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "layout.h"

#define INDEX_DETAILED_STATUS 37

/* What a layout is made of */
struct source {
	const char *id, *name, *description;
	const struct iol_type *type;
	const struct iolink_variable *variable; /* or NULL */
	size_t size; /* where it is not that of the type; else 0 */
	uint8_t access;
	bool is_pd;
};

struct iolink_layout *iol_layout_alloc(struct iolink_context *ctx, size_t count)
{
	struct iolink_layout *layout =
		iol_alloc(ctx, sizeof(*layout) + count * sizeof(layout->items[0]));

	if (!layout)
		return NULL;
	layout->ctx = iol_context_get(ctx);
	layout->count = count;
	for (size_t i = 0; i < count; i++) {
		layout->items[i].layout = layout;
		iol_item_set_scale(&layout->items[i], NULL, IOLINK_SCALING_NONE);
	}
	return layout;
}

const char *iol_layout_label(const struct iolink_layout *layout)
{
	return layout->name[0] ? layout->name : layout->id;
}

static void describe_item(struct iolink_item *item, const struct source *source, size_t position)
{
	const struct iolink_variable *variable = source->variable;
	const struct iol_type *type = source->type;

	item->type = type;
	item->name = source->name;
	item->description = source->description;
	item->access = source->access;
	item->preset = variable ? variable->preset : NULL;
	item->flags = variable ? variable->flags & ~IOLINK_VARIABLE_HAS_DEFAULT : 0;
	if (type->kind == IOLINK_TYPE_ARRAY) {
		item->type = type->element;
		item->subindex = position + 1;
		item->offset = (type->count - item->subindex) * item->type->bits;
	} else if (type->kind == IOLINK_TYPE_RECORD) {
		const struct iol_field *field = &type->fields[position];

		item->type = field->type;
		item->subindex = field->subindex;
		item->offset = field->bit_offset;
		item->name = field->name;
		item->description = field->description;
		if (!source->is_pd)
			item->access &= field->access;
		if (variable && variable->infos) {
			item->preset = variable->infos[position].preset;
			item->flags |= variable->infos[position].flags;
		}
	}
	item->width = item->type->bits;
	if (item->preset)
		item->flags |= IOLINK_VARIABLE_HAS_DEFAULT;
}

static size_t position_of(const struct iol_type *type, uint8_t subindex)
{
	const struct iol_field *field = iol_find_field(type, subindex);

	return field ? (size_t)(field - type->fields) : subindex - 1U;
}

static void make_lone(struct iolink_layout *layout)
{
	struct iolink_item *item = &layout->items[0];

	layout->is_lone = true;
	layout->kind = item->type->kind;
	layout->name = item->name;
	layout->access = item->access;
	layout->size = iol_lone_size(item->type);
	layout->may_lack_end = layout->kind == IOLINK_TYPE_STRING;
	/* Some devices send an integer of 24 bits in three octets. */
	layout->may_lack_start = iol_is_integer(item->type);
	layout->least = layout->may_lack_end ? 0 : iol_octets_for(item->type->bits);
	item->offset = 0;
	item->width = 8 * layout->size;
}

static struct iolink_layout *make(struct iolink_context *ctx, const struct source *source,
				  uint8_t subindex)
{
	const struct iol_type *type = source->type;
	bool is_single = subindex || iol_is_simple(type);
	struct iolink_layout *layout;

	if (!iol_type_at(type, subindex)) {
		iol_fail(ctx, source->name[0] ? source->name : source->id, ENOENT,
			 "there is no subindex %u", subindex);
		return NULL;
	}
	layout = iol_layout_alloc(ctx, is_single ? 1 : type->count);
	if (!layout)
		return NULL;
	layout->id = source->id;
	layout->name = source->name;
	layout->kind = type->kind;
	layout->access = source->access;
	layout->is_pd = source->is_pd;
	layout->size = source->size ?: iol_octets_for(type->bits);
	layout->least = layout->size;
	for (size_t i = 0; i < layout->count; i++)
		describe_item(&layout->items[i], source,
			      subindex ? position_of(type, subindex) : i);
	if (subindex || (is_single && !source->size))
		make_lone(layout);
	iolink_layout_reset(layout);
	return layout;
}

static const struct iol_pd *select_pd(struct iolink_context *ctx, const struct iolink_iodd *iodd,
				      enum iolink_direction direction,
				      const struct iolink_conditions *conditions)
{
	const char *which = direction == IOLINK_PDIN ? "input" : "output";
	const struct iol_pd_set *set = NULL;
	const struct iol_selector *selector;

	/* A layout without a condition stands in only when no condition holds. */
	for (size_t i = 0; i < iodd->pd_set_count; i++)
		if (iol_condition_holds(&iodd->pd_sets[i].condition, conditions) &&
		    (!set || (!set->condition.selector && iodd->pd_sets[i].condition.selector)))
			set = &iodd->pd_sets[i];
	if (!iodd->pd_sets || !iolink_iodd_get_pd_bits(iodd, direction)) {
		iol_fail(ctx, NULL, ENODATA, "the device has no %s process data", which);
		return NULL;
	}
	if (set && set->directions[direction].type)
		return &set->directions[direction];
	selector = (set ?: iodd->pd_sets)->condition.selector;
	if (selector)
		iol_fail(ctx, NULL, ENODATA, "no %s process data is described for %s.%u=%" PRId64,
			 which, selector->variable->id, selector->subindex,
			 iol_selector_value(selector, conditions));
	else
		iol_fail(ctx, NULL, ENODATA, "no %s process data is described", which);
	return NULL;
}

static struct source pd_source(const struct iol_pd *pd, uint8_t access)
{
	return (struct source){
		.id = pd->id,
		.name = pd->name,
		.description = "",
		.type = pd->type,
		.size = iol_octets_for(pd->bits),
		.access = access,
		.is_pd = true,
	};
}

/**
 * iolink_layout_new_pd() - make the layout of process data
 * @ctx: takes the errors of the layout, or NULL
 * @iodd: a description
 * @direction: input or output
 * @conditions: the device's settings, or NULL for the defaults
 *
 * An item is scaled as the process data references say; if they do not mention it, as a menu that
 * is shown does.
 *
 * Return: the layout, or NULL: ENODATA if there is no such process data, or none under these
 * conditions.
 */
struct iolink_layout *iolink_layout_new_pd(struct iolink_context *ctx,
					   const struct iolink_iodd *iodd,
					   enum iolink_direction direction,
					   const struct iolink_conditions *conditions)
{
	enum iolink_type mirror = direction == IOLINK_PDIN ? IOLINK_TYPE_PDIN : IOLINK_TYPE_PDOUT;
	struct iolink_layout *layout;
	const struct iol_pd *pd;
	struct source source;

	if (iol_conditions_match(ctx, conditions, iodd))
		return NULL;
	pd = select_pd(ctx, iodd, direction, conditions);
	if (!pd)
		return NULL;
	source = pd_source(pd, direction == IOLINK_PDIN ? IOLINK_ACCESS_READ : IOL_ACCESS_ALL);
	layout = make(ctx, &source, 0);
	if (!layout)
		return NULL;
	iol_scale_from_refs(layout, pd);
	for (size_t i = 0; i < iodd->variable_count; i++)
		if (iodd->variables[i].type->kind == mirror)
			iol_scale_from_menus(layout, &iodd->variables[i], conditions);
	return layout;
}

static void allow_shorter(struct iolink_layout *layout, const struct iolink_variable *variable)
{
	if (variable->flags & IOLINK_VARIABLE_OVERLAY) {
		layout->may_lack_start = true;
		layout->least = iol_octets_for(variable->type->bits);
	} else if ((variable->flags & IOLINK_VARIABLE_STANDARD) &&
		   variable->index == INDEX_DETAILED_STATUS) {
		/* Devices send as many entries as they have room for, or as are in use. */
		layout->may_lack_end = true;
		layout->least = 0;
	}
}

static struct iolink_layout *new_variable(struct iolink_context *ctx,
					  const struct iolink_variable *variable, uint8_t subindex,
					  const struct iolink_conditions *conditions,
					  const struct iolink_entry *entry)
{
	struct source source = {
		.id = variable->id,
		.name = variable->name,
		.description = variable->description,
		.type = variable->type,
		.size = variable->flags & IOLINK_VARIABLE_OVERLAY ? IOLINK_PAGE_LEN : 0,
		.access = variable->access,
	};
	const struct iol_pd *pd = NULL;
	struct iolink_layout *layout;

	if (iol_conditions_match(ctx, conditions, variable->iodd))
		return NULL;
	if (iol_is_pd(variable->type)) {
		pd = select_pd(ctx, variable->iodd,
			       variable->type->kind == IOLINK_TYPE_PDIN ? IOLINK_PDIN :
									  IOLINK_PDOUT,
			       conditions);
		if (!pd)
			return NULL;
		source = pd_source(pd, variable->access);
	}
	source.variable = variable;
	if (entry)
		source.access &= entry->access;
	layout = make(ctx, &source, subindex);
	if (!layout)
		return NULL;
	if (!subindex)
		allow_shorter(layout, variable);
	if (entry && entry->kind == IOLINK_ENTRY_BUTTON) {
		layout->button = entry->button;
		iolink_layout_reset(layout);
	} else if (entry && entry->scale && layout->kind != IOLINK_TYPE_RECORD) {
		for (size_t i = 0; i < layout->count; i++)
			iol_item_set_scale(&layout->items[i], entry->scale, IOLINK_SCALING_MENU);
	} else {
		iol_scale_from_menus(layout, variable, conditions);
		if (pd)
			iol_scale_from_refs(layout, pd);
	}
	return layout;
}

/**
 * iolink_layout_new_variable() - make the layout of a variable, or of one item
 * @ctx: takes the errors of the layout, or NULL
 * @variable: a variable
 * @subindex: 0 for the whole; else that item, coded as for access by subindex
 * @conditions: the device's settings, or NULL for the defaults
 *
 * An item is scaled as the first menu that is shown says, the specialist's first. If all its menus
 * are hidden and agree, it is scaled as they say.
 *
 * Return: the layout, or NULL: ENOENT if there is no such subindex.
 */
struct iolink_layout *iolink_layout_new_variable(struct iolink_context *ctx,
						 const struct iolink_variable *variable,
						 uint8_t subindex,
						 const struct iolink_conditions *conditions)
{
	return new_variable(ctx, variable, subindex, conditions, NULL);
}

/**
 * iolink_layout_new_entry() - make the layout of a line of a menu
 * @ctx: takes the errors of the layout, or NULL
 * @entry: an entry of a menu
 * @conditions: the device's settings, or NULL for the defaults
 *
 * It has the entry's access rights, and its scaling if it gives one. That of a button holds the
 * value to write.
 *
 * Return: as iolink_layout_new_variable(); EINVAL for a submenu.
 */
struct iolink_layout *iolink_layout_new_entry(struct iolink_context *ctx,
					      const struct iolink_entry *entry,
					      const struct iolink_conditions *conditions)
{
	if (entry->kind == IOLINK_ENTRY_MENU) {
		iol_fail(ctx, entry->menu->id, EINVAL, "a menu has no value");
		return NULL;
	}
	return new_variable(ctx, entry->variable, entry->subindex, conditions, entry);
}

/**
 * iolink_layout_free() - free a layout and its items
 * @layout: a layout, or NULL
 */
void iolink_layout_free(struct iolink_layout *layout)
{
	if (!layout)
		return;
	iol_arena_free(&layout->arena);
	iolink_context_free(layout->ctx);
	free(layout);
}

/**
 * iolink_layout_get_id() - get the ID of what is laid out
 * @layout: a layout
 *
 * Return: that of the variable or the process data; "layout" for one written by hand.
 */
const char *iolink_layout_get_id(const struct iolink_layout *layout)
{
	return layout->id;
}

/**
 * iolink_layout_get_name() - get the name of what is laid out
 * @layout: a layout
 *
 * Return: one line, or "".
 */
const char *iolink_layout_get_name(const struct iolink_layout *layout)
{
	return layout->name;
}

/**
 * iolink_layout_get_type() - get the data type of what is laid out
 * @layout: a layout
 *
 * Return: a simple type, an array or a record.
 */
enum iolink_type iolink_layout_get_type(const struct iolink_layout *layout)
{
	return layout->kind;
}

/**
 * iolink_layout_get_size() - get the full length of the value
 * @layout: a layout
 *
 * Return: octets. A lone string can be shorter.
 */
size_t iolink_layout_get_size(const struct iolink_layout *layout)
{
	return layout->size;
}

/**
 * iolink_layout_get_count() - count the items
 * @layout: a layout
 *
 * Return: their number.
 */
size_t iolink_layout_get_count(const struct iolink_layout *layout)
{
	return layout->count;
}

/**
 * iolink_layout_get_item() - get an item
 * @layout: a layout
 * @index: from 0, in the order of the subindices
 *
 * Return: the item, which belongs to the layout; NULL past the last.
 */
struct iolink_item *iolink_layout_get_item(struct iolink_layout *layout, size_t index)
{
	return index < layout->count ? &layout->items[index] : NULL;
}

/**
 * iolink_layout_get_subindex() - get an item by its subindex
 * @layout: a layout
 * @subindex: its subindex; 0 for the only item of a simple type
 *
 * Return: the item, or NULL.
 */
struct iolink_item *iolink_layout_get_subindex(struct iolink_layout *layout, uint8_t subindex)
{
	if (!subindex && layout->kind < IOLINK_TYPE_ARRAY)
		return &layout->items[0];
	for (size_t i = 0; i < layout->count; i++)
		if (layout->items[i].subindex == subindex)
			return &layout->items[i];
	return NULL;
}

/**
 * iolink_layout_decode() - take the octets that a device has sent
 * @layout: a layout
 * @data: the octets, in the order of transmission
 * @len: their number
 *
 * Values that are not allowed are taken too. Nothing is allocated.
 *
 * Return: 0, or -1 with EMSGSIZE and the right length in the message.
 */
int iolink_layout_decode(struct iolink_layout *layout, const void *data, size_t len)
{
	size_t missing = layout->size - len;

	if (len > layout->size || len < layout->least ||
	    (layout->kind == IOLINK_TYPE_ARRAY && missing && 8 * len % layout->items[0].width))
		return iol_fail(layout->ctx, iol_layout_label(layout), EMSGSIZE,
				"%zu octet%s, but it has %s%zu", len, len == 1 ? "" : "s",
				layout->may_lack_end ? "up to " : "", layout->size);
	if (len)
		memmove(layout->data + (layout->may_lack_start ? missing : 0), data, len);
	memset(layout->data + (layout->may_lack_start ? 0 : len), 0, missing);
	layout->len = layout->kind == IOLINK_TYPE_STRING ? len : layout->size;
	if (missing && layout->is_lone && layout->may_lack_start)
		iol_item_put_bits(&layout->items[0], iol_item_bits(&layout->items[0]));
	return 0;
}

/**
 * iolink_layout_get_data() - get the octets to send
 * @layout: a layout
 * @len: takes their number
 *
 * Return: the value with every change made through the items; it lasts as long as the layout.
 */
const uint8_t *iolink_layout_get_data(const struct iolink_layout *layout, size_t *len)
{
	*len = layout->len;
	return layout->data;
}

/**
 * iolink_layout_reset() - go back to the defaults
 * @layout: a layout
 *
 * An item without a default becomes 0. In a variable where 0 is not allowed, it becomes the allowed
 * value nearest to 0.
 */
void iolink_layout_reset(struct iolink_layout *layout)
{
	memset(layout->data, 0, layout->size);
	layout->len = layout->size;
	for (size_t i = 0; i < layout->count; i++) {
		struct iolink_item *item = &layout->items[i];

		if (layout->button)
			iol_item_put_bits(item, layout->button->bits);
		else if (item->preset)
			iolink_item_set_data(item, item->preset->data, item->preset->len);
		else if (iol_is_octets(item->type))
			iol_item_put_octets(item, NULL, 0);
		else if (!layout->is_pd)
			iol_item_put_bits(item, iol_nearest_to_zero(item->type));
	}
}
