// SPDX-License-Identifier: LGPL-2.1-or-later
/* The setup as an object, and its file. */
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "file.h"
#include "setup.h"

#define EMPTY_FILE "[" IOL_SETUP_HEAD "]\nformat = 1\n"

static int fail_size(struct iolink_context *ctx, const char *name)
{
	return iol_fail(ctx, name, EFBIG, "a configuration has at most %d KiB",
			IOLINK_SETUP_SIZE_MAX >> 10);
}

static int fill(struct iolink_setup *setup, const void *data, size_t len)
{
	char *decoded, *text;
	int ret;

	if (len > IOLINK_SETUP_SIZE_MAX)
		return fail_size(setup->ctx, setup->name);
	decoded = iol_params_decode(setup->ctx, setup->name, data, len);
	if (!decoded)
		return -1;
	len = strlen(decoded);
	ret = asprintf(&text, "%s%s", decoded, len && decoded[len - 1] != '\n' ? "\n" : "");
	free(decoded);
	if (ret < 0)
		return iol_fail_memory(setup->ctx);
	return iol_setup_take_text(setup, text) ? -1 : iol_setup_check(setup);
}

static struct iolink_setup *setup_new(struct iolink_context *ctx, const char *name)
{
	struct iolink_setup *setup = iol_alloc(ctx, sizeof(*setup));

	if (!setup)
		return NULL;
	setup->lock_fd = -1;
	setup->ctx = ctx ? iol_context_get(ctx) : iolink_context_new();
	setup->name = strdup(name);
	if (setup->ctx && setup->name)
		return setup;
	iolink_setup_free(setup);
	iol_fail_memory(ctx);
	return NULL;
}

/**
 * iolink_setup_parse() - read a setup from memory
 * @ctx: takes the errors of the setup; may be NULL
 * @name: what messages call the file
 * @data: UTF-8, UTF-16 or Windows-1252, with any line ends
 * @len: up to %IOLINK_SETUP_SIZE_MAX octets
 *
 * Return: a setup; or NULL, with EFBIG, EPROTONOSUPPORT for a later format, and else a message
 * that names the line and the cause.
 */
struct iolink_setup *iolink_setup_parse(struct iolink_context *ctx, const char *name,
					const void *data, size_t len)
{
	struct iolink_setup *setup = setup_new(ctx, name);

	if (setup && !fill(setup, data, len))
		return setup;
	iolink_setup_free(setup);
	return NULL;
}

/* Saving replaces the file, so a lock has to be on its directory. */
static int lock(struct iolink_setup *setup)
{
	char *path = realpath(setup->name, NULL);

	if (!path)
		path = strdup(setup->name);
	if (!path)
		return iol_fail_memory(setup->ctx);
	setup->lock_fd = open(dirname(path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	free(path);
	if (setup->lock_fd < 0 || flock(setup->lock_fd, LOCK_EX))
		return iol_fail_errno(setup->ctx, setup->name, "cannot open its directory");
	return 0;
}

static int read_file(struct iolink_setup *setup)
{
	size_t len;
	char *data = iol_file_read(setup->ctx, setup->name, IOLINK_SETUP_SIZE_MAX, &len);
	int ret;

	if (!data && errno == ENOENT && setup->lock_fd >= 0)
		return fill(setup, EMPTY_FILE, strlen(EMPTY_FILE));
	ret = data ? fill(setup, data, len) : -1;
	free(data);
	return ret;
}

/**
 * iolink_setup_load() - read a setup from a file
 * @ctx: takes the errors of the setup; may be NULL
 * @path: the file, or NULL for %IOLINK_SETUP_PATH
 * @flags: bits of &enum iolink_setup_flag
 *
 * Return: as iolink_setup_parse(), or NULL with the errno of opening or reading.
 */
struct iolink_setup *iolink_setup_load(struct iolink_context *ctx, const char *path,
				       unsigned int flags)
{
	struct iolink_setup *setup;

	if (flags & ~IOLINK_SETUP_EDIT) {
		iol_fail(ctx, NULL, EINVAL, "unknown flags %#x", flags);
		return NULL;
	}
	setup = setup_new(ctx, path ? path : IOLINK_SETUP_PATH);
	if (setup && !(flags && lock(setup)) && !read_file(setup))
		return setup;
	iolink_setup_free(setup);
	return NULL;
}

/**
 * iolink_setup_free() - free a setup, and let other editors have its file
 * @setup: a setup, or NULL
 */
void iolink_setup_free(struct iolink_setup *setup)
{
	int errnum = errno;

	if (!setup)
		return;
	if (setup->lock_fd >= 0)
		close(setup->lock_fd);
	iol_setup_document_clear(&setup->document);
	iolink_context_free(setup->ctx);
	free(setup->name);
	free(setup);
	errno = errnum;
}

/**
 * iolink_setup_get_text() - get the file as it would be saved
 * @setup: a setup
 *
 * Return: UTF-8 with LF as the line end, which lasts until the next change.
 */
const char *iolink_setup_get_text(const struct iolink_setup *setup)
{
	return setup->document.text;
}

/**
 * iolink_setup_save() - write a setup back to its file
 * @setup: one that was loaded with %IOLINK_SETUP_EDIT
 *
 * The file is replaced wholly or not at all, and is on the disk when this returns.
 *
 * Return: 0; or -1 with EBADF for another setup, EINVAL for settings that contradict each other,
 * EFBIG, or the errno of the file system.
 */
int iolink_setup_save(struct iolink_setup *setup)
{
	const char *text = setup->document.text;

	if (setup->lock_fd < 0)
		return iol_fail(setup->ctx, setup->name, EBADF, "it was not loaded for editing");
	if (strlen(text) > IOLINK_SETUP_SIZE_MAX)
		return fail_size(setup->ctx, setup->name);
	if (iol_setup_check(setup))
		return -1;
	return iol_file_save(setup->ctx, setup->name, text);
}
