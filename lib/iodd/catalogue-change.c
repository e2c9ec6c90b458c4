// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Importing and removing. Each description has a folder of its own, its shelf. A shelf is filled
 * and emptied under a hidden name, so that readers see all of it or nothing.
 */
#include <dirent.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "catalogue.h"
#include "package.h"

#define NEW_SHELF     ".new"
#define OLD_SHELF     ".old"
#define OPEN_DIRS_MAX 8
/* Leaves room for a shelf and a file. */
#define FOLDER_MAX (PATH_MAX - IOL_SHELF_NAME_SIZE - NAME_MAX - 2)

/* The folder that is changed. Whoever has it open holds its lock. */
struct store {
	struct iolink_context *ctx;
	const char *path;
	int fd;
};

static int find_store(struct iolink_catalogue *catalogue, unsigned int flags, struct store *store)
{
	*store = (struct store){ .ctx = catalogue->ctx, .path = catalogue->folders.user, .fd = -1 };
	if (flags & ~(IOLINK_CATALOGUE_SYSTEM | IOLINK_CATALOGUE_STRICT))
		return iol_fail(store->ctx, NULL, EINVAL, "unknown flags 0x%x", flags);

	if (catalogue->given)
		store->path = catalogue->folders.paths[0];
	else if (flags & IOLINK_CATALOGUE_SYSTEM)
		store->path = IOL_SYSTEM_FOLDER;
	if (!store->path)
		return iol_fail(store->ctx, NULL, ENOENT,
				"the user has no folder: neither HOME nor XDG_DATA_HOME is set");
	if (strlen(store->path) > FOLDER_MAX)
		return iol_fail(store->ctx, NULL, ENAMETOOLONG, "the folder's path is too long");
	return 0;
}

static int remove_one(const char *path, const struct stat *st, int type, struct FTW *ftw)
{
	(void)st;
	(void)type;
	(void)ftw;
	return remove(path);
}

/* Links are removed, never followed. */
static void discard(const struct store *store, const char *name)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", store->path, name);
	nftw(path, remove_one, OPEN_DIRS_MAX, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
}

static int make_folders(const struct store *store)
{
	char path[PATH_MAX];

	for (size_t len = 1; len <= strlen(store->path); len++) {
		if (store->path[len] && store->path[len] != '/')
			continue;
		snprintf(path, sizeof(path), "%.*s", (int)len, store->path);
		if (access(path, F_OK) && mkdir(path, 0777) && errno != EEXIST)
			return iol_fail_errno(store->ctx, path, "cannot make the folder");
	}
	return 0;
}

static int open_store(struct store *store)
{
	store->fd = open(store->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (store->fd < 0)
		return iol_fail_errno(store->ctx, store->path, "cannot open the folder");
	/* Some network file systems have no locks on folders. */
	if (flock(store->fd, LOCK_EX) && errno == EINTR) {
		close(store->fd);
		store->fd = -1;
		return iol_fail(store->ctx, store->path, EINTR, "interrupted");
	}
	/* A change that was killed has left these. */
	discard(store, NEW_SHELF);
	discard(store, OLD_SHELF);
	return 0;
}

static bool is_plain_name(const char *name)
{
	return *name && *name != '.' && !strchr(name, '/') && strlen(name) <= NAME_MAX;
}

static int copy_file(const struct store *store, int shelf, struct iolink_package *package,
		     size_t index, const char *name, const char *new_name)
{
	size_t len, done = 0;
	char *data = iolink_package_read_file(package, index, name, &len);
	ssize_t step = 0;
	int err = 0, fd;

	if (!data)
		return -1;
	fd = openat(shelf, new_name, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
	for (; fd >= 0 && step >= 0 && done < len; done += step)
		step = write(fd, data + done, len - done);
	if (fd < 0 || step < 0 || fsync(fd))
		err = iol_fail_errno(store->ctx, store->path, "cannot write to the folder");
	if (fd >= 0)
		close(fd);
	free(data);
	return err;
}

/* The description is the first of the files. It is stored as @main_name. */
static int fill_shelf(const struct store *store, struct iolink_package *package, size_t index,
		      char **files, const char *main_name)
{
	int err, shelf = -1;

	if (!mkdirat(store->fd, NEW_SHELF, 0777))
		shelf = openat(store->fd, NEW_SHELF,
			       O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
	if (shelf < 0)
		return iol_fail_errno(store->ctx, store->path, "cannot write to the folder");

	err = copy_file(store, shelf, package, index, files[0], main_name);
	for (size_t i = 1; !err && files[i]; i++)
		if (is_plain_name(files[i]) && strcmp(files[i], main_name) != 0)
			err = copy_file(store, shelf, package, index, files[i], files[i]);
	fsync(shelf);
	close(shelf);
	return err;
}

/* An earlier import of the same release ends up under one of the hidden names. */
static int publish_shelf(const struct store *store, const char *name)
{
	int fd = store->fd, err;

	if (!renameat2(fd, NEW_SHELF, fd, name, RENAME_EXCHANGE))
		return 0;
	/* There is nothing to replace, or the file system cannot exchange. */
	if ((!renameat(fd, name, fd, OLD_SHELF) || errno == ENOENT) &&
	    !renameat(fd, NEW_SHELF, fd, name))
		return 0;
	err = iol_fail_errno(store->ctx, store->path, "cannot write to the folder");
	renameat(fd, OLD_SHELF, fd, name);
	return err;
}

static int shelve(struct iol_walk *walk, const struct iolink_iodd *iodd, const char *source,
		  struct iolink_package *package, size_t index)
{
	char name[IOL_SHELF_NAME_SIZE], path[PATH_MAX], **files;
	struct store *store = walk->priv;
	const char *main_name;
	int err;

	(void)source;
	if (store->fd < 0 && (make_folders(store) || open_store(store)))
		return -1;
	files = iolink_package_list_files(package, index);
	if (!files)
		return -1;

	/* A search looks only at names of this kind. */
	main_name = is_plain_name(files[0]) && iol_has_suffix(files[0], ".xml") ? files[0] :
										  "iodd.xml";
	iol_shelf_name(name, iodd);
	snprintf(path, sizeof(path), "%s/%s/%s", store->path, name, main_name);
	err = fill_shelf(store, package, index, files, main_name);
	if (!err)
		err = publish_shelf(store, name);
	fsync(store->fd);
	discard(store, NEW_SHELF);
	discard(store, OLD_SHELF);
	free(files);
	return err || !iol_list_add(walk->ctx, walk->list, iodd, path, path) ? -1 : 0;
}

/* Returns the list, unless nothing has come of the walk. */
static struct iolink_catalogue_list *finish(struct iol_walk *walk, int err)
{
	const struct store *store = walk->priv;

	iol_walk_end(walk);
	if (store->fd >= 0)
		close(store->fd);
	if (err) {
		iolink_catalogue_list_free(walk->list);
		errno = walk->ctx->error.errnum;
		return NULL;
	}
	iol_list_sort(walk->list);
	return walk->list;
}

/**
 * iolink_catalogue_import() - copy descriptions into the catalogue
 * @catalogue: a catalogue
 * @path: an XML file, a zip, or a folder of those
 * @flags: bits of &enum iolink_catalogue_flag
 *
 * Each comes with its language files and images, wholly or not at all. It replaces an earlier
 * import of the same device, schema and release date. Changes by several processes take turns.
 *
 * Return: a list of the copies, with the descriptions that were refused as its problems; or NULL
 * if none was imported.
 */
struct iolink_catalogue_list *iolink_catalogue_import(struct iolink_catalogue *catalogue,
						      const char *path, unsigned int flags)
{
	struct store store;
	struct iol_walk walk = {
		.ctx = catalogue->ctx,
		.load_flags = flags & IOLINK_CATALOGUE_STRICT ? IOLINK_IODD_STRICT : 0,
		.take = shelve,
		.priv = &store,
	};
	struct iolink_catalogue_list *list;
	struct stat st;
	int err;

	if (find_store(catalogue, flags, &store))
		return NULL;
	walk.list = iol_alloc(walk.ctx, sizeof(*walk.list));
	if (!walk.list)
		return NULL;

	if (!stat(path, &st) && S_ISDIR(st.st_mode))
		err = iol_walk_folder(&walk, path);
	else
		err = iol_walk_file(&walk, path);
	if (!err && !walk.list->count && !walk.list->problem_count)
		err = iol_fail(walk.ctx, path, ENOENT, "the folder holds no description");
	list = finish(&walk, err);
	return list && !list->count ? iol_list_fail(walk.ctx, list) : list;
}

static int note(struct iol_walk *walk, const struct iolink_iodd *iodd, const char *path,
		struct iolink_package *package, size_t index)
{
	const char *source = iolink_package_get_path(package, index);

	return iol_list_add(walk->ctx, walk->list, iodd, path, source) ? 0 : -1;
}

static int remove_shelf(struct iol_walk *walk, const char *name)
{
	const struct store *store = walk->priv;
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", store->path, name);
	if (iol_walk_folder(walk, path))
		return -1;
	if (renameat(store->fd, name, store->fd, OLD_SHELF))
		return iol_fail_errno(walk->ctx, path, "cannot remove it");
	fsync(store->fd);
	discard(store, OLD_SHELF);
	return 0;
}

/* Goes by the names of shelves, so that one that has been damaged can be removed too. */
static int remove_shelves(struct iol_walk *walk, const struct iol_device_key *key, const char *date)
{
	struct store *store = walk->priv;
	struct dirent **entries;
	int count, removed = 0;

	if (open_store(store))
		return errno == ENOENT ? 0 : -1;
	count = scandir(store->path, &entries, NULL, NULL);
	if (count < 0)
		return iol_fail_errno(walk->ctx, store->path, "cannot read the folder");

	for (int i = 0; i < count; i++) {
		struct iol_shelf shelf;

		if (removed >= 0 && iol_shelf_parse(entries[i]->d_name, &shelf) &&
		    shelf.key.vendor_id == key->vendor_id &&
		    shelf.key.device_id == key->device_id &&
		    (!date || !strcmp(date, shelf.release_date)))
			removed = remove_shelf(walk, entries[i]->d_name) ? -1 : removed + 1;
		free(entries[i]);
	}
	free(entries);
	return removed;
}

/**
 * iolink_catalogue_remove() - remove imported descriptions of a device
 * @catalogue: a catalogue
 * @vendor_id: the VendorID
 * @device_id: the DeviceID
 * @release_date: as "2024-08-24", or NULL for all releases
 * @flags: bits of &enum iolink_catalogue_flag
 *
 * Files that were put into a folder by other means are left alone.
 *
 * Return: a list of what was removed, with damaged files as its problems; or NULL, with ENOENT if
 * there was nothing.
 */
struct iolink_catalogue_list *iolink_catalogue_remove(struct iolink_catalogue *catalogue,
						      uint32_t vendor_id, uint32_t device_id,
						      const char *release_date, unsigned int flags)
{
	struct iol_device_key key = { vendor_id, device_id };
	struct store store;
	struct iol_walk walk = { .ctx = catalogue->ctx, .take = note, .priv = &store };
	int removed;

	if (find_store(catalogue, flags, &store))
		return NULL;
	walk.list = iol_alloc(walk.ctx, sizeof(*walk.list));
	if (!walk.list)
		return NULL;

	removed = remove_shelves(&walk, &key, release_date);
	if (!removed)
		iol_fail(walk.ctx, store.path, ENOENT,
			 "nothing was imported here for vendor %u, device %u%s%.16s", vendor_id,
			 device_id, release_date ? ", release " : "", release_date ?: "");
	return finish(&walk, removed <= 0);
}
