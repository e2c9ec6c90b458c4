// SPDX-License-Identifier: LGPL-2.1-or-later
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../internal.h"
#include "catalogue-folders.h"
#include "standard.h"

#define SHARED "/share/iolink/iodd"

/* Returns the path as the list holds it, or NULL. */
static const char *add(struct iol_folders *folders, const char *start, size_t len, const char *tail)
{
	char **paths, *path;

	while (len > 1 && start[len - 1] == '/')
		len--;
	if (asprintf(&path, "%.*s%s", (int)len, start, tail) < 0)
		return NULL;
	for (size_t i = 0; i < folders->count; i++) {
		if (!strcmp(folders->paths[i], path)) {
			free(path);
			return folders->paths[i];
		}
	}

	paths = reallocarray(folders->paths, folders->count + 1, sizeof(*paths));
	if (!paths) {
		free(path);
		return NULL;
	}
	folders->paths = paths;
	paths[folders->count++] = path;
	return path;
}

int iol_folders_add_list(struct iol_folders *folders, const char *list)
{
	while (*list) {
		size_t len = strcspn(list, ":");

		if (len && !add(folders, list, len, ""))
			return -1;
		list += len + (list[len] == ':');
	}
	return 0;
}

static int add_user(struct iol_folders *folders)
{
	const char *base = secure_getenv("XDG_DATA_HOME"), *tail = "/iolink/iodd";

	if (!base || *base != '/') {
		base = secure_getenv("HOME");
		tail = "/.local" SHARED;
	}
	if (!base || *base != '/')
		return 0;
	folders->user = add(folders, base, strlen(base), tail);
	return folders->user ? 0 : -1;
}

/* What came with the library: beside it in a build directory, or below the same prefix. */
static int add_own(struct iol_folders *folders)
{
	static const char *const places[] = { "iodd", ".." SHARED, "../.." SHARED };
	char *library, *path, *real = NULL;
	Dl_info info;
	int err = 0;

	library = dladdr(places, &info) ? realpath(info.dli_fname, NULL) : NULL;
	for (size_t i = 0; library && !real && i < ARRAY_SIZE(places); i++) {
		if (asprintf(&path, "%.*s/%s", (int)(strrchr(library, '/') - library), library,
			     places[i]) < 0)
			break;
		real = realpath(path, NULL);
		free(path);
	}
	if (real && !add(folders, real, strlen(real), ""))
		err = -1;
	free(real);
	free(library);
	return err;
}

int iol_folders_add_defaults(struct iol_folders *folders)
{
	if (iol_folders_add_list(folders, secure_getenv("IOLINK_IODD_PATH") ?: "") ||
	    add_user(folders) ||
	    iol_folders_add_list(folders, IOL_SYSTEM_FOLDER ":/usr/local" SHARED ":/usr" SHARED))
		return -1;
	return add_own(folders);
}

void iol_folders_release(struct iol_folders *folders)
{
	while (folders->count)
		free(folders->paths[--folders->count]);
	free(folders->paths);
}

char *iol_std_find_translation(enum iol_schema schema, const char *language)
{
	struct iol_folders folders = {};
	char *path = NULL;

	if (strlen(language) != 2 || strspn(language, "abcdefghijklmnopqrstuvwxyz") != 2)
		return NULL;
	iol_folders_add_defaults(&folders);
	for (size_t i = 0; !path && i < folders.count; i++) {
		if (asprintf(&path, "%s/IODD-StandardDefinitions%s-%s.xml", folders.paths[i],
			     schema == IOL_SCHEMA_1_1 ? "1.1" : "1.0.1", language) < 0) {
			path = NULL;
		} else if (access(path, R_OK)) {
			free(path);
			path = NULL;
		}
	}
	iol_folders_release(&folders);
	return path;
}
