// SPDX-License-Identifier: LGPL-2.1-or-later
/* The lengths and descriptors of process data: as a device gives them, and as its profile asks. */
#include "../iodd/scalar.h"
#include "profile.h"

#define FLOAT_FLAG_BITS 16

unsigned int iol_block_bits(enum iol_pv_type type)
{
	return type == IOL_PV_MDC48 || type == IOL_PV_MSDC48 ? 48 : 32;
}

/* A sensor that only switches still has one sensing element. */
unsigned int iol_sensing_count(const struct iol_ssp *ssp)
{
	return ssp->channels ? ssp->channels : 1;
}

/* A free layout has no fixed place for the bit. */
bool iol_is_uncertain(const struct iolink_profile *profile, const struct iol_ssp *ssp)
{
	return !ssp->free && iolink_profile_has(profile, IOL_CLASS_UNCERTAINTY);
}

static unsigned int flag_count(const struct iolink_profile *profile, const struct iol_ssp *ssp)
{
	return ssp->free ? 1 :
			   (ssp->signals + iol_is_uncertain(profile, ssp)) * iol_sensing_count(ssp);
}

struct iol_bit_range iol_pd_bits(const struct iolink_profile *profile, const struct iol_ssp *ssp,
				 enum iolink_direction direction)
{
	unsigned int bits;

	if (!ssp)
		return (struct iol_bit_range){ 0, 0 };
	if (direction == IOLINK_PDOUT) {
		if (iolink_profile_has(profile, IOL_CLASS_CONTROL_WIDE))
			return (struct iol_bit_range){ 9, 16 };
		if (iolink_profile_has(profile, IOL_CLASS_CONTROL))
			return (struct iol_bit_range){ iol_sensing_count(ssp), 8 };
		return (struct iol_bit_range){ 0, 0 };
	}
	if (ssp->type == IOL_PV_BOOLEANS)
		return (struct iol_bit_range){ flag_count(profile, ssp),
					       ssp->free ? IOL_PD_BITS_MAX : 8 };
	bits = ssp->channels * iol_block_bits(ssp->type);
	if (ssp->type == IOL_PV_FLOAT)
		bits += FLOAT_FLAG_BITS;
	return (struct iol_bit_range){ bits, bits };
}

bool iol_pd_fits(const struct iolink_profile *profile, const struct iol_ssp *ssp,
		 enum iolink_direction direction)
{
	struct iol_bit_range range = iol_pd_bits(profile, ssp, direction);
	int bits = profile->pd[direction].bits;

	return bits < 0 || !range.most || (bits >= (int)range.least && bits <= (int)range.most);
}

void iol_describe_misfit(const struct iolink_profile *profile, enum iolink_direction direction,
			 char *text, size_t size)
{
	struct iol_bit_range range = iol_pd_bits(profile, profile->ssp, direction);

	iol_append(text, size, "the length contradicts the profile: %d bits of %s, but %s has %u",
		   profile->pd[direction].bits, direction == IOLINK_PDIN ? "input" : "output",
		   iol_id_name(profile->ssp->id), range.least);
	if (range.most != range.least)
		iol_append(text, size, " to %u", range.most);
}

static bool is_direction(enum iolink_direction direction)
{
	return direction == IOLINK_PDIN || direction == IOLINK_PDOUT;
}

/**
 * iolink_profile_set_pd_bits() - tell a profile how long the device's process data is
 * @profile: a profile
 * @direction: inputs or outputs
 * @bits: 0 to 256
 *
 * A length that contradicts the profile is taken, and iolink_profile_new_pd() then fails.
 *
 * Return: 0; or -1, with EMSGSIZE for more than 256 bits.
 */
int iolink_profile_set_pd_bits(struct iolink_profile *profile, enum iolink_direction direction,
			       uint32_t bits)
{
	if (!is_direction(direction))
		return iol_fail(profile->ctx, NULL, EINVAL, "%d is no direction", direction);
	if (bits > IOL_PD_BITS_MAX)
		return iol_fail(profile->ctx, NULL, EMSGSIZE,
				"a length of %u bits is too much for process data (at most %d)",
				bits, IOL_PD_BITS_MAX);
	profile->pd[direction].bits = (int)bits;
	iol_profile_update(profile);
	return 0;
}

static int set_descriptors(struct iolink_profile *profile, struct iol_pd_facts *pd,
			   const uint8_t *data, size_t len)
{
	if (len % IOL_DESCRIPTOR_LEN || len > IOLINK_ISDU_MAX)
		return iol_fail(profile->ctx, NULL, EMSGSIZE,
				"a process data descriptor has entries of 3 octets, but %zu in all",
				len);
	pd->described = true;
	pd->count = len / IOL_DESCRIPTOR_LEN;
	for (size_t i = 0; i < pd->count; i++, data += IOL_DESCRIPTOR_LEN)
		pd->descriptors[i] = (struct iol_descriptor){
			.type = data[0],
			.bits = data[1] ? data[1] : IOL_PD_BITS_MAX,
			.offset = data[2],
		};
	iol_profile_update(profile);
	return 0;
}

/**
 * iolink_profile_set_object() - tell a profile what a device says of its process data
 * @profile: a profile
 * @index: 0x0e or 0x0f for the descriptors; 0x4080 to 0x4083 for a channel's unit and scale
 * @data: the octets of that index
 * @len: their number
 *
 * Records that were made before stay as they are.
 *
 * Return: 0; or -1, with EMSGSIZE for a wrong length and EINVAL for another index.
 */
int iolink_profile_set_object(struct iolink_profile *profile, uint16_t index, const void *data,
			      size_t len)
{
	unsigned int channel = index - IOLINK_INDEX_MDC_DESCRIPTOR;

	if (index == IOLINK_INDEX_PDIN_DESCRIPTOR)
		return set_descriptors(profile, &profile->pd[IOLINK_PDIN], data, len);
	if (index == IOLINK_INDEX_PDOUT_DESCRIPTOR)
		return set_descriptors(profile, &profile->pd[IOLINK_PDOUT], data, len);
	if (channel >= IOL_CHANNELS_MAX)
		return iol_fail(profile->ctx, NULL, EINVAL,
				"index 0x%02x does not describe process data", index);
	if (len != IOL_MDC_LEN)
		return iol_fail(
			profile->ctx, NULL, EMSGSIZE,
			"the length contradicts the profile: MDC%uDescr has %zu octets, not %d",
			channel + 1, len, IOL_MDC_LEN);
	profile->measures[channel].unit_code = iol_get_bits(data, len, 8, 16);
	profile->measures[channel].scale = (int8_t)iol_get_bits(data, len, 0, 8);
	return 0;
}

static int give(const struct iol_descriptor *list, size_t count, size_t index, unsigned int *type,
		unsigned int *bits, unsigned int *offset)
{
	if (index >= count)
		return iol_fail(NULL, NULL, ENOENT, "no such descriptor");
	*type = list[index].type;
	*bits = list[index].bits;
	*offset = list[index].offset;
	return 0;
}

/**
 * iolink_profile_get_descriptor() - walk through a device's process data descriptor
 * @profile: a profile
 * @direction: inputs or outputs
 * @index: from 0
 * @type: takes 0 for octets, 1 for Booleans, 2 unsigned, 3 signed, 4 float, 128 on for a profile's
 * @bits: takes the length, 1 to 256
 * @offset: takes the place of the lowest bit
 *
 * Return: 0, or -1 with ENOENT past the last entry.
 */
int iolink_profile_get_descriptor(const struct iolink_profile *profile,
				  enum iolink_direction direction, size_t index, unsigned int *type,
				  unsigned int *bits, unsigned int *offset)
{
	const struct iol_pd_facts *pd = &profile->pd[direction == IOLINK_PDOUT];

	return give(pd->descriptors, pd->count, index, type, bits, offset);
}

static size_t require_inputs(const struct iolink_profile *profile, struct iol_descriptor *list)
{
	const struct iol_ssp *ssp = profile->ssp;
	unsigned int bits = iol_block_bits(ssp->type), offset = 0;
	bool in_blocks = ssp->type >= IOL_PV_MDC32;
	size_t count = 0;

	if (!in_blocks) {
		list[count++] = (struct iol_descriptor){ IOL_PV_BOOLEANS, flag_count(profile, ssp),
							 0 };
		offset = FLOAT_FLAG_BITS;
	}
	for (unsigned int i = 0; i < ssp->channels; i++, offset += bits) {
		list[count++] = (struct iol_descriptor){ ssp->type, bits, offset };
		if (in_blocks && iol_is_uncertain(profile, ssp))
			list[count++] = (struct iol_descriptor){ IOL_PV_BOOLEANS, 1,
								 offset + ssp->signals };
	}
	return count;
}

/**
 * iolink_profile_get_required_descriptor() - walk through the descriptor that a profile demands
 * @profile: a profile
 * @direction: inputs or outputs
 * @index: from 0
 * @type: as for iolink_profile_get_descriptor()
 * @bits: takes the length; for Booleans the least one
 * @offset: takes the place of the lowest bit
 *
 * A device may have further entries for bits of the vendor's.
 *
 * Return: 0, or -1 with ENOENT past the last entry.
 */
int iolink_profile_get_required_descriptor(const struct iolink_profile *profile,
					   enum iolink_direction direction, size_t index,
					   unsigned int *type, unsigned int *bits,
					   unsigned int *offset)
{
	struct iol_descriptor list[2 * IOL_CHANNELS_MAX];
	size_t count = 0;

	if (direction == IOLINK_PDIN && profile->ssp)
		count = require_inputs(profile, list);
	else if (iol_pd_bits(profile, profile->ssp, direction).most)
		list[count++] = (struct iol_descriptor){ IOL_PV_BOOLEANS,
							 iol_sensing_count(profile->ssp), 0 };
	return give(list, count, index, type, bits, offset);
}
