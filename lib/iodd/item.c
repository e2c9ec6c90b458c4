// SPDX-License-Identifier: LGPL-2.1-or-later
/* What an item is, and what it holds. */
#include <string.h>

#include "layout.h"

uint64_t iol_item_bits(const struct iolink_item *item)
{
	const struct iolink_layout *layout = item->layout;

	if (iol_is_octets(item->type))
		return 0;
	return iol_from_wire(item->type,
			     iol_get_bits(layout->data, layout->size, item->offset, item->width));
}

void iol_item_put_bits(struct iolink_item *item, uint64_t bits)
{
	iol_put_bits(item->layout->data, item->layout->size, item->offset, item->width,
		     iol_to_wire(item->type, bits));
}

size_t iol_item_octets(const struct iolink_item *item, const uint8_t *data, uint8_t *octets)
{
	size_t len = item->width / 8;

	for (size_t i = 0; i < len; i++) {
		octets[i] = iol_get_bits(data, item->layout->size, item->offset + 8 * (len - 1 - i),
					 8);
		if (!octets[i] && item->type->kind == IOLINK_TYPE_STRING)
			return i;
	}
	return len;
}

void iol_item_put_octets(struct iolink_item *item, const uint8_t *octets, size_t len)
{
	struct iolink_layout *layout = item->layout;
	size_t size = item->width / 8;

	for (size_t i = 0; i < size; i++)
		iol_put_bits(layout->data, layout->size, item->offset + 8 * (size - 1 - i), 8,
			     i < len ? octets[i] : 0);
	/* A lone string goes without its padding, and an empty one as one NUL. */
	if (layout->is_lone && layout->kind == IOLINK_TYPE_STRING)
		layout->len = len ?: 1;
}

const char *iol_item_label(const struct iolink_item *item)
{
	return item->name[0] ? item->name : iol_layout_label(item->layout);
}

/**
 * iolink_item_get_subindex() - get the subindex of an item
 * @item: an item
 *
 * Return: 1 to 255 in a record or an array; 0 for a simple type.
 */
uint8_t iolink_item_get_subindex(const struct iolink_item *item)
{
	return item->subindex;
}

/**
 * iolink_item_get_name() - get the name of an item
 * @item: an item
 *
 * Return: one line, which need not be unique. Elements have the name of their array.
 */
const char *iolink_item_get_name(const struct iolink_item *item)
{
	return item->name;
}

/**
 * iolink_item_get_description() - get the help text of an item
 * @item: an item
 *
 * Return: the text, or "".
 */
const char *iolink_item_get_description(const struct iolink_item *item)
{
	return item->description;
}

/**
 * iolink_item_get_type() - get the data type of an item
 * @item: an item
 *
 * Return: a simple type.
 */
enum iolink_type iolink_item_get_type(const struct iolink_item *item)
{
	return item->type->kind;
}

/**
 * iolink_item_get_bit_offset() - tell where an item lies
 * @item: an item
 *
 * Return: the position of its lowest bit, counted from the lowest bit of the last octet.
 */
uint32_t iolink_item_get_bit_offset(const struct iolink_item *item)
{
	return item->offset;
}

/**
 * iolink_item_get_bit_length() - get the width of an item
 * @item: an item
 *
 * Return: the bits of its type. Coded alone it can take more.
 */
uint32_t iolink_item_get_bit_length(const struct iolink_item *item)
{
	return item->type->bits;
}

/**
 * iolink_item_get_access() - get the access rights of an item
 * @item: an item
 *
 * Return: bits of &enum iolink_access.
 */
uint32_t iolink_item_get_access(const struct iolink_item *item)
{
	return item->access;
}

/**
 * iolink_item_get_flags() - get the properties of an item
 * @item: an item
 *
 * Return: bits of &enum iolink_variable_flag: its own and those of its variable, except that
 * %IOLINK_VARIABLE_HAS_DEFAULT is only its own.
 */
uint32_t iolink_item_get_flags(const struct iolink_item *item)
{
	return item->flags;
}

/**
 * iolink_item_get_scaling() - tell how a raw value becomes a measurement
 * @item: an item
 * @gradient: takes the factor, or 1; may be NULL
 * @offset: takes what is added after it, or 0; may be NULL
 *
 * Return: where the scaling comes from.
 */
enum iolink_scaling iolink_item_get_scaling(const struct iolink_item *item, double *gradient,
					    double *offset)
{
	if (gradient)
		*gradient = item->scale->gradient;
	if (offset)
		*offset = item->scale->offset;
	return item->scaling;
}

/**
 * iolink_item_get_unit() - get the unit of an item
 * @item: an item
 *
 * Return: its symbol; NULL if there is none, or its code is unknown.
 */
const char *iolink_item_get_unit(const struct iolink_item *item)
{
	return item->unit;
}

/**
 * iolink_item_get_unit_code() - get the unit of an item as a number
 * @item: an item
 *
 * Return: the standard unit code, or 0.
 */
uint32_t iolink_item_get_unit_code(const struct iolink_item *item)
{
	return item->scale->unit_code;
}

/**
 * iolink_item_get_display() - get the display format of an item
 * @item: an item
 * @decimals: takes the digits after the point, or -1 for as many as needed; may be NULL
 *
 * Return: the notation.
 */
enum iolink_display iolink_item_get_display(const struct iolink_item *item, int *decimals)
{
	if (decimals)
		*decimals = (int)item->scale->decimals;
	return item->scale->display;
}

/**
 * iolink_item_get_choice() - get one of the single values and ranges that are allowed
 * @item: an item
 * @index: from 0
 *
 * Return: the choice; NULL past the last. With none, all of the type is allowed, except for a
 * system command.
 */
const struct iolink_choice *iolink_item_get_choice(const struct iolink_item *item, size_t index)
{
	return index < item->type->count ? &item->type->choices[index] : NULL;
}

/**
 * iolink_choice_get_name() - get the name of a single value or a range
 * @choice: a choice
 *
 * Return: one line, or "".
 */
const char *iolink_choice_get_name(const struct iolink_choice *choice)
{
	return choice->name;
}

/**
 * iolink_choice_get_bounds() - get the raw bounds of a choice
 * @choice: a choice
 * @low: takes the least value
 * @high: takes the greatest value
 *
 * Return: true for a range, false for a single value.
 */
bool iolink_choice_get_bounds(const struct iolink_choice *choice, double *low, double *high)
{
	*low = iol_bits_to_double(choice->kind, iol_unorder(choice->kind, choice->low));
	*high = iol_bits_to_double(choice->kind, iol_unorder(choice->kind, choice->high));
	return choice->is_range;
}

/**
 * iolink_item_get_unsigned() - get the raw value of an unsigned item, without loss
 * @item: an item
 *
 * Return: the value; 0 or 1 for a boolean; the bit pattern of a float or a time; 0 for a string or
 * octets.
 */
uint64_t iolink_item_get_unsigned(const struct iolink_item *item)
{
	return iol_item_bits(item);
}

/**
 * iolink_item_get_signed() - get the raw value of a signed item, without loss
 * @item: an item
 *
 * Return: the value; for other types as iolink_item_get_unsigned().
 */
int64_t iolink_item_get_signed(const struct iolink_item *item)
{
	return (int64_t)iol_item_bits(item);
}

/**
 * iolink_item_get_raw() - get the raw value of any number
 * @item: an item
 *
 * Return: the value; 0 or 1 for a boolean; seconds for a time, since 1970 for a TimeT; 0 for a
 * string or octets.
 */
double iolink_item_get_raw(const struct iolink_item *item)
{
	return iol_bits_to_double(item->type->kind, iol_item_bits(item));
}

/**
 * iolink_item_get_value() - get the measurement
 * @item: an item
 * @value: takes the raw value times the gradient plus the offset; a float can be NaN or infinite
 *
 * Return: false, leaving @value alone, for what is no measurement: a string, octets, a boolean or a
 * named single value such as "overload".
 */
bool iolink_item_get_value(const struct iolink_item *item, double *value)
{
	if (iol_is_octets(item->type) || item->type->kind == IOLINK_TYPE_BOOLEAN ||
	    iolink_item_get_text(item))
		return false;
	*value = iol_item_scale(item, iol_item_bits(item));
	return true;
}

/**
 * iolink_item_get_text() - get the name of the value
 * @item: an item
 *
 * Return: the name of the single value that the item holds, or NULL.
 */
const char *iolink_item_get_text(const struct iolink_item *item)
{
	const struct iolink_choice *choice = iol_find_single(item->type, iol_item_bits(item));

	return choice && choice->name[0] ? choice->name : NULL;
}

/**
 * iolink_item_get_data() - code an item alone, as for access by subindex
 * @item: an item
 * @data: takes the octets
 * @size: the room there; %IOLINK_ISDU_MAX is enough
 *
 * Return: the number of octets, or -1 with EMSGSIZE.
 */
int iolink_item_get_data(const struct iolink_item *item, void *data, size_t size)
{
	uint8_t octets[IOLINK_ISDU_MAX] = {};
	size_t len = iol_lone_size(item->type);

	if (iol_is_octets(item->type))
		len = iol_item_octets(item, item->layout->data, octets) ?: 1;
	else
		iol_put_bits(octets, len, 0, 8 * len, iol_to_wire(item->type, iol_item_bits(item)));
	if (len > size)
		return iol_fail(item->layout->ctx, iol_item_label(item), EMSGSIZE,
				"no room for its %zu octets", len);
	memcpy(data, octets, len);
	return (int)len;
}

/**
 * iolink_item_set_data() - take an item that is coded alone
 * @item: an item
 * @data: the octets, as for access by subindex
 * @len: their number
 *
 * Only the length is checked: see iolink_item_check().
 *
 * Return: 0, or -1 with EMSGSIZE.
 */
int iolink_item_set_data(struct iolink_item *item, const void *data, size_t len)
{
	bool is_string = item->type->kind == IOLINK_TYPE_STRING;
	size_t size = iol_lone_size(item->type);

	if (len > size || (len < iol_octets_for(item->type->bits) && !is_string))
		return iol_fail(item->layout->ctx, iol_item_label(item), EMSGSIZE,
				"%zu octet%s, but it has %s%zu", len, len == 1 ? "" : "s",
				is_string ? "up to " : "", size);
	if (iol_is_octets(item->type))
		iol_item_put_octets(item, data, len);
	else
		iol_item_put_bits(item,
				  iol_from_wire(item->type, iol_get_bits(data, len, 0, 8 * len)));
	return 0;
}
