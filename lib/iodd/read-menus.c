// SPDX-License-Identifier: LGPL-2.1-or-later
/* Menus, buttons and roles (7.5.8). */
#include "reader.h"

/* What .levels holds while a menu's submenus are checked */
#define CHECKING UINT8_MAX

static struct iolink_menu *find_menu(struct iol_reader *reader, const struct iol_node *node)
{
	const char *id = iol_need(reader, node, "menuId");
	const struct iol_slot *slot = iol_index_find(&reader->menus, id);

	if (!slot)
		iol_warn(reader, node, "there is no menu \"%.80s\"", id);
	return slot ? slot->made : NULL;
}

static bool read_submenu(struct iol_reader *reader, const struct iol_node *node,
			 struct iolink_entry *entry)
{
	const struct iol_node *condition_node = iol_child(node, "Condition");

	*entry = (struct iolink_entry){ .kind = IOLINK_ENTRY_MENU };
	entry->menu = find_menu(reader, node);
	if (entry->menu && condition_node) {
		struct iol_condition *condition = iol_new(reader, 1, sizeof(*condition));

		iol_read_condition(reader, condition_node, condition);
		condition->selector->variable->flags |= IOLINK_VARIABLE_SELECTS_MENU;
		entry->condition = condition;
	}
	return entry->menu;
}

static bool read_button(struct iol_reader *reader, const struct iol_node *node,
			struct iolink_entry *entry)
{
	const struct iol_type *type = iol_type_at(entry->variable->type, entry->subindex);
	const char *value = iol_need(reader, node, "buttonValue");
	struct iol_button *button = iol_new(reader, 1, sizeof(*button));

	if (!type || !iol_parse_bits(type->kind, iol_span_of(value), &button->bits) ||
	    !iol_type_holds(type, button->bits)) {
		iol_warn(reader, node, "%.80s cannot take the button's value \"%.40s\"",
			 entry->variable->id, value);
		return false;
	}
	button->description = iol_read_text(reader, node, "Description");
	button->message = iol_read_text(reader, node, "ActionStartedMessage");
	entry->kind = IOLINK_ENTRY_BUTTON;
	entry->button = button;
	return true;
}

static bool read_value(struct iol_reader *reader, const struct iol_node *node,
		       struct iolink_entry *entry)
{
	const char *id = iol_need(reader, node, "variableId");
	const struct iol_slot *slot = iol_index_find(&reader->variables, id);
	const struct iol_node *button = iol_child(node, "Button");
	const struct iol_field *field;

	if (!slot) {
		iol_warn(reader, node, "there is no variable \"%.80s\"", id);
		return false;
	}
	*entry = (struct iolink_entry){ .kind = IOLINK_ENTRY_VALUE, .variable = slot->made };
	entry->subindex = iol_read_number(reader, node, "subindex", UINT8_MAX);
	if (!iol_is_pd(entry->variable->type) &&
	    !iol_type_at(entry->variable->type, entry->subindex)) {
		iol_warn(reader, node, "%.80s has no subindex %u", id, entry->subindex);
		return false;
	}
	field = iol_find_field(entry->variable->type, entry->subindex);
	entry->access = entry->variable->access & (field ? field->access : IOL_ACCESS_ALL) &
			iol_read_access(reader, node, "accessRightRestriction");

	/* Schema 1.0.1 has the value of a button on the reference itself. */
	if (button || iol_attribute(node, "buttonValue"))
		return read_button(reader, button ?: node, entry);
	entry->scale = iol_read_scale(reader, node);
	return true;
}

static void read_menu(struct iol_reader *reader, const struct iol_node *node,
		      struct iolink_menu *menu)
{
	menu->name = iol_read_name(reader, node, "Name");
	menu->entries = iol_new(reader, iol_count_children(node, NULL) - !!iol_child(node, "Name"),
				sizeof(*menu->entries));
	iol_for_children(child, node, NULL) {
		if (iol_node_is(child, "MenuRef"))
			menu->count += read_submenu(reader, child, &menu->entries[menu->count]);
		else if (iol_node_is(child, "VariableRef") || iol_node_is(child, "RecordItemRef"))
			menu->count += read_value(reader, child, &menu->entries[menu->count]);
	}
}

static const struct iol_node *node_of(struct iol_reader *reader, const struct iolink_menu *menu)
{
	return iol_index_find(&reader->menus, menu->id)->node;
}

/* Makes sure that whoever walks the menus by recursion comes to an end, and soon. */
static void check_menu(struct iol_reader *reader, struct iolink_menu *menu, unsigned int above)
{
	unsigned int levels = 1;

	if (menu->levels == CHECKING)
		iol_reject(reader, node_of(reader, menu), "menu \"%.80s\" contains itself",
			   menu->id);
	if (above + (menu->levels ?: 1) > IOL_MENU_LEVELS_MAX)
		iol_reject(reader, node_of(reader, menu), "menus are nested more than %d deep",
			   IOL_MENU_LEVELS_MAX);
	if (menu->levels)
		return;
	menu->levels = CHECKING;
	for (size_t i = 0; i < menu->count; i++) {
		const struct iolink_entry *entry = &menu->entries[i];

		if (entry->kind == IOLINK_ENTRY_MENU) {
			check_menu(reader, entry->menu, above + 1);
			if (entry->menu->levels >= levels)
				levels = entry->menu->levels + 1;
			menu->unfolded += entry->menu->unfolded;
			menu->scales_pd |= entry->menu->scales_pd;
			if (entry->condition && entry->menu->scales_pd)
				entry->condition->selector->variable->flags |=
					IOLINK_VARIABLE_SELECTS_PD;
		} else if (entry->kind == IOLINK_ENTRY_VALUE) {
			menu->scales_pd |= entry->scale && iol_is_pd(entry->variable->type);
		}
		if (++menu->unfolded > IOL_UNFOLDED_MAX)
			iol_reject(reader, node_of(reader, menu),
				   "menu \"%.80s\" unfolds to more than %d entries", menu->id,
				   IOL_UNFOLDED_MAX);
	}
	menu->levels = levels;
}

static void read_roles(struct iol_reader *reader, const struct iol_node *interface)
{
	static const char *const roles[IOL_ROLE_COUNT] = {
		"ObserverRoleMenuSet",
		"MaintenanceRoleMenuSet",
		"SpecialistRoleMenuSet",
	};
	static const struct {
		const char *element, *name;
	} tops[IOL_TOP_MENUS] = {
		{ "IdentificationMenu", "Identification" },
		{ "ParameterMenu", "Parameter" },
		{ "ObservationMenu", "Observation" },
		{ "DiagnosisMenu", "Diagnosis" },
	};

	for (size_t role = 0; role < IOL_ROLE_COUNT; role++) {
		for (size_t kind = 0; kind < IOL_TOP_MENUS; kind++) {
			const struct iol_node *node = iol_child(iol_child(interface, roles[role]),
								tops[kind].element);
			const struct iolink_menu *menu = node ? find_menu(reader, node) : NULL;
			struct iolink_menu *top;

			if (!menu)
				continue;
			/* The name is fixed, but the same menu may be a submenu elsewhere. */
			top = iol_new(reader, 1, sizeof(*top));
			*top = *menu;
			top->name = tops[kind].name;
			reader->iodd->top_menus[role][kind] = top;
		}
	}
}

void iol_read_menus(struct iol_reader *reader, const struct iol_node *function)
{
	const struct iol_node *interface = iol_child(function, "UserInterface");
	const struct iol_node *collection = iol_child(interface, "MenuCollection");
	struct iolink_iodd *iodd = reader->iodd;
	struct iolink_menu *menu;

	iodd->menu_count = iol_count_children(collection, "Menu");
	iodd->menus = iol_new(reader, iodd->menu_count, sizeof(*iodd->menus));
	iol_index_begin(reader, &reader->menus, iodd->menu_count);
	menu = iodd->menus;
	iol_for_children(node, collection, "Menu") {
		menu->id = iol_copy(reader, iol_need(reader, node, "id"));
		iol_index_add(&reader->menus, menu->id, node, menu);
		menu++;
	}
	iol_index_sort(&reader->menus);
	menu = iodd->menus;
	iol_for_children(node, collection, "Menu")
		read_menu(reader, node, menu++);
	for (size_t i = 0; i < iodd->menu_count; i++)
		check_menu(reader, &iodd->menus[i], 0);
	read_roles(reader, interface);
}
