// SPDX-License-Identifier: GPL-2.0
/* The backup of a port: what it holds, its file, and transfers from and to the device. */
#include <errno.h>
#include <gnutls/crypto.h>
#include <string.h>

#include <iolink-storage.h>

#include "web.h"

#define SHA256_OCTETS 32

static const char *const task_names[] = { "upload",	 "download", "discard",
					  "acknowledge", "read",     NULL };

struct shelf {
	struct iolink_status *status;
	struct iolink_store *store;
	char *key;
	struct iolink_backup *backup; /* NULL if nothing usable is stored */
	char *problem;
};

static int open_shelf(const struct gw_port *port, struct shelf *shelf)
{
	*shelf = (struct shelf){ .status = gw_port_read_status(port) };
	if (!shelf->status)
		return -1;
	shelf->store = iolink_store_open(gw_context(), NULL);
	shelf->key = shelf->store ? iolink_store_find_key(shelf->store, port->id) : NULL;
	if (!shelf->key)
		return gw_fail_library();
	shelf->backup = iolink_store_read(shelf->store, shelf->key);
	if (!shelf->backup && errno != ENOENT)
		shelf->problem =
			format_text("%s", iolink_error_get_message(iolink_get_error(gw_context())));
	return 0;
}

static void close_shelf(struct shelf *shelf)
{
	iolink_backup_free(shelf->backup);
	iolink_store_close(shelf->store);
	iolink_status_free(shelf->status);
	free(shelf->problem);
	free(shelf->key);
}

static char *digest_of(const struct iolink_backup *backup, char text[HEX_SIZE(SHA256_OCTETS)])
{
	uint8_t digest[SHA256_OCTETS] = {};
	size_t len;
	const uint8_t *content = iolink_backup_get_content(backup, &len);

	gnutls_hash_fast(GNUTLS_DIG_SHA256, content, len, digest);
	return format_hex(text, digest, sizeof(digest));
}

/* The units of a backup are those that its own settings select. */
static struct iolink_conditions *conditions_in(const struct iolink_backup *backup,
					       const struct iolink_iodd *iodd)
{
	struct iolink_conditions *conditions = must(iolink_conditions_new(gw_context(), iodd));
	const uint8_t *data;
	uint8_t subindex;
	uint16_t index;
	size_t len;

	for (size_t i = 0; (data = iolink_backup_get_object(backup, i, &index, &subindex, &len));
	     i++) {
		const struct iolink_variable *variable = iolink_iodd_find_index(iodd, index);

		if (variable && !subindex)
			iolink_conditions_set_data(conditions, variable, data, len);
	}
	return conditions;
}

static void add_items(struct json_object *object, struct iolink_layout *layout)
{
	struct json_object *items = js_add(object, "items", js_array());
	const struct iolink_item *item;

	js_string(object, "name", iolink_layout_get_name(layout));
	for (size_t i = 0; (item = iolink_layout_get_item(layout, i)); i++) {
		struct json_object *line = js_append(items, js_object());

		js_string(line, "name", iolink_item_get_name(item));
		web_add_text(line, "text", item, IOLINK_FORMAT_WITH_UNIT);
	}
}

static void add_objects(struct json_object *parent, const struct iolink_backup *backup,
			const struct iolink_iodd *iodd)
{
	struct iolink_conditions *conditions = iodd ? conditions_in(backup, iodd) : NULL;
	struct json_object *objects = js_add(parent, "objects", js_array());
	const uint8_t *data;
	uint8_t subindex;
	uint16_t index;
	size_t len;

	for (size_t i = 0; (data = iolink_backup_get_object(backup, i, &index, &subindex, &len));
	     i++) {
		const struct iolink_variable *variable =
			iodd ? iolink_iodd_find_index(iodd, index) : NULL;
		struct json_object *object = js_append(objects, js_object());
		struct iolink_layout *layout = NULL;

		js_uint(object, "index", index);
		js_uint(object, "subindex", subindex);
		js_hex(object, "octets", data, len);
		if (variable)
			layout = iolink_layout_new_variable(NULL, variable, subindex, conditions);
		if (layout && !iolink_layout_decode(layout, data, len))
			add_items(object, layout);
		iolink_layout_free(layout);
	}
	iolink_conditions_free(conditions);
}

static struct json_object *backup_json(const struct iolink_backup *backup,
				       const struct iolink_status *status, const char *language)
{
	const struct iolink_device *device = iolink_status_get_device(status);
	bool fits = device &&
		    iolink_device_get_vendor_id(device) == iolink_backup_get_vendor_id(backup) &&
		    iolink_device_get_device_id(device) == iolink_backup_get_device_id(backup);
	const struct iolink_iodd *iodd = fits ? gw_description_get(device, language) : NULL;
	char *file = must(iolink_backup_format(gw_context(), backup));
	struct json_object *object = js_object();
	char digest[HEX_SIZE(SHA256_OCTETS)];

	js_uint(object, "vendorId", iolink_backup_get_vendor_id(backup));
	js_uint(object, "deviceId", iolink_backup_get_device_id(backup));
	js_string(object, "serialNumber", iolink_backup_get_serial(backup));
	js_uint(object, "time", iolink_backup_get_time(backup));
	js_bool(object, "pending", iolink_backup_is_pending(backup));
	js_bool(object, "fits", fits);
	js_string(object, "digest", digest_of(backup, digest));
	js_string(object, "file", file);
	add_objects(object, backup, iodd);
	gw_description_put(iodd);
	free(file);
	return object;
}

static struct json_object *shelf_json(const struct shelf *shelf, const char *language)
{
	uint16_t code = iolink_status_get_storage_code(shelf->status);
	int mode = iolink_store_read_mode(shelf->store, shelf->key);
	struct json_object *object = js_object();

	js_string(object, "mode", iolink_backup_mode_name(mode < 0 ? IOLINK_BACKUP_OFF : mode));
	js_string(object, "problem", shelf->problem);
	if (code)
		js_string(object, iolink_storage_code_is_question(code) ? "question" : "fault",
			  iolink_event_code_text(iolink_port_qualifier(IOLINK_EVENT_APPEARS,
								       IOLINK_EVENT_ERROR),
						 code));
	if (shelf->backup)
		js_add(object, "backup", backup_json(shelf->backup, shelf->status, language));
	return object;
}

static int get_backup(struct gw_request *request)
{
	struct shelf shelf;
	int ret = open_shelf(request->port, &shelf) ?:
			  gw_reply(request, shelf_json(&shelf, web_language(request)));

	close_shelf(&shelf);
	return ret;
}

static int transfer(struct gw_request *request, struct gw_device *device, const struct shelf *shelf,
		    enum iolink_storage_task task, const char *shown)
{
	char digest[HEX_SIZE(SHA256_OCTETS)];
	struct iolink_storage *storage;
	int ret = 0;

	if (task == IOLINK_STORAGE_DOWNLOAD &&
	    (!shelf->backup || strcmp(digest_of(shelf->backup, digest), shown) != 0))
		return gw_fail(GW_NOT_APPLICABLE,
			       "the backup has changed since it was shown; nothing is written");
	/* The handle is pinned, so the task runs on no other link. */
	storage = iolink_storage_new(device->handle, shelf->store);
	if (!storage || iolink_storage_run(storage, task, NULL, NULL))
		ret = gw_fail_library();
	else if (task == IOLINK_STORAGE_READ)
		gw_reply(request, backup_json(iolink_storage_get_backup(storage), device->status,
					      web_language(request)));
	iolink_storage_free(storage);
	return ret;
}

static int post_task(struct gw_request *request)
{
	struct json_object *body = request->body;
	struct gw_device *device;
	const char *digest = "";
	struct shelf shelf;
	int task = 0, ret;

	if (gw_only_fields(body, GW_NAMES("task", "digest")) ||
	    gw_required(gw_field_enum(body, "task", task_names, &task), "task") ||
	    gw_field_string(body, "digest", IOLINK_VALUE_SIZE, &digest) < 0)
		return -1;
	device = web_device(request, GW_DEVICE_WRITE);
	if (!device)
		return -1;
	ret = open_shelf(request->port, &shelf) ?: transfer(request, device, &shelf, task, digest);
	close_shelf(&shelf);
	return ret;
}

/* It only becomes the port's backup. Giving it to the device is a step of its own. */
static int post_file(struct gw_request *request)
{
	struct iolink_backup *backup;
	const char *text = "";
	struct shelf shelf;
	int ret;

	if (gw_only_fields(request->body, GW_NAMES("text")) ||
	    gw_required(gw_field_string(request->body, "text", IOLINK_BACKUP_FILE_MAX, &text),
			"text"))
		return -1;
	backup = iolink_backup_parse(gw_context(), "the file", text, strlen(text));
	if (!backup)
		return gw_fail_library_as(GW_BAD_VALUE);
	ret = open_shelf(request->port, &shelf);
	if (!ret && iolink_store_import(shelf.store, request->port->id, backup, 0) < 0)
		ret = errno == EMEDIUMTYPE ? gw_fail_library_as(GW_STORAGE_MISMATCH) :
					     gw_fail_library();
	close_shelf(&shelf);
	iolink_backup_free(backup);
	return ret;
}

static const struct gw_route routes[] = {
	{ "GET", WEB_PORT_PATH "/backup", get_backup, .query = "language" },
	{ "POST", WEB_PORT_PATH "/backup", post_task, .query = "link language" },
	{ "POST", WEB_PORT_PATH "/backup/file", .handle = post_file },
	{}
};

static const struct gw_module web_backup_module = { .name = "web-backup", .routes = routes };
GW_MODULE(web_backup_module);
