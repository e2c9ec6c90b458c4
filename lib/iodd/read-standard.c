// SPDX-License-Identifier: LGPL-2.1-or-later
/* A StdVariableRef: the standard's variable, as far as the device has it (7.5.4.1). */
#include <string.h>

#include "reader.h"

#define INDEX_SYSTEM_COMMAND 2
#define INDEX_PRODUCT_ID     19

static struct iolink_choice standard_choice(struct iol_reader *reader, enum iolink_type kind,
					    const struct iol_std_value *value)
{
	return (struct iolink_choice){
		.low = iol_order(kind, value->low),
		.high = iol_order(kind, value->high),
		.name = iol_standard_text(reader, value->name),
		.kind = kind,
		.is_range = value->low != value->high,
	};
}

/* What a later edition of the standard adds is kept, without a name. */
static bool read_reference(struct iol_reader *reader, const struct iol_node *node,
			   const struct iol_std_type *standard, struct iolink_choice *choice)
{
	bool is_range = iol_node_is(node, "StdValueRangeRef");
	struct iol_std_value value = {};

	if (!is_range && !iol_node_is(node, "StdSingleValueRef"))
		return false;
	if (standard->type == IOLINK_TYPE_BOOLEAN)
		value.low = iol_read_flag(reader, node, "value", 1);
	else
		value.low = iol_read_number(reader, node, is_range ? "lowerValue" : "value",
					    UINT8_MAX);
	value.high = is_range ? iol_read_number(reader, node, "upperValue", UINT8_MAX) : value.low;
	for (size_t i = 0; i < standard->value_count; i++)
		if (standard->values[i].low == value.low && standard->values[i].high == value.high)
			value.name = standard->values[i].name;
	*choice = standard_choice(reader, standard->type, &value);
	return true;
}

/* The node, which may be NULL, picks and adds values. Commands are only those that it names. */
static struct iol_type *make_simple(struct iol_reader *reader, const struct iol_node *node,
				    const struct iol_std_type *standard, bool is_command)
{
	struct iol_type *type = iol_new(reader, 1, sizeof(*type));
	struct iolink_choice *choices;

	type->kind = standard->type;
	type->bits = standard->bits;
	if (!iol_is_number(type) && type->kind != IOLINK_TYPE_BOOLEAN)
		return type;

	choices = iol_new_choices(reader, node, iol_count_children(node, NULL));
	iol_for_children(child, node, NULL)
		if (read_reference(reader, child, standard, &choices[type->count]) ||
		    iol_read_choice(reader, child, type, &choices[type->count]))
			type->count++;
	if (!type->count && (!is_command || reader->schema == IOL_SCHEMA_1_0_1)) {
		choices = iol_new_choices(reader, node, standard->value_count);
		for (const struct iol_std_value *value = standard->values;
		     type->count < standard->value_count; value++)
			choices[type->count++] = standard_choice(reader, type->kind, value);
	}
	type->choices = choices;
	type->restricted = type->count || is_command;
	return type;
}

static const struct iol_node *find_item_ref(struct iol_reader *reader, const struct iol_node *node,
					    uint8_t subindex)
{
	iol_for_children(ref, node, "StdRecordItemRef")
		if (iol_need_number(reader, ref, "subindex", 1, UINT8_MAX) == subindex)
			return ref;
	return NULL;
}

static void make_record(struct iol_reader *reader, const struct iol_node *node,
			const struct iol_std_variable *standard, struct iolink_variable *variable)
{
	static const struct iol_type octet = { .kind = IOLINK_TYPE_UNSIGNED, .bits = 8 };
	struct iol_field *fields = iol_new(reader, standard->item_count, sizeof(*fields));
	struct iol_type *type = iol_new(reader, 1, sizeof(*type));

	variable->infos = iol_new(reader, standard->item_count, sizeof(*variable->infos));
	for (size_t i = 0; i < standard->item_count; i++) {
		const struct iol_std_item *item = &standard->items[i];
		const struct iol_node *ref = find_item_ref(reader, node, item->subindex);
		bool is_octet = item->type.type == octet.kind && item->type.bits == octet.bits &&
				!item->type.value_count && !ref;

		fields[i] = (struct iol_field){
			.subindex = item->subindex,
			.bit_offset = item->bit_offset,
			.access = item->access ?: IOL_ACCESS_ALL,
		};
		fields[i].type = is_octet ? &octet : make_simple(reader, ref, &item->type, false);
		fields[i].name = iol_standard_text(reader, item->name);
		fields[i].description = iol_standard_text(reader, item->description);
		variable->infos[i].flags = item->flags;
		variable->infos[i].preset = iol_read_default(reader, node, fields[i].type,
							     item->default_value);
	}
	*type = (struct iol_type){
		.kind = IOLINK_TYPE_RECORD,
		.bits = standard->type.bits,
		.count = standard->item_count,
		.subindex_access = standard->flags & IOLINK_VARIABLE_SUBINDEX_ACCESS,
		.fields = fields,
	};
	variable->type = type;
	iol_for_children(ref, node, "StdRecordItemRef")
		iol_read_field_info(reader, ref, variable);
}

static unsigned int restrict_length(struct iol_reader *reader, const struct iol_node *node,
				    unsigned int length)
{
	unsigned int restriction = iol_read_number(reader, node, "fixedLengthRestriction",
						   UINT8_MAX);

	if (restriction > length)
		iol_warn(reader, node, "fixedLengthRestriction is above the standard's %u", length);
	return restriction && restriction < length ? restriction : length;
}

static const struct iol_type *make_other(struct iol_reader *reader, const struct iol_node *node,
					 const struct iol_std_variable *standard)
{
	struct iol_type *simple = make_simple(reader, node, &standard->type,
					      standard->index == INDEX_SYSTEM_COMMAND);
	struct iol_type *array;

	if (!standard->array_count) {
		if (iol_is_octets(simple))
			simple->bits = 8 * restrict_length(reader, node, simple->bits / 8);
		return simple;
	}
	array = iol_new(reader, 1, sizeof(*array));
	array->kind = IOLINK_TYPE_ARRAY;
	array->count = restrict_length(reader, node, standard->array_count);
	array->bits = array->count * simple->bits;
	array->subindex_access = standard->flags & IOLINK_VARIABLE_SUBINDEX_ACCESS;
	array->element = simple;
	return array;
}

bool iol_read_standard_variable(struct iol_reader *reader, const struct iol_node *node,
				struct iolink_variable *variable)
{
	const char *id = iol_need(reader, node, "id");
	const struct iol_std_variable *standard = iol_std_find_variable(reader->schema, id);
	const char *preset = iol_attribute(node, "defaultValue");

	if (!standard) {
		iol_warn(reader, node, "\"%.80s\" is no standard variable", id);
		return false;
	}
	variable->id = standard->id;
	variable->index = standard->index;
	variable->access = standard->access;
	variable->flags = standard->flags | IOLINK_VARIABLE_STANDARD;
	variable->name = iol_standard_text(reader, standard->name);
	variable->description = iol_standard_text(reader, standard->description);
	if (standard->items)
		make_record(reader, node, standard, variable);
	else
		variable->type = make_other(reader, node, standard);

	if (!preset && standard->index == INDEX_PRODUCT_ID && reader->iodd->variant_count == 1)
		preset = reader->iodd->variants[0].texts[IOLINK_VARIANT_PRODUCT_ID];
	variable->preset = iol_read_default(reader, node, variable->type, preset);
	return true;
}
