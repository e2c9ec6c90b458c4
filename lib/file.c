// SPDX-License-Identifier: LGPL-2.1-or-later
/* Whole files: reading them, and replacing them so that a crash leaves the old or the new one. */
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

#include <zlib.h>

#include "file.h"

static bool is_plain(char c, bool first)
{
	return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ||
	       c == '_' || (!first && (c == '.' || c == '-'));
}

void iol_file_stem(char stem[IOL_STEM_SIZE], const char *text)
{
	const char *c = text;

	*stem = '\0';
	for (; *c && strlen(stem) < IOL_STEM_SIZE - sizeof("%ff~01234567"); c++) {
		if (is_plain(*c, c == text))
			iol_append(stem, IOL_STEM_SIZE, "%c", *c);
		else
			iol_append(stem, IOL_STEM_SIZE, "%%%02X", (unsigned char)*c);
	}
	if (*c || !*text)
		iol_append(stem, IOL_STEM_SIZE, "~%08lx",
			   crc32(0, (const Bytef *)text, strlen(text)));
}

char *iol_file_read(struct iolink_context *ctx, const char *path, size_t max, size_t *len)
{
	FILE *file = fopen(path, "re");
	char *data;
	int errnum;

	if (!file) {
		iol_fail_errno(ctx, path, "cannot open");
		return NULL;
	}
	data = malloc(max + 1);
	if (data)
		*len = fread(data, 1, max + 1, file);
	if (!data || ferror(file)) {
		iol_fail_errno(ctx, path, "cannot read");
		free(data);
		data = NULL;
	}
	errnum = errno;
	fclose(file);
	errno = errnum;
	return data;
}

/* Closes @fd. */
static int write_text(int fd, const char *text, bool sync)
{
	size_t left = strlen(text);
	ssize_t len = 0;
	int errnum;

	for (; left && (len = write(fd, text, left)) > 0; left -= len)
		text += len;
	if (!left && !(sync && fsync(fd)))
		return close(fd);
	errnum = errno;
	close(fd);
	errno = errnum;
	return -1;
}

int iol_sync_parent(const char *path)
{
	char *copy = strdup(path);
	int fd;

	if (!copy)
		return -1;
	fd = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	free(copy);
	/* A directory may allow writing without reading, and a file system may lack this call. */
	if (fd < 0)
		return errno == EACCES ? 0 : -1;
	return write_text(fd, "", true) && errno != EINVAL ? -1 : 0;
}

/* Writes and closes @fd, which is that of @temporary, and puts it in the place of @path. */
static int commit(int fd, const char *temporary, const char *path, const char *text)
{
	int errnum;

	if (!write_text(fd, text, true) && !rename(temporary, path))
		return iol_sync_parent(path);
	errnum = errno;
	unlink(temporary);
	errno = errnum;
	return -1;
}

int iol_file_replace(const char *path, const char *temporary, mode_t mode, const char *text)
{
	int fd = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);

	if (fd < 0)
		return -1;
	fchmod(fd, mode);
	return commit(fd, temporary, path, text);
}

static int replace_like(const char *path, const struct stat *old, const char *text)
{
	char *temporary;
	uint32_t salt;
	int fd, ret;

	if (getrandom(&salt, sizeof(salt), 0) < 0 ||
	    asprintf(&temporary, "%s.%08x", path, salt) < 0)
		return -1;
	fd = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
	if (fd >= 0 && old) {
		/* Only root may give a file away; a member of its group can at least keep that. */
		if (fchown(fd, old->st_uid, old->st_gid) && fchown(fd, -1, old->st_gid))
			errno = 0;
		fchmod(fd, old->st_mode & ACCESSPERMS);
	}
	ret = fd < 0 ? -1 : commit(fd, temporary, path, text);
	free(temporary);
	return ret;
}

int iol_file_save(struct iolink_context *ctx, const char *path, const char *text)
{
	struct stat old;
	char *target;
	int ret;

	if (stat(path, &old)) {
		ret = replace_like(path, NULL, text);
	} else if (S_ISREG(old.st_mode)) {
		target = realpath(path, NULL);
		ret = !target || access(target, W_OK) ? -1 : replace_like(target, &old, text);
		free(target);
	} else {
		ret = open(path, O_WRONLY | O_CLOEXEC);
		ret = ret < 0 ? -1 : write_text(ret, text, false);
	}
	return ret ? iol_fail_errno(ctx, path, "cannot write") : 0;
}
