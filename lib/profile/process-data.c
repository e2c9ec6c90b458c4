// SPDX-License-Identifier: LGPL-2.1-or-later
/* The fields of process data: by the type of sensor, or else by the device's descriptors. */
#include <string.h>

#include "../iodd/scalar.h"
#include "record.h"

#define VALUE_OFFSET   16 /* in a block, and of the last float */
#define FIELD_BITS_MAX 32

struct builder {
	const struct iolink_profile *profile;
	struct iolink_record *record;
	unsigned int bits;
	bool taken[IOL_PD_BITS_MAX];
};

static bool is_free(const struct builder *builder, unsigned int offset, unsigned int bits)
{
	return offset + bits <= builder->bits && !memchr(builder->taken + offset, true, bits);
}

static void take(struct builder *builder, unsigned int offset, unsigned int bits)
{
	memset(builder->taken + offset, true, bits);
}

static struct iolink_field *add_numbered(struct builder *builder, enum iolink_field_kind kind,
					 unsigned int offset, unsigned int bits, const char *stem,
					 unsigned int number)
{
	take(builder, offset, bits);
	return iol_record_add(builder->record, kind, offset, bits, "%s%u", stem, number);
}

static void add_measurement(struct builder *builder, enum iol_pv_type type, unsigned int channel,
			    unsigned int base)
{
	bool is_float = type == IOL_PV_FLOAT;
	struct iolink_field *field =
		add_numbered(builder, IOLINK_FIELD_MEASUREMENT, base + VALUE_OFFSET,
			     iol_block_bits(type) - (is_float ? 0 : VALUE_OFFSET), "mdc", channel);

	field->coding = is_float ? IOL_FLOAT : IOL_SIGNED;
	field->channel = channel;
	field->measure = builder->profile->measures[channel - 1];
	field->has_substitutes = true;
	field->scale_follows = !is_float;
	if (field->scale_follows)
		take(builder, field->offset - IOL_SCALE_BITS, IOL_SCALE_BITS);
}

static void add_signals(struct builder *builder, unsigned int channel, unsigned int offset,
			unsigned int count)
{
	for (unsigned int n = 1; n <= count; n++, offset++) {
		struct iolink_field *field = iol_record_add(builder->record, IOLINK_FIELD_SIGNAL,
							    offset, 1, "ssc%u.%u", channel, n);

		field->channel = channel;
		field->signal = IOLINK_SIGNAL(channel, n);
		take(builder, offset, 1);
	}
}

static void add_flag(struct builder *builder, enum iolink_field_kind kind, unsigned int channel,
		     unsigned int offset)
{
	const char *stem = kind == IOLINK_FIELD_CONTROL ? "csc" : "uncertain";

	add_numbered(builder, kind, offset, 1, stem, channel)->channel = channel;
}

/* Channel 1 is sent first. Flags lie in the block of their channel, or else count up from bit 0. */
static void add_inputs(struct builder *builder, const struct iol_ssp *ssp)
{
	unsigned int count = iol_sensing_count(ssp), signals = ssp->signals;
	bool in_blocks = ssp->type >= IOL_PV_MDC32;

	if (ssp->free && (builder->profile->signals_found == 1 || builder->bits == 1))
		signals = 1;
	for (unsigned int channel = 1; channel <= count; channel++) {
		unsigned int base = (count - channel) * iol_block_bits(ssp->type);

		if (ssp->channels)
			add_measurement(builder, ssp->type, channel, base);
		add_signals(builder, channel, in_blocks ? base : (channel - 1) * signals, signals);
		if (iol_is_uncertain(builder->profile, ssp))
			add_flag(builder, IOLINK_FIELD_UNCERTAINTY, channel,
				 in_blocks ? base + signals : count * signals + channel - 1);
	}
}

static void add_outputs(struct builder *builder, const struct iol_ssp *ssp)
{
	for (unsigned int channel = 1; channel <= iol_sensing_count(ssp); channel++)
		add_flag(builder, IOLINK_FIELD_CONTROL, channel, channel - 1);
}

static bool is_block(const struct iol_descriptor *entry)
{
	return entry->type >= IOL_PV_MDC32 && entry->type <= IOL_PV_MSDC48 &&
	       entry->bits == iol_block_bits(entry->type);
}

static bool is_number(const struct iol_descriptor *entry)
{
	if (entry->type == IOL_PV_FLOAT)
		return entry->bits == FIELD_BITS_MAX;
	return (entry->type == IOL_PV_UNSIGNED || entry->type == IOL_PV_SIGNED) &&
	       entry->bits <= FIELD_BITS_MAX;
}

/* Numbers in the order of sending. What overlaps them, or is no number, is left to the vendor. */
static void add_described_numbers(struct builder *builder, const struct iol_pd_facts *pd)
{
	unsigned int channel = 0, number = 0;

	for (size_t i = pd->count; i--;) {
		const struct iol_descriptor *entry = &pd->descriptors[i];
		struct iolink_field *field;

		if (!is_free(builder, entry->offset, entry->bits))
			continue;
		if (is_block(entry) && channel < IOL_CHANNELS_MAX) {
			add_measurement(builder, entry->type, ++channel, entry->offset);
			if (entry->type >= IOL_PV_MSDC32)
				add_signals(builder, channel, entry->offset, 2);
		} else if (is_number(entry)) {
			field = add_numbered(builder, IOLINK_FIELD_MEASUREMENT, entry->offset,
					     entry->bits, "pdv", ++number);
			if (entry->type != IOL_PV_UNSIGNED)
				field->coding = entry->type == IOL_PV_FLOAT ? IOL_FLOAT :
									      IOL_SIGNED;
		}
	}
}

static void add_described(struct builder *builder, const struct iol_pd_facts *pd)
{
	add_described_numbers(builder, pd);
	for (const struct iol_descriptor *entry = pd->descriptors;
	     entry < pd->descriptors + pd->count; entry++)
		for (unsigned int bit = entry->offset; bit < entry->offset + entry->bits; bit++)
			if (entry->type == IOL_PV_BOOLEANS && is_free(builder, bit, 1))
				add_numbered(builder, IOLINK_FIELD_SIGNAL, bit, 1, "bit", bit);
}

static void add_vendor_bits(struct builder *builder)
{
	unsigned int number = 0, bits;

	for (unsigned int top = builder->bits; top; top -= bits ? bits : 1) {
		bits = 0;
		while (bits < top && bits < FIELD_BITS_MAX && !builder->taken[top - bits - 1])
			bits++;
		if (bits)
			add_numbered(builder, IOLINK_FIELD_VENDOR, top - bits, bits, "vendor",
				     ++number);
	}
}

static int fail_without_layout(const struct iolink_profile *profile, const char *data)
{
	char list[128] = "";
	bool unknown = false;

	if (profile->ssp)
		return iol_fail(profile->ctx, NULL, ENOENT,
				"this %s device has no sensor control, so no %s that it describes",
				iol_id_name(profile->ssp->id), data);
	if (!profile->id_count)
		return iol_fail(profile->ctx, NULL, ENOENT, "the device lists no profile");
	for (size_t i = 0; i < profile->id_count; i++) {
		uint16_t id = profile->ids[i];

		if (id < IOL_PROFILE_COMMON && !iolink_profile_id_is_known(id))
			return iol_fail(profile->ctx, NULL, ENOENT,
					"unknown profile 0x%04x, and no descriptor of the %s", id,
					data);
		unknown |= !iolink_profile_id_is_known(id);
		iol_append(list, sizeof(list), "%s0x%04x", i ? ", " : "", id);
	}
	return iol_fail(profile->ctx, NULL, ENOENT, "%sno layout of the %s follows from %s",
			unknown ? "unknown profile: " : "", data, list);
}

/* The length that the descriptors need, or -1. */
static int described_bits(const struct iolink_profile *profile, enum iolink_direction direction,
			  const char *data)
{
	const struct iol_pd_facts *pd = &profile->pd[direction];
	int limit = pd->bits < 0 ? IOL_PD_BITS_MAX : 8 * (int)iol_octets_for(pd->bits);
	unsigned int end = 0;

	if (!pd->count)
		return fail_without_layout(profile, data);
	for (size_t i = 0; i < pd->count; i++)
		if (end < pd->descriptors[i].offset + pd->descriptors[i].bits)
			end = pd->descriptors[i].offset + pd->descriptors[i].bits;
	if ((int)end > limit)
		return iol_fail(
			profile->ctx, NULL, EMSGSIZE,
			"the length contradicts the descriptor: it covers %u bits of %s, but there are %s%d",
			end, data, pd->bits < 0 ? "at most " : "", limit);
	return pd->bits > (int)end ? pd->bits : (int)end;
}

static int typed_bits(const struct iolink_profile *profile, enum iolink_direction direction)
{
	char misfit[sizeof(*profile->problems)] = "";

	if (!iol_pd_fits(profile, profile->ssp, direction)) {
		iol_describe_misfit(profile, direction, misfit, sizeof(misfit));
		return iol_fail(profile->ctx, NULL, EMSGSIZE, "%s", misfit);
	}
	if (profile->pd[direction].bits >= 0)
		return profile->pd[direction].bits;
	return 8 * (int)iol_octets_for(iol_pd_bits(profile, profile->ssp, direction).least);
}

/**
 * iolink_profile_new_pd() - make a record for the process data of a profile
 * @profile: a profile
 * @direction: inputs, or the outputs with sensor control
 *
 * The type of sensor gives the layout. Where there is none, the device's descriptors do: then
 * "pdv1" and on are numbers without unit or substitute values, and "bit0" and on are Booleans.
 *
 * Return: a record; or NULL, with ENOENT if the profile is unknown or has no such data, and
 * EMSGSIZE if the device's length contradicts it.
 */
struct iolink_record *iolink_profile_new_pd(const struct iolink_profile *profile,
					    enum iolink_direction direction)
{
	bool is_input = direction != IOLINK_PDOUT;
	const char *data = is_input ? "input" : "output";
	const struct iol_ssp *ssp = profile->ssp;
	struct builder builder = { .profile = profile };
	struct iolink_record *record;
	bool typed;
	int bits;

	direction = is_input ? IOLINK_PDIN : IOLINK_PDOUT;
	typed = iol_pd_bits(profile, ssp, direction).most;
	bits = typed ? typed_bits(profile, direction) : described_bits(profile, direction, data);
	if (bits < 0)
		return NULL;
	/* Fields do not overlap, so there are no more of them than bits. */
	record = iol_record_new(profile->ctx, iol_octets_for(bits), bits);
	if (!record)
		return NULL;
	record->is_pd = true;
	record->direction = direction;
	iol_append(record->label, sizeof(record->label), "the %s of %s", data,
		   typed ? iol_id_name(ssp->id) : "the descriptor");
	if (typed && is_input && ssp->free && profile->pd[direction].bits < 0)
		record->max_len = IOLINK_PD_MAX;

	builder.record = record;
	builder.bits = bits;
	if (!typed)
		add_described(&builder, &profile->pd[direction]);
	else if (is_input)
		add_inputs(&builder, ssp);
	else
		add_outputs(&builder, ssp);
	add_vendor_bits(&builder);
	return record;
}
