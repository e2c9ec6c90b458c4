// SPDX-License-Identifier: LGPL-2.1-or-later
/* The context lives until the last object that was made from it has gone. */
#include <stdlib.h>

#include <netlink/socket.h>

#include "internal.h"

/**
 * iolink_version() - get the version of the library that is running
 *
 * Return: a text such as "0.1.0".
 */
const char *iolink_version(void)
{
	return LIBIOLINK_VERSION;
}

/**
 * iolink_context_new() - make a context
 *
 * It holds the connection to the kernel, which is made at first need, and the newest failure.
 * Give each thread, and each process after fork(), a context of its own.
 *
 * Return: the context, or NULL without memory.
 */
struct iolink_context *iolink_context_new(void)
{
	struct iolink_context *ctx = calloc(1, sizeof(*ctx));

	return ctx ? iol_context_get(ctx) : NULL;
}

/**
 * iolink_context_free() - give up a context
 * @ctx: a context, or NULL
 *
 * What was made from it goes on working.
 */
void iolink_context_free(struct iolink_context *ctx)
{
	int errnum = errno;

	if (!ctx || __atomic_sub_fetch(&ctx->refs, 1, __ATOMIC_ACQ_REL))
		return;
	nl_socket_free(ctx->sock);
	free(ctx);
	errno = errnum;
}

struct iolink_context *iol_context_get(struct iolink_context *ctx)
{
	if (ctx)
		__atomic_add_fetch(&ctx->refs, 1, __ATOMIC_RELAXED);
	return ctx;
}

void *iol_alloc(struct iolink_context *ctx, size_t size)
{
	void *memory = calloc(1, size);

	if (!memory)
		iol_fail_memory(ctx);
	return memory;
}
