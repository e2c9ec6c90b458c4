// SPDX-License-Identifier: GPL-2.0
/* Lists, sends, imports and removes the descriptions of the catalogue. */
#include <errno.h>
#include <string.h>

#include "core.h"

#define FILTER_NAMES "vendorId deviceId revision"

/* A selection of the catalogue. What is 0 selects any. */
struct selection {
	uint32_t vendor_id;
	uint32_t device_id;
	uint8_t revision;
	struct iolink_catalogue *catalogue;
	struct iolink_catalogue_list *list;
	size_t position;
};

static unsigned int catalogue_flags;

static int open_selection(const struct gw_request *request, struct selection *selection)
{
	int revision = -1;

	*selection = (struct selection){};
	if (gw_query_uint(request, "vendorId", 1, GW_VENDOR_ID_MAX, &selection->vendor_id) < 0 ||
	    gw_query_uint(request, "deviceId", 1, GW_DEVICE_ID_MAX, &selection->device_id) < 0 ||
	    gw_query_enum(request, "revision", gw_revision_names, &revision) < 0)
		return -1;
	selection->revision = revision < 0 ? 0 : GW_REVISION_1_0 + revision;
	selection->catalogue = must(iolink_catalogue_new(gw_context()));
	selection->list = iolink_catalogue_list_all(selection->catalogue);
	if (selection->list)
		return 0;
	iolink_catalogue_free(selection->catalogue);
	return gw_fail_library_as(GW_INTERNAL);
}

static void close_selection(struct selection *selection)
{
	iolink_catalogue_list_free(selection->list);
	iolink_catalogue_free(selection->catalogue);
}

static bool matches(const struct iolink_catalogue_entry *entry, uint32_t vendor_id,
		    uint32_t device_id, uint8_t revision)
{
	return (!vendor_id || vendor_id == iolink_catalogue_entry_get_vendor_id(entry)) &&
	       (!device_id || device_id == iolink_catalogue_entry_get_device_id(entry)) &&
	       (!revision || revision == iolink_catalogue_entry_get_revision(entry));
}

static const struct iolink_catalogue_entry *next_entry(struct selection *selection)
{
	while (selection->position < iolink_catalogue_list_get_count(selection->list)) {
		const struct iolink_catalogue_entry *entry =
			iolink_catalogue_list_get(selection->list, selection->position++);

		if (matches(entry, selection->vendor_id, selection->device_id, selection->revision))
			return entry;
	}
	return NULL;
}

/* The standard knows one description for each device and revision. The best comes first. */
static bool is_outranked(const struct selection *selection,
			 const struct iolink_catalogue_entry *entry)
{
	uint32_t vendor_id = iolink_catalogue_entry_get_vendor_id(entry);
	uint32_t device_id = iolink_catalogue_entry_get_device_id(entry);

	for (size_t i = selection->position - 1; i--;) {
		const struct iolink_catalogue_entry *other =
			iolink_catalogue_list_get(selection->list, i);

		if (!matches(other, vendor_id, device_id, 0))
			break;
		if (matches(other, 0, 0, iolink_catalogue_entry_get_revision(entry)))
			return true;
	}
	return false;
}

static struct iolink_iodd *identify(const struct selection *selection,
				    const struct iolink_catalogue_entry *entry)
{
	return iolink_catalogue_entry_load(selection->catalogue, entry, NULL, IOLINK_IODD_IDENTIFY);
}

static int get_list(struct gw_request *request)
{
	const struct iolink_catalogue_entry *entry;
	struct selection selection;
	struct json_object *array;

	if (open_selection(request, &selection))
		return -1;
	array = js_array();
	while ((entry = next_entry(&selection))) {
		struct iolink_iodd *iodd = is_outranked(&selection, entry) ?
						   NULL :
						   identify(&selection, entry);
		struct json_object *object;

		if (!iodd)
			continue;
		object = js_object();
		js_uint(object, "vendorId", iolink_catalogue_entry_get_vendor_id(entry));
		js_uint(object, "deviceId", iolink_catalogue_entry_get_device_id(entry));
		js_string(object, "version", iolink_iodd_get_text(iodd, IOLINK_IODD_VERSION));
		js_string(object, "releaseDate", iolink_catalogue_entry_get_release_date(entry));
		gw_add_revision(object, iolink_catalogue_entry_get_revision(entry));
		js_string(object, "vendorName", iolink_catalogue_entry_get_vendor_name(entry));
		js_string(object, "deviceName", iolink_catalogue_entry_get_device_name(entry));
		js_append(array, gw_freeze(object));
		iolink_iodd_free(iodd);
	}
	close_selection(&selection);
	return gw_reply(request, array);
}

static int send_file(struct gw_request *request, const struct iolink_iodd *iodd)
{
	struct iolink_package *package =
		iolink_package_open(gw_context(), iolink_iodd_get_text(iodd, IOLINK_IODD_PATH));
	char **names = package ? iolink_package_list_files(package, 0) : NULL;
	size_t len = 0;
	void *data = names ? iolink_package_read_file(package, 0, names[0], &len) : NULL;
	int ret = data ? gw_reply_data(request, "application/xml", data, len) :
			 gw_fail_library_as(GW_INTERNAL);

	/* A browser would run the scripts that XML can hold. */
	if (!ret)
		gw_reply_header(request, "Content-Disposition", "attachment; filename=iodd.xml");
	free(data);
	free(names);
	iolink_package_close(package);
	return ret;
}

static int get_file(struct gw_request *request)
{
	const struct iolink_catalogue_entry *entry;
	struct selection selection;
	struct iolink_iodd *iodd;
	int ret;

	if (!gw_query(request, "vendorId") || !gw_query(request, "deviceId"))
		return gw_fail(GW_BAD_QUERY_NAME, "give 'vendorId' and 'deviceId'");
	if (open_selection(request, &selection))
		return -1;
	entry = next_entry(&selection);
	iodd = entry ? identify(&selection, entry) : NULL;
	ret = iodd ? send_file(request, iodd) :
		     gw_fail(GW_NOT_FOUND, "the catalogue has no such description");
	iolink_iodd_free(iodd);
	close_selection(&selection);
	return ret;
}

static int fail_import(const char *path, int errnum)
{
	const char *message = iolink_error_get_message(iolink_get_error(gw_context()));
	const char *name = strstr(message, path);

	if (errnum == ENOSPC || errnum == EDQUOT || errnum == ENOMEM)
		return gw_fail_library_as(GW_IODD_NO_ROOM);
	if (errnum == EACCES || errnum == EROFS)
		return gw_fail_library_as(GW_INTERNAL);
	/* The name of the temporary file means nothing to the client. */
	return gw_fail(GW_IODD_INVALID, "%s%s", name ? "the upload" : "",
		       name ? name + strlen(path) : message);
}

static int post_file(struct gw_request *request)
{
	struct iolink_catalogue *catalogue = must(iolink_catalogue_new(gw_context()));
	struct iolink_catalogue_list *list = iolink_catalogue_import(catalogue, request->upload,
								     catalogue_flags);
	int ret = list ? 0 : fail_import(request->upload, errno);

	if (list) {
		size_t problems = iolink_catalogue_list_get_problem_count(list);

		gw_descriptions_forget();
		if (problems)
			ret = gw_fail(GW_IODD_INVALID,
				      "%zu imported and %zu refused; the first: %s",
				      iolink_catalogue_list_get_count(list), problems,
				      iolink_catalogue_list_get_problem(list, 0));
	}
	iolink_catalogue_list_free(list);
	iolink_catalogue_free(catalogue);
	return ret;
}

static int delete_files(struct gw_request *request)
{
	const struct iolink_catalogue_entry *entry;
	struct selection selection;
	size_t found = 0, removed = 0;
	int ret = 0;

	if (open_selection(request, &selection))
		return -1;
	for (; !ret && (entry = next_entry(&selection)); found++) {
		struct iolink_catalogue_list *list =
			iolink_catalogue_remove(selection.catalogue,
						iolink_catalogue_entry_get_vendor_id(entry),
						iolink_catalogue_entry_get_device_id(entry),
						iolink_catalogue_entry_get_release_date(entry),
						catalogue_flags);

		if (!list && errno != ENOENT)
			ret = gw_fail_library_as(GW_INTERNAL);
		removed += !!list;
		iolink_catalogue_list_free(list);
	}
	close_selection(&selection);
	if (removed)
		gw_descriptions_forget();
	if (ret || removed)
		return ret;
	if (found)
		return gw_fail(GW_DENIED, "only descriptions that were imported can be removed");
	return gw_fail(GW_NOT_FOUND, "the catalogue has no such description");
}

static int use_system_catalogue(const char *value __attribute__((unused)))
{
	catalogue_flags = IOLINK_CATALOGUE_SYSTEM;
	return 0;
}

static const struct gw_route routes[] = {
	{ "GET", GW_API "/iodds", get_list, .query = FILTER_NAMES },
	{ "DELETE", GW_API "/iodds", delete_files, .query = FILTER_NAMES },
	{ "GET", GW_API "/iodds/file", get_file, .query = FILTER_NAMES },
	{ "POST", GW_API "/iodds/file", post_file, .flags = GW_ROUTE_UPLOAD },
	{}
};

static const struct gw_option options[] = {
	{ "system-catalogue", NULL,
	  "put uploaded descriptions in the system's folder, not the user's",
	  use_system_catalogue },
	{}
};

static const struct gw_module iodds_module = { .name = "iodds",
					       .routes = routes,
					       .options = options };
GW_MODULE(iodds_module);
