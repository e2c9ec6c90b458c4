// SPDX-License-Identifier: GPL-2.0
/* Backups for people and as JSON, by name where the device has a description. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "backup.h"
#include "value.h"

/* A backup with the description and the units that its own values select. */
struct view {
	const struct iolink_backup *backup;
	const struct iolink_iodd *iodd;
	struct iolink_conditions *conditions;
};

struct object {
	uint16_t index;
	uint8_t subindex;
	const uint8_t *data;
	size_t len;
	const struct iolink_variable *variable; /* NULL if the octets are not described */
	struct items items; /* never empty */
};

/* What there is to know about the stored set of a port. */
struct shelf {
	char *key;
	char *path;
	int mode;
	uint16_t code;
	struct iolink_backup *backup;
	char *problem; /* why a file that is there cannot be used */
};

static bool get_object(const struct iolink_backup *backup, size_t position, struct object *object)
{
	*object = (struct object){};
	object->data = iolink_backup_get_object(backup, position, &object->index, &object->subindex,
						&object->len);
	return object->data;
}

static struct view view_of(const struct iolink_backup *backup)
{
	struct view view = { .backup = backup };
	struct object object;

	view.iodd = description_find(iolink_backup_get_vendor_id(backup),
				     iolink_backup_get_device_id(backup), 0);
	if (!view.iodd)
		return view;
	view.conditions = must(iolink_conditions_new(context(), view.iodd));
	for (size_t i = 0; get_object(backup, i, &object); i++) {
		const struct iolink_variable *variable = iolink_iodd_find_index(view.iodd,
										object.index);

		if (variable && !object.subindex)
			iolink_conditions_set_data(view.conditions, variable, object.data,
						   object.len);
	}
	return view;
}

static void decode_plainly(struct object *object)
{
	struct value value = { .len = object->len };
	struct item item = { .name = format_text("%s", "") };
	const char *type = "hex";

	memcpy(value.data, object->data, object->len);
	for (size_t i = 0; !object->subindex && standard_parameter(i); i++) {
		if (standard_parameter(i)->index != object->index)
			continue;
		free(item.name);
		item.name = format_text("%s", standard_parameter(i)->name);
		if (value_fits(&value, value_type_find(standard_parameter(i)->type)))
			type = standard_parameter(i)->type;
	}
	if (value_type_find(type)->kind == VALUE_TEXT)
		item.shown = text_to_utf8(value.data, text_trim(value.data, value.len));
	else
		item.shown = value_format(&value, value_type_find(type));
	items_append(&object->items, item);
}

static void decode(const struct view *view, struct object *object)
{
	const struct iolink_variable *variable =
		view->iodd ? iolink_iodd_find_index(view->iodd, object->index) : NULL;
	struct iolink_layout *layout = NULL;

	if (variable)
		layout = iolink_layout_new_variable(NULL, variable, object->subindex,
						    view->conditions);
	if (layout && !iolink_layout_decode(layout, object->data, object->len))
		items_add_variable(&object->items, layout, view->iodd, variable);
	iolink_layout_free(layout);
	if (object->items.count)
		object->variable = variable;
	else
		decode_plainly(object);
}

static char *item_name(const struct object *object, size_t position)
{
	const char *item = object->items.list[position].name;
	const char *variable = object->variable ? iolink_variable_get_name(object->variable) : item;

	return strcmp(variable, item) != 0 ? format_text("%s.%s", variable, item) :
					     format_text("%s", item);
}

static void table_address(struct table *table, const struct object *object, size_t position)
{
	char *name = item_name(object, position);

	if (object->subindex)
		table_cell(table, "0x%02x.%u", object->index, object->subindex);
	else
		table_cell(table, "0x%02x", object->index);
	table_cell(table, "%s", name);
	free(name);
}

static struct json_object *js_stored_object(const struct object *object)
{
	struct json_object *entry = js_object();

	js_uint(entry, "index", object->index);
	js_uint(entry, "subindex", object->subindex);
	js_hex(entry, "data", object->data, object->len);
	if (object->variable) {
		js_string(entry, "id", iolink_variable_get_id(object->variable));
		js_string(entry, "name", iolink_variable_get_name(object->variable));
	}
	js_add(entry, "items", js_items(&object->items));
	return entry;
}

struct json_object *js_backup(const struct iolink_backup *backup)
{
	struct json_object *object = js_object();
	size_t len;

	iolink_backup_get_content(backup, &len);
	js_uint(object, "vendor_id", iolink_backup_get_vendor_id(backup));
	js_uint(object, "device_id", iolink_backup_get_device_id(backup));
	js_uint(object, "function_id", iolink_backup_get_function_id(backup));
	js_string(object, "serial_number", iolink_backup_get_serial(backup));
	js_uint(object, "checksum", iolink_backup_get_checksum(backup));
	js_add(object, "time", json_object_new_int64(iolink_backup_get_time(backup)));
	js_bool(object, "pending", iolink_backup_is_pending(backup));
	js_uint(object, "count", iolink_backup_get_count(backup));
	js_uint(object, "size", len);
	return object;
}

static const char *format_date(char text[TIME_SIZE], const struct iolink_backup *backup)
{
	time_t seconds = (time_t)iolink_backup_get_time(backup);
	struct tm local;

	if (!seconds || !localtime_r(&seconds, &local) ||
	    !strftime(text, TIME_SIZE, "%F %T %Z", &local))
		return "-";
	return text;
}

/* Completes and prints @head. Returns the backup as JSON. */
static struct json_object *show_backup(const struct iolink_backup *backup, struct table *head)
{
	static const char *const heads[] = { "INDEX", "NAME", "VALUE" };
	struct table *values = table_with_heads(heads, ARRAY_SIZE(heads));
	struct json_object *json = js_backup(backup);
	struct json_object *objects = js_add(json, "objects", js_array());
	struct view view = view_of(backup);
	struct object object;
	char date[TIME_SIZE];

	table_row(head, "device", "%u:%u", iolink_backup_get_vendor_id(backup),
		  iolink_backup_get_device_id(backup));
	table_row(head, "serial number", "%s", iolink_backup_get_serial(backup));
	table_row(head, "uploaded", "%s", format_date(date, backup));
	table_row(head, "checksum", "0x%08x", iolink_backup_get_checksum(backup));
	if (iolink_backup_is_pending(backup))
		table_row(head, "pending", "imported, and not yet given to a device");
	for (size_t i = 0; get_object(backup, i, &object); i++) {
		decode(&view, &object);
		js_append(objects, js_stored_object(&object));
		for (size_t item = 0; item < object.items.count; item++) {
			table_address(values, &object, item);
			table_cell(values, "%s", object.items.list[item].shown);
		}
		items_clear(&object.items);
	}
	iolink_conditions_free(view.conditions);
	if (json_output) {
		table_free(head);
		table_free(values);
	} else {
		table_print(head);
		putchar('\n');
		table_print(values);
	}
	return json;
}

void show_file(const struct iolink_backup *backup)
{
	struct json_object *object = js_object();

	js_add(object, "backup", show_backup(backup, table_new(2)));
	js_finish(object);
}

static struct shelf open_shelf(const struct iolink_status *status)
{
	struct shelf shelf = {
		.key = backup_key(iolink_status_get_id(status)),
		.code = iolink_status_get_storage_code(status),
	};

	shelf.path = must(iolink_store_get_path(backup_store(), shelf.key));
	shelf.mode = iolink_store_read_mode(backup_store(), shelf.key);
	shelf.backup = iolink_store_read(backup_store(), shelf.key);
	if (!shelf.backup && errno != ENOENT)
		shelf.problem = format_text("%s", library_message());
	return shelf;
}

/* Returns the exit status. */
static int close_shelf(struct shelf *shelf)
{
	int result = shelf->problem ? fail("%s", shelf->problem) : EXIT_SUCCESS;

	free(shelf->key);
	free(shelf->path);
	free(shelf->problem);
	iolink_backup_free(shelf->backup);
	return result;
}

static const char *mode_name(const struct shelf *shelf)
{
	return iolink_backup_mode_name(shelf->mode < 0 ? IOLINK_BACKUP_OFF : shelf->mode);
}

static struct json_object *js_shelf(const struct iolink_status *status, const struct shelf *shelf)
{
	struct json_object *object = js_port(status), *fault;

	js_string(object, "key", shelf->key);
	js_string(object, "file", shelf->path);
	js_string(object, "mode", mode_name(shelf));
	js_bool(object, "supervised", iolink_status_is_supervised(status));
	js_string(object, "problem", shelf->problem);
	js_null(object, "backup");
	js_null(object, "fault");
	if (shelf->code) {
		fault = js_add(object, "fault", js_object());
		js_uint(fault, "code", shelf->code);
		js_string(fault, "text", storage_code_text(shelf->code));
		js_bool(fault, "question", iolink_storage_code_is_question(shelf->code));
	}
	return object;
}

int show_stored(uint32_t id)
{
	struct iolink_status *status = port_status(id);
	struct shelf shelf = open_shelf(status);
	struct json_object *object = js_shelf(status, &shelf);
	struct table *head = table_new(2);

	if (!json_output)
		puts(iolink_status_get_name(status));
	table_row(head, "mode", "%s%s", mode_name(&shelf),
		  shelf.mode > 0 && !iolink_status_is_supervised(status) ?
			  ", but nothing supervises the port" :
			  "");
	if (shelf.code)
		table_row(head, "fault", "0x%04x %s", shelf.code, storage_code_text(shelf.code));
	if (iolink_storage_code_is_question(shelf.code))
		table_row(head, "answer", "iolink backup upload|download|discard|acknowledge %u",
			  id);
	table_row(head, "file", "%s%s", shelf.path,
		  shelf.backup || shelf.problem ? "" : " (nothing is stored)");
	if (shelf.backup)
		js_add(object, "backup", show_backup(shelf.backup, head));
	else if (json_output)
		table_free(head);
	else
		table_print(head);
	js_finish(object);
	iolink_status_free(status);
	return close_shelf(&shelf);
}

static void table_shelf(struct table *table, const struct iolink_status *status,
			const struct shelf *shelf)
{
	const struct iolink_backup *backup = shelf->backup;
	char date[TIME_SIZE];

	table_cell(table, "%s", iolink_status_get_name(status));
	table_cell(table, "%s", shelf->key);
	table_cell(table, "%s", mode_name(shelf));
	if (backup)
		table_cell(table, "%u:%u", iolink_backup_get_vendor_id(backup),
			   iolink_backup_get_device_id(backup));
	else
		table_cell(table, "%s", shelf->problem ? "unusable" : "-");
	table_cell(table, "%s", backup ? format_date(date, backup) : "-");
	table_cell(table, "%s", shelf->code ? storage_code_text(shelf->code) : "");
}

int show_overview(int count, char *const *words)
{
	static const char *const heads[] = { "PORT", "KEY", "MODE", "STORED", "UPLOADED", "FAULT" };
	struct table *table = table_with_heads(heads, ARRAY_SIZE(heads));
	struct json_object *array = js_array();
	struct selection selection;
	int result = EXIT_SUCCESS;

	select_ports(&selection, count, words);
	for (size_t i = 0; i < selection.count; i++) {
		struct shelf shelf = open_shelf(selection.ports[i]);
		struct json_object *object = js_append(array, js_shelf(selection.ports[i], &shelf));

		if (shelf.backup)
			js_add(object, "backup", js_backup(shelf.backup));
		table_shelf(table, selection.ports[i], &shelf);
		result |= close_shelf(&shelf);
	}
	if (json_output)
		table_free(table);
	else
		table_print(table);
	js_finish(array);
	selection_free(&selection);
	return result;
}

static bool find_object(const struct iolink_backup *backup, const struct object *like,
			struct object *found)
{
	for (size_t i = 0; get_object(backup, i, found); i++)
		if (found->index == like->index && found->subindex == like->subindex)
			return true;
	return false;
}

static void table_value(struct table *table, const struct object *object, size_t item, bool whole)
{
	char hex[HEX_SIZE(IOLINK_ISDU_MAX)];

	if (!object->data)
		table_cell(table, "-");
	else if (whole)
		table_cell(table, "%s", format_hex(hex, object->data, object->len));
	else
		table_cell(table, "%s", object->items.list[item].shown);
}

/* Either of the pair may be missing. Where the decoded values do not tell, the octets do. */
static void table_difference(struct table *table, const struct object pair[2])
{
	const struct object *named = &pair[!pair[0].data];
	bool both = pair[0].data && pair[1].data, told = false;

	for (size_t i = 0; i < named->items.count; i++) {
		if (both && (pair[0].variable != pair[1].variable ||
			     pair[0].items.count != pair[1].items.count ||
			     !strcmp(pair[0].items.list[i].shown, pair[1].items.list[i].shown)))
			continue;
		table_address(table, named, i);
		table_value(table, &pair[0], i, false);
		table_value(table, &pair[1], i, false);
		told = true;
	}
	if (told)
		return;
	table_address(table, named, 0);
	table_value(table, &pair[0], 0, true);
	table_value(table, &pair[1], 0, true);
}

static void add_difference(const struct view views[2], struct object pair[2], struct table *table,
			   struct json_object *array)
{
	static const char *const sides[] = { "backup", "device" };
	struct json_object *entry = js_append(array, js_object());

	for (int side = 0; side < 2; side++) {
		js_null(entry, sides[side]);
		if (!pair[side].data)
			continue;
		decode(&views[side], &pair[side]);
		js_add(entry, sides[side], js_stored_object(&pair[side]));
	}
	table_difference(table, pair);
	items_clear(&pair[0].items);
	items_clear(&pair[1].items);
}

bool show_differences(const struct iolink_backup *ours, const char *head,
		      const struct iolink_backup *device)
{
	const char *const heads[] = { "INDEX", "NAME", head, "DEVICE" };
	const struct view views[] = { view_of(ours), view_of(device) };
	struct table *table = table_with_heads(heads, ARRAY_SIZE(heads));
	struct json_object *object = js_object();
	struct json_object *array = js_add(object, "differences", js_array());
	struct object pair[2];
	bool differ;

	for (size_t i = 0; get_object(ours, i, &pair[0]); i++)
		if (!find_object(device, &pair[0], &pair[1]) || pair[0].len != pair[1].len ||
		    memcmp(pair[0].data, pair[1].data, pair[0].len) != 0)
			add_difference(views, pair, table, array);
	for (size_t i = 0; get_object(device, i, &pair[1]); i++)
		if (!find_object(ours, &pair[1], &pair[0]))
			add_difference(views, pair, table, array);
	iolink_conditions_free(views[0].conditions);
	iolink_conditions_free(views[1].conditions);

	differ = json_object_array_length(array);
	if (differ && !json_output)
		table_print(table);
	else
		table_free(table);
	if (!differ && !json_output)
		puts("no differences");
	js_finish(object);
	return differ;
}
