// SPDX-License-Identifier: LGPL-2.1-or-later
/* Variables and their types. */
#include "model.h"
#include "standard.h"

const struct iol_field *iol_find_field(const struct iol_type *type, uint8_t subindex)
{
	for (size_t i = 0; type->kind == IOLINK_TYPE_RECORD && i < type->count; i++)
		if (type->fields[i].subindex == subindex)
			return &type->fields[i];
	return NULL;
}

const struct iol_type *iol_type_at(const struct iol_type *type, uint8_t subindex)
{
	const struct iol_field *field = iol_find_field(type, subindex);

	if (!subindex)
		return type;
	if (type->kind == IOLINK_TYPE_ARRAY && subindex <= type->count)
		return type->element;
	return field ? field->type : NULL;
}

/**
 * iolink_type_name() - name a data type
 * @type: a type
 *
 * Return: a word such as "unsigned" or "time-span"; "unknown" for no type.
 */
const char *iolink_type_name(enum iolink_type type)
{
	static const char *const names[] = {
		[IOLINK_TYPE_BOOLEAN] = "boolean", [IOLINK_TYPE_UNSIGNED] = "unsigned",
		[IOLINK_TYPE_SIGNED] = "signed",   [IOLINK_TYPE_FLOAT] = "float",
		[IOLINK_TYPE_STRING] = "string",   [IOLINK_TYPE_OCTETS] = "octets",
		[IOLINK_TYPE_TIME] = "time",	   [IOLINK_TYPE_TIME_SPAN] = "time-span",
		[IOLINK_TYPE_ARRAY] = "array",	   [IOLINK_TYPE_RECORD] = "record",
		[IOLINK_TYPE_PDIN] = "pdin",	   [IOLINK_TYPE_PDOUT] = "pdout",
	};

	return (size_t)type < ARRAY_SIZE(names) ? names[type] : "unknown";
}

/**
 * iolink_unit_symbol() - get the symbol of a unit
 * @code: a standard unit code, as 1013
 *
 * Return: the symbol in UTF-8, as "mm"; NULL if the code is unknown.
 */
const char *iolink_unit_symbol(uint32_t code)
{
	return iol_std_unit_symbol(code);
}

/**
 * iolink_iodd_get_variable_count() - count the variables
 * @iodd: a description
 *
 * Return: their number, the standard ones included.
 */
size_t iolink_iodd_get_variable_count(const struct iolink_iodd *iodd)
{
	return iodd->variable_count;
}

/**
 * iolink_iodd_get_variable() - get a variable
 * @iodd: a description
 * @position: from 0, in the order of the file
 *
 * Return: the variable; NULL past the last.
 */
const struct iolink_variable *iolink_iodd_get_variable(const struct iolink_iodd *iodd,
						       size_t position)
{
	return position < iodd->variable_count ? &iodd->variables[position] : NULL;
}

/**
 * iolink_iodd_find_index() - find the variable at an index
 * @iodd: a description
 * @index: its index
 *
 * Return: the variable, or NULL. The vendor's wins over the standard's, so index 1 gives the
 * overlay.
 */
const struct iolink_variable *iolink_iodd_find_index(const struct iolink_iodd *iodd, uint16_t index)
{
	const struct iolink_variable *found = NULL;

	for (size_t i = 0; i < iodd->variable_count; i++)
		if (iodd->variables[i].index == index &&
		    (!found || (found->flags & IOLINK_VARIABLE_STANDARD)))
			found = &iodd->variables[i];
	return found;
}

/**
 * iolink_variable_get_id() - get the ID of a variable
 * @variable: a variable
 *
 * Return: a key such as "V_VendorName", unique and the same in every language.
 */
const char *iolink_variable_get_id(const struct iolink_variable *variable)
{
	return variable->id;
}

/**
 * iolink_variable_get_name() - get the name of a variable
 * @variable: a variable
 *
 * Return: one line, which need not be unique.
 */
const char *iolink_variable_get_name(const struct iolink_variable *variable)
{
	return variable->name;
}

/**
 * iolink_variable_get_description() - get the help text of a variable
 * @variable: a variable
 *
 * Return: the text, or "".
 */
const char *iolink_variable_get_description(const struct iolink_variable *variable)
{
	return variable->description;
}

/**
 * iolink_variable_get_index() - get the index of a variable
 * @variable: a variable
 *
 * Return: the index.
 */
uint16_t iolink_variable_get_index(const struct iolink_variable *variable)
{
	return variable->index;
}

/**
 * iolink_variable_get_type() - get the data type of a variable
 * @variable: a variable
 *
 * Return: the type.
 */
enum iolink_type iolink_variable_get_type(const struct iolink_variable *variable)
{
	return variable->type->kind;
}

/**
 * iolink_variable_get_access() - get the access rights of a variable
 * @variable: a variable
 *
 * Return: bits of &enum iolink_access. Items and menus may restrict them.
 */
uint32_t iolink_variable_get_access(const struct iolink_variable *variable)
{
	return variable->access;
}

/**
 * iolink_variable_get_flags() - get the properties of a variable
 * @variable: a variable
 *
 * Return: bits of &enum iolink_variable_flag.
 */
uint32_t iolink_variable_get_flags(const struct iolink_variable *variable)
{
	return variable->flags;
}
