// SPDX-License-Identifier: LGPL-2.1-or-later
/* Menus and their entries. */
#include "scalar.h"

/**
 * iolink_iodd_get_menu() - get a top-level menu
 * @iodd: a description
 * @role: who uses the device
 * @kind: which menu
 *
 * Return: the menu, or NULL if the role has none of this kind.
 */
const struct iolink_menu *iolink_iodd_get_menu(const struct iolink_iodd *iodd,
					       enum iolink_role role, enum iolink_menu_kind kind)
{
	if ((size_t)role >= IOL_ROLE_COUNT || (size_t)kind >= IOL_TOP_MENUS)
		return NULL;
	return iodd->top_menus[role][kind];
}

/**
 * iolink_menu_get_id() - get the ID of a menu
 * @menu: a menu
 *
 * Return: a key that is the same in every language.
 */
const char *iolink_menu_get_id(const struct iolink_menu *menu)
{
	return menu->id;
}

/**
 * iolink_menu_get_name() - get the name of a menu
 * @menu: a menu
 *
 * Return: one line. That of a top-level menu is fixed, and English.
 */
const char *iolink_menu_get_name(const struct iolink_menu *menu)
{
	return menu->name;
}

/**
 * iolink_menu_get_entry() - get an entry of a menu, whether it is shown or not
 * @menu: a menu
 * @index: from 0
 *
 * Return: the entry; NULL past the last.
 */
const struct iolink_entry *iolink_menu_get_entry(const struct iolink_menu *menu, size_t index)
{
	return index < menu->count ? &menu->entries[index] : NULL;
}

/**
 * iolink_entry_get_kind() - tell what an entry is
 * @entry: an entry of a menu
 *
 * Return: its kind.
 */
enum iolink_entry_kind iolink_entry_get_kind(const struct iolink_entry *entry)
{
	return entry->kind;
}

/* Of process data, the field in the layout of the defaults, else in the first that has one. */
static const struct iol_field *field_of(const struct iolink_entry *entry)
{
	const struct iolink_variable *variable = entry->variable;
	const struct iol_field *found = NULL;

	if (!iol_is_pd(variable->type))
		return iol_find_field(variable->type, entry->subindex);
	for (size_t i = 0; i < variable->iodd->pd_set_count; i++) {
		const struct iol_pd_set *set = &variable->iodd->pd_sets[i];
		const struct iol_type *type =
			set->directions[variable->type->kind == IOLINK_TYPE_PDOUT].type;
		const struct iol_field *field = type ? iol_find_field(type, entry->subindex) : NULL;

		if (field && (!found || iol_condition_holds(&set->condition, NULL)))
			found = field;
	}
	return found;
}

/**
 * iolink_entry_get_name() - get the label of an entry
 * @entry: an entry of a menu
 *
 * For process data with several layouts, take the name from iolink_layout_new_entry().
 *
 * Return: the name of the variable, the item, the submenu or the button's value.
 */
const char *iolink_entry_get_name(const struct iolink_entry *entry)
{
	const struct iolink_choice *choice = NULL;
	const struct iol_field *field;

	if (entry->kind == IOLINK_ENTRY_MENU)
		return entry->menu->name;
	if (entry->kind == IOLINK_ENTRY_BUTTON)
		choice = iol_find_single(iol_type_at(entry->variable->type, entry->subindex),
					 entry->button->bits);
	if (choice && choice->name[0])
		return choice->name;
	field = field_of(entry);
	return field ? field->name : entry->variable->name;
}

/**
 * iolink_entry_get_description() - get the help text of an entry
 * @entry: an entry of a menu
 *
 * Return: the text, or "". That of a button is to be confirmed before it is pressed.
 */
const char *iolink_entry_get_description(const struct iolink_entry *entry)
{
	const struct iol_field *field;

	if (entry->kind != IOLINK_ENTRY_VALUE)
		return entry->kind == IOLINK_ENTRY_BUTTON ? entry->button->description : "";
	field = field_of(entry);
	return field ? field->description : entry->variable->description;
}

/**
 * iolink_entry_get_message() - get what to say after a button was pressed
 * @entry: an entry of a menu
 *
 * Return: the text, or "".
 */
const char *iolink_entry_get_message(const struct iolink_entry *entry)
{
	return entry->kind == IOLINK_ENTRY_BUTTON ? entry->button->message : "";
}

/**
 * iolink_entry_get_menu() - get the submenu of an entry
 * @entry: an entry of a menu
 *
 * Return: the menu; NULL for another kind of entry.
 */
const struct iolink_menu *iolink_entry_get_menu(const struct iolink_entry *entry)
{
	return entry->kind == IOLINK_ENTRY_MENU ? entry->menu : NULL;
}

/**
 * iolink_entry_get_variable() - get the variable of an entry
 * @entry: an entry of a menu
 *
 * Return: the variable; NULL for a submenu.
 */
const struct iolink_variable *iolink_entry_get_variable(const struct iolink_entry *entry)
{
	return entry->kind == IOLINK_ENTRY_MENU ? NULL : entry->variable;
}

/**
 * iolink_entry_get_subindex() - get the item of an entry
 * @entry: an entry of a menu
 *
 * Return: its subindex, or 0 for the whole variable.
 */
uint8_t iolink_entry_get_subindex(const struct iolink_entry *entry)
{
	return entry->subindex;
}

/**
 * iolink_entry_get_access() - tell what the role may do with an entry
 * @entry: an entry of a menu
 *
 * Return: bits of &enum iolink_access; 0 for a submenu.
 */
uint32_t iolink_entry_get_access(const struct iolink_entry *entry)
{
	return entry->access;
}

/**
 * iolink_entry_get_condition() - tell when a submenu is shown
 * @entry: an entry of a menu
 * @subindex: takes the item that decides, or 0
 * @value: takes the raw value that it has to have
 *
 * Return: the variable that decides; NULL if the entry is always shown.
 */
const struct iolink_variable *iolink_entry_get_condition(const struct iolink_entry *entry,
							 uint8_t *subindex, uint32_t *value)
{
	if (entry->kind != IOLINK_ENTRY_MENU || !entry->condition)
		return NULL;
	*subindex = entry->condition->selector->subindex;
	*value = entry->condition->value;
	return entry->condition->selector->variable;
}

/**
 * iolink_entry_is_shown() - tell whether an entry is shown
 * @entry: an entry of a menu
 * @conditions: the device's settings, or NULL for the defaults
 *
 * Return: false for a submenu whose condition does not hold.
 */
bool iolink_entry_is_shown(const struct iolink_entry *entry,
			   const struct iolink_conditions *conditions)
{
	return entry->kind != IOLINK_ENTRY_MENU || !entry->condition ||
	       iol_condition_holds(entry->condition, conditions);
}
