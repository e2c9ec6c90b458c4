// SPDX-License-Identifier: LGPL-2.1-or-later
/* Finding the descriptions in a file, a folder or a zip. */
#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include <zip.h>

#include "package.h"

#define ZIP_MAGIC_LEN 4

bool iol_has_suffix(const char *name, const char *suffix)
{
	size_t len = strlen(name), suffix_len = strlen(suffix);

	return len >= suffix_len &&
	       iol_span_is((struct iol_span){ name + len - suffix_len, suffix_len }, suffix);
}

bool iol_member_is_beside(const struct iol_member *member, const struct iol_member *other)
{
	size_t len = member->name - member->path;

	return (size_t)(other->name - other->path) == len &&
	       !memcmp(member->path, other->path, len);
}

static char *join(struct iolink_package *package, const char *a, const char *b, const char *c)
{
	size_t size = strlen(a) + strlen(b) + strlen(c) + 1;
	char *text = iol_arena_alloc(&package->arena, size, 1);

	if (text)
		snprintf(text, size, "%s%s%s", a, b, c);
	else
		iol_fail_memory(package->ctx);
	return text;
}

/* Zips made on Windows may separate folders with backslashes. */
static const char *without_folders(const char *name, bool in_zip)
{
	for (const char *c = name; *c; c++)
		if (*c == '/' || (in_zip && *c == '\\'))
			name = c + 1;
	return name;
}

static int add_member(struct iolink_package *package, const char *prefix, const char *name,
		      uint64_t zip_index)
{
	char *path;

	if (package->member_count == IOL_MEMBERS_MAX)
		return iol_fail(package->ctx, package->path, EFBIG, "more than %d files",
				IOL_MEMBERS_MAX);
	if (package->member_count == package->member_room) {
		size_t room = 2 * package->member_room + 8;
		void *members = reallocarray(package->members, room, sizeof(*package->members));

		if (!members)
			return iol_fail_memory(package->ctx);
		package->members = members;
		package->member_room = room;
	}
	path = join(package, prefix, package->zip ? "!" : "", name);
	if (!path)
		return -1;
	package->members[package->member_count++] = (struct iol_member){
		.path = path,
		.name = without_folders(path + strlen(path) - strlen(name), package->zip),
		.zip_index = zip_index,
	};
	return 0;
}

/* @prefix is empty or ends with a slash. Links to folders are not followed. */
static int list_folder(struct iolink_package *package, const char *prefix, unsigned int levels)
{
	DIR *folder = opendir(*prefix ? prefix : ".");
	const struct dirent *entry;
	struct stat status;
	int ret = 0;

	if (!folder)
		return iol_fail_errno(package->ctx, prefix, "cannot open");
	while (!ret && (entry = readdir(folder))) {
		bool is_folder = entry->d_type == DT_DIR;

		if (entry->d_name[0] == '.')
			continue;
		if (entry->d_type == DT_UNKNOWN &&
		    !fstatat(dirfd(folder), entry->d_name, &status, AT_SYMLINK_NOFOLLOW))
			is_folder = S_ISDIR(status.st_mode);
		if (!is_folder) {
			ret = add_member(package, prefix, entry->d_name, 0);
		} else if (levels > 1) {
			const char *inner = join(package, prefix, entry->d_name, "/");

			ret = inner ? list_folder(package, inner, levels - 1) : -1;
		}
	}
	closedir(folder);
	return ret;
}

static int list_zip(struct iolink_package *package)
{
	zip_int64_t count = zip_get_num_entries(package->zip, 0);
	uint64_t unpacked = 0;
	zip_stat_t status;

	for (zip_int64_t i = 0; i < count; i++) {
		const char *name;

		if (zip_stat_index(package->zip, i, 0, &status))
			return iol_fail(package->ctx, package->path, EBADMSG, "broken zip: %s",
					zip_strerror(package->zip));
		if (status.size > IOL_UNPACKED_MAX - unpacked)
			return iol_fail(package->ctx, package->path, EFBIG,
					"the zip unpacks to more than %zu MiB",
					IOL_UNPACKED_MAX / IOL_MIB);
		unpacked += status.size;
		/* Folders, and hidden files such as the resource forks of macOS */
		name = without_folders(status.name, true);
		if (*name && *name != '.' && add_member(package, package->path, status.name, i))
			return -1;
	}
	return 0;
}

static int compare_members(const void *a, const void *b)
{
	return strcmp(((const struct iol_member *)a)->path, ((const struct iol_member *)b)->path);
}

int iol_package_list(struct iolink_package *package)
{
	char *prefix;
	int ret;

	if (package->is_listed)
		return 0;
	package->member_count = 0;
	if (package->zip) {
		ret = list_zip(package);
	} else if (package->memory.data) {
		ret = add_member(package, "", package->path, 0);
	} else if (package->is_loose_file) {
		prefix = join(package, package->path, "", "");
		if (!prefix)
			return -1;
		prefix[without_folders(prefix, false) - prefix] = '\0';
		ret = list_folder(package, prefix, 1);
	} else {
		prefix = join(package, package->path, iol_has_suffix(package->path, "/") ? "" : "/",
			      "");
		ret = prefix ? list_folder(package, prefix, IOL_FOLDER_LEVELS) : -1;
	}
	if (ret)
		return -1;
	if (package->member_count)
		qsort(package->members, package->member_count, sizeof(*package->members),
		      compare_members);
	package->is_listed = true;
	return 0;
}

/* A file that cannot be told counts, so that loading it says what is wrong. */
static bool may_be_description(struct iolink_package *package, const struct iol_member *member)
{
	const struct iol_xml_options options = { .only_root = true };
	struct iol_document document;
	bool is_description;

	if (!iol_has_suffix(member->name, ".xml"))
		return false;
	if (iol_member_parse_head(package, member, &options, &document))
		return true;
	is_description = iol_node_is(document.root, "IODevice");
	free(document.root);
	return is_description;
}

static int find_descriptions(struct iolink_package *package)
{
	if (!package->is_loose_file && iol_package_list(package))
		return -1;
	package->descriptions = iol_alloc(package->ctx,
					  (package->member_count + 1) * sizeof(struct iol_member));
	if (!package->descriptions)
		return -1;
	if (package->is_loose_file)
		package->descriptions[package->description_count++] = (struct iol_member){
			.path = package->path,
			.name = without_folders(package->path, false),
		};
	for (size_t i = 0; i < package->member_count; i++)
		if (may_be_description(package, &package->members[i]))
			package->descriptions[package->description_count++] = package->members[i];
	if (!package->description_count)
		return iol_fail(package->ctx, package->path, ENODATA,
				"it holds no device description");
	return 0;
}

static bool is_zip(struct iol_octets head)
{
	return head.len >= ZIP_MAGIC_LEN && !memcmp(head.data, "PK", 2);
}

static int open_zip(struct iolink_package *package, uint64_t size)
{
	zip_source_t *source;
	zip_error_t error;

	if (size > IOL_ZIP_MAX)
		return iol_fail(package->ctx, package->path, EFBIG,
				"the zip is larger than %zu MiB", IOL_ZIP_MAX / IOL_MIB);
	zip_error_init(&error);
	source = package->memory.data ?
			 zip_source_buffer_create(package->memory.data, size, 0, &error) :
			 zip_source_file_create(package->path, 0, -1, &error);
	package->zip = source ? zip_open_from_source(source, ZIP_RDONLY, &error) : NULL;
	if (!package->zip) {
		zip_source_free(source);
		iol_fail(package->ctx, package->path, EBADMSG, "broken zip: %s",
			 zip_error_strerror(&error));
	}
	zip_error_fini(&error);
	return package->zip ? 0 : -1;
}

static int open_source(struct iolink_package *package)
{
	struct iol_octets head;
	struct stat status;

	if (package->memory.data) {
		package->is_loose_file = !is_zip(package->memory);
		return package->is_loose_file ? 0 : open_zip(package, package->memory.len);
	}
	if (stat(package->path, &status))
		return iol_fail_errno(package->ctx, package->path, "cannot open");
	if (S_ISDIR(status.st_mode))
		return 0;
	if (iol_read_file(package->ctx, package->path, ZIP_MAGIC_LEN, &head))
		return -1;
	package->is_loose_file = !is_zip(head);
	free(head.data);
	return package->is_loose_file ? 0 : open_zip(package, status.st_size);
}

static struct iolink_package *open_package(struct iolink_context *ctx, const char *path,
					   struct iol_octets memory)
{
	struct iolink_package *package = iol_alloc(ctx, sizeof(*package));

	if (!package)
		return NULL;
	package->ctx = iol_context_get(ctx);
	package->memory = memory;
	package->path = join(package, path, "", "");
	if (!package->path || open_source(package) || find_descriptions(package)) {
		iolink_package_close(package);
		return NULL;
	}
	return package;
}

/**
 * iolink_package_open() - find the descriptions in a file, a folder or a zip
 * @ctx: takes the errors of the package, or NULL
 * @path: the file or folder
 *
 * Contents decide what a file is. A folder is searched four levels deep, but not the zips in it.
 *
 * Return: the package, or NULL: ENODATA if it holds no description, EBADMSG for a broken zip,
 * EFBIG beyond a limit.
 */
struct iolink_package *iolink_package_open(struct iolink_context *ctx, const char *path)
{
	return open_package(ctx, path, (struct iol_octets){});
}

/**
 * iolink_package_open_memory() - find the descriptions in an upload
 * @ctx: takes the errors of the package, or NULL
 * @name: what messages call it
 * @data: an XML file or a zip, which has to outlive the package
 * @len: its length
 *
 * Return: as iolink_package_open().
 */
struct iolink_package *iolink_package_open_memory(struct iolink_context *ctx, const char *name,
						  const void *data, size_t len)
{
	return open_package(ctx, name, (struct iol_octets){ (uint8_t *)(len ? data : ""), len });
}

/**
 * iolink_package_close() - close a package
 * @package: a package, or NULL. What was loaded from it lives on.
 */
void iolink_package_close(struct iolink_package *package)
{
	int errnum = errno;

	if (!package)
		return;
	if (package->zip)
		zip_discard(package->zip);
	free(package->members);
	free(package->descriptions);
	iol_arena_free(&package->arena);
	iolink_context_free(package->ctx);
	free(package);
	errno = errnum;
}

/**
 * iolink_package_get_count() - count the descriptions
 * @package: a package
 *
 * Return: at least 1. An XML file that is too broken to tell what it is counts too.
 */
size_t iolink_package_get_count(const struct iolink_package *package)
{
	return package->description_count;
}

/**
 * iolink_package_get_path() - name a description
 * @package: a package
 * @index: from 0, in the order of the paths
 *
 * Return: a path for iolink_iodd_load(), as "sensors.zip!a/b.xml" in a zip; NULL past the last.
 */
const char *iolink_package_get_path(const struct iolink_package *package, size_t index)
{
	return index < package->description_count ? package->descriptions[index].path : NULL;
}

const struct iol_member *iol_package_description(struct iolink_package *package, size_t index)
{
	if (index < package->description_count)
		return &package->descriptions[index];
	iol_fail(package->ctx, package->path, EINVAL, "it holds only %zu descriptions",
		 package->description_count);
	return NULL;
}

/* Either half of "PACKAGE!NAME" may hold more marks, so the first that ends a path counts. */
static const char *find_separator(const char *path)
{
	char outer[PATH_MAX];
	struct stat status;

	if (!stat(path, &status) || strlen(path) >= sizeof(outer))
		return NULL;
	for (const char *mark = strchr(path, '!'); mark; mark = strchr(mark + 1, '!')) {
		snprintf(outer, sizeof(outer), "%.*s", (int)(mark - path), path);
		if (!stat(outer, &status))
			return mark;
	}
	return NULL;
}

/* The path within the package */
static const char *inner_path(const struct iolink_package *package, const struct iol_member *member)
{
	const char *rest = member->path + strlen(package->path);

	return *rest == '!' || *rest == '/' ? rest + 1 : rest;
}

static int choose(struct iolink_package *package, const char *name, size_t *index)
{
	char names[512] = "";
	size_t matches = 0;

	for (size_t i = 0; i < package->description_count; i++) {
		const struct iol_member *member = &package->descriptions[i];
		bool exact = name && !strcmp(inner_path(package, member), name);

		if (exact || !name || !strcmp(member->name, name)) {
			*index = i;
			matches++;
		}
		if (exact)
			return 0;
		iol_append(names, sizeof(names), "%s%s", i ? ", " : "",
			   inner_path(package, member));
	}
	if (matches == 1)
		return 0;
	if (!matches)
		return iol_fail(package->ctx, package->path, ENOENT,
				"no description \"%s\"; it holds %s", name, names);
	return iol_fail(package->ctx, package->path, ENOTUNIQ,
			"it holds %zu descriptions; add \"!\" and one of %s", matches, names);
}

struct iolink_package *iol_package_open_one(struct iolink_context *ctx, const char *path,
					    size_t *index)
{
	const char *mark = find_separator(path);
	char *outer = strndup(path, mark ? (size_t)(mark - path) : strlen(path));
	struct iolink_package *package;

	if (!outer) {
		iol_fail_memory(ctx);
		return NULL;
	}
	package = iolink_package_open(ctx, outer);
	free(outer);
	if (package && choose(package, mark ? mark + 1 : NULL, index)) {
		iolink_package_close(package);
		return NULL;
	}
	return package;
}
