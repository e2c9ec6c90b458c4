// SPDX-License-Identifier: GPL-2.0
/* What the service remembers of a port. Losing a record only makes it repeat some work. */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <zlib.h>

#include "iolinkd.h"

uint32_t checksum_add(uint32_t sum, const void *data, size_t len)
{
	return crc32_z(sum, data, len);
}

char *record_path(struct iolink_store *store, uint32_t id, const char *suffix)
{
	char *key = iolink_store_find_key(store, id);
	char *set = key ? iolink_store_get_path(store, key) : NULL;
	char *path = NULL;

	if (set)
		path = format_text("%.*s%s", (int)(strrchr(set, '.') - set), set, suffix);
	free(set);
	free(key);
	return path;
}

/* Others may write to the directory, so links are not followed and pipes not waited for. */
void record_read(const char *path, char text[RECORD_SIZE])
{
	int fd = path ? open(path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC) : -1;
	ssize_t len = fd < 0 ? 0 : read(fd, text, RECORD_SIZE - 1);

	text[len < 0 ? 0 : len] = '\0';
	if (fd >= 0)
		close(fd);
}

static int write_new(const char *path, const char *text)
{
	int fd, ret;

	unlink(path);
	fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
	if (fd < 0)
		return -1;
	ret = dprintf(fd, "%s", text) < 0 ? -1 : fsync(fd);
	close(fd);
	return ret;
}

void record_write(const char *path, const char *text)
{
	char *temporary, *copy, *directory;
	int fd;

	if (!path)
		return;
	temporary = format_text("%s.new", path);
	copy = format_text("%s", path);
	directory = dirname(copy);
	mkdir(directory, 0777);
	fd = open(directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd < 0 || write_new(temporary, text) || rename(temporary, path) || fsync(fd)) {
		log_line(LOG_WARNING, "%s: cannot write: %s", path, strerror(errno));
		unlink(temporary);
	}
	if (fd >= 0)
		close(fd);
	free(copy);
	free(temporary);
}
