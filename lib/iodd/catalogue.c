// SPDX-License-Identifier: LGPL-2.1-or-later
/* Finding descriptions in the catalogue. */
#include <stdlib.h>
#include <string.h>

#include "catalogue.h"

#define PRODUCT_ID_MAX 64

/* A description of the device itself beats one of its successor, whatever the revision. */
enum misfit {
	MISFIT_REVISION = 1,
	MISFIT_DEVICE = 2,
};

struct query {
	const struct iol_device_key *key;
	uint8_t revision;
	const char *product_id;
};

static struct iolink_catalogue *new_catalogue(struct iolink_context *ctx, const char *list)
{
	struct iolink_catalogue *catalogue = iol_alloc(ctx, sizeof(*catalogue));

	if (!catalogue)
		return NULL;
	catalogue->ctx = ctx ? iol_context_get(ctx) : iolink_context_new();
	catalogue->given = list;
	if (!catalogue->ctx || (list ? iol_folders_add_list(&catalogue->folders, list) :
				       iol_folders_add_defaults(&catalogue->folders))) {
		iolink_catalogue_free(catalogue);
		iol_fail_memory(ctx);
		return NULL;
	}
	return catalogue;
}

/**
 * iolink_catalogue_new() - open the usual catalogue
 * @ctx: takes the errors
 *
 * Its folders are those of IOLINK_IODD_PATH, the user's, the system's and the library's own. A
 * program that runs set-user-ID has only the last two kinds.
 *
 * Return: a catalogue, or NULL.
 */
struct iolink_catalogue *iolink_catalogue_new(struct iolink_context *ctx)
{
	return new_catalogue(ctx, NULL);
}

/**
 * iolink_catalogue_new_at() - open a catalogue of given folders
 * @ctx: takes the errors
 * @folders: their paths, separated by colons; the first takes imports
 *
 * Return: a catalogue, or NULL; EINVAL if no folder is named.
 */
struct iolink_catalogue *iolink_catalogue_new_at(struct iolink_context *ctx, const char *folders)
{
	if (!folders[strspn(folders, ":")]) {
		iol_fail(ctx, NULL, EINVAL, "a catalogue needs a folder");
		return NULL;
	}
	return new_catalogue(ctx, folders);
}

/**
 * iolink_catalogue_free() - close a catalogue
 * @catalogue: a catalogue, or NULL
 *
 * Lists and descriptions that came from it stay valid.
 */
void iolink_catalogue_free(struct iolink_catalogue *catalogue)
{
	if (!catalogue)
		return;
	iol_folders_release(&catalogue->folders);
	iolink_context_free(catalogue->ctx);
	free(catalogue);
}

/**
 * iolink_catalogue_get_folder() - tell where the catalogue looks
 * @catalogue: a catalogue
 * @index: counts from 0, in the order of precedence
 *
 * Return: the path of a folder, which need not exist, or NULL past the last one.
 */
const char *iolink_catalogue_get_folder(const struct iolink_catalogue *catalogue, size_t index)
{
	return index < catalogue->folders.count ? catalogue->folders.paths[index] : NULL;
}

static int find_product(const struct iolink_iodd *iodd, const char *product_id,
			int (*compare)(const char *, const char *))
{
	const struct iolink_variant *variant;

	for (int i = 0; (variant = iolink_iodd_get_variant(iodd, i)); i++)
		if (!compare(iolink_variant_get_text(variant, IOLINK_VARIANT_PRODUCT_ID),
			     product_id))
			return i;
	return -1;
}

/* Bits of enum misfit, or -1 if the description is of no use. */
static int misfit_of(const struct query *query, const struct iolink_iodd *iodd)
{
	int misfit = 0;
	const uint32_t *ids;
	size_t count;

	if (query->product_id && find_product(iodd, query->product_id, strcasecmp) < 0)
		return -1;
	if (!query->key)
		return 0;
	if (iolink_iodd_get_vendor_id(iodd) != query->key->vendor_id)
		return -1;

	if (query->revision &&
	    (query->revision == 0x10) != (iolink_iodd_get_revision(iodd) == 0x10))
		misfit = MISFIT_REVISION;
	if (iolink_iodd_get_device_id(iodd) == query->key->device_id)
		return misfit;
	ids = iolink_iodd_get_compatible_ids(iodd, &count);
	for (size_t i = 0; i < count; i++)
		if (ids[i] == query->key->device_id)
			return misfit | MISFIT_DEVICE;
	return -1;
}

static int take(struct iol_walk *walk, const struct iolink_iodd *iodd, const char *path,
		struct iolink_package *package, size_t index)
{
	int misfit = misfit_of(walk->priv, iodd);
	struct iolink_catalogue_entry *entry;

	if (misfit < 0)
		return 0;
	entry = iol_list_add(walk->ctx, walk->list, iodd, path,
			     iolink_package_get_path(package, index));
	if (!entry)
		return -1;
	entry->misfit = misfit;
	entry->folder = walk->folder;
	return 0;
}

/* Reads no more than the head of a file that turns out to be another device's. */
static int take_whole(struct iol_walk *walk, const struct iolink_iodd *head, const char *path,
		      struct iolink_package *package, size_t index)
{
	struct iolink_iodd *iodd;
	int err;

	if (misfit_of(walk->priv, head) < 0)
		return 0;
	iodd = iolink_package_load(package, index, NULL, 0);
	err = iodd ? take(walk, iodd, path, package, index) : -1;
	iolink_iodd_free(iodd);
	return err;
}

static struct iolink_catalogue_list *collect(struct iolink_catalogue *catalogue,
					     struct query *query, bool whole)
{
	struct iol_walk walk = {
		.ctx = catalogue->ctx,
		.list = iol_alloc(catalogue->ctx, sizeof(*walk.list)),
		.key = query->key,
		.load_flags = IOLINK_IODD_IDENTIFY,
		.take = whole ? take_whole : take,
		.priv = query,
	};
	int err = walk.list ? 0 : -1;

	for (; !err && walk.folder < catalogue->folders.count; walk.folder++)
		err = iol_walk_folder(&walk, catalogue->folders.paths[walk.folder]);
	iol_walk_end(&walk);
	if (err) {
		iolink_catalogue_list_free(walk.list);
		return NULL;
	}
	iol_list_sort(walk.list);
	return walk.list;
}

/**
 * iolink_catalogue_list_all() - list every description
 * @catalogue: a catalogue
 *
 * This reads every file in full, and so finds all that are broken.
 *
 * Return: a list by vendor and device ID, the best of each device first; or NULL.
 */
struct iolink_catalogue_list *iolink_catalogue_list_all(struct iolink_catalogue *catalogue)
{
	return collect(catalogue, &(struct query){}, true);
}

/**
 * iolink_catalogue_search() - list the descriptions of one device
 * @catalogue: a catalogue
 * @vendor_id: the VendorID
 * @device_id: the DeviceID
 * @revision: the device's RevisionID, or 0 for any
 *
 * The device's own come before those of devices that can replace it. Then the revision decides,
 * then the newest release, then the order of the folders.
 *
 * Return: a list, perhaps empty; or NULL. Its problems are the broken files that may be of this
 * device.
 */
struct iolink_catalogue_list *iolink_catalogue_search(struct iolink_catalogue *catalogue,
						      uint32_t vendor_id, uint32_t device_id,
						      uint8_t revision)
{
	struct iol_device_key key = { vendor_id, device_id };

	return collect(catalogue, &(struct query){ .key = &key, .revision = revision }, true);
}

/**
 * iolink_catalogue_entry_load() - load a description of a list
 * @catalogue: a catalogue
 * @entry: an entry
 * @language: as for iolink_iodd_load()
 * @flags: bits of &enum iolink_iodd_flag
 *
 * Return: a description, or NULL.
 */
struct iolink_iodd *iolink_catalogue_entry_load(struct iolink_catalogue *catalogue,
						const struct iolink_catalogue_entry *entry,
						const char *language, unsigned int flags)
{
	return iolink_iodd_load(catalogue->ctx, entry->source, language, flags);
}

/* The first that loads, of a list that is not empty; else the failure of the best. Frees the list. */
static struct iolink_iodd *load_best(struct iolink_catalogue *catalogue,
				     struct iolink_catalogue_list *list, const char *language,
				     unsigned int flags)
{
	struct iolink_error first = {};
	struct iolink_iodd *iodd = NULL;

	for (size_t i = 0; !iodd && i < list->count; i++) {
		iodd = iolink_catalogue_entry_load(catalogue, &list->entries[i], language, flags);
		if (!iodd && !i)
			first = catalogue->ctx->error;
	}
	iolink_catalogue_list_free(list);
	if (!iodd) {
		catalogue->ctx->error = first;
		errno = first.errnum;
	}
	return iodd;
}

/**
 * iolink_catalogue_load() - load the best description of a device
 * @catalogue: a catalogue
 * @vendor_id: the VendorID
 * @device_id: the DeviceID
 * @revision: the device's RevisionID, or 0 for any
 * @language: as for iolink_iodd_load()
 * @flags: bits of &enum iolink_iodd_flag
 *
 * That is the first in the order of iolink_catalogue_search() that is not broken.
 *
 * Return: a description, or NULL: ENOENT if there is none, or the reader's error if none loads.
 */
struct iolink_iodd *iolink_catalogue_load(struct iolink_catalogue *catalogue, uint32_t vendor_id,
					  uint32_t device_id, uint8_t revision,
					  const char *language, unsigned int flags)
{
	struct iol_device_key key = { vendor_id, device_id };
	struct query query = { .key = &key, .revision = revision };
	struct iolink_catalogue_list *list = collect(catalogue, &query, false);

	if (!list)
		return NULL;
	if (list->count)
		return load_best(catalogue, list, language, flags);

	iol_fail(catalogue->ctx, NULL, ENOENT,
		 "the catalogue has no description of vendor %u, device %u%s%s", vendor_id,
		 device_id, list->problem_count ? ", unless it is " : "",
		 list->problem_count ? list->problems[0] : "");
	iolink_catalogue_list_free(list);
	return NULL;
}

/**
 * iolink_catalogue_load_product() - load the description of a product
 * @catalogue: a catalogue
 * @product_id: that of one of its variants; letter case is ignored
 * @language: as for iolink_iodd_load()
 * @flags: bits of &enum iolink_iodd_flag
 *
 * Return: a description, or NULL: ENOENT if there is none, ENOTUNIQ if several devices have the
 * ID.
 */
struct iolink_iodd *iolink_catalogue_load_product(struct iolink_catalogue *catalogue,
						  const char *product_id, const char *language,
						  unsigned int flags)
{
	struct query query = { .product_id = product_id };
	struct iolink_catalogue_list *list = collect(catalogue, &query, false);
	const struct iolink_catalogue_entry *first, *last;

	if (!list)
		return NULL;
	if (!list->count) {
		iolink_catalogue_list_free(list);
		iol_fail(catalogue->ctx, NULL, ENOENT, "the catalogue has no product '%.64s'",
			 product_id);
		return NULL;
	}

	first = &list->entries[0];
	last = &list->entries[list->count - 1];
	if (first->vendor_id == last->vendor_id && first->device_id == last->device_id)
		return load_best(catalogue, list, language, flags);
	iol_fail(catalogue->ctx, NULL, ENOTUNIQ, "'%.64s' is a product of both %s and %s",
		 product_id, first->source, last->source);
	iolink_catalogue_list_free(list);
	return NULL;
}

/**
 * iolink_catalogue_match_variant() - tell which product a device is
 * @iodd: the device's description
 * @product_id: the octets of its index 19; padding with zeros or spaces is ignored
 * @len: their number
 *
 * A description with one variant matches any product ID, since its device need not have one.
 *
 * Return: the index for iolink_iodd_get_variant(), or -1 with ENOENT.
 */
int iolink_catalogue_match_variant(const struct iolink_iodd *iodd, const void *product_id,
				   size_t len)
{
	char text[PRODUCT_ID_MAX + 1] = "";
	int index;

	if (iolink_iodd_get_variant(iodd, 0) && !iolink_iodd_get_variant(iodd, 1))
		return 0;
	if (len)
		memcpy(text, product_id, len < PRODUCT_ID_MAX ? len : PRODUCT_ID_MAX);
	index = find_product(iodd, text, strcmp);
	for (len = strlen(text); index < 0 && len && text[len - 1] == ' '; len--) {
		text[len - 1] = '\0';
		index = find_product(iodd, text, strcmp);
	}
	if (index < 0)
		errno = ENOENT;
	return index;
}
