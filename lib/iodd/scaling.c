// SPDX-License-Identifier: LGPL-2.1-or-later
/* Which gradient, offset and unit apply to an item, and computing with them. */
#include <float.h>
#include <math.h>

#include "layout.h"
#include "standard.h"

static const struct iol_scale unscaled = { .gradient = 1, .decimals = -1 };

/* 0.1 is no double, so 3 * 0.1 is not 0.3. But 3 * 1 / 10 is. */
static double find_denominator(const struct iol_scale *scale)
{
	double denominator = 1;

	for (int digits = 0; digits <= 12; digits++) {
		if (round(scale->gradient * denominator) / denominator == scale->gradient &&
		    round(scale->offset * denominator) / denominator == scale->offset)
			return denominator;
		denominator *= 10;
	}
	return 0;
}

void iol_item_set_scale(struct iolink_item *item, const struct iol_scale *scale,
			enum iolink_scaling scaling)
{
	/* Table 2 allows other types nothing, except a boolean its format. */
	if (scale && !iol_is_number(item->type) &&
	    (scale->measures || item->type->kind != IOLINK_TYPE_BOOLEAN))
		return;
	item->scale = scale ?: &unscaled;
	item->scaling = scaling;
	item->unit = item->scale->unit_code ? iol_std_unit_symbol(item->scale->unit_code) : NULL;
	item->denominator = find_denominator(item->scale);
}

/* Without a subindex a reference means a simple type, or each element of an array. */
static bool is_meant(const struct iolink_item *item, const struct iol_type *whole, uint8_t subindex)
{
	return subindex ? subindex == item->subindex : whole->kind != IOLINK_TYPE_RECORD;
}

/*
 * The first offer counts, unless it was only a menu's display format and this one is more. A
 * process data reference has the last word even if it gives no scaling (7.5.8.1).
 */
static void offer(struct iolink_item *item, const struct iol_scale *scale,
		  enum iolink_scaling scaling)
{
	if (item->scaling == IOLINK_SCALING_NONE ||
	    (item->scaling == IOLINK_SCALING_MENU && !item->scale->measures && scale &&
	     scale->measures))
		iol_item_set_scale(item, scale, scaling);
}

void iol_scale_from_refs(struct iolink_layout *layout, const struct iol_pd *pd)
{
	for (const struct iol_pd_ref *ref = pd->refs; ref; ref = ref->next) {
		for (size_t i = 0; i < layout->count; i++) {
			if (!is_meant(&layout->items[i], pd->type, ref->subindex))
				continue;
			layout->items[i].flags |= IOLINK_VARIABLE_PD_REFERENCED;
			offer(&layout->items[i], ref->scale, IOLINK_SCALING_PD_REF);
		}
	}
}

static bool scales(const struct iolink_entry *entry, const struct iolink_variable *variable)
{
	return entry->kind == IOLINK_ENTRY_VALUE && entry->variable == variable && entry->scale;
}

static bool entry_means(const struct iolink_entry *entry, const struct iolink_item *item)
{
	const struct iol_type whole = { .kind = item->layout->kind };

	/* The layout of one item does not tell the type of the process data around it. */
	if (iol_is_pd(entry->variable->type))
		return entry->subindex == item->subindex ||
		       (!item->layout->is_lone && is_meant(item, &whole, entry->subindex));
	return is_meant(item, entry->variable->type, entry->subindex);
}

static void walk(struct iolink_layout *layout, const struct iolink_menu *menu,
		 const struct iolink_variable *variable, const struct iolink_conditions *conditions)
{
	for (size_t i = 0; menu && i < menu->count; i++) {
		const struct iolink_entry *entry = &menu->entries[i];

		if (entry->kind == IOLINK_ENTRY_MENU && iolink_entry_is_shown(entry, conditions))
			walk(layout, entry->menu, variable, conditions);
		for (size_t k = 0; scales(entry, variable) && k < layout->count; k++)
			if (entry_means(entry, &layout->items[k]))
				offer(&layout->items[k], entry->scale, IOLINK_SCALING_MENU);
	}
}

static bool same_measure(const struct iol_scale *a, const struct iol_scale *b)
{
	return a->gradient == b->gradient && a->offset == b->offset && a->unit_code == b->unit_code;
}

/* A setting that is hidden for now keeps its unit, if there is only one that it can have. */
static void scale_from_hidden(struct iolink_item *item, const struct iolink_variable *variable)
{
	const struct iolink_iodd *iodd = variable->iodd;
	const struct iol_scale *found = NULL;

	for (size_t i = 0; i < iodd->menu_count; i++) {
		for (size_t k = 0; k < iodd->menus[i].count; k++) {
			const struct iolink_entry *entry = &iodd->menus[i].entries[k];

			if (!scales(entry, variable) || !entry_means(entry, item))
				continue;
			if (found && !same_measure(found, entry->scale))
				return;
			found = found ?: entry->scale;
		}
	}
	if (found)
		offer(item, found, IOLINK_SCALING_MENU);
}

void iol_scale_from_menus(struct iolink_layout *layout, const struct iolink_variable *variable,
			  const struct iolink_conditions *conditions)
{
	for (size_t role = IOL_ROLE_COUNT; role--;)
		for (size_t kind = 0; kind < IOL_TOP_MENUS; kind++)
			walk(layout, variable->iodd->top_menus[role][kind], variable, conditions);
	/* A hidden menu of process data may be meant for another layout. */
	for (size_t i = 0; !layout->is_pd && i < layout->count; i++)
		if (!layout->items[i].scaling && iol_is_number(layout->items[i].type))
			scale_from_hidden(&layout->items[i], variable);
}

bool iol_item_is_scaled(const struct iolink_item *item)
{
	return item->scale->gradient != 1 || item->scale->offset != 0;
}

/* The shortest decimal number that is this float: 0.1, not 0.100000001490116. */
static double widen(double value)
{
	int leading;

	if (!isfinite(value) || value == 0)
		return value;
	leading = (int)floor(log10(fabs(value)));
	for (int digits = FLT_DIG; digits <= FLT_DECIMAL_DIG; digits++) {
		int exponent = digits - 1 - leading;
		double power = pow(10, exponent < 0 ? -exponent : exponent);
		double shorter = exponent < 0 ? round(value / power) * power :
						round(value * power) / power;

		if ((float)shorter == (float)value)
			return shorter;
	}
	return value;
}

double iol_item_scale(const struct iolink_item *item, uint64_t bits)
{
	double raw = iol_bits_to_double(item->type->kind, bits), denominator = item->denominator;
	const struct iol_scale *scale = item->scale;

	if (item->type->kind == IOLINK_TYPE_FLOAT)
		raw = widen(raw);
	if (!iol_item_is_scaled(item))
		return raw;
	if (denominator == 0)
		return raw * scale->gradient + scale->offset;
	return (raw * round(scale->gradient * denominator) + round(scale->offset * denominator)) /
	       denominator;
}

double iol_item_unscale(const struct iolink_item *item, double value)
{
	const struct iol_scale *scale = item->scale;
	double denominator = item->denominator;

	if (denominator == 0)
		return (value - scale->offset) / scale->gradient;
	return (value * denominator - round(scale->offset * denominator)) /
	       round(scale->gradient * denominator);
}
