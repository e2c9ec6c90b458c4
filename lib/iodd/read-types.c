// SPDX-License-Identifier: LGPL-2.1-or-later
/* Data types, their allowed values and defaults (7.5.3). */
#include <string.h>

#include "reader.h"

#define VARIABLE_BITS_MAX (8 * IOLINK_ISDU_MAX)

static const struct {
	const char *name;
	struct iol_type plain;
} kinds[] = {
	{ "UIntegerT", { .kind = IOLINK_TYPE_UNSIGNED } },
	{ "IntegerT", { .kind = IOLINK_TYPE_SIGNED } },
	{ "BooleanT", { .kind = IOLINK_TYPE_BOOLEAN, .bits = 1 } },
	{ "RecordT", { .kind = IOLINK_TYPE_RECORD } },
	{ "Float32T", { .kind = IOLINK_TYPE_FLOAT, .bits = 32 } },
	{ "StringT", { .kind = IOLINK_TYPE_STRING } },
	{ "OctetStringT", { .kind = IOLINK_TYPE_OCTETS } },
	{ "ArrayT", { .kind = IOLINK_TYPE_ARRAY } },
	{ "TimeT", { .kind = IOLINK_TYPE_TIME, .bits = 64 } },
	{ "TimeSpanT", { .kind = IOLINK_TYPE_TIME_SPAN, .bits = 64 } },
};

static const struct iol_type *type_below(struct iol_reader *reader, const struct iol_node *owner,
					 bool only_simple);

static const struct iol_type *read_kind(struct iol_reader *reader, const struct iol_node *node)
{
	const char *name = iol_attribute(node, "type") ?: "";
	const char *colon = strchr(name, ':');

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
		if (!strcmp(kinds[i].name, colon ? colon + 1 : name))
			return &kinds[i].plain;
	iol_reject(reader, node, "xsi:type=\"%.40s\" is no data type", name);
}

static uint64_t read_key(struct iol_reader *reader, const struct iol_node *node, const char *name,
			 enum iolink_type kind)
{
	const char *text = iol_need(reader, node, name);
	uint64_t bits;

	if (!iol_parse_bits(kind, iol_span_of(text), &bits))
		iol_reject(reader, node, "%s=\"%.40s\" is no %s value", name, text,
			   iolink_type_name(kind));
	return iol_order(kind, bits);
}

bool iol_read_choice(struct iol_reader *reader, const struct iol_node *node,
		     const struct iol_type *type, struct iolink_choice *choice)
{
	bool is_range = iol_node_is(node, "ValueRange");

	if (!is_range && !iol_node_is(node, "SingleValue"))
		return false;
	choice->kind = type->kind;
	choice->is_range = is_range;
	choice->low = read_key(reader, node, is_range ? "lowerValue" : "value", type->kind);
	choice->high = is_range ? read_key(reader, node, "upperValue", type->kind) : choice->low;
	choice->name = iol_read_name(reader, node, "Name");
	if (choice->low > choice->high)
		iol_warn(reader, node, "the range ends below its start, and allows nothing");
	return true;
}

struct iolink_choice *iol_new_choices(struct iol_reader *reader, const struct iol_node *node,
				      size_t count)
{
	if (count > IOL_CHOICES_MAX)
		iol_reject(reader, node, "more than %d values and ranges", IOL_CHOICES_MAX);
	return iol_new(reader, count, sizeof(struct iolink_choice));
}

static void read_choices(struct iol_reader *reader, const struct iol_node *node,
			 struct iol_type *type)
{
	struct iolink_choice *choices = iol_new_choices(reader, node,
							iol_count_children(node, NULL));

	iol_for_children(child, node, NULL)
		type->count += iol_read_choice(reader, child, type, &choices[type->count]);
	type->choices = choices;
	type->restricted = type->count > 0;
}

/* Keeps the fields in the order of their subindices. */
static void insert_field(struct iol_reader *reader, const struct iol_node *node,
			 struct iol_field *fields, size_t count, const struct iol_field *field)
{
	for (; count && fields[count - 1].subindex >= field->subindex; count--) {
		if (fields[count - 1].subindex == field->subindex)
			iol_reject(reader, node, "subindex %u is there twice", field->subindex);
		fields[count] = fields[count - 1];
	}
	fields[count] = *field;
}

static void read_record(struct iol_reader *reader, const struct iol_node *node,
			struct iol_type *type)
{
	struct iol_field *fields = iol_new(reader, iol_count_children(node, "RecordItem"),
					   sizeof(*fields));
	bool taken[VARIABLE_BITS_MAX] = {};

	type->bits = iol_need_number(reader, node, "bitLength", 1, VARIABLE_BITS_MAX);
	iol_for_children(item, node, "RecordItem") {
		struct iol_field field;

		field.subindex = iol_need_number(reader, item, "subindex", 1, UINT8_MAX);
		field.bit_offset = iol_need_number(reader, item, "bitOffset", 0,
						   VARIABLE_BITS_MAX - 1);
		field.access = iol_read_access(reader, item, "accessRightRestriction");
		field.type = type_below(reader, item, true);
		field.name = iol_read_name(reader, item, "Name");
		field.description = iol_read_text(reader, item, "Description");
		if (field.bit_offset + field.type->bits > 8 * (int)iol_octets_for(type->bits))
			iol_reject(reader, item,
				   "subindex %u ends beyond the %u bits of its record",
				   field.subindex, type->bits);
		if (memchr(taken + field.bit_offset, true, field.type->bits))
			iol_warn(reader, item, "subindex %u overlaps another", field.subindex);
		memset(taken + field.bit_offset, true, field.type->bits);
		insert_field(reader, item, fields, type->count++, &field);
	}
	type->fields = fields;
}

static void read_array(struct iol_reader *reader, const struct iol_node *node,
		       struct iol_type *type)
{
	type->count = iol_need_number(reader, node, "count", 1, UINT8_MAX);
	type->element = type_below(reader, node, true);
	if (type->count * type->element->bits > VARIABLE_BITS_MAX)
		iol_reject(reader, node, "the array is longer than %d octets", IOLINK_ISDU_MAX);
	type->bits = type->count * type->element->bits;
}

static const struct iol_type *make_type(struct iol_reader *reader, const struct iol_node *node,
					const struct iol_type *plain)
{
	const struct iol_type **shared = NULL;
	struct iol_type type = *plain, *made;

	if (iol_is_integer(&type)) {
		type.bits = iol_need_number(reader, node, "bitLength", 1, 64);
		if (!iol_child(node, NULL))
			shared = &reader->plain_integers[type.kind == IOLINK_TYPE_SIGNED]
							[type.bits - 1];
	}
	if (shared && *shared)
		return *shared;
	if (plain->bits && !iol_child(node, NULL))
		return plain;

	if (iol_is_octets(&type)) {
		type.bits = 8 * iol_need_number(reader, node, "fixedLength", 1, IOLINK_ISDU_MAX);
		type.ascii = !strcmp(iol_attribute(node, "encoding") ?: "", "US-ASCII");
	} else if (iol_is_number(&type) || type.kind == IOLINK_TYPE_BOOLEAN) {
		read_choices(reader, node, &type);
	} else if (!iol_is_simple(&type)) {
		type.subindex_access = !iol_attribute(node, "subindexAccessSupported") ||
				       iol_read_flag(reader, node, "subindexAccessSupported", 1);
		if (type.kind == IOLINK_TYPE_RECORD)
			read_record(reader, node, &type);
		else
			read_array(reader, node, &type);
	}
	made = iol_new(reader, 1, sizeof(*made));
	*made = type;
	if (shared)
		*shared = made;
	return made;
}

/* Records and arrays hold only simple types, so references cannot form a cycle. */
static const struct iol_type *type_below(struct iol_reader *reader, const struct iol_node *owner,
					 bool only_simple)
{
	const struct iol_node *node = iol_child(owner, "DatatypeRef");
	struct iol_slot *slot = NULL;
	const struct iol_type *type;

	if (node) {
		const char *id = iol_need(reader, node, "datatypeId");

		slot = iol_index_find(&reader->types, id);
		if (!slot)
			iol_reject(reader, node, "there is no data type \"%.80s\"", id);
		node = slot->node;
	} else {
		node = iol_child(owner, "SimpleDatatype") ?: iol_child(owner, "Datatype");
		if (!node)
			iol_reject(reader, owner, "%s has no data type", owner->strings);
	}
	type = slot && slot->made ? slot->made : read_kind(reader, node);
	if (only_simple && !iol_is_simple(type))
		iol_reject(reader, owner, "a record or an array can hold only simple types");
	if (!slot)
		return make_type(reader, node, type);
	if (!slot->made)
		slot->made = (void *)make_type(reader, node, type);
	return slot->made;
}

const struct iol_type *iol_read_type(struct iol_reader *reader, const struct iol_node *owner)
{
	return type_below(reader, owner, false);
}

/* Returns the number of octets, or -1. */
static int code_default(const struct iol_type *type, const char *text, uint8_t *data)
{
	size_t size = iol_lone_size(type), len = strlen(text);
	uint64_t bits;

	if (type->kind == IOLINK_TYPE_STRING) {
		if (len > size)
			return -1;
		/* A string on the wire has no terminator. */
		memcpy(data, text, len); /* NOLINT(bugprone-not-null-terminated-result) */
		return (int)len;
	}
	if (type->kind == IOLINK_TYPE_OCTETS) {
		/* What is missing at the end stays 0. */
		len = iol_parse_hex(iol_span_of(text), data, size);
		return len <= size ? (int)size : -1;
	}
	if (!iol_parse_bits(type->kind, iol_span_of(text), &bits) || !iol_type_holds(type, bits))
		return -1;
	iol_put_bits(data, size, 0, 8 * size, iol_to_wire(type, bits));
	return (int)size;
}

const struct iol_default *iol_read_default(struct iol_reader *reader, const struct iol_node *node,
					   const struct iol_type *type, const char *text)
{
	uint8_t data[IOLINK_ISDU_MAX] = {};
	struct iol_default *preset;
	int len = -1;

	if (!text)
		return NULL;
	if (type->kind == IOLINK_TYPE_ARRAY)
		type = type->element;
	if (iol_is_simple(type))
		len = code_default(type, text, data);
	if (len < 0) {
		iol_warn(reader, node, "the default \"%.40s\" does not fit the data type", text);
		return NULL;
	}
	preset = iol_new(reader, sizeof(*preset) + len, 1);
	preset->len = len;
	memcpy(preset->data, data, len);
	return preset;
}
