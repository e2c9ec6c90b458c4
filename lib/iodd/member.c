// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading one file of a package, within the limit on its size. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <zip.h>

#include "package.h"

/* Enough for the identity of nearly every description. */
#define HEAD_SIZE 8192

static int make_room(struct iolink_context *ctx, const char *path, uint64_t size, size_t head,
		     struct iol_octets *file)
{
	if (size > IOL_FILE_MAX && !head)
		return iol_fail(ctx, path, EFBIG, "the file is larger than %zu MiB",
				IOL_FILE_MAX / IOL_MIB);
	file->len = head && head < size ? head : size;
	file->data = malloc(file->len + 1);
	return file->data ? 0 : iol_fail_memory(ctx);
}

static int read_open_file(struct iolink_context *ctx, const char *path, int fd, size_t head,
			  struct iol_octets *file)
{
	struct stat status;
	size_t done = 0;

	if (fstat(fd, &status))
		return iol_fail_errno(ctx, path, "cannot read");
	if (!S_ISREG(status.st_mode))
		return iol_fail(ctx, path, EINVAL, "not a regular file");
	if (make_room(ctx, path, status.st_size, head, file))
		return -1;
	while (done < file->len) {
		ssize_t len = read(fd, file->data + done, file->len - done);

		if (!len)
			break;
		if (len > 0)
			done += len;
		else if (errno != EINTR)
			return iol_fail_errno(ctx, path, "cannot read");
	}
	file->len = done;
	return 0;
}

static int drop_if_failed(int ret, struct iol_octets *file)
{
	if (ret) {
		free(file->data);
		*file = (struct iol_octets){};
	}
	return ret;
}

int iol_read_file(struct iolink_context *ctx, const char *path, size_t head,
		  struct iol_octets *file)
{
	/* Opening a FIFO must not wait for a writer. */
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
	int ret;

	*file = (struct iol_octets){};
	if (fd < 0)
		return iol_fail_errno(ctx, path, "cannot open");
	ret = read_open_file(ctx, path, fd, head, file);
	close(fd);
	return drop_if_failed(ret, file);
}

static int read_zipped(struct iolink_package *package, const struct iol_member *member, size_t head,
		       struct iol_octets *file)
{
	struct iolink_context *ctx = package->ctx;
	zip_file_t *stream = NULL;
	zip_int64_t len, more = 0;
	zip_stat_t status;
	int ret = 0;

	if (!zip_stat_index(package->zip, member->zip_index, 0, &status)) {
		if (make_room(ctx, member->path, status.size, head, file))
			return -1;
		stream = zip_fopen_index(package->zip, member->zip_index, 0);
	}
	if (!stream)
		return iol_fail(ctx, member->path, EBADMSG, "cannot unpack: %s",
				zip_strerror(package->zip));
	len = zip_fread(stream, file->data, file->len);
	/* Only a read at the end checks the zip's CRC, and shows a size that was understated. */
	if (len >= 0 && !head)
		more = zip_fread(stream, file->data + file->len, 1);
	if (len < 0 || more < 0)
		ret = iol_fail(ctx, member->path, EBADMSG, "cannot unpack: %s",
			       zip_file_strerror(stream));
	else if (more || (size_t)len != file->len)
		ret = iol_fail(ctx, member->path, EBADMSG, "its size is not what the zip states");
	zip_fclose(stream);
	return ret;
}

int iol_member_read(struct iolink_package *package, const struct iol_member *member, size_t head,
		    struct iol_octets *file)
{
	*file = (struct iol_octets){};
	if (package->zip)
		return drop_if_failed(read_zipped(package, member, head, file), file);
	if (!package->memory.data)
		return iol_read_file(package->ctx, member->path, head, file);
	if (make_room(package->ctx, member->path, package->memory.len, head, file) || !file->data)
		return -1;
	memcpy(file->data, package->memory.data, file->len);
	return 0;
}

static int parse_part(struct iolink_package *package, const struct iol_member *member, size_t head,
		      const struct iol_xml_options *options, struct iol_document *document)
{
	struct iol_octets file;
	int ret;

	if (iol_member_read(package, member, head, &file))
		return -1;
	ret = iol_xml_parse(package->ctx, member->path, file, options, document);
	free(file.data);
	return ret;
}

int iol_member_parse_head(struct iolink_package *package, const struct iol_member *member,
			  const struct iol_xml_options *options, struct iol_document *document)
{
	if (!parse_part(package, member, HEAD_SIZE, options, document))
		return 0;
	return parse_part(package, member, 0, options, document);
}
