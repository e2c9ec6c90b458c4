// SPDX-License-Identifier: GPL-2.0
/*
 * A menu of the description with the device's values, and writes to its entries. An entry is
 * addressed by its "path", the positions that lead to it. A write also repeats the "meaning" that
 * was shown, so a number is never taken in a unit, or for a variable, that the user has not seen.
 */
#include <errno.h>
#include <string.h>

#include "web.h"

#define MENU_QUERY "link language role menu"
/* Menus that refer to each other many times over would otherwise never end. */
#define LINES_MAX 5000
#define EVENT_LEN 3

static const char *const role_names[] = { "operator", "maintenance", "specialist", NULL };
static const char *const menu_names[] = { "identification", "parameter", "observation", "diagnosis",
					  NULL };

struct walk {
	struct gw_device *device;
	const struct iolink_conditions *conditions;
	const struct iolink_menu *top; /* NULL if the role has no such menu */
	size_t lines;
};

static int open_menu(struct gw_request *request, unsigned int flags, struct walk *walk)
{
	int role = -1, kind = -1;

	if (gw_query_enum(request, "role", role_names, &role) < 0 ||
	    gw_query_enum(request, "menu", menu_names, &kind) < 0)
		return -1;
	if (role < 0 || kind < 0) {
		gw_fail(GW_BAD_QUERY_NAME, "give 'role' and 'menu'");
		return -1;
	}
	*walk = (struct walk){ .device = web_described_device(request, flags) };
	if (!walk->device)
		return -1;
	walk->conditions = iolink_binding_read_conditions(walk->device->binding);
	walk->top = iolink_iodd_get_menu(walk->device->iodd, role, kind);
	return 0;
}

static uint16_t index_of(const struct iolink_entry *entry)
{
	return iolink_variable_get_index(iolink_entry_get_variable(entry));
}

/* To free. */
static char *meaning_of(const struct iolink_entry *entry, const struct iolink_item *item)
{
	double gradient = 1, offset = 0;

	if (iolink_entry_get_kind(entry) == IOLINK_ENTRY_BUTTON)
		return format_text("%u.%u = %.17g", index_of(entry), iolink_item_get_subindex(item),
				   iolink_item_get_raw(item));
	iolink_item_get_scaling(item, &gradient, &offset);
	return format_text("%u.%u * %.17g + %.17g in %u", index_of(entry),
			   iolink_item_get_subindex(item), gradient, offset,
			   iolink_item_get_unit_code(item));
}

static void add_meaning(struct json_object *object, const struct iolink_entry *entry,
			const struct iolink_item *item)
{
	char *meaning = meaning_of(entry, item);

	js_string(object, "meaning", meaning);
	free(meaning);
}

/* An element of the detailed device status is an event, or empty. */
static void add_event(struct json_object *object, const struct iolink_iodd *iodd,
		      const struct iolink_item *item)
{
	uint8_t data[IOLINK_ISDU_MAX];
	uint16_t code;
	char *text;

	if (iolink_item_get_data(item, data, sizeof(data)) != EVENT_LEN)
		return;
	code = data[1] << 8 | data[2];
	text = format_text("0x%04x: %s", code, iolink_iodd_event_text(iodd, data[0], code));
	js_string(object, "text", data[0] || code ? text : "no event");
	js_bool(object, "vacant", !data[0] && !code);
	free(text);
}

static void add_items(struct walk *walk, struct json_object *object,
		      const struct iolink_entry *entry, struct iolink_layout *layout, bool known)
{
	struct json_object *items = js_add(object, "items", js_array());
	const struct iolink_item *item;

	for (size_t i = 0; (item = iolink_layout_get_item(layout, i)); i++, walk->lines++) {
		uint32_t access = iolink_item_get_access(item);
		struct json_object *line = web_item_json(item);

		js_bool(line, "writable", access & IOLINK_ACCESS_WRITE);
		add_meaning(line, entry, item);
		if (known && access & IOLINK_ACCESS_READ) {
			web_add_value(line, item);
			web_add_text(line, "exact", item, IOLINK_FORMAT_EXACT);
		}
		if (known && index_of(entry) == IOLINK_INDEX_DETAILED_STATUS)
			add_event(line, walk->device->iodd, item);
		js_append(items, gw_freeze(line));
	}
}

/* A refusal takes the place of the value. Any other failure ends the walk. */
static int add_leaf(struct walk *walk, struct json_object *object, const struct iolink_entry *entry)
{
	bool button = iolink_entry_get_kind(entry) == IOLINK_ENTRY_BUTTON;
	bool reads = !button && iolink_entry_get_access(entry) & IOLINK_ACCESS_READ;
	struct iolink_layout *layout =
		reads ? iolink_binding_read_entry(walk->device->binding, entry) :
			iolink_layout_new_entry(gw_context(), entry, walk->conditions);

	js_string(object, "kind", button ? "button" : "value");
	js_uint(object, "index", index_of(entry));
	js_string(object, "description", iolink_entry_get_description(entry));
	if (!layout) {
		if (errno != EREMOTEIO && errno != EMSGSIZE && errno != ENODATA &&
		    errno != ENOENT && errno != EACCES)
			return gw_fail_library();
		js_string(object, "problem",
			  iolink_error_get_message(iolink_get_error(gw_context())));
	} else if (button) {
		js_string(object, "message", iolink_entry_get_message(entry));
		js_bool(object, "writable", iolink_entry_get_access(entry) & IOLINK_ACCESS_WRITE);
		add_meaning(object, entry, iolink_layout_get_item(layout, 0));
	} else {
		add_items(walk, object, entry, layout, reads);
	}
	iolink_layout_free(layout);
	return 0;
}

/* NOLINTNEXTLINE(misc-no-recursion): the library limits the nesting of menus */
static int add_entries(struct walk *walk, struct json_object *parent,
		       const struct iolink_menu *menu)
{
	struct json_object *entries = js_add(parent, "entries", js_array());
	const struct iolink_entry *entry;

	for (size_t i = 0; menu && (entry = iolink_menu_get_entry(menu, i)); i++) {
		const struct iolink_menu *submenu = iolink_entry_get_menu(entry);
		struct json_object *object;

		if (++walk->lines > LINES_MAX)
			return gw_fail(GW_OUT_OF_BOUNDS, "the menu has more than %d lines",
				       LINES_MAX);
		if (!iolink_entry_is_shown(entry, walk->conditions))
			continue;
		object = js_append(entries, js_object());
		js_uint(object, "position", i);
		js_string(object, "name", iolink_entry_get_name(entry));
		if (submenu)
			js_string(object, "kind", "menu");
		if (submenu ? add_entries(walk, object, submenu) : add_leaf(walk, object, entry))
			return -1;
	}
	return 0;
}

static int get_menu(struct gw_request *request)
{
	struct json_object *object;
	struct walk walk;

	if (open_menu(request, 0, &walk))
		return -1;
	object = js_object();
	if (!add_entries(&walk, object, walk.top))
		return gw_reply(request, object);
	json_object_put(object);
	return -1;
}

static int fail_changed(void)
{
	return gw_fail(
		GW_NOT_APPLICABLE,
		"the menu or its units have changed since they were shown; nothing is written");
}

/* NULL unless each menu on the way is shown with the device's present settings. */
static const struct iolink_entry *follow(const struct walk *walk, struct json_object *path)
{
	const struct iolink_menu *menu = walk->top;
	const struct iolink_entry *entry = NULL;

	for (size_t i = 0; i < json_object_array_length(path); i++) {
		struct json_object *position = json_object_array_get_idx(path, i);

		if (!menu || !json_object_is_type(position, json_type_int))
			return NULL;
		entry = iolink_menu_get_entry(menu, json_object_get_int(position));
		if (!entry || !iolink_entry_is_shown(entry, walk->conditions))
			return NULL;
		menu = iolink_entry_get_menu(entry);
	}
	return menu ? NULL : entry;
}

static bool means(const struct walk *walk, const struct iolink_entry *entry, size_t position,
		  const char *shown)
{
	struct iolink_layout *layout = iolink_layout_new_entry(NULL, entry, walk->conditions);
	const struct iolink_item *item = layout ? iolink_layout_get_item(layout, position) : NULL;
	char *meaning = item ? meaning_of(entry, item) : NULL;
	bool same = meaning && !strcmp(meaning, shown);

	free(meaning);
	iolink_layout_free(layout);
	return same;
}

static int post_menu(struct gw_request *request)
{
	struct json_object *body = request->body, *path = NULL;
	const char *meaning = "", *value = NULL;
	const struct iolink_entry *entry;
	struct iolink_binding *binding;
	uint32_t item = 0;
	struct walk walk;

	if (gw_only_fields(body, GW_NAMES("path", "item", "meaning", "value")) ||
	    gw_required(gw_field(body, "path", json_type_array, &path), "path") ||
	    gw_required(gw_field_string(body, "meaning", IOLINK_VALUE_SIZE, &meaning), "meaning") ||
	    gw_field_uint(body, "item", 0, UINT8_MAX, &item) < 0 ||
	    gw_field_string(body, "value", IOLINK_ITEM_TEXT_SIZE - 1, &value) < 0 ||
	    open_menu(request, GW_DEVICE_WRITE, &walk))
		return -1;
	entry = follow(&walk, path);
	if (!entry || !means(&walk, entry, item, meaning))
		return fail_changed();
	if (!(iolink_entry_get_access(entry) & IOLINK_ACCESS_WRITE))
		return gw_fail(GW_DENIED, "'%s' is read-only for this role",
			       iolink_entry_get_name(entry));
	binding = walk.device->binding;
	if (value ? iolink_binding_write_entry(binding, entry, item, value) :
		    iolink_binding_press(binding, entry))
		return gw_fail_library();
	return 0;
}

static const struct gw_route routes[] = {
	{ "GET", WEB_PORT_PATH "/menu", get_menu, .query = MENU_QUERY },
	{ "POST", WEB_PORT_PATH "/menu", post_menu, .query = MENU_QUERY },
	{}
};

static const struct gw_module web_menus_module = { .name = "web-menus", .routes = routes };
GW_MODULE(web_menus_module);
