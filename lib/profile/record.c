// SPDX-License-Identifier: LGPL-2.1-or-later
/* Records: taking octets in, and finding fields. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "record.h"

struct iolink_record *iol_record_new(struct iolink_context *ctx, size_t len, size_t capacity)
{
	struct iolink_record *record =
		iol_alloc(ctx, sizeof(*record) + capacity * sizeof(*record->fields));

	if (!record)
		return NULL;
	record->ctx = iol_context_get(ctx);
	record->len = len;
	record->min_len = len;
	record->max_len = len;
	return record;
}

struct iolink_field *iol_record_add(struct iolink_record *record, enum iolink_field_kind kind,
				    unsigned int offset, unsigned int bits, const char *format, ...)
{
	struct iolink_field *field = &record->fields[record->count++];
	va_list args;

	*field = (struct iolink_field){
		.record = record,
		.kind = kind,
		.offset = offset,
		.bits = bits,
	};
	va_start(args, format);
	vsnprintf(field->id, sizeof(field->id), format, args);
	va_end(args);
	return field;
}

/**
 * iolink_record_free() - free a record with its fields
 * @record: a record, or NULL
 */
void iolink_record_free(struct iolink_record *record)
{
	if (!record)
		return;
	iolink_context_free(record->ctx);
	free(record);
}

static void forget(struct iolink_record *record)
{
	record->valid = false;
	for (size_t i = 0; i < record->count; i++)
		record->fields[i].set = false;
}

/**
 * iolink_record_decode() - give a record new octets
 * @record: a record
 * @data: the octets in wire order, which are copied
 * @len: their number
 * @valid: false for process data that is marked invalid
 *
 * This allocates nothing. Without @valid, and after a failure, every field has the status
 * %IOLINK_FIELD_INVALID, so an old value is never taken for a new one.
 *
 * Return: 0, or -1 with EMSGSIZE if the length contradicts the profile.
 */
int iolink_record_decode(struct iolink_record *record, const void *data, size_t len, bool valid)
{
	forget(record);
	if (len < record->min_len || len > record->max_len)
		return iol_fail(record->ctx, NULL, EMSGSIZE,
				"the length contradicts the profile: %zu octets, but %s has %s%zu",
				len, record->label,
				record->min_len < record->max_len ? "1 to " : "", record->max_len);
	memmove(record->octets, data, len);
	record->len = len;
	record->valid = valid;
	return 0;
}

/**
 * iolink_record_decode_sample() - give a record the process data of a sample
 * @record: from iolink_profile_new_pd()
 * @sample: of the link that the profile is from
 *
 * This allocates nothing. An invalid sample is no failure, even if it has no data: its fields have
 * the status %IOLINK_FIELD_INVALID.
 *
 * Return: 0; or -1, with EMSGSIZE for a wrong length and EINVAL for the record of a parameter.
 */
int iolink_record_decode_sample(struct iolink_record *record, const struct iolink_sample *sample)
{
	const uint8_t *data;
	size_t len;
	bool valid;

	if (!record->is_pd)
		return iol_fail(record->ctx, NULL, EINVAL, "%s is no process data", record->label);
	if (record->direction == IOLINK_PDIN) {
		data = iolink_sample_get_in(sample, &len);
		valid = iolink_sample_get_validity(sample) == IOLINK_VALID;
	} else {
		data = iolink_sample_get_out(sample, &len);
		valid = iolink_sample_get_flags(sample) & IOLINK_SAMPLE_OUT_VALID;
	}
	if (valid || len)
		return iolink_record_decode(record, data, len, valid);
	forget(record);
	return 0;
}

/**
 * iolink_record_get_octets() - get a record as it is sent
 * @record: a record
 * @len: takes the number of octets
 *
 * Return: what was last decoded, or zeros, with the fields that have been set since.
 */
const uint8_t *iolink_record_get_octets(const struct iolink_record *record, size_t *len)
{
	*len = record->len;
	return record->octets;
}

/**
 * iolink_record_get_field() - walk through the fields of a record
 * @record: a record
 * @index: from 0
 *
 * Process data comes channel by channel, with the vendor's bits last.
 *
 * Return: a field that lasts as long as @record, or NULL past the last one.
 */
const struct iolink_field *iolink_record_get_field(const struct iolink_record *record, size_t index)
{
	return index < record->count ? &record->fields[index] : NULL;
}

/**
 * iolink_record_find_field() - look up a field
 * @record: a record
 * @id: as "mdc1", in any case. "sp1" also finds the only setpoint of SSP 2.1 to 2.6, "sp".
 *
 * Return: a field that lasts as long as @record; or NULL with ENOENT.
 */
const struct iolink_field *iolink_record_find_field(const struct iolink_record *record,
						    const char *id)
{
	struct iol_span span = iol_span_of(id);
	char known[320] = "";

	for (const struct iolink_field *field = record->fields;
	     field < record->fields + record->count; field++)
		if (iol_span_is(span, field->id) ||
		    (iol_span_is(span, "sp1") && strcmp(field->id, "sp") == 0))
			return field;
	for (size_t i = 0; i < record->count; i++)
		iol_append(known, sizeof(known), "%s%s", i ? ", " : "", record->fields[i].id);
	iol_fail(record->ctx, NULL, ENOENT, "%s has no field \"%s\" (%s)", record->label,
		 iol_excerpt(span).text, known);
	return NULL;
}
