// SPDX-License-Identifier: LGPL-2.1-or-later
/* Judging a value as a device does, with the ErrorTypes of the interface specification. */
#include "layout.h"

#define ACCESS_DENIED	0x8023
#define OUT_OF_RANGE	0x8030
#define ABOVE_LIMIT	0x8031
#define BELOW_LIMIT	0x8032
#define LENGTH_OVERRUN	0x8033
#define LENGTH_UNDERRUN 0x8034
#define NO_FUNCTION	0x8035

bool iol_string_is_valid(const struct iol_type *type, const uint8_t *text, size_t len)
{
	for (size_t i = 0, step; i < len && text[i]; i += step) {
		step = iol_utf8_len(text + i, len - i);
		if (!step || (type->ascii && step > 1))
			return false;
	}
	return true;
}

/* The bits may be more than the type holds. */
static uint16_t check_bits(const struct iolink_item *item, uint64_t bits)
{
	const struct iol_type *type = item->type;
	uint64_t key = iol_order(type->kind, bits);
	bool has_range = false, above = true, below = true;

	if (iol_is_allowed(type, bits))
		return 0;
	if (!type->restricted)
		return key > iol_order(type->kind, 0) ? ABOVE_LIMIT : BELOW_LIMIT;
	for (size_t i = 0; i < type->count; i++) {
		if (type->choices[i].is_range) {
			has_range = true;
			above &= key > type->choices[i].high;
			below &= key < type->choices[i].low;
		}
	}
	if (has_range && above != below)
		return above ? ABOVE_LIMIT : BELOW_LIMIT;
	/* What can only be written is a command (7.5.9). */
	return item->access == IOLINK_ACCESS_WRITE && !has_range ? NO_FUNCTION : OUT_OF_RANGE;
}

static uint16_t check_in_place(const struct iolink_item *item, const uint8_t *data)
{
	uint8_t text[IOLINK_ISDU_MAX];
	uint64_t wire;

	if (item->type->kind == IOLINK_TYPE_OCTETS)
		return 0;
	if (item->type->kind == IOLINK_TYPE_STRING)
		return iol_string_is_valid(item->type, text, iol_item_octets(item, data, text)) ?
			       0 :
			       OUT_OF_RANGE;
	wire = iol_get_bits(data, item->layout->size, item->offset, item->width);
	return check_bits(item, iol_from_wire(item->type, wire));
}

/**
 * iolink_item_is_allowed() - tell whether an item holds a value that its description allows
 * @item: an item
 *
 * Return: true if it does.
 */
bool iolink_item_is_allowed(const struct iolink_item *item)
{
	return !check_in_place(item, item->layout->data);
}

/**
 * iolink_item_check() - judge a write to one subindex as a device does
 * @item: an item
 * @data: the item, coded alone
 * @len: the number of octets
 *
 * Return: as iolink_layout_check().
 */
uint16_t iolink_item_check(const struct iolink_item *item, const void *data, size_t len)
{
	struct iol_type container = *item->type;
	size_t size = iol_lone_size(item->type);

	if (!(item->access & IOLINK_ACCESS_WRITE))
		return ACCESS_DENIED;
	if (len > size)
		return LENGTH_OVERRUN;
	if (container.kind == IOLINK_TYPE_STRING)
		return iol_string_is_valid(item->type, data, len) ? 0 : OUT_OF_RANGE;
	if (len < size)
		return LENGTH_UNDERRUN;
	if (container.kind == IOLINK_TYPE_OCTETS)
		return 0;
	container.bits = 8 * size;
	return check_bits(item, iol_from_wire(&container, iol_get_bits(data, len, 0, 8 * len)));
}

/**
 * iolink_layout_check() - judge a write as a device does
 * @layout: a layout
 * @data: the octets of the whole value
 * @len: their number
 *
 * Read-only items of a record are ignored. The layout does not change.
 *
 * Return: 0 if the write is right, else the ErrorType: 0x8023 without the right to write, 0x8033 or
 * 0x8034 for too many or too few octets, 0x8031 or 0x8032 above or below all ranges, 0x8035 for an
 * unknown command, and 0x8030 for another value that is not allowed.
 */
uint16_t iolink_layout_check(const struct iolink_layout *layout, const void *data, size_t len)
{
	uint16_t error = 0;

	if (layout->is_lone)
		return iolink_item_check(&layout->items[0], data, len);
	if (!(layout->access & IOLINK_ACCESS_WRITE))
		return ACCESS_DENIED;
	if (len != layout->size)
		return len > layout->size ? LENGTH_OVERRUN : LENGTH_UNDERRUN;
	for (size_t i = 0; !error && i < layout->count; i++)
		if (layout->items[i].access & IOLINK_ACCESS_WRITE)
			error = check_in_place(&layout->items[i], data);
	return error;
}
