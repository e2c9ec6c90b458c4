/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Whole files: reading them, and replacing them so that a crash leaves the old or the new one. */
#ifndef LIBIOLINK_FILE_H
#define LIBIOLINK_FILE_H

#include <sys/types.h>

#include "internal.h"

/* Room for a name from iol_file_stem(). */
#define IOL_STEM_SIZE 224

/* Any text as a file name that no other text gives, with room left for a suffix. */
void iol_file_stem(char stem[IOL_STEM_SIZE], const char *text);
/* Up to @max + 1 octets, so that the caller sees what is too long; to free(). */
char *iol_file_read(struct iolink_context *ctx, const char *path, size_t max, size_t *len);
/* A file that the user has named: it keeps its permissions, and may be a link, pipe or terminal. */
int iol_file_save(struct iolink_context *ctx, const char *path, const char *text);

/* These only set errno. */

/* Writes @temporary, which must not exist, with exactly @mode, and renames it to @path. */
int iol_file_replace(const char *path, const char *temporary, mode_t mode, const char *text);
/* Makes the creation, renaming or removal of @path durable. */
int iol_sync_parent(const char *path);

#endif /* LIBIOLINK_FILE_H */
