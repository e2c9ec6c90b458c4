// SPDX-License-Identifier: GPL-2.0
/* The menus of a description, with the device's values. */
#include <errno.h>
#include <string.h>

#include "iodd.h"
#include "value.h"

/* Menus that refer to each other many times over would otherwise never end. */
#define LINES_MAX 20000
#define INDENT	  2

static const char *const menu_names[] = { "Identification", "Parameter", "Observation",
					  "Diagnosis" };

/* An entry that is shown or, without one, a top-level menu. */
struct line {
	const struct iolink_entry *entry;
	const char *name;
	int depth;
};

struct outline {
	struct line *list;
	size_t count;
};

static void add_line(struct outline *lines, struct line line)
{
	if (lines->count == LINES_MAX)
		exit(fail("the menus have more than %d lines", LINES_MAX));
	lines->list = must(reallocarray(lines->list, lines->count + 1, sizeof(line)));
	lines->list[lines->count++] = line;
}

/* NOLINTNEXTLINE(misc-no-recursion): the library limits the nesting of menus */
static void add_menu(struct outline *lines, const struct iolink_menu *menu,
		     const struct iolink_conditions *conditions, int depth)
{
	const struct iolink_entry *entry;

	for (size_t i = 0; (entry = iolink_menu_get_entry(menu, i)); i++) {
		if (!iolink_entry_is_shown(entry, conditions))
			continue;
		add_line(lines, (struct line){ entry, iolink_entry_get_name(entry), depth });
		if (iolink_entry_get_kind(entry) == IOLINK_ENTRY_MENU)
			add_menu(lines, iolink_entry_get_menu(entry), conditions, depth + 1);
	}
}

static struct outline make_outline(const struct iolink_iodd *iodd, struct iolink_binding *binding,
				   enum iolink_role role)
{
	const struct iolink_conditions *conditions = NULL;
	struct outline lines = {};

	if (binding) {
		conditions = iolink_binding_read_conditions(binding);
		if (!conditions)
			die_library();
	}
	for (size_t kind = 0; kind < ARRAY_SIZE(menu_names); kind++) {
		const struct iolink_menu *menu = iolink_iodd_get_menu(iodd, role, kind);

		if (!menu)
			continue;
		add_line(&lines, (struct line){ NULL, menu_names[kind], 0 });
		add_menu(&lines, menu, conditions, 1);
	}
	return lines;
}

static bool is_kind(const struct line *line, enum iolink_entry_kind kind)
{
	return (line->entry ? iolink_entry_get_kind(line->entry) : IOLINK_ENTRY_MENU) == kind;
}

struct view {
	const struct iolink_iodd *iodd;
	struct iolink_binding *binding;
	struct table *table;
	struct json_object **parents; /* the array of entries at each depth */
};

static void add_row(struct view *view, int depth, const char *name, const char *address,
		    const char *access, const char *value)
{
	if (json_output)
		return;
	table_cell(view->table, "%*s%s", INDENT * depth, "", name);
	table_cell(view->table, "%s", address);
	table_cell(view->table, "%s", access);
	table_cell(view->table, "%s", value);
}

static char *format_address(const struct iolink_entry *entry, uint8_t subindex)
{
	uint16_t index = iolink_variable_get_index(iolink_entry_get_variable(entry));

	return subindex ? format_text("%u.%u", index, subindex) : format_text("%u", index);
}

static void add_item_rows(struct view *view, const struct line *line, const char *address,
			  struct iolink_layout *layout, struct items *items)
{
	uint32_t access = iolink_entry_get_access(line->entry);
	const struct iolink_variable *variable = iolink_entry_get_variable(line->entry);
	bool events = iolink_variable_get_index(variable) == INDEX_DETAILED_STATUS;
	bool single = items->count == 1;

	if (!single)
		add_row(view, line->depth, line->name, address, access_name(access), "");
	for (size_t i = 0; i < items->count; i++) {
		const struct iolink_item *item = iolink_layout_get_item(layout, i);
		bool known = view->binding ||
			     iolink_item_get_flags(item) & IOLINK_VARIABLE_HAS_DEFAULT;
		char *part = format_address(line->entry, iolink_item_get_subindex(item));

		if (single || !events || strcmp(items->list[i].shown, NO_EVENT) != 0)
			add_row(view, line->depth + !single,
				single ? line->name : items->list[i].name, single ? address : part,
				access_name(access & iolink_item_get_access(item)),
				known ? items->list[i].shown : "");
		free(part);
	}
}

/* A refusal is shown in the place of the value. Any other failure ends the view. */
static int add_value(struct view *view, const struct line *line, const char *address,
		     struct json_object *object)
{
	uint32_t access = iolink_entry_get_access(line->entry);
	struct iolink_layout *layout;
	struct items items = {};
	uint16_t error_type;
	char *text;

	if (!(access & IOLINK_ACCESS_READ)) {
		add_row(view, line->depth, line->name, address, access_name(access), "");
		return EXIT_SUCCESS;
	}
	layout = view->binding ? iolink_binding_read_entry(view->binding, line->entry) :
				 iolink_layout_new_entry(context(), line->entry, NULL);
	if (layout) {
		items_add_variable(&items, layout, view->iodd,
				   iolink_entry_get_variable(line->entry));
		js_add(object, "items", js_items(&items));
		add_item_rows(view, line, address, layout, &items);
		items_clear(&items);
		iolink_layout_free(layout);
		return EXIT_SUCCESS;
	}
	if (errno != EREMOTEIO && errno != EMSGSIZE && errno != ENODATA && errno != ENOENT)
		return fail_library();
	error_type = iolink_error_get_error_type(iolink_get_error(context()));
	text = error_type ? format_text("(refused with 0x%04x: %s)", error_type,
					iolink_iodd_error_text(view->iodd, error_type)) :
			    format_text("(%s)", library_message());
	js_string(object, "error", library_message());
	add_row(view, line->depth, line->name, address, access_name(access), text);
	free(text);
	return EXIT_SUCCESS;
}

static int add_entry(struct view *view, const struct line *line)
{
	struct json_object *object = js_append(view->parents[line->depth], js_object());
	const struct iolink_variable *variable;
	int result = EXIT_SUCCESS;
	char *address;

	js_string(object, "name", line->name);
	if (is_kind(line, IOLINK_ENTRY_MENU)) {
		js_string(object, "kind", "menu");
		view->parents[line->depth + 1] = js_add(object, "entries", js_array());
		add_row(view, line->depth, line->name, "", "", "");
		return EXIT_SUCCESS;
	}
	variable = iolink_entry_get_variable(line->entry);
	address = format_address(line->entry, iolink_entry_get_subindex(line->entry));
	js_string(object, "kind", is_kind(line, IOLINK_ENTRY_BUTTON) ? "button" : "value");
	js_string(object, "id", iolink_variable_get_id(variable));
	js_uint(object, "index", iolink_variable_get_index(variable));
	js_uint(object, "subindex", iolink_entry_get_subindex(line->entry));
	js_string(object, "access", access_name(iolink_entry_get_access(line->entry)));
	js_string(object, "description", iolink_entry_get_description(line->entry));
	if (is_kind(line, IOLINK_ENTRY_BUTTON))
		add_row(view, line->depth, line->name, address, "wo", "(button)");
	else
		result = add_value(view, line, address, object);
	free(address);
	return result;
}

int show_menus(const struct iolink_iodd *iodd, struct iolink_binding *binding,
	       enum iolink_role role)
{
	struct view view = { iodd, binding, .table = table_new(4) };
	int result = EXIT_SUCCESS;
	struct outline lines;

	if (binding && iolink_binding_begin_upload(binding))
		die_library();
	lines = make_outline(iodd, binding, role);
	view.parents = must(calloc(lines.count + 1, sizeof(void *)));
	view.parents[0] = js_array();
	for (size_t i = 0; !result && i < lines.count; i++) {
		if (binding)
			show_progress("Reading", i, lines.count, lines.list[i].name);
		result = add_entry(&view, &lines.list[i]);
	}
	end_progress();
	if (!result && binding && iolink_binding_end_upload(binding))
		result = fail_library();
	table_print(view.table);
	if (result)
		json_object_put(view.parents[0]);
	else
		js_finish(view.parents[0]);
	free(view.parents);
	free(lines.list);
	return result;
}

/* Whether two buttons write the same, as when two menus have one. */
static bool do_the_same(const struct iolink_entry *a, const struct iolink_entry *b)
{
	struct iolink_layout *left = iolink_layout_new_entry(NULL, a, NULL);
	struct iolink_layout *right = iolink_layout_new_entry(NULL, b, NULL);
	bool same = left && right && iolink_entry_get_variable(a) == iolink_entry_get_variable(b) &&
		    iolink_entry_get_subindex(a) == iolink_entry_get_subindex(b) &&
		    iolink_item_get_unsigned(iolink_layout_get_item(left, 0)) ==
			    iolink_item_get_unsigned(iolink_layout_get_item(right, 0));

	iolink_layout_free(left);
	iolink_layout_free(right);
	return same;
}

const struct iolink_entry *find_button(struct iolink_binding *binding, enum iolink_role role,
				       const char *name)
{
	struct outline lines = make_outline(iolink_binding_get_iodd(binding), binding, role);
	const struct iolink_entry *found = NULL;
	char *names = NULL;

	for (size_t i = 0; i < lines.count; i++) {
		const struct line *line = &lines.list[i];

		if (!is_kind(line, IOLINK_ENTRY_BUTTON))
			continue;
		names = join_text(names, format_text("'%s'", line->name));
		if (strcasecmp(line->name, name) != 0)
			continue;
		if (found && !do_the_same(found, line->entry))
			exit(fail("several buttons are called '%s'; use 'iolink write'", name));
		found = line->entry;
	}
	if (!found)
		exit(fail("there is no button '%s'; this role has %s", name,
			  names ? names : "none"));
	free(names);
	free(lines.list);
	return found;
}
