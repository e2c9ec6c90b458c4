// SPDX-License-Identifier: LGPL-2.1-or-later
/* Lists of the catalogue, and their entries. */
#include <stdlib.h>
#include <string.h>

#include "catalogue.h"

static void release_entry(struct iolink_catalogue_entry *entry)
{
	while (entry->product_count)
		free(entry->product_ids[--entry->product_count]);
	free(entry->product_ids);
	free(entry->compatible_ids);
	free(entry->release_date);
	free(entry->vendor_name);
	free(entry->device_name);
	free(entry->path);
	free(entry->source);
}

static bool append_text(char ***texts, size_t *count, const char *text)
{
	char **longer = reallocarray(*texts, *count + 1, sizeof(*longer));

	if (!longer)
		return false;
	*texts = longer;
	longer[*count] = strdup(text);
	if (!longer[*count])
		return false;
	++*count;
	return true;
}

static bool fill_entry(struct iolink_catalogue_entry *entry, const struct iolink_iodd *iodd)
{
	const uint32_t *ids = iolink_iodd_get_compatible_ids(iodd, &entry->compatible_count);
	const char *name = iolink_iodd_get_text(iodd, IOLINK_IODD_DEVICE_NAME);
	const struct iolink_variant *variant;

	for (size_t i = 0; (variant = iolink_iodd_get_variant(iodd, i)); i++) {
		if (!append_text(&entry->product_ids, &entry->product_count,
				 iolink_variant_get_text(variant, IOLINK_VARIANT_PRODUCT_ID)))
			return false;
		/* Schema 1.0.1 names only the variants. */
		if (!*name)
			name = iolink_variant_get_text(variant, IOLINK_VARIANT_NAME);
	}

	entry->vendor_id = iolink_iodd_get_vendor_id(iodd);
	entry->device_id = iolink_iodd_get_device_id(iodd);
	entry->revision = iolink_iodd_get_revision(iodd);
	entry->release_date = strdup(iolink_iodd_get_text(iodd, IOLINK_IODD_RELEASE_DATE));
	entry->vendor_name = strdup(iolink_iodd_get_text(iodd, IOLINK_IODD_VENDOR_NAME));
	entry->device_name = strdup(name);
	entry->compatible_ids = calloc(entry->compatible_count + 1, sizeof(*ids));
	for (size_t i = 0; entry->compatible_ids && i < entry->compatible_count; i++)
		entry->compatible_ids[i] = ids[i];
	return entry->release_date && entry->vendor_name && entry->device_name &&
	       entry->compatible_ids;
}

struct iolink_catalogue_entry *iol_list_add(struct iolink_context *ctx,
					    struct iolink_catalogue_list *list,
					    const struct iolink_iodd *iodd, const char *path,
					    const char *source)
{
	struct iolink_catalogue_entry entry = { .path = strdup(path), .source = strdup(source) };
	struct iolink_catalogue_entry *entries = NULL;

	if (entry.path && entry.source && fill_entry(&entry, iodd))
		entries = reallocarray(list->entries, list->count + 1, sizeof(entry));
	if (!entries) {
		release_entry(&entry);
		iol_fail_memory(ctx);
		return NULL;
	}
	list->entries = entries;
	entries[list->count] = entry;
	return &entries[list->count++];
}

int iol_list_add_problem(struct iolink_context *ctx, struct iolink_catalogue_list *list)
{
	if (!list->problem_count)
		list->first_errno = ctx->error.errnum;
	if (!append_text(&list->problems, &list->problem_count, ctx->error.message))
		return iol_fail_memory(ctx);
	return 0;
}

void *iol_list_fail(struct iolink_context *ctx, struct iolink_catalogue_list *list)
{
	int errnum = list->first_errno;

	if (list->problem_count > 1)
		iol_fail(ctx, NULL, errnum, "%s (and %zu more files)", list->problems[0],
			 list->problem_count - 1);
	else
		iol_fail(ctx, NULL, errnum, "%s", list->problems[0]);
	iolink_catalogue_list_free(list);
	return NULL;
}

static int order(size_t a, size_t b)
{
	return (a > b) - (a < b);
}

static int compare_entries(const void *first, const void *second)
{
	const struct iolink_catalogue_entry *a = first, *b = second;
	const int keys[] = {
		order(a->misfit, b->misfit),
		order(a->vendor_id, b->vendor_id),
		order(a->device_id, b->device_id),
		order(b->revision, a->revision),
		strcmp(b->release_date, a->release_date),
		order(a->folder, b->folder),
	};

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
		if (keys[i])
			return keys[i];
	return strcmp(a->source, b->source);
}

void iol_list_sort(struct iolink_catalogue_list *list)
{
	if (list->count)
		qsort(list->entries, list->count, sizeof(*list->entries), compare_entries);
}

/**
 * iolink_catalogue_list_free() - free a list and its entries
 * @list: a list, or NULL
 */
void iolink_catalogue_list_free(struct iolink_catalogue_list *list)
{
	if (!list)
		return;
	while (list->count)
		release_entry(&list->entries[--list->count]);
	while (list->problem_count)
		free(list->problems[--list->problem_count]);
	free(list->entries);
	free(list->problems);
	free(list);
}

/**
 * iolink_catalogue_list_get_count() - count the descriptions
 * @list: a list
 *
 * Return: the number of entries.
 */
size_t iolink_catalogue_list_get_count(const struct iolink_catalogue_list *list)
{
	return list->count;
}

/**
 * iolink_catalogue_list_get() - get one description
 * @list: a list
 * @index: counts from 0
 *
 * Return: an entry that belongs to the list, or NULL past the last one.
 */
const struct iolink_catalogue_entry *
iolink_catalogue_list_get(const struct iolink_catalogue_list *list, size_t index)
{
	return index < list->count ? &list->entries[index] : NULL;
}

/**
 * iolink_catalogue_list_get_problem_count() - count the files that could not be used
 * @list: a list
 *
 * Return: the number of problems.
 */
size_t iolink_catalogue_list_get_problem_count(const struct iolink_catalogue_list *list)
{
	return list->problem_count;
}

/**
 * iolink_catalogue_list_get_problem() - tell why a file could not be used
 * @list: a list
 * @index: counts from 0
 *
 * Return: one printable line with the file and the cause, or NULL past the last one.
 */
const char *iolink_catalogue_list_get_problem(const struct iolink_catalogue_list *list,
					      size_t index)
{
	return index < list->problem_count ? list->problems[index] : NULL;
}

/**
 * iolink_catalogue_entry_get_vendor_id() - get the vendor
 * @entry: an entry
 *
 * Return: the VendorID.
 */
uint32_t iolink_catalogue_entry_get_vendor_id(const struct iolink_catalogue_entry *entry)
{
	return entry->vendor_id;
}

/**
 * iolink_catalogue_entry_get_device_id() - get the device
 * @entry: an entry
 *
 * Return: the DeviceID.
 */
uint32_t iolink_catalogue_entry_get_device_id(const struct iolink_catalogue_entry *entry)
{
	return entry->device_id;
}

/**
 * iolink_catalogue_entry_get_compatible_id() - get a device that this one can replace
 * @entry: an entry
 * @index: counts from 0
 *
 * Return: its DeviceID, or 0 past the last one.
 */
uint32_t iolink_catalogue_entry_get_compatible_id(const struct iolink_catalogue_entry *entry,
						  size_t index)
{
	return index < entry->compatible_count ? entry->compatible_ids[index] : 0;
}

/**
 * iolink_catalogue_entry_get_revision() - get the revision of the protocol
 * @entry: an entry
 *
 * Return: 0x10 for schema 1.0.1, or 0x11.
 */
uint8_t iolink_catalogue_entry_get_revision(const struct iolink_catalogue_entry *entry)
{
	return entry->revision;
}

/**
 * iolink_catalogue_entry_get_release_date() - get the date of the description
 * @entry: an entry
 *
 * Return: a date such as "2024-08-24".
 */
const char *iolink_catalogue_entry_get_release_date(const struct iolink_catalogue_entry *entry)
{
	return entry->release_date;
}

/**
 * iolink_catalogue_entry_get_vendor_name() - get the vendor's name
 * @entry: an entry
 *
 * Return: UTF-8 from the file.
 */
const char *iolink_catalogue_entry_get_vendor_name(const struct iolink_catalogue_entry *entry)
{
	return entry->vendor_name;
}

/**
 * iolink_catalogue_entry_get_device_name() - get the device's name
 * @entry: an entry
 *
 * Return: UTF-8 from the file, in its primary language.
 */
const char *iolink_catalogue_entry_get_device_name(const struct iolink_catalogue_entry *entry)
{
	return entry->device_name;
}

/**
 * iolink_catalogue_entry_get_product_id() - get the product ID of a variant
 * @entry: an entry
 * @index: counts from 0
 *
 * Return: UTF-8 from the file, or NULL past the last one.
 */
const char *iolink_catalogue_entry_get_product_id(const struct iolink_catalogue_entry *entry,
						  size_t index)
{
	return index < entry->product_count ? entry->product_ids[index] : NULL;
}

/**
 * iolink_catalogue_entry_get_path() - tell where the description is
 * @entry: an entry
 *
 * Return: the path of the XML file, or of the zip that holds it.
 */
const char *iolink_catalogue_entry_get_path(const struct iolink_catalogue_entry *entry)
{
	return entry->path;
}

/**
 * iolink_catalogue_entry_get_member() - tell where in a zip the description is
 * @entry: an entry
 *
 * Return: its name there, or NULL if it is a file of its own.
 */
const char *iolink_catalogue_entry_get_member(const struct iolink_catalogue_entry *entry)
{
	size_t len = strlen(entry->path);

	if (strncmp(entry->source, entry->path, len) != 0 || entry->source[len] != '!')
		return NULL;
	return entry->source + len + 1;
}
