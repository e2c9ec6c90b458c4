// SPDX-License-Identifier: GPL-2.0
/* The stored set of a port's data storage. */
#include <errno.h>
#include <gnutls/gnutls.h>
#include <string.h>

#include "core.h"

#define BASE64_LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/="
/* With room for line breaks. */
#define CONTENT_TEXT_MAX (2 * IOLINK_BACKUP_CONTENT_MAX)

struct shelf {
	struct iolink_store *store;
	char *key;
};

static int open_shelf(const struct gw_port *port, struct shelf *shelf)
{
	shelf->store = iolink_store_open(gw_context(), NULL);
	shelf->key = shelf->store ? iolink_store_find_key(shelf->store, port->id) : NULL;
	return shelf->key ? 0 : gw_fail_library();
}

static void close_shelf(struct shelf *shelf)
{
	iolink_store_close(shelf->store);
	free(shelf->key);
}

enum iolink_backup_mode gw_backup_mode(const struct gw_port *port)
{
	struct shelf shelf;
	int mode = open_shelf(port, &shelf) ?: iolink_store_read_mode(shelf.store, shelf.key);

	close_shelf(&shelf);
	return mode < 0 ? IOLINK_BACKUP_OFF : mode;
}

static struct json_object *backup_json(const struct iolink_backup *backup)
{
	struct json_object *object = js_object(), *header = js_add(object, "header", js_object());
	gnutls_datum_t octets = {}, text = {};
	size_t len = 0;

	if (backup) {
		js_uint(header, "vendorId", iolink_backup_get_vendor_id(backup));
		js_uint(header, "deviceId", iolink_backup_get_device_id(backup));
		gw_add_revision(header, GW_REVISION_1_1);
		octets.data = (void *)iolink_backup_get_content(backup, &len);
		octets.size = len;
	}
	if (len)
		must(gnutls_base64_encode2(&octets, &text) ? NULL : text.data);
	js_add(object, "content",
	       json_object_new_string_len(len ? (char *)text.data : "", text.size));
	gnutls_free(text.data);
	return object;
}

static int get_storage(struct gw_request *request)
{
	struct iolink_backup *backup = NULL;
	struct shelf shelf;
	int ret = open_shelf(request->port, &shelf);

	if (!ret) {
		backup = iolink_store_read(shelf.store, shelf.key);
		ret = backup || errno == ENOENT ? gw_reply(request, backup_json(backup)) :
						  gw_fail_library_as(GW_INTERNAL);
	}
	iolink_backup_free(backup);
	close_shelf(&shelf);
	return ret;
}

/* The standard's form has no checksum. That of @old still holds if the content is the same. */
static struct iolink_backup *make_backup(uint32_t vendor_id, uint32_t device_id,
					 const gnutls_datum_t *octets,
					 const struct iolink_backup *old)
{
	size_t len = 0;
	const uint8_t *content = old ? iolink_backup_get_content(old, &len) : NULL;
	bool same = content && len == octets->size && !memcmp(content, octets->data, len) &&
		    iolink_backup_get_vendor_id(old) == vendor_id &&
		    iolink_backup_get_device_id(old) == device_id;
	struct iolink_backup *backup = iolink_backup_new(gw_context(), vendor_id, device_id,
							 same ? iolink_backup_get_function_id(old) :
								0,
							 same ? iolink_backup_get_checksum(old) : 0,
							 octets->data, octets->size);

	if (!backup)
		gw_fail_library_as(octets->size > IOLINK_BACKUP_CONTENT_MAX ? GW_OUT_OF_BOUNDS :
									      GW_BAD_VALUE);
	return backup;
}

static int import(const struct gw_port *port, const struct shelf *shelf, struct json_object *header,
		  const char *content)
{
	gnutls_datum_t text = { (void *)content, strlen(content) }, octets = {};
	uint32_t vendor_id = 0, device_id = 0;
	struct iolink_backup *backup, *old;
	int revision = 0, ret;

	if (gw_only_fields(header, GW_NAMES("vendorId", "deviceId", "ioLinkRevision")) ||
	    gw_required(gw_field_uint(header, "vendorId", 1, GW_VENDOR_ID_MAX, &vendor_id),
			"vendorId") ||
	    gw_required(gw_field_uint(header, "deviceId", 1, GW_DEVICE_ID_MAX, &device_id),
			"deviceId") ||
	    gw_required(gw_field_enum(header, "ioLinkRevision", gw_revision_names, &revision),
			"ioLinkRevision"))
		return -1;
	if (GW_REVISION_1_0 + revision != GW_REVISION_1_1)
		return gw_fail(GW_STORAGE_MISMATCH, "a device of revision 1.0 has no data storage");
	if (!*content)
		return gw_fail(GW_INCOMPLETE, "there is a header, but no content");
	if (content[strspn(content, BASE64_LETTERS "\r\n")] ||
	    gnutls_base64_decode2(&text, &octets))
		return gw_fail(GW_BAD_VALUE, "'content' is not Base64");

	old = iolink_store_read(shelf->store, shelf->key);
	backup = make_backup(vendor_id, device_id, &octets, old);
	ret = backup ? iolink_store_import(shelf->store, port->id, backup, IOLINK_IMPORT_RESTART) :
		       -1;
	if (backup && ret < 0)
		ret = errno == EMEDIUMTYPE ? gw_fail_library_as(GW_STORAGE_MISMATCH) :
					     gw_fail_library();
	iolink_backup_free(backup);
	iolink_backup_free(old);
	gnutls_free(octets.data);
	return ret < 0 ? -1 : 0;
}

static int post_storage(struct gw_request *request)
{
	struct json_object *body = request->body, *header = NULL;
	const char *content = "";
	struct shelf shelf;
	int ret;

	if (gw_only_fields(body, GW_NAMES("header", "content")) ||
	    gw_required(gw_field(body, "header", json_type_object, &header), "header") ||
	    gw_required(gw_field_string(body, "content", CONTENT_TEXT_MAX, &content), "content"))
		return -1;
	ret = open_shelf(request->port, &shelf);
	if (!ret && (*content || json_object_object_length(header)))
		ret = import(request->port, &shelf, header, content);
	else if (!ret && iolink_store_clear(shelf.store, shelf.key) < 0)
		ret = gw_fail_library();
	close_shelf(&shelf);
	return ret;
}

static const struct gw_route routes[] = {
	{ "GET", GW_PORT_PATH "/datastorage", .handle = get_storage },
	{ "POST", GW_PORT_PATH "/datastorage", .handle = post_storage },
	{}
};

static const struct gw_module storage_module = { .name = "storage", .routes = routes };
GW_MODULE(storage_module);
