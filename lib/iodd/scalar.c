// SPDX-License-Identifier: LGPL-2.1-or-later
/* The coding and the order of simple values (Annex F of the interface specification). */
#include <string.h>

#include "scalar.h"

#define SIGN_64 (UINT64_C(1) << 63)
#define SIGN_32 (UINT32_C(1) << 31)

static uint64_t mask(unsigned int width)
{
	return width < 64 ? (UINT64_C(1) << width) - 1 : UINT64_MAX;
}

uint64_t iol_get_bits(const uint8_t *data, size_t len, unsigned int offset, unsigned int width)
{
	size_t at = len - 1 - offset / 8;
	uint64_t bits = data[at] >> offset % 8;

	for (unsigned int done = 8 - offset % 8; done < width; done += 8)
		bits |= (uint64_t)data[--at] << done;
	return bits & mask(width);
}

void iol_put_bits(uint8_t *data, size_t len, unsigned int offset, unsigned int width, uint64_t bits)
{
	while (width) {
		unsigned int shift = offset % 8;
		unsigned int part = width < 8 - shift ? width : 8 - shift;
		uint8_t *octet = &data[len - 1 - offset / 8];

		*octet = (*octet & ~(mask(part) << shift)) | (bits & mask(part)) << shift;
		bits >>= part;
		offset += part;
		width -= part;
	}
}

uint64_t iol_from_wire(const struct iol_type *type, uint64_t wire)
{
	uint64_t sign = UINT64_C(1) << (type->bits - 1);

	if (type->kind == IOLINK_TYPE_BOOLEAN)
		return wire != 0;
	wire &= mask(type->bits);
	return type->kind == IOLINK_TYPE_SIGNED ? (wire ^ sign) - sign : wire;
}

uint64_t iol_to_wire(const struct iol_type *type, uint64_t bits)
{
	return type->kind == IOLINK_TYPE_BOOLEAN && bits ? UINT64_MAX : bits;
}

size_t iol_lone_size(const struct iol_type *type)
{
	size_t size = 1;

	if (!iol_is_integer(type))
		return iol_octets_for(type->bits);
	while (8 * size < type->bits)
		size *= 2;
	return size;
}

uint64_t iol_order(enum iolink_type kind, uint64_t bits)
{
	if (kind == IOLINK_TYPE_SIGNED)
		return bits ^ SIGN_64;
	/* Both zeros of a float get the same key. */
	if (kind == IOLINK_TYPE_FLOAT)
		return bits & SIGN_32 ? SIGN_32 - (bits ^ SIGN_32) : SIGN_32 + bits;
	return bits;
}

uint64_t iol_unorder(enum iolink_type kind, uint64_t key)
{
	if (kind == IOLINK_TYPE_FLOAT)
		return key < SIGN_32 ? (SIGN_32 - key) | SIGN_32 : key - SIGN_32;
	return iol_order(kind, key);
}

uint64_t iol_float_bits(float value)
{
	uint32_t bits;

	memcpy(&bits, &value, sizeof(bits));
	return bits;
}

double iol_bits_to_double(enum iolink_type kind, uint64_t bits)
{
	uint32_t low = bits;
	float value;

	switch (kind) {
	case IOLINK_TYPE_SIGNED:
		return (double)(int64_t)bits;
	case IOLINK_TYPE_FLOAT:
		memcpy(&value, &low, sizeof(value));
		return value;
	case IOLINK_TYPE_TIME:
	case IOLINK_TYPE_TIME_SPAN:
		return iol_time_to_seconds(kind, bits);
	default:
		return (double)bits;
	}
}

uint64_t iol_type_max(const struct iol_type *type)
{
	return mask(type->bits - (type->kind == IOLINK_TYPE_SIGNED));
}

uint64_t iol_type_min(const struct iol_type *type)
{
	return type->kind == IOLINK_TYPE_SIGNED ? ~iol_type_max(type) : 0;
}

bool iol_type_holds(const struct iol_type *type, uint64_t bits)
{
	return iol_from_wire(type, bits) == bits;
}

bool iol_integer_bits(enum iolink_type kind, struct iol_integer integer, uint64_t *bits)
{
	*bits = integer.negative ? -integer.magnitude : integer.magnitude;
	if (kind == IOLINK_TYPE_SIGNED)
		return integer.magnitude <= SIGN_64 - !integer.negative;
	return !integer.negative || !integer.magnitude;
}

bool iol_is_allowed(const struct iol_type *type, uint64_t bits)
{
	uint64_t key = iol_order(type->kind, bits);

	if (!iol_type_holds(type, bits))
		return false;
	for (size_t i = 0; i < type->count; i++)
		if (key >= type->choices[i].low && key <= type->choices[i].high)
			return true;
	return !type->restricted;
}

const struct iolink_choice *iol_find_single(const struct iol_type *type, uint64_t bits)
{
	uint64_t key = iol_order(type->kind, bits);

	for (size_t i = 0; i < type->count; i++)
		if (!type->choices[i].is_range && key == type->choices[i].low)
			return &type->choices[i];
	return NULL;
}

uint64_t iol_nearest_to_zero(const struct iol_type *type)
{
	uint64_t zero = iol_order(type->kind, 0), nearest = 0, least = UINT64_MAX;

	for (size_t i = 0; i < type->count; i++) {
		const struct iolink_choice *choice = &type->choices[i];
		uint64_t key = zero < choice->low  ? choice->low :
			       zero > choice->high ? choice->high :
						     zero;
		uint64_t distance = key > zero ? key - zero : zero - key;

		if (distance <= least && iol_type_holds(type, iol_unorder(type->kind, key))) {
			least = distance;
			nearest = iol_unorder(type->kind, key);
		}
	}
	return nearest;
}
