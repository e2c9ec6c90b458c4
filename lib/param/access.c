// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading and writing one parameter by its description. */
#include <stdlib.h>
#include <string.h>

#include "binding.h"

/* The unit of a number can depend on other parameters; a text needs none of them. */
static int need_conditions(struct iolink_binding *binding, const struct iolink_variable *variable)
{
	switch (iolink_variable_get_type(variable)) {
	case IOLINK_TYPE_PDIN:
	case IOLINK_TYPE_PDOUT:
		return iol_need_conditions(binding, IOL_SELECTS);
	case IOLINK_TYPE_UNSIGNED:
	case IOLINK_TYPE_SIGNED:
	case IOLINK_TYPE_FLOAT:
	case IOLINK_TYPE_ARRAY:
	case IOLINK_TYPE_RECORD:
		return iol_need_conditions(binding, IOLINK_VARIABLE_SELECTS_MENU);
	default:
		return 0;
	}
}

/* Takes @layout over. */
static struct iolink_layout *fill(struct iolink_binding *binding,
				  const struct iolink_variable *variable, uint8_t subindex,
				  struct iolink_layout *layout)
{
	uint32_t access = iolink_variable_get_access(variable);

	if (!layout)
		return NULL;
	if (subindex)
		access &= iolink_item_get_access(iolink_layout_get_item(layout, 0));
	if (!(access & IOLINK_ACCESS_READ))
		iol_fail(binding->ctx, NULL, EACCES, "'%s' is write-only",
			 iol_label(variable, subindex).text);
	else if (!iol_fetch(binding, variable, subindex, layout))
		return layout;
	iolink_layout_free(layout);
	return NULL;
}

/**
 * iolink_binding_read_variable() - read a variable, or one of its items
 * @binding: a binding
 * @variable: of its description
 * @subindex: of the item, or 0 for all
 *
 * An item without subindex access is taken from the whole. The units are those that the device's
 * settings select.
 *
 * Return: a layout that holds the value; or NULL, with EACCES if it is write-only, EMSGSIZE if the
 * device's octets do not fit the description, or as iolink_port_read_parameter() fails. A refusal
 * has the name of the variable and the vendor's text for the error.
 */
struct iolink_layout *iolink_binding_read_variable(struct iolink_binding *binding,
						   const struct iolink_variable *variable,
						   uint8_t subindex)
{
	if (need_conditions(binding, variable))
		return NULL;
	return fill(binding, variable, subindex,
		    iolink_layout_new_variable(binding->ctx, variable, subindex,
					       binding->conditions));
}

/**
 * iolink_binding_read() - read a parameter by name
 * @binding: a binding
 * @name: as for iolink_iodd_find_variable()
 *
 * Return: as iolink_binding_read_variable(); NULL also with ENOENT or ENOTUNIQ for the name.
 */
struct iolink_layout *iolink_binding_read(struct iolink_binding *binding, const char *name)
{
	const struct iolink_variable *variable;
	uint8_t subindex;

	variable = iolink_iodd_find_variable(binding->ctx, binding->iodd, name, &subindex);
	return variable ? iolink_binding_read_variable(binding, variable, subindex) : NULL;
}

/**
 * iolink_binding_read_entry() - read what a line of a menu shows
 * @binding: a binding
 * @entry: of the kind %IOLINK_ENTRY_VALUE
 *
 * Return: as iolink_binding_read_variable(), with the entry's scaling; NULL also with EINVAL for
 * another kind.
 */
struct iolink_layout *iolink_binding_read_entry(struct iolink_binding *binding,
						const struct iolink_entry *entry)
{
	const struct iolink_variable *variable = iolink_entry_get_variable(entry);

	if (iolink_entry_get_kind(entry) != IOLINK_ENTRY_VALUE) {
		iol_fail(binding->ctx, NULL, EINVAL, "'%s' has no value",
			 iolink_entry_get_name(entry));
		return NULL;
	}
	if (need_conditions(binding, variable))
		return NULL;
	return fill(binding, variable, iolink_entry_get_subindex(entry),
		    iolink_layout_new_entry(binding->ctx, entry, binding->conditions));
}

/* Under the lock if @complete, so that no other client writes between our read and our write. */
static int store(struct iolink_binding *binding, struct iol_setting *setting, bool complete)
{
	struct iol_plan plan = { 0 };
	int ret = 0;

	if (complete) {
		if (iol_lock(binding))
			return -1;
		ret = iol_setting_complete(binding, setting);
	}
	if (!ret)
		ret = iol_plan_add(binding->ctx, &plan, setting);
	for (size_t i = 0; !ret && i < plan.count; i++)
		ret = iol_send(binding, &plan.writes[i]);
	if (complete)
		iol_unlock(binding);
	free(plan.writes);
	return ret;
}

static bool is_partial(const struct iol_setting *setting)
{
	struct iolink_item *item;

	for (size_t i = 0; (item = iolink_layout_get_item(setting->layout, i)); i++)
		if (!iol_setting_has(setting, item))
			return true;
	return false;
}

static struct iolink_layout *item_alone(struct iolink_binding *binding,
					const struct iol_setting *setting, uint8_t subindex)
{
	struct iolink_item *item = iolink_layout_get_subindex(setting->layout, subindex);
	struct iolink_layout *layout;
	uint8_t data[IOLINK_ISDU_MAX];
	int len = iolink_item_get_data(item, data, sizeof(data));

	layout = iolink_layout_new_variable(binding->ctx, setting->variable, subindex,
					    binding->conditions);
	if (layout && len >= 0 && !iolink_layout_decode(layout, data, len))
		return layout;
	iolink_layout_free(layout);
	return NULL;
}

/**
 * iolink_binding_write_variable() - write a variable, or some of its items
 * @binding: a binding whose port is open for writing
 * @variable: of its description
 * @subindex: of the item, or 0
 * @value: as for iolink_item_set_text(), or with subindex 0 as for iolink_layout_set_text()
 *
 * The value is checked before anything is written. Where items cannot be written by themselves,
 * the whole is read, changed and written back under the parameter lock. Of the direct parameter
 * page only the octets of the given items are written.
 *
 * Return: a layout with what was written, after rounding; or NULL, with ERANGE or EINVAL for the
 * value, EROFS if it is read-only, EBUSY if another client holds the lock, or as
 * iolink_port_write_parameter() fails.
 */
struct iolink_layout *iolink_binding_write_variable(struct iolink_binding *binding,
						    const struct iolink_variable *variable,
						    uint8_t subindex, const char *value)
{
	struct iolink_layout *written = NULL;
	struct iol_setting setting;
	bool complete;

	if (need_conditions(binding, variable) ||
	    iol_setting_init(binding->ctx, &setting, variable, binding->conditions))
		return NULL;
	if (iol_setting_assign(binding->ctx, &setting, subindex, value, binding->conditions))
		goto fail;
	if (subindex) {
		written = item_alone(binding, &setting, subindex);
		if (!written)
			goto fail;
	}
	/* The caller gets the whole variable, so the rest has to be true as well. */
	complete = !subindex && is_partial(&setting) &&
		   iolink_variable_get_access(variable) & IOLINK_ACCESS_READ;
	if (store(binding, &setting, complete || iol_setting_needs_rest(&setting)))
		goto fail;
	if (!written)
		return setting.layout;
	iolink_layout_free(setting.layout);
	return written;

fail:
	iolink_layout_free(written);
	iolink_layout_free(setting.layout);
	return NULL;
}

/**
 * iolink_binding_write() - write a parameter by name
 * @binding: a binding whose port is open for writing
 * @name: as for iolink_iodd_find_variable()
 * @value: such as "12.5", "12.5 cm" or "Off"
 *
 * Return: as iolink_binding_write_variable(); NULL also with ENOENT or ENOTUNIQ for the name.
 */
struct iolink_layout *iolink_binding_write(struct iolink_binding *binding, const char *name,
					   const char *value)
{
	const struct iolink_variable *variable;
	uint8_t subindex;

	variable = iolink_iodd_find_variable(binding->ctx, binding->iodd, name, &subindex);
	return variable ? iolink_binding_write_variable(binding, variable, subindex, value) : NULL;
}

/* @value has the entry's scaling, which need not be the variable's, so only its octets count. */
static int store_item(struct iolink_binding *binding, const struct iolink_entry *entry,
		      uint8_t subindex, const struct iolink_item *value)
{
	uint8_t data[IOLINK_ISDU_MAX];
	int len = iolink_item_get_data(value, data, sizeof(data)), ret = -1;
	struct iol_setting setting;
	struct iolink_item *item;

	if (len < 0 ||
	    iol_setting_init(binding->ctx, &setting, iolink_entry_get_variable(entry), NULL))
		return -1;
	item = iol_find_subindex(binding->ctx, setting.variable, setting.layout, subindex);
	if (item && !iolink_item_set_data(item, data, len)) {
		setting.given[iolink_item_get_subindex(item)] = true;
		ret = store(binding, &setting, iol_setting_needs_rest(&setting));
	}
	iolink_layout_free(setting.layout);
	return ret;
}

/**
 * iolink_binding_write_entry() - write one item of what a line of a menu shows
 * @binding: a binding whose port is open for writing
 * @entry: of the kind %IOLINK_ENTRY_VALUE
 * @position: of the item in the layout that iolink_binding_read_entry() gives
 * @value: as for iolink_item_set_text()
 *
 * The scaling and the access rights are the entry's: two menus can show one variable in different
 * units. The other items stay as they are.
 *
 * Return: 0; or -1, with EINVAL for another kind, ENOENT for another position, or as
 * iolink_binding_write_variable() fails.
 */
int iolink_binding_write_entry(struct iolink_binding *binding, const struct iolink_entry *entry,
			       size_t position, const char *value)
{
	const char *name = iolink_entry_get_name(entry);
	struct iolink_layout *layout;
	struct iolink_item *item;
	int ret = -1;

	if (iolink_entry_get_kind(entry) != IOLINK_ENTRY_VALUE)
		return iol_fail(binding->ctx, NULL, EINVAL, "'%s' has no value", name);
	if (need_conditions(binding, iolink_entry_get_variable(entry)))
		return -1;
	layout = iolink_layout_new_entry(binding->ctx, entry, binding->conditions);
	if (!layout)
		return -1;
	item = iolink_layout_get_item(layout, position);
	if (!item)
		iol_fail(binding->ctx, NULL, ENOENT, "'%s' has no item %zu", name, position);
	else if (!(iolink_item_get_access(item) & IOLINK_ACCESS_WRITE))
		iol_fail(binding->ctx, NULL, EROFS, "'%s' is read-only in this menu", name);
	else if (!iolink_item_set_text(item, value))
		ret = store_item(binding, entry, iolink_item_get_subindex(item), item);
	iolink_layout_free(layout);
	return ret;
}

/**
 * iolink_binding_press() - send the value of a button
 * @binding: a binding whose port is open for writing
 * @button: an entry of the kind %IOLINK_ENTRY_BUTTON
 *
 * Asking the user with iolink_entry_get_description() is for the caller to do.
 *
 * Return: 0; or -1 with EINVAL for another kind, or as iolink_binding_write_variable() fails.
 */
int iolink_binding_press(struct iolink_binding *binding, const struct iolink_entry *button)
{
	struct iolink_layout *value;
	int ret;

	if (iolink_entry_get_kind(button) != IOLINK_ENTRY_BUTTON)
		return iol_fail(binding->ctx, NULL, EINVAL, "'%s' is not a button",
				iolink_entry_get_name(button));
	value = iolink_layout_new_entry(binding->ctx, button, NULL);
	if (!value)
		return -1;
	ret = store_item(binding, button, iolink_entry_get_subindex(button),
			 iolink_layout_get_item(value, 0));
	iolink_layout_free(value);
	return ret;
}
