/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * libiolink: the catalogue, which finds the description (IODD) of a device in a set of folders.
 * It needs no kernel, and follows the rules at the top of iolink.h.
 *
 * The folders are the whole truth: there is no index, and every call looks at them afresh.
 * Texts from files are passed on as they are: escape them for display.
 */
#ifndef LIBIOLINK_CATALOGUE_H
#define LIBIOLINK_CATALOGUE_H

#include <iolink.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

struct iolink_catalogue;
struct iolink_catalogue_entry;
struct iolink_catalogue_list;
struct iolink_iodd;

/* The folders of IOLINK_IODD_PATH, then the user's, the system's and the library's own. */
struct iolink_catalogue *iolink_catalogue_new(struct iolink_context *ctx);
/* Only these folders, separated by colons. The first one takes imports. */
struct iolink_catalogue *iolink_catalogue_new_at(struct iolink_context *ctx, const char *folders);
void iolink_catalogue_free(struct iolink_catalogue *catalogue);
/* In the order of precedence, whether they exist or not; NULL past the last one. */
const char *iolink_catalogue_get_folder(const struct iolink_catalogue *catalogue, size_t index);

/*
 * Loads the best description of a device. @revision is its RevisionID, 0x10 or 0x11, or 0 for
 * any. @language and @flags are those of the reader in iolink-iodd.h. Fails with ENOENT if there
 * is none, and with the reader's error if none of them loads.
 */
struct iolink_iodd *iolink_catalogue_load(struct iolink_catalogue *catalogue, uint32_t vendor_id,
					  uint32_t device_id, uint8_t revision,
					  const char *language, unsigned int flags);
/* The same for the one device whose variants include this product ID; letter case is ignored. */
struct iolink_iodd *iolink_catalogue_load_product(struct iolink_catalogue *catalogue,
						  const char *product_id, const char *language,
						  unsigned int flags);
/* The index of the variant whose product ID a device reports in index 19, or -1 (ENOENT). */
int iolink_catalogue_match_variant(const struct iolink_iodd *iodd, const void *product_id,
				   size_t len);

/* Lists: snapshots. Files that cannot be used are among the problems, not the entries. */

/* Everything, by vendor and device ID, the best of each device first. */
struct iolink_catalogue_list *iolink_catalogue_list_all(struct iolink_catalogue *catalogue);
/* Those for one device, the best first. The list may be empty. */
struct iolink_catalogue_list *iolink_catalogue_search(struct iolink_catalogue *catalogue,
						      uint32_t vendor_id, uint32_t device_id,
						      uint8_t revision);
void iolink_catalogue_list_free(struct iolink_catalogue_list *list);
size_t iolink_catalogue_list_get_count(const struct iolink_catalogue_list *list);
const struct iolink_catalogue_entry *
iolink_catalogue_list_get(const struct iolink_catalogue_list *list, size_t index);
size_t iolink_catalogue_list_get_problem_count(const struct iolink_catalogue_list *list);
/* One printable line with the file, the line where there is one, and the cause. */
const char *iolink_catalogue_list_get_problem(const struct iolink_catalogue_list *list,
					      size_t index);

uint32_t iolink_catalogue_entry_get_vendor_id(const struct iolink_catalogue_entry *entry);
uint32_t iolink_catalogue_entry_get_device_id(const struct iolink_catalogue_entry *entry);
/* Further device IDs that the device can take on; 0 past the last one. */
uint32_t iolink_catalogue_entry_get_compatible_id(const struct iolink_catalogue_entry *entry,
						  size_t index);
/* 0x10 for schema 1.0.1, 0x11 for 1.1. */
uint8_t iolink_catalogue_entry_get_revision(const struct iolink_catalogue_entry *entry);
/* As in "2024-08-24". */
const char *iolink_catalogue_entry_get_release_date(const struct iolink_catalogue_entry *entry);
const char *iolink_catalogue_entry_get_vendor_name(const struct iolink_catalogue_entry *entry);
const char *iolink_catalogue_entry_get_device_name(const struct iolink_catalogue_entry *entry);
/* Those of the variants; NULL past the last one. */
const char *iolink_catalogue_entry_get_product_id(const struct iolink_catalogue_entry *entry,
						  size_t index);
/* The XML file, or the zip that holds it. */
const char *iolink_catalogue_entry_get_path(const struct iolink_catalogue_entry *entry);
/* The name within the zip, or NULL. */
const char *iolink_catalogue_entry_get_member(const struct iolink_catalogue_entry *entry);
struct iolink_iodd *iolink_catalogue_entry_load(struct iolink_catalogue *catalogue,
						const struct iolink_catalogue_entry *entry,
						const char *language, unsigned int flags);

/* Changes */

/**
 * enum iolink_catalogue_flag - how to change the catalogue
 * @IOLINK_CATALOGUE_SYSTEM: in the system's folder instead of the user's
 * @IOLINK_CATALOGUE_STRICT: do not import a file whose CRC stamp is wrong
 */
enum iolink_catalogue_flag {
	IOLINK_CATALOGUE_SYSTEM = 1,
	IOLINK_CATALOGUE_STRICT = 2,
};

/*
 * Copies every description of a file, zip or folder into the catalogue with its languages and
 * images, each one wholly or not at all. Returns those that were imported, and the others as
 * problems. Fails if none could be.
 */
struct iolink_catalogue_list *iolink_catalogue_import(struct iolink_catalogue *catalogue,
						      const char *path, unsigned int flags);
/*
 * Removes what was imported for a device: one release, or all if @release_date is NULL. Returns
 * those that were removed. Fails with ENOENT if there is none.
 */
struct iolink_catalogue_list *iolink_catalogue_remove(struct iolink_catalogue *catalogue,
						      uint32_t vendor_id, uint32_t device_id,
						      const char *release_date, unsigned int flags);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif /* LIBIOLINK_CATALOGUE_H */
