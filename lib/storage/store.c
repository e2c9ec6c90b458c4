// SPDX-License-Identifier: LGPL-2.1-or-later
/* The directory of backups. Readers need no lock, since a file is only ever replaced whole. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "../file.h"
#include "backup.h"

/* The group of the directory shares the files, whatever the umask of their writer. */
#define FILE_MODE      0660
#define DIRECTORY_MODE 0775

#define PREVIOUS ".previous"
/* A set that is being replaced. It becomes the previous one only when that has succeeded. */
#define OUTGOING ".old"

#define LOCK_PATIENCE (2 * IOLINK_SEC)
#define LOCK_PAUSE    (2 * IOLINK_MSEC)

/**
 * iolink_store_open() - name a directory of backups
 * @ctx: takes the errors of the store
 * @directory: the directory; or NULL for the one in the environment variable IOLINK_STATE_DIR, or
 *	else /var/lib/iolink
 *
 * Nothing is read yet. The first write makes the directory, if its parent exists.
 *
 * Return: a store; or NULL, with EINVAL for an empty name.
 */
struct iolink_store *iolink_store_open(struct iolink_context *ctx, const char *directory)
{
	const char *inherited = secure_getenv(IOLINK_STORE_ENVIRONMENT);
	struct iolink_store *store;

	if (!directory)
		directory = inherited && *inherited ? inherited : IOLINK_STORE_DEFAULT;
	if (!*directory) {
		iol_fail(ctx, NULL, EINVAL, "the name of the state directory is empty");
		return NULL;
	}
	store = iol_alloc(ctx, sizeof(*store) + strlen(directory) + 1);
	if (!store)
		return NULL;
	store->ctx = iol_context_get(ctx);
	store->directory = memcpy(store + 1, directory, strlen(directory));
	return store;
}

/**
 * iolink_store_close() - free a store
 * @store: a store, or NULL
 */
void iolink_store_close(struct iolink_store *store)
{
	if (store)
		iolink_context_free(store->ctx);
	free(store);
}

/**
 * iolink_store_get_directory() - tell where a store is
 * @store: a store
 *
 * Return: the name of its directory.
 */
const char *iolink_store_get_directory(const struct iolink_store *store)
{
	return store->directory;
}

char *iol_store_path(struct iolink_store *store, const char *key, const char *suffix)
{
	char stem[IOL_STEM_SIZE];
	char *path;

	iol_file_stem(stem, key);
	if (asprintf(&path, "%s/%s%s", store->directory, stem, suffix) >= 0)
		return path;
	iol_fail_memory(store->ctx);
	return NULL;
}

/**
 * iolink_store_get_path() - tell which file holds a backup
 * @store: a store
 * @key: any text; see iolink_store_find_key()
 *
 * Return: a path within the directory to free(), whether or not it exists; or NULL.
 */
char *iolink_store_get_path(struct iolink_store *store, const char *key)
{
	return iol_store_path(store, key, IOL_STORE_BACKUP);
}

static int open_lock(struct iolink_store *store, const char *path)
{
	int flags = O_RDONLY | O_CREAT | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC;
	int fd = open(path, flags, FILE_MODE);
	struct stat file;

	if (fd < 0 && errno == ENOENT &&
	    (!mkdir(store->directory, DIRECTORY_MODE) || errno == EEXIST) &&
	    !iol_sync_parent(store->directory))
		fd = open(path, flags, FILE_MODE);
	if (fd < 0)
		return iol_fail_errno(store->ctx, store->directory, "cannot write");
	if (!fstat(fd, &file) && file.st_nlink == 1 && (file.st_mode & ACCESSPERMS) != FILE_MODE)
		fchmod(fd, FILE_MODE);
	return fd;
}

/* The wait is limited, so that a writer who was stopped cannot hang a service. */
int iol_store_lock(struct iolink_store *store, const char *key)
{
	int64_t deadline = iol_deadline(LOCK_PATIENCE);
	char *path = iol_store_path(store, key, ".lock");
	int fd = path ? open_lock(store, path) : -1;

	while (fd >= 0 && flock(fd, LOCK_EX | LOCK_NB)) {
		if (errno == EWOULDBLOCK && !iol_expired(deadline)) {
			nanosleep(&(struct timespec){ .tv_nsec = LOCK_PAUSE }, NULL);
			continue;
		}
		if (errno == EWOULDBLOCK)
			iol_fail(store->ctx, path, EBUSY, "another writer keeps this lock");
		else
			iol_fail_errno(store->ctx, path, "cannot lock");
		iol_store_unlock(fd);
		fd = -1;
	}
	free(path);
	return fd;
}

void iol_store_unlock(int lock)
{
	int errnum = errno;

	/* A child may have inherited the descriptor, so closing is not enough. */
	flock(lock, LOCK_UN);
	close(lock);
	errno = errnum;
}

int iol_store_put(struct iolink_store *store, const char *key, const char *suffix, const char *text)
{
	char *path = iol_store_path(store, key, suffix);
	char *temporary = iol_store_path(store, key, ".new");
	int ret = -1;

	if (path && temporary) {
		/* A writer that was killed has left it. */
		unlink(temporary);
		ret = iol_file_replace(path, temporary, FILE_MODE, text);
		if (ret)
			iol_fail_errno(store->ctx, path, "cannot write");
	}
	free(path);
	free(temporary);
	return ret;
}

/**
 * iolink_store_read() - get a stored set
 * @store: a store
 * @key: as iolink_store_find_key() gives it
 *
 * Return: a backup; or NULL, with ENOENT if nothing is stored or as iolink_backup_load() fails.
 */
struct iolink_backup *iolink_store_read(struct iolink_store *store, const char *key)
{
	char *path = iolink_store_get_path(store, key);
	struct iolink_backup *backup = path ? iolink_backup_load(store->ctx, path) : NULL;

	if (!backup && errno == ENOENT)
		iol_fail(store->ctx, key, ENOENT, "no backup is stored in %s", store->directory);
	free(path);
	return backup;
}

static int link_or_move(const char *path, const char *aside, bool leave)
{
	if (!leave)
		return rename(path, aside) ? -1 : iol_sync_parent(path);
	unlink(aside);
	return link(path, aside);
}

/*
 * Gives the stored set a second name before @next, which may be NULL, takes its place. Returns 1
 * if there was a set.
 */
static int set_aside(struct iolink_store *store, const char *key, const struct iolink_backup *next)
{
	struct iolink_backup *old = iolink_store_read(store, key);
	char *path, *aside;
	int ret = -1;

	if (!old && (errno == ENOENT || errno == ENOMEM))
		return errno == ENOENT ? 0 : -1;
	path = iolink_store_get_path(store, key);
	aside = iol_store_path(store, key, !old ? ".damaged" : next ? OUTGOING : PREVIOUS);
	if (old && next && iol_same_content(old, next)) {
		ret = 1;
	} else if (path && aside) {
		/* Some file systems have no links. A good set then goes; a damaged one is moved. */
		if (!link_or_move(path, aside, next) ||
		    (next && (old || !link_or_move(path, aside, false))))
			ret = 1;
		else
			iol_fail(store->ctx, path, errno, "cannot rename: %m");
	}
	free(path);
	free(aside);
	iolink_backup_free(old);
	return ret;
}

int iol_store_empty(struct iolink_store *store, const char *key)
{
	return set_aside(store, key, NULL);
}

static void settle_outgoing(struct iolink_store *store, const char *key, bool replaced)
{
	int errnum = errno;
	char *outgoing = iol_store_path(store, key, OUTGOING);
	char *previous = iol_store_path(store, key, PREVIOUS);

	if (outgoing && previous && replaced)
		rename(outgoing, previous);
	if (outgoing)
		unlink(outgoing);
	free(outgoing);
	free(previous);
	errno = errnum;
}

static int replace(struct iolink_store *store, const char *key, const struct iolink_backup *backup)
{
	char *text;
	int ret;

	if (!backup)
		return iol_store_empty(store, key) < 0 ? -1 : 0;
	text = iolink_backup_format(store->ctx, backup);
	if (!text || set_aside(store, key, backup) < 0)
		ret = -1;
	else
		ret = iol_store_put(store, key, IOL_STORE_BACKUP, text);
	settle_outgoing(store, key, !ret);
	free(text);
	return ret;
}

int iol_store_swap(struct iolink_store *store, const char *key,
		   const struct iolink_backup *expected, const struct iolink_backup *backup)
{
	struct iolink_backup *present = NULL;
	int lock = iol_store_lock(store, key), ret = 0;

	if (lock < 0)
		return -1;
	if (expected)
		present = iolink_store_read(store, key);
	if (!expected || (present && iol_backup_crc(present) == iol_backup_crc(expected)))
		ret = replace(store, key, backup);
	iolink_backup_free(present);
	iol_store_unlock(lock);
	return ret;
}

/**
 * iolink_store_write() - replace a stored set
 * @store: a store
 * @key: as iolink_store_find_key() gives it
 * @backup: the new set
 *
 * The set is on the disk when this returns, and a failure or a crash leaves the old one. That is
 * kept as KEY.previous if its parameters differ, or as KEY.damaged if it cannot be read.
 *
 * Return: 0, or -1 with the errno of the file system, or EBUSY after 2 s of another writer.
 */
int iolink_store_write(struct iolink_store *store, const char *key,
		       const struct iolink_backup *backup)
{
	return iol_store_swap(store, key, NULL, backup);
}

/**
 * iolink_store_clear() - empty a stored set
 * @store: a store
 * @key: as iolink_store_find_key() gives it
 *
 * The file becomes KEY.previous, or KEY.damaged if it cannot be read.
 *
 * Return: 0, also if nothing was stored; or -1 as iolink_store_write() fails.
 */
int iolink_store_clear(struct iolink_store *store, const char *key)
{
	return iol_store_swap(store, key, NULL, NULL);
}
