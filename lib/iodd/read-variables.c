// SPDX-License-Identifier: LGPL-2.1-or-later
/* Variables (7.5.4), and the conditions that refer to them. */
#include <string.h>

#include "reader.h"

static uint32_t read_flags(struct iol_reader *reader, const struct iol_node *node)
{
	return iol_read_flag(reader, node, "dynamic", IOLINK_VARIABLE_DYNAMIC) |
	       iol_read_flag(reader, node, "modifiesOtherVariables",
			     IOLINK_VARIABLE_MODIFIES_OTHERS) |
	       iol_read_flag(reader, node, "excludedFromDataStorage", IOLINK_VARIABLE_NOT_STORED);
}

void iol_read_field_info(struct iol_reader *reader, const struct iol_node *node,
			 struct iolink_variable *variable)
{
	uint8_t subindex = iol_need_number(reader, node, "subindex", 1, UINT8_MAX);
	const struct iol_field *field = iol_find_field(variable->type, subindex);
	struct iol_field_info *info;

	if (!field) {
		iol_warn(reader, node, "%.80s has no subindex %u", variable->id, subindex);
		return;
	}
	if (!variable->infos)
		variable->infos = iol_new(reader, variable->type->count, sizeof(*info));
	info = &variable->infos[field - variable->type->fields];
	info->flags |= read_flags(reader, node);
	info->preset =
		iol_read_default(reader, node, field->type, iol_attribute(node, "defaultValue")) ?:
			info->preset;
}

static void read_own(struct iol_reader *reader, const struct iol_node *node, bool is_overlay,
		     struct iolink_variable *variable)
{
	variable->id = iol_copy(reader, iol_need(reader, node, "id"));
	iol_need(reader, node, "accessRights");
	variable->access = iol_read_access(reader, node, "accessRights");
	variable->type = iol_read_type(reader, node);
	variable->name = iol_read_name(reader, node, "Name");
	variable->description = iol_read_text(reader, node, "Description");
	variable->preset = iol_read_default(reader, node, variable->type,
					    iol_attribute(node, "defaultValue"));
	iol_for_children(info, node, "RecordItemInfo")
		iol_read_field_info(reader, info, variable);

	if (is_overlay) {
		if (variable->type->bits > 8 * IOLINK_PAGE_LEN)
			iol_reject(reader, node, "the overlay is longer than its page");
		variable->index = IOL_INDEX_OVERLAY;
		variable->flags = IOLINK_VARIABLE_OVERLAY;
	} else {
		variable->index = iol_need_number(reader, node, "index", 0, UINT16_MAX);
		if (variable->type->subindex_access)
			variable->flags = IOLINK_VARIABLE_SUBINDEX_ACCESS;
	}
}

static bool read_variable(struct iol_reader *reader, const struct iol_node *node,
			  struct iolink_variable *variable)
{
	bool is_overlay = iol_node_is(node, "DirectParameterOverlay") ||
			  iol_node_is(node, "StdDirectParameterRef");

	if (is_overlay || iol_node_is(node, "Variable"))
		read_own(reader, node, is_overlay, variable);
	else if (!iol_node_is(node, "StdVariableRef") ||
		 !iol_read_standard_variable(reader, node, variable))
		return false;

	variable->iodd = reader->iodd;
	variable->flags |= read_flags(reader, node);
	if (variable->preset)
		variable->flags |= IOLINK_VARIABLE_HAS_DEFAULT;
	for (size_t i = 0; variable->infos && i < variable->type->count; i++) {
		variable->flags |= variable->infos[i].preset ? IOLINK_VARIABLE_HAS_DEFAULT : 0;
		variable->flags |= variable->infos[i].flags & IOLINK_VARIABLE_MODIFIES_OTHERS;
	}
	return true;
}

void iol_read_variables(struct iol_reader *reader, const struct iol_node *function)
{
	const struct iol_node *collection = iol_child(function, "VariableCollection");
	size_t count = iol_count_children(collection, NULL);
	struct iol_index *index = &reader->variables;
	struct iolink_iodd *iodd = reader->iodd;

	if (count > IOL_VARIABLES_MAX)
		iol_reject(reader, collection, "more than %d variables", IOL_VARIABLES_MAX);
	iol_index_children(reader, &reader->types, iol_child(function, "DatatypeCollection"));
	iol_index_begin(reader, index, count);
	iodd->variables = iol_new(reader, count, sizeof(*iodd->variables));
	iol_for_children(node, collection, NULL) {
		struct iolink_variable *variable = &iodd->variables[iodd->variable_count];

		if (read_variable(reader, node, variable)) {
			iol_index_add(index, variable->id, node, variable);
			iodd->variable_count++;
		}
	}
	iol_index_sort(index);
	for (size_t i = 1; i < index->count; i++)
		if (!strcmp(index->slots[i].id, index->slots[i - 1].id))
			iol_reject(reader, index->slots[i].node,
				   "variable \"%.80s\" is there twice", index->slots[i].id);
}

static int64_t default_of(const struct iolink_variable *variable, uint8_t subindex)
{
	const struct iol_field *field = iol_find_field(variable->type, subindex);
	const struct iol_type *type = iol_type_at(variable->type, subindex);
	const struct iol_default *preset = variable->preset;

	if (field && variable->infos)
		preset = variable->infos[field - variable->type->fields].preset;
	if (!preset)
		return (int64_t)iol_nearest_to_zero(type);
	return (int64_t)iol_from_wire(type,
				      iol_get_bits(preset->data, preset->len, 0, 8 * preset->len));
}

static const struct iol_selector *add_selector(struct iol_reader *reader,
					       const struct iol_node *node,
					       struct iolink_variable *variable, uint8_t subindex)
{
	struct iolink_iodd *iodd = reader->iodd;
	struct iol_selector *selector;

	for (selector = iodd->selectors; selector; selector = selector->next)
		if (selector->variable == variable && selector->subindex == subindex)
			return selector;
	if (iodd->selector_count == IOL_SELECTORS_MAX)
		iol_reject(reader, node, "conditions depend on more than %d values",
			   IOL_SELECTORS_MAX);
	selector = iol_new(reader, 1, sizeof(*selector));
	*selector = (struct iol_selector){
		.next = iodd->selectors,
		.variable = variable,
		.preset = default_of(variable, subindex),
		.position = iodd->selector_count++,
		.subindex = subindex,
	};
	iodd->selectors = selector;
	return selector;
}

void iol_read_condition(struct iol_reader *reader, const struct iol_node *node,
			struct iol_condition *condition)
{
	const char *id = iol_need(reader, node, "variableId");
	const char *value = iol_need(reader, node, "value");
	uint8_t subindex = iol_read_number(reader, node, "subindex", UINT8_MAX);
	const struct iol_slot *slot = iol_index_find(&reader->variables, id);
	struct iolink_variable *variable;
	const struct iol_type *type;
	uint64_t bits;

	if (!slot)
		iol_reject(reader, node, "there is no variable \"%.80s\"", id);
	variable = slot->made;
	type = iol_type_at(variable->type, subindex);
	if (!type || (!iol_is_integer(type) && type->kind != IOLINK_TYPE_BOOLEAN))
		iol_reject(reader, node, "subindex %u of %.80s is no integer or boolean", subindex,
			   id);
	if (!iol_parse_bits(type->kind, iol_span_of(value), &bits))
		bits = iol_need_number(reader, node, "value", 0, UINT8_MAX);
	condition->selector = add_selector(reader, node, variable, subindex);
	condition->value = (int64_t)bits;
}
