/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Where descriptions are kept. */
#ifndef LIBIOLINK_CATALOGUE_FOLDERS_H
#define LIBIOLINK_CATALOGUE_FOLDERS_H

#include <stddef.h>

#define IOL_SYSTEM_FOLDER "/var/lib/iolink/iodd"

struct iol_folders {
	char **paths;
	size_t count;
	const char *user; /* one of the paths, or NULL */
};

/* These return 0, or -1 if memory runs out. The list is separated by colons. */
int iol_folders_add_list(struct iol_folders *folders, const char *list);
int iol_folders_add_defaults(struct iol_folders *folders);
void iol_folders_release(struct iol_folders *folders);

#endif /* LIBIOLINK_CATALOGUE_FOLDERS_H */
