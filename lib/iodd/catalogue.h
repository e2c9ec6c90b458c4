/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the files of the catalogue share. */
#ifndef LIBIOLINK_IODD_CATALOGUE_H
#define LIBIOLINK_IODD_CATALOGUE_H

#include <iolink-catalogue.h>
#include <iolink-iodd.h>

#include "../internal.h"
#include "catalogue-folders.h"

struct iolink_catalogue {
	struct iolink_context *ctx;
	struct iol_folders folders;
	bool given; /* the caller has named the folders */
};

struct iolink_catalogue_entry {
	uint32_t vendor_id;
	uint32_t device_id;
	uint8_t revision;
	unsigned int misfit; /* how far it is from what was asked for */
	size_t folder;
	uint32_t *compatible_ids;
	size_t compatible_count;
	char **product_ids;
	size_t product_count;
	char *release_date;
	char *vendor_name;
	char *device_name;
	char *path;
	char *source; /* what the reader takes: the path, and "!MEMBER" for a zip */
};

struct iolink_catalogue_list {
	struct iolink_catalogue_entry *entries;
	size_t count;
	char **problems;
	size_t problem_count;
	int first_errno;
};

struct iol_device_key {
	uint32_t vendor_id;
	uint32_t device_id;
};

/* catalogue-list.c. These fail only if memory runs out. */

struct iolink_catalogue_entry *iol_list_add(struct iolink_context *ctx,
					    struct iolink_catalogue_list *list,
					    const struct iolink_iodd *iodd, const char *path,
					    const char *source);
/* Notes the newest failure of the context. */
int iol_list_add_problem(struct iolink_context *ctx, struct iolink_catalogue_list *list);
void iol_list_sort(struct iolink_catalogue_list *list);
/* Makes the first problem the failure of the context, frees the list and returns NULL. */
void *iol_list_fail(struct iolink_context *ctx, struct iolink_catalogue_list *list);

/* catalogue-walk.c */

struct iol_walk {
	struct iolink_context *ctx;
	struct iolink_catalogue_list *list; /* takes the problems */
	const struct iol_device_key
		*key; /* if not NULL, files of other devices may be passed over */
	unsigned int load_flags;
	/* Gets each description that loads. A failure becomes a problem, unless it is ENOMEM. */
	int (*take)(struct iol_walk *walk, const struct iolink_iodd *iodd, const char *path,
		    struct iolink_package *package, size_t index);
	void *priv;
	size_t folder;
	void *seen; /* a tree of the folders that have been entered */
};

/* These fail only if memory runs out. A folder that does not exist is empty. */
int iol_walk_folder(struct iol_walk *walk, const char *path);
int iol_walk_file(struct iol_walk *walk, const char *path);
void iol_walk_end(struct iol_walk *walk);

/* catalogue-sieve.c: quick ways to tell that the reader need not be asked. */

/* What the name of an import's folder says. */
struct iol_shelf {
	struct iol_device_key key;
	char release_date[sizeof("2024-08-24")];
	bool has_compatible_ids;
};

#define IOL_SHELF_NAME_SIZE 64

void iol_shelf_name(char name[IOL_SHELF_NAME_SIZE], const struct iolink_iodd *iodd);
bool iol_shelf_parse(const char *name, struct iol_shelf *shelf);
/* Given the start of an XML file: it is no description, or, with a key, that of another device. */
bool iol_head_rules_out(const char *head, const struct iol_device_key *key);

#endif /* LIBIOLINK_IODD_CATALOGUE_H */
