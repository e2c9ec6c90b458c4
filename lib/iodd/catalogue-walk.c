// SPDX-License-Identifier: LGPL-2.1-or-later
/* Finds the descriptions in a tree of folders. */
#include <dirent.h>
#include <fcntl.h>
#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "catalogue.h"
#include "package.h"

#define DEPTH_MAX 16
/* The identity comes after about 1,000 octets, unless a long comment precedes it. */
#define HEAD_SIZE 4096

struct place {
	dev_t device;
	ino_t inode;
};

static int note_problem(struct iol_walk *walk)
{
	if (iolink_error_get_errno(iolink_get_error(walk->ctx)) == ENOMEM)
		return -1;
	return iol_list_add_problem(walk->ctx, walk->list);
}

int iol_walk_file(struct iol_walk *walk, const char *path)
{
	struct iolink_package *package = iolink_package_open(walk->ctx, path);
	int err = 0;

	if (!package)
		return note_problem(walk);
	for (size_t i = 0; !err && i < iolink_package_get_count(package); i++) {
		struct iolink_iodd *iodd = iolink_package_load(package, i, NULL, walk->load_flags);

		if (!iodd || walk->take(walk, iodd, path, package, i))
			err = note_problem(walk);
		iolink_iodd_free(iodd);
	}
	iolink_package_close(package);
	return err;
}

/* If the file cannot be read, the reader will say why. */
static bool xml_ruled_out(const struct iol_walk *walk, int dir, const char *name)
{
	int fd = openat(dir, name, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
	char head[HEAD_SIZE + 1];
	ssize_t len;

	if (fd < 0)
		return false;
	len = read(fd, head, HEAD_SIZE);
	close(fd);
	head[len > 0 ? len : 0] = '\0';
	return iol_head_rules_out(head, walk->key);
}

static bool folder_ruled_out(const struct iol_walk *walk, const char *name)
{
	struct iol_shelf shelf;

	if (!walk->key || !iol_shelf_parse(name, &shelf))
		return false;
	return shelf.key.vendor_id != walk->key->vendor_id ||
	       (shelf.key.device_id != walk->key->device_id && !shelf.has_compatible_ids);
}

/* DT_DIR or DT_REG for what is worth a look, else DT_UNKNOWN. */
static int classify(const struct iol_walk *walk, int dir, const struct dirent *entry)
{
	const char *name = entry->d_name;
	int type = entry->d_type;
	struct stat st;

	/* Unfinished imports are hidden too. Archives from macOS leave the other behind. */
	if (name[0] == '.' || !strcmp(name, "__MACOSX"))
		return DT_UNKNOWN;
	if (type == DT_LNK || type == DT_UNKNOWN)
		type = fstatat(dir, name, &st, 0) ? DT_REG : IFTODT(st.st_mode);

	if (type == DT_DIR && !folder_ruled_out(walk, name))
		return DT_DIR;
	if (type == DT_REG && (iol_has_suffix(name, ".zip") ||
			       (iol_has_suffix(name, ".xml") && !xml_ruled_out(walk, dir, name))))
		return DT_REG;
	return DT_UNKNOWN;
}

static int compare_places(const void *a, const void *b)
{
	const struct place *x = a, *y = b;

	if (x->device != y->device)
		return x->device < y->device ? -1 : 1;
	return (x->inode > y->inode) - (x->inode < y->inode);
}

/* Links can lead to a folder twice, or in a circle. Returns 1 the first time, then 0; or -1. */
static int enter(struct iol_walk *walk, int dir)
{
	struct place *place, **known;
	struct stat st;

	if (fstat(dir, &st))
		return 1;
	place = iol_alloc(walk->ctx, sizeof(*place));
	if (!place)
		return -1;
	*place = (struct place){ st.st_dev, st.st_ino };
	known = tsearch(place, &walk->seen, compare_places);
	if (known && *known == place)
		return 1;
	free(place);
	return known ? 0 : iol_fail_memory(walk->ctx);
}

static int walk_folder(struct iol_walk *walk, const char *path, unsigned int depth)
{
	struct dirent *entry;
	int fresh, err = 0;
	DIR *dir;

	if (depth > DEPTH_MAX) {
		iol_fail(walk->ctx, path, ELOOP, "folders nest more than %d deep", DEPTH_MAX);
		return note_problem(walk);
	}
	dir = opendir(path);
	if (!dir && errno == ENOENT)
		return 0;
	if (!dir) {
		iol_fail_errno(walk->ctx, path, "cannot read the folder");
		return note_problem(walk);
	}

	fresh = enter(walk, dirfd(dir));
	while (fresh > 0 && !err && (entry = readdir(dir))) {
		int type = classify(walk, dirfd(dir), entry);
		char *child;

		if (type == DT_UNKNOWN)
			continue;
		if (asprintf(&child, "%s/%s", path, entry->d_name) < 0) {
			err = iol_fail_memory(walk->ctx);
			break;
		}
		err = type == DT_DIR ? walk_folder(walk, child, depth + 1) :
				       iol_walk_file(walk, child);
		free(child);
	}
	closedir(dir);
	return fresh < 0 ? -1 : err;
}

int iol_walk_folder(struct iol_walk *walk, const char *path)
{
	return walk_folder(walk, path, 0);
}

void iol_walk_end(struct iol_walk *walk)
{
	tdestroy(walk->seen, free);
	walk->seen = NULL;
}
