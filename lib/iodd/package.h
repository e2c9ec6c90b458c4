/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The files of a folder or a zip. Nothing is ever unpacked to disk. */
#ifndef LIBIOLINK_IODD_PACKAGE_H
#define LIBIOLINK_IODD_PACKAGE_H

#include <iolink-iodd.h>

#include "arena.h"
#include "xml.h"

#define IOL_MIB		  ((size_t)1024 * 1024)
#define IOL_FILE_MAX	  (16 * IOL_MIB)
#define IOL_ZIP_MAX	  (64 * IOL_MIB)
#define IOL_UNPACKED_MAX  (256 * IOL_MIB)
#define IOL_MEMBERS_MAX	  16384
#define IOL_FOLDER_LEVELS 4

struct iol_member {
	const char *path; /* for users; of a loose file, also to open it */
	const char *name; /* the end of the path, without folders */
	uint64_t zip_index;
};

struct iolink_package {
	struct iolink_context *ctx;
	struct iol_arena arena;
	const char *path;
	struct zip *zip; /* or NULL */
	struct iol_octets memory; /* if it was opened from there */
	bool is_loose_file; /* what lies beside it is listed only when needed */
	bool is_listed;
	struct iol_member *members, *descriptions;
	size_t member_count, member_room, description_count;
};

/* package.c */
/* Opens "PACKAGE!NAME" too. Fails with ENOTUNIQ if the path leaves a choice. */
struct iolink_package *iol_package_open_one(struct iolink_context *ctx, const char *path,
					    size_t *index);
const struct iol_member *iol_package_description(struct iolink_package *package, size_t index);
int iol_package_list(struct iolink_package *package);
bool iol_member_is_beside(const struct iol_member *member, const struct iol_member *other);
bool iol_has_suffix(const char *name, const char *suffix);

/* member.c. With a @head other than 0, at most that many octets are read. */
int iol_read_file(struct iolink_context *ctx, const char *path, size_t head,
		  struct iol_octets *file);
int iol_member_read(struct iolink_package *package, const struct iol_member *member, size_t head,
		    struct iol_octets *file);
/* For options that stop early. */
int iol_member_parse_head(struct iolink_package *package, const struct iol_member *member,
			  const struct iol_xml_options *options, struct iol_document *document);

/* companions.c */
struct iol_translation {
	const struct iol_member *member; /* NULL if there is none */
	struct iol_document document;
	enum iolink_stamp stamp;
};

/* Fails if the file that has the right name is broken. */
int iol_find_translation(struct iolink_package *package, const struct iol_member *description,
			 uint32_t main_stamp, const char *language, struct iol_translation *found);

#endif /* LIBIOLINK_IODD_PACKAGE_H */
