// SPDX-License-Identifier: GPL-2.0
/* iolink iodd: the catalogue of device descriptions, and looking into one. */
#include <stdio.h>
#include <string.h>

#include "iodd.h"
#include "review.h"

enum {
	OPTION_SYSTEM = 1,
	OPTION_RELEASE,
	OPTION_FOLDERS,
	OPTION_NO_PROFILE,
};

struct request {
	unsigned int flags;
	const char *release;
	bool folders;
	bool no_profile;
};

struct listing {
	struct table *table;
	struct json_object *array;
	size_t count;
};

static struct listing listing_new(void)
{
	return (struct listing){ table_new(5), js_array(), 0 };
}

static void js_entry(struct json_object *object, const struct iolink_catalogue_entry *entry,
		     const char *schema)
{
	struct json_object *products, *compatible;
	const char *product;
	uint32_t id;

	js_uint(object, "vendor_id", iolink_catalogue_entry_get_vendor_id(entry));
	js_uint(object, "device_id", iolink_catalogue_entry_get_device_id(entry));
	js_string(object, "vendor_name", iolink_catalogue_entry_get_vendor_name(entry));
	js_string(object, "device_name", iolink_catalogue_entry_get_device_name(entry));
	js_string(object, "schema", schema);
	js_string(object, "release_date", iolink_catalogue_entry_get_release_date(entry));
	js_string(object, "path", iolink_catalogue_entry_get_path(entry));
	js_string(object, "member", iolink_catalogue_entry_get_member(entry));
	products = js_add(object, "product_ids", js_array());
	for (size_t i = 0; (product = iolink_catalogue_entry_get_product_id(entry, i)); i++)
		js_append(products, js_text(product));
	compatible = js_add(object, "compatible_ids", js_array());
	for (size_t i = 0; (id = iolink_catalogue_entry_get_compatible_id(entry, i)); i++)
		js_append(compatible, json_object_new_uint64(id));
}

static char *product_ids(const struct iolink_catalogue_entry *entry)
{
	char *list = NULL;
	const char *id;

	for (size_t i = 0; (id = iolink_catalogue_entry_get_product_id(entry, i)); i++)
		list = join_text(list, format_text("%s", id));
	return list ? list : format_text("%s", "");
}

static void listing_add(struct listing *listing, const struct iolink_catalogue_entry *entry)
{
	static const char *const heads[] = { "ID", "VENDOR", "SCHEMA", "RELEASED", "PRODUCTS" };
	const char *schema = iolink_catalogue_entry_get_revision(entry) == 0x10 ? "1.0.1" : "1.1";
	struct table *table = listing->table;
	char *products;

	listing->count++;
	if (json_output) {
		js_entry(js_append(listing->array, js_object()), entry, schema);
		return;
	}
	for (size_t i = 0; listing->count == 1 && i < ARRAY_SIZE(heads); i++)
		table_cell(table, "%s", heads[i]);
	products = product_ids(entry);
	table_cell(table, "%u:%u", iolink_catalogue_entry_get_vendor_id(entry),
		   iolink_catalogue_entry_get_device_id(entry));
	table_cell(table, "%s", iolink_catalogue_entry_get_vendor_name(entry));
	table_cell(table, "%s", schema);
	table_cell(table, "%s", iolink_catalogue_entry_get_release_date(entry));
	table_cell(table, "%s", products);
	free(products);
}

static bool matches(const struct iolink_catalogue_entry *entry, const char *word)
{
	char *products = product_ids(entry);
	uint32_t vendor_id, device_id;
	bool found = strcasestr(products, word) ||
		     strcasestr(iolink_catalogue_entry_get_vendor_name(entry), word) ||
		     strcasestr(iolink_catalogue_entry_get_device_name(entry), word);

	free(products);
	return found || (parse_device_ids(word, &vendor_id, &device_id) &&
			 vendor_id == iolink_catalogue_entry_get_vendor_id(entry) &&
			 device_id == iolink_catalogue_entry_get_device_id(entry));
}

/* Takes @list over, which is NULL after a failure. Returns an exit status for its problems. */
static int listing_take(struct listing *listing, struct iolink_catalogue_list *list,
			const char *word)
{
	size_t problems;

	if (!list)
		return fail_library();
	for (size_t i = 0; i < iolink_catalogue_list_get_count(list); i++)
		if (!word || matches(iolink_catalogue_list_get(list, i), word))
			listing_add(listing, iolink_catalogue_list_get(list, i));
	problems = iolink_catalogue_list_get_problem_count(list);
	for (size_t i = 0; i < problems; i++)
		notice_library("", iolink_catalogue_list_get_problem(list, i));
	iolink_catalogue_list_free(list);
	return problems ? EXIT_FAILURE : EXIT_SUCCESS;
}

static int listing_finish(struct listing *listing, int result)
{
	table_print(listing->table);
	if (result && !listing->count)
		json_object_put(listing->array);
	else
		js_finish(listing->array);
	return result;
}

static void warn_of(const struct iolink_catalogue_list *list)
{
	for (size_t i = 0; list && i < iolink_catalogue_list_get_count(list); i++) {
		struct iolink_iodd *iodd =
			iolink_catalogue_entry_load(description_catalogue(),
						    iolink_catalogue_list_get(list, i), NULL, 0);

		warn_of_description(iodd);
		iolink_iodd_free(iodd);
	}
}

static int run_import(const struct request *request, int argc, char **argv)
{
	unsigned int flags = request->flags;
	struct listing listing;
	int result = EXIT_SUCCESS;

	if (optind == argc)
		usage_error("the file is missing");
	if (description_options.strict)
		flags |= IOLINK_CATALOGUE_STRICT;
	listing = listing_new();
	for (; optind < argc; optind++) {
		struct iolink_catalogue_list *list =
			iolink_catalogue_import(description_catalogue(), argv[optind], flags);

		warn_of(list);
		result |= listing_take(&listing, list, NULL);
	}
	return listing_finish(&listing, result);
}

static int list_folders(void)
{
	struct json_object *array = js_array();
	struct table *table = table_new(1);
	const char *folder;

	for (size_t i = 0; (folder = iolink_catalogue_get_folder(description_catalogue(), i)); i++)
		if (json_output)
			js_append(array, js_text(folder));
		else
			table_cell(table, "%s", folder);
	table_print(table);
	js_finish(array);
	return EXIT_SUCCESS;
}

static int run_list(const struct request *request, int argc, char **argv)
{
	const char *word = optind < argc && !request->folders ? argv[optind++] : NULL;
	struct iolink_catalogue_list *list;
	struct listing listing;

	no_more_operands(argc, argv);
	if (request->folders)
		return list_folders();
	list = iolink_catalogue_list_all(description_catalogue());
	if (!list)
		return fail_library();
	/* A broken file is reported, and spoils nothing else. */
	listing = listing_new();
	listing_take(&listing, list, word);
	if (!listing.count && !json_output)
		puts(word ? "No description matches." :
			    "The catalogue is empty; 'iolink iodd import FILE' adds to it.");
	return listing_finish(&listing, EXIT_SUCCESS);
}

static int run_show(const struct request *request, int argc, char **argv)
{
	const char *source = next_operand(argc, argv, "the description");
	struct iolink_iodd *iodd;

	(void)request;
	no_more_operands(argc, argv);
	iodd = description_load(source);
	show_description(iodd);
	iolink_iodd_free(iodd);
	return EXIT_SUCCESS;
}

/* @iodd is NULL after a failure. */
static int report_check(struct json_object *array, const char *path, const struct iolink_iodd *iodd)
{
	struct json_object *object = js_append(array, js_object()), *warnings;
	int result = iodd ? EXIT_SUCCESS : fail_library();
	const char *warning;
	char *name;

	js_string(object, "path", path);
	js_bool(object, "ok", iodd);
	if (!iodd) {
		js_string(object, "error", library_message());
		return result;
	}
	warnings = js_add(js_description(object, iodd), "warnings", js_array());
	for (size_t i = 0; (warning = iolink_iodd_get_warning(iodd, i)); i++)
		js_append(warnings, js_text(warning));
	warn_of_description(iodd);
	name = text_escape(path, strlen(path));
	if (!json_output)
		printf("%s: device %u:%u, %zu variables, stamp %s\n", name,
		       iolink_iodd_get_vendor_id(iodd), iolink_iodd_get_device_id(iodd),
		       iolink_iodd_get_variable_count(iodd),
		       stamp_name(iolink_iodd_get_stamp(iodd)));
	free(name);
	return result;
}

/* The names that the profile lays down are those of the primary language. */
static int review_member(struct json_object *object, struct iolink_package *package, size_t index)
{
	struct iolink_iodd *iodd = iolink_package_load(package, index, NULL, 0);
	const char *path = iolink_package_get_path(package, index);
	struct json_object *findings;
	size_t count;

	if (!iodd)
		return fail_library();
	findings = review_description(iodd);
	iolink_iodd_free(iodd);
	if (!findings)
		return EXIT_SUCCESS;
	count = json_object_array_length(js_add(object, "findings", findings));
	js_bool(object, "conforms", !count);
	if (!json_output) {
		struct table *table = table_new(2);

		for (size_t i = 0; i < count; i++) {
			struct json_object *finding = json_object_array_get_idx(findings, i);

			table_row(table,
				  json_object_get_string(json_object_object_get(finding, "clause")),
				  "%s",
				  json_object_get_string(json_object_object_get(finding, "text")));
		}
		table_print(table);
		if (!count)
			puts("  It follows the Smart Sensor Profile.");
	}
	if (!count)
		return EXIT_SUCCESS;
	return fail("%s: it can be used, but departs from the Smart Sensor Profile in %zu place%s",
		    path, count, count == 1 ? "" : "s");
}

static int check_package(const struct request *request, struct json_object *array, const char *path)
{
	struct iolink_package *package = iolink_package_open(context(), path);
	int result = package ? EXIT_SUCCESS : report_check(array, path, NULL);

	for (size_t i = 0; package && i < iolink_package_get_count(package); i++) {
		struct iolink_iodd *iodd =
			iolink_package_load(package, i, description_options.language,
					    description_options.strict ? IOLINK_IODD_STRICT : 0);

		result |= report_check(array, iolink_package_get_path(package, i), iodd);
		if (iodd && !request->no_profile) {
			size_t last = json_object_array_length(array) - 1;

			result |= review_member(json_object_array_get_idx(array, last), package, i);
		}
		iolink_iodd_free(iodd);
	}
	iolink_package_close(package);
	return result;
}

static int run_check(const struct request *request, int argc, char **argv)
{
	struct json_object *array;
	int result = EXIT_SUCCESS;

	if (optind == argc)
		usage_error("the file is missing");
	for (array = js_array(); optind < argc; optind++)
		result |= check_package(request, array, argv[optind]);
	js_finish(array);
	return result;
}

static int run_remove(const struct request *request, int argc, char **argv)
{
	const char *which = next_operand(argc, argv, "the device");
	uint32_t vendor_id, device_id;
	struct listing listing;

	no_more_operands(argc, argv);
	if (!parse_device_ids(which, &vendor_id, &device_id)) {
		struct iolink_iodd *iodd = description_load(which);

		vendor_id = iolink_iodd_get_vendor_id(iodd);
		device_id = iolink_iodd_get_device_id(iodd);
		iolink_iodd_free(iodd);
	}
	listing = listing_new();
	return listing_finish(&listing,
			      listing_take(&listing,
					   iolink_catalogue_remove(description_catalogue(),
								   vendor_id, device_id,
								   request->release,
								   request->flags),
					   NULL));
}

static int run(int argc, char **argv)
{
	static const struct option options[] = {
		{ "system", no_argument, NULL, OPTION_SYSTEM },
		{ "release", required_argument, NULL, OPTION_RELEASE },
		{ "folders", no_argument, NULL, OPTION_FOLDERS },
		{ "no-profile", no_argument, NULL, OPTION_NO_PROFILE },
		{}
	};
	static const struct {
		const char *name;
		int (*run)(const struct request *request, int argc, char **argv);
	} actions[] = { { "import", run_import },
			{ "list", run_list },
			{ "show", run_show },
			{ "check", run_check },
			{ "remove", run_remove } };
	struct request request = {};
	const char *action;
	int option;

	while ((option = next_loading_option(argc, argv, options)) != -1) {
		if (option == OPTION_SYSTEM)
			request.flags |= IOLINK_CATALOGUE_SYSTEM;
		else if (option == OPTION_RELEASE)
			request.release = optarg;
		else if (option == OPTION_NO_PROFILE)
			request.no_profile = true;
		else
			request.folders = true;
	}
	action = optind < argc ? argv[optind++] : "list";
	if (request.release && strcmp(action, "remove") != 0)
		usage_error("--release goes only with remove");
	for (size_t i = 0; i < ARRAY_SIZE(actions); i++)
		if (!strcmp(actions[i].name, action))
			return actions[i].run(&request, argc, argv);
	usage_error("'%s' is not one of import, list, show, check, remove", action);
}

static const struct verb iodd_verb = {
	.name = "iodd",
	.summary = "the catalogue of device descriptions (IODD)",
	.help = "Usage: iolink iodd import FILE... [--system] [--strict]\n"
		"       iolink iodd list [WORD | --folders]\n"
		"       iolink iodd show IODD [--lang LANG]\n"
		"       iolink iodd check FILE... [--strict] [--no-profile]\n"
		"       iolink iodd remove IODD [--release DATE] [--system]\n"
		"\n"
		"With a device's description in the catalogue, the other verbs use its names,\n"
		"values and units. FILE is an XML file, a folder, or the vendor's zip. IODD is a\n"
		"file, or a product ID or VENDOR:DEVICE in the catalogue. No port is needed.\n"
		"For a smart sensor, check also applies the names and menus of its profile.\n"
		"\n"
		"Options:\n"
		"  --system        change the catalogue of all users, not your own\n"
		"  --strict        refuse a file whose CRC stamp does not match\n"
		"  --no-profile    check only that the file can be used\n"
		"  --lang LANG     texts in this language, such as de, where there are any\n"
		"  --release DATE  remove only this release\n"
		"  --folders       list the folders that are searched, in their order\n"
		"\n"
		"Examples:\n"
		"  iolink iodd import sensor.zip\n"
		"  iolink iodd show sensor.xml\n"
		"  iolink iodd check --strict sensor.xml\n"
		"  iolink iodd remove 65000:4711\n",
	.run = run,
};

REGISTER_VERB(iodd_verb);
